"""The printed proof of Proposition E.4."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.proofs import bayes_ranking as proofs
from proofs_check.paper.ranking_by_count import COUNTS, LIKELIHOOD, proposition
from verify import Claim, Instance, Model

_SOURCE = "Proof of Proposition E.4 (prop:bayes_opt_ranking_of_ber)"
_step = partial(Claim, kind="step", source=_SOURCE, model=Model(signal="increasing"))
_repair = partial(Claim, kind="repair", model=Model(signal="increasing"))

_FLAT = "min(p, 1/2)"
_STRICTLY = "forall x in [0, 1]: forall y in [x, 1]: x < y implies s(x) < s(y)"
_INTERIOR = ["0 <= a < b <= 1", "0 < s(a)", "s(b) < 1"]
_ODDS = {"odds_ratio": "s(b)/s(a)*((1 - s(a))/(1 - s(b)))"}
_ORDERED = "like(a, y1)*like(b, y2) >= like(a, y2)*like(b, y1)"
_TWO_COUNTS = {"t": "1", "y1": "1", "y2": "0", "a": "2/3", "b": "3/4"}


def _equivalent(left: str, right: str) -> str:
    return f"({left} implies {right}) and ({right} implies {left})"


sufficient_count = _step(
    "proposition-E.4/likelihood",
    title="The likelihood depends on the count alone",
    reading="o(j) is the observation at time j.",
    functions=["o(j)"],
    where={**LIKELIHOOD, "count": "sum(o(j), j, 1, t)"},
    given=["t >= 1", "0 <= x <= 1", "forall j in 1..t: o(j) == 0 or o(j) == 1"],
    shows="prod(o(j)*s(x) + (1 - o(j))*(1 - s(x)), j, 1, t) == like(x, count)",
    expected="proved",
    proof=proofs.sufficient_count,
    example=Instance({"t": "2", "x": "1/3"}, {"o(j)": "j - 1"}, signal="p"),
)

same_order = _step(
    "proposition-E.4/same-order",
    title="Parameters and rates have the same order",
    reading="The signal rate is non-decreasing, as the proposition says.",
    shows=_equivalent("b >= a", "s(b) >= s(a)"),
    expected="refuted",
    witness=Instance({"a": "3/4", "b": "2/3"}, signal=_FLAT),
    comment="The proof needs a strictly increasing signal rate, and the proposition allows a flat one. The "
    "step holds under Section 2's increasing rate, read strictly, and the proposition is true either way.",
)

same_order_if_strict = _repair(
    "proposition-E.4/same-order-if-strict",
    mends=same_order.id,
    title="They do if the rate strictly increases",
    given=[_STRICTLY],
    shows=same_order.shows,
    expected="proved",
    proof=partial(proofs.same_order_if_strict, strictly=_STRICTLY),
    example=Instance({"a": "3/4", "b": "2/3"}, signal="p"),
)

as_a_power = _step(
    "proposition-E.4/odds-ratio",
    title="The condition as a power of the odds ratio",
    reading="The rates lie strictly between 0 and 1, as the next sentence of the proof assumes.",
    integers=["y1", "y2"],
    where={**LIKELIHOOD, **_ODDS},
    given=[*COUNTS, *_INTERIOR],
    shows=_equivalent(_ORDERED, "odds_ratio^(y2 - y1) >= 1"),
    expected="proved",
    proof=proofs.as_a_power,
    example=Instance(_TWO_COUNTS, signal="p"),
)

odds_increase = _step(
    "proposition-E.4/odds-increase",
    title="The odds ratio is at least 1",
    where=_ODDS,
    given=_INTERIOR,
    shows="odds_ratio >= 1",
    expected="proved",
)

condition_is_met = _step(
    "proposition-E.4/condition-is-met",
    title="The count meets Lemma E.3's condition",
    reading="For distinct parameters whose rates lie strictly between 0 and 1. A flat stretch of the rate "
    "holds a set of such pairs of positive measure, so 'almost everywhere' does not exclude it.",
    integers=["y1", "y2"],
    where=LIKELIHOOD,
    given=[*COUNTS, *_INTERIOR],
    shows=_equivalent(_ORDERED, "y2 >= y1"),
    expected="refuted",
    witness=Instance(_TWO_COUNTS, signal=_FLAT),
    comment="Where the signal rate is flat the odds ratio is 1, and the equivalence fails from left to "
    "right. Only the other direction is needed.",
)

condition_is_met_if_strict = _repair(
    "proposition-E.4/condition-is-met-if-strict",
    mends=condition_is_met.id,
    title="It does if the rate strictly increases",
    integers=["y1", "y2"],
    where=LIKELIHOOD,
    given=[*condition_is_met.given, _STRICTLY],
    shows=condition_is_met.shows,
    expected="proved",
    proof=partial(proofs.condition_is_met_if_strict, strictly=_STRICTLY),
    example=Instance(_TWO_COUNTS, signal="p"),
)

CLAIMS = [
    sufficient_count,
    same_order,
    same_order_if_strict,
    as_a_power,
    odds_increase,
    condition_is_met,
    condition_is_met_if_strict,
]

DISPLAYS = [
    Display(proposition.id, "the condition as a power of the odds ratio", "claim", as_a_power.id),
    Display(proposition.id, "the condition as an order of the counts", "claim", condition_is_met.id),
]
