"""The printed proof of Theorem 3.1: the approximations of Section 3, then the bounds in the appendix."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.theorem_3_1 import step_proofs
from proofs_check.paper.theorem_3_1.statement import ASSUMPTIONS, CONDITION, CONSTANTS, theorem
from verify import Claim, Instance, Model

_approximation = partial(Claim, kind="step", source="Section 3, the steps towards Theorem 3.1")
_step = partial(Claim, kind="step", source="Proof of Theorem 3.1 (thm:ranking_risk)")

_INCREASING = Model(signal="increasing")
_SPREAD = {"spread(x, y)": "s(x)*(1 - s(x)) + s(y)*(1 - s(y))"}
_REWEIGHTING = {"reweighting(x, y)": "(1 - x)*(1 - y)/(1 - mean(t))^2 - 1"}

binomial_moments = _approximation(
    "theorem-3.1/binomial-moments",
    title="The count has mean ts and variance ts(1 - s)",
    model=Model(signal="any"),
    given=["t >= 1", "0 <= x <= 1"],
    shows="sum(chance(t, j, x), j, 0, t) == 1 and sum(j*chance(t, j, x), j, 0, t) == t*s(x) "
    "and sum((j - t*s(x))^2*chance(t, j, x), j, 0, t) == t*s(x)*(1 - s(x))",
    expected="proved",
    proof=step_proofs.binomial_moments,
)

integrand = _approximation(
    "theorem-3.1/integrand",
    title="The integrand of the change in risk",
    reading="For one pair with z = |s_j - s_i|/σ > 0 and the reweighting r: the tail approximation of Φ "
    "times r, plus the derivative of Φ in t, is the printed integrand.",
    given=["z > 0", "t >= 1"],
    shows="exp(-z^2*t/2)/(sqrt(2*pi())*z*sqrt(t))*r + diff(normal_cdf(-z*sqrt(m)), m, t) "
    "== exp(-z^2*t/2)/sqrt(2*pi()*t)*(r/z - z/2)",
    expected="proved",
    proof=step_proofs.integrand,
)

_FORMULA = {
    **_SPREAD,
    **_REWEIGHTING,
    "z(x, y)": "abs(s(y) - s(x))/sqrt(spread(x, y))",
    "term(x, y)": "exp(-z(x, y)^2*t/2)/sqrt(2*pi()*t)*(reweighting(x, y)/z(x, y) - z(x, y)/2)",
}

change_in_risk = _approximation(
    "theorem-3.1/change-in-risk",
    title="The formula for the change in risk",
    source="Section 3, eq:deriv_ranking_risk",
    reading="An approximation need not be exact, so we ask only that it lie within 1 of the true change.",
    model=theorem.model,
    where=_FORMULA,
    shows="abs(pool(of(pool(term(x, p), t), x), t) - (risk(t + 1) - risk(t))) <= 1",
    expected="ill-posed",
    witness=Instance({"t": "1"}, prior="uniform", signal="p"),
    comment="The formula for the change in risk has no value: its integral diverges where the two rates "
    "meet. The tail approximation of Φ has a pole at 0, and is used just where its argument is small.",
)

threshold = _step(
    "theorem-3.1/threshold",
    title="The step function keeps the close pairs",
    reading="z stands for |s_j - s_i|/σ.",
    where=CONSTANTS,
    given=["0 < alpha < 1", "t >= 1", "z >= 0", "exp(-z^2*t/2) >= alpha"],
    shows="z <= reach",
    expected="proved",
    proof=step_proofs.threshold,
)

_ONE_PAIR = ["0 < alpha < 1", "t >= 1", "0 < z <= reach", "r >= -1"]
_PAIR_BOUND = "(r/z - z/2)/sqrt(2*pi()*t) >= sqrt(1/(4*pi()*ell))*r - sqrt(ell/(4*pi()*t^2))"

bound_for_one_pair = _step(
    "theorem-3.1/bound-for-one-pair",
    kind="special-case",
    title="The first lower bound, pair by pair",
    reading="The paper prints this bound only for the mean over close pairs: that step is "
    "theorem-3.1/first-lower-bound. Here we ask whether it holds pair by pair, which would give the step. r "
    "is the bracket (1 - p_i)(1 - p_j)/(1 - μ)² - 1, which is negative for a pair at high risk.",
    where=CONSTANTS,
    given=_ONE_PAIR,
    shows=_PAIR_BOUND,
    expected="refuted",
    witness=Instance({"alpha": "1/2", "t": "1", "z": "1/10", "r": "-1/2"}),
    comment="The paper does not claim this. It shows why the first lower bound cannot be had pair by pair: "
    "1/z is replaced by its least value in front of a bracket that can be negative.",
)

bound_for_a_safe_pair = Claim(
    "theorem-3.1/bound-for-a-pair-at-low-risk",
    kind="repair",
    mends=bound_for_one_pair.id,
    title="It holds where the bracket is not negative",
    where=CONSTANTS,
    given=[*_ONE_PAIR, "r >= 0"],
    shows=_PAIR_BOUND,
    expected="proved",
    proof=step_proofs.bound_for_a_safe_pair,
)

_BOUNDS = {
    **CONSTANTS,
    **_SPREAD,
    **_REWEIGHTING,
    "close(x, y)": "if(abs(s(y) - s(x)) <= reach*sqrt(spread(x, y)), 1, 0)",
    "among_close": "pool(of(pool(close(x, p)*reweighting(x, p), t), x), t)"
    "/pool(of(pool(close(x, p), t), x), t)",
    "shifted": "pool((1 - p)*(1 - p - reach/L)/(1 - mean(t))^2 - 1, t)",
    "bound(v)": "sqrt(1/(4*pi()*ell))*v - sqrt(ell/(4*pi()*t^2))",
}
_NEAR_ATOMS = "Narrow densities around the atoms of a witness are witnesses too."

first_bound = _step(
    "theorem-3.1/first-lower-bound",
    title="The first lower bound on the change",
    reading="The printed formula for the change has no value, so the normal approximation stands for it. "
    f"{_NEAR_ATOMS}",
    model=_INCREASING,
    where=_BOUNDS,
    given=["0 < alpha < 1"],
    shows="normal_risk(t + 1) - normal_risk(t) >= bound(among_close)",
    expected="refuted",
    witness=Instance(
        {"alpha": "1/2", "t": "4"}, prior="10^-8*atom(0.01) + (1 - 10^-8)*atom(0.99)", signal="p"
    ),
    comment="The first lower bound on the change in risk is false. It mishandles a negative bracket, and it "
    "conditions on a close pair without multiplying by the chance of one.",
)

spread_at_most_half = _step(
    "theorem-3.1/variance-at-most-half",
    title="The variance of a pair is at most 1/2",
    model=_INCREASING,
    where=_SPREAD,
    shows="spread(x, y) <= 1/2",
    expected="proved",
    proof=step_proofs.spread_at_most_half,
)

close_in_p = _step(
    "theorem-3.1/close-pairs",
    title="Close signal rates mean close p",
    model=_INCREASING,
    where={**CONSTANTS, **_SPREAD},
    given=[*ASSUMPTIONS, "t >= 1", "abs(s(b) - s(a)) <= reach*sqrt(spread(a, b))"],
    shows="abs(b - a) <= reach/L",
    expected="proved",
    proof=lambda proof: step_proofs.close_in_p(proof, ASSUMPTIONS[-1], spread_at_most_half),
    example=Instance({"alpha": "1/2", "L": "1", "t": "1", "a": "1/3", "b": "1/2"}, signal="p"),
)

second_bound = _step(
    "theorem-3.1/second-lower-bound",
    title="From close pairs to one individual",
    reading=f"The second lower bound is at most the first. {_NEAR_ATOMS}",
    model=_INCREASING,
    where=_BOUNDS,
    given=ASSUMPTIONS,
    shows="bound(among_close) >= bound(shifted)",
    expected="refuted",
    witness=Instance(
        {"alpha": "1/2", "L": "1", "t": "3"}, prior="0.00001*atom(0.01) + 0.99999*atom(0.99)", signal="p"
    ),
    comment="The proof drops the conditioning on a close pair, which changes the law of p. Dense parts of "
    "the pool have more close pairs, and weigh more.",
)

_SHIFTED = {name: _BOUNDS[name] for name in (*CONSTANTS, "shifted", "bound(v)")}

in_terms_of_variance = _step(
    "theorem-3.1/variance-form",
    title="The second bound in terms of the variance",
    where=_SHIFTED,
    given=["0 < alpha < 1", "L > 0", "mean(t) < 1"],
    shows="bound(shifted) == bound((var(t) - (1 - mean(t))*reach/L)/(1 - mean(t))^2)",
    expected="proved",
    proof=step_proofs.in_terms_of_variance,
)

negative_bound = _step(
    "theorem-3.1/negative-bound",
    title="A negative bound gives the condition",
    where=_SHIFTED,
    given=[
        "0 < alpha < 1",
        "L > 0",
        "mean(t) < 1",
        "bound((var(t) - (1 - mean(t))*reach/L)/(1 - mean(t))^2) < 0",
    ],
    shows=CONDITION,
    expected="proved",
    proof=step_proofs.negative_bound,
)

_display = partial(Display, theorem.id)

CLAIMS = [
    binomial_moments,
    integrand,
    change_in_risk,
    threshold,
    bound_for_one_pair,
    bound_for_a_safe_pair,
    first_bound,
    spread_at_most_half,
    close_in_p,
    second_bound,
    in_terms_of_variance,
    negative_bound,
]

DISPLAYS = [
    _display("eq:lb_deriv_ranking_risk", "claim", theorem.id),
    _display(
        "the normal law of the difference of two counts",
        "imprecise",
        reason="It is an approximation with no bound on its error. Its mean and variance are right "
        f"({binomial_moments.id}).",
    ),
    _display(
        "eq:clt_ranking_risk",
        "imprecise",
        reason="It is an approximation with no bound on its error. It gives 1/2 for two equal rates, so it "
        "follows the risk in which ties count half, not the printed one.",
    ),
    _display("eq:deriv_ranking_risk", "claim", change_in_risk.id),
    _display("the pairs that the step function keeps", "claim", threshold.id),
    _display("the first lower bound on the change in risk", "claim", first_bound.id),
    _display("the second lower bound, and its form with the variance", "claim", second_bound.id),
]
