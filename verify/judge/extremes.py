"""`maximize` and `minimize`: a rigorous value at the best point found, and a proved bound beyond it."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from verify.allocate.results import Facts, Result, Rows
from verify.judge import bounds
from verify.judge.findings import Finding
from verify.search.exploring import regions
from verify.search.exploring.axes import number_text
from verify.search.exploring.points import Point, evaluated, has_value
from verify.search.exploring.questions import Question, read_question
from verify.search.exploring.supervision import INTERRUPTED, supervised
from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.statements import MEMBERS, Instance, Model
from verify.trusted.language.verdicts import Verdict
from verify.trusted.model.problem import elaborate
from verify.workers.backstop import Post, Progress
from verify.workers.pool import Workers

MAX_EFFORT = 100_000
_DIGITS = 20  # to which points are compared
_BETTER = Fraction(1, 10**11)  # a smaller gain is not worth a longer number
_ATTEMPTS = 6
_FAR = 10**9


@dataclass(frozen=True, repr=False)
class Extreme(Result):
    """The expression is `decimal` at the point `at`. Where it has a value, it never passes `bound`.

    `finding` is the proof of the bound, whose certificate `finding.save(path)` writes.
    """

    question: Question
    is_maximum: bool
    point: Point
    exact_bound: str | None = None
    finding: Finding | None = None
    notes: tuple[str, ...] = ()
    interrupted: bool = False

    @property
    def at(self) -> dict[str, str]:
        return {name: text for name, text in self.point.at.items() if name not in self.question.fixed}

    @property
    def decimal(self) -> str:
        return str(self.point.decimal)

    @property
    def exact(self) -> str | None:
        return self.point.exact

    @property
    def bound(self) -> str | None:
        """As a decimal, rounded outwards."""
        if self.exact_bound is None:
            return None
        return number_text(bounds.rounded(Fraction(self.exact_bound), self.question.digits, self.is_maximum))

    @property
    def attained(self) -> bool:
        """Whether the value is proved to be the extreme."""
        return bool(self.exact and self.exact_bound and Fraction(self.exact) == Fraction(self.exact_bound))

    def to_json(self) -> dict[str, Any]:
        fields = ("at", "decimal", "exact", "bound", "exact_bound", "attained", "notes", "interrupted")
        proof = None if self.finding is None else self.finding.to_json()
        return {
            **self.question.to_json(),
            **{name: getattr(self, name) for name in fields},
            "proof_of_bound": proof,
        }

    def _layout(self) -> tuple[str, Facts, Rows]:
        extreme, side = ("maximum", "<=") if self.is_maximum else ("minimum", ">=")
        short = self.exact and self.exact != self.decimal and len(self.exact) <= bounds.SHORT_FRACTION
        bound = f"{self.question.expression} {side} {self.exact_bound} is proved"
        facts = [
            *self.question.facts(),
            ("free", ", ".join(self.question.open_variables)),
            ("value", f"{self.decimal} (exactly {self.exact})" if short else self.decimal),
            (
                "at",
                ", ".join(f"{name} {'= ' * (name not in MEMBERS)}{text}" for name, text in self.at.items()),
            ),
            ("bound", "none proved" if self.exact_bound is None else bound),
        ]
        title = (
            f"The {extreme} of"
            if self.attained
            else f"The {'greatest' if self.is_maximum else 'least'} value found of"
        )
        return f"{title} {self.question.expression}", [fact for fact in facts if fact[1]], []


def _optimizer(is_maximum: bool) -> Callable[..., Extreme]:
    def optimize(
        expression: Any,
        over: Mapping[Any, Any] | None = None,
        *,
        at: Mapping[Any, Any] | None = None,
        model: Model = Model(),  # noqa: B008 (frozen)
        given: Collection[Any] = (),
        integers: Collection[Any] = (),
        where: Mapping[Any, Any] | None = None,
        digits: int = 15,
        effort: int = 1,
        seed: int = 0,
        jobs: int = 1,
        cluster: str | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Extreme:
        """The best value that a search finds, and a bound on the other side if one can be proved.

        `over` and `at` are as in `sweep`. Any other variable, and any class of the model, runs over all that
        the hypotheses allow. After Ctrl-C or `timeout` seconds the result holds what is known by then.

        >>> best = maximize("x*(1 - x)^2", {"x": (0, 1)})
        >>> best.at, best.exact, best.attained
        ({'x': '1/3'}, '4/27', True)
        """
        question = read_question(
            expression, {} if over is None else over, at, model, given, integers, where, digits
        )
        return _Optimization(question, 1 if is_maximum else -1, effort, seed, Workers(jobs, cluster)).result(
            timeout, progress
        )

    optimize.__name__ = optimize.__qualname__ = "maximize" if is_maximum else "minimize"
    return optimize


maximize, minimize = _optimizer(is_maximum=True), _optimizer(is_maximum=False)


class _Best(NamedTuple):
    height: Fraction  # the value times the sign
    instance: Instance
    point: Point


class _Optimization:
    def __init__(self, question: Question, sign: int, effort: int, seed: int, workers: Workers) -> None:
        if question.is_statement:
            raise InputError(
                f"{question.expression} is a statement: give an expression, such as one side of it"
            )
        for name, value, least in (("effort", effort, 1), ("seed", seed, 0)):
            if type(value) is not int or value < least:
                raise InputError(f"{name} must be a whole number, at least {least}")
        if effort > MAX_EFFORT:
            raise LimitError(f"the effort is too large: the limit is {MAX_EFFORT}")
        self.question, self.sign, self.effort, self.seed, self.workers = question, sign, effort, seed, workers
        self.region, self.notes = regions.as_hypotheses(question), list(question.notes)

    def result(self, timeout: float | None, progress: Progress | None) -> Extreme:
        found: list[Extreme] = []
        stages: list[Any] = [("Searching", 0, 1)]
        stopped = supervised(
            self._run,
            lambda news: (found if isinstance(news, Extreme) else stages).append(news),
            lambda: progress(*stages[-1]) if progress else None,
            self.workers,
            timeout,
        )
        if not found:
            raise (
                KeyboardInterrupt if stopped == INTERRUPTED else LimitError(f"no value was found: {stopped}")
            )
        notes = (*found[-1].notes, *[f"The work was cut short: {stopped}."] * bool(stopped))
        return replace(found[-1], notes=notes, interrupted=stopped == INTERRUPTED)

    def _run(self, post: Post) -> None:
        """The closest bound is tried first, then the loosest, and only if that is proved the one between."""
        best = self._searched(post)
        post(self._extreme(best))
        waiting, proved = self._bounds(best), False
        for attempt in range(_ATTEMPTS):
            post(("Proving a bound", attempt, attempt + len(waiting)))
            is_closest = waiting == self._bounds(best)
            finding = self._judged(bound := waiting.pop(0 if is_closest else -1))
            defined = has_value(self.question.expression)
            if finding.verdict == Verdict.PROVED:
                post(self._extreme(best, bound, finding))
                proved, waiting = True, [] if is_closest else waiting
            elif proved:
                return
            elif finding.verdict == Verdict.ILL_POSED and defined not in self.region.given:
                self.notes.append(f"It has no value at {finding.witness}. A bound is for where it has one.")
                self.region, waiting = (
                    replace(self.region, given=(*self.region.given, defined)),
                    self._bounds(best),
                )
                post(self._extreme(best))
            elif finding.witness and (other := self._better(finding.witness, best)):
                best, waiting = other, self._bounds(other)
                post(self._extreme(best))
            elif not is_closest:
                return
            if not waiting:
                return

    def _searched(self, post: Post) -> _Best:
        early: _Best | None = None  # shown if the search is cut short; it may depend on the workers

        def heard(instance: Instance | None, done: int, total: int) -> None:
            nonlocal early
            if instance is not None and (other := self._better(instance, early)):
                post(self._extreme(early := other))
            post(("Searching", done, total))

        if (instances := regions.as_list(self.question)) is None:
            from verify.search.exploring.ascent import Objective, best_points

            unknowns = (
                None if self.question.classes else len(self.question.variables - self.question.fixed.keys())
            )
            instances = best_points(
                Objective(self.region, self.sign, unknowns), self.effort, self.seed, self.workers, heard
            )
        best = None
        for instance in instances:
            best = self._better(instance, best) or best
        if best is not None:
            return best
        reasons = (f"at {each}, {self._point(each, _DIGITS).reason}" for each in instances)
        reason = next(reasons, "no case was found that meets the hypotheses and gives it one")
        raise InputError(f"{self.question.expression} has no value there: {reason}")

    def _point(self, instance: Instance, digits: int) -> Point:
        return evaluated(elaborate(self.region), instance, False, digits)

    def _better(self, instance: Instance, best: _Best | None) -> _Best | None:
        if (point := self._point(instance, _DIGITS)).decimal is None:
            return None
        height = self.sign * Fraction(point.exact or point.decimal)
        if best is not None and height <= best.height + abs(best.height) * _BETTER:
            return None
        shown = self._point(instance, self.question.digits)
        return _Best(height, instance, point if shown.decimal is None else shown)

    def _bounds(self, best: _Best) -> list[Fraction]:
        return [self.sign * x for x in bounds.upper_bounds(best.height, bool(best.point.exact), _DIGITS)]

    def _judged(self, bound: Fraction) -> Finding:
        """With the ranges as quantifiers, one evaluation may settle it. If not, the prover is asked."""
        shows = f"{self.question.expression} {'<=' if self.sign > 0 else '>='} {number_text(bound)}"
        options = {
            "effort": self.effort,
            "seed": self.seed,
            "jobs": self.workers.jobs,
            "cluster": self.workers.cluster,
        }
        whole = regions.as_quantifiers(self.question, shows)
        if whole is not None and bounds.holds_in_its_one_case(whole, dict(self.question.fixed)):
            return bounds.judged(whole, **options)
        return bounds.judged(replace(self.region, shows=shows), **options)

    def _extreme(self, best: _Best, bound: Fraction | None = None, finding: Finding | None = None) -> Extreme:
        text = None if bound is None else number_text(bound)
        found = Extreme(self.question, self.sign > 0, best.point, text, finding, tuple(self.notes))
        sizes = [abs(self.question.number(x, {})[1]) for name, x in found.at.items() if name not in MEMBERS]
        if found.attained or all(not x or 1 / _FAR < x < _FAR for x in sizes):
            return found
        far = "A value at this point is very large or very small: the extreme may be a limit, or infinite."
        return replace(found, notes=(*found.notes, far))
