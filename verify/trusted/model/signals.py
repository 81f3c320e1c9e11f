"""Signal rates s(p): the chance of a positive observation, the paper's p-tilde."""

from dataclasses import dataclass

from verify.trusted.errors import InputError
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import ZERO, Term, substitute, var
from verify.trusted.model.options import conditions, formulas, parse_option, require_elementary

_RATE = "forall p in [0, 1]: 0 <= s(p) <= 1"
CLASSES = {
    "any": (_RATE, "bounded(s(p))"),
    "increasing": (_RATE, "nondecreasing(s(p))"),
    "concave": (_RATE, "nondecreasing(s(p))", "concave(s(p))", "s(0) == 0", "s(1) == 1"),
}


@dataclass(frozen=True)
class Signal:
    """An `expression` in p, or, if there is none, every member of the class `family`."""

    family: str
    expression: Term | None
    hypotheses: tuple[Term, ...]
    gamma: Term | None = None  # set when the expression is 1 - (1 - p)^gamma; for p it is 1

    @property
    def parameters(self) -> frozenset[str]:
        return frozenset() if self.expression is None else self.expression.free - {"p"}


def parse_signal(text: str) -> Signal:
    term = parse_option(text, ("noisy", *CLASSES), "signal")
    if term.op == "var" and term.name in CLASSES:
        return Signal(term.name, None, formulas(*CLASSES[term.name]))
    if term == var("p"):
        return Signal("power", term, (), parse("1"))
    noise: tuple[Term, ...] = ()
    if term.op == "call" and term.name == "noisy":
        if len(term.args) not in (1, 2):
            raise InputError("write the signal as noisy(epsilon) or noisy(epsilon, EXPR)")
        epsilon, clean = (*term.args, var("p"))[:2]
        if epsilon == ZERO and clean.op == "num":
            raise InputError(f"{term} has no noise and a constant signal: write a decimal point, not a comma")
        require_elementary(epsilon, "the noise", ("p",))
        noise = conditions("0 <= e <= 1", "the noise is a probability", e=epsilon)
        term = substitute(parse("(1 - e)*f + (1 - f)*e"), {"e": epsilon, "f": clean})
    require_elementary(term, "the signal", ("t", "k"))
    if term.op == "-" and term.args[1].op == "^":
        gamma = term.args[1].args[1]
        if "p" not in gamma.free and term == substitute(parse("1 - (1 - p)^g"), {"g": gamma}):
            return Signal(
                "power", term, conditions("g > 0", "the signal's power must be positive", g=gamma), gamma
            )
    if "p" not in term.free and term.free:
        raise InputError(f"unknown signal '{text}': write an expression in p, or one of {', '.join(CLASSES)}")
    return Signal("expression", term, noise + formulas(*CLASSES["any"]))
