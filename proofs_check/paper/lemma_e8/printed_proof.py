"""The printed proof of Lemma E.8: transport one posterior to the next, then use Chebyshev twice."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.lemma_e8 import step_proofs
from verify import Claim, Instance, Model

RESULT = "lemma-E.8"
SIGNAL = Model(prior="any-density", signal="concave")
WITH_UTILITY = Model(prior="any-density", signal="concave", utility="decaying(l1, l2)")

_CDF = {"F(j, x)": "E(if(p <= x, 1, 0), t + 1, j)"}
_SLOPE = {"du(x)": "diff(u(p, t + 1), p, x)"}
_SMOOTH = ["forall x in [0, 1]: differentiable(u(p, t + 1), p, x)", "bounded(du(p))"]
_AS_THE_PROOF_DOES = "The utility has a bounded derivative du, as the proof takes for granted."
_FIRST_CELL = {"t": "1", "k": "0"}

_step = partial(
    Claim,
    kind="step",
    source="Appendix E.3, proof of Lemma E.8 (lem:bound_effect_of_one_obs_on_util)",
    model=WITH_UTILITY,
    where=_SLOPE,
    given=_SMOOTH,
    reading=_AS_THE_PROOF_DOES,
    expected="proved",
)
_about_posteriors = partial(
    _step, model=SIGNAL, where=_CDF, reading="F(j, x) is the posterior's distribution function."
)

SIGNAL_RISES = _step(
    "lemma-E.8/signal-is-non-decreasing",
    title="A concave signal rate is non-decreasing",
    model=Model(signal="any"),
    where={},
    given=["concave(s(p))", "s(0) == 0", "s(1) == 1"],
    shows="nondecreasing(s(p))",
    reading="The signal rate lies in [0, 1].",
    proof=step_proofs.signal_rises,
)

ORDER_AS_PRINTED = _about_posteriors(
    "lemma-E.8/distribution-order-as-printed",
    title="One more positive raises the distribution function",
    given=["0 <= x <= 1"],
    shows="F(k, x) <= F(k + 1, x)",
    expected="refuted",
    typo=True,
    witness=Instance({**_FIRST_CELL, "x": "1/2"}, prior="uniform", signal="p"),
    comment="The two distribution functions are compared the wrong way round, twice. The proof uses the "
    "right order.",
)

ORDER = _about_posteriors(
    "lemma-E.8/distribution-order",
    mends=ORDER_AS_PRINTED.id,
    title="One more positive lowers the distribution function",
    given=["0 <= x <= 1"],
    shows="F(k, x) >= F(k + 1, x)",
)

MOVES_RIGHT = _about_posteriors(
    "lemma-E.8/transport-moves-right",
    title="The transport map moves mass to the right",
    given=["0 <= x <= 1", "0 <= y <= 1", "F(k + 1, y) > F(k, x)"],
    shows="y > x",
    reading="The map sends x to the point of equal rank, so the hypothesis puts y beyond π(x). Every such y "
    "is beyond x.",
    proof=partial(step_proofs.moves_right, order=ORDER),
)

TANGENT = _step(
    "lemma-E.8/tangent-along-the-transport",
    title="The gain is at most slope times distance",
    functions=["move(p)"],
    given=[
        *_SMOOTH,
        "nondecreasing(move(p))",
        "forall p in [0, 1]: 0 <= move(p) <= 1",
        "bounded(u(move(p), t + 1))",
        "U(t + 1, k + 1) == E(u(move(p), t + 1), t + 1, k)",
    ],
    shows="U(t + 1, k + 1) - U(t + 1, k) <= E(du(p)*(move(p) - p), t + 1, k)",
    reading=f"move is the transport map π, with the property that defines it. {_AS_THE_PROOF_DOES}",
    proof=step_proofs.tangent,
)

DISTANCE_GROWS = _about_posteriors(
    "lemma-E.8/transport-distance-is-non-decreasing",
    title="π(p) - p is non-decreasing",
    given=[
        "0 <= x1 <= x2 <= 1",
        "0 <= y1 <= 1",
        "0 <= y2 <= 1",
        "F(k + 1, y1) < F(k, x1)",
        "F(k + 1, y2) > F(k, x2)",
    ],
    shows="y1 - x1 <= y2 - x2",
    reading="The map sends x to the point of equal rank, so the hypotheses say y1 ≤ π(x1) and y2 ≥ π(x2).",
    expected="refuted",
    witness=Instance(
        {**_FIRST_CELL, "x1": "1/5", "y1": "2/5", "x2": "9/10", "y2": "1"}, prior="uniform", signal="p"
    ),
    comment="The distance π(p) - p is 0 at both ends of [0, 1], so it is not non-decreasing, even for the "
    "uniform prior. This is where the proof of Lemma E.8 breaks.",
)

PRODUCT_BOUND = _step(
    "lemma-E.8/mean-slope-times-mean-distance",
    title="The gain is at most mean slope times mean gap",
    shows="U(t + 1, k + 1) - U(t + 1, k) <= E(du(p), t + 1, k)*(mu(t + 1, k + 1) - mu(t + 1, k))",
    reading=f"The two ends of the chain, which do not mention π. {_AS_THE_PROOF_DOES}",
    expected="refuted",
    witness=Instance(
        {**_FIRST_CELL, "T": "4", "l1": "1", "l2": "1"},
        prior="0.999999*beta(51, 1) + 0.000001*beta(1, 1)",
        signal="p",
        utility="fully-effective",
    ),
    comment="Chebyshev's inequality does not apply, because π(p) - p is not monotone, and its "
    "conclusion is false.",
)

CHEBYSHEV = _step(
    "lemma-E.8/slope-and-survival",
    title="The slope and 1 - p fall together",
    shows="E(du(p)*(1 - p), t + 1, k) >= E(du(p), t + 1, k)*(1 - mu(t + 1, k))",
    proof=step_proofs.chebyshev,
)

MEAN_SLOPE = _step(
    "lemma-E.8/mean-slope",
    title="A bound on the mean slope",
    where={**_SLOPE, "w(p)": "s(p)^k*(1 - s(p))^(t + 1 - k)", "survival": "1 - mu(t + 1, k)"},
    given=[*_SMOOTH, "1 <= t", "L >= slope(t + 1)"],
    shows="E(du(p), t + 1, k) <= E(du(p)*(1 - p), t + 1, k)/survival"
    " <= pool(L*(l2 - u(p, t + 1))*w(p), t + 1)/(pool(w(p), t + 1)*survival)"
    " == L*(l2 - U(t + 1, k))/survival",
    reading=f"A Lipschitz constant L is at least the slope at 0. {_AS_THE_PROOF_DOES}",
    proof=partial(step_proofs.mean_slope, fall_together=CHEBYSHEV),
)

CLAIMS = [
    SIGNAL_RISES,
    ORDER_AS_PRINTED,
    ORDER,
    TANGENT,
    MOVES_RIGHT,
    DISTANCE_GROWS,
    PRODUCT_BOUND,
    CHEBYSHEV,
    MEAN_SLOPE,
]
DISPLAYS = [
    Display(RESULT, "the statement", "claim", RESULT),
    Display(RESULT, "the gain in utility, by the definition of the transport map", "definition"),
    Display(RESULT, "the tangent bound along the transport", "claim", TANGENT.id),
    Display(RESULT, "eq:_proof_ub_diff_util_with_expected_deriv_util", "claim", PRODUCT_BOUND.id),
    Display(RESULT, "Chebyshev's inequality for the slope and 1 - p", "claim", CHEBYSHEV.id),
    Display(RESULT, "the bound on the mean slope", "claim", MEAN_SLOPE.id),
]
