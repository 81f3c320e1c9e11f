"""The value of an expression: a closed form, an exact fraction, or correct digits."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from verify.symbolic.provisos import IS_DEFINED, open_model, provisos
from verify.trusted.errors import InputError, LimitError, Undecided, Undefined
from verify.trusted.exact import display
from verify.trusted.exact.evaluator import NOTHING, Computed, Evaluator
from verify.trusted.exact.forms import TooLarge, Value
from verify.trusted.exact.instances import Incomplete
from verify.trusted.exact.signs import Tie
from verify.trusted.exact.validation import validate
from verify.trusted.language.parser import parse_expression
from verify.trusted.language.statements import Model, Statement
from verify.trusted.language.terms import Term, call, subterms, var
from verify.trusted.model.problem import ALWAYS_INTEGERS, Problem, elaborate

MAX_DIGITS = 10_000
MAX_UNCERTIFIED_DIGITS = 30
_INTEGRALS = ("expect", "integral")
_LONGEST_CLOSED_FORM = 200


@dataclass(frozen=True)
class Evaluation:
    """`exact` is set when the value is shown to be rational, and `decimal` whenever it is a number.

    `conditions` are what is assumed of the variables that were given no value.
    """

    expression: str
    exact: str | None = None
    decimal: str | None = None
    latex: str = ""
    conditions: tuple[str, ...] = ()
    closed_form: Any = None  # the sympy expression, for symbolic input
    certified: bool = True  # False when the digits come from mpmath, with no enclosure behind them

    def __str__(self) -> str:
        return self.exact or self.decimal or self.expression

    @property
    def fraction(self) -> Fraction | None:
        if self.exact is None:
            return None
        value = fmpq(self.exact)
        return Fraction(int(value.p), int(value.q))

    def _repr_latex_(self) -> str | None:
        return f"${self.latex}$" if self.latex else None


def evaluate(
    expression: str,
    model: Model | None = None,
    at: Mapping[str, Any] = NOTHING,
    digits: int = 15,
    computed: Computed = NOTHING,
) -> Evaluation:
    """Evaluate under the model, with the values in `at`. Variables left without a value stay symbolic.

    >>> evaluate("mu(t,k)", Model(prior="beta(a,b)")).expression
    '(a + k)/(a + b + 2*t - 1)'
    """
    if not 1 <= digits <= MAX_DIGITS:
        raise LimitError(f"the number of digits must be from 1 to {MAX_DIGITS}")
    term = parse_expression(expression)
    problem = elaborate(Statement(f"({expression}) == 0", model=model or Model()))
    try:
        evaluator = _evaluator(problem, at, computed)
        conditions = _open_conditions(problem, evaluator)
        try:
            value = evaluator.exact(term)
            return described(value, digits, term, conditions)
        except Incomplete:
            return _symbolic(term, evaluator, conditions, digits)
        except (TooLarge, Tie):
            raise
        except Undecided:
            if (decimal := _by_mpmath(term, evaluator, at, digits)) is None:
                raise
            return Evaluation(str(term), None, decimal, "", conditions, certified=False)
    except Undefined as error:
        raise InputError(f"{term} is undefined: {error}") from None
    except Undecided as error:
        raise LimitError(f"{term} cannot be evaluated: {error}") from None


def _by_mpmath(term: Term, evaluator: Evaluator, at: Mapping[str, Any], digits: int) -> str | None:
    """For a single integral that Arb cannot enclose: the digits on which two precisions agree."""
    from verify.symbolic.second_path.floating import Floating

    integrals = [part for part in subterms(evaluator.setting.write_out(term)) if part.op in _INTEGRALS]
    nested = any(inner.op in _INTEGRALS for part in integrals for inner in subterms(part.args[0]))
    if not integrals or nested or digits > MAX_UNCERTIFIED_DIGITS:
        return None
    values, found = {parse_expression(name).name: value for name, value in at.items()}, set()
    for extra in (3, 8):
        path = Floating(evaluator.setting, values, digits=digits + extra)
        try:
            found.add(path.mp.nstr(path.value(term), digits, strip_zeros=False))
        except (Undecided, Undefined, KeyError):
            return None
    return found.pop() if len(found) == 1 else None


def _evaluator(problem: Problem, at: Mapping[str, Any], computed: Computed) -> Evaluator:
    setting = problem.setting
    options = (setting.prior, setting.signal, setting.utility)
    known = {"T", "B", *problem.variables}.union(*(option.parameters for option in options))
    values = {}
    for text, value in at.items():
        variable = parse_expression(text)
        if variable.op != "var" or variable.name not in known:
            raise InputError(f"neither the expression nor the model has a variable {text}")
        values[variable.name] = value
    evaluator = Evaluator(setting, values, computed=computed)
    for name in sorted(ALWAYS_INTEGERS & set(values)):
        if not evaluator.truth(call("integer", var(name))):
            raise InputError(f"{name} must be an integer, not {values[name]}")
    validate(setting, evaluator.values)
    return evaluator


def _open_conditions(problem: Problem, evaluator: Evaluator) -> tuple[str, ...]:
    """Check the ranges that can be checked, and return the others."""
    remaining = []
    plain = [term for term in problem.setting.hypotheses if not term.name and term.free]
    for condition in dict.fromkeys((*plain, *problem.ranges)):
        try:
            if not evaluator.truth(condition):
                names = sorted(condition.free & set(evaluator.values))
                given = ", ".join(f"{name} = {display.brief(evaluator.values[name])}" for name in names)
                raise InputError(f"out of range: it needs {condition}" + (f", but {given}" if given else ""))
        except TooLarge:
            raise
        except (Incomplete, Undecided):
            remaining.append(str(condition))
    return tuple(remaining)


def described(value: Value, digits: int, term: Term, conditions: tuple[str, ...] = ()) -> Evaluation:
    """A constant, in each way that it can be shown. `term` stands in for a missing closed form."""
    if (fraction := display.rational(value)) is not None:
        sign = "-" if fraction < 0 else ""
        latex = str(fraction) if fraction.q == 1 else rf"{sign}\frac{{{abs(fraction.p)}}}{{{fraction.q}}}"
        return Evaluation(str(fraction), str(fraction), display.decimal(fraction, digits), latex, conditions)
    import sympy

    from verify.symbolic.tidying import from_constant

    decimal, closed = display.decimal(value, digits), from_constant(value)
    if closed is None or len(str(closed)) > _LONGEST_CLOSED_FORM:
        return Evaluation(str(term), None, decimal, "", conditions)
    return Evaluation(str(closed), None, decimal, sympy.latex(closed), conditions, closed)


def _symbolic(term: Term, evaluator: Evaluator, conditions: tuple[str, ...], digits: int) -> Evaluation:
    import sympy

    from verify.symbolic.closed_forms import MAX_NUMBER_BITS, ClosedForms

    assumed, forms = list(provisos(term, evaluator)), ClosedForms(evaluator)
    try:
        closed = forms.closed(term)
        if closed.has(sympy.nan, sympy.zoo, sympy.oo * sympy.I, sympy.I):
            raise Undefined("a division by zero, or a root or logarithm outside its domain")
    except (ZeroDivisionError, TypeError) as error:  # sympy refuses to compare what is not real
        raise Undefined("a division by zero, or a root or logarithm outside its domain") from error
    if any(max(abs(x.p), x.q).bit_length() > MAX_NUMBER_BITS for x in closed.atoms(sympy.Rational)):
        raise LimitError("a number in the symbolic form is too long to print")
    # Within their ranges the model's own integrals converge.
    assumed += forms.convergence() if any(text.endswith(IS_DEFINED) for text in assumed) else []
    assumed += [f"{base} != 0".replace("**", "^") for base in forms.nonzero]
    conditions = tuple(dict.fromkeys((*conditions, *open_model(evaluator), *assumed)))
    if closed.is_Rational:
        return described(fmpq(closed.p, closed.q), digits, term, conditions)
    return Evaluation(str(closed), None, None, sympy.latex(closed), conditions, closed)
