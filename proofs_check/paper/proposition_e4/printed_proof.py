"""The printed proof of Proposition E.4."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.proposition_e4.statement import COUNTS, LIKELIHOOD, proposition
from verify import Claim, Instance, Model, Proof
from verify.library.ranking.binomial_counts import ordered_counts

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


def _sufficient_count(proof: Proof) -> None:
    proof.let(
        {"seen(m)": "sum(o(j), j, 1, m)", "chain(m)": "prod(o(j)*s(x) + (1 - o(j))*(1 - s(x)), j, 1, m)"}
    )
    claim = "integer(seen(i)) and 0 <= seen(i) <= i and chain(i) == s(x)^seen(i)*(1 - s(x))^(i - seen(i))"
    with proof.induction(f"forall i in 0..t: {claim}") as before:
        last = proof.rule("product-last", f="j -> o(j)*s(x) + (1 - o(j))*(1 - s(x))", a="1", b="i + 1")

        def observe(value: str) -> None:
            count = f"seen(i) + {value}"
            observed = proof.have(f"o(i + 1) == {value}")
            total = proof.have(f"seen(i + 1) == {count}", by=[observed])
            proof.rule("integer-congruence", x=count, y="seen(i + 1)")
            same = proof.rule("congruence", f="y -> s(x)^y*(1 - s(x))^(i + 1 - y)", x="seen(i + 1)", y=count)
            step = proof.have(
                f"chain(i + 1) == s(x)^({count})*(1 - s(x))^(i + 1 - ({count}))", by=[before, last, observed]
            )
            proof.have("0 <= seen(i + 1) <= i + 1", by=[total, before])
            proof.have("chain(i + 1) == s(x)^seen(i + 1)*(1 - s(x))^(i + 1 - seen(i + 1))", by=[step, same])

        proof.at("forall j in 1..t: o(j) == 0 or o(j) == 1", "i + 1")
        with proof.case("o(i + 1) == 0"):
            observe("0")
        observe("1")
    proof.at(f"forall i in 0..t: {claim}", "t")


sufficient_count = _step(
    "proposition-E.4/likelihood",
    title="The likelihood depends on the count alone",
    reading="o(j) is the observation at time j.",
    functions=["o(j)"],
    where={**LIKELIHOOD, "count": "sum(o(j), j, 1, t)"},
    given=["t >= 1", "0 <= x <= 1", "forall j in 1..t: o(j) == 0 or o(j) == 1"],
    shows="prod(o(j)*s(x) + (1 - o(j))*(1 - s(x)), j, 1, t) == like(x, count)",
    expected="proved",
    proof=_sufficient_count,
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


def _same_order_if_strict(proof: Proof, strictly: str) -> None:
    with proof.case("b < a"):
        proof.at(strictly, "b", "a")


same_order_if_strict = _repair(
    "proposition-E.4/same-order-if-strict",
    mends=same_order.id,
    title="They do if the rate strictly increases",
    given=[_STRICTLY],
    shows=same_order.shows,
    expected="proved",
    proof=partial(_same_order_if_strict, strictly=_STRICTLY),
    example=Instance({"a": "3/4", "b": "2/3"}, signal="p"),
)


def _as_a_power(proof: Proof) -> None:
    proof.have("s(a) <= s(b)")
    proof.have("odds_ratio > 0")
    power = "y2 - y1"
    proof.rule("power-product", x="odds_ratio", y="s(a)*(1 - s(b))", a=power)
    proof.rule("congruence", f=f"x -> x^({power})", x="odds_ratio*s(a)*(1 - s(b))", y="s(b)*(1 - s(a))")
    proof.rule("power-product", x="s(a)", y="1 - s(b)", a=power)
    proof.rule("power-product", x="s(b)", y="1 - s(a)", a=power)
    proof.let(up=f"s(b)^({power})*(1 - s(a))^({power})", down=f"s(a)^({power})*(1 - s(b))^({power})")
    proof.let(common="s(a)^y1*s(b)^y1*(1 - s(a))^(t - y2)*(1 - s(b))^(t - y2)")
    proof.algebra(
        "r*b == r*w", ["b == w"], r=f"odds_ratio^({power})", b=f"(s(a)*(1 - s(b)))^({power})", w="down"
    )
    proof.have(f"up == odds_ratio^({power})*down")
    splits = [
        proof.rule("power-sum", x=base, a=shared, b=power)
        for x in "ab"
        for base, shared in ((f"s({x})", "y1"), (f"1 - s({x})", "t - y2"))
    ]
    proof.have("like(a, y1)*like(b, y2) == common*up", by=splits)
    proof.have("like(a, y2)*like(b, y1) == common*down", by=splits)
    proof.algebra(
        "x == r*y",
        ["x == c*v", "y == c*w", "v == r*w"],
        x="like(a, y1)*like(b, y2)",
        y="like(a, y2)*like(b, y1)",
        r=f"odds_ratio^({power})",
        c="common",
        v="up",
        w="down",
    )
    proof.algebra(
        "(x >= y implies r >= 1) and (r >= 1 implies x >= y)",
        ["x == r*y", "y > 0"],
        x="like(a, y1)*like(b, y2)",
        y="like(a, y2)*like(b, y1)",
        r=f"odds_ratio^({power})",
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
    proof=_as_a_power,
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


def _condition_is_met_if_strict(proof: Proof, strictly: str) -> None:
    proof.at(strictly, "a", "b")
    with proof.case("y2 >= y1"):
        proof.use(ordered_counts, a="s(a)", b="s(b)", i="y1", j="y2")
    rising = proof.rule("power-increasing", x="s(a)", y="s(b)", a="y1 - y2")
    falling = proof.rule("power-increasing", x="1 - s(b)", y="1 - s(a)", a="y1 - y2")
    gap = proof.have(
        "s(a)^y2*s(b)^y2*(1 - s(a))^(t - y1)*(1 - s(b))^(t - y1)"
        "*(s(b)^(y1 - y2)*(1 - s(a))^(y1 - y2) - s(a)^(y1 - y2)*(1 - s(b))^(y1 - y2)) > 0",
        by=[rising, falling],
    )
    splits = [
        proof.rule("power-sum", x=base, a=shared, b="y1 - y2")
        for x in "ab"
        for base, shared in ((f"s({x})", "y2"), (f"1 - s({x})", "t - y1"))
    ]
    proof.have("like(a, y1)*like(b, y2) < like(a, y2)*like(b, y1)", by=[gap, *splits])


condition_is_met_if_strict = _repair(
    "proposition-E.4/condition-is-met-if-strict",
    mends=condition_is_met.id,
    title="It does if the rate strictly increases",
    integers=["y1", "y2"],
    where=LIKELIHOOD,
    given=[*condition_is_met.given, _STRICTLY],
    shows=condition_is_met.shows,
    expected="proved",
    proof=partial(_condition_is_met_if_strict, strictly=_STRICTLY),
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
