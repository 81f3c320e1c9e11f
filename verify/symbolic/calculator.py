"""The value of an expression: a closed form, an exact fraction, or correct digits."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from flint import fmpq

from verify.symbolic.evaluation import Evaluation, described
from verify.symbolic.provisos import IS_DEFINED, open_model, provisos
from verify.symbolic.reading import Formula, Texts, notes_of, read_statement, read_values, symbols_of
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.errors import InputError, LimitError, Undecided, Undefined
from verify.trusted.exact import display
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.forms import TooLarge
from verify.trusted.exact.instances import Incomplete
from verify.trusted.exact.signs import Tie
from verify.trusted.exact.validation import validate
from verify.trusted.language.parser import parse_expression
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import call, subterms, var
from verify.trusted.model.problem import ALWAYS_INTEGERS, Problem

MAX_DIGITS = 10_000


def evaluate(
    expression: Formula,
    model: Model = Model(),  # noqa: B008 (frozen)
    at: Mapping[Formula, Formula] | None = None,
    digits: int = 15,
    *,
    where: Mapping[Formula, Formula] | None = None,
) -> Evaluation:
    """A closed form, with the exact fraction and `digits` correct digits where there is a number.

    Variables with no value in `at` stay symbolic, and a float there is read as it prints: 0.1 is 1/10.
    `where` defines quantities of your own.

    >>> evaluate("mu(t,k)", Model(prior="beta(a,b)")).expression
    '(a + k)/(a + b + 2*t - 1)'
    >>> evaluate("v(2)", Model(prior="uniform"), where={"v(t)": "pool(p^2, t)"}).exact
    '1/6'
    """
    if isinstance(digits, bool) or not hasattr(digits, "__index__") or not 1 <= digits <= MAX_DIGITS:
        raise LimitError(f"the number of digits must be a whole number from 1 to {MAX_DIGITS}")
    texts, values = (
        read_statement(expression, model=model, where=where),
        read_values(at or {}, "the values in `at`"),
    )
    written, problem = parse_expression(texts.shows, texts.own), texts.problem
    try:
        found = _answer(problem, texts, values, int(digits))
    except Undefined as error:
        raise InputError(f"{written} is undefined: {error}") from None
    except Undecided as error:
        raise LimitError(f"{written} cannot be evaluated: {error}") from None
    slips = [
        note for note in problem.notes if not any(note.startswith(f"{name} is a free") for name in values)
    ]
    return replace(found, formula=str(written), notes=(*notes_of([*texts.all, *values.values()]), *slips))


def _answer(problem: Problem, texts: Texts, values: Mapping[str, str], digits: int) -> Evaluation:
    term, evaluator = problem.conclusion.args[0], _evaluator(problem, values)
    doubts = validate(problem.setting, evaluator.values)
    conditions = (*_open_conditions(problem, evaluator), *doubts)
    try:
        return described(evaluator.exact(term), digits, term, conditions)
    except Incomplete:
        return _symbolic(problem, texts, evaluator, conditions, digits)
    except (TooLarge, Tie):
        raise
    except Undecided:
        from verify.symbolic.second_path.estimate import estimate

        if (decimal := estimate(problem.setting, evaluator.values, term, digits)) is None:
            raise
        return Evaluation(str(term), None, decimal, "", conditions, certified=False)


def _evaluator(problem: Problem, at: Mapping[str, str]) -> Evaluator:
    setting, values = problem.setting, {}
    for text, value in at.items():
        variable = parse_expression(text)
        if variable.op != "var" or variable.name not in {*setting.variables, *problem.variables}:
            raise InputError(f"neither the expression nor the model has a variable {text}")
        values[variable.name] = str(value)
    evaluator = Evaluator(setting, values, computed=COMPUTED)
    for name in sorted((ALWAYS_INTEGERS | problem.integers) & set(values)):
        if not evaluator.truth(call("integer", var(name))):
            raise InputError(f"{name} must be an integer, not {values[name]}")
    return evaluator


def _open_conditions(problem: Problem, evaluator: Evaluator) -> list[str]:
    """Check what can be checked. What lacks a value, or cannot be decided, is returned to be shown."""
    plain = [term for term in problem.setting.hypotheses if not term.name and term.free]
    whole = [call("integer", var(name)) for name in sorted(problem.integers - ALWAYS_INTEGERS)]
    remaining = []
    for condition in dict.fromkeys((*whole, *plain, *problem.given, *problem.ranges, *problem.owed)):
        try:
            if not evaluator.truth(condition):
                names = sorted(condition.free & set(evaluator.values))
                given = ", ".join(f"{name} = {display.brief(evaluator.values[name])}" for name in names)
                raise InputError(f"out of range: it needs {condition}" + (f", but {given}" if given else ""))
        except TooLarge:
            raise
        except (Incomplete, Undecided):
            remaining.append(str(condition))
    return remaining


def _symbolic(
    problem: Problem, texts: Texts, evaluator: Evaluator, conditions: tuple[str, ...], digits: int
) -> Evaluation:
    import sympy

    from verify.symbolic.algebra.as_text import as_text
    from verify.symbolic.algebra.closed_forms import MAX_NUMBER_BITS, ClosedForms
    from verify.symbolic.algebra.variables import outward

    term, integers = problem.conclusion.args[0], ALWAYS_INTEGERS | problem.integers
    assumed, forms = (
        list(provisos(term, evaluator, integers)),
        ClosedForms(evaluator, integers, problem.hypotheses),
    )
    try:
        closed = forms.closed(term)
        if closed.has(sympy.nan, sympy.zoo, sympy.oo * sympy.I, sympy.I):
            if any(part.op in ("sum", "prod") or part.name == "if" for part in subterms(term)):
                raise Undecided("a part of it may have no value, so give its variables values")
            raise Undefined("a division by zero, or a root or logarithm outside its domain")
        if any(max(abs(x.p), x.q).bit_length() > MAX_NUMBER_BITS for x in closed.atoms(sympy.Rational)):
            raise LimitError("a number in the symbolic form is too long to print")
    except (ZeroDivisionError, TypeError) as error:  # sympy refuses to compare what is not real
        raise Undefined("a division by zero, or a root or logarithm outside its domain") from error
    # Within their ranges the model's own integrals converge.
    needed = forms.convergence() if any(text.endswith(IS_DEFINED) for text in assumed) else []
    needed += [sympy.Ne(base, 0, evaluate=False) for base in forms.nonzero]
    assumed += [as_text(outward(condition, {})) for condition in needed if _is_outside(condition, problem)]
    conditions = tuple(dict.fromkeys((*conditions, *open_model(evaluator), *assumed)))
    if closed.is_Rational:
        return described(fmpq(closed.p, closed.q), digits, term, conditions)
    shown = outward(closed, symbols_of(texts.all))
    text = as_text(outward(closed, {}), forms.facts)
    return Evaluation(text, None, None, sympy.latex(shown), conditions, shown)


def _is_outside(condition: Any, problem: Problem) -> bool:
    """A condition on a bound variable means nothing to the user. "... is defined" covers it."""
    return {x.name for x in condition.free_symbols} <= {*problem.variables, *problem.setting.variables}
