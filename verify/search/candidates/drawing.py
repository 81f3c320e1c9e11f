"""A candidate, as a function of its choices."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from flint import fmpq

from verify.search.candidates import members
from verify.search.candidates.candidate import Candidate
from verify.search.candidates.choices import Choices, Irrational, as_term
from verify.search.candidates.dependencies import PRIOR, SIGNAL, UTILITY, Dependencies, member
from verify.search.candidates.layout import Layout
from verify.search.candidates.plan import Bound, Step
from verify.search.candidates.space import Space
from verify.search.candidates.spans import Span, Style, decade
from verify.search.screen.formulas import Screen
from verify.search.screen.numbers import Number, fraction, sign
from verify.trusted.errors import Undecided, Undefined
from verify.trusted.language.macros import Macro
from verify.trusted.language.parser import parse_expression, parse_function
from verify.trusted.language.terms import OVER_PRIOR, Term, called, substitute, subterms
from verify.trusted.model.quantities import QUANTITIES

_LONGEST_BOUND = 250  # bits


class Infeasible(Undecided):
    """No value meets a hypothesis that defines a variable."""


def build(space: Space, choices: Choices, begun: list[Candidate]) -> Candidate:
    """Each candidate is added to `begun` at its start, so that its work is known even if it fails."""
    if not space.tables:
        return _filled(space, space.layout, space.layout.steps, choices, begun)
    last = max((i for i, step in enumerate(space.layout.steps) if step.name in space.indices), default=-1)
    # Tables grow fast with their indices, and a small one mostly shows whatever a large one would.
    style = choices.style
    choices.style = min(style, Style.SIMPLE)
    values = _filled(space, space.layout, space.layout.steps[: last + 1], choices, begun).values
    indices = {name: values[name] for name in sorted(space.indices)}
    layout = space.grounded(indices)
    choices.style, choices.styles = style, {}
    choices.made = {name: made for name, made in choices.made.items() if name in indices}
    return _filled(space, layout, layout.steps, choices, begun)


def _filled(
    space: Space, layout: Layout, steps: Sequence[Step], choices: Choices, begun: list[Candidate]
) -> Candidate:
    screen = Screen({}, space.setting, layout.formulas, space.coarse, layout.checks_ranges)
    candidate = Candidate(space, layout, choices.made, screen)
    begun.append(candidate)
    if space.hint is not None:
        own = frozenset(space.problem.functions)
        for head, body in space.hint.functions.items():
            name, parameters = parse_function(head, own)
            screen.functions[name] = Macro(parameters, parse_expression(body))
    for step in steps:
        if not step.name.startswith("@"):
            value = candidate.values[step.name] = _number(space, candidate, step, choices)
            exact = fmpq(value.numerator, value.denominator)
            screen.values[step.name] = (
                screen.value(value.term, {}) if isinstance(value, Irrational) else exact
            )
        elif space.hint is None:
            _draw_member(space, candidate, step.name, choices)
    return candidate


def _draw_member(space: Space, candidate: Candidate, name: str, choices: Choices) -> None:
    setting, screen, before = space.setting, candidate.screen, len(choices.made)
    if name == PRIOR:
        steepest = max(Fraction(0), Fraction(candidate.values.get("G", 0)))
        candidate.drawn[name] = screen.prior = members.draw_prior(choices, setting.prior.family, steepest)
        if space.uses_shape and (shape := screen.prior.shape) is not None:
            screen.functions["shape"] = Macro(("p",), shape)
    elif name == SIGNAL:
        candidate.drawn[name] = rate = members.draw_signal(choices, setting.signal.family)
        screen.functions["s"] = Macro(("p",), rate)
    elif name == UTILITY:
        decay = [fraction(screen.value(term, screen.values)) for term in setting.utility.arguments]
        candidate.drawn[name] = utility = members.draw_utility(choices, setting.utility.family, decay)
        screen.functions["u"] = Macro(("p", "t"), utility)
    else:
        function = next(function for function in space.problem.functions if member(function) == name)
        candidate.drawn[name] = body = members.draw_function(choices, name, space.problem.functions[function])
        screen.functions[function] = Macro(space.problem.functions[function], body)
    screen.forget_cuts()
    candidate.evaluator = None
    candidate.work += 20 * (len(choices.made) - before)


def _number(space: Space, candidate: Candidate, step: Step, choices: Choices) -> Fraction:
    screen, span = candidate.screen, step.span
    for bound in step.bounds:
        try:
            if not all(screen.room(guard, screen.values).holds for guard in bound.guards):
                continue
            slope, rest = (screen.value(term, screen.values) for term in (bound.slope, bound.rest))
            if not (direction := sign(slope)):
                continue
            root = -rest / slope
            if bound.op == "==":
                return _defined(candidate, bound, root, span)
            edge = _inner_edge(root, direction)
        except Infeasible:
            raise
        except (Undecided, Undefined, KeyError):  # the hypothesis itself is checked later
            continue
        span = (span.above if direction > 0 else span.below)(edge, bound.op == ">")
    # The plainest utility of a class goes with the plainest parameters of the class.
    of_class = space.setting.utility.expression is None and step.name in space.setting.utility.parameters
    plain = of_class and choices.style_of("utility") == Style.LEAST
    return choices.number(
        step.name, span, Style.LEAST if plain else None, candidate.layout.landmarks.get(step.name, ())
    )


def _defined(candidate: Candidate, bound: Bound, root: Number, span: Span) -> Fraction:
    """The exact value that an equation gives its unknown."""
    if type(root) is not fmpq:
        if not span.integer and _is_elementary(bound.root, candidate.space.needs):
            closed = substitute(
                bound.root, {name: as_term(candidate.values[name]) for name in bound.root.free}
            )
            return Irrational.near(fraction(root), closed)
        with suppress(Undecided, Undefined):
            root = (
                candidate.exactly(lambda evaluator: evaluator.value(bound.root))
                if candidate.is_tame
                else None
            )
    if type(root) is not fmpq or (span.integer and root.q != 1):
        raise Infeasible("an equation has no solution that can be written down")
    return fraction(root)


def _is_elementary(term: Term, needs: Dependencies) -> bool:
    uses_prior = any(part.op in OVER_PRIOR for part in subterms(term))
    return needs(term) == term.free and not uses_prior and not called(term) & QUANTITIES.keys()


def _inner_edge(root: Number, direction: int) -> Fraction:
    """The bound itself if it is a short fraction, else a decimal just inside it."""
    if type(root) is fmpq and root.height_bits() <= _LONGEST_BOUND:
        return fraction(root)
    edge = fraction(root if type(root) is fmpq else root.upper() if direction > 0 else root.lower())
    if not edge:
        return edge
    unit = Fraction(10) ** (decade(abs(edge)) - 14)
    return (round(edge / unit) + direction) * unit
