"""What the three model options share: names of families, and conditions on their parameters."""

import operator
import re
from collections.abc import Iterable
from functools import partial

from verify.trusted.errors import InputError
from verify.trusted.language.constants import rational_value
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import FUNCTIONS, OVER_PRIOR, Term, conjuncts, substitute, subterms
from verify.trusted.language.tokens import plain_spelling

COMPARE = {
    "<": operator.lt, "<=": operator.le, "==": operator.eq,
    "!=": operator.ne, ">": operator.gt, ">=": operator.ge,
}  # fmt: skip


def parse_option(text: str, families: Iterable[str], what: str) -> Term:
    """Parse a model option. Family names may be in any case, and come back with _ in place of -."""
    if not isinstance(text, str):
        raise InputError(f"the {what} must be text, not {type(text).__name__}")
    text = plain_spelling(text).strip()
    for family in sorted(families, key=len, reverse=True):
        pattern = r"\b" + r"[-_\s]*".join(family.split("-")) + r"\b"
        text = re.sub(pattern, partial(_as_family, family), text, flags=re.IGNORECASE)
    try:
        term = parse(text)
    except InputError as error:
        raise type(error)(f"in the {what}: {error}") from None
    if term.is_formula:
        raise InputError(f"the {what} must be an expression or a class, not a statement")
    known = {*FUNCTIONS, *(family.replace("-", "_") for family in families)}
    for part in subterms(term):
        if part.op in OVER_PRIOR or (part.op == "call" and part.name not in known):
            advice = f"choose from {', '.join(families)}" if families else "write it in built-in functions"
            raise InputError(f"unknown {what} '{part.name if part.op == 'call' else part.op}': {advice}")
    return term


def _as_family(family: str, match: re.Match[str]) -> str:
    """Only where a family can stand: in beta(Alpha, Beta), the second Beta is a parameter, as written."""
    before, after = match.string[: match.start()], match.string[match.end() :].lstrip()
    is_call: list[bool] = []
    for name, bracket in re.findall(r"(\w?)\s*([()])", before):
        is_call = [*is_call, bool(name)] if bracket == "(" else is_call[:-1]
    stands = after.startswith("(") or not (before + after).strip("() ") or family == "uniform"
    return family.replace("-", "_") if stands and not any(is_call) else match[0]


def require_elementary(term: Term, what: str, barred: Iterable[str] = ()) -> Term:
    """The term, if it calls built-in functions only and mentions none of the `barred` variables."""
    for part in subterms(term):
        if part.op == "call" and part.name not in FUNCTIONS:
            raise InputError(f"{what} cannot contain {part.name}(...)")
    for name in sorted(term.free & set(barred)):
        raise InputError(f"{what} cannot depend on {name}")
    return term


def conditions(text: str, complaint: str, **values: Term) -> tuple[Term, ...]:
    """The parts of a condition that are left to assume. One that is plainly false is bad input."""
    remaining = []
    for part in conjuncts(substitute(parse(text), values)):
        left, right = map(rational_value, part.args)
        if left is None or right is None:
            remaining.append(part)
        elif not COMPARE[part.op](left, right):
            raise InputError(f"{complaint}, but {part} is false")
    return tuple(remaining)


def formulas(*texts: str) -> tuple[Term, ...]:
    return tuple(map(parse, texts))
