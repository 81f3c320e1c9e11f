"""The one-time welfare beside the cells' utilities, the pool's, and the horizon."""

from verify.claims.script import Proof
from verify.library.basics.real_functions import term_below_sum
from verify.library.cells import masses, totals
from verify.library.one_time import cutoffs, prices
from verify.library.one_time.budget_shares import spent
from verify.library.one_time.budget_statics import CLAIMS as BUDGET_STATICS
from verify.library.posteriors import utilities
from verify.library.posteriors.utilities import ANY_UTILITY, AT_MOST_ONE, NOT_HARMFUL, RISING
from verify.library.stating import NOISY, Script, fact, following
from verify.trusted.language.statements import Model

_WORTH = {"worth(j)": "if(n(t, j) > 0, U(t, j), 0)"}
_DEFINITION = "W(t) == sum(treated(t, j)*worth(j), j, 0, t)"


def _against_a_level(comparison: str) -> Script:
    def script(proof: Proof) -> None:
        proof.let(_WORTH)
        proof.have(_DEFINITION)
        with proof.termwise(f"sum(treated(t, j)*(worth(j) - c), j, 0, t) {comparison} 0") as terms:
            proof.use(cutoffs.treated_range, k="j")
            cell = {"x": "treated(t, j)", "m": "n(t, j)", "v": "U(t, j)"}
            compared = f"x*(if(m > 0, v, 0) - c) {comparison} 0"
            with proof.case("treated(t, j) <= 0"):
                proof.algebra(compared, ["x == 0"], **cell)
            proof.at(_LEVEL.format(comparison), "j")
            proof.algebra(compared, ["x > 0", "m > 0", f"v {comparison} c"], **cell)
        proof.use(spent)
        total = {"x": "sum(treated(t, j), j, 0, t)", "y": "min(B, alive(t))"}
        proof.done([terms, _DEFINITION, proof.algebra("c*x == c*y", ["x == y"], **total)])

    return script


_LEVEL = "forall j in 0..t: n(t, j) > 0 and treated(t, j) > 0 implies U(t, j) {} c"

at_most_a_level, at_least_a_level = (
    fact(
        f"library/welfare-{name}-a-level",
        title=f"If each treated cell is worth {name.replace('-', ' ')} c, so is each unit spent",
        model=ANY_UTILITY,
        given=[_LEVEL.format(comparison)],
        shows=f"W(t) {comparison} c*min(B, alive(t))",
        proof=following(script=_against_a_level(comparison)),
    )
    for name, comparison in (("at-most", "<="), ("at-least", ">="))
)


def _levelled(proof: Proof, comparison: str, level: str) -> None:
    proof.have(_LEVEL.format(comparison).removesuffix("c") + level)
    proof.use(at_most_a_level if comparison == "<=" else at_least_a_level, c=level)


within_pool = fact(
    "library/welfare-within-the-pool",
    title="If no one gains more than 1, the welfare is at most the pool",
    model=ANY_UTILITY,
    given=[AT_MOST_ONE],
    shows="W(t) <= alive(t)",
    proof=following(utilities.utility_cap, script=lambda proof: _levelled(proof, "<=", "1")),
)
below_the_riskiest = fact(
    "library/welfare-below-the-riskiest",
    title="No unit spent is worth more than on someone sure to fail",
    model=Model(signal="any", utility="increasing"),
    given=[NOT_HARMFUL],
    shows="W(t) <= B*u(1, t)",
    proof=following(utilities.utility_between, script=lambda proof: _at_the_riskiest(proof)),
)


def _at_the_riskiest(proof: Proof) -> None:
    _levelled(proof, "<=", "u(1, t)")
    proof.at(NOT_HARMFUL, "1")
    proof.algebra("v*min(B, a) <= B*v", ["v >= 0"], v="u(1, t)", a="alive(t)")


below_the_top = fact(
    "library/welfare-below-the-top-cell",
    title="No unit spent is worth more than in the top cell",
    model=RISING,
    shows="W(t) <= U(t, t)*min(B, alive(t))",
    proof=following(utilities.rises_in_count, script=lambda proof: _levelled(proof, "<=", "U(t, t)")),
)
budget_at_the_top = fact(
    "library/welfare-below-the-budget-at-the-top",
    title="The welfare is at most the whole budget spent in the top cell",
    model=RISING,
    given=[NOT_HARMFUL],
    shows="W(t) <= B*U(t, t)",
    proof=following(utilities.utility_sign, script=lambda proof: proof.use(below_the_top)),
)
above_the_bottom = fact(
    "library/welfare-above-the-bottom-cell",
    title="No unit spent is worth less than in the lowest cell",
    model=RISING,
    shows="W(t) >= U(t, 0)*min(B, alive(t))",
    proof=following(utilities.rises_in_count, script=lambda proof: _levelled(proof, ">=", "U(t, 0)")),
)


def _above_the_cutoff(proof: Proof) -> None:
    with proof.show("forall j in 0..t: n(t, j) > 0 and treated(t, j) > 0 implies U(t, j) >= U(t, k)"):
        with proof.case("j < cutoff(t)"):
            proof.use(cutoffs.treated_below, k="j")
        proof.use(utilities.rises_in_count, j="k", k="j")
    proof.use(at_least_a_level, c="U(t, k)")


above_the_cutoff = fact(
    "library/welfare-above-the-cutoff-cell",
    title="No unit spent is worth less than at the cutoff",
    model=RISING,
    given=["k <= cutoff(t)"],
    shows="W(t) >= U(t, k)*min(B, alive(t))",
    proof=following(script=_above_the_cutoff),
)


def _top_cell(proof: Proof) -> None:
    proof.use(cutoffs.top_only)
    proof.use(masses.cell_in_pool, k="t")
    proof.use(above_the_cutoff, k="t")
    proof.use(below_the_top)
    values = {"w": "W(t)", "v": "U(t, t)", "a": "alive(t)"}
    proof.algebra("w == B*v", ["w <= v*min(B, a)", "w >= v*min(B, a)", "B <= a"], **values)


top_cell = fact(
    "library/welfare-of-a-small-budget",
    title="A budget within the top cell is spent there",
    model=RISING,
    given=["B <= n(t, t)"],
    shows="W(t) == B*U(t, t)",
    proof=following(script=_top_cell),
)
positive = fact(
    "library/welfare-is-positive",
    title="Without atoms, treating before the horizon does some good",
    model=NOISY,
    given=["t < T"],
    shows="W(t) > 0",
    proof=following(masses.mass_positive, script=lambda proof: _strictly(proof, "0")),
)
below_budget = fact(
    "library/welfare-below-the-budget",
    title="Without atoms, some of the budget is wasted",
    model=NOISY,
    shows="W(t) < B",
    proof=following(masses.mass_positive, script=lambda proof: _strictly(proof, "t")),
)


def _strictly(proof: Proof, count: str) -> None:
    proof.use(masses.alive_positive)
    proof.use(utilities.utility_positive if count == "0" else utilities.utility_below_one, k=count)
    proof.use(above_the_bottom if count == "0" else budget_at_the_top)


def _at_the_end(proof: Proof) -> None:
    _levelled(proof, "<=", "0")
    proof.use(prices.welfare_sign)


at_the_end = fact(
    "library/no-welfare-at-the-horizon",
    title="At the horizon, a full effect is worth nothing",
    given=["t == T"],
    shows="W(t) == 0",
    proof=following(utilities.utility_at_the_end, script=_at_the_end),
)


def _cell_total(proof: Proof) -> None:
    proof.have("h(1, t, k) >= 0 and binomial(t, k) >= 1")
    cell = {"c": "binomial(t, k)", "x": "h(1, t, k)", "y": "h(u(p, t), t, k)"}
    same = "c*x*if(c*x > 0, y/x, 0) == c*y"
    with proof.case("h(1, t, k) > 0"):
        proof.algebra(same, ["c*x > 0", "x > 0"], **cell)
    proof.have("h(1, t, k) == 0")
    proof.rule("expect-null", f="p -> (1 - p)^(t - 1)*s(p)^k*(1 - s(p))^(t - k)", g="p -> u(p, t)")
    proof.algebra(same, ["x == 0", "y == 0"], **cell)


cell_total = fact(
    "library/worth-of-a-whole-cell",
    title="A whole cell's worth is an integral, even if it is empty",
    model=ANY_UTILITY,
    where=_WORTH,
    shows="n(t, k)*worth(k) == binomial(t, k)*h(u(p, t), t, k)",
    proof=_cell_total,
)

EVERYONE = "expect((1 - p)^(t - 1)*u(p, t))"


def _beside_everyone(comparison: str) -> Script:
    def script(proof: Proof) -> None:
        proof.let(_WORTH)
        proof.have(_DEFINITION)
        whole = "sum(binomial(t, j)*h(u(p, t), t, j), j, 0, t)"
        with proof.termwise(f"sum(treated(t, j)*worth(j), j, 0, t) {comparison} {whole}") as terms:
            cell = {"x": "treated(t, j)", "m": "n(t, j)", "v": "worth(j)"}
            if comparison == "==":
                proof.use(cutoffs.treated_with_ample_budget, k="j")
                share = proof.algebra("x*v == m*v", ["x == m"], **cell)
            else:
                proof.use(cutoffs.treated_range, k="j")
                proof.use(prices.worth_sign, k="j")
                share = proof.algebra("x*v <= m*v", ["x <= m", "v >= 0"], **cell)
            proof.done([share, proof.use(cell_total, k="j")])
        proof.done([terms, _DEFINITION, proof.use(totals.over_cells, f="p -> u(p, t)")])

    return script


below_everyone = fact(
    "library/welfare-below-treating-all",
    title="No budget does better than treating everyone",
    model=ANY_UTILITY,
    given=[NOT_HARMFUL],
    shows=f"W(t) <= {EVERYONE}",
    proof=following(script=_beside_everyone("<=")),
)
everyone = fact(
    "library/welfare-of-an-ample-budget",
    title="A budget that covers the pool treats everyone",
    model=ANY_UTILITY,
    given=["B >= alive(t)"],
    shows=f"W(t) == {EVERYONE}",
    proof=following(script=_beside_everyone("==")),
)
pool_total = fact(
    "library/worth-of-the-pool",
    title="The pool's worth is its mass times its mean utility",
    model=ANY_UTILITY,
    shows=f"alive(t)*pool(u(p, t), t) == {EVERYONE}",
)


def _failures(proof: Proof) -> None:
    with proof.pointwise(f"{EVERYONE} == alive(t) - alive(T)"):
        proof.done([proof.rule("power-sum", x="1 - p", a="t - 1", b="T - t")])


failures = fact(
    "library/worth-of-a-full-effect",
    title="Treating everyone with full effect saves those who would fail",
    given=["t <= T"],
    shows=f"{EVERYONE} == alive(t) - alive(T)",
    proof=_failures,
)
below_failures = fact(
    "library/welfare-below-the-failures",
    title="No more are saved than would fail",
    shows="W(t) <= alive(t) - alive(T)",
    proof=following(script=lambda proof: proof.done([proof.use(below_everyone), proof.use(failures)])),
)
all_failures = fact(
    "library/ample-budget-saves-all",
    title="A budget that covers the pool saves all who would fail",
    given=["B >= alive(t)"],
    shows="W(t) == alive(t) - alive(T)",
    proof=following(script=lambda proof: proof.done([proof.use(everyone), proof.use(failures)])),
)
below_pool = fact(
    "library/welfare-below-the-pool",
    title="The welfare is at most the whole pool's utility",
    model=ANY_UTILITY,
    given=[NOT_HARMFUL],
    shows="W(t) <= alive(t)*pool(u(p, t), t)",
    proof=following(script=lambda proof: proof.done([proof.use(below_everyone), proof.use(pool_total)])),
)
whole_pool = fact(
    "library/ample-budget-earns-the-pool",
    title="A budget that covers the pool earns its utility",
    model=ANY_UTILITY,
    given=everyone.given,
    shows="W(t) == alive(t)*pool(u(p, t), t)",
    proof=following(script=lambda proof: proof.done([proof.use(everyone), proof.use(pool_total)])),
)


def _beats_a_lottery(proof: Proof) -> None:
    values = {"a": "alive(t)", "w": "W(t)", "v": "pool(u(p, t), t)", "x": "subs(W(t), B, alive(t))"}
    with proof.case("B >= alive(t)"):
        proof.use(whole_pool)
        proof.algebra("w >= min(B, a)*v", ["w == a*v", "B >= a"], **values)
    proof.use(masses.alive_range)
    proof.use(whole_pool, B="alive(t)")
    proof.use(BUDGET_STATICS[1], x="alive(t)")
    proof.algebra("w >= min(B, a)*v", ["B*x <= a*w", "x == a*v", "0 < B < a"], **values)


beats_a_lottery = fact(
    "library/ranking-beats-a-lottery",
    title="Treating by the count does at least as well as at random",
    model=RISING,
    given=[NOT_HARMFUL],
    shows="W(t) >= min(B, alive(t))*pool(u(p, t), t)",
    proof=following(script=_beats_a_lottery),
)


def _above_the_mean(proof: Proof) -> None:
    proof.use(beats_a_lottery)
    proof.use(utilities.pool_above_the_risk)
    means = {"x": "pool(u(p, t), t)", "y": "mean(t)", "a": "alive(t)"}
    proof.algebra("min(B, a)*x >= min(B, a)*y", ["x >= y", "a > 0", "B > 0"], **means)


above_the_mean = fact(
    "library/welfare-above-the-mean-risk",
    title="Before the horizon, each unit spent is worth at least the pool's risk",
    model=Model(signal="increasing"),
    given=["t < T"],
    shows="W(t) >= min(B, alive(t))*mean(t)",
    proof=following(script=_above_the_mean),
)


def _over_occupied_cells(proof: Proof) -> None:
    with proof.termwise("W(t) == sum(treated(t, j)*U(t, j), j, 0, t)"):
        proof.have("n(t, j) > 0")
        proof.algebra("x*if(m > 0, v, 0) == x*v", ["m > 0"], x="treated(t, j)", m="n(t, j)", v="U(t, j)")


over_occupied_cells = fact(
    "library/welfare-over-occupied-cells",
    title="If no cell is empty, the welfare is the treated cells' utility",
    model=ANY_UTILITY,
    shows="W(t) == sum(treated(t, j)*U(t, j), j, 0, t)",
    proof=_over_occupied_cells,
)


def _one_cell(proof: Proof) -> None:
    proof.let(_WORTH)
    with proof.show("forall j in 0..t: treated(t, j)*worth(j) >= 0"):
        proof.use(cutoffs.treated_range, k="j")
        proof.use(prices.worth_sign, k="j")
        proof.algebra("x*v >= 0", ["x >= 0", "v >= 0"], x="treated(t, j)", v="worth(j)")
    term = proof.use(term_below_sum, f="j -> treated(t, j)*worth(j)", a="0", b="t", j="k")
    proof.done([term, proof.have(_DEFINITION)])


one_cell = fact(
    "library/welfare-above-one-cell",
    title="The welfare includes each cell's",
    model=ANY_UTILITY,
    given=[NOT_HARMFUL],
    shows="W(t) >= treated(t, k)*U(t, k)",
    proof=following(script=_one_cell),
)


def _beside_the_bottom(proof: Proof) -> None:
    proof.let(_WORTH, low="U(t, 0)")
    proof.have(_DEFINITION)
    whole = "sum(binomial(t, j)*h(u(p, t), t, j) - low*n(t, j), j, 0, t)"
    with proof.termwise(f"sum(treated(t, j)*(worth(j) - low), j, 0, t) <= {whole}") as terms:
        proof.use(cutoffs.treated_range, k="j")
        cell = {"x": "treated(t, j)", "m": "n(t, j)", "v": "worth(j) - low"}
        with proof.show("{x}*({v}) <= {m}*({v})".format(**cell)) as share:
            with proof.case("n(t, j) <= 0"):
                proof.algebra("x*v <= m*v", ["x == 0", "m == 0"], **cell)
            proof.use(utilities.rises_in_count, j="0", k="j")
            proof.algebra("x*v <= m*v", ["x <= m", "v >= 0"], **cell)
        proof.done([share, proof.use(cell_total, k="j")])
    proof.use(spent)
    proof.use(masses.all_cells)
    proof.use(utilities.utility_sign, k="0")
    sums = {"x": "sum(treated(t, j), j, 0, t)", "y": "sum(n(t, j), j, 0, t)", "a": "alive(t)", "l": "low"}
    left = proof.algebra("l*(x - y) <= l*(B - a)", ["x == min(B, a)", "y == a", "l >= 0"], **sums)
    proof.done([terms, left, _DEFINITION, proof.use(totals.over_cells, f="p -> u(p, t)")])


beside_the_bottom = fact(
    "library/welfare-at-the-lowest-price",
    title="Each one left untreated forgoes at least the lowest cell's utility",
    model=RISING,
    given=[NOT_HARMFUL],
    shows=f"W(t) <= {EVERYONE} - (alive(t) - B)*U(t, 0)",
    proof=following(script=_beside_the_bottom),
)


def _above_a_count(proof: Proof) -> None:
    proof.let(_WORTH, level="U(t, k)")
    proof.use(utilities.utility_sign)
    sums = [proof.have(_DEFINITION), proof.use(masses.cells_from, k="k + 1")]
    excess = "treated(t, j)*(worth(j) - level)"
    for ends, bound in (("0, k", "0"), ("k + 1, t", "n(t, j)")):
        with proof.termwise(f"sum({excess}, j, {ends}) <= sum({bound}, j, {ends})") as terms:
            proof.use(cutoffs.treated_range, k="j")
            cell = {"x": "treated(t, j)", "m": bound, "v": "worth(j) - level"}
            with proof.case("n(t, j) <= 0"):
                proof.algebra("x*v <= m", ["x == 0", "m >= 0"], **cell)
            if bound == "0":
                proof.use(utilities.rises_in_count)
                proof.algebra("x*v <= m", ["x >= 0", "v <= 0", "m >= 0"], **cell)
            else:
                proof.use(utilities.utility_cap, k="j")
                proof.algebra("x*v <= m", ["0 <= x <= m", "v <= 1"], **cell)
        sums.append(terms)
    proof.use(spent)
    total = {"x": "sum(treated(t, j), j, 0, t)", "a": "alive(t)", "l": "level"}
    sums.append(proof.algebra("l*x <= l*B", ["x == min(B, a)", "l >= 0"], **total))
    proof.done([*sums, proof.rule("sum-split", f=f"j -> {excess}", a="0", m="k", b="t")])


above_a_count = fact(
    "library/welfare-above-and-below-a-count",
    title="The welfare is at most the mass above a count, and the budget spent at it",
    model=RISING,
    given=[NOT_HARMFUL, AT_MOST_ONE],
    shows="W(t) <= tail(t, k + 1) + B*U(t, k)",
    proof=following(script=_above_a_count),
)


def _longer_horizon(proof: Proof) -> None:
    proof.let(_WORTH)
    proof.let({"longer(j)": "if(n(t, j) > 0, subs(U(t, j), T, H), 0)"})
    later = proof.have("subs(W(t), T, H) == sum(treated(t, j)*longer(j), j, 0, t)")
    with proof.termwise("sum(treated(t, j)*(longer(j) - worth(j)), j, 0, t) >= 0") as terms:
        proof.use(cutoffs.treated_range, k="j")
        with proof.case("n(t, j) <= 0"):
            pass
        proof.use(utilities.longer_horizon, k="j")
    proof.done([terms, later, proof.have(_DEFINITION)])


longer_horizon = fact(
    "library/welfare-rises-with-the-horizon",
    title="A longer horizon never lowers the welfare",
    integers=["H"],
    given=["T <= H"],
    shows="W(t) <= subs(W(t), T, H)",
    proof=following(script=_longer_horizon),
)

CLAIMS = [
    at_most_a_level,
    at_least_a_level,
    within_pool,
    below_the_riskiest,
    below_the_top,
    budget_at_the_top,
    above_the_bottom,
    above_the_cutoff,
    top_cell,
    positive,
    below_budget,
    at_the_end,
    cell_total,
    below_everyone,
    everyone,
    pool_total,
    failures,
    below_failures,
    all_failures,
    below_pool,
    whole_pool,
    beats_a_lottery,
    above_the_mean,
    over_occupied_cells,
    one_cell,
    beside_the_bottom,
    above_a_count,
    longer_horizon,
]
