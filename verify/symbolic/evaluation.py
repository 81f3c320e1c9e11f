"""What `evaluate` returns."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from flint import fmpq

from verify.trusted.errors import InputError, Undecided
from verify.trusted.exact import balls, display
from verify.trusted.exact.forms import Value
from verify.trusted.language.terms import Term

_LONGEST_CLOSED_FORM = 200
_FLOAT_DIGITS = 20


@dataclass(frozen=True)
class Evaluation:
    """`exact` is set when the value is shown to be rational, and `decimal` whenever it is a number.

    `expression` is in the statement language, and `conditions` are what is assumed of the variables that were
    given no value. It converts by `float`, `mpmath.mpf` and `sympy.sympify`.
    """

    expression: str
    exact: str | None = None
    decimal: str | None = None
    latex: str = ""
    conditions: tuple[str, ...] = ()
    closed_form: Any = None  # in sympy, unless the value is rational or has none
    certified: bool = True  # False when the digits come from quadrature, with no enclosure behind them
    formula: str = ""  # the question, as it was read
    notes: tuple[str, ...] = ()  # on doubtful readings and likely slips
    _longer: str | None = field(default=None, repr=False, compare=False)  # enough digits to fill a float

    def __str__(self) -> str:
        return self.exact or self.decimal or self.expression

    @property
    def fraction(self) -> Fraction | None:
        if self.exact is None:
            return None
        value = fmpq(self.exact)
        return Fraction(int(value.p), int(value.q))

    def _digits(self) -> str:
        if self.decimal is None:
            raise InputError(f"{self.expression[:80]} is not a number: give its variables values, with `at`")
        return self._longer or self.decimal

    def __float__(self) -> float:
        return float(self._digits() if self.fraction is None else self.fraction)

    def _mpmath_(self, precision: int, rounding: str) -> Any:
        import mpmath

        if (fraction := self.fraction) is None:
            fraction, exponent = _scaled(self._digits())
            with mpmath.workprec(precision + 20):
                return mpmath.mpf(fraction.numerator) * mpmath.mpf(10) ** exponent
        return mpmath.mp.make_mpf(
            mpmath.libmp.from_rational(*fraction.as_integer_ratio(), precision, rounding)
        )

    def _sympy_(self) -> Any:
        import sympy

        if (fraction := self.fraction) is not None:
            return sympy.Rational(fraction.numerator, fraction.denominator)
        if self.closed_form is not None:
            return self.closed_form
        digits = sum(map(str.isdigit, self._digits().partition("e")[0].lstrip("-0.")))
        return sympy.Float(self._mpmath_(4 * digits + 10, "n"), max(digits, 1))

    def _repr_latex_(self) -> str | None:
        if self.decimal is None or self.decimal == self.exact:
            return f"${self.latex}$"
        digits, _, exponent = self.decimal.partition("e")
        decimal = rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits
        return rf"${self.latex} \approx {decimal}$" if self.latex else f"${decimal}$"


def _scaled(decimal: str) -> tuple[Fraction, int]:
    """Its digits as a whole number, and the power of ten. Python's own int() refuses a long text."""
    digits, _, exponent = decimal.partition("e")
    whole, _, places = digits.partition(".")
    return Fraction(int(fmpq(whole + places).p)), int(exponent or 0) - len(places)


def described(value: Value, digits: int, term: Term, conditions: tuple[str, ...] = ()) -> Evaluation:
    """A constant, in each way that it can be shown. `term` stands in for a missing closed form."""
    if (fraction := display.rational(value)) is not None:
        sign = "-" if fraction < 0 else ""
        latex = str(fraction) if fraction.q == 1 else rf"{sign}\frac{{{abs(fraction.p)}}}{{{fraction.q}}}"
        return Evaluation(str(fraction), str(fraction), display.decimal(fraction, digits), latex, conditions)
    import sympy

    from verify.symbolic.algebra.as_text import as_text
    from verify.symbolic.algebra.tidying import from_constant
    from verify.symbolic.algebra.variables import outward

    found = Evaluation(
        str(term), None, display.decimal(value, digits), "", conditions, _longer=_longer(value, digits)
    )
    if (closed := from_constant(value)) is None:
        return found
    text = as_text(closed := outward(closed, {}))
    if len(text) > _LONGEST_CLOSED_FORM:
        return found
    return replace(found, expression=text, latex=sympy.latex(closed), closed_form=closed)


def _longer(value: Value, digits: int) -> str | None:
    try:
        return (
            None if digits >= _FLOAT_DIGITS or balls.is_dear(value) else display.decimal(value, _FLOAT_DIGITS)
        )
    except Undecided:  # then the digits that were asked for must do
        return None
