"""What a search has covered: its admissible instances, where they lay, and the nearest misses."""

from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction
from hashlib import blake2b
from typing import NamedTuple

from flint import arb

from verify.search.candidates.candidate import Candidate
from verify.search.screen.formulas import Room
from verify.trusted.language.statements import Instance
from verify.trusted.model.priors import Prior

KEPT = 3  # nearest misses of each kind, in candidate the closest cannot be decided
_MAX_LISTED = 12
_UNDERFLOW = 1e-250  # a smaller slack would be reported as 0, as if the bound were attained
_THREE_DIGITS = Context(prec=3)


class NearMiss(NamedTuple):
    """A near miss, and how to build it again: the number of its space, and its choices."""

    slack: float
    instance: Instance
    space: int
    choices: dict[str, Fraction]


@dataclass
class Statistics:
    tried: int = 0
    seen: set[bytes] = field(default_factory=set)
    ranges: dict[str, tuple[Fraction, Fraction]] = field(default_factory=dict)
    members: dict[str, set[bytes]] = field(default_factory=dict)
    families: set[str] = field(default_factory=set)
    lightest: Fraction = Fraction(1)
    closest: list[list[NearMiss]] = field(default_factory=lambda: [[], []])  # by slack, and by relative slack

    def add(self, candidate: Candidate, rooms: list[Room]) -> None:
        instance = candidate.instance
        if (key := _digest(str(instance))) in self.seen:
            return
        self.seen.add(key)
        for name in instance.values:
            self._widen(name, candidate.values[name], candidate.values[name])
        texts = {"priors": instance.prior, "signals": instance.signal, "utilities": instance.utility}
        texts["choices of the functions"] = ", ".join(instance.functions.values())
        for kind, text in texts.items():
            if text:
                self.members.setdefault(kind, set()).add(_digest(text))
        for prior in candidate.drawn.values():
            if isinstance(prior, Prior):
                self.families.update(part.family for part in prior.components)
                self.lightest = min(self.lightest, *(part.weight.value for part in prior.components))
        for relative, slack in enumerate(slacks(candidate, rooms)):
            misses = self.closest[relative]
            if len(misses) < KEPT or slack < misses[-1].slack:
                choices = {name: Fraction(made.value) for name, made in candidate.choices.items()}
                self.closest[relative] = _closest(
                    [*misses, NearMiss(slack, instance, candidate.space.number, choices)]
                )

    def _widen(self, name: str, low: Fraction, high: Fraction) -> None:
        before = self.ranges.get(name, (low, high))
        self.ranges[name] = Fraction(min(low, before[0])), Fraction(max(high, before[1]))

    def absorb(self, other: "Statistics") -> None:
        self.tried += other.tried
        self.seen |= other.seen
        self.families |= other.families
        self.lightest = min(self.lightest, other.lightest)
        for name, (low, high) in other.ranges.items():
            self._widen(name, low, high)
        for kind, digests in other.members.items():
            self.members.setdefault(kind, set()).update(digests)
        self.closest = [
            _closest(mine + theirs) for mine, theirs in zip(self.closest, other.closest, strict=True)
        ]

    @property
    def region(self) -> str:
        parts = [
            f"{name} = {_brief(low)}" if low == high else f"{name} from {_brief(low)} to {_brief(high)}"
            for name, (low, high) in list(self.ranges.items())[:_MAX_LISTED]
        ]
        for kind, digests in self.members.items():
            parts.append(f"{len(digests)} {kind}" if len(digests) > 1 else f"one of the {kind}")
            if kind == "priors" and self.lightest < 1:
                parts[-1] += (
                    f" (mixtures of {', '.join(sorted(self.families))}; weights from {_brief(self.lightest)})"
                )
        return "; ".join(parts)


def slacks(candidate: Candidate, rooms: list[Room]) -> tuple[float, ...]:
    """The least slack and the least relative slack among the conclusion's inequalities, if it has any."""
    # A tie may hide a small gap of either sign, so it is trusted only where it is cheap to decide.
    pairs = [
        (0.0, 0.0) if room.tied else (float(arb(room.gap)), float(arb(room.gap) / room.size))
        for goal, room in zip(candidate.layout.goals, rooms, strict=True)
        if goal.op not in ("==", "!=") and room.size > 0 and (not room.tied or candidate.is_tame)
    ]
    if any(0 < arb(room.gap) < _UNDERFLOW for room in rooms if not room.tied):
        return ()
    return tuple(map(min, zip(*pairs, strict=True)))


def _closest(misses: list[NearMiss]) -> list[NearMiss]:
    return sorted(misses, key=lambda miss: miss.slack)[:KEPT]


def _digest(text: str) -> bytes:
    return blake2b(text.encode(), digest_size=8).digest()


def _brief(x: Fraction) -> str:
    if abs(x.numerator) < 10**4 and x.denominator < 100:
        return str(x)
    short = _THREE_DIGITS.divide(x.numerator, x.denominator).normalize(_THREE_DIGITS)
    return f"{short:f}" if -4 < short.adjusted() < 6 else f"{short:e}"
