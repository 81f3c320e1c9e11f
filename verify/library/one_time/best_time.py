"""The best time to spend the whole budget: the earliest at which the welfare is greatest."""

from verify.claims.script import Proof
from verify.library.cells import masses
from verify.library.one_time import prices, welfare_bounds
from verify.library.posteriors.utilities import ANY_UTILITY
from verify.library.stating import fact, following
from verify.trusted.language.statements import Instance, Model

_BEATS = "j == {0} or f(j) < f({0}) or j > {0} and f(j) <= f({0})"
_FIRST_BEST = {"best": f"sum(if(forall j in 1..T: {_BEATS.format('i')}, i, 0), i, 1, T)"}
_LEADS = "forall j in 1..{1}: f(j) <= f({0}) and (j < {0} implies f(j) < f({0}))"


def _some_leader(proof: Proof) -> None:
    so_far = f"forall i in 1..T: exists r in 1..i: {_LEADS.format('r', 'i')}"
    with proof.show(f"exists r in 1..1: {_LEADS.format('r', '1')}"):
        proof.witness("1")
        with proof.show(_LEADS.format("1", "1")):
            proof.rule("congruence", f="x -> f(x)", x="j", y="1")
    with proof.induction(so_far) as before:
        proof.obtain("leader", before)
        with proof.case("f(i + 1) > f(leader)"):
            _leads_one_more(proof, "i + 1")
        _leads_one_more(proof, "leader")
    proof.at(so_far, "T")


def _leads_one_more(proof: Proof, leader: str) -> None:
    proof.witness(leader)
    with proof.show(_LEADS.format(f"({leader})", "i + 1")):
        with proof.case("j <= i"):
            proof.at(_LEADS.format("leader", "i"), "j")
        proof.rule("congruence", f="x -> f(x)", x="j", y="i + 1")


some_leader = fact(
    "library/first-greatest-term",
    title="A finite sequence has a first greatest term",
    model=Model(),
    functions=["f(j)"],
    given=["T >= 1"],
    shows=f"exists r in 1..T: {_LEADS.format('r', 'T')}",
    proof=_some_leader,
    example=Instance({"T": "2"}, {"f(j)": "j"}),
)


def _picked_out(proof: Proof) -> None:
    proof.obtain("r", proof.use(some_leader))
    chosen = f"if(forall j in 1..T: {_BEATS.format('{0}')}, {{0}}, 0)"
    with proof.show(f"forall j in 1..T: {_BEATS.format('r')}"):
        proof.at(_LEADS.format("r", "T"), "j")
    proof.have(f"{chosen.format('r')} == r")
    for low, high in (("1", "r - 1"), ("r + 1", "T")):
        with (
            proof.termwise(f"sum({chosen.format('i')}, i, {low}, {high}) == 0", "i"),
            proof.show(f"not (forall j in 1..T: {_BEATS.format('i')})"),
        ):
            proof.at(_LEADS.format("r", "T"), "i")
            proof.at(proof.suppose_not(), "r")
    term = f"i -> {chosen.format('i')}"
    proof.rule("sum-split", f=term, a="1", m="r", b="T")
    proof.rule("sum-split", f=term, a="1", m="r - 1", b="r")
    proof.rule("sum-single", f=term, a="r")
    parts = [f"sum({chosen.format('i')}, i, {ends})" for ends in ("1, r - 1", "r, r", "1, r", "r + 1, T")]
    proof.algebra(
        "z == r",
        ["z == c + d", "c == a + b", "a == 0", "d == 0", "b == e", "e == r"],
        z="best",
        e=chosen.format("r"),
        **dict(zip("abcd", parts, strict=True)),
    )
    proof.rule("integer-congruence", x="r", y="best")
    proof.rule("congruence", f="x -> f(x)", x="best", y="r")
    proof.at(_LEADS.format("r", "T"), "t")


picked_out = fact(
    "library/place-of-the-first-greatest",
    title="The sum that picks out the first greatest term does so",
    model=Model(),
    functions=["f(j)"],
    where=_FIRST_BEST,
    given=["1 <= t <= T"],
    shows="integer(best) and 1 <= best <= T and f(t) <= f(best) and (t < best implies f(t) < f(best))",
    proof=_picked_out,
    example=Instance({"T": "2", "t": "1"}, {"f(j)": "j"}),
)


def _by_definition(proof: Proof, time: str = "t") -> None:
    proof.let(first=_FIRST_BEST["best"].replace(" f(", " W("))
    proof.have("best_time() == first")
    proof.use(picked_out, f="j -> W(j)", t=time)
    proof.rule("integer-congruence", x="first", y="best_time()")
    proof.rule("congruence", f="x -> W(x)", x="best_time()", y="first")


best_range = fact(
    "library/best-time-is-a-time",
    title="The best time is a time within the horizon",
    model=ANY_UTILITY,
    shows="integer(best_time()) and 1 <= best_time() <= T",
    proof=following(script=lambda proof: _by_definition(proof, "1")),
)


best_is_best = fact(
    "library/best-time-is-best",
    title="No time does better than the best",
    model=ANY_UTILITY,
    shows="W(t) <= W(best_time())",
    proof=following(best_range, script=_by_definition),
)
best_is_first = fact(
    "library/best-time-is-first",
    title="Every earlier time does worse",
    model=ANY_UTILITY,
    given=["t < best_time()"],
    shows="W(t) < W(best_time())",
    proof=following(script=_by_definition),
)


def _as_a_time(proof: Proof) -> None:
    proof.use(best_range)
    proof.use(best_is_best)
    proof.rule("congruence", f="x -> W(x)", x="best_time()", y="r")


named_best = fact(
    "library/a-time-that-is-best",
    title="The same, for a time that equals the best",
    model=ANY_UTILITY,
    integers=["r"],
    given=["r == best_time()"],
    shows="W(t) <= W(r)",
    proof=following(script=_as_a_time),
)


def _before_the_end(proof: Proof) -> None:
    proof.use(best_range)
    proof.suppose_not()
    proof.use(best_is_first, t="1")
    proof.use(welfare_bounds.at_the_end, t="best_time()")
    proof.use(prices.welfare_sign, t="1")


before_the_end = fact(
    "library/best-time-is-before-the-horizon",
    title="A full effect is best spent before the horizon",
    given=["T >= 2"],
    shows="best_time() <= T - 1",
    proof=following(script=_before_the_end),
)


def _at_once(proof: Proof) -> None:
    proof.use(best_range)
    proof.suppose_not()
    proof.use(best_is_first, t="1")
    proof.use(masses.alive_range, t="1")
    proof.use(masses.alive_falls, t="1", r="best_time()")
    proof.use(welfare_bounds.all_failures, t="1")
    proof.use(welfare_bounds.below_failures, t="best_time()")


at_once = fact(
    "library/whole-budget-is-spent-at-once",
    title="A budget for everyone is best spent at once",
    given=["B == 1"],
    shows="best_time() == 1",
    proof=following(script=_at_once),
)

CLAIMS = [
    some_leader,
    picked_out,
    best_range,
    best_is_best,
    best_is_first,
    named_best,
    before_the_end,
    at_once,
]
