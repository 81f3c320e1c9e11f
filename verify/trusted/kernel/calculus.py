"""Derivatives, continuity and boundedness of a polynomial in atoms, reduced to conditions on its parts."""

from collections.abc import Iterator, Mapping
from functools import cache

from verify.trusted.errors import Rejected
from verify.trusted.kernel import functions
from verify.trusted.kernel.building import bind, body_at, for_all, fresh, make, substitute
from verify.trusted.kernel.formulas import RELATIONS, all_of, any_of, integer, relation
from verify.trusted.kernel.normal import ONE, ZERO, Form, Node, Poly, monomial, total, variable
from verify.trusted.kernel.translate import translate
from verify.trusted.language import meanings
from verify.trusted.language.builtins import CALLS
from verify.trusted.language.terms import call, var

Range = tuple[Poly, Poly]


def _varying(poly: Poly, names: frozenset[str] | set[str]) -> list[Node]:
    return sorted(atom for atom in poly.atoms if atom.free & names)


def derivative(poly: Poly, x: str, conditions: list[Node]) -> Poly:
    """The derivative in x. It exists at any x that meets what this adds to `conditions`."""
    slopes = {atom: _atom_derivative(atom, x, conditions) for atom in _varying(poly, {x})}
    return total(
        monomial(atoms[:index] + atoms[index + 1 :]) * coefficient * slopes[atom]
        for atoms, coefficient in poly.terms.items()
        for index, atom in enumerate(atoms)
        if atom in slopes
    )


def _atom_derivative(atom: Node, x: str, conditions: list[Node]) -> Poly:
    if atom.op == "var":
        return ONE
    args: list[Poly] = list(atom.args)  # type: ignore[arg-type]
    moving = [index for index, arg in enumerate(args) if x in arg.free]
    if atom.op == "pow" and moving != [0]:
        conditions.append(relation(">", args[0]))
        return atom.poly * derivative(args[1] * functions.ln(args[0]), x, conditions)
    if atom.op == "pow":
        whole = all_of([integer(args[1]), relation(">=", args[1])])
        conditions.append(any_of([relation(">", args[0]), whole]))
        outer = args[1] * functions.power(args[0], args[1] - 1)
    elif atom.op == "inv":
        conditions.append(relation("!=", args[0]))
        outer = -(atom.poly**2)
    elif (rule := _chain_rule(atom.op)) is not None:
        conditions.append(substitute(rule[0], {"x": args[0]}))
        outer = substitute(rule[1], {"x": args[0]})
    elif atom.op == "call" and len(moving) == 1:
        y = fresh(atom.free)
        section = make("call", atom.name, [variable(y) if x in arg.free else arg for arg in args])
        conditions.append(bind("differentiable", y, section, args[moving[0]]))
        outer = bind("diff", y, section, args[moving[0]])
    else:
        conditions.append(bind("differentiable", x, atom.poly, variable(x)))
        return bind("diff", x, atom.poly, variable(x))  # type: ignore[no-any-return]
    return outer * derivative(args[moving[0]], x, conditions)


@cache
def _chain_rule(op: str) -> tuple[Node, Poly] | None:
    """Where a built-in function of x is smooth, and its derivative there. Saved proofs leave floor alone."""
    if op not in CALLS or CALLS[op].arity != 1 or op == "floor":
        return None
    applied = call(op, var("x"))
    slope = meanings.derivative(applied, 0)
    return None if slope is None else (translate(meanings.smooth(applied)), translate(slope))


def continuity(poly: Poly, x: str, low: Poly, high: Poly) -> Iterator[Node]:
    """Conditions under which the polynomial is continuous in x on a range that does not mention x."""
    for atom in _varying(poly, {x}):
        args: tuple[Poly, ...] = atom.args  # type: ignore[assignment]
        if atom.op not in ("var", "inv", "ln", "pow", "exp", "abs", "normal_cdf"):
            yield bind("continuous", x, atom.poly, low, high)
            continue
        for arg in args:
            yield from continuity(arg, x, low, high)
        if atom.op in ("inv", "ln", "pow"):
            clear_of_zero = for_all(x, low, high, relation("!=" if atom.op == "inv" else ">", args[0]))
            steady = atom.op == "pow" and x not in args[1].free
            yield any_of([relation(">=", args[1]), clear_of_zero]) if steady else clear_of_zero


def boundedness(form: Form, box: Mapping[str, Range]) -> Iterator[Node]:
    """Conditions under which the form is Borel and bounded as its variables range over the box."""
    if isinstance(form, Node):
        if form.free & set(box) and form.op not in (*RELATIONS, "and", "or"):
            raise Rejected("a condition in an integrand must be made of comparisons")
        for arg in form.args if form.free & set(box) else ():
            yield from boundedness(arg, box)
        return
    for atom in _varying(form, set(box)):
        moving = [bool(arg.free & set(box)) for arg in atom.args]
        if atom.op in ("var", "abs", "exp", "floor", "normal_cdf", "indicator"):
            for arg in atom.args:
                yield from boundedness(arg, box)
        elif atom.op in ("expect", "sum") and not any(moving[1:]):
            y = fresh(atom.free, frozenset(box), *(end.free for ends in box.values() for end in ends))
            body = body_at(atom, variable(y))
            if atom.op == "expect":
                yield from boundedness(body, {**box, y: (ZERO, ONE)})
            else:
                yield for_all(y, atom.args[1], atom.args[2], all_of(boundedness(body, box)), whole=True)  # type: ignore[arg-type]
        elif atom.op == "pow" and moving == [True, False]:
            tame = all_of([relation(">=", atom.args[1]), *boundedness(atom.args[0], box)])  # type: ignore[arg-type]
            yield any_of([tame, *_bounded_alone(atom, box)])
        else:
            yield any_of(_bounded_alone(atom, box))


def _bounded_alone(atom: Node, box: Mapping[str, Range]) -> list[Node]:
    names = sorted(atom.free & set(box))
    return [bind("bounded", names[0], atom.poly, *box[names[0]])] if len(names) == 1 else []
