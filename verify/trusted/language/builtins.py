"""The one table of built-ins. Every interpreter reads it, and refuses what is not in it.

An entry is data: formulas are text, which `meanings` parses, and a library's form takes that library as its
first argument. No field has a default that could pass for a meaning, so a missing part fails at import.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

Rule = Callable[..., Any]

EVERYWHERE = "0 == 0"
NOWHERE = "0 == 1"


@dataclass(frozen=True, kw_only=True)
class Builtin:
    """An operator, a function or a predicate. The libraries' forms are right on the domain only.

    A lazy one, whose `guards` are given, must be evaluated from left to right by the interpreter itself.
    """

    name: str
    parameters: tuple[str, ...]
    domain: str  # where it has a value, given that its arguments have
    definition: str | None  # in earlier entries, and equal to it on the domain; None for a primitive
    derivative: tuple[str | None, ...]  # in each parameter; None where the language cannot write it
    smooth: str  # an open part of the domain on which it is analytic, and those derivatives hold
    exact: str | None  # its function in exact/functions.py; None to use the definition, or else the ball
    ball: Rule | None  # (arb, *balls); None for what only a model or a lazy evaluation can give
    mpmath: Rule | None  # (context, *numbers)
    numpy: Rule | None  # (numpy, *arrays)
    sympy: Rule  # (sympy, *expressions)
    latex: str  # #0, #1 stand for the arguments, and #a for the first in brackets unless it is a symbol
    formula: bool = False  # it is true or false
    conditions: int = 0  # how many of the first arguments are formulas
    guards: tuple[str, ...] = ()  # each later argument is needed when the first is "true", or "false"
    yields: bool = False  # a statement may declare this name for itself

    def __post_init__(self) -> None:
        numeric = not self.formula and not self.conditions
        if len(self.derivative) != (len(self.parameters) if numeric else 0):
            raise TypeError(f"the built-in {self.name} needs a derivative, or None, for each parameter")
        if numeric and not (self.ball and self.mpmath and self.numpy):
            raise TypeError(f"the built-in {self.name} needs a ball, an mpmath and a numpy form")
        if not (self.domain and self.smooth and self.latex):
            raise TypeError(f"the built-in {self.name} needs its domains and its LaTeX")

    @property
    def arity(self) -> int:
        return len(self.parameters)


@dataclass(frozen=True, kw_only=True)
class Binder:
    """What binds a variable in its first argument. The body must be defined wherever the variable goes."""

    name: str
    # The other arguments: a range has two ends; a point, a value and its surroundings; a value, only that.
    kind: Literal["reals", "integers", "point", "value", "prior", "function"]
    domain: str  # what it asks of `low` and `high`
    latex: str  # #0 is the body, #1 and #2 the other arguments, #v the variable and #r its real range
    formula: bool = False
    conditions: int = 0
    unbounded: bool = False  # its range may end at -inf or inf
    yields: bool = False

    @property
    def arity(self) -> int:
        """The body and the other arguments, without the variable."""
        return {"reals": 3, "integers": 3, "point": 2, "value": 2, "prior": 1, "function": 1}[self.kind]


def _operator(
    name: str, exact: str, rule: Rule, derivative: tuple[str, ...], latex: str, domain: str = EVERYWHERE
) -> Builtin:
    return Builtin(
        name=name, parameters=("x", "y")[: len(derivative)], domain=domain, definition=None,
        derivative=derivative, smooth=domain, exact=exact, ball=rule, mpmath=rule, numpy=rule, sympy=rule,
        latex=latex,
    )  # fmt: skip


def _comparison(name: str, rule: Rule, in_sympy: str, sign: str) -> Builtin:
    """On balls, True is certain and False is not."""
    return Builtin(
        name=name, parameters=("x", "y"), domain=EVERYWHERE, definition=None, derivative=(), smooth=NOWHERE,
        exact=None, ball=rule, mpmath=rule, numpy=rule, sympy=lambda sp, x, y: getattr(sp, in_sympy)(x, y),
        latex=f"#0 {sign} #1", formula=True,
    )  # fmt: skip


def _connective(name: str, guards: tuple[str, ...], in_sympy: str, latex: str) -> Builtin:
    return Builtin(
        name=name, parameters=("x", "y")[: 1 + len(guards)], domain=EVERYWHERE, definition=None,
        derivative=(), smooth=NOWHERE, exact=None, ball=None, mpmath=None, numpy=None,
        sympy=lambda sp, *parts: getattr(sp, in_sympy)(*parts), latex=latex, formula=True,
        conditions=1 + len(guards), guards=guards,
    )  # fmt: skip


def _each(np: Any, function: Rule, *arrays: Any) -> Any:
    """A function of floats on arrays, with nan where it has no value that fits a float."""

    def guarded(*numbers: float) -> float:
        try:
            return float(function(*numbers))
        except (ValueError, OverflowError):
            return math.nan

    return np.vectorize(guarded, otypes=[float])(*arrays)


def _choose(top: Any, count: int, one: Any) -> Any:
    """For any real top, as a product."""
    if count > 10**6:
        raise OverflowError("a binomial coefficient has too many factors")
    return math.prod(((top - j) / (j + 1) for j in range(count)), start=one * (count >= 0))


# fmt: off
_OPERATORS = [
    _operator("+", "add", lambda _, x, y: x + y, ("1", "1"), "#0 + #1"),
    _operator("-", "subtract", lambda _, x, y: x - y, ("1", "-1"), "#0 - #1"),
    _operator("*", "multiply", lambda _, x, y: x * y, ("y", "x"), r"#0 \cdot #1"),
    _operator("/", "divide", lambda _, x, y: x / y, ("1/y", "-x/y^2"), r"\frac{#0}{#1}", domain="y != 0"),
    _operator("neg", "negate", lambda _, x: -x, ("-1",), "-#0"),
    Builtin(
        name="^", parameters=("x", "y"), domain="(integer(y) or x >= 0) and (y >= 0 or x != 0)",
        definition=None, derivative=("y*x^(y - 1)", "x^y*ln(x)"), smooth="x > 0",
        exact="power", ball=lambda _, x, y: x**y, mpmath=lambda _, x, y: x**y, numpy=lambda _, x, y: x**y,
        sympy=lambda _, x, y: x**y, latex="{#0}^{#1}",
    ),
    _comparison("<", lambda _, x, y: x < y, "Lt", "<"),
    _comparison("<=", lambda _, x, y: x <= y, "Le", r"\le"),
    _comparison("==", lambda _, x, y: x == y, "Eq", "="),
    _comparison("!=", lambda _, x, y: x != y, "Ne", r"\ne"),
    _comparison(">", lambda _, x, y: x > y, "Gt", ">"),
    _comparison(">=", lambda _, x, y: x >= y, "Ge", r"\ge"),
    _connective("not", (), "Not", r"\text{not}\;#0"),
    _connective("and", ("true",), "And", r"#0 \;\text{and}\; #1"),
    _connective("or", ("false",), "Or", r"#0 \;\text{or}\; #1"),
    _connective("implies", ("true",), "Implies", r"#0 \Rightarrow #1"),
]

_CALLS = [
    Builtin(
        name="integer", parameters=("x",), domain=EVERYWHERE, definition=None, derivative=(), smooth=NOWHERE,
        exact="is_integer", ball=lambda _, x: x.is_integer(), mpmath=lambda mp, x: mp.floor(x) == x,
        numpy=lambda np, x: np.floor(x) == x, sympy=lambda sp, x: sp.Eq(sp.floor(x), x),
        latex=r"#0 \in \mathbb{Z}", formula=True,
    ),
    Builtin(
        name="atomless", parameters=(), domain=EVERYWHERE, definition=None, derivative=(), smooth=NOWHERE,
        exact=None, ball=None, mpmath=None, numpy=None, sympy=lambda sp: sp.Symbol("atomless"),
        latex=r"\text{the prior has no atoms}", formula=True,
    ),
    Builtin(
        name="if", parameters=("c", "x", "y"), domain=EVERYWHERE, definition=None, derivative=(),
        smooth=NOWHERE, exact=None, ball=None, mpmath=None, numpy=None,
        sympy=lambda sp, c, x, y: sp.Piecewise((x, c), (y, True)),
        latex=r"(#1 \;\text{if}\; #0 \;\text{else}\; #2)", conditions=1, guards=("true", "false"),
    ),
    Builtin(
        name="pi", parameters=(), domain=EVERYWHERE, definition=None, derivative=(), smooth=EVERYWHERE,
        exact="pi", ball=lambda arb: arb.pi(), mpmath=lambda mp: +mp.pi, numpy=lambda np: np.pi,
        sympy=lambda sp: sp.pi, latex=r"\pi",
    ),
    Builtin(
        name="exp", parameters=("x",), domain=EVERYWHERE, definition=None, derivative=("exp(x)",),
        smooth=EVERYWHERE, exact="exp", ball=lambda _, x: x.exp(), mpmath=lambda mp, x: mp.exp(x),
        numpy=lambda np, x: np.exp(x), sympy=lambda sp, x: sp.exp(x), latex=r"\exp(#0)",
    ),
    Builtin(
        name="ln", parameters=("x",), domain="x > 0", definition=None, derivative=("1/x",), smooth="x > 0",
        exact="ln", ball=lambda _, x: x.log(), mpmath=lambda mp, x: mp.ln(x), numpy=lambda np, x: np.log(x),
        sympy=lambda sp, x: sp.log(x), latex=r"\ln(#0)",
    ),
    Builtin(
        name="sqrt", parameters=("x",), domain="x >= 0", definition="x^(1/2)", derivative=("1/(2*sqrt(x))",),
        smooth="x > 0", exact="sqrt", ball=lambda _, x: x.sqrt(), mpmath=lambda mp, x: mp.sqrt(x),
        numpy=lambda np, x: np.sqrt(x), sympy=lambda sp, x: sp.sqrt(x), latex=r"\sqrt{#0}",
    ),
    Builtin(
        name="abs", parameters=("x",), domain=EVERYWHERE, definition=None, derivative=("abs(x)/x",),
        smooth="x != 0", exact="absolute", ball=lambda _, x: abs(x), mpmath=lambda _, x: abs(x),
        numpy=lambda np, x: np.abs(x), sympy=lambda sp, x: sp.Abs(x), latex=r"\left|#0\right|",
    ),
    Builtin(
        name="sign", parameters=("x",), domain=EVERYWHERE, definition="if(x > 0, 1, 0) - if(x < 0, 1, 0)",
        derivative=("0",), smooth="x != 0", exact="sign", ball=lambda _, x: x.sgn(),
        mpmath=lambda mp, x: mp.sign(x), numpy=lambda np, x: np.sign(x), sympy=lambda sp, x: sp.sign(x),
        latex=r"\text{sign}(#0)",
    ),
    Builtin(
        name="min", parameters=("x", "y"), domain=EVERYWHERE, definition="(x + y - abs(x - y))/2",
        derivative=("if(x < y, 1, 0)", "if(y < x, 1, 0)"), smooth="x != y", exact="least",
        ball=lambda _, x, y: x.min(y), mpmath=lambda _, x, y: min(x, y),
        numpy=lambda np, x, y: np.minimum(x, y), sympy=lambda sp, x, y: sp.Min(x, y),
        latex=r"\text{min}(#0, #1)",
    ),
    Builtin(
        name="max", parameters=("x", "y"), domain=EVERYWHERE, definition="(x + y + abs(x - y))/2",
        derivative=("if(x > y, 1, 0)", "if(y > x, 1, 0)"), smooth="x != y", exact="greatest",
        ball=lambda _, x, y: x.max(y), mpmath=lambda _, x, y: max(x, y),
        numpy=lambda np, x, y: np.maximum(x, y), sympy=lambda sp, x, y: sp.Max(x, y),
        latex=r"\text{max}(#0, #1)",
    ),
    Builtin(
        name="floor", parameters=("x",), domain=EVERYWHERE, definition=None, derivative=("0",),
        smooth="not integer(x)", exact="floor", ball=lambda _, x: x.floor(), mpmath=lambda mp, x: mp.floor(x),
        numpy=lambda np, x: np.floor(x), sympy=lambda sp, x: sp.floor(x),
        latex=r"\left\lfloor #0\right\rfloor",
    ),
    Builtin(
        name="ceil", parameters=("x",), domain=EVERYWHERE, definition="-floor(-x)", derivative=("0",),
        smooth="not integer(x)", exact=None, ball=lambda _, x: x.ceil(), mpmath=lambda mp, x: mp.ceil(x),
        numpy=lambda np, x: np.ceil(x), sympy=lambda sp, x: sp.ceiling(x),
        latex=r"\left\lceil #0\right\rceil", yields=True,
    ),
    Builtin(
        name="log", parameters=("x", "b"), domain="x > 0 and b > 0 and b != 1", definition="ln(x)/ln(b)",
        derivative=("1/(x*ln(b))", "-ln(x)/(b*ln(b)^2)"), smooth="x > 0 and b > 0 and b != 1", exact=None,
        ball=lambda _, x, b: x.log() / b.log(), mpmath=lambda mp, x, b: mp.log(x, b),
        numpy=lambda np, x, b: np.log(x) / np.log(b), sympy=lambda sp, x, b: sp.log(x, b),
        latex=r"\log_{#1}(#0)",
    ),
    Builtin(
        name="log2", parameters=("x",), domain="x > 0", definition="ln(x)/ln(2)", derivative=("1/(x*ln(2))",),
        smooth="x > 0", exact=None, ball=lambda _, x: x.log_base(2), mpmath=lambda mp, x: mp.log(x, 2),
        numpy=lambda np, x: np.log2(x), sympy=lambda sp, x: sp.log(x, 2), latex=r"\log_{2}(#0)", yields=True,
    ),
    Builtin(
        name="normal_cdf", parameters=("x",), domain=EVERYWHERE, definition=None,
        derivative=("exp(-x^2/2)/sqrt(2*pi())",), smooth=EVERYWHERE, exact="normal_cdf",
        ball=lambda arb, x: (-x / arb(2).sqrt()).erfc() / 2, mpmath=lambda mp, x: mp.ncdf(x),
        numpy=lambda np, x: _each(np, math.erfc, -x / math.sqrt(2)) / 2,
        sympy=lambda sp, x: (1 + sp.erf(x / sp.sqrt(2))) / 2, latex=r"\Phi(#0)",
    ),
    Builtin(
        name="binomial", parameters=("x", "m"), domain="integer(m)", definition=None, derivative=(None, None),
        smooth=NOWHERE, exact="binomial", ball=lambda arb, x, m: _choose(x, int(m.unique_fmpz()), arb(1)),
        mpmath=lambda mp, x, m: _choose(x, int(mp.nint(m)), mp.mpf(1)),
        numpy=lambda np, x, m: _each(np, lambda top, count: _choose(top, round(count), 1.0), x, m),
        sympy=lambda sp, x, m: sp.binomial(x, m), latex=r"\binom{#0}{#1}",
    ),
    Builtin(
        name="factorial", parameters=("m",), domain="integer(m) and m >= 0", definition="prod(j, j, 1, m)",
        derivative=(None,), smooth=NOWHERE, exact="factorial", ball=lambda _, m: (m + 1).gamma(),
        mpmath=lambda mp, m: mp.factorial(m), numpy=lambda np, m: _each(np, math.gamma, m + 1),
        sympy=lambda sp, m: sp.factorial(m), latex="#a!", yields=True,
    ),
    Builtin(
        name="Gamma", parameters=("x",), domain="x > 0 or not integer(x)", definition=None,
        derivative=(None,), smooth="x > 0 or not integer(x)", exact="gamma", ball=lambda _, x: x.gamma(),
        mpmath=lambda mp, x: mp.gamma(x), numpy=lambda np, x: _each(np, math.gamma, x),
        sympy=lambda sp, x: sp.gamma(x), latex=r"\Gamma(#0)", yields=True,
    ),
    Builtin(
        name="Beta", parameters=("x", "y"), domain="x > 0 and y > 0",
        definition="Gamma(x)*Gamma(y)/Gamma(x + y)", derivative=(None, None), smooth="x > 0 and y > 0",
        exact=None, ball=lambda _, x, y: (x.lgamma() + y.lgamma() - (x + y).lgamma()).exp(),
        mpmath=lambda mp, x, y: mp.beta(x, y),
        numpy=lambda np, x, y: np.exp(
            _each(np, lambda a, b: math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b), x, y)
        ),
        sympy=lambda sp, x, y: sp.beta(x, y), latex=r"\text{B}(#0, #1)", yields=True,
    ),
]


def _quantifier(word: str, kind: Literal["reals", "integers"]) -> Binder:
    name, span = (word, "#r") if kind == "reals" else (f"{word}_int", r"\{#1, \ldots, #2\}")
    return Binder(
        name=name, kind=kind, domain=EVERYWHERE, latex=rf"\{word} #v \in {span}{{:}}\; #0", formula=True,
        conditions=1, unbounded=True,
    )


def _property(name: str, unbounded: bool) -> Binder:
    latex = rf"#0 \;\text{{is {name.replace('non', 'non-')} in}}\; #v \in #r"
    return Binder(name=name, kind="reals", domain=EVERYWHERE, latex=latex, formula=True, unbounded=unbounded)


_WHOLE_ENDS = "integer(low) and integer(high)"
_BINDERS = [
    *(_quantifier(word, kind) for word in ("forall", "exists") for kind in ("reals", "integers")),
    *(_property(name, True) for name in ("nondecreasing", "nonincreasing", "concave", "convex")),
    _property("integrable", True),
    *(_property(name, False) for name in ("continuous", "bounded")),
    Binder(name="sum", kind="integers", domain=_WHOLE_ENDS, latex=r"\sum_{#v=#1}^{#2} #0"),
    Binder(name="prod", kind="integers", domain=_WHOLE_ENDS, latex=r"\prod_{#v=#1}^{#2} #0"),
    Binder(
        name="integral", kind="reals", domain=EVERYWHERE, latex=r"\int_{#1}^{#2} #0 \,d #v", unbounded=True,
    ),
    Binder(name="diff", kind="point", domain=EVERYWHERE, latex=r"\frac{d}{d #v}\left[#0\right]_{#v=#1}"),
    Binder(
        name="differentiable", kind="point", domain=EVERYWHERE,
        latex=r"#0 \;\text{is differentiable at}\; #v=#1", formula=True,
    ),
    Binder(name="subs", kind="value", domain=EVERYWHERE, latex=r"\left[#0\right]_{#v=#1}", yields=True),
    Binder(name="expect", kind="prior", domain=EVERYWHERE, latex=r"\mathbb{E}_{#v \sim P}\left[#0\right]"),
    Binder(name="prior_density", kind="prior", domain=EVERYWHERE, latex=r"P(#v) \propto #0", formula=True),
    Binder(name="of", kind="function", domain=EVERYWHERE, latex=r"#v \mapsto #0"),
]
# fmt: on

OPERATORS = {entry.name: entry for entry in _OPERATORS}  # by Term.op
CALLS = {entry.name: entry for entry in _CALLS}  # by Term.name, where Term.op is "call"
BINDERS = {entry.name: entry for entry in _BINDERS}  # by Term.op
