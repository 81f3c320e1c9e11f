"""Lemma F.2 (proof of Theorem 5.1, Step 3): after t = 1 only the top cell is treated.

On the optimal path, if someone in (t, k) is treated and t ≥ 2, then every higher cell is empty.
"""

from proofs_check.paper.appendix_f import (
    EXAMPLE_NAMES,
    ON_THE_PATH,
    STEP_2,
    TABLES,
    from_lemma_f1,
    on_every_path,
    on_some_path,
)
from proofs_check.paper.lemma_e5 import monotone_in_t
from verify import Claim, Instance, Proof
from verify.library.over_time.history_weights import covariance, one_step
from verify.library.over_time.policies import GAIN, MOVES, ONLY_THE_TOP, OPTIMAL_PATH, STANDARD, example
from verify.library.over_time.staircase_policies import optimal_path


def _only_the_top(proof: Proof) -> None:
    proof.use(optimal_path)


only_the_top = Claim(
    "lemma-F.2",
    title="After t = 1 only the top cell is treated",
    source="Proof of Theorem 5.1, Step 3, Lemma F.2 (lem:only_treat_one_k)",
    reading=f"{ON_THE_PATH} The printed maximum over individuals is read as the maximum of their y.",
    model=STANDARD,
    integers=["t0", "k0"],
    functions=TABLES,
    where=MOVES | GAIN,
    given=OPTIMAL_PATH,
    shows=ONLY_THE_TOP,
    expected="proved",
    proof=_only_the_top,
    example=example(EXAMPLE_NAMES),
    cites=["lemma-F.1", "lemma-E.6", STEP_2],
    comment="The printed proof cites Lemma E.6, whose concave signal Section 5 does not assume. The weaker "
    "comparison that it needs holds for every increasing signal. It also takes over the conclusion of Step 2 "
    "in the proof of Theorem 5.1, which is true but not shown there.",
)


_F2 = "Proof of Lemma F.2 (lem:only_treat_one_k)"

top_cell = from_lemma_f1(
    "lemma-F.2/top-cell",
    "The top cell was fed from below",
    f"{_F2}, first two items",
    "next2 > 0 and next3 == 0",
    "left3 == 0 and left2 == 0 and left1 > 0 and next1 > 0",
    "11000",
)


def _bound_priority(proof: Proof) -> None:
    for z, o in ("zo", "wv"):
        bounded = f"forall j in 1..t - 1: 0 <= {z}(j) < 2^j"
        with proof.induction(bounded) as earlier:
            proof.done([earlier, proof.at(_priority(z, o), "j + 1")])
        proof.at(bounded, "t - 1")
    proof.done([proof.at(_priority(*names), "t") for names in ("zo", "wv")] + _PRIORITIES_BEFORE)


def _priority(z: str, o: str) -> str:
    return f"forall j in 2..t: 0 <= {o}(j) <= 1 and {z}(j) == {z}(j - 1) + {o}(j)*2^(j - 1)"


_PRIORITIES_BEFORE = ["z(t - 1) < 2^(t - 1)", "w(t - 1) >= 0", "o(t) == 0", "v(t) == 1"]

priority = Claim(
    "lemma-F.2/keeps-the-lowest-priority",
    kind="step",
    title="A negative keeps the lower priority value",
    source=f"{_F2}, last two items",
    reading="z and w are two individuals' priority values, and o and v their signals. One who stays in a "
    "cell comes before anyone who rises into it. Those who stay keep their order.",
    functions=["z(j)", "o(j)", "w(j)", "v(j)"],
    given=[
        "t >= 2 and 0 <= z(1) < 1 and 0 <= w(1) < 1",
        _priority("z", "o"),
        _priority("w", "v"),
        "o(t) == 0 and v(t) == 1",
    ],
    shows="z(t) < w(t)",
    expected="proved",
    proof=_bound_priority,
    example=Instance({"t": "2"}, {"z(j)": "1/2", "o(j)": "0", "w(j)": "2^j - 2", "v(j)": "1"}),
)


def _failure_is_informative(proof: Proof) -> None:
    proof.use(one_step)
    proof.at("forall t in 1..T: nondecreasing(u(p, t))", "t")
    weight = "(1 - p)^(t - 1)*s(p)^k*(1 - s(p))^(t - k)"
    proof.use(covariance, w=f"p -> {weight}", f="p -> p", g="p -> u(p, t)")
    proof.have("h(p, t, k) > 0")
    integrals = {"a": "1", "b": "p", "c": "u(p, t)", "d": "p*u(p, t)"}
    values = {name: f"h({f}, t, k)" for name, f in integrals.items()}
    proof.algebra("d/b >= c/a", ["b*c <= a*d", "a > 0", "b > 0"], **values)
    proof.use(monotone_in_t)


if_she_fails = Claim(
    "lemma-F.2/if-she-fails",
    kind="step",
    title="One who fails was the better choice",
    source=f"{_F2}, last item",
    reading="The one treated a step early, given that she would have failed, is compared with the one whom "
    "she replaces, who has the same count a step later. Lemma E.6 is cited, but no concave signal is needed.",
    model=STANDARD,
    given=["mu(t, k) > 0"],
    shows="h(p*u(p, t), t, k)/h(p, t, k) >= U(t + 1, k)",
    expected="proved",
    proof=_failure_is_informative,
    example=example("T prior signal utility", t="1", k="0"),
)


def _earlier_is_no_worse(proof: Proof) -> None:
    with proof.pointwise("U(t + 1, k) <= E(u(p, t), t + 1, k)"):
        pass


if_she_survives = Claim(
    "lemma-F.2/if-she-survives",
    kind="step",
    title="One who survives gains no less earlier",
    source=f"{_F2}, last item",
    reading="The gain can be 0, so this shows that some optimal policy has the property, not that all do.",
    model=STANDARD,
    shows="E(u(p, t), t + 1, k) >= U(t + 1, k)",
    expected="proved",
    proof=_earlier_is_no_worse,
    example=example("T prior signal utility", t="1", k="0"),
)

CLAIMS = [only_the_top, on_every_path(only_the_top), top_cell, priority, if_she_fails, if_she_survives]
NOTES = [on_some_path("lemma-F.2", "after t = 1 only those with the most positives are treated")]
