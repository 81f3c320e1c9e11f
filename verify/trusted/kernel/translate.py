"""From written-out terms to normal forms."""

from functools import lru_cache
from typing import Any

from verify.trusted.errors import Rejected
from verify.trusted.kernel import functions
from verify.trusted.kernel.building import BINDERS, PLAIN, bind, for_all, fresh, make, substitute
from verify.trusted.kernel.formulas import all_of, any_of, implication, negation, relation
from verify.trusted.kernel.normal import ONE, ZERO, Node, Poly, constant, variable
from verify.trusted.kernel.optimum import ATOM_PREFIX
from verify.trusted.language import builtins, meanings, terms
from verify.trusted.language.terms import INF, MINUS_INF, Term
from verify.trusted.model.quantities import COMPUTED

_OPERATIONS: dict[str, Any] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: a * functions.inverse(b),
    "^": functions.power,
    "neg": lambda a: -a,
    "<": lambda a, b: relation(">", b - a),
    "<=": lambda a, b: relation(">=", b - a),
    ">": lambda a, b: relation(">", a - b),
    ">=": lambda a, b: relation(">=", a - b),
    "==": lambda a, b: relation("==", a - b),
    "!=": lambda a, b: relation("!=", a - b),
    "and": lambda a, b: all_of([a, b]),
    "or": lambda a, b: any_of([a, b]),
    "not": negation,
    "implies": lambda a, b: implication([a], b),
}

_PRIMITIVES = {name for name, entry in (builtins.OPERATORS | builtins.CALLS).items() if not entry.definition}
if _unknown := _PRIMITIVES - {*_OPERATIONS, *PLAIN, "if"}:
    raise TypeError(f"the kernel has no atom for the built-in {', '.join(_unknown)}")


@lru_cache(maxsize=2**16)
def translate(term: Term) -> Any:
    """A Poly for an expression, a Node for a formula."""
    if term.op == "num":
        return constant(term.value)
    if term.op == "var":
        return variable(term.name)
    if term.op in terms.BINDERS:
        return _binder(apart(term))
    if term.op == "call" and meanings.builtin(term) and (definition := meanings.definition(term)) is not None:
        return translate(definition)
    args = [translate(arg) for arg in term.args]
    if term.op != "call":
        return _OPERATIONS[term.op](*args)
    if term.name in COMPUTED:
        raise Rejected(f"{term.name}() is computed by an algorithm, so the kernel cannot reason about it")
    if term.name.startswith(ATOM_PREFIX):
        return make(term.name.removeprefix(ATOM_PREFIX), "", args)
    if term.name == "if":
        return args[2] + functions.indicator(args[0]) * (args[1] - args[2])
    return make(term.name, "", args) if meanings.builtin(term) else make("call", str(term.name), args)


def apart(binder: Term) -> Term:
    """The binder, with a variable that its own range or point does not mention."""
    return terms.rename_bound(binder, frozenset().union(*(arg.free for arg in binder.args[1:])))


def ends(binder: Term) -> list[Any]:
    """The range or the point, with None for an infinite end."""
    return [None if end in (INF, MINUS_INF) else translate(end) for end in binder.args[1:]]


def _binder(term: Term) -> Any:
    op, name, body, rest = term.op, term.name, translate(term.args[0]), ends(term)
    if op.startswith("forall"):
        return for_all(name, rest[0], rest[1], body, whole=op.endswith("_int"))
    if op.startswith("exists"):
        return negation(for_all(name, rest[0], rest[1], negation(body), whole=op.endswith("_int")))
    if op == "of":
        return bind("table", name, body)
    if op == "subs":
        return substitute(body, {name: rest[0]})
    if op in terms.SHAPES:
        return _shape(op, name, body, *rest)
    if op not in BINDERS:
        raise Rejected(f"the kernel does not know {op}")
    if None not in rest:
        return bind(op, name, body, *rest)
    if rest != [None, None]:
        raise Rejected("the kernel knows integrals over bounded ranges and over the whole line only")
    return bind(f"line_{op}", name, body)


def _shape(op: str, name: str, body: Poly, low: Poly | None, high: Poly | None) -> Node:
    """Monotonicity and concavity, spelled out."""
    taken = [body.free, frozenset([name]), *(end.free for end in (low, high) if end is not None)]
    other, weight = fresh(*taken, stem="%y"), fresh(*taken, stem="%w")
    x, y, w = variable(name), variable(other), variable(weight)
    f = -body if op in ("nonincreasing", "convex") else body
    at_y = substitute(f, {name: y})
    if op in ("nondecreasing", "nonincreasing"):
        return for_all(name, low, high, for_all(other, x, high, relation(">=", at_y - f)))
    above_chord = substitute(f, {name: w * x + (ONE - w) * y}) - w * f - (ONE - w) * at_y
    return for_all(
        name, low, high, for_all(other, low, high, for_all(weight, ZERO, ONE, relation(">=", above_chord)))
    )
