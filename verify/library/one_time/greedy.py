"""Filling a budget from the top of a row of cells, and the price that proves it best.

The cells 0..N have masses m and values v. c(j) is the mass from j up, and x(j) the mass treated.
"""

from functools import partial

from verify.claims.script import Proof
from verify.library.stating import fact
from verify.trusted.language.statements import Instance, Model

_TAILS = "forall j in 0..N: m(j) >= 0 and c(j) == m(j) + c(j + 1)"
_SHARES = "forall j in 0..N: x(j) == min(B, c(j)) - min(B, c(j + 1))"
_GREEDY = ["N >= 0", "B > 0", "c(N + 1) == 0", _TAILS, _SHARES]
_WITHIN = "forall j in 0..N: 0 <= x(j) <= m(j)"
_FALL = "forall i in 0..N + 1: forall j in i..N + 1: c(j) <= c(i)"
_RISES = "forall i in 0..N: forall j in i..N: m(i) > 0 and m(j) > 0 implies v(i) <= v(j)"

_ROW = {"m(j)": "1", "c(j)": "2 - j", "x(j)": "j"}
_of_a_row = partial(fact, model=Model(), integers=["N"])
_with_values = partial(
    _of_a_row,
    functions=["m(j)", "c(j)", "x(j)", "v(j)"],
    where={"value": "sum(x(j)*v(j), j, 0, N)", "surplus(l)": "sum(m(j)*max(v(j) - l, 0), j, 0, N)"},
)


def _feasible(proof: Proof) -> None:
    with proof.show(_WITHIN):
        proof.at(_TAILS, "j")
        proof.at(_SHARES, "j")
        cell = {"z": "x(j)", "w": "m(j)", "a": "c(j)", "b": "c(j + 1)"}
        proof.algebra("0 <= z <= w", ["z == min(B, a) - min(B, b)", "w >= 0", "a == w + b"], **cell)
    with proof.termwise("sum(x(j), j, 0, N) == sum(min(B, c(j)) - min(B, c(j + 1)), j, 0, N)") as terms:
        proof.done([proof.at(_SHARES, "j")])
    total = proof.rule("sum-telescope", f="i -> -min(B, c(i))", a="0", b="N")
    proof.have("sum(x(j), j, 0, N) == min(B, c(0))", by=[terms, total, proof.have("min(B, c(N + 1)) == 0")])


feasible = _of_a_row(
    "greedy/feasible",
    title="Filling from the top spends the budget, within each cell",
    functions=["m(j)", "c(j)", "x(j)"],
    given=_GREEDY,
    shows=f"({_WITHIN}) and sum(x(j), j, 0, N) == min(B, c(0))",
    proof=_feasible,
    example=Instance({"N": "1", "B": "1"}, _ROW),
)


def _below_every_price(proof: Proof) -> None:
    proof.use(feasible)
    with proof.termwise("sum(x(j)*(v(j) - l), j, 0, N) <= surplus(l)") as terms:
        proof.at(_WITHIN, "j")
        proof.algebra("z*d <= w*max(d, 0)", ["0 <= z <= w"], z="x(j)", w="m(j)", d="v(j) - l")
    spent = proof.algebra("l*z <= l*B", ["z == min(B, a)", "l >= 0"], z="sum(x(j), j, 0, N)", a="c(0)")
    proof.done([terms, spent])


below_every_price = _with_values(
    "greedy/below-every-price",
    title="The budget at any price, with the surplus above it, bounds the value",
    given=[*_GREEDY, "l >= 0"],
    shows="value <= l*B + surplus(l)",
    proof=_below_every_price,
    example=Instance({"N": "1", "B": "1", "l": "1"}, {**_ROW, "v(j)": "j"}),
)

_CELL = {"z": "x(j)", "w": "m(j)", "a": "c(j)", "b": "c(j + 1)"}
_SERVED = ["z == min(B, a) - min(B, b)", "a == w + b", "w >= 0"]
_ALL_SURPLUS = "z*d == w*max(d, 0)"


def _at_the_marginal_cell(proof: Proof) -> None:
    """The budget runs out in the cell r, whose value is the price."""
    with proof.termwise("sum(x(j)*(v(j) - v(r)), j, 0, N) == surplus(v(r))") as terms:
        for row in (_TAILS, _SHARES, _WITHIN):
            proof.at(row, "j")
        cell = {**_CELL, "d": "v(j) - v(r)"}
        with proof.case("m(j) <= 0"):
            proof.algebra(_ALL_SURPLUS, ["z == 0", "w == 0"], **cell)
        with proof.case("j < r"):
            proof.at(_FALL, "j + 1", "r")
            proof.at(_RISES, "j", "r")
            proof.algebra(_ALL_SURPLUS, [*_SERVED, "b >= B", "d <= 0"], **cell)
        with proof.case("j > r"):
            proof.at(_FALL, "r + 1", "j")
            proof.at(_RISES, "r", "j")
            proof.algebra(_ALL_SURPLUS, [*_SERVED, "a <= B", "d >= 0"], **cell)
        proof.rule("congruence", f="i -> v(i)", x="j", y="r")
        proof.algebra(_ALL_SURPLUS, ["d == 0"], **cell)
    spent = proof.algebra(
        "l*z == l*B", ["z == min(B, a)", "a >= B"], l="v(r)", z="sum(x(j), j, 0, N)", a="c(0)"
    )
    proof.have("value == v(r)*B + surplus(v(r))", by=[terms, spent])


def _at_some_price(proof: Proof) -> None:
    with proof.show("forall i in 0..N + 1: forall r in i..N + 1: c(r) <= c(i)"):
        with proof.induction("forall j in i..N + 1: c(j) <= c(i)") as before:
            proof.done([before, proof.at(_TAILS, "j")])
        proof.at("forall j in i..N + 1: c(j) <= c(i)", "r")
    proof.use(feasible)
    with proof.case("c(0) < B"):
        proof.witness("0")
        with proof.termwise("value == surplus(0)"):
            proof.at(_TAILS, "j")
            proof.at(_SHARES, "j")
            proof.at(_FALL, "0", "j")
            proof.algebra(_ALL_SURPLUS, [*_SERVED, "a <= B", "d >= 0"], d="v(j)", **_CELL)
    with proof.show("exists i in 0..N: c(i) >= B and c(i + 1) < B") as crossing:
        none = proof.suppose_not()
        with proof.induction("forall j in 0..N + 1: c(j) >= B"):
            proof.at(none, "j")
        proof.at("forall j in 0..N + 1: c(j) >= B", "N + 1")
    proof.obtain("r", crossing)
    proof.at(_TAILS, "r")
    proof.have("m(r) > 0")
    proof.witness("v(r)")
    _at_the_marginal_cell(proof)


at_some_price = _with_values(
    "greedy/at-some-price",
    title="If the values rise, some price attains that bound",
    given=[*_GREEDY, _RISES, "forall j in 0..N: v(j) >= 0"],
    shows="exists l in [0, inf]: value == l*B + surplus(l)",
    proof=_at_some_price,
    example=Instance({"N": "1", "B": "1"}, {**_ROW, "v(j)": "j"}),
)

CLAIMS = [feasible, below_every_price, at_some_price]
