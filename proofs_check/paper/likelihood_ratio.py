"""Lemma E.1: a rising density ratio raises the mean of a rising function."""

from verify import Claim, Instance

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

CLAIMS = [lemma, as_printed, unbounded_ratio]
