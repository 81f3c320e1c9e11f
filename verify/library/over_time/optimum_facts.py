"""What the optimum's two defining facts give: it is at least each policy's welfare, and one attains it."""

from functools import partial
from typing import Any

from verify.claims.script import Fact, Proof
from verify.library.basics.real_functions import term_below_sum
from verify.library.over_time import history_counts
from verify.library.over_time.history_counts import FIRST_POSITIVE, LONGER, MIXTURE, NO_ONE, ONCE
from verify.library.over_time.policies import CELLS, ends_at_zero, total
from verify.library.over_time.weak_duality import value_bound
from verify.library.stating import fact
from verify.trusted.kernel.optimum import ATOM_PREFIX, with_programme
from verify.trusted.language.macros import Macro
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Instance, Model
from verify.trusted.language.terms import call, var

ANY = Model(signal="any", utility="any", survival="(1 - p)^theta")
AT_BUDGET = {"at(z)": "subs(optimum(), B, z)"}
_COST, _REWARD = "h(1, t, k)", "h(u(p, t), t, k)"
_MEMBERS: dict[str, Any] = {"prior": "uniform", "signal": "p", "utility": "fully-effective"}
_VALUES = {"T": "2", "B": "1/4", "theta": "1"}
_of_the_optimum = partial(fact, model=ANY)


def tables(horizon: str = "T") -> dict[str, str]:
    return {"f": f"t, k -> {_COST}", "g": f"t, k -> subs({_REWARD}, T, {horizon})"}


def best_policy(proof: Any, w: str = "w", x: str = "x", budget: str = "B") -> Fact:
    """Name the tables of a best policy, for the functions that lemmas are given, and learn what they are."""
    programme = with_programme(parse("optimum()"), proof.problem.setting).args
    for name, atom in ((w, "best_arriving"), (x, "best_treated")):
        table = call(ATOM_PREFIX + atom, programme[0], parse(budget), *programme[2:], var("t'"), var("k'"))
        proof.abbreviations = {**proof.abbreviations, name: Macro(("t'", "k'"), table)}
    return proof.rule("optimum-attained", B=budget, **tables())


def as_functions(*names: str, **renamed: str) -> dict[str, str]:
    return {name: f"t, k -> {table}(t, k)" for name, table in {**{n: n for n in names}, **renamed}.items()}


def at_least(proof: Proof, w: str, x: str) -> Fact:
    """Learn that the optimum is at least the welfare of that policy."""
    return proof.rule("optimum-greatest", **as_functions(w=w, x=x), **tables())


def _no_one(proof: Proof) -> None:
    proof.let(NO_ONE)
    proof.use(history_counts.untreated)
    at_least(proof, "all", "no_one")


sign = _of_the_optimum(
    "optimum/is-not-negative", title="The optimum is not negative", shows="optimum() >= 0", proof=_no_one
)


def _one_time(proof: Proof) -> None:
    proof.let(ONCE)
    proof.use(history_counts.once, y="k -> y(k)")
    totals = [proof.use(history_counts.once_total, y="k -> y(k)", f=table) for table in tables().values()]
    proof.done([at_least(proof, "once_w", "once_x"), *totals])


one_time = _of_the_optimum(
    "optimum/at-least-any-one-time",
    title="The optimum is at least what any affordable treatment at one time earns",
    integers=["r"],
    functions=["y(k)"],
    given=[
        "1 <= r <= T",
        "forall k in 0..r: 0 <= y(k) <= binomial(r, k)",
        "sum(y(k)*h(1, r, k), k, 0, r) <= B",
    ],
    shows="sum(y(k)*h(u(p, r), r, k), k, 0, r) <= optimum()",
    proof=_one_time,
    example=Instance({**_VALUES, "r": "1"}, {"y(k)": "k/4"}, **_MEMBERS),
)


def _first_positive(proof: Proof) -> None:
    proof.let(FIRST_POSITIVE)
    proof.use(history_counts.first_positive)
    totals = [proof.use(history_counts.first_positive_total, f=table) for table in tables().values()]
    proof.done([at_least(proof, "first_w", "first_x"), *totals])


first_positive = _of_the_optimum(
    "optimum/at-least-the-first-positive",
    title="The optimum is at least what treating at the first positive earns, if that is affordable",
    given=["sum(h(1, t, 1), t, 1, T) <= B"],
    shows="sum(h(u(p, t), t, 1), t, 1, T) <= optimum()",
    proof=_first_positive,
    example=Instance({**_VALUES, "B": "1"}, **_MEMBERS),
)

_DOMINATES = f"{CELLS} V(t, k) >= {_REWARD} - l*{_COST} and V(t, k) >= V(t + 1, k) + V(t + 1, k + 1)"


def _dual(proof: Proof) -> None:
    best_policy(proof)
    proof.use(priced, best="optimum()", **as_functions("w", "x", "V"), **tables())


def _priced(proof: Proof) -> None:
    free = {"stay": "t, k -> 1", "rise": "t, k -> 1", "g": "t, k -> g(t, k) - l*f(t, k)"}
    bound = proof.use(value_bound, **as_functions(m="w"), **free)
    paid = proof.algebra("l*c <= l*B", ["c <= B", "l >= 0"], c=total("x(t, k)*f(t, k)"))
    proof.done([bound, paid, "w(1, 0) == 1", "w(1, 1) == 1", f"{total('x(t, k)*g(t, k)')} == best"])


priced = fact(
    "histories/price-and-values",
    title="A price and a table of values bound a policy that counts histories",
    model=Model(),
    functions=[f"{name}(t, k)" for name in "wxVfg"],
    given=[
        "T >= 1 and l >= 0",
        *history_counts.counted(),
        f"{total('x(t, k)*f(t, k)')} <= B and {total('x(t, k)*g(t, k)')} == best",
        ends_at_zero("V"),
        _DOMINATES.replace(_REWARD, "g(t, k)").replace(_COST, "f(t, k)"),
    ],
    shows="best <= l*B + V(1, 0) + V(1, 1)",
    proof=_priced,
    example=Instance(
        {"T": "1", "B": "1", "l": "1", "best": "0"},
        {f"{name}(t, k)": value for name, value in zip("wxVfg", "10011", strict=True)},
    ),
)

dual = _of_the_optimum(
    "optimum/below-every-dual",
    title="A price and a table of values bound the optimum",
    functions=["V(t, k)"],
    given=["l >= 0", ends_at_zero("V"), _DOMINATES],
    shows="optimum() <= l*B + V(1, 0) + V(1, 1)",
    proof=_dual,
    example=Instance({**_VALUES, "l": "1"}, {"V(t, k)": "0"}, **_MEMBERS),
)


def _mixed(proof: Proof) -> None:
    best_policy(proof, "w1", "x1", "x")
    best_policy(proof, "w2", "x2", "y")
    proof.let(MIXTURE)
    proof.use(history_counts.mixture, **as_functions("w1", "x1", "w2", "x2"))
    totals = proof.use(mixed_totals, X="at(x)", Y="at(y)", **as_functions("x1", "x2"), **tables())
    proof.done([at_least(proof, "mixed_w", "mixed_x"), totals])


_BLEND = "(v*x1(t, k) + w*x2(t, k))"
mixed_totals = fact(
    "histories/totals-of-a-mixture",
    title="A mixture costs and earns the mixture of what its parts do",
    model=Model(),
    functions=[f"{name}(t, k)" for name in ("x1", "x2", "f", "g")],
    given=[
        "v >= 0 and w >= 0 and v*x + w*y <= B",
        f"{total('x1(t, k)*f(t, k)')} <= x and {total('x1(t, k)*g(t, k)')} == X",
        f"{total('x2(t, k)*f(t, k)')} <= y and {total('x2(t, k)*g(t, k)')} == Y",
    ],
    shows=f"{total(f'{_BLEND}*f(t, k)')} <= B and {total(f'{_BLEND}*g(t, k)')} == v*X + w*Y",
    example=Instance(
        {"T": "1", "B": "1", "v": "0", "w": "0", "x": "0", "y": "0", "X": "0", "Y": "0"},
        {f"{name}(t, k)": "0" for name in ("x1", "x2", "f", "g")},
    ),
)

mixed_budgets = _of_the_optimum(
    "optimum/mixed-budgets",
    title="A budget does at least as well as any mixture of others that it can pay for",
    where=AT_BUDGET,
    given=["v >= 0", "w >= 0", "v + w <= 1", "v*x + w*y <= B"],
    shows="v*at(x) + w*at(y) <= optimum()",
    proof=_mixed,
)


def _one_more_step(proof: Proof) -> None:
    attained = best_policy(proof)
    proof.let(LONGER)
    policy = as_functions("w", "x")
    proof.use(history_counts.longer, **policy)
    proof.use(history_counts.at_most_all, **policy)
    with proof.show(f"{CELLS} subs({_REWARD}, T, T + 1) >= {_REWARD}"):
        pass
    now, later = tables(), tables("T + 1")
    costs = {"f": f"t, k -> -{_COST}", "g": f"t, k -> -{_COST}"}
    proof.use(history_counts.idle_total, x=policy["x"], **costs)
    earned = proof.use(history_counts.idle_total, x=policy["x"], f=now["g"], g=later["g"])
    greatest = proof.rule("optimum-greatest", T="T + 1", **as_functions(w="longer_w", x="longer_x"), **later)
    proof.done([attained, earned, greatest])


one_more_step = fact(
    "optimum/one-more-step",
    title="One more step never lowers the optimum of a full effect",
    shows="subs(optimum(), T, T + 1) >= optimum()",
    proof=_one_more_step,
)

_BOUNDS = "forall t in 1..T: exists l in [0, inf]: c(t) == l*B + {}"
_SURPLUS = "sum(binomial(t, j)*max(g(t, j) - l*f(t, j), 0), j, 0, t)"


def _time_by_time(proof: Proof) -> None:
    within = proof.use(history_counts.at_most_all)
    spending = "sum(x(t, k)*f(t, k), k, 0, t) >= 0"
    with proof.show(f"forall t in 1..T: {spending}"), proof.termwise(spending, "k"):
        proof.done([proof.at(within, "t", "k"), proof.at(f"{CELLS} f(t, k) >= 0", "t", "k")])
    with proof.termwise(f"{total('x(t, k)*g(t, k)')} <= sum(c(t), t, 1, T)", "t") as rows:
        proof.obtain("l", proof.at(_BOUNDS.format(_SURPLUS), "t"))
        proof.use(term_below_sum, f="i -> sum(x(i, k)*f(i, k), k, 0, i)", a="1", b="T", j="t")
        paid = proof.algebra("l*z <= l*B", ["z <= B", "l >= 0"], z="sum(x(t, k)*f(t, k), k, 0, t)")
        with proof.termwise(f"sum(x(t, j)*(g(t, j) - l*f(t, j)), j, 0, t) <= {_SURPLUS}") as cells:
            proof.at(within, "t", "j")
            cell = {"z": "x(t, j)", "m": "binomial(t, j)", "d": "g(t, j) - l*f(t, j)"}
            proof.algebra("z*d <= m*max(d, 0)", ["0 <= z <= m"], **cell)
        proof.done([cells, paid, f"c(t) == l*B + {_SURPLUS}"])
    proof.done([rows, f"{total('x(t, k)*g(t, k)')} == best"])


time_by_time = fact(
    "histories/time-by-time",
    title="At each time, a policy earns no more than the whole budget could",
    model=Model(),
    functions=["c(t)", *(f"{name}(t, k)" for name in "wxfg")],
    given=[
        "T >= 1",
        *history_counts.counted(),
        f"{CELLS} f(t, k) >= 0",
        f"{total('x(t, k)*f(t, k)')} <= B and {total('x(t, k)*g(t, k)')} == best",
        _BOUNDS.format(_SURPLUS),
    ],
    shows="best <= sum(c(t), t, 1, T)",
    proof=_time_by_time,
    example=Instance(
        {"T": "1", "B": "1", "best": "0"},
        {"c(t)": "1", **{f"{name}(t, k)": value for name, value in zip("wxfg", "1000", strict=True)}},
    ),
)

CLAIMS = [
    sign,
    one_time,
    first_positive,
    priced,
    dual,
    mixed_totals,
    mixed_budgets,
    one_more_step,
    time_by_time,
]
