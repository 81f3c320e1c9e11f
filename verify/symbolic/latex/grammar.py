"""Mathematics as LaTeX writes it. What a letter stands for is left to the notation."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce
from itertools import pairwise

from verify.symbolic.latex.cursor import BRACKETS, Cursor, Tokens, is_digit, spelling, split
from verify.symbolic.latex.tokens import GREEK, LINE_BREAK, Token
from verify.trusted.errors import LimitError
from verify.trusted.language.macros import within_limits
from verify.trusted.language.parser import MAX_NESTING, parse
from verify.trusted.language.terms import (
    COMPARISONS,
    INF,
    MINUS_INF,
    ONE,
    Term,
    apply,
    bind,
    call,
    conjunction,
    num,
    substitute,
    var,
)
from verify.trusted.language.tokens import number_value

_FUNCTIONS = {r"\ln": "ln", r"\log": "ln", r"\exp": "exp", r"\sign": "sign", r"\min": "min", r"\max": "max"}
_AROUND = {r"\lvert": "abs", r"\lfloor": "floor", r"\lceil": "ceil"}
_LARGE = {r"\sum": "sum", r"\prod": "prod", r"\int": "integral"}
_INFIX = COMPARISONS | {"+", "-", "*", "/", "and", "or", "implies", "iff", r"\in", r"\notin"}
_STOPS = _INFIX | {"", ",", ":", ".", "&", r"\dif", r"\forall", r"\exists", *BRACKETS.values()}
_HIGHEST_ORDER = 9


def filled(template: str, /, **parts: Term) -> Term:
    return within_limits(substitute(parse(template), parts))


class Grammar(Cursor, ABC):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.notes: list[str] = []
        self.indices: list[str] = []  # the variables that are bound here
        self._nesting = 0
        self._awaited = ""  # "|" inside an absolute value, and "d" inside an integral

    @abstractmethod
    def symbol(self) -> Term:
        """A letter, a word or a macro, with its scripts and its arguments."""

    @abstractmethod
    def variable(self) -> str:
        """The name of a variable that is about to be bound."""

    def whole(self) -> Term:
        """Formulas on lines of their own, or with commas between them, hold together."""
        marks = [token.text for token in self.tokens if token.text != "&"]
        if any(a == LINE_BREAK and b in ("-", "+") for a, b in pairwise(marks)):
            self.notes.append("a line that starts with a sign goes on from the line before")
        pieces = [piece for line in _lines(self.tokens) for piece in split(line, ",") if piece]
        if not pieces:
            self.expected("a formula")
        if len(pieces) == 1 or pieces[0][0].text in (r"\forall", r"\exists"):
            joined = [token for piece in pieces for token in (*piece, Token(",", piece[-1].position))]
            return self.read(joined[:-1])
        terms = [self.read(piece) for piece in pieces]
        for piece, term in zip(pieces, terms, strict=True):
            if not term.is_formula:
                self.refuse("a comma or a new line may stand only between whole statements", piece[-1])
            if len(split(piece, "implies")) > 1 and piece is not pieces[0]:
                self.refuse(
                    r"it is unclear what the premise is: join its parts with \land, or use brackets", piece[0]
                )
        return within_limits(conjunction(terms))

    def read(self, tokens: Tokens) -> Term:
        for infix, make in ((r"\choose", "binomial(x, y)"), (r"\over", "x/y")):
            if len(parts := split(tokens, infix)) == 2:
                return filled(make, x=self.read(parts[0]), y=self.read(parts[1]))
        with self.inside(tokens), self._awaiting(""):
            return self.formula()

    def listed(self, tokens: Tokens) -> list[Term]:
        return [self.read(part) for part in split(tokens, ",")]

    @contextmanager
    def _awaiting(self, closer: str) -> Iterator[None]:
        outer, self._awaited = self._awaited, closer
        yield
        self._awaited = outer

    @contextmanager
    def _deeper(self, *bound: str) -> Iterator[None]:
        outer = self._nesting, self.indices
        self._nesting, self.indices = self._nesting + 1, [*self.indices, *bound]
        if self._nesting > MAX_NESTING:
            raise LimitError(f"the LaTeX is nested too deeply: the limit is {MAX_NESTING // 2} brackets")
        yield
        self._nesting, self.indices = outer

    def _chain(self, operators: tuple[str, ...], operand: Callable[[], Term]) -> Term:
        left = operand()
        while self.next in operators:
            left = within_limits(apply(self.take().text, left, operand()))
        return left

    def formula(self) -> Term:
        with self._deeper():
            left = self._chain(("or",), lambda: self._chain(("and",), self._clause))
            if self.accept("implies"):
                return apply("implies", left, self.formula())
            if self.accept("iff"):
                right = self._chain(("or",), lambda: self._chain(("and",), self._clause))
                return within_limits(
                    conjunction([apply("implies", left, right), apply("implies", right, left)])
                )
            return left

    def _clause(self) -> Term:
        if self.accept("not"):
            with self._deeper():
                return apply("not", self._clause())
        if self.next in (r"\forall", r"\exists"):
            return self._quantified(self.take().text[1:])
        left, links = self.sum(), []
        while self.next in COMPARISONS:
            links.append(apply(self.take().text, left, left := self.sum()))
        if self.accept(r"\in"):
            links.append(self._member(left))
        elif self.accept(r"\notin"):
            links.append(apply("not", self._member(left)))
        return within_limits(conjunction(links)) if links else left

    def _quantified(self, word: str) -> Term:
        name, low, high = self.variable(), MINUS_INF, INF
        guards, whole = [], name in ("t", "k", "T")  # unless a real range is written
        if self.accept(r"\in"):
            whole, low, high, strict = self._range()
            guards = [part for part in _between(var(name), low, high, strict) if part.op == "<"]
        elif self.next in COMPARISONS:
            guards = [apply(self.take().text, var(name), self.sum())]
        self.accept(":", ",", ".")
        with self._deeper(name):
            body = self.formula()
        if guards:
            body = apply("implies" if word == "forall" else "and", conjunction(guards), body)
        return bind(word + "_int" * whole, name, body, low, high)

    def _member(self, x: Term) -> Term:
        start = self.index
        if self.next == r"\{" and r"\dots" not in spelling(members := self.bracketed()):
            return reduce(lambda a, b: apply("or", a, b), (apply("==", x, y) for y in self.listed(members)))
        self.index = start
        whole, low, high, strict = self._range()
        return conjunction([call("integer", x)] * whole + _between(x, low, high, strict))

    def _range(self) -> tuple[bool, Term, Term, tuple[bool, bool]]:
        """Whether it holds integers only, its ends, and which of them are left out."""
        closed = (False, False)
        if self.next in (r"\R", r"\Z"):
            return self.take().text == r"\Z", MINUS_INF, INF, closed
        if (opening := self.peek()).text not in ("(", "[", r"\{"):
            self.expected(r"a range such as [0, 1], (0, 1), [T], \{0, \dots, t\}, \mathbb{R} or \mathbb{Z}")
        parts = split(self.bracketed(any_closer=True), ",")
        shape = opening.text + self.peek(-1).text
        if shape == "[]" and len(parts) == 1:
            return True, ONE, self.read(parts[0]), closed
        if shape in ("[]", "[)", "(]", "()") and len(parts) == 2:
            return False, self.read(parts[0]), self.read(parts[1]), (shape[0] == "(", shape[1] == ")")
        if shape == r"\{\}" and len(parts) in (3, 4) and spelling(parts[-2]) == r"\dots":
            low, *second = map(self.read, parts[:-2])
            if not second or second[0] in (apply("+", low, ONE), low.op == "num" and num(low.value + 1)):
                return True, low, self.read(parts[-1]), closed
        return self.refuse(r"write a range as [a, b], (a, b), [T] or \{a, \dots, b\}", opening)

    def sum(self) -> Term:
        return self._chain(("+", "-"), self.product)

    def product(self) -> Term:
        left = self._signed()
        while self.next in ("*", "/") or self._factor_follows():
            op = self.take().text if self.next in ("*", "/") else "*"
            if self.peek().apart and self.peek(-1).text not in ("*", "/"):
                self.refuse(r"a wide space or a word does not multiply: write \cdot, \land or \implies")
            right = self._signed()
            if op == "/" and self._factor_follows() and not self.peek().spaced:
                right = self._side_by_side(right)
                self.notes.append(rf"all of {right} is taken to stand under the '/': \frac leaves no doubt")
            left = within_limits(apply(op, left, right))
        return left

    def _side_by_side(self, first: Term, stops: tuple[str, ...] = ()) -> Term:
        while self._factor_follows() and not self.peek().spaced and self.next not in stops:
            first = within_limits(apply("*", first, self.factor()))
        return first

    def _signed(self) -> Term:
        if self.next not in ("+", "-"):
            return self.factor()
        with self._deeper():
            return apply("neg", self._signed()) if self.take().text == "-" else self._signed()

    def _factor_follows(self) -> bool:
        if self._awaited == "d" and self.next == "d":
            return not (self.peek(1).text.isalpha() or self.peek(1).text[1:] in GREEK)
        return self.next not in _STOPS and self.next != self._awaited

    def factor(self) -> Term:
        with self._deeper():
            term = self._atom()
            while self.next in ("^", "!", "'", "_"):
                if self.next == "!":
                    term = call("factorial", term)
                    self.take()
                    if self.next == "!":
                        self.refuse(r"write a double factorial with \prod")
                    continue
                mark, (below, above, primes) = self.peek(), self.scripts()
                if below is not None:
                    self.refuse("a subscript may follow only a letter", mark)
                term = self.raised(self.primed(term, primes), above)
            return within_limits(term)

    def raised(self, base: Term, above: Tokens | None) -> Term:
        if above is None:
            return base
        return (
            call("exp", self.read(above)) if base == call("exp", ONE) else apply("^", base, self.read(above))
        )

    def primed(self, function: Term, order: int) -> Term:
        """The derivative of an expression in p, perhaps at a point, as in (u^t)'(0)."""
        if not order:
            return function
        if "p" not in function.free:
            self.refuse(
                rf"a prime differentiates in p, which {function} does not hold: write \frac{{d}}{{dx}}"
            )
        return derivative(function, "p", order, self.point())

    def point(self) -> Term:
        """The argument of a function that may go without its p. A bracket such as (1 - p) is a factor."""
        if self.next != "(" or self.peek().spaced:
            return var("p")
        start, inside = self.index, self.bracketed()
        if not (spelling(inside).startswith("1-p") or r"\tilp" in spelling(inside)):
            return self.read(inside)
        self.index = start
        return var("p")

    def _atom(self) -> Term:
        text = self.next
        if self.peek().is_word:
            return self.symbol()
        if is_digit(text) or (text == "." and is_digit(self.peek(1).text)):
            return self._number()
        if text == r"\begin{cases}":
            return self._cases()
        if text in BRACKETS:
            inside = self.read(self.bracketed())
            return call(_AROUND[text], inside) if text in _AROUND else inside
        if text in _STOPS:
            self.expected("a number, a symbol or a bracket")
        if text in _FUNCTIONS:
            return self._function(self.take())
        if text in _LARGE:
            return self._large(self.take())
        if self.accept("|"):
            with self._awaiting("|"):
                inside = self.sum()
            self.require("|")
            return call("abs", inside)
        if self.accept(r"\frac"):
            return self._fraction(self.argument(), self.argument())
        if self.accept(r"\binom"):
            return call("binomial", self.read(self.argument()), self.read(self.argument()))
        if self.accept(r"\sqrt"):
            degree = self.read(self.bracketed()) if self.next == "[" else None
            x = self.read(self.argument())
            return call("sqrt", x) if degree is None else filled("x^(1/m)", x=x, m=degree)
        if self.accept(r"\od"):
            order = self.bracketed() if self.next == "[" else None
            return self._derivative(self.argument(), self.argument(), order)
        if self.accept(r"\underbrace", r"\overbrace"):
            inside = self.read(self.argument())
            if self.accept("_" if text == r"\underbrace" else "^"):
                self.argument()
            return inside
        return INF if self.accept(r"\infty") else self.symbol()

    def _number(self) -> Term:
        digits = self.take().text
        while self.touches and (is_digit(self.next) or (self.next == "." and "." not in digits)):
            digits += self.take().text
        if is_digit(self.next):
            self.refuse(r"two numbers stand side by side: join them, or write \cdot")
        if self.touches and self.next == "e" and is_digit(self.peek(1 + (self.peek(1).text in "+-")).text):
            self.refuse(r"write a power of ten as 2 \cdot 10^{-3}, and Euler's number after a space")
        if self.next == r"\frac" and is_digit(self.peek(1 + (self.peek(1).text == "{")).text):
            self.notes.append(f"{digits} before a fraction is a factor, and not part of a mixed number")
        return num(number_value(digits + "%" * self.accept(r"\%")))

    def _function(self, head: Token) -> Term:
        name, (below, above, primes) = _FUNCTIONS[head.text], self.scripts()
        if primes or spelling(above) == "-1" or (below is not None and head.text != r"\log"):
            over = r"; for an extreme over a range, write \forall or \exists" * (name in ("min", "max"))
            self.refuse(f"{head.text} is not read with this script{over}", head)
        if self.next in ("(", "[", r"\{"):
            arguments = self.listed(self.bracketed())
        elif self.next == "{":
            arguments = [self.factor()]
        else:
            arguments = [self._side_by_side(self._signed(), (*_FUNCTIONS, *_LARGE, "(", "["))]
            if self.next == "/":
                self.notes.append(f"{head.text} takes {arguments[0]} alone, and not what follows the '/'")
        if below is not None:
            name, arguments = "log", [*arguments, self.read(below)]
        return self.raised(call(name, *arguments), above)

    def _large(self, head: Token) -> Term:
        op, (below, above, _) = _LARGE[head.text], self.scripts()
        if op == "integral":
            if below is None or above is None:
                self.refuse(r"an integral needs both limits, as in \int_0^1", head)
            with self._awaiting("d"):
                body = (
                    ONE
                    if self.next == r"\dif" or not (self.next == "-" or self._factor_follows())
                    else self.sum()
                )
            if not self.accept("d", r"\dif"):
                self.expected("the integral's variable, as in dx")
            if body is ONE and self._integrand_follows():
                self.refuse("write the integrand before its dx")
            return bind(op, self.variable(), body, self.read(below), self.read(above))
        complaint = rf"write the range as in {head.text}_{{j=0}}^{{t}} or {head.text}_{{j \in [t]}}"
        with self.inside(below or self.refuse(complaint, head)):
            name = self.variable()
            if above is not None and self.accept("=="):
                whole, low, high = True, self.sum(), self.read(above)
            elif above is None and self.accept(r"\in"):
                whole, low, high, _ = self._range()
            else:
                whole = False
        if not whole:
            self.refuse(complaint, head)
        if name in low.free | high.free:
            self.notes.append(f"{name} is the index of {head.text}, and another {name} stands in its limits")
        with self._deeper(name):
            return bind(op, name, self.product(), low, high)

    def _integrand_follows(self) -> bool:
        return self.peek(1).text not in _STOPS | {"_", "'", "d"}

    def _fraction(self, top: Tokens, bottom: Tokens) -> Term:
        if not (top and len(bottom) > 1 and {top[0].text, bottom[0].text} <= {"d", r"\dif"}):
            return apply("/", self.read(top), self.read(bottom))
        if bottom[1].text in _INFIX:
            return apply("/", self.read(top), self.read(bottom))
        body, order = top[1:], None
        if spelling(body[:1]) == "^":
            with self.inside(body[1:]):
                order, body = self.argument(), self.tokens[self.index :]
                self.index = len(self.tokens)
        name, *power = split(bottom[1:], "^")
        if [spelling(part).strip("{}") for part in power] != ([spelling(order)] if order else []):
            self.refuse("the orders above and below in this derivative differ", top[0])
        return self._derivative(body, name, order)

    def _derivative(self, body: Tokens, variable: Tokens, order: Tokens | None) -> Term:
        times = spelling(order) or "1"
        if len(times) > 1 or not is_digit(times):
            self.refuse(f"the order of a derivative must be a number up to {_HIGHEST_ORDER}")
        following = self.factor if self.next in BRACKETS else self.product
        function = self.read(body) if body else following()
        if not body and self._factor_follows():
            self.notes.append(f"the derivative is of {function} alone, and not of the factors after it")
        return self.differentiated(function, variable, int(times))

    def differentiated(self, function: Term, variable: Tokens, order: int) -> Term:
        with self.inside(variable):
            name = self.variable()
        return derivative(function, name, order, var(name))

    def _cases(self) -> Term:
        result = parse("0/0")  # no case applies
        for row in reversed([row for row in split(self.bracketed(), LINE_BREAK) if row]):
            cells = [_trimmed(cell) for cell in split(row, "&")]
            if len(cells) != 2 or not all(cells):
                self.refuse("write each case as VALUE & CONDITION", row[0])
            value, condition = self.read(cells[0]), cells[1]
            if spelling(condition) in ("otherwise", "else"):
                result = value
            else:
                condition = condition[condition[0].text in ("if", "for", "when") :]
                result = within_limits(call("if", self.read(condition), value, result))
        return result


def derivative(function: Term, name: str, order: int, point: Term) -> Term:
    for remaining in reversed(range(order)):
        function = within_limits(bind("diff", name, function, var(name) if remaining else point))
    return function


def _between(x: Term, low: Term, high: Term, strict: tuple[bool, bool]) -> list[Term]:
    sides = zip(((low, x), (x, high)), strict, strict=True)
    return [apply("<" if out else "<=", a, b) for (a, b), out in sides if a != MINUS_INF and b != INF]


def _trimmed(tokens: Tokens) -> Tokens:
    """Without the sentence's punctuation."""
    end = len(tokens)
    while end and tokens[end - 1].text in (",", ".", ";"):
        end -= 1
    return tokens[:end]


def _lines(tokens: Tokens) -> list[Tokens]:
    """A line goes on where an operator stands at its break. Alignment marks count only in cases."""
    lines: list[Tokens] = [[]]
    depth, broken = 0, False
    for token in tokens:
        depth += (token.text == r"\begin{cases}") - (token.text == r"\end{cases}")
        if depth or token.text not in ("&", LINE_BREAK):
            if broken and lines[-1] and not {token.text, lines[-1][-1].text} & _INFIX:
                lines.append([])
            lines[-1].append(token)
            broken = False
        else:
            broken |= token.text == LINE_BREAK
    return [_trimmed(line) for line in lines]
