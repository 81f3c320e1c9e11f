"""What a mathematician calls the kernel's general theorems, and which of them go without saying."""

from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term
from verify.trusted.model.utilities import BOUNDED_DECREASE, BOUNDED_INCREASE, STANDING_ASSUMPTIONS

# An inequality between integrals or sums, from one that holds at every point.
INTEGRATIONS = {
    "expect-positive": "integrating", "expect-strict": "integrating", "expect-strict-inside": "integrating",
    "expect-vanishing": "integrating", "line-vanishing": "integrating", "sum-positive": "summing",
}  # fmt: skip

_UNSAID = frozenset({
    "trichotomy", "congruence", "inverse", "absolute-value", "integer-gap", "integer-sum", "integer-product",
    "integer-congruence", "power-sum", "integer-power-sum", "power-product", "power-power",
    "power-nonnegative", "power-positive", "power-of-zero", "exp-positive", "binomial-positive",
    "binomial-outside", "sum-empty", "sum-single", "product-empty", "density", "bounded-integrable",
    "monotone-bounded", "continuous-bounded", "bounded-congruence", "continuous-subrange", "continuous-sum",
    "differentiable-continuous", "concave-continuous",
})  # fmt: skip

_NAMES = {
    "floor": "the definition of the floor",
    "power-monotone": "the monotonicity of powers",
    "power-increasing": "the monotonicity of powers",
    "power-tangent": "Bernoulli's inequality",
    "root-tangent": "Bernoulli's inequality",
    "power-as-exp": "the laws of exp and ln",
    "exp-sum": "the laws of exp and ln",
    "ln-of-exp": "the laws of exp and ln",
    "exp-of-ln": "the laws of exp and ln",
    "ln-product": "the laws of exp and ln",
    "exp-tangent": "the tangent bound on exp",
    "ln-tangent": "the tangent bound on ln",
    "normal-cdf": "the symmetry of the normal distribution",
    "binomial-symmetry": "the symmetry of binomial coefficients",
    "binomial-step": "the ratio of neighbouring binomial coefficients",
    "binomial-pascal": "Pascal's rule",
    "sum-split": "splitting the sum",
    "sum-shift": "shifting the index",
    "sum-telescope": "telescoping",
    "product-last": "splitting off the last factor",
    "expect-null": "neglecting a set of mass 0",
    "expect-sum": "exchanging sum and integral",
    "expect-swap": "Fubini's theorem",
    "expect-point": "the prior having no atoms",
    "jensen": "Jensen's inequality",
    "density-integral": "writing the mean with the density",
    "by-parts": "integration by parts",
    "hardy": "Hardy's lemma for a falling density",
    "fundamental": "the fundamental theorem of calculus",
    "fundamental-exact": "the fundamental theorem of calculus",
    "line-positive": "the integrand being non-negative",
    "intermediate-value": "the intermediate value theorem",
    "derivative-sum": "differentiating term by term",
    "mean-value": "the mean value theorem",
    "slope-at-minimum": "the sign of the slope at a minimum",
    "concave-tangent": "a concave function lying under its tangents",
    "concave-from-slope": "the slope being non-increasing",
}

_ASSUMPTIONS = {
    **{parse(text): f"the utility being {name}" for name, text in STANDING_ASSUMPTIONS.items()},
    parse(BOUNDED_DECREASE): "the utility's bounded decrease over time",
    parse(BOUNDED_INCREASE): "the utility's bounded increase with p",
    parse("nondecreasing(s(p))"): "the signal being non-decreasing",
    parse("concave(s(p))"): "the signal being concave",
}


def goes_unsaid(axiom: str, in_the_model: bool = False) -> bool:
    """In the model, powers are compared only to keep a probability between 0 and 1."""
    return axiom in _UNSAID or (in_the_model and axiom in ("power-monotone", "power-increasing"))


def is_law_of_powers(axiom: str) -> bool:
    """These go unsaid in a long proof, and are worth a word in a short one."""
    return axiom in ("power-sum", "integer-power-sum", "power-product", "power-power")


def name_of(axiom: str) -> str:
    return _NAMES.get(axiom, f"the textbook fact '{axiom}'")


def name_of_assumption(hypothesis: Term) -> str | None:
    return _ASSUMPTIONS.get(hypothesis)
