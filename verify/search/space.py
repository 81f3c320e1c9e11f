"""The instances of a statement, as a function of choices."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

from flint import fmpq

from verify.search import members
from verify.search.cases import Case
from verify.search.choices import Choices, Irrational, as_term
from verify.search.layout import Aim, Layout, lay_out
from verify.search.needs import PRIOR, SIGNAL, UTILITY, Dependencies, member
from verify.search.plan import Bound, Step
from verify.search.screen.formulas import Screen
from verify.search.screen.numbers import Number, fraction, sign
from verify.search.spans import Span, Style, decade
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.errors import Undecided, Undefined
from verify.trusted.language.macros import Macro
from verify.trusted.language.parser import parse_expression, parse_signature
from verify.trusted.language.statements import Instance, Model
from verify.trusted.language.terms import OVER_PRIOR, Term, apply, called, substitute, subterms, var
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import parse_model

_LONGEST_BOUND = 250  # bits


class Infeasible(Undecided):
    """No value meets a hypothesis that defines a variable."""


class Space:
    """`tables` are drawn entry by entry, after the `indices`. A `hint` fixes the members."""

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
        self.number = 0  # among the spaces of one search
        self.model, self.indices = problem.statement.model, indices
        formulas = (problem.conclusion, *problem.given)
        pinned = []
        if hint is not None:
            chosen = {name: getattr(hint, name) or text for name, text in vars(self.model).items()}
            self.model = Model(**chosen)
            # A member stays in its class while the parameters of the class stay.
            classes = [h for h in problem.setting.hypotheses if needs(h) & {PRIOR, SIGNAL, UTILITY}]
            fixed = sorted(frozenset().union(*(h.free for h in classes)))
            pinned = [apply("==", var(name), parse_expression(hint.values[name])) for name in fixed]
        self.setting = parse_model(self.model)
        self.layout = lay_out(problem, aim, needs, pinned)
        self._grounded: dict[tuple[Fraction, ...], Layout] = {}
        names = set().union(*map(called, formulas))
        integrates = any(part.op in (*OVER_PRIOR, "integral") for f in formulas for part in subterms(f))
        # Every prior is a member of these classes, and so is a few points' approximation of one.
        self.coarse = problem.setting.prior.family in ("any", "atomless") and any(map(_is_double, formulas))
        self.is_computed = bool(names & set(COMPUTED))
        self.largest_tame = 7 if self.is_computed else 24 if integrates or names & set(QUANTITIES) else 10**4

    def build(self, choices: Choices, begun: list[Case]) -> Case:
        """Each case is added to `begun` at its start, so that its work is known even if it fails."""
        if not self.tables:
            return self._filled(self.layout, self.layout.steps, choices, begun)
        last = max((i for i, step in enumerate(self.layout.steps) if step.name in self.indices), default=-1)
        # Tables grow fast with their indices, and a small one mostly shows whatever a large one would.
        style = choices.style
        choices.style = min(style, Style.SIMPLE)
        values = self._filled(self.layout, self.layout.steps[: last + 1], choices, begun).values
        indices = {name: values[name] for name in sorted(self.indices)}
        if (key := tuple(indices.values())) not in self._grounded:
            self._grounded[key] = lay_out(self.problem, self.aim, self.needs, (), self.tables, indices)
        choices.style, choices.styles = style, {}
        choices.made = {name: made for name, made in choices.made.items() if name in indices}
        return self._filled(self._grounded[key], self._grounded[key].steps, choices, begun)

    def _filled(self, layout: Layout, steps: Sequence[Step], choices: Choices, begun: list[Case]) -> Case:
        screen = Screen({}, self.setting.functions, self.setting.prior, layout.formulas, self.coarse)
        case = Case(self, layout, choices.made, screen)
        begun.append(case)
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
        elif name == SIGNAL:
            case.drawn[name] = rate = members.draw_signal(choices, setting.signal.family)
            screen.functions["s"] = Macro(("p",), rate)
        elif name == UTILITY:
            decay = [fraction(screen.value(term, screen.values)) for term in setting.utility.arguments]
            case.drawn[name] = utility = members.draw_utility(choices, setting.utility.family, decay)
            screen.functions["u"] = Macro(("p", "t"), utility)
        else:
            function = next(function for function in self.problem.functions if member(function) == name)
            case.drawn[name] = body = members.draw_function(choices, name, self.problem.functions[function])
            screen.functions[function] = Macro(self.problem.functions[function], body)
        screen.forget_cuts()
        case.evaluator = None
        case.work += 20 * (len(choices.made) - before)

    @cached_property
    def uses_shape(self) -> bool:
        return any(called(f) & {"shape", "P"} for f in self.layout.formulas)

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
        # The plainest utility of a class goes with the plainest parameters of the class.
        of_class = self.setting.utility.expression is None and step.name in self.setting.utility.parameters
        plain = of_class and choices.style_of("utility") == Style.LEAST
        return choices.number(
            step.name, span, Style.LEAST if plain else None, case.layout.landmarks.get(step.name, ())
        )


def _defined(case: Case, bound: Bound, root: Number, span: Span) -> Fraction:
    """The exact value that an equation gives its unknown."""
    if type(root) is not fmpq:
        if not span.integer and _is_elementary(bound.root, case.space.needs):
            closed = substitute(bound.root, {name: as_term(case.values[name]) for name in bound.root.free})
            return Irrational.near(fraction(root), closed)
        with suppress(Undecided, Undefined):
            root = case.exactly(lambda evaluator: evaluator.value(bound.root)) if case.is_tame else None
    if type(root) is not fmpq or (span.integer and root.q != 1):
        raise Infeasible("an equation has no solution that can be written down")
    return fraction(root)


def _is_elementary(term: Term, needs: Dependencies) -> bool:
    uses_prior = any(part.op in OVER_PRIOR for part in subterms(term))
    return needs(term) == term.free and not uses_prior and not called(term) & QUANTITIES.keys()


def _is_double(term: Term) -> bool:
    """Whether it integrates against the prior inside such an integral, with the outer variable."""
    if term.op == "call" and term.name in ("ordered", "pair", "risk", "strict_risk", "normal_risk"):
        return True
    if term.op not in ("expect", "of"):
        return any(map(_is_double, term.args))
    inner = (part for part in subterms(term.args[0]) if part.op in ("expect", "of"))
    return any(term.name in part.free for part in inner)


def _inner_edge(root: Number, direction: int) -> Fraction:
    """The bound itself if it is a short fraction, else a decimal just inside it."""
    if type(root) is fmpq and root.height_bits() <= _LONGEST_BOUND:
        return fraction(root)
    edge = fraction(root if type(root) is fmpq else root.upper() if direction > 0 else root.lower())
    if not edge:
        return edge
    unit = Fraction(10) ** (decade(abs(edge)) - 14)
    return (round(edge / unit) + direction) * unit
