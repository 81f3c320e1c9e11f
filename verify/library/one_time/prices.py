"""The one-time welfare as the least, over prices, of the budget's worth and the surplus above the price.

These lemmas hold for m*t + n0 observations and a survival of (1 - p)^theta.
"""

from verify.claims.script import Proof
from verify.library.one_time import greedy
from verify.library.posteriors.reweighting import by_powers
from verify.library.posteriors.utilities import AT_MOST_ONE, NOT_HARMFUL
from verify.library.stating import LINEAR_DYNAMICS, fact, following, of_function
from verify.trusted.language.statements import Model

ANY = Model(signal="any", utility="any", **LINEAR_DYNAMICS)
RISING = Model(signal="increasing", utility="increasing", **LINEAR_DYNAMICS)
SURPLUS = {
    "surplus(l)": "sum(binomial(observations(t), j)*max(h(u(p, t) - l, t, j), 0), j, 0, observations(t))"
}
_WORTH = {"worth(j)": "if(n(t, j) > 0, U(t, j), 0)"}
ROW = {"N": "observations(t)", "m": "j -> n(t, j)", "c": "j -> tail(t, j)", "x": "j -> treated(t, j)"}
_WEIGHT = "survival(p)^(t - 1)*s(p)^k*(1 - s(p))^(observations(t) - k)"

row = fact(
    "prices/cells-in-a-row",
    title="The tails are made of the cells",
    model=Model(signal="any", **LINEAR_DYNAMICS),
    shows="n(t, k) >= 0 and tail(t, k) == n(t, k) + tail(t, k + 1) and tail(t, observations(t) + 1) == 0",
)


def _cell_surplus(proof: Proof) -> None:
    proof.have("h(1, t, k) >= 0 and binomial(observations(t), k) >= 1")
    cell = {"c": "binomial(observations(t), k)", "x": "h(1, t, k)", "y": "h(u(p, t), t, k)"}
    same = "c*x*max(if(c*x > 0, y/x, 0) - l, 0) == c*max(y - l*x, 0)"
    with proof.case("h(1, t, k) > 0"):
        proof.algebra(same, ["c*x > 0", "c > 0", "x > 0"], **cell)
    proof.have("h(1, t, k) == 0")
    proof.rule("expect-null", f=f"p -> {_WEIGHT}", g="p -> u(p, t)")
    proof.algebra(same, ["x == 0", "y == 0"], **cell)


cell_surplus = fact(
    "prices/surplus-of-a-cell",
    title="A cell's surplus is an integral, even if it is empty",
    model=ANY,
    where=_WORTH,
    shows="n(t, k)*max(worth(k) - l, 0) == binomial(observations(t), k)*max(h(u(p, t) - l, t, k), 0)",
    proof=_cell_surplus,
)


def _worth_sign(proof: Proof) -> None:
    with proof.case("n(t, k) > 0"):
        proof.have("U(t, k) >= 0")


worth_sign = fact(
    "prices/cells-are-worth-something",
    title="A treatment that never harms is worth something in each cell",
    model=ANY,
    where=_WORTH,
    given=[NOT_HARMFUL],
    shows="worth(k) >= 0",
    proof=_worth_sign,
)


def _in_order(proof: Proof) -> None:
    by_powers(proof, ("t - 1", "k", "observations(t) - k"), ("t - 1", "j", "observations(t) - j"))


means_in_order = of_function(
    "prices/means-rise-with-the-count",
    values="t=2 k=1 j=0 m=1 n0=0 theta=1",
    title="A rising function's mean rises with the count",
    model=Model(signal="increasing", **LINEAR_DYNAMICS),
    integers=["j"],
    given=["j <= k", "nondecreasing(f(p))"],
    shows="E(f(p), t, j) <= E(f(p), t, k)",
    proof=_in_order,
)
in_order = fact(
    "prices/utility-in-order",
    title="More positives never lower expected utility",
    model=RISING,
    integers=["j"],
    given=["j <= k"],
    shows="U(t, j) <= U(t, k)",
    proof=lambda proof: proof.use(means_in_order, f="p -> u(p, t)"),
)


def as_a_row(proof: Proof) -> None:
    proof.let(_WORTH, M="observations(t)")
    proof.use(row, k="0")
    with proof.show("forall j in 0..M: n(t, j) >= 0 and tail(t, j) == n(t, j) + tail(t, j + 1)"):
        proof.use(row, k="j")
    proof.have("forall j in 0..M: treated(t, j) == min(B, tail(t, j)) - min(B, tail(t, j + 1))")


def _valued_row(proof: Proof) -> None:
    as_a_row(proof)
    proof.have("W(t) == sum(treated(t, j)*worth(j), j, 0, M)")


def _surplus_by_cells(proof: Proof, price: str) -> None:
    with proof.termwise(f"sum(n(t, j)*max(worth(j) - {price}, 0), j, 0, M) == surplus({price})"):
        proof.done([proof.use(cell_surplus, k="j", l=price)])


def _below_every_price(proof: Proof) -> None:
    _valued_row(proof)
    proof.use(greedy.below_every_price, v="j -> worth(j)", **ROW)
    _surplus_by_cells(proof, "l")


below_every_price = fact(
    "prices/welfare-below-every-price",
    title="The budget at any price, with the surplus above it, bounds the welfare",
    model=ANY,
    where=SURPLUS,
    given=["l >= 0"],
    shows="W(t) <= l*B + surplus(l)",
    proof=following(script=_below_every_price),
)


def _worth_something(proof: Proof) -> None:
    with proof.show("forall j in 0..M: worth(j) >= 0"):
        proof.use(worth_sign, k="j")


def _at_some_price(proof: Proof) -> None:
    _valued_row(proof)
    _worth_something(proof)
    with proof.show(
        "forall i in 0..M: forall j in i..M: n(t, i) > 0 and n(t, j) > 0 implies worth(i) <= worth(j)"
    ):
        proof.use(in_order, j="i", k="j")
    proof.obtain("price", proof.use(greedy.at_some_price, v="j -> worth(j)", **ROW))
    _surplus_by_cells(proof, "price")
    proof.witness("price")


at_some_price = fact(
    "prices/welfare-at-some-price",
    title="Some price attains that bound",
    model=RISING,
    where=SURPLUS,
    given=[NOT_HARMFUL],
    shows="exists l in [0, inf]: W(t) == l*B + surplus(l)",
    proof=following(script=_at_some_price),
)


def _welfare_sign(proof: Proof) -> None:
    _valued_row(proof)
    _worth_something(proof)
    within = proof.use(greedy.feasible, **ROW)
    with proof.termwise("sum(treated(t, j)*worth(j), j, 0, M) >= 0"):
        proof.at(within, "j")
        proof.use(worth_sign, k="j")
        proof.algebra("x*v >= 0", ["x >= 0", "v >= 0"], x="treated(t, j)", v="worth(j)")


welfare_sign = fact(
    "library/welfare-is-not-negative",
    title="A treatment that never harms has no negative welfare",
    model=ANY,
    given=[NOT_HARMFUL],
    shows="W(t) >= 0",
    proof=following(script=_welfare_sign),
)


def _within_budget(proof: Proof) -> None:
    proof.let(SURPLUS)
    with proof.termwise("surplus(1) == 0") as none:
        proof.have("h(u(p, t) - 1, t, j) <= 0")
        cell = {"c": "binomial(observations(t), j)", "x": "h(u(p, t) - 1, t, j)"}
        proof.algebra("c*max(x, 0) == 0", ["x <= 0"], **cell)
    proof.done([none, proof.use(below_every_price, l="1")])


within_budget = fact(
    "library/welfare-within-the-budget",
    title="If no one gains more than 1, the welfare is at most the budget",
    model=ANY,
    given=[AT_MOST_ONE],
    shows="W(t) <= B",
    proof=_within_budget,
)


def _priced(proof: Proof, budget: str) -> None:
    """Name the price at that budget, and learn that the surplus is not negative."""
    proof.let(SURPLUS)
    proof.obtain("price", proof.use(at_some_price, B=budget))
    with proof.termwise("surplus(price) >= 0"):
        cell = {"c": "binomial(observations(t), j)", "e": "h(u(p, t) - price, t, j)"}
        proof.algebra("c*max(e, 0) >= 0", ["c >= 0"], **cell)


AT_BUDGET = {"at(z)": "subs(W(t), B, z)"}


def _mixed_budgets(proof: Proof) -> None:
    _priced(proof, "B")
    for budget in "xy":
        proof.use(below_every_price, l="price", B=budget)
    values = {"X": "at(x)", "Y": "at(y)", "Z": "W(t)", "S": "surplus(price)", "l": "price"}
    proof.algebra(
        "v*X + w*Y <= v*(l*x + S) + w*(l*y + S)",
        ["X <= l*x + S", "Y <= l*y + S", "v >= 0", "w >= 0"],
        **values,
    )
    proof.algebra(
        "l*(v*x + w*y) + (v + w)*S <= l*B + S", ["v*x + w*y <= B", "v + w <= 1", "l >= 0", "S >= 0"], **values
    )


mixed_budgets = fact(
    "prices/mixed-budgets",
    title="A budget does at least as well as any mixture of others that it can pay for",
    model=RISING,
    where=AT_BUDGET,
    given=[NOT_HARMFUL, "v >= 0", "w >= 0", "v + w <= 1", "v*x + w*y <= B"],
    shows="v*at(x) + w*at(y) <= W(t)",
    proof=following(script=_mixed_budgets),
)


def _at_most_the_budget(proof: Proof) -> None:
    _priced(proof, "B")
    proof.use(below_every_price, l="price", B="x")
    proof.use(within_budget)
    proof.algebra("l*(x - B) <= x - B", ["l*B <= B", "0 < B <= x"], l="price")


lipschitz = fact(
    "library/welfare-gains-at-most-the-budget",
    title="More budget adds at most itself to the welfare",
    model=RISING,
    where=AT_BUDGET,
    given=[NOT_HARMFUL, AT_MOST_ONE, "B <= x"],
    shows="at(x) - W(t) <= x - B",
    proof=following(script=_at_most_the_budget),
)

CLAIMS = [
    row,
    cell_surplus,
    worth_sign,
    means_in_order,
    in_order,
    below_every_price,
    at_some_price,
    welfare_sign,
    within_budget,
    mixed_budgets,
    lipschitz,
]
