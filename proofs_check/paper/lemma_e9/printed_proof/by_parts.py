"""The printed proof of Lemma E.9, first half: integration by parts relates neighbouring posterior means."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.lemma_e9 import step_proofs
from verify import Claim, Instance, Model

RESULT = "lemma-E.9"
CONTEXT = ["gamma > 1", "0 <= k < t"]
MEANS = {"m": "mu(t + 1, k + 1)", "D": "gamma*(t - k) + t + 1"}
FIRST_CELL = {"t": "1", "k": "0", "gamma": "2"}

step = partial(
    Claim,
    kind="step",
    source="Appendix E.3, proof of Lemma E.9 (lem:bound_effect_of_one_obs_on_mu)",
    model=Model(prior="g-decaying", signal="1 - (1 - p)^gamma"),
    where=MEANS,
    given=CONTEXT,
    expected="proved",
)

_UNIFORM = Instance({**FIRST_CELL, "G": "0"}, prior="uniform")
_POINT = ["gamma > 1", "1 <= t", "0 < x < 1"]
_DENSITY = {"later(x)": "P(x)*(1 - x)^t/alive(t + 1)", "change(x)": "diff(later(y)*(1 - y), y, x)"}
_IS_DENSITY = "later is the density of the pool at t + 1, and change the derivative of later·(1 - p)."
_WEIGHTS = {
    **MEANS,
    "w(p)": "s(p)^(k + 1)*(1 - s(p))^(t - k)",
    "in_p(p)": "(k + 1)*s(p)^k*gamma*(1 - p)^(gamma - 1)*(1 - s(p))^(t - k)*(1 - p)",
    "in_s(p)": "(k + 1)*s(p)^k*(1 - s(p))^(t - k)*(1 - p)",
}
_IN_P = "in_p is the derivative of s^(k+1) in p, times (1 - s)^(t-k)·(1 - p)."
_IN_S = "in_s is the derivative of s^(k+1) in s, times (1 - s)^(t-k)·(1 - p)."
_WRONG_MEAN = (
    "The middle term should be differentiated in p, and be a mean over the pool at t + 1 divided by that of "
    "s^(k+1)·(1 - s)^(t-k)."
)

EARLIER_MEAN = step(
    "lemma-E.9/earlier-mean-reweighted",
    title="The earlier mean, from the later posterior",
    where={"w(p)": "s(p)^(k + 1)*(1 - s(p))^(t - k - 1)", "back(p)": "if(p < 1, 1/((1 - p)*(1 - s(p))), 0)"},
    shows="mu(t, k + 1) == pool(p*w(p), t)/pool(w(p), t)"
    " == E(p*back(p), t + 1, k + 1)/E(back(p), t + 1, k + 1)",
    reading="The weight is set to 0 at its pole p = 1, a point without mass.",
    proof=step_proofs.earlier_mean,
)

TIME_STEP_AS_PRINTED = step(
    "lemma-E.9/time-step-as-printed",
    title="Fewer positives, a higher mean",
    shows="mu(t + 1, k) >= mu(t + 1, k + 1)",
    expected="refuted",
    typo=True,
    witness=_UNIFORM,
    comment="The first part ends with the wrong indices: the left side should be the mean at time "
    "t with k + 1 "
    "positives.",
)

TIME_STEP = step(
    "lemma-E.9/time-step",
    mends=TIME_STEP_AS_PRINTED.id,
    title="One step earlier, a higher mean",
    shows="mu(t, k + 1) >= mu(t + 1, k + 1)",
)

SIGNAL_SLOPE = step(
    "lemma-E.9/signal-slope",
    title="The derivatives of s and of its powers",
    model=Model(signal="1 - (1 - p)^gamma"),
    where={},
    given=["gamma > 1", "0 <= k", "0 < x < 1"],
    shows="diff(s(p), p, x) == gamma*(1 - s(x))/(1 - x)"
    " and diff(s(p)^(k + 1), p, x) == (k + 1)*s(x)^k*gamma*(1 - x)^(gamma - 1)",
)

MEAN_BY_DERIVATIVE = step(
    "lemma-E.9/mean-in-terms-of-a-derivative",
    title="The mean, through the derivative of s^(k+1)",
    where={**_WEIGHTS, "v(p)": "s(p)^k*(1 - s(p))^(t + 1 - k)"},
    shows="mu(t + 1, k) == pool(p*v(p), t + 1)/pool(v(p), t + 1)"
    " == pool(p*in_p(p), t + 1)/pool(in_p(p), t + 1)",
    reading=_IN_P,
)

CHANGE_BOUNDS = step(
    "lemma-E.9/density-derivative-bounds",
    title="Bounds on that derivative",
    where=_DENSITY,
    given=_POINT,
    shows="-(t + 1 + G)*later(x) <= change(x) <= -(t + 1)*later(x)",
    reading=_IS_DENSITY,
)

_BY_PARTS = (
    "-pool(w(p)*(1 - p), t + 1) + gamma*(t - k)*pool(p*w(p), t + 1) + integral(-x*w(x)*change(x), x, 0, 1)"
)
BY_PARTS_AS_PRINTED = step(
    "lemma-E.9/by-parts-as-printed",
    title="Integration by parts, differentiating in s",
    where={**_WEIGHTS, **_DENSITY},
    shows=f"pool(p*in_s(p), t + 1) == {_BY_PARTS}",
    reading=f"{_IN_S} {_IS_DENSITY} The boundary term is 0.",
    expected="refuted",
    typo=True,
    witness=_UNIFORM,
    comment="On the left, the derivative should be in p, as in the display before.",
)

BY_PARTS = step(
    "lemma-E.9/by-parts",
    mends=BY_PARTS_AS_PRINTED.id,
    title="Integration by parts",
    where={**_WEIGHTS, **_DENSITY},
    shows=f"pool(p*in_p(p), t + 1) == {_BY_PARTS}",
    reading=f"{_IN_P} {_IS_DENSITY} The boundary term is 0.",
    proof=partial(step_proofs.integration_by_parts, bounds=CHANGE_BOUNDS),
)

LATER_DENSITY = step(
    "lemma-E.9/later-density",
    title="The density at t + 1, times 1 - p",
    where=_DENSITY,
    given=_POINT,
    shows="later(x)*(1 - x) == P(x)*(1 - x)^(t + 1)/alive(t + 1)",
    reading="later is the density of the pool at t + 1. The normalising constant is the mass still active.",
)

CHANGE_AS_PRINTED = step(
    "lemma-E.9/density-derivative-as-printed",
    title="Its derivative, with (1 - p)^t",
    where=_DENSITY,
    given=_POINT,
    shows="change(x) == -(t + 1)*later(x) + diff(P(p), p, x)*(1 - x)^t/alive(t + 1)",
    reading=_IS_DENSITY,
    expected="refuted",
    typo=True,
    witness=Instance({"t": "1", "gamma": "2", "G": "1", "x": "1/2"}, prior="beta(1, 2)"),
    comment="The last power should be (1 - p)^(t+1). The next display uses the right one.",
)

CHANGE = step(
    "lemma-E.9/density-derivative",
    mends=CHANGE_AS_PRINTED.id,
    title="Its derivative, with (1 - p)^(t+1)",
    where=_DENSITY,
    given=_POINT,
    shows="change(x) == -(t + 1)*later(x) + diff(P(p), p, x)*(1 - x)^(t + 1)/alive(t + 1)",
    reading=_IS_DENSITY,
)

NUMERATOR_AS_PRINTED = step(
    "lemma-E.9/numerator-bounds-as-printed",
    title="Bounds on the numerator, as printed",
    where=_WEIGHTS,
    shows="(D + 1)*m - 1 <= E(p*in_s(p), t + 1, k + 1) <= (D + G + 1)*m - 1",
    reading=_IN_S,
    expected="refuted",
    typo=True,
    witness=_UNIFORM,
    comment=_WRONG_MEAN,
)

NUMERATOR = step(
    "lemma-E.9/numerator-bounds",
    mends=NUMERATOR_AS_PRINTED.id,
    title="Bounds on the numerator",
    where=_WEIGHTS,
    shows="(D + 1)*m - 1 <= pool(p*in_p(p), t + 1)/pool(w(p), t + 1) <= (D + G + 1)*m - 1",
    reading=_IN_P,
    proof=step_proofs.numerator,
)

DENOMINATOR_AS_PRINTED = step(
    "lemma-E.9/denominator-bounds-as-printed",
    title="Bounds on the denominator, as printed",
    where=_WEIGHTS,
    shows="D <= E(in_s(p), t + 1, k + 1) <= D + G",
    reading=_IN_S,
    expected="refuted",
    typo=True,
    witness=_UNIFORM,
    comment=_WRONG_MEAN,
)

DENOMINATOR = step(
    "lemma-E.9/denominator-bounds",
    mends=DENOMINATOR_AS_PRINTED.id,
    title="Bounds on the denominator",
    where=_WEIGHTS,
    shows="D <= pool(in_p(p), t + 1)/pool(w(p), t + 1) <= D + G",
    reading=_IN_P,
    proof=step_proofs.denominator,
)

MEAN_BOUNDS = step(
    "lemma-E.9/bounds-on-the-lower-mean",
    title="One posterior mean bounds its neighbour",
    shows="((D + 1)*m - 1)/(D + G) <= mu(t + 1, k) <= ((D + G + 1)*m - 1)/D",
    proof=step_proofs.mean_bounds,
)

CLAIMS = [
    EARLIER_MEAN,
    TIME_STEP_AS_PRINTED,
    TIME_STEP,
    SIGNAL_SLOPE,
    MEAN_BY_DERIVATIVE,
    BY_PARTS_AS_PRINTED,
    BY_PARTS,
    LATER_DENSITY,
    CHANGE_AS_PRINTED,
    CHANGE,
    CHANGE_BOUNDS,
    NUMERATOR_AS_PRINTED,
    NUMERATOR,
    DENOMINATOR_AS_PRINTED,
    DENOMINATOR,
    MEAN_BOUNDS,
]
DISPLAYS = [
    Display(RESULT, "the statement: both inequalities", "claim", RESULT),
    Display(RESULT, "the mean one step earlier", "claim", EARLIER_MEAN.id),
    Display(RESULT, "eq:_proof_mu_in_terms_of_deriv", "claim", MEAN_BY_DERIVATIVE.id),
    Display(RESULT, "the numerator, by parts", "claim", BY_PARTS_AS_PRINTED.id),
    Display(RESULT, "the density at t + 1, times 1 - p", "claim", LATER_DENSITY.id),
    Display(RESULT, "the derivative of that product", "claim", CHANGE_AS_PRINTED.id),
    Display(RESULT, "the bounds on that derivative", "claim", CHANGE_BOUNDS.id),
    Display(RESULT, "the bounds on the numerator", "claim", NUMERATOR_AS_PRINTED.id),
    Display(RESULT, "the bounds on the denominator", "claim", DENOMINATOR_AS_PRINTED.id),
    Display(RESULT, "eq:_proof_mu_lb_ub", "claim", MEAN_BOUNDS.id),
]
