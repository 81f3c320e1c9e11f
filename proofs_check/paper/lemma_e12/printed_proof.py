"""The printed proof of Lemma E.12: each further positive costs a factor γ/(γ + 1) of the mass."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.lemma_e12 import step_proofs
from verify import Claim, Instance, Model
from verify.library.basics.binomial_tail import TAIL, WITH_SLOPE

RESULT = "lemma-E.12"

_DENSITY = {"now(x)": "P(x)*(1 - x)^(t - 1)/alive(t)", "ds(x)": "gamma*(1 - s(x))/(1 - x)"}
_CONTEXT = ["gamma > 1", "0 <= k < t"]
_TWO_TIMES = [*_CONTEXT, "t >= 2"]
_SMOOTH = ["continuous(shape(p))", "forall x in [0, 1]: 0 < x < 1 implies differentiable(shape(p), p, x)"]
_FALLS_FAST = (
    "now(x)/ds(x)*(1 - s(x)) == now(x)*(1 - x)/gamma"
    " and diff(now(p)*(1 - p), p, x)/(gamma*ds(x)) <= -t/gamma*now(x)/ds(x)"
)
_IS_SLOPE = "b(k, t, y) is the chance of more than k positives at signal rate y, and db its derivative in y."
_IS_SMOOTH = "The proof takes the density to be differentiable. now is the density of the pool at t."

_step = partial(
    Claim,
    kind="step",
    source="Appendix E.4, proof of Lemma E.12 (lem:upper_bound_k)",
    model=Model(prior="non-increasing", signal="1 - (1 - p)^gamma"),
    expected="proved",
)

TAIL_SLOPE = _step(
    "lemma-E.12/derivative-of-the-binomial-tail",
    title="The derivative of the binomial tail",
    model=Model(),
    where=WITH_SLOPE,
    given=["0 <= k < t", "0 < y < 1"],
    shows="diff(b(k, t, x), x, y)"
    " == sum(binomial(t, j)*j*y^(j - 1)*(1 - y)^(t - j), j, k + 1, t)"
    " - sum(binomial(t, j)*(t - j)*y^j*(1 - y)^(t - j - 1), j, k + 1, t - 1)"
    " == t*y^(t - 1) + sum(binomial(t, j)*(j - t*y)*y^(j - 1)*(1 - y)^(t - j - 1), j, k + 1, t - 1)"
    " == t*y^(t - 1) + t*sum(binomial(t - 1, j - 1)*y^(j - 1)*(1 - y)^(t - j - 1), j, k + 1, t - 1)"
    " - t*sum(binomial(t, j)*y^j*(1 - y)^(t - j - 1), j, k + 1, t - 1)"
    " == t*y^(t - 1) + t/(1 - y)*(b(k - 1, t - 1, y) - y^(t - 1)) - t/(1 - y)*(b(k, t, y) - y^t)"
    " == t/(1 - y)*(b(k - 1, t - 1, y) - b(k, t, y)) == db(y)",
    reading="y is the signal rate. The last link is ours: it is the closed form that the later steps use.",
    proof=step_proofs.derivative_of_tail,
)

TAIL_MASS = _step(
    "lemma-E.12/tail-mass",
    title="The mass above k is the mean binomial tail",
    where=TAIL,
    given=_CONTEXT,
    shows="tail(t, k + 1) == alive(t)*pool(b(k, t, s(p)), t)",
    proof=step_proofs.tail_mass,
)

DIFFERENCE = _step(
    "lemma-E.12/difference-of-tails",
    title="The difference of two tails",
    where=WITH_SLOPE,
    given=_TWO_TIMES,
    shows="tail(t - 1, k) - tail(t, k + 1)"
    " == alive(t - 1)*pool(b(k - 1, t - 1, s(p)), t - 1) - alive(t)*pool(b(k, t, s(p)), t)"
    " == alive(t - 1)*pool(b(k, t, s(p)), t - 1) - alive(t)*pool(b(k, t, s(p)), t)"
    " + alive(t - 1)/t*pool((1 - s(p))*db(s(p)), t - 1)",
    reading=_IS_SLOPE,
    proof=step_proofs.difference,
)

DIFFERENCE_BOUND = _step(
    "lemma-E.12/difference-at-one-time",
    title="That difference, in the pool at t",
    where={**WITH_SLOPE, "earlier(p)": "(1 - p)^(t - 2)"},
    given=_TWO_TIMES,
    shows="tail(t - 1, k) - tail(t, k + 1)"
    " == expect(earlier(p)*p*b(k, t, s(p))) + expect(earlier(p)*(1 - s(p))*db(s(p)))/t"
    " >= alive(t)/t*pool((1 - s(p))*db(s(p)), t)",
    reading=f"The division by 1 - p is cancelled against the pool's weight (1 - p)^(t-1). {_IS_SLOPE}",
    proof=step_proofs.difference_bound,
)

BY_PARTS = _step(
    "lemma-E.12/by-parts",
    title="Integration by parts in the signal rate",
    where={**WITH_SLOPE, **_DENSITY},
    given=[*_CONTEXT, *_SMOOTH],
    shows="pool((1 - s(p))*db(s(p)), t)"
    " == integral(-b(k, t, s(x))*diff(now(p)*(1 - p)/gamma, p, x), x, 0, 1)",
    reading="Written in p: the density of the signal rate, times 1 - s, is now·(1 - p)/γ. The boundary term "
    f"is 0. {_IS_SMOOTH}",
    proof=step_proofs.by_parts,
)

ANY_FALLING_DENSITY = _step(
    "lemma-E.12/density-derivative-as-printed",
    title="The density of the signal rate falls fast",
    where=_DENSITY,
    given=["gamma > 1", "0 < x < 1"],
    shows=_FALLS_FAST,
    reading="With the lemma's own hypothesis, that the density is non-increasing.",
    expected="ill-posed",
    witness=Instance({"gamma": "2", "t": "1", "x": "1/2"}, prior="density(if(p < 1/2, 2, 1))"),
    comment="The proof differentiates the prior's density, which the lemma takes only to be non-increasing. "
    "A G-decaying density, as in Theorem 4.5, is differentiable.",
)

DENSITY_SLOPE = _step(
    "lemma-E.12/density-derivative",
    mends=ANY_FALLING_DENSITY.id,
    title="It does if the density is differentiable",
    where=_DENSITY,
    given=["gamma > 1", "0 < x < 1", *_SMOOTH],
    shows=_FALLS_FAST,
    reading=f"{_IS_SMOOTH} The density of the signal rate is now/ds, and a derivative in s is one in p over "
    "ds. The proof credits the bound to a falling density at time t; it needs that at time 1, as assumed.",
    proof=step_proofs.density_derivative,
)

ONE_STEP = _step(
    "lemma-E.12/one-more-positive",
    title="One more positive costs γ/(γ + 1)",
    given=_TWO_TIMES,
    shows="gamma/(gamma + 1)*tail(t - 1, k) >= tail(t, k + 1)",
    proof=step_proofs.one_more_positive,
)

REPEATED_AS_PRINTED = _step(
    "lemma-E.12/repeated-as-printed",
    title="Repeating it, with the cells of time t",
    given=["gamma > 1", "0 <= k <= t"],
    shows="(gamma/(gamma + 1))^k*sum(n(t, j), j, 0, t - k) >= tail(t, k)",
    expected="refuted",
    typo=True,
    witness=Instance({"gamma": "3", "t": "2", "k": "1"}, prior="uniform"),
    comment="The sum on the left should be over the cells of time t - k, not of time t.",
)

REPEATED = _step(
    "lemma-E.12/repeated",
    mends=REPEATED_AS_PRINTED.id,
    title="Repeating it, back to time t - k",
    given=["gamma > 1", "0 <= k <= t"],
    shows="(gamma/(gamma + 1))^k*if(k < t, alive(t - k), 1) >= tail(t, k)",
    reading="The cells of time t - k add up to the mass still active. Time 0 stands for the initial pool.",
    proof=step_proofs.repeated,
)

BUDGET = _step(
    "lemma-E.12/tail-covers-the-budget",
    title="The tail at the cutoff covers the budget",
    given=["gamma > 1", "B <= alive(t)"],
    shows="tail(t, cutoff(t)) >= B",
    reading="The proof takes the budget to be used up. Otherwise the cutoff is 0, and the lemma is plain.",
    proof=step_proofs.covers_the_budget,
)

LOGARITHM = _step(
    "lemma-E.12/cutoff-by-logarithms",
    title="The cutoff, bounded by a ratio of logarithms",
    given=["gamma > 1"],
    shows="cutoff(t) <= ln(1/B)/ln(1 + 1/gamma)",
    proof=step_proofs.by_logarithms,
)

LOG_BOUND = _step(
    "lemma-E.12/logarithm-bound",
    title="ln(1 + x) is at least x/(1 + x)",
    model=Model(),
    given=["x > 0"],
    shows="ln(1 + x) >= x/(1 + x)",
    proof=step_proofs.logarithm_bound,
)

CLAIMS = [
    TAIL_SLOPE,
    TAIL_MASS,
    DIFFERENCE,
    DIFFERENCE_BOUND,
    BY_PARTS,
    ANY_FALLING_DENSITY,
    DENSITY_SLOPE,
    ONE_STEP,
    REPEATED_AS_PRINTED,
    REPEATED,
    BUDGET,
    LOGARITHM,
    LOG_BOUND,
]
DISPLAYS = [
    Display(RESULT, "the statement", "claim", RESULT),
    Display(RESULT, "the binomial tail b(k, t)", "definition"),
    Display(RESULT, "the derivative of the binomial tail", "claim", TAIL_SLOPE.id),
    Display(RESULT, "the mass above k", "claim", TAIL_MASS.id),
    Display(RESULT, "the difference of two tails", "claim", DIFFERENCE.id),
    Display(RESULT, "eq:_proof_diff_ccdf", "claim", DIFFERENCE_BOUND.id),
    Display(RESULT, "integration by parts in the signal rate", "claim", BY_PARTS.id),
    Display(RESULT, "the derivative of the signal rate's density", "claim", DENSITY_SLOPE.id),
    Display(RESULT, "the factor for one more positive", "claim", ONE_STEP.id),
    Display(RESULT, "that factor, repeated", "claim", REPEATED_AS_PRINTED.id),
    Display(RESULT, "the bound on k by logarithms", "claim", LOGARITHM.id),
]
