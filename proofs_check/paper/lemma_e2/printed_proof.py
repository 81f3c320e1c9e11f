"""The printed proof of Lemma E.2: vary a, one value at a time.

On the whole line nothing meets the hypotheses, so the steps are judged on [0, 1].
"""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.lemma_e2.statement import FUNCTIONS, lemma, on_unit_interval
from verify import Claim, Instance, Proof

_ON_UNIT = "Judged on [0, 1], since nothing meets the hypotheses on the whole line."
_INTEGRALS = {"I1": "integral(b(x), x, 0, 1)", "I2": "integral(b(x)^2, x, 0, 1)"}
_WITNESS = {"a(x)": "1 - x^3", "b(x)": "1 - x"}

_step = partial(
    Claim,
    kind="step",
    source="Appendix E.1, proof of Lemma E.2 (lem:max_of_product_of_nonincreasing)",
    expected="proved",
)

DERIVATIVE = _step(
    "lemma-E.2/derivative-in-one-value",
    title="The derivative of Δ in one value of a",
    where={"Delta(v)": "I2*(R1 + delta*v*b) - (R2 + delta*v^2*b^2)*I1"},
    given=["delta > 0"],
    shows="diff(Delta(v), v, a)/delta == b*I2 - 2*a*b^2*I1",
    reading="The integrals are sums with step delta. a and b are the values at x', I1 and I2 the sums of b "
    "and b², and R1 and R2 the other terms of the sums of a·b and a²·b².",
)

THRESHOLD = _step(
    "lemma-E.2/threshold",
    title="Where raising a lowers Δ",
    given=["b > 0", "I1 > 0"],
    shows="(b*I2 - 2*a*b^2*I1 < 0 implies a*b > I2/(2*I1))"
    " and (a*b > I2/(2*I1) implies b*I2 - 2*a*b^2*I1 < 0)",
    reading="a and b are the values at x', and I1 and I2 the integrals of b and b².",
)

PRODUCT_FALLS = _step(
    "lemma-E.2/product-is-non-increasing",
    title="The product a·b is non-increasing",
    functions=FUNCTIONS,
    given=on_unit_interval("nonincreasing"),
    shows="nonincreasing(a(x)*b(x), x, 0, 1)",
    reading=_ON_UNIT,
)

CRITICAL_SIDE = _step(
    "lemma-E.2/right-of-the-critical-value",
    title="Raising a lowers Δ to the right of x*",
    functions=FUNCTIONS,
    where=_INTEGRALS,
    given=[*on_unit_interval("nonincreasing"), "0 <= y <= z <= 1", "b(z) > 0", "a(y)*b(y) > I2/(2*I1)"],
    shows="a(z)*b(z) > I2/(2*I1)",
    reading=f"If the threshold is passed at y, it is passed at every later z. {_ON_UNIT}",
    expected="refuted",
    witness=Instance({"y": "0", "z": "3/4"}, _WITNESS),
    comment="The side is reversed: a falling product passes the threshold to the left of x*, not "
    "to the right.",
)

CONSTANT_IS_WORST = _step(
    "lemma-E.2/constant-is-worst",
    title="A constant a makes Δ smallest",
    functions=FUNCTIONS,
    where=_INTEGRALS,
    given=on_unit_interval("nonincreasing"),
    shows="I2*integral(a(x)*b(x), x, 0, 1) - integral(a(x)^2*b(x)^2, x, 0, 1)*I1 >= 0",
    reading=f"The least Δ among constants is 0, at a = 0 and at a = 1. {_ON_UNIT}",
    expected="refuted",
    witness=Instance(functions=_WITNESS),
    comment="A falling a can make Δ smaller than any constant does. This follows from the reversed side.",
)


def _constant_case(proof: Proof) -> None:
    proof.rule("monotone-bounded", f="x -> b(x)", a="0", b="1")
    for integrand in ("b(x)", "b(x)^2"):
        proof.rule("fundamental", f="x -> 0", g=f"x -> {integrand}", a="0", b="1")
    proof.algebra("(a0 - a0^2)*x*y >= 0", ["0 <= a0 <= 1", "x >= 0", "y >= 0"], x="I1", y="I2")


CONSTANT_CASE = _step(
    "lemma-E.2/constant-case",
    title="Δ for a constant a",
    functions=["b(x)"],
    where=_INTEGRALS,
    given=["forall x in [0, 1]: 0 <= b(x) <= 1", "nonincreasing(b(x), x, 0, 1)", "0 <= a0 <= 1"],
    shows="I2*integral(a0*b(x), x, 0, 1) - integral(a0^2*b(x)^2, x, 0, 1)*I1 == (a0 - a0^2)*I2*I1 >= 0",
    reading=_ON_UNIT,
    proof=_constant_case,
)

CLAIMS = [DERIVATIVE, THRESHOLD, PRODUCT_FALLS, CRITICAL_SIDE, CONSTANT_IS_WORST, CONSTANT_CASE]
DISPLAYS = [
    Display(lemma.id, "eq:max_of_product_of_nonincreasing", "claim", lemma.id),
    Display(lemma.id, "the derivative of Δ in a(x')", "claim", DERIVATIVE.id),
    Display(lemma.id, "the threshold on a(x')·b(x')", "claim", THRESHOLD.id),
    Display(lemma.id, "Δ for a constant a", "claim", CONSTANT_CASE.id),
]
