"""Formulas in negation normal form. `exists` is written as `not forall`."""

from collections.abc import Iterable
from functools import lru_cache

from verify.trusted.kernel.normal import Node, Poly, constant, node

RELATIONS = (">", ">=", "==", "!=")
TRUE, FALSE = node("and", ""), node("or", "")


def relation(op: str, poly: Poly) -> Node:
    """The formula `poly op 0`, scaled to a leading coefficient of size 1."""
    if (value := poly.value) is not None:
        return TRUE if {">": value > 0, ">=": value >= 0, "==": value == 0, "!=": value != 0}[op] else FALSE
    scale = poly.leading if op in ("==", "!=") else abs(poly.leading)
    return node(op, "", poly if scale == 1 else -poly if scale == -1 else poly * (1 / scale))


def side(formula: Node) -> Poly:
    """The polynomial that a relation compares with 0, or that a predicate speaks of."""
    poly = formula.args[0]
    assert isinstance(poly, Poly)
    return poly


def integer(poly: Poly) -> Node:
    if (value := poly.value) is not None:
        return TRUE if value.q == 1 else FALSE
    poly = poly if poly.leading > 0 else -poly
    return node("integer", "", poly - constant(poly.terms[()].floor()) if () in poly.terms else poly)


def members(op: str, formula: Node) -> tuple[Node, ...]:
    """The conjuncts (op "and") or the disjuncts (op "or") of any formula."""
    return formula.args if formula.op == op else (formula,)  # type: ignore[return-value]


def _joined(op: str, formulas: Iterable[Node], absorbing: Node) -> Node:
    parts = dict.fromkeys(part for formula in formulas for part in members(op, formula))
    if absorbing in parts:
        return absorbing
    return next(iter(parts)) if len(parts) == 1 else node(op, "", *parts)


def all_of(formulas: Iterable[Node]) -> Node:
    return _joined("and", formulas, FALSE)


def any_of(formulas: Iterable[Node]) -> Node:
    return _joined("or", formulas, TRUE)


@lru_cache(maxsize=2**17)
def negation(formula: Node) -> Node:
    match formula.op:
        case "and":
            return any_of(map(negation, members("and", formula)))
        case "or":
            return all_of(map(negation, members("or", formula)))
        case ">" | ">=":
            return relation(">=" if formula.op == ">" else ">", -side(formula))
        case "==" | "!=":
            return relation("!=" if formula.op == "==" else "==", side(formula))
        case "not":
            return formula.args[0]  # type: ignore[return-value]
    return node("not", "", formula)


def implication(premises: Iterable[Node], conclusion: Node) -> Node:
    return any_of([*map(negation, premises), conclusion])
