"""What `sweep`, `maximize` and `minimize` are asked, read and checked."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import Any

from flint import fmpq

from verify.search.candidates.dependencies import Dependencies
from verify.search.exploring.axes import Axis, number_text, read_axis
from verify.search.exploring.points import has_value
from verify.symbolic.reading import notes_of, read_head, read_statement, read_values
from verify.trusted.errors import InputError, LimitError, Undecided, Undefined
from verify.trusted.exact import balls
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.validation import validate
from verify.trusted.language.parser import parse, parse_expression
from verify.trusted.language.statements import MEMBERS, Model, Statement
from verify.trusted.language.terms import substitute
from verify.trusted.model.options import require_elementary
from verify.trusted.model.problem import ALWAYS_INTEGERS, Problem, elaborate

MAX_DIGITS = 1_000


@dataclass(frozen=True)
class Question:
    """An `expression`, which may be a statement, with some variables `fixed` and others on `axes`."""

    expression: str
    is_statement: bool
    statement: Statement  # it holds wherever the expression has a value, or is the expression itself
    axes: tuple[Axis, ...]
    fixed: Mapping[str, str]
    digits: int
    notes: tuple[str, ...]

    @property
    def problem(self) -> Problem:
        return elaborate(self.statement)

    @property
    def variables(self) -> set[str]:
        return {*self.problem.variables}.union(*(axis.needs for axis in self.axes))

    @property
    def open_variables(self) -> list[str]:
        return sorted(self.variables - {*self.fixed, *(axis.name for axis in self.axes)})

    @property
    def classes(self) -> list[str]:
        """Those of the prior, the signal and the utility that matter and are left open."""
        problem = self.problem
        needed = frozenset().union(*map(Dependencies(problem), (problem.conclusion, *problem.hypotheses)))
        return [option for option in MEMBERS if f"@{option}" in needed]

    def is_integer(self, name: str) -> bool:
        return name in {*self.problem.integers, *ALWAYS_INTEGERS, *self.statement.integers}

    @property
    def ordered_axes(self) -> list[Axis]:
        """As given, but each after those that its ends mention."""
        by_name = {axis.name: axis for axis in self.axes}
        try:
            TopologicalSorter({axis.name: axis.needs for axis in self.axes}).prepare()
        except CycleError as error:
            raise InputError(
                f"the ranges of {' and '.join(error.args[1][1:])} depend on each other"
            ) from None
        ordered: dict[str, Axis] = {}
        while waiting := [axis for axis in self.axes if axis.name not in ordered]:
            ready = next(axis for axis in waiting if axis.needs & by_name.keys() <= ordered.keys())
            ordered[ready.name] = ready
        return list(ordered.values())

    def number(self, text: str, values: Mapping[str, str]) -> tuple[str, Fraction]:
        """The text with these values put in, and a fraction that is equal or very near to it."""
        term = require_elementary(parse_expression(text), "a value or an end of a range")
        for name in sorted(term.free - values.keys()):
            raise InputError(f"{text} needs a value for {name}")
        term = substitute(term, {name: parse_expression(values[name]) for name in term.free})
        try:
            value = Evaluator(self.problem.setting).value(term, bits=200)
        except (Undefined, Undecided) as error:
            raise InputError(f"{term} is not a number: {error}") from None
        near = value if isinstance(value, fmpq) else balls.ends(value)[0]
        fraction = Fraction(int(near.p), int(near.q))
        return number_text(fraction) if isinstance(value, fmpq) else str(term), fraction

    def facts(self) -> list[tuple[str, str]]:
        statement = self.statement
        facts = [
            ("model", str(statement.model) if statement.model.to_json() != Model().to_json() else ""),
            ("where", "; ".join(f"{head} = {body}" for head, body in statement.where)),
            ("given", "; ".join(statement.given)),
            ("fixed", ", ".join(f"{name} = {value}" for name, value in self.fixed.items())),
            ("over", "; ".join(map(str, self.axes))),
        ]
        return [fact for fact in facts if fact[1]]

    def to_json(self) -> dict[str, Any]:
        statement = self.statement
        over = {a.name: list(a.values) or {"low": a.low, "high": a.high} for a in self.axes}
        return {
            "expression": self.expression,
            "model": statement.model.to_json(),
            "hypotheses": list(statement.given),
            "where": dict(statement.where),
            "fixed": dict(self.fixed),
            "over": over,
        }


def read_question(
    expression: Any,
    over: Mapping[Any, Any],
    at: Mapping[Any, Any] | None,
    model: Model,
    given: Collection[Any],
    integers: Collection[Any],
    where: Mapping[Any, Any] | None,
    digits: int,
) -> Question:
    if type(digits) is not int or not 1 <= digits <= MAX_DIGITS:
        raise LimitError(f"the number of digits must be from 1 to {MAX_DIGITS:,}")
    if not isinstance(over, Mapping):
        raise InputError(f"the ranges must be a dict such as {{'B': (0.001, 1)}}, not {type(over).__name__}")
    if isinstance(given, str) or isinstance(integers, str):
        raise InputError("`given` and `integers` must be lists of texts, not one text")
    if not isinstance(model, Model):
        raise InputError(f'expected a Model, such as Model(prior="beta(1,1)"), not {type(model).__name__}')
    if isinstance(expression, str) and not expression.strip():
        raise InputError("the expression is empty")
    texts = read_statement(expression, given, model, integers, where=where)
    statement = texts.statement
    own = frozenset(head.partition("(")[0].strip() for head, _ in statement.where)
    term = parse(statement.shows, own)
    question = Question(
        str(term),
        term.is_formula,
        statement if term.is_formula else replace(statement, shows=has_value(statement.shows)),
        tuple(read_axis(_name(name), each) for name, each in over.items()),
        {_name(name): str(text) for name, text in read_values({} if at is None else at).items()},
        digits,
        notes_of(texts.all),
    )
    return _checked(question)


def _name(text: Any) -> str:
    if (term := parse(read_head(text))).op != "var":
        raise InputError(f"{term} is not the name of a variable")
    return term.name


def _checked(question: Question) -> Question:
    problem, names = question.problem, [*question.fixed, *(axis.name for axis in question.axes)]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{name} is given twice: give it one value or one range")
        if name not in question.variables and not (
            name in question.fixed and name in problem.setting.variables
        ):
            listed = ", ".join(problem.variables) or "none"
            raise InputError(f"{question.expression} does not depend on {name}: its variables are {listed}")
    fixed = {name: question.number(text, {}) for name, text in question.fixed.items()}
    listed_values = [(a.name, question.number(x, {})) for a in question.axes if not a.needs for x in a.values]
    for name, (text, near) in (*fixed.items(), *listed_values):
        if question.is_integer(name) and near.denominator != 1:
            raise InputError(f"{name} must be an integer, not {text}")
    values = {name: text for name, (text, _) in fixed.items()}
    validate(problem.setting, values)
    return replace(question, fixed=values, notes=(*question.notes, *problem.notes))
