"""Small rewrites of terms that help to aim a search. They ignore definedness: they only propose."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce

from verify.trusted.language.terms import ONE, OPPOSITE, ZERO, Term, apply, call, num

Needs = Callable[[Term], frozenset[str]]


def plus(a: Term, b: Term) -> Term:
    if a.op == b.op == "num":
        return num(a.value + b.value)
    if b.op == "num" and b.value < 0:
        return minus(a, num(-b.value))
    return b if a == ZERO else a if b == ZERO else apply("+", a, b)


def minus(a: Term, b: Term) -> Term:
    if a.op == b.op == "num":
        return num(a.value - b.value)
    return ZERO if a == b else a if b == ZERO else apply("neg", b) if a == ZERO else apply("-", a, b)


def times(a: Term, b: Term) -> Term:
    if a.op == b.op == "num":
        return num(a.value * b.value)
    return ZERO if ZERO in (a, b) else b if a == ONE else a if b == ONE else apply("*", a, b)


def over(a: Term, b: Term) -> Term:
    if b.op == "num" and b.value and (a.op == "num" or abs(b.value) == 1):
        return times(num(1 / b.value), a)
    return ZERO if a == ZERO else apply("/", a, b)


def total(terms: Iterable[Term]) -> Term:
    return reduce(plus, terms, ZERO)


_FOLDED = {"+": plus, "-": minus, "*": times, "/": over}


def folded(term: Term) -> Term:
    """The node with plain arithmetic on numbers, zeros and ones carried out; for use with `rewrite`."""
    if term.op in _FOLDED:
        return _FOLDED[term.op](*term.args)
    if term.op == "neg":
        return minus(ZERO, term.args[0])
    if term.op == "^" and term.args[1] in (ZERO, ONE):
        return term.args[0] if term.args[1] == ONE else ONE
    return term


def negated(formula: Term) -> Term:
    op, args = formula.op, formula.args
    if op in OPPOSITE:
        return apply(OPPOSITE[op], *args)
    if op == "not":
        return args[0]
    if op in ("or", "implies"):
        return apply("and", negated(args[0]) if op == "or" else args[0], negated(args[1]))
    return apply("or", *map(negated, args)) if op == "and" else apply("not", formula)


class Affine:
    """Splits terms as slope*name + rest. `needs` tells what a term depends on, the model included."""

    def __init__(self, name: str, needs: Needs) -> None:
        self.name, self.needs = name, needs

    def __call__(self, term: Term) -> tuple[Term, Term] | None:
        if self.name not in self.needs(term):
            return ZERO, term
        if term.op == "var":
            return ONE, ZERO
        if term.op not in ("neg", *_FOLDED):
            return None
        parts = [part for arg in term.args if (part := self(arg)) is not None]
        if len(parts) < len(term.args):
            return None
        (a, b), (c, d) = parts[0], parts[-1]
        if term.op == "neg":
            return minus(ZERO, a), minus(ZERO, b)
        if term.op in ("+", "-"):
            return _FOLDED[term.op](a, c), _FOLDED[term.op](b, d)
        if c == ZERO:
            return _FOLDED[term.op](a, d), _FOLDED[term.op](b, d)
        return (times(b, c), times(b, d)) if term.op == "*" and a == ZERO else None


def inverted(term: Term, name: str, target: Term) -> Term | None:
    """What the variable must be for the term to equal the target, if it occurs once and each step undoes."""
    while term.op != "var":
        inside = [index for index, arg in enumerate(term.args) if name in arg.free]
        if len(inside) != 1:
            return None
        first, other = inside == [0], term.args[-1 - inside[0]]
        match term.name if term.op == "call" else term.op:
            case "+" | "*":
                target = (minus if term.op == "+" else over)(target, other)
            case "-":
                target = plus(target, other) if first else minus(other, target)
            case "/":
                target = times(target, other) if first else over(other, target)
            case "^":
                target = (
                    apply("^", target, over(ONE, other))
                    if first
                    else over(call("ln", target), call("ln", other))
                )
            case "ln" | "exp":
                target = call("exp" if term.name == "ln" else "ln", target)
            case "sqrt":
                target = times(target, target)
            case "neg" | "abs":
                target = minus(ZERO, target) if term.op == "neg" else target
            case _:
                return None
        term = term.args[inside[0]]
    return target


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the smallest denominator strictly between low < high."""
    if high <= 0:
        return -simplest_between(-high, -low)
    if low < 0:
        return Fraction(0)
    wholes = []
    while (whole := low // 1) + 1 >= high and whole != low:
        wholes.append(whole)
        low, high = 1 / (high - whole), 1 / (low - whole)
    x = Fraction(whole + 1) if whole + 1 < high else whole + Fraction(1, 1 // (high - whole) + 1)
    for whole in reversed(wholes):
        x = whole + 1 / x
    return x
