"""Normal forms as text, for messages about open goals."""

from itertools import groupby

from flint import fmpq

from verify.trusted.kernel.formulas import FALSE, RELATIONS, TRUE, members, negation, side
from verify.trusted.kernel.normal import Form, Monomial, Node, Poly

MAX_LENGTH = 700


def shown(form: Form) -> str:
    text = _text(form).replace("#", "x").replace("%", "")
    return text if len(text) <= MAX_LENGTH else text[:MAX_LENGTH] + " ..."


def written(form: Form) -> str:
    """A form without free variables, in the statement language."""
    return f"({_text(form)})".replace("#", "x")


def _text(form: Form) -> str:
    if isinstance(form, Poly):
        terms = [_term(atoms, abs(coefficient)) for atoms, coefficient in form.terms.items()]
        signed = sorted(zip((c < 0 for c in form.terms.values()), terms, strict=True))
        return (
            "".join(f" {'-' if minus else '+'} {term}" for minus, term in signed).removeprefix(" + ").strip()
            or "0"
        )
    if form in (TRUE, FALSE):
        return "true" if form == TRUE else "a contradiction"
    if form.op in RELATIONS:
        left = Poly({m: c for m, c in side(form).terms.items() if c > 0})
        return f"{_text(left)} {form.op} {_text(left - side(form))}"
    if form.op == "or":
        *premises, last = members("or", form)
        return f"({' and '.join(_text(negation(case)) for case in premises)} implies {_text(last)})"
    parts = list(map(_text, form.args))
    match form.op:
        case "var":
            return form.name
        case "and":
            return f"({' and '.join(parts)})"
        case "forall":
            return f"(forall {form.name}: {parts[0]})"
        case "inv":
            return f"(1/({parts[0]}))"
        case "pow":
            return "^".join(part if part.isalnum() else f"({part})" for part in parts)
    if form.binds:
        parts.insert(1, form.name)
    return f"{form.name if form.op == 'call' else form.op}({', '.join(parts)})"


def _term(atoms: Monomial, size: fmpq) -> str:
    powers = [_power(atom, len(list(repeats))) for atom, repeats in groupby(atoms)]
    return "*".join(powers if atoms and size == 1 else [str(size), *powers])


def _power(atom: Node, count: int) -> str:
    return (
        _text(atom)
        if count == 1
        else f"({_text(atom)})^{count}"
        if atom.op == "pow"
        else f"{_text(atom)}^{count}"
    )
