"""The printed proof of Lemma E.6: g = (1 - p)·s is concave, so g/p falls; then symmetrise."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.lemma_e6 import step_proofs
from verify import Claim, Instance, Model

RESULT = "lemma-E.6"
SIGNAL = Model(signal="concave")
WITH_UTILITY = Model(signal="concave", utility="monotone")

_G = {"g(p)": "(1 - p)*s(p)"}
_TWO_DRAWS = {**_G, "cross(x, y)": "x*g(y) - y*g(x)", "v(x)": "u(x, t + 1)"}
_SMOOTH = ["0 < x < 1", "differentiable(s(p), p, x)"]


def _two_draws(integrand: str) -> str:
    """The mean over independent draws x and y from the posterior of the cell."""
    return f"E(of(E(of({integrand}, y), t, k), x), t, k)"


_NUMERATOR = _two_draws("cross(x, y)*v(x)")
_SYMMETRIC = _two_draws("cross(x, y)*(v(x) - v(y))*if(y >= x, 1, 0)")

_step = partial(
    Claim,
    kind="step",
    source="Appendix E.3, proof of Lemma E.6 (lem:failing_implies_higher_utility)",
    model=SIGNAL,
    where=_G,
    expected="proved",
)

RIGHT_SIDE = _step(
    "lemma-E.6/right-side",
    title="The later posterior, from the earlier one",
    model=WITH_UTILITY,
    where={**_G, "w(p)": "s(p)^(k + 1)*(1 - s(p))^(t - k)"},
    shows="U(t + 1, k + 1) == pool(w(p)*u(p, t + 1), t + 1)/pool(w(p), t + 1)"
    " == E(g(p)*u(p, t + 1), t, k)/E(g(p), t, k)",
    proof=step_proofs.next_cell,
)

SECOND_DERIVATIVE = _step(
    "lemma-E.6/second-derivative",
    title="The second derivative of g",
    where={**_G, "ds(y)": "diff(s(p), p, y)"},
    given=[
        "0 < x < 1",
        "forall y in [0, 1]: 0 < y < 1 implies differentiable(s(p), p, y)",
        "differentiable(ds(y), y, x)",
    ],
    shows="diff(g(p), p, x) == (1 - x)*ds(x) - s(x)"
    " and diff((1 - y)*ds(y) - s(y), y, x) == -2*ds(x) + (1 - x)*diff(ds(y), y, x)",
    reading="One derivative at a time, where the signal rate has two.",
    proof=step_proofs.second_derivative,
)

SIGNAL_FALLS = _step(
    "lemma-E.6/signal-slope-as-printed",
    title="The signal rate has slope at most 0",
    given=_SMOOTH,
    shows="diff(s(p), p, x) <= 0",
    expected="refuted",
    typo=True,
    witness=Instance({"x": "1/2"}, signal="p"),
    comment="The sign is reversed: the slope of the signal rate is at least 0, which is what the proof uses.",
)

SIGNAL_RISES = _step(
    "lemma-E.6/signal-slope",
    mends=SIGNAL_FALLS.id,
    title="The signal rate has slope at least 0",
    given=_SMOOTH,
    shows="diff(s(p), p, x) >= 0",
    proof=step_proofs.signal_rises,
)

CONCAVE = _step(
    "lemma-E.6/g-is-concave",
    title="g is concave",
    shows="concave(g(p))",
    reading="For every concave signal rate, with or without derivatives.",
    proof=step_proofs.concave,
)

TANGENT = _step(
    "lemma-E.6/tangent-of-g",
    title="The tangent of g passes above g(0)",
    given=_SMOOTH,
    shows="diff(g(p), p, x)*(0 - x) >= g(0) - g(x) == -g(x)",
    proof=partial(step_proofs.tangent, g_is_concave=CONCAVE),
)

RATIO = _step(
    "lemma-E.6/ratio-of-p-and-g",
    title="g grows more slowly than p",
    given=["0 < p1 <= p2 <= 1", "p1 < 1"],
    shows="p2/p1 >= g(p2)/g(p1)",
    reading="For p1 < 1, since g(1) = 0.",
    proof=step_proofs.ratio,
)

DIFFERENCE = _step(
    "lemma-E.6/difference-over-two-draws",
    title="The difference, over two draws",
    model=WITH_UTILITY,
    where=_TWO_DRAWS,
    given=["mu(t, k) > 0"],
    shows=f"E(p*u(p, t), t, k)/mu(t, k) - U(t + 1, k + 1) >= {_NUMERATOR}/{_two_draws('x*g(y)')}",
    reading="'Bounded by' means from below. x and y are the draws p1 and p2.",
    proof=step_proofs.difference,
)

SYMMETRY = _step(
    "lemma-E.6/symmetrised",
    title="The numerator, symmetrised",
    model=Model(prior="atomless", signal="concave", utility="monotone"),
    where=_TWO_DRAWS,
    shows=f"{_two_draws('cross(x, y)*v(x)*(if(y >= x, 1, 0) + if(y < x, 1, 0))')} == {_SYMMETRIC}",
    reading="For a prior without atoms, as the proof says here.",
    proof=step_proofs.symmetry,
)

UTILITY_FALLS = _step(
    "lemma-E.6/utility-direction-as-printed",
    title="Utility is non-increasing in p",
    model=WITH_UTILITY,
    given=["0 <= x <= y <= 1"],
    shows="u(y, t + 1) <= u(x, t + 1)",
    expected="refuted",
    typo=True,
    witness=Instance({"x": "0", "y": "1", "t": "1", "T": "3"}, signal="p", utility="fully-effective"),
    comment="The last sentence calls utility non-increasing in p. It is non-decreasing, as the proof needs.",
)

SIGN = _step(
    "lemma-E.6/numerator-is-non-negative",
    mends=UTILITY_FALLS.id,
    title="The numerator is at least 0",
    model=WITH_UTILITY,
    where=_TWO_DRAWS,
    shows=f"{_SYMMETRIC} >= 0",
    reading="With utility non-decreasing in p, as the lemma assumes.",
    proof=step_proofs.sign,
)

CLAIMS = [
    RIGHT_SIDE,
    SECOND_DERIVATIVE,
    SIGNAL_FALLS,
    SIGNAL_RISES,
    CONCAVE,
    TANGENT,
    RATIO,
    DIFFERENCE,
    SYMMETRY,
    UTILITY_FALLS,
    SIGN,
]
DISPLAYS = [
    Display(RESULT, "eq:failing_implies_higher_utility", "claim", RESULT),
    Display(RESULT, "the mean given a failure, by Bayes' rule", "definition"),
    Display(RESULT, "the right side, expanded", "claim", RIGHT_SIDE.id),
    Display(RESULT, "eq:_proof_ratio_of_p_and_g", "claim", RATIO.id),
    Display(RESULT, "the bound on the difference, over two draws", "claim", DIFFERENCE.id),
    Display(RESULT, "the numerator, symmetrised", "claim", SYMMETRY.id),
]
