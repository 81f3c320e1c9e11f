"""Utilities u(p, t): the gain from treating, at time t, someone with failure probability p."""

from dataclasses import dataclass

from verify.trusted.errors import InputError
from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, substitute
from verify.trusted.model.dynamics import UNLESS_FAILING
from verify.trusted.model.options import conditions, formulas, parse_option, require_elementary

# name: (expression, condition on its parameter x)
FAMILIES = {
    "fully-effective": ("1 - survival(p)^(T - t)", ""),
    "risky": ("x - survival(p)^(T - t)", "0 <= x <= 1"),
    "partial": ("x*(1 - survival(p)^(T - t))", "0 <= x <= 1"),
    "reduction": ("survival(p/x)^(T - t) - survival(p)^(T - t)", "x > 1"),
}

STANDING_ASSUMPTIONS = {
    "non-decreasing in p": "forall t in 1..T: nondecreasing(u(p, t))",
    "non-increasing in t": "forall t in 1..T - 1: forall p in [0, 1]: u(p, t + 1) <= u(p, t)",
    "concave in p": "forall t in 1..T: concave(u(p, t))",
    "zero at p = 0": "forall t in 1..T: u(0, t) == 0",
}
# The two decay inequalities, multiplied through by 1 - p.
BOUNDED_DECREASE = "forall t in 1..T - 1: forall p in [0, 1]: (1 - p)*u(p, t + 1) <= u(p, t) - l1*p"
BOUNDED_INCREASE = (
    "forall t in 1..T: forall p in [0, 1]: p < 1 implies "
    "(1 - p)*diff(u(p, t), p) <= (l2 - u(p, t))*diff(u(p, t), p, 0)"
)
_FINITE_SLOPE = "forall t in 1..T: differentiable(u(p, t), p, 0)"

_STANDARD = tuple(STANDING_ASSUMPTIONS.values())
CLASSES = {
    "any": ("forall t in 1..T: bounded(u(p, t))",),
    "increasing": _STANDARD[:1],
    "monotone": _STANDARD[:2],
    "standard": _STANDARD,
}


@dataclass(frozen=True)
class Utility:
    """An `expression` in p, t and T, or, if there is none, every member of the class `family`."""

    family: str
    expression: Term | None
    hypotheses: tuple[Term, ...]
    arguments: tuple[Term, ...] = ()

    @property
    def parameters(self) -> frozenset[str]:
        parts = self.arguments if self.expression is None else (self.expression,)
        return frozenset().union(*(term.free for term in parts)) - {"p", "t"}


def parse_utility(text: str, survival: Term = UNLESS_FAILING) -> Utility:
    term = parse_option(text, (*FAMILIES, *CLASSES, "decaying"), "utility")
    name = term.name.replace("_", "-") if term.op in ("var", "call") else ""
    if name in (*FAMILIES, *CLASSES, "decaying"):
        for argument in term.args:
            require_elementary(argument, "a parameter of the utility", ("p", "t", "k"))
        return _decaying(term.args) if name == "decaying" else _named(name, term.args, survival)
    require_elementary(term, "the utility", ("k",))
    if term.free and not term.free & {"p", "t", "T"}:
        names = ", ".join((*FAMILIES, *CLASSES, "decaying"))
        raise InputError(f"unknown utility '{text}': write an expression in p, t and T, or one of {names}")
    return Utility("expression", term, formulas(*CLASSES["any"]))


def _named(name: str, arguments: tuple[Term, ...], survival: Term) -> Utility:
    expression, condition = FAMILIES.get(name, ("", ""))
    if len(arguments) != bool(condition):
        raise InputError(f"the utility {name} takes {'one argument' if condition else 'no arguments'}")
    if name in CLASSES:
        return Utility(name, None, formulas(*CLASSES[name]))
    # The survival comes in last, since it may have a parameter named x.
    body = substitute(parse(expression), dict(zip("x", arguments, strict=False)))
    body = expand(body, {"survival": Macro(("p",), survival)}, bare=False)
    if not arguments:
        return Utility(name, body, ())
    hypotheses = conditions(condition, f"the utility {name}(x) needs {condition}", x=arguments[0])
    return Utility(name, body, hypotheses, arguments)


def _decaying(rates: tuple[Term, ...]) -> Utility:
    """Standard utilities with both decay inequalities, or with the first and a finite slope at 0."""
    if len(rates) not in (1, 2):
        raise InputError("write the utility class as decaying(l1, l2) or decaying(l1)")
    positive = [c for rate in rates for c in conditions("x > 0", "decay rates must be positive", x=rate)]
    values = dict(zip(("l1", "l2"), rates, strict=False))
    decay = formulas(BOUNDED_DECREASE, BOUNDED_INCREASE if len(rates) == 2 else _FINITE_SLOPE)
    hypotheses = (*positive, *formulas(*_STANDARD), *(substitute(formula, values) for formula in decay))
    return Utility("decaying", None, hypotheses, rates)
