"""Making nodes, binding variables and substituting: the only ways to a normal form."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import count
from typing import Any, TypeVar

from verify.trusted.errors import Rejected
from verify.trusted.kernel import formulas, functions, optimum
from verify.trusted.kernel.normal import (
    Form,
    Node,
    Poly,
    constant,
    monomial,
    node,
    product,
    scaled_product,
    total,
    variable,
)
from verify.trusted.language.builtins import CALLS

F = TypeVar("F", Poly, Node)
Function = tuple[tuple[str, ...], Poly]  # parameters and body

MAX_UNROLLED = 64

# The kinds of the arguments: P a polynomial, F a formula, * any number of them.
PLAIN: dict[str, tuple[str, Callable[..., Any]]] = {
    # A built-in function with no definition is an atom. Those below also fold where their value is plain.
    **{
        name: ("P" * entry.arity, partial(functions.opaque, name))
        for name, entry in CALLS.items()
        if not (entry.definition or entry.formula or entry.conditions)
    },
    "inv": ("P", functions.inverse),
    "pow": ("PP", functions.power),
    "abs": ("P", functions.absolute),
    "indicator": ("F", functions.indicator),
    "binomial": ("PP", functions.binomial),
    "exp": ("P", functions.exp),
    "ln": ("P", functions.ln),
    "floor": ("P", functions.floor),
    "Gamma": ("P", functions.gamma),
    **{op: (kinds, partial(functions.opaque, op)) for op, kinds in optimum.ATOMS.items()},
    **{op: ("P", partial(formulas.relation, op)) for op in formulas.RELATIONS},
    "integer": ("P", formulas.integer),
    "atomless": ("", partial(node, "atomless", "")),
    "not": ("F", formulas.negation),
    "and": ("F*", lambda *parts: formulas.all_of(parts)),
    "or": ("F*", lambda *parts: formulas.any_of(parts)),
}
# The body comes first, then the range or the point. "line" is the whole real line.
LINEAR = {"expect": "P", "sum": "PPP", "integral": "PPP", "line_integral": "P"}
OPERATORS = {**LINEAR, "prod": "PPP", "table": "P", "diff": "PP"}
BINDERS = {
    **OPERATORS, "forall": "F", "prior_density": "P", "differentiable": "PP",
    "bounded": "PPP", "continuous": "PPP", "integrable": "PPP", "line_integrable": "P",
}  # fmt: skip


def make(op: str, name: str, args: Sequence[Form]) -> Any:
    """The normal form of `op` applied to normal forms: a Poly for a number, a Node for a formula."""
    if op == "var":
        return variable(name)
    if op == "call":
        return node(op, name, *args).poly
    return bind(op, name, *args) if op in BINDERS else PLAIN[op][1](*args)


@lru_cache(maxsize=2**16)
def bind(op: str, name: str, body: Any, *rest: Any) -> Any:
    if op in ("sum", "prod"):
        low, high = map(functions.whole_number, rest)
        if low is not None and high is not None and high - low < MAX_UNROLLED:
            items = (substitute(body, {name: constant(index)}) for index in range(low, high + 1))
            return total(items) if op == "sum" else product(items)
    if op in LINEAR:
        return total(_linear_term(op, name, atoms, rest) * scale for atoms, scale in body.terms.items())
    if op == "forall" and name not in body.free:
        return body
    bound, body = _close(name, body)
    result = node(op, bound, body, *rest)
    return result.poly if op in OPERATORS else result


def _linear_term(op: str, name: str, atoms: tuple[Node, ...], rest: tuple[Poly, ...]) -> Poly:
    outside = monomial(atom for atom in atoms if name not in atom.free)
    inside = [atom for atom in atoms if name in atom.free]
    if op == "expect" and not inside:
        return outside
    # Renaming can bring a constant factor out of an atom.
    bound, body = _close(name, monomial(inside))
    return outside * total(node(op, bound, monomial(m), *rest).poly * c for m, c in body.terms.items())


def _close(name: str, body: F) -> tuple[str, F]:
    bound = f"#{body.depth + 1}"
    if bound == name:
        return bound, body
    if bound in body.free:
        raise Rejected("a variable would be captured")
    return bound, substitute(body, {name: variable(bound)})


def fresh(*taken: frozenset[str], stem: str = "%") -> str:
    return next(name for index in count() if (name := f"{stem}{index}") and not any(name in s for s in taken))


def body_at(binder: Node, value: Poly) -> Any:
    """The body of a binder, with `value` for its variable."""
    return substitute(binder.args[0], {binder.name: value})  # type: ignore[type-var]


def substitute(form: F, values: Mapping[str, Poly | Function]) -> F:
    """Replace variables, and unspecified functions (keyed "f()"), all at once and without capture."""
    if form.free.isdisjoint(values):
        return form
    needed = tuple([(name, values[name]) for name in sorted(form.free.intersection(values))])
    return (_substitute_node if isinstance(form, Node) else _substitute_poly)(form, needed)  # type: ignore[no-any-return]


@lru_cache(maxsize=2**16)
def _substitute_poly(form: Poly, needed: tuple[tuple[str, Any], ...]) -> Poly:
    values = dict(needed)
    images: dict[Node, Any] = {a: substitute(a, values) for a in form.atoms if not a.free.isdisjoint(values)}
    return total(
        scaled_product(c, [a for a in m if a not in images], [images[a] for a in m if a in images])
        for m, c in form.terms.items()
    )


@lru_cache(maxsize=2**17)
def _substitute_node(form: Node, needed: tuple[tuple[str, Any], ...]) -> Any:
    values = dict(needed)
    if form.op == "var":
        return values[form.name]
    rest = [substitute(arg, values) for arg in form.args[form.binds :]]  # type: ignore[type-var]
    if form.binds:
        name = fresh(form.free, *((v if isinstance(v, Poly) else v[1]).free for v in values.values()))
        return bind(form.op, name, substitute(form.args[0], {**values, form.name: variable(name)}), *rest)  # type: ignore[type-var]
    if form.op == "call" and f"{form.name}()" in values:
        parameters, body = values[f"{form.name}()"]
        if len(parameters) != len(rest):
            raise Rejected(f"{form.name} is given a function of the wrong number of variables")
        return substitute(body, dict(zip(parameters, rest, strict=True)))  # type: ignore[arg-type]
    return make(form.op, form.name, rest)


def for_all(name: str, low: Poly | None, high: Poly | None, body: Node, whole: bool = False) -> Node:
    """`body` for each real (with `whole`, integer) value of `name` between ends that do not mention it."""
    x = variable(name)
    guards = [formulas.integer(x)] if whole else []
    guards += [formulas.relation(">=", x - low)] if low is not None else []
    guards += [formulas.relation(">=", high - x)] if high is not None else []
    return bind("forall", name, formulas.implication(guards, body))  # type: ignore[no-any-return]
