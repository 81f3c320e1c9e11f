"""The printed proof of Lemma E.1: split both means where the density ratio crosses 1."""

from functools import partial

from proofs_check.displays import Display
from verify import Claim, Model, Proof

RESULT = "lemma-E.1"
RATIO = ["nondecreasing(sigma(p))", "continuous(sigma(p))", "expect(sigma(p)) == 1"]


def _crosses(proof: Proof) -> None:
    for comparison in ("sigma(0) <= expect(sigma(p))", "expect(sigma(p)) <= sigma(1)"):
        with proof.pointwise(comparison):
            pass
    proof.rule("intermediate-value", f="x -> sigma(x)", a="0", b="1", y="1")


def _same_sign(proof: Proof) -> None:
    with proof.pointwise("expect((f(p) - f(c))*(sigma(p) - 1)) >= 0"):
        with proof.case("p >= c"):
            proof.done([proof.have("f(p) >= f(c)"), proof.have("sigma(p) >= sigma(c)"), "sigma(c) == 1"])
        proof.done([proof.have("f(p) <= f(c)"), proof.have("sigma(p) <= sigma(c)"), "sigma(c) == 1"])
    proof.have("f(c)*(expect(sigma(p)) - 1) == 0")


_step = partial(
    Claim,
    kind="step",
    source="Appendix E.1, proof of Lemma E.1 "
    "(lem:increasing_density_ratio_higher_expectation_of_increasing_function)",
    model=Model(prior="any-density"),
    expected="proved",
)

CRITICAL_VALUE = _step(
    "lemma-E.1/critical-value",
    title="The density ratio crosses 1",
    functions=["sigma(p)"],
    given=RATIO,
    shows="exists c in [0, 1]: sigma(c) == 1",
    reading="The prior is Q, and sigma is P/Q. Being non-decreasing, sigma is then at most 1 before c and at "
    "least 1 after it.",
    proof=_crosses,
)

SPLIT = _step(
    "lemma-E.1/split-at-the-critical-value",
    title="Each side of the crossing is bounded by f(p*)",
    functions=["f(p)", "sigma(p)"],
    where={
        "excess(p)": "if(p >= c, 1, 0)*(sigma(p) - 1)",
        "deficit(p)": "if(p < c, 1, 0)*(1 - sigma(p))",
    },
    given=[*RATIO, "nondecreasing(f(p))", "0 <= c <= 1", "sigma(c) == 1"],
    shows="expect(f(p)*sigma(p)) - expect(f(p)) == expect(f(p)*(sigma(p) - 1))"
    " == expect(f(p)*excess(p)) - expect(f(p)*deficit(p))"
    " >= f(c)*expect(excess(p)) - f(c)*expect(deficit(p)) == 0",
    reading="The prior is Q, sigma is P/Q, and c is the critical value p*.",
    proof=_same_sign,
)

CLAIMS = [CRITICAL_VALUE, SPLIT]
DISPLAYS = [Display(RESULT, "the difference of the means, split at p*", "claim", SPLIT.id)]
