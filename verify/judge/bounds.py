"""Proving a bound on an expression, just beyond the best value that a search has found."""

from contextlib import suppress
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import Any

from verify.claims.claim import Claim
from verify.judge.findings import STATEMENT_ID, Finding
from verify.judge.hearing import audit
from verify.search.algebra import simplest_between
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.errors import InputError
from verify.trusted.exact.decide import decide
from verify.trusted.language.statements import Instance, Statement
from verify.trusted.model.problem import elaborate

SHORT_FRACTION = 60  # characters
_SIMPLE_DENOMINATOR = 100


def upper_bounds(value: Fraction, is_exact: bool, digits: int) -> list[Fraction]:
    """Numbers worth trying, the closest first. Unless it `is_exact`, the value is right to so many digits."""
    size = abs(value) or Fraction(1)
    above = value if is_exact else value + size / 10 ** (digits - 1)
    # A limit that is never reached, such as 1 or 1/3, shows as a simple number just beyond the value.
    limit = simplest_between(above, above + max(size, Fraction(1, 1000)) / 10**6)
    is_simple = is_exact and value.denominator <= _SIMPLE_DENOMINATOR**2
    if limit.denominator <= _SIMPLE_DENOMINATOR and not is_simple:
        closest = limit
    else:
        closest = value if is_exact and len(str(value)) <= SHORT_FRACTION else rounded(above, 6, upwards=True)
    looser = (rounded(above, kept, upwards=True) for kept in (3, 1))
    return list(dict.fromkeys([closest, *(bound for bound in looser if bound > closest)]))


def rounded(x: Fraction, digits: int, upwards: bool) -> Fraction:
    context = Context(prec=digits, rounding=ROUND_CEILING if upwards else ROUND_FLOOR)
    return Fraction(context.divide(x.numerator, x.denominator))


def holds_in_its_one_case(statement: Statement, values: dict[str, str]) -> bool:
    with suppress(InputError):
        problem = elaborate(statement)
        if set(problem.variables) <= values.keys():
            return (
                decide(problem, Instance({x: values[x] for x in problem.variables}), COMPUTED).status
                == "holds"
            )
    return False


def judged(statement: Statement, **options: Any) -> Finding:
    claim = Claim(
        STATEMENT_ID,
        statement.shows,
        statement.given,
        statement.model,
        statement.integers,
        where=dict(statement.where),
    )
    if (findings := audit([claim], **options)).interrupted:
        raise KeyboardInterrupt
    return findings[claim.id]
