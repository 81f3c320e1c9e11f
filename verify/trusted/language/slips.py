"""Remarks on text that has one meaning here, and likely another to whoever wrote it."""

from collections.abc import Iterator

from verify.trusted.language.parser import NO_NAMES, Names, parse
from verify.trusted.language.terms import INTEGRANDS, Term, function_parts, subterms, var
from verify.trusted.language.tokens import glued_numbers, tokenize


def likely_slips(text: str, own: Names = NO_NAMES) -> list[str]:
    """For an expression, a formula or a model's option."""
    commas, term = glued_numbers(tokenize(text)), parse(text, own)
    return list(dict.fromkeys(note for part in subterms(term) for note in _slips(part, commas)))


def _slips(term: Term, commas: list[str]) -> Iterator[str]:
    args = term.args
    if (pair := _last_two(term)) in commas:
        yield f"{pair} in {term.name} is two numbers: write one number as {pair.replace(',', '.')}"
    if term.op == "diff" and args[1].op == "num" and args[1].value in (2, 3, 4):
        yield f"{term} is the first derivative at {term.name} = {args[1]}: nest diff for a higher one"
    if term == var("pi"):
        yield "pi is a variable: the number is pi()"
    if term.op == "^" and args[0] == var("e"):
        yield "e is a variable: the exponential is exp(x)"
    if term.op == "expect" or (term.op == "call" and term.name in INTEGRANDS and args):
        names, body = ((term.name,), args[0]) if term.op == "expect" else function_parts(args[0])
        if body.free and not body.free & set(names):
            yield f"{term} averages over {' and '.join(names)}, which {body} does not mention"


def _last_two(term: Term) -> str:
    """The last two arguments of a call that would also be right with one fewer."""
    if term.op != "call" or len(term.args) != 2:
        return ""
    first, last = term.args
    if term.name in ("min", "max") and (first.op, first.name) == ("call", term.name):
        return f"{first.args[-1]},{last}"
    return f"{first},{last}" if term.name in ("noisy", "log") else ""
