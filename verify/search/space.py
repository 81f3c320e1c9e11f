"""The instances of a statement, as a function of choices."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache

from flint import fmpq

from verify.allocate.computed import COMPUTED
from verify.errors import InputError, Undecided, Undefined
from verify.logic.claims import Instance, Model
from verify.logic.macros import Macro
from verify.logic.parser import parse_expression, parse_signature
from verify.logic.terms import OVER_PRIOR, Term, apply, called, substitute, subterms, var
from verify.model.priors import Prior
from verify.model.problem import Problem
from verify.model.quantities import QUANTITIES
from verify.model.setting import parse_model
from verify.numeric.evaluator import Evaluator
from verify.numeric.instances import Given
from verify.search import members
from verify.search.choices import Choice, Choices, Irrational, as_term
from verify.search.layout import Aim, Layout, lay_out
from verify.search.needs import PRIOR, SIGNAL, UTILITY, Dependencies, member
from verify.search.plan import Bound, Step
from verify.search.screen.formulas import Screen
from verify.search.screen.numbers import Number, fraction, sign
from verify.search.spans import Span, decade

EXACT_WORK = 60_000
_LONGEST_BOUND = 250  # bits


class Infeasible(Undecided):
    """No value meets a hypothesis that defines a variable."""


@dataclass(eq=False)
class Case:
    """One candidate. `work` is what it has cost beyond the screen's own."""

    space: "Space"
    layout: Layout
    choices: dict[str, Choice]
    screen: Screen
    values: dict[str, Fraction] = field(default_factory=dict)
    drawn: dict[str, Prior | Term] = field(default_factory=dict)
    work: int = 0

    @cached_property
    def instance(self) -> Instance:
        problem, hint = self.space.problem, self.space.hint
        texts = {name: _text(found) for name, found in self.drawn.items()}
        functions = {name: str(as_term(self.values[name])) for name in self.layout.entries}
        for name, parameters in problem.functions.items():
            if name not in self.space.tables or not any(key.startswith(f"{name}(") for key in functions):
                functions[f"{name}({', '.join(parameters)})"] = texts.get(member(name), "0")
        values = {name: str(as_term(self.values[name])) for name in problem.variables}
        if hint is not None:
            return Instance(values, hint.functions, hint.prior, hint.signal, hint.utility)
        return Instance(values, functions, *map(texts.get, (PRIOR, SIGNAL, UTILITY)))

    @property
    def is_tame(self) -> bool:
        """Whether exact evaluation is likely to be quick. Weights and points in [0, 1] cost little."""
        largest = self.space.largest_tame
        return all(
            abs(x) <= 1 and span.high is not None or (abs(x) <= largest and x.denominator <= largest)
            or isinstance(x, Irrational)
            for x, span, _ in self.choices.values()
        )  # fmt: skip

    def evaluator(self) -> Evaluator:
        """The rigorous evaluator, with the values and members chosen so far."""
        model, screen = self.space.model, self.screen
        texts = {
            name[1:]: _text(found) for name, found in self.drawn.items() if name in (PRIOR, SIGNAL, UTILITY)
        }
        setting = parse_model(Model(**{**vars(model), **texts}))
        functions = {
            name: Given(name, elsewhere=macro)
            for name, macro in screen.functions.items()
            if name not in QUANTITIES
        }
        values = {name: x.term if isinstance(x, Irrational) else x for name, x in self.values.items()}
        return Evaluator(setting, values, functions, COMPUTED, max_work=EXACT_WORK)


class Space:
    """`tables` are drawn entry by entry once the `indices` are. With a `hint`, its members stay as they are."""

    def __init__(
        self,
        problem: Problem,
        aim: Aim,
        needs: Dependencies,
        tables: Sequence[str] = (),
        indices: frozenset[str] = frozenset(),
        hint: Instance | None = None,
    ) -> None:
        self.problem, self.aim, self.needs, self.tables, self.hint = problem, aim, needs, tables, hint
        self.model, self.indices = problem.statement.model, indices
        formulas = (problem.conclusion, *problem.given)
        pinned = []
        if hint is not None:
            chosen = {name: getattr(hint, name) or text for name, text in vars(self.model).items()}
            self.model = Model(**chosen)
            # A member stays in its class while the parameters of the class stay.
            classes = [h for h in problem.setting.hypotheses if needs(h) & {PRIOR, SIGNAL, UTILITY}]
            names = sorted(frozenset().union(*(h.free for h in classes)))
            pinned = [apply("==", var(name), parse_expression(hint.values[name])) for name in names]
        self.setting = parse_model(self.model)
        self.layout = lay_out(problem, aim, needs, pinned)
        self._grounded: dict[tuple[Fraction, ...], Layout] = {}
        names = set().union(*map(called, formulas))
        integrates = any(part.op in (*OVER_PRIOR, "integral") for f in formulas for part in subterms(f))
        self.is_computed = bool(names & set(COMPUTED))
        self.largest_tame = 7 if self.is_computed else 24 if integrates or names & set(QUANTITIES) else 10**4

    def build(self, choices: Choices) -> Case:
        if not self.tables:
            return self._filled(self.layout, self.layout.steps, choices)
        last = max((i for i, step in enumerate(self.layout.steps) if step.name in self.indices), default=-1)
        values = self._filled(self.layout, self.layout.steps[: last + 1], choices).values
        indices = {name: values[name] for name in sorted(self.indices)}
        key, work = tuple(indices.values()), 0
        if key not in self._grounded:
            layout = self._grounded[key] = lay_out(
                self.problem, self.aim, self.needs, (), self.tables, indices
            )
            work = 40 * sum(formula.size for formula in (*layout.hypotheses, *layout.goals))
        choices.made = {name: made for name, made in choices.made.items() if name in indices}
        case = self._filled(self._grounded[key], self._grounded[key].steps, choices)
        case.work += work
        return case

    def _filled(self, layout: Layout, steps: Sequence[Step], choices: Choices) -> Case:
        screen = Screen(
            {}, dict(self.setting.functions), self.setting.prior, (*layout.hypotheses, *layout.goals)
        )
        case = Case(self, layout, choices.made, screen)
        if self.hint is not None:
            for head, body in self.hint.functions.items():
                name, parameters = parse_signature(head)
                screen.functions[name] = Macro(parameters, parse_expression(body))
        for step in steps:
            if not step.name.startswith("@"):
                value = case.values[step.name] = self._number(case, step, choices)
                exact = fmpq(value.numerator, value.denominator)
                screen.values[step.name] = (
                    screen.value(value.term, {}) if isinstance(value, Irrational) else exact
                )
            elif self.hint is None:
                self._draw_member(case, step.name, choices)
        return case

    def _draw_member(self, case: Case, name: str, choices: Choices) -> None:
        setting, screen, before = self.setting, case.screen, len(choices.made)
        if name == PRIOR:
            steepest = max(Fraction(0), Fraction(case.values.get("G", 0)))
            case.drawn[name] = screen.prior = members.draw_prior(choices, setting.prior.family, steepest)
            if self.uses_shape and (shape := screen.prior.shape) is not None:
                screen.functions["shape"] = Macro(("p",), shape)
        else:
            if name == SIGNAL:
                function, parameters, body = "s", ("p",), members.draw_signal(choices, setting.signal.family)
            elif name == UTILITY:
                rates = [fraction(screen.value(rate, screen.values)) for rate in setting.utility.arguments]
                function, parameters, body = (
                    "u",
                    ("p", "t"),
                    members.draw_utility(choices, setting.utility.family, rates),
                )
            else:
                function, parameters = name[1:-2], self.problem.functions[name[1:-2]]
                body = members.draw_function(choices, name, parameters)
            case.drawn[name], screen.functions[function] = body, Macro(parameters, body)
        screen.forget_cuts()
        case.work += 15 * (len(choices.made) - before)

    @cached_property
    def uses_shape(self) -> bool:
        return any(called(f) & {"shape", "P"} for f in (*self.layout.hypotheses, *self.layout.goals))

    def _number(self, case: Case, step: Step, choices: Choices) -> Fraction:
        screen, span = case.screen, step.span
        for bound in step.bounds:
            try:
                if not all(screen.room(guard, screen.values).holds for guard in bound.guards):
                    continue
                slope, rest = (screen.value(term, screen.values) for term in (bound.slope, bound.rest))
                if not (direction := sign(slope)):
                    continue
                root = -rest / slope
                if bound.op == "==":
                    return _defined(case, bound, root, span)
                edge = _inner_edge(root, direction)
            except Infeasible:
                raise
            except (Undecided, Undefined, KeyError):  # the hypothesis itself is checked later
                continue
            span = (span.above if direction > 0 else span.below)(edge, bound.op == ">")
        return choices.number(step.name, span)


def _defined(case: Case, bound: Bound, root: Number, span: Span) -> Fraction:
    """The exact value that an equation gives its unknown."""
    if type(root) is not fmpq:
        if (
            not span.integer
            and case.space.needs(bound.root) == bound.root.free
            and not any(
                part.op in OVER_PRIOR or part.name in QUANTITIES and part.op == "call"
                for part in subterms(bound.root)
            )
        ):
            closed = substitute(bound.root, {name: as_term(case.values[name]) for name in bound.root.free})
            return Irrational.near(fraction(root), closed)
        if not case.is_tame:
            raise Infeasible("an equation is too dear to solve")
        evaluator = case.evaluator()
        try:
            root = evaluator.value(bound.root)
        except (Undecided, Undefined, InputError):
            root = None
        case.work += 500 + evaluator.work
    if type(root) is not fmpq or (span.integer and root.q != 1):
        raise Infeasible("an equation has no solution that can be written down")
    return fraction(root)


def _inner_edge(root: Number, direction: int) -> Fraction:
    """The bound itself if it is a short fraction, else a decimal just inside it."""
    if type(root) is fmpq and root.height_bits() <= _LONGEST_BOUND:
        return fraction(root)
    edge = fraction(root if type(root) is fmpq else root.upper() if direction > 0 else root.lower())
    if not edge:
        return edge
    unit = Fraction(10) ** (decade(abs(edge)) - 14)
    return (round(edge / unit) + direction) * unit


@lru_cache(maxsize=512)
def _text(found: Prior | Term) -> str:
    return members.prior_text(found) if isinstance(found, Prior) else str(found)
