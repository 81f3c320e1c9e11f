"""The formulas in the table of built-ins, at a term's own arguments."""

from verify.trusted.errors import InputError
from verify.trusted.language.builtins import BINDERS, CALLS, EVERYWHERE, OPERATORS, Builtin
from verify.trusted.language.parser import parse_expression, parse_formula
from verify.trusted.language.terms import Term, apply, called, conjuncts, rewrite, substitute


def builtin(term: Term) -> Builtin | None:
    """The entry of an operator or a built-in call. None for any other node."""
    return CALLS.get(term.name) if term.op == "call" else OPERATORS.get(term.op)


def _entry(term: Term) -> Builtin:
    if (entry := builtin(term)) is None or entry.arity != len(term.args):
        raise InputError(f"{term.name or term.op} is not a built-in of {len(term.args)} argument(s)")
    return entry


def _at(formula: Term, term: Term) -> Term:
    return substitute(formula, dict(zip(_entry(term).parameters, term.args, strict=True)))


def domain(term: Term) -> list[Term]:
    """What a built-in asks of its arguments, or a binder of its ends."""
    if (text := (BINDERS.get(term.op) or _entry(term)).domain) == EVERYWHERE:
        return []
    if term.op in BINDERS:
        return conjuncts(substitute(parse_formula(text), {"low": term.args[1], "high": term.args[2]}))
    return conjuncts(_at(parse_formula(text), term))


def guards(term: Term) -> dict[int, Term]:
    """For a lazy built-in, the condition under which each later argument is needed, by its index."""
    needed = enumerate(_entry(term).guards, start=1)
    return {index: term.args[0] if when == "true" else apply("not", term.args[0]) for index, when in needed}


def smooth(term: Term) -> Term:
    return _at(parse_formula(_entry(term).smooth), term)


def derivative(term: Term, index: int) -> Term | None:
    """In one argument, wherever `smooth` holds. None if the language cannot write it."""
    texts = _entry(term).derivative
    return _at(parse_expression(text), term) if texts and (text := texts[index]) else None


def definition(term: Term) -> Term | None:
    """An equal term in other built-ins, perhaps defined on more than the domain. None for a primitive."""
    return _at(parse_expression(text), term) if (text := _entry(term).definition) else None


def unfolded(term: Term) -> Term:
    """In primitive built-ins alone. It has the term's value wherever the term has one."""
    return rewrite(
        term,
        lambda part: unfolded(body) if builtin(part) and (body := definition(part)) is not None else part,
    )


def _check_table() -> None:
    """Each text parses and mentions its own parameters only, and definitions do not go round in a circle."""
    from_earlier: set[str] = set()
    for entry in (*OPERATORS.values(), *CALLS.values()):
        values = [parse_expression(text) for text in (entry.definition, *entry.derivative) if text]
        for term in (parse_formula(entry.domain), parse_formula(entry.smooth), *values):
            if not term.free <= set(entry.parameters) or not called(term) <= CALLS.keys():
                raise TypeError(f"the built-in {entry.name} mentions an unknown name in {term}")
        if entry.definition and not called(values[0]) <= from_earlier:
            raise TypeError(f"the built-in {entry.name} must be defined by earlier ones")
        from_earlier.add(entry.name)


_check_table()
