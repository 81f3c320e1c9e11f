"""The statement language. Text is parsed, never evaluated as Python."""

from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache, reduce
from typing import NoReturn

from verify.trusted.errors import InputError, LimitError
from verify.trusted.language import builtins, terms
from verify.trusted.language.constants import rational_value
from verify.trusted.language.terms import (
    INF,
    MINUS_INF,
    ONE,
    PRECEDENCE,
    ZERO,
    Declared,
    Term,
    apply,
    bind,
    call,
    num,
    var,
)
from verify.trusted.language.tokens import Token, glued_numbers, number_value, tokenize

MAX_NESTING = 60
MAX_HEIGHT = 150

_INFIX = terms.COMPARISONS | {"implies", "or", "and", "+", "-", "*", "/", "^"}
_KEYWORDS = frozenset({"and", "or", "not", "implies", "forall", "exists", "in"})
_NOT_NUMBERS = frozenset({"nan", "infinity", "oo", "zoo", "true", "false", "none"})
_OTHER_ARGUMENTS = {"reals": ", LOW, HIGH", "integers": ", LOW, HIGH", "point": ", POINT", "value": ", VALUE"}
# A statement may declare these for itself, and not those in BUILT_IN.
YIELDING = frozenset(
    name for table in (builtins.CALLS, builtins.BINDERS) for name in table if table[name].yields
)
BUILT_IN = frozenset({*builtins.CALLS, *builtins.BINDERS, *terms.INTEGRANDS, *_KEYWORDS}) - YIELDING

Names = frozenset[str]
NO_NAMES: Names = frozenset()


@lru_cache(maxsize=8192)
def parse(text: str, own: Names = NO_NAMES) -> Term:
    """An expression or a formula. `own` holds the statement's functions and abbreviations."""
    if not isinstance(text, str):
        raise InputError(f"expected text, not {type(text).__name__}")
    term = _Parser(text, own).whole()
    _check(term, variables=0)
    return term


def parse_formula(text: str, own: Names = NO_NAMES) -> Term:
    term = parse(text, own)
    if not term.is_formula:
        raise InputError(
            f"'{term}' is an expression, not a statement: it needs a comparison such as <= or =="
        )
    return term


def parse_expression(text: str, own: Names = NO_NAMES) -> Term:
    term = parse(text, own)
    if term.is_formula:
        raise InputError(f"'{term}' is a statement, where an expression is needed")
    return term


def parse_number(text: str, what: str = "the value") -> Fraction:
    """An exact rational such as 0.028, 7/250, 2.8% or 10^-15."""
    value = rational_value(parse(text))
    if value is None:
        raise InputError(f"{what} must be a rational number, not {text!r}")
    return value


def parse_signature(text: str) -> tuple[str, tuple[str, ...]]:
    """The name and parameters in `f(x, y)` or `c`."""
    head = parse(text, YIELDING)
    parameters = tuple(arg.name for arg in head.args if arg.op == "var")
    if head.op not in ("var", "call") or len(set(parameters)) != len(head.args) or head.name in BUILT_IN:
        raise InputError(f"{text!r} must be a new name, alone or with distinct parameters as in f(x, y)")
    return head.name, parameters


def parse_function(text: str, shadowed: Collection[str] = ()) -> tuple[str, tuple[str, ...]]:
    """The signature of an unspecified function, which wins over the names in YIELDING and `shadowed`."""
    name, parameters = parse_signature(text)
    return Declared(name) if name in YIELDING or name in shadowed else name, parameters


class _Parser:
    def __init__(self, text: str, own: Names) -> None:
        self.text = text
        self.own = {str(name): name for name in own if name not in BUILT_IN}
        self.tokens = tokenize(text)
        self.index = 0
        self.nesting = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def accept(self, text: str) -> bool:
        found = self.next.text == text
        self.index += found
        return found

    def require(self, text: str) -> None:
        if not self.accept(text):
            self.fail(f"'{text}'")

    def fail(self, wanted: str) -> NoReturn:
        found = "the end" if self.next.kind == "end" else f"'{self.next.text[:30]}'"
        if self.next.text == ",":
            found += self.comma_advice(self.index - 1, self.index + 2)
        # A command may hold several formulas, so say which one. A long one is known by its beginning.
        quoted = repr(self.text[:60]) + "..." * (len(self.text) > 60)
        raise InputError(
            f"syntax error at position {self.next.position} of {quoted}: expected {wanted}, found {found}"
        )

    def comma_advice(self, start: int, stop: int) -> str:
        found = glued_numbers(self.tokens[max(start, 0) : stop])
        return f" (if {found[0]} is one number, write {found[0].replace(',', '.')})" if found else ""

    def whole(self) -> Term:
        term = self.operation(0)
        if self.next.text == ",":
            self.fail("the end (join statements with 'and', and write numbers without commas)")
        if self.next.text == ")":
            self.fail("the end (no bracket is open)")
        if self.next.kind != "end":
            self.fail("an operator (write products with *)")
        return term

    def operation(self, weakest: int) -> Term:
        self.nesting += 1
        if self.nesting > MAX_NESTING:
            raise LimitError(f"the expression is nested too deeply: the limit is {MAX_NESTING} levels")
        left = self.operand()
        chained: Term | None = None
        while (op := self.next.text) in _INFIX and PRECEDENCE[op] >= weakest:
            self.take()
            if op in ("==", "-") and self.next.text == ">":
                self.fail("a number or a name (write 'implies' for an arrow, and >= for 'at least')")
            right = self.operation(PRECEDENCE[op] + (op not in ("^", "implies")))
            if op in terms.COMPARISONS and chained is not None:
                left = apply("and", left, apply(op, chained, right))
            else:
                left = apply(op, left, right)
            chained = right if op in terms.COMPARISONS else None
            if left.height > MAX_HEIGHT:
                raise LimitError(f"the expression is too long a chain: the limit is {MAX_HEIGHT} operations")
        self.nesting -= 1
        return left

    def operand(self) -> Term:
        if self.next.kind == "number":
            return num(number_value(self.take().text))
        if self.accept("("):
            inner = self.operation(0)
            self.require(")")
            return inner
        for text, op in (("-", "neg"), ("not", "not")):
            if self.accept(text):
                return apply(op, self.operation(PRECEDENCE[op]))
        if self.accept("+"):
            return self.operation(PRECEDENCE["neg"])
        if self.next.text in ("forall", "exists"):
            return self.quantifier(self.take().text)
        if self.accept("inf"):
            return INF
        name = self.name()
        if not self.accept("("):
            return var(name)
        start, arguments = self.index, self.arguments()
        try:
            return call(self.own[name], *arguments) if name in self.own else _call(name, arguments)
        except InputError as error:
            raise InputError(f"{error}{self.comma_advice(start, self.index)}") from None

    def name(self) -> str:
        if self.next.kind != "name" or self.next.text in _KEYWORDS | {"inf"}:
            self.fail("a number, a name or '('")
        if self.next.text.lower() in _NOT_NUMBERS:
            raise InputError(f"'{self.next.text}' is not a real number")
        return self.take().text

    def arguments(self) -> list[Term]:
        arguments: list[Term] = []
        while not self.accept(")"):
            if arguments and not self.accept(","):
                self.fail("',' or ')'")
            arguments.append(self.operation(0))
        return arguments

    def quantifier(self, word: str) -> Term:
        name, low, high = self.name(), MINUS_INF, INF
        if self.accept("in"):
            real = self.accept("[")
            low = self.operation(PRECEDENCE["+"])
            self.require("," if real else "..")
            high = self.operation(PRECEDENCE["+"])
            if real:
                self.require("]")
            else:
                word += "_int"
        self.require(":")
        return bind(word, name, self.operation(0), low, high)


def _call(name: str, arguments: list[Term]) -> Term:
    if name == "log" and len(arguments) == 1:
        name = "ln"
    if name in terms.BINDERS:
        return _binder(name, arguments)
    if name in terms.INTEGRANDS and arguments and arguments[0].op != "of":
        for variable in reversed(terms.INTEGRANDS[name]):
            arguments[0] = bind("of", variable, arguments[0])
    if name in ("min", "max") and len(arguments) == 4:
        _refuse_extreme_over_range(name, *arguments)
    if name in ("min", "max") and 2 < len(arguments) <= MAX_NESTING:
        return reduce(lambda a, b: call(name, a, b), arguments)
    arity = (terms.FUNCTIONS | terms.PREDICATES).get(name, len(arguments))
    if arity != len(arguments):
        raise InputError(f"{name} takes {arity} argument(s), not {len(arguments)}")
    return call(name, *arguments)


def _refuse_extreme_over_range(name: str, body: Term, index: Term, low: Term, high: Term) -> None:
    if index.op == "var" and body != index and index.name in body.free - low.free - high.free:
        raise InputError(
            f"{name} takes numbers and binds no variable. For an extreme over a range, state a bound as "
            f"'forall {index} in {low}..{high}: {body} {'<=' if name == 'max' else '>='} BOUND', or run "
            f"{name}imize; the greatest W(t) is W(best_time()). "
            f"For these four numbers, write {name}({name}({body}, {index}), {low}, {high})"
        )


def _binder(op: str, arguments: list[Term]) -> Term:
    if len(arguments) == 1 and op in terms.PROPERTIES and (free := arguments[0].free) and "p" not in free:
        raise InputError(
            f"{op}({arguments[0]}) is about p in [0, 1], which it does not mention: "
            f"name the variable and its range, as in {op}({arguments[0]}, {min(free)}, LOW, HIGH)"
        )
    if len(arguments) == 1 and op in terms.PROPERTIES | terms.OVER_PRIOR:
        arguments += [var("p"), ZERO, ONE] if op in terms.PROPERTIES else [var("p")]
    if len(arguments) == 2 and op in terms.POINTWISE:
        arguments.append(arguments[1])
    rest = _OTHER_ARGUMENTS.get(builtins.BINDERS[op].kind, "")
    if op in terms.QUANTIFIERS or len(arguments) != 2 + rest.count(",") or arguments[1].op != "var":
        raise InputError(f"write {op}(EXPRESSION, VARIABLE{rest})")
    return bind(op, arguments[1].name, arguments[0], *arguments[2:])


def _check(term: Term, variables: int) -> None:
    """Formulas, numbers and functions stand in their own places, and constants are of a workable size."""
    if len(terms.function_parts(term)[0]) != variables:
        raise InputError(f"'{term}' stands where a function of {variables} variable(s) is needed")
    if term.op == "call" and term.name in terms.INTEGRANDS:
        variables = len(terms.INTEGRANDS[term.name]) + 1
    if term.op == "inf":
        raise InputError("inf is not a real number: it may only end the range of a quantifier or an integral")
    unbounded = term.op in builtins.BINDERS and builtins.BINDERS[term.op].unbounded
    entry = builtins.CALLS.get(term.name) if term.op == "call" else builtins.OPERATORS.get(term.op)
    kind = entry or builtins.BINDERS.get(term.op)
    for index, arg in enumerate(term.args):
        if unbounded and (index, arg) in ((1, MINUS_INF), (2, INF)):
            continue
        wants_formula = kind is not None and index < kind.conditions
        if arg.is_formula != wants_formula:
            raise InputError(
                f"'{arg}' stands where {'a statement' if wants_formula else 'a number'} is needed"
            )
        _check(arg, max(variables - 1, 0) if index == 0 else 0)
    if term.op in ("^", "*", "/"):
        rational_value(term)
