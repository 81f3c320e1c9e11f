"""The chances to misrank and to tie, and the ranking risk: ranking by the count beats a coin."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.basics.real_functions import term_below_sum
from verify.library.cells.cell_sums import chances_add_up
from verify.library.ranking.binomial_counts import one_more_observation
from verify.library.ranking.ordered_pairs import active_pairs, pairwise
from verify.library.stating import fact, following
from verify.trusted.language.statements import Instance, Model

_of_counts = partial(fact, integers=["m"], example=Instance({"m": "2", "x": "1/3", "y": "1/2"}, signal="p"))
_of_a_count = partial(
    fact, integers=["m", "j"], example=Instance({"m": "2", "j": "1", "x": "1/3"}, signal="p")
)
_WRONG = {"wrong(r, a, b)": "misrank(r, a, b) + tie(r, a, b)/2"}

chance_sign = _of_a_count(
    "library/chance-is-not-negative",
    title="The chance of a count is not negative",
    shows="chance(m, j, x) >= 0",
)
chances_sum = _of_counts(
    "library/chances-add-up",
    title="The chances of all counts add up to 1",
    shows="sum(chance(m, j, x), j, 0, m) == 1",
    proof=lambda proof: proof.use(chances_add_up, x="s(x)"),
    example=Instance({"m": "2", "x": "1/3"}, signal="p"),
)


def _one_of_the_chances(proof: Proof) -> None:
    proof.use(chances_sum)
    proof.have("forall i in 0..m: chance(m, i, x) >= 0")
    proof.use(term_below_sum, f="i -> chance(m, i, x)", a="0", b="m")


chance_cap = _of_a_count(
    "library/chance-is-at-most-one",
    title="The chance of a count is at most 1",
    shows="chance(m, j, x) <= 1",
    proof=following(chance_sign, script=_one_of_the_chances),
)


def _signs(proof: Proof) -> None:
    with proof.termwise("tie(m, x, y) >= 0", "i"):
        proof.use(chance_sign, j="i")
        proof.use(chance_sign, j="i", x="y")
    with (
        proof.termwise("misrank(m, x, y) >= 0", "i"),
        proof.termwise("sum(chance(m, i, x)*chance(m, j, y), j, 0, i - 1) >= 0"),
    ):
        proof.use(chance_sign, j="i")
        proof.use(chance_sign, x="y")


signs = _of_counts(
    "library/misranking-is-a-chance",
    title="Neither misranking nor a tie has a negative chance",
    shows="misrank(m, x, y) >= 0 and tie(m, x, y) >= 0",
    proof=_signs,
)
ties_are_mutual = _of_counts(
    "library/ties-are-mutual",
    title="A tie does not depend on the order",
    shows="tie(m, x, y) == tie(m, y, x)",
)
no_observations = fact(
    "library/no-observations",
    title="With no observations, every pair ties",
    shows="misrank(0, x, y) == 0 and tie(0, x, y) == 1",
)


def _either_way(proof: Proof) -> None:
    proof.let(_WRONG)
    proof.use(no_observations)
    proof.use(no_observations, x="y", y="x")
    with proof.induction("forall r in 0..m: wrong(r, x, y) + wrong(r, y, x) == 1") as before:
        steps = [proof.use(one_more_observation, m="r", x=a, y=b) for a, b in ("xy", "yx")]
        proof.done([before, *steps, proof.use(ties_are_mutual, m="r")])
    proof.at("forall r in 0..m: wrong(r, x, y) + wrong(r, y, x) == 1", "m")
    proof.use(ties_are_mutual)


either_way = _of_counts(
    "library/ahead-behind-or-tied",
    title="One count is ahead, behind or tied",
    shows="misrank(m, x, y) + misrank(m, y, x) + tie(m, x, y) == 1",
    proof=following(script=_either_way),
)


def _of_three_chances(proof: Proof) -> None:
    proof.use(either_way)
    proof.use(signs, x="y", y="x")


misrank_range = _of_counts(
    "library/chance-to-misrank",
    title="The chance to misrank is a chance",
    shows="0 <= misrank(m, x, y) <= 1",
    proof=following(signs, script=_of_three_chances),
)
tie_range = _of_counts(
    "library/chance-to-tie",
    title="The chance to tie is a chance",
    shows="0 <= tie(m, x, y) <= 1",
    proof=following(signs, script=_of_three_chances),
)


def _more_observations(proof: Proof) -> None:
    proof.let(_WRONG)
    with proof.induction("forall i in m..r: wrong(i, x, y) <= wrong(m, x, y)") as before:
        proof.use(signs, m="i")
        broken = proof.algebra("d*e >= 0", ["d >= 0", "e >= 0"], d="s(y) - s(x)", e="tie(i, x, y)")
        proof.done([before, broken, proof.use(one_more_observation, m="i")])
    proof.at("forall i in m..r: wrong(i, x, y) <= wrong(m, x, y)", "r")


more_observations = _of_counts(
    "library/observations-help",
    title="More observations never rank a pair worse",
    integers=["m", "r"],
    given=["s(x) <= s(y)", "m <= r"],
    shows="misrank(r, x, y) + tie(r, x, y)/2 <= misrank(m, x, y) + tie(m, x, y)/2",
    proof=following(script=_more_observations),
    example=Instance({"m": "1", "r": "2", "x": "1/3", "y": "1/2"}, signal="p"),
)
beats_a_coin = _of_counts(
    "library/counts-beat-a-coin",
    title="The count ranks a pair at least as well as a coin",
    given=["s(x) <= s(y)"],
    shows="misrank(m, x, y) + tie(m, x, y)/2 <= 1/2",
    proof=following(
        script=lambda proof: (proof.use(more_observations, m="0", r="m"), proof.use(no_observations))
    ),
)

_ACTIVE = "(1 - p1)^(t - 1)*(1 - p2)^(t - 1)"


def _some_pairs(proof: Proof) -> None:
    proof.let({"w(x)": "(1 - x)^(t - 1)", "twice(x, y)": "if(x <= y, 1, 0) + if(y <= x, 1, 0) - 1"})
    with (
        proof.pointwise("expect(w(x)*expect(twice(x, p)*w(p)), x) >= 0", "x") as covered,
        proof.pointwise("expect(w(x)*twice(x, p)*w(p)) >= 0"),
    ):
        proof.have("twice(x, p) >= 0")
        proof.algebra("a*c*b >= 0", ["a >= 0", "b >= 0", "c >= 0"], a="w(x)", b="w(p)", c="twice(x, p)")
    swapped = proof.rule("expect-swap", f="p -> w(p)", g="p -> w(p)")
    proof.done([covered, swapped, proof.algebra("a^2 > 0", ["a > 0"], a="alive(t)")])


some_pairs = fact(
    "library/some-pairs-are-active",
    title="If some are active, so are some ordered pairs",
    model=Model(),
    given=["alive(t) > 0"],
    shows=f"ordered({_ACTIVE}) > 0",
    proof=_some_pairs,
)


def _over_pairs(proof: Proof, low: str, high: str, lemma: Claim) -> None:
    """Learn pair(low, t) <= pair(high, t)."""
    with pairwise(proof, f"{_ACTIVE}*({low})", "<=", f"{_ACTIVE}*({high})"):
        proof.use(lemma, m="t", x="p1", y="p2")
        proof.algebra("w*a <= w*b", ["w >= 0", "a <= b"], w=_ACTIVE, a=low, b=high)
    totals = {"a": f"ordered({_ACTIVE}*({low}))", "b": f"ordered({_ACTIVE}*({high}))"}
    proof.use(some_pairs)
    proof.algebra("a/w <= b/w and w/w == 1", ["a <= b", "w > 0"], w=f"ordered({_ACTIVE})", **totals)


_MISRANK, _HALF_TIES = "misrank(t, p1, p2)", "misrank(t, p1, p2) + tie(t, p1, p2)/2"

strict_sign = fact(
    "library/strict-risk-is-not-negative",
    title="The strict ranking risk is not negative",
    shows="strict_risk(t) >= 0",
    proof=lambda proof: _over_pairs(proof, "0", _MISRANK, signs),
)
ties_add_risk = fact(
    "library/ties-add-risk",
    title="Counting ties half never lowers the risk",
    shows="strict_risk(t) <= risk(t)",
    proof=lambda proof: _over_pairs(proof, _MISRANK, _HALF_TIES, signs),
)
risk_cap = fact(
    "library/risk-is-at-most-a-half",
    title="With a rising signal, the ranking is no worse than a coin's",
    model=Model(signal="increasing"),
    shows="risk(t) <= 1/2",
    proof=lambda proof: _over_pairs(proof, _HALF_TIES, "1/2", beats_a_coin),
)
at_most_certain = _of_counts(
    "library/misranking-or-a-tie",
    title="Misranking and a tie exclude each other",
    shows="misrank(m, x, y) + tie(m, x, y) <= 1 and tie(m, x, y) >= 0",
    proof=following(misrank_range, tie_range, script=lambda proof: proof.use(either_way)),
)
risk_is_a_chance = fact(
    "library/risk-is-a-chance",
    title="The ranking risk is at most 1",
    shows="risk(t) <= 1",
    proof=lambda proof: _over_pairs(proof, _HALF_TIES, "1", at_most_certain),
)


def _first_observation(proof: Proof) -> None:
    first = proof.use(one_more_observation, m="0")
    proof.done([first, proof.use(no_observations), proof.use(more_observations, m="1", r="m")])


by_the_gap = _of_counts(
    "library/counts-beat-a-coin-by-the-gap",
    title="One observation already beats a coin by half the gap in signal rates",
    given=["s(x) <= s(y)", "m >= 1"],
    shows="misrank(m, x, y) + tie(m, x, y)/2 <= (1 - s(y) + s(x))/2",
    proof=following(script=_first_observation),
)


def _by_the_variance(proof: Proof) -> None:
    """The gap d = p2 - p1 of an ordered pair is at least (d + d^2)/2, which is at most 0 for the others."""
    _over_pairs(proof, _HALF_TIES, "(1 - p2 + p1)/2", by_the_gap)
    gap, bound = f"if(p1 <= p2, 1, 0)*{_ACTIVE}*(p2 - p1)", f"{_ACTIVE}*(p2 - p1)*(1 + p2 - p1)/2"
    with (
        proof.pointwise(f"expect(expect({gap}, p2), p1) >= expect(expect({bound}, p2), p1)", "p1"),
        proof.pointwise(f"expect({gap}, p2) >= expect({bound}, p2)", "p2"),
    ):
        proof.have("if(p1 <= p2, 1, 0)*(p2 - p1) >= (p2 - p1)*(1 + p2 - p1)/2")
        sides = {"a": "if(p1 <= p2, 1, 0)*(p2 - p1)", "b": "(p2 - p1)*(1 + p2 - p1)/2"}
        proof.algebra("w*a >= w*b", ["w >= 0", "a >= b"], w=_ACTIVE, **sides)
    proof.use(active_pairs)
    moments = {name: f"expect((1 - p)^(t - 1)*p^{power})" for power, name in enumerate("amq")}
    totals = {"w": f"ordered({_ACTIVE})", "g": f"ordered({_ACTIVE}*(p2 - p1))"}
    proof.algebra(
        "(w - g)/2/w <= 1/2 - (q/a - (m/a)^2)", ["g >= a*q - m^2", "w == a^2/2", "a > 0"], **moments, **totals
    )


by_the_variance = fact(
    "library/risk-below-a-half-by-the-variance",
    title="With s = p, the ranking beats a coin by at least the pool's variance",
    model=Model("atomless"),
    shows="risk(t) <= 1/2 - var(t)",
    proof=_by_the_variance,
)

CLAIMS = [
    chance_sign,
    chances_sum,
    chance_cap,
    signs,
    ties_are_mutual,
    no_observations,
    either_way,
    misrank_range,
    tie_range,
    more_observations,
    beats_a_coin,
    some_pairs,
    strict_sign,
    ties_add_risk,
    risk_cap,
    at_most_certain,
    risk_is_a_chance,
    by_the_gap,
    by_the_variance,
]
