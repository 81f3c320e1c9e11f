"""What may become of a formula in one case."""

import math
from fractions import Fraction
from itertools import combinations, pairwise

from .arithmetic import (
    FUNCTIONS,
    ONE,
    VARIABLE,
    ZERO,
    Interval,
    Polynomial,
    Undefined,
    coefficients,
    divide,
    ends,
    holds,
    hull,
    is_whole,
    power,
    require,
    signs,
    whole,
)
from .population import INTEGRANDS, QUANTITIES, Population
from .trees import QUANTIFIERS, Unknown, read, subtrees

TRUE, FALSE, UNDEFINED = "holds", "fails", "undefined"
ANYTHING = frozenset({TRUE, FALSE, UNDEFINED})
SHAPES = ("nondecreasing", "nonincreasing", "concave", "convex")

_SIGNS = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">": {1}, ">=": {0, 1}}
_OPPOSITE = {TRUE: FALSE, FALSE: TRUE, UNDEFINED: UNDEFINED}
_MARKS = [
    sign * Fraction(x) for x in ("0", "1/3", "1/2", "1", "2", "3", "10", "40", "1000") for sign in (1, -1)
]
_STEPS = (Fraction(1, 2**70), Fraction(1, 2**110))
_WORK = 40_000


class Case:
    """A statement and an instance of it, each as a certificate holds it."""

    def __init__(self, statement, instance):
        self.model = {name: instance.get(name, text) for name, text in statement["model"].items()}
        definitions = [*statement["where"], *instance.get("functions", {}).items()]
        heads = [(head if isinstance(head, tuple) else (head,), body) for head, body in _read(definitions)]
        if not all(isinstance(name, str) for head, _ in heads for name in head):
            raise Unknown("a function is given as a table")
        self.definitions = {head[0]: (head[1:], body) for head, body in heads}
        self.parameters = {"T", "B"} | _names(self.model.values()) - {"p", "t"}
        self.work, self.populations = 0, {}
        self.values = {name: self.value(read(text), {}) for name, text in instance["values"].items()}

    def outcomes(self, text):
        self.work = 0
        return self._outcomes(read(text), self.values)

    def population(self, values):
        read = {name: x for name, x in values.items() if name in self.parameters}
        if (key := frozenset(read.items())) not in self.populations:
            self.populations[key] = Population(self.model, read, self.value)
        return self.populations[key]

    def value(self, tree, values):
        self.work += 1
        if self.work > _WORK:
            raise Unknown("too much work")
        match tree:
            case Fraction():
                return tree
            case str() if tree in values:
                return values[tree]
            case str() if tree in self.definitions:
                return self.value((tree,), values)
            case (name, *arguments) if name in self.definitions:
                parameters, body = self.definitions[name]
                numbers = [self.value(each, values) for each in arguments]
                return self.value(body, values | dict(zip(parameters, numbers, strict=True)))
            case (name, *arguments) if name in FUNCTIONS:
                return FUNCTIONS[name](*(self.value(each, values) for each in arguments))
            case ("if", condition, first, second):
                return self.value(first if self._truth(condition, values) else second, values)
            case ("sum" | "prod" as op, body, name, *limits):
                low, high = (whole(self.value(end, values)) for end in limits)
                terms = [self.value(body, values | {name: Fraction(j)}) for j in range(low, high + 1)]
                return sum(terms, ZERO) if op == "sum" else math.prod(terms, start=ONE)
            case ("subs", body, name, point):
                return self.value(body, values | {name: self.value(point, values)})
            case ("diff", body, name, *point):
                function, x = self._function(body, name, values), self.value((*point, name)[0], values)
                return _slope(function, x, of_model=bool(self.definitions) or _has_quantity(body))
            case ("integral", body, name, *limits):
                _require_no_integral(values)
                return self._integral(
                    self._function(body, name, values), *(self.value(x, values) for x in limits)
                )
            case ("expect", body):
                return self._of_model("expect", values, self._function(body, "p", values))
            case (name, body, *arguments) if name in INTEGRANDS:
                numbers = [self.value(each, values) for each in arguments]
                return self._of_model(name, values, self._function(body, "p", values), *numbers)
            case (name, *arguments) if name in QUANTITIES:
                return self._of_model(name, values, *(self.value(each, values) for each in arguments))
        raise Unknown(f"no value for {tree}")

    def _of_model(self, name, values, *arguments):
        if name not in ("s", "u", "survival"):
            _require_no_integral(values)
        self.work += 20
        return getattr(self.population(values), name)(*arguments)

    def _function(self, body, name, values):
        return lambda x: self.value(body, values | {name: x})

    def _integral(self, function, low, high):
        try:
            *_, polynomial = map(function, (low, high, VARIABLE))
        except Undefined:
            raise Unknown("the integrand has a gap, perhaps at an end alone") from None
        terms = enumerate(coefficients(polynomial), 1)
        return sum(c * (power(high, ONE * i) - power(low, ONE * i)) * (ONE / i) for i, c in terms)

    def _truth(self, formula, values):
        if len(found := self._outcomes(formula, values)) > 1:
            raise Unknown("a condition is open")
        require(UNDEFINED not in found)
        return TRUE in found

    def _outcomes(self, formula, values):
        try:
            return self._possible(formula, values)
        except Undefined:
            return {UNDEFINED}
        except Unknown:
            return ANYTHING

    def _possible(self, formula, values):
        match formula:
            case (op, left, right) if op in _SIGNS:
                gap = self.value(left, values) - self.value(right, values)
                return {TRUE if sign in _SIGNS[op] else FALSE for sign in signs(gap)}
            case ("not", inner):
                return {_OPPOSITE[each] for each in self._outcomes(inner, values)}
            case ("implies", left, right):
                return self._possible(("or", ("not", left), right), values)
            case ("and" | "or" as op, left, right):
                first, open_ = self._outcomes(left, values), TRUE if op == "and" else FALSE
                return first - {open_} | self._outcomes(right, values) if open_ in first else first
            case ("integer", x):
                return {TRUE if is_whole(self.value(x, values)) else FALSE}
            case ("atomless",):
                return {
                    TRUE
                    if all(part[2:] or holds(part[0], 0) for part in self.population(values).parts)
                    else FALSE
                }
            case (op, body, name, *limits) if op in QUANTIFIERS:
                if op.startswith("exists"):
                    return self._possible(
                        ("not", (op.replace("exists", "forall"), ("not", body), name, *limits)), values
                    )
                pieces = (self._integers if op.endswith("..") else self._reals)(limits, values, body)
                return _throughout([self._piece(body, name, values, x) for x in pieces])
            case (op, body) if op in SHAPES:
                return self._possible((op, body, "p", ZERO, ONE), values)
            case (op, body, name, *limits) if op in SHAPES:
                return self._shaped(op, body, name, self._reals(limits, values, body), values)
        raise Unknown(f"no outcome for {formula}")

    def _piece(self, body, name, values, x):
        return ANYTHING if x is None else self._outcomes(body, values | {name: x})

    def _integers(self, limits, values, body):
        low, high = (self.value(end, values) for end in limits)
        return map(Fraction, range(whole(FUNCTIONS["ceil"](low)), whole(FUNCTIONS["floor"](high)) + 1))

    def _reals(self, limits, values, body):
        """Points and intervals that cover the range. None stands for an infinite stretch."""
        low, high = (None if end in ("inf", ("neg", "inf")) else self.value(end, values) for end in limits)
        if None not in (low, high) and holds(high - low, -1):
            return []
        if isinstance(low, Interval) or isinstance(high, Interval):
            if None in (low, high):
                raise Unknown("an unbounded range has an uncertain end")
            shares = (ZERO, hull(ZERO, ONE / 2), ONE / 2, hull(ONE / 2, ONE), ONE)
            return [low * (1 - share) + high * share for share in shares]
        for end in (low, high):
            ends(end)
        marks = {
            *_MARKS,
            *(x * sign for _, x in subtrees(body) if isinstance(x, Fraction) for sign in (1, -1)),
        }
        marks |= {x for x in (low, high, *values.values()) if isinstance(x, Fraction)}
        marks |= set() if None in (low, high) else {low + (high - low) * share / 4 for share in (1, 2, 3)}
        points = sorted(x for x in marks if (low is None or low <= x) and (high is None or x <= high))
        return [*points, *(Interval(*pair) for pair in pairwise(points)), *[None] * (None in (low, high))]

    def _shaped(self, op, body, name, pieces, values):
        """Samples can show that a shape is broken, and never that it holds."""
        defined = _throughout([self._piece(("==", body, body), name, values, x) for x in pieces])
        require(defined != {UNDEFINED})
        graph = [(x, self.value(body, values | {name: x})) for x in pieces if isinstance(x, Fraction)]
        slopes = [divide(y2 - y1, x2 - x1) for (x1, y1), (x2, y2) in pairwise(graph)]
        tests = slopes if op.startswith("non") else [b - a for a, b in combinations(slopes, 2)]
        wrong = {-1} if op in ("nondecreasing", "convex") else {1}
        return ({FALSE} if wrong in map(signs, tests) else {TRUE, FALSE}) | defined & {UNDEFINED}


def _throughout(pieces):
    """A quantifier's body must be defined on its whole range."""
    found = {UNDEFINED} if any(UNDEFINED in piece for piece in pieces) else set()
    if all(TRUE in piece for piece in pieces):
        found.add(TRUE)
    if any(FALSE in piece for piece in pieces) and {UNDEFINED} not in pieces:
        found.add(FALSE)
    return found


def _slope(function, x, of_model):
    """By difference quotients from each side, at two tiny steps."""
    if not isinstance(x, Fraction):
        raise Unknown("a derivative along a range")
    centre = function(x)
    try:
        slopes = [[(function(x + side * h) - centre) * (side / h) for side in (-1, 1)] for h in _STEPS]
    except Undefined:
        if of_model:
            raise Unknown("a quantity's ranges are asked for at the point, and not around it") from None
        raise
    if any(high - low > 1e-20 for pair in slopes for low, high in map(ends, pair)):
        raise Unknown("the quotients are too rough")
    coarse, fine = (abs(ends(left - right)[0]) for left, right in slopes)
    require(not (fine > 1e-9 and fine > coarse * Fraction(9, 10)))
    found = [end for pair in slopes for each in pair for end in ends(each)]
    if max(found) - min(found) > 1e-13:
        raise Unknown("the quotients do not settle")
    return Interval(min(found) - ONE / 10**12, max(found) + ONE / 10**12)


def _has_quantity(tree):
    return any(isinstance(part, tuple) and part[0] in QUANTITIES for _, part in subtrees(tree))


def _require_no_integral(values):
    if any(isinstance(x, Polynomial) for x in values.values()):
        raise Unknown("an integral inside another")


def _read(pairs):
    return [(read(head), read(body)) for head, body in pairs]


def _names(texts):
    return {part for text in texts for _, part in subtrees(read(text)) if isinstance(part, str)}
