"""Constants that are known only by their balls, straight from the table of built-ins."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from flint import arb, fmpq

from verify.trusted.errors import Undecided
from verify.trusted.exact import balls
from verify.trusted.exact.forms import Atom, Value, levels, lone
from verify.trusted.exact.region import Region
from verify.trusted.language import meanings
from verify.trusted.language.builtins import Builtin
from verify.trusted.language.terms import Term, subterms
from verify.trusted.precision import working_precision

_CHECKING_BITS = 128
_NODES_PER_STEP = 15

OfIndex = Callable[[arb], Any]


@dataclass(frozen=True)
class _Applied:
    entry: Builtin
    arguments: tuple[Value, ...]

    def __str__(self) -> str:
        return f"{self.entry.name}{self.arguments}"

    def ball(self) -> arb:
        return self.entry.ball(arb, *map(balls.enclosure, self.arguments))  # type: ignore[misc]


def applied(entry: Builtin, *arguments: Value) -> Value:
    """A built-in that has neither an exact form nor a definition, at constants in its domain."""
    if any(map(levels, arguments)):
        raise Undecided(f"{entry.name} is computed at constants only")
    return lone(Atom("applied", data=_Applied(entry, arguments)))


@dataclass(frozen=True)
class _Long:
    series: Term
    values: Mapping[str, Value]
    indices: range

    def __str__(self) -> str:
        return f"{self.series}, {self.values}, {self.indices}"

    def ball(self) -> arb:
        terms = map(self._compiled(self.series.args[0]), map(arb, self.indices))
        result = arb(0 if self.series.op == "sum" else 1)
        for term in terms:
            result = result + term if self.series.op == "sum" else result * term
        return result

    def is_surely_defined(self) -> bool:
        parts = [part for part in subterms(self.series.args[0]) if meanings.builtin(part)]
        # Innermost first, so that no ball is asked for outside its domain.
        needs = [need for part in reversed(parts) for need in meanings.domain(part)]
        with working_precision(_CHECKING_BITS):
            return all(all(map(self._compiled(need), map(arb, self.indices))) for need in needs)

    def _compiled(self, term: Term) -> OfIndex:
        """A formula gives True only where it is certain."""
        if term.op == "var" and term.name == self.series.name:
            return lambda index: index
        if term.op in ("var", "num"):
            number = self.values[term.name] if term.name else fmpq(*term.value.as_integer_ratio())
            constant = balls.enclosure(number)
            return lambda index: constant
        parts = [self._compiled(arg) for arg in term.args]
        if term.op in ("and", "or"):
            joined = all if term.op == "and" else any
            return lambda index: joined(part(index) for part in parts)
        if (entry := meanings.builtin(term)) is None or (rule := entry.ball) is None:
            return lambda index: False
        return lambda index: rule(arb, *[part(index) for part in parts])


def long_series(series: Term, scope: Mapping[str, Value], indices: range, region: Region) -> Value | None:
    """A sum or a product of too many unlike terms to write out. None unless balls alone can give it."""
    body = series.args[0]
    for part in subterms(body):
        entry = meanings.builtin(part)
        if part.op not in ("var", "num") and (
            entry is None or entry.ball is None or entry.name == "binomial"
        ):
            return None
    values = {name: scope[name] for name in sorted(body.free - {series.name})}
    if any(map(levels, values.values())):
        return None
    region.spend(len(indices) * body.size // _NODES_PER_STEP)
    if not (long := _Long(series, values, indices)).is_surely_defined():
        return None
    found = lone(Atom("long", data=long))
    return found if balls.ball(found, 64).is_finite() else None
