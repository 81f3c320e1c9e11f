"""Reading an instance: its numbers, its functions, and the members that it picks from the model's classes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any

from flint import arb, fmpq, fmpz

from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact.forms import Atom, Form, Value, lone
from verify.trusted.exact.region import Region
from verify.trusted.language.constants import rational_value
from verify.trusted.language.macros import Macro
from verify.trusted.language.parser import parse_expression
from verify.trusted.language.statements import Instance
from verify.trusted.language.terms import OVER_PRIOR, Term, subterms
from verify.trusted.model.options import require_elementary
from verify.trusted.model.problem import Problem
from verify.trusted.model.setting import Setting, parse_model

_serial = count()


class Incomplete(InputError):
    """A variable, a function or a member of a class is needed, and not given."""


class Partial(Undefined):
    """A function chosen by the instance has a gap. That says nothing about the statement."""


def exact_number(value: Any) -> Value | Term:
    """A rational, or a closed expression such as ln(2) that is still to be evaluated. Never a float."""
    if isinstance(value, fmpq | Form):
        return value
    if isinstance(value, int | fmpz | Fraction):
        return fmpq(value.numerator, value.denominator)
    if not isinstance(value, str | Term):
        raise InputError(f"{value!r} is not exact: give an integer, a fraction or text")
    term = _elementary(parse_expression(value) if isinstance(value, str) else value, "a value")
    if term.free:
        raise InputError(f"'{term}' is not a number")
    rational = rational_value(term)
    return term if rational is None else exact_number(rational)


@dataclass(frozen=True)
class _Enclosed:
    """A number known only by one ball. Two such numbers are never taken for the same."""

    enclosure: arb
    serial: int

    def ball(self) -> arb:
        return self.enclosure


def foreign_number(value: Any) -> Value:
    if isinstance(value, arb):
        return lone(Atom("enclosed", data=_Enclosed(value, next(_serial))))
    return fmpq(value.numerator, value.denominator)


@dataclass
class Given:
    """An unspecified function: a table of values, and an expression for all other points."""

    name: str
    table: dict[tuple[Any, ...], Macro] = field(default_factory=dict)
    elsewhere: Macro | None = None

    def entry(self, arguments: Sequence[Value], region: Region) -> Macro:
        found: Macro | None
        if all(isinstance(x, fmpq) for x in arguments):
            found = self.table.get(tuple(arguments), self.elsewhere) if self.table else self.elsewhere
        else:
            matches = (
                macro
                for point, macro in self.table.items()
                if not any(region.sign(x - y) for x, y in zip(arguments, point, strict=True))
            )
            found = next(matches, self.elsewhere)
        if found is None:
            raise Undecided(f"the table of {self.name} has no entry at ({', '.join(map(str, arguments))})")
        return found


def read_functions(texts: Mapping[str, str], declared: Mapping[str, tuple[str, ...]]) -> dict[str, Given]:
    found: dict[str, Given] = {}
    for text, definition in texts.items():
        head, body = (
            parse_expression(text, frozenset(declared)),
            _elementary(parse_expression(definition), "a function"),
        )
        if head.op != "call" or head.name not in declared or len(head.args) != len(declared[head.name]):
            raise InputError(f"{text} is not one of the statement's functions")
        given = found.setdefault(head.name, Given(head.name))
        names = tuple(arg.name for arg in head.args if arg.op == "var")
        if len(set(names)) == len(head.args) and given.elsewhere is None:
            given.elsewhere = Macro(names, body)
            continue
        point = tuple(None if (x := rational_value(arg)) is None else exact_number(x) for arg in head.args)
        if any(x is None for x in point) or point in given.table:
            raise InputError(f"{text} is given twice, or mixes numbers with parameters")
        given.table[point] = Macro((), body)
    for name in declared.keys() - found.keys():
        raise Incomplete(f"the function {name} is not given")
    return found


@lru_cache(maxsize=4096)
def _elementary(term: Term, what: str) -> Term:
    if any(part.op in OVER_PRIOR for part in subterms(term)):
        raise InputError(f"{what} cannot mention the prior")
    return require_elementary(term, what)


def concrete_setting(problem: Problem, instance: Instance) -> tuple[Setting, frozenset[str]]:
    """The model with the instance's members in place of its classes, and the functions so chosen."""
    model, stated = problem.statement.model, problem.setting
    members = {what: text for what in ("prior", "signal", "utility") if (text := getattr(instance, what))}
    setting, chosen = parse_model(replace(model, **members)), set()
    for what, function in (("prior", "shape"), ("signal", "s"), ("utility", "u")):
        if not getattr(instance, what):
            continue
        if not is_class(getattr(stated, what)):
            raise InputError(f"the statement fixes the {what}, so the instance cannot choose it")
        if is_class(member := getattr(setting, what)):
            raise InputError(f"the instance must give one {what}, not a class")
        for name in sorted(member.parameters - set(problem.variables)):
            raise InputError(f"the instance's {what} mentions {name}, which the statement does not")
        chosen.add(function)
    return setting, frozenset(chosen)


def is_class(option: Any) -> bool:
    return not option.components if hasattr(option, "components") else option.expression is None
