"""How time passes: the signals that a person has shown by time t, and the chance to survive a step."""

from dataclasses import dataclass

from verify.trusted.errors import InputError
from verify.trusted.language.constants import rational_value
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import ONE, Term, substitute
from verify.trusted.model.options import conditions, formulas, parse_option, require_elementary

_ONE_A_STEP, UNLESS_FAILING = parse("t"), parse("1 - p")


@dataclass(frozen=True)
class Dynamics:
    observations: Term  # in t
    survival: Term  # in p
    hypotheses: tuple[Term, ...]

    @property
    def is_standard(self) -> bool:
        return (self.observations, self.survival) == (_ONE_A_STEP, UNLESS_FAILING)

    @property
    def integers(self) -> frozenset[str]:
        return self.observations.free - {"t"}

    @property
    def parameters(self) -> frozenset[str]:
        return self.integers | self.survival.free - {"p"}


# The table of quantities has these names, and the observations and the survival are written into it.
_TAKEN = ("k", "f", "p1", "p2")


def parse_dynamics(observations: str, survival: str) -> Dynamics:
    count = require_elementary(
        parse_option(observations, (), "observations"), "the observations", ("p", *_TAKEN)
    )
    chance = require_elementary(parse_option(survival, (), "survival"), "the survival", ("t", *_TAKEN))
    if not (_is_whole(count) and _never_falls(count)):
        raise InputError(
            f"the observations must plainly be a whole number that never falls as t grows, as m*t + n0, "
            f"t - 1, min(t, 3) and floor(t/2) are, but {count} is not"
        )
    hypotheses = [parse(f"{name} >= 0") for name in sorted(count.free - {"t"})]
    hypotheses += conditions("m >= 0", "observations cannot be negative", m=substitute(count, {"t": ONE}))
    if "p" not in chance.free:
        hypotheses += conditions("0 <= x <= 1", "the survival is a probability", x=chance)
    elif chance.op == "^" and chance.args[0] == UNLESS_FAILING and "p" not in chance.args[1].free:
        hypotheses += conditions("x >= 0", "the survival's power cannot be negative", x=chance.args[1])
    elif chance != UNLESS_FAILING:
        hypotheses += formulas("forall p in [0, 1]: 0 <= survival(p) <= 1", "bounded(survival(p))")
    return Dynamics(count, chance, tuple(dict.fromkeys(hypotheses)))


def _is_whole(term: Term) -> bool:
    """By its form, for whole parameters. Exponents are not negative in what never falls."""
    if (value := rational_value(term)) is not None:
        return value.denominator == 1
    kind = term.name if term.op == "call" else term.op
    if kind in ("+", "-", "*", "^", "min", "max"):
        return all(map(_is_whole, term.args))
    return kind in ("var", "floor", "ceil")


def _never_falls(term: Term, may_be_negative: bool = True) -> bool:
    """By its form, for t >= 1 and parameters that are at least 0."""
    if (value := rational_value(term)) is not None:
        return may_be_negative or value >= 0
    args, last = term.args, rational_value(term.args[-1]) if term.args else None
    match term.name if term.op == "call" else term.op:
        case "+" | "min" | "max" | "floor" | "ceil":
            return all(_never_falls(arg, may_be_negative) for arg in args)
        case "-":
            fits = may_be_negative or args[0] == _ONE_A_STEP and last == 1
            return fits and last is not None and _never_falls(args[0])
        case "*":
            return all(_never_falls(arg, False) for arg in args)
        case "/":
            return last is not None and last > 0 and _never_falls(args[0], may_be_negative)
        case "^":
            grows = last is not None or (rational_value(args[0]) or 0) >= 1
            return grows and all(_never_falls(arg, False) for arg in args)
    return term.op == "var"
