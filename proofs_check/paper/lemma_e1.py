"""Lemma E.1 (Appendix E.1): a rising density ratio raises the mean of a rising function.

If f and P/Q are non-decreasing, then E_P[f] ≥ E_Q[f]. The printed proof splits both means where the
ratio crosses 1.
"""

from functools import partial

from proofs_check.displays import Display
from proofs_check.notes import Amendment
from verify import Claim, Instance, Model, Proof

SOURCE = "Appendix E.1, Lemma E.1 (lem:increasing_density_ratio_higher_expectation_of_increasing_function)"
FUNCTIONS = ["f(p)", "sigma(p)"]
IS_RATIO = ["sigma(0) >= 0", "sigma(1) >= 0", "expect(sigma(p)) == 1"]


def _part(name: str, title: str, f: str, sigma: str, comparison: str) -> Claim:
    shapes = {"nondecreasing": "2*p", "nonincreasing": "2 - 2*p"}
    return Claim(
        f"lemma-E.1/{name}",
        kind="part",
        title=title,
        source=SOURCE,
        functions=FUNCTIONS,
        given=[f"{f}(f(p))", f"{sigma}(sigma(p))", *IS_RATIO],
        shows=f"expect(f(p)*sigma(p)) {comparison} expect(f(p))",
        expected="proved",
        proof=lambda proof: proof.have(
            f"expect(f(p)*sigma(p)) {comparison} expect(f(p))*expect(sigma(p))", by=[]
        ),
        example=Instance({}, {"f(p)": shapes[f], "sigma(p)": shapes[sigma]}, prior="beta(1, 1)"),
    )


both_rise = _part("both-rise", "Both rise", "nondecreasing", "nondecreasing", ">=")
function_falls = _part("function-falls", "The function falls", "nonincreasing", "nondecreasing", "<=")
ratio_falls = _part("ratio-falls", "The ratio falls", "nondecreasing", "nonincreasing", "<=")

as_printed = Claim(
    "lemma-E.1/as-printed",
    kind="step",
    title="The conclusion with g in place of f",
    source=SOURCE,
    functions=[*FUNCTIONS, "g(p)"],
    given=["nondecreasing(f(p))", "nondecreasing(sigma(p))", *IS_RATIO, "bounded(g(p))"],
    shows="expect(f(p)*sigma(p)) >= expect(g(p))",
    reading="The lemma introduces no g, so as printed it is any function.",
    expected="refuted",
    typo=True,
    witness=Instance({}, {"f(p)": "p", "sigma(p)": "2*p", "g(p)": "1"}, prior="beta(1, 1)"),
    comment="The right-hand side should be the mean of f under Q, as it is in the proof.",
)

lemma = Claim(
    "lemma-E.1",
    title="A rising density ratio raises the mean of a rising function",
    source=SOURCE,
    parts=[both_rise, function_falls, ratio_falls],
    reading="The g of the conclusion is read as f. The prior plays Q, and sigma is the ratio P/Q, real on "
    "all of [0, 1]. Neither the continuity of sigma nor a density for Q is needed, so neither is assumed. A "
    "ratio with a pole, as in the proof of Lemma E.5, is covered by lemma-E.1/unbounded-ratio.",
    expected="proved",
    mends=as_printed.id,
)

unbounded_ratio = Claim(
    "lemma-E.1/unbounded-ratio",
    kind="extension",
    title="The ratio may be unbounded",
    source=SOURCE,
    reading="The prior plays (P + Q)/2, against which P has the density w and Q has 2 - w. Then w rises just "
    "when P/Q does, and stays bounded where P/Q has a pole.",
    functions=["f(p)", "w(p)"],
    given=["nondecreasing(f(p))", "nondecreasing(w(p))", "w(0) >= 0", "w(1) <= 2", "expect(w(p)) == 1"],
    shows="expect(f(p)*w(p)) >= expect(f(p)*(2 - w(p)))",
    expected="proved",
    proof=lambda proof: proof.have("expect(f(p)*w(p)) >= expect(f(p))*expect(w(p))", by=[]),
    example=Instance({}, {"f(p)": "p", "w(p)": "2*p"}, prior="beta(1, 1)"),
)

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

CLAIMS = [lemma, as_printed, unbounded_ratio, CRITICAL_VALUE, SPLIT]
DISPLAYS = [Display(RESULT, "the difference of the means, split at p*", "claim", SPLIT.id)]
NOTES = [
    Amendment(
        RESULT,
        "If f and the density ratio P/Q are non-decreasing, the mean of f under P is at least that of [-g-] "
        "{+f+} under Q.",
        as_printed=as_printed.id,
        is_slip=True,
    )
]
