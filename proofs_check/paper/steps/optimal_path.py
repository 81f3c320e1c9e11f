"""The printed proofs of Lemmas F.1 to F.4."""

from proofs_check.displays import Display
from proofs_check.extensions.over_time.history_weights import BOTH_HAPPEN, chances, covariance, one_step
from proofs_check.paper.monotone_utility import monotone_in_t
from proofs_check.paper.optimal_path import occupied_cells
from proofs_check.paper.over_time_form import no_empty_cells
from proofs_check.paper.policies import (
    MOVES,
    NO_EMPTY_CELLS,
    NOISY_SIGNAL,
    STANDARD,
    example,
)
from verify import Claim, Instance, Model, Proof

recursion = Claim(
    "lemma-F.1/recursion",
    kind="step",
    title="The untreated move on by two posteriors",
    source="Proof of Lemma F.1 (lem:update_n_iff), the display",
    reading="The masses a and b are left in the cells k and k - 1, spread like their posteriors. Those who "
    "reach the next cell k have the printed mass, and are spread like its posterior: take any bounded f.",
    model=Model(signal="any"),
    functions=["f(p)"],
    given=["bounded(f(p))"],
    shows="a*E((1 - p)*(1 - s(p))*f(p), t, k) + b*E((1 - p)*s(p)*f(p), t, k - 1) "
    "== (a*E((1 - p)*(1 - s(p)), t, k) + b*E((1 - p)*s(p), t, k - 1))*E(f(p), t + 1, k)",
    expected="proved",
    example=example("prior signal", {"f(p)": "p"}, a="1/2", b="1/4", t="1", k="1"),
)


def _both_happen(proof: Proof) -> None:
    proof.use(no_empty_cells)
    proof.have(NO_EMPTY_CELLS)
    proof.use(chances)


not_zero = Claim(
    "lemma-F.1/expectations-are-positive",
    kind="step",
    title="Neither expectation is zero",
    source="Proof of Lemma F.1 (lem:update_n_iff)",
    reading="Beside a prior without point masses, this uses that the signal increases strictly.",
    model=occupied_cells.model,
    where=MOVES,
    given=["T >= 1", NOISY_SIGNAL],
    shows=BOTH_HAPPEN,
    expected="proved",
    proof=_both_happen,
    example=example("T prior signal"),
)


def _fed_by(cell: int) -> str:
    sources = f"left{cell} > 0 or left{cell - 1} > 0"
    return f"next{cell} >= 0 and (next{cell} > 0 implies {sources}) and ({sources} implies next{cell} > 0)"


def _from_lemma_1(name: str, title: str, source: str, given: str, shows: str, left: str) -> Claim:
    """An inference about five neighbouring cells, at one time and the next. `left` is an example."""
    masses = {f"left{cell}": mass for cell, mass in enumerate(left)}
    masses |= {f"next{cell}": str(int(left[cell]) + int(left[cell - 1])) for cell in range(1, 5)}
    return Claim(
        name,
        kind="step",
        title=title,
        source=source,
        reading="left0 to left4 are the untreated masses n-bar in the cells k - 2 to k + 2, and next1 to "
        "next4 the masses one step later. The hypotheses that link them are Lemma F.1.",
        given=[*(f"left{cell} >= 0" for cell in range(5)), *map(_fed_by, range(1, 5)), given],
        shows=shows,
        expected="proved",
        example=Instance(masses),
    )


_F2 = "Proof of Lemma F.2 (lem:only_treat_one_k)"
_F3 = "Proof of Lemma F.3 (lem:adjacent_exists)"
_F4 = "Proof of Lemma F.4 (lem:update_treateds)"

top_cell = _from_lemma_1(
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

first_time = Claim(
    "lemma-F.3/first-time",
    kind="step",
    title="Some start without a positive",
    source=_F3,
    reading="n counts a cell before treatment, so the proviso about a large budget is not needed.",
    model=occupied_cells.model,
    given=[NOISY_SIGNAL],
    shows="n(1, 0) > 0",
    expected="proved",
    example=example("prior signal"),
)

later_times = _from_lemma_1(
    "lemma-F.3/later-times",
    "The cell below the top one is occupied",
    _F3,
    "next2 > 0 and next3 == 0",
    "left2 == 0 and left1 > 0 and next1 > 0",
    "11000",
)

all_treated = _from_lemma_1(
    "lemma-F.4/top-cell-treated",
    "A treated top cell stays the top",
    f"{_F4}, first part",
    "left1 > 0 and left2 == 0 and left3 == 0",
    "next2 > 0 and next3 == 0",
    "11000",
)

some_left = _from_lemma_1(
    "lemma-F.4/top-cell-left",
    "Otherwise the top moves up by one",
    f"{_F4}, second part",
    "left2 > 0 and left3 == 0 and left4 == 0",
    "next3 > 0 and next4 == 0",
    "11100",
)

CLAIMS = [
    recursion,
    not_zero,
    top_cell,
    priority,
    if_she_fails,
    if_she_survives,
    first_time,
    later_times,
    all_treated,
    some_left,
]

DISPLAYS = [
    Display("lemma-F.1", "when the next cell is occupied", "claim", occupied_cells.id),
    Display("lemma-F.1", "the update of the untreated masses", "claim", recursion.id),
]
