"""A statement, parsed, with every hypothesis that it carries made explicit."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.macros import Macro, define, expand
from verify.trusted.language.parser import BUILT_IN, parse, parse_formula, parse_signature
from verify.trusted.language.statements import Statement
from verify.trusted.language.terms import (
    BINDERS,
    FUNCTIONS,
    PREDICATES,
    ZERO,
    Term,
    call,
    called,
    conjuncts,
    substitute,
    subterms,
    var,
)
from verify.trusted.model.quantities import COMPUTED, QUANTITIES
from verify.trusted.model.ranges import ranges
from verify.trusted.model.setting import Setting, parse_model

ALWAYS_INTEGERS = frozenset({"t", "k", "T"})
MAX_HYPOTHESES = 100
_WITHIN_HORIZON = frozenset(name for name, quantity in QUANTITIES.items() if "T" in quantity.ranges)


@dataclass(frozen=True, eq=False)
class Problem:
    """For all `variables`, `functions` and members of the setting's classes: hypotheses give conclusion.

    A case meets a hypothesis when that is defined and true there. Abbreviations are already expanded.
    """

    statement: Statement
    setting: Setting
    variables: tuple[str, ...]
    integers: frozenset[str]
    functions: Mapping[str, tuple[str, ...]]
    abbreviations: Mapping[str, Macro]
    ranges: tuple[Term, ...]
    given: tuple[Term, ...]
    conclusion: Term

    @property
    def hypotheses(self) -> tuple[Term, ...]:
        whole = [call("integer", var(name)) for name in self.variables if name in self.integers]
        return (*whole, *self.setting.hypotheses, *self.ranges, *self.given)

    def read(self, text: str) -> Term:
        """Parse more text with this statement's abbreviations."""
        return expand(parse(text), self.abbreviations)


@lru_cache(maxsize=4096)
def elaborate(statement: Statement) -> Problem:
    if len(statement.given) + len(statement.where) + len(statement.functions) > MAX_HYPOTHESES:
        raise LimitError(f"too many hypotheses and definitions: the limit is {MAX_HYPOTHESES}")
    setting = parse_model(statement.model)
    functions = dict(map(parse_signature, statement.functions))
    abbreviations = define(dict(statement.where))
    _check_names(statement, setting, functions, abbreviations)
    for text in (statement.shows, *statement.given, *dict(statement.where).values()):
        _check_abbreviations(parse(text), abbreviations)
    conclusion, *given = (
        expand(parse_formula(text), abbreviations) for text in (statement.shows, *statement.given)
    )
    given = [part for formula in given for part in conjuncts(formula)]
    for formula in (conclusion, *given):
        check_calls(formula, setting, functions)
        _check_binders(formula, setting)

    integers = ALWAYS_INTEGERS | {_variable_name(text) for text in statement.integers}
    stated = [conclusion, *given, *setting.hypotheses]
    horizon = "T" in _variables(stated, setting)
    brought = [c for formula in (*given, conclusion) for c in ranges(formula, integers, horizon)]
    if any("T" in formula.free for formula in setting.hypotheses):
        brought.append(parse("1 <= T"))
    variables = _variables(stated + brought, setting)
    return Problem(
        statement,
        setting,
        tuple(sorted(variables)),
        integers & variables,
        functions,
        abbreviations,
        tuple(condition for condition in dict.fromkeys(brought) if condition not in given),
        tuple(given),
        conclusion,
    )


def check_calls(term: Term, setting: Setting, functions: Mapping[str, tuple[str, ...]]) -> None:
    """Every function is known and has the right number of arguments."""
    for part in subterms(term):
        if part.op != "call" or part.name in FUNCTIONS or part.name in PREDICATES:
            continue
        parameters = QUANTITIES[part.name].parameters if part.name in QUANTITIES else functions.get(part.name)
        if parameters is None:
            known = (*QUANTITIES, *FUNCTIONS, *PREDICATES, *functions)
            close = get_close_matches(part.name.lower(), {name.lower() for name in known}, n=1, cutoff=0.75)
            meant = " or ".join(name for name in known if name.lower() in close)
            hint = f"did you mean {meant}? A" if meant else "a"
            raise InputError(f"unknown function '{part.name}' ({hint} product is written with *)")
        if len(parameters) != len(part.args):
            raise InputError(
                f"write {part.name}({', '.join(parameters)}), with {len(parameters)} argument(s)"
            )
        if part.name in ("P", "shape") and not setting.prior.has_density:
            raise InputError(f"{part.name}(...) needs a prior with a density, such as the class any-density")


def _check_abbreviations(term: Term, macros: Mapping[str, Macro]) -> None:
    """Abbreviations cannot see a bound variable: with F = x^2, diff(F, x) would silently be 0."""
    for binder in subterms(term):
        if macros and binder.op in BINDERS:
            for name in sorted(
                (binder.args[0].free - {binder.name} | called(binder.args[0])) & macros.keys()
            ):
                if binder.name in macros[name].free:
                    raise InputError(
                        f"{name} depends on {binder.name}, which is bound where {name} is used: "
                        f"make {binder.name} a parameter of {name}, or bind another name"
                    )


def _check_binders(formula: Term, setting: Setting) -> None:
    """Quantities cannot see a bound variable, so diff(mean(1), a) under beta(a, b) would silently be 0."""
    for binder in subterms(formula):
        if binder.op in BINDERS and binder.name in setting.variables:
            body = substitute(binder.args[0], {binder.name: ZERO})
            timed = binder.name == "T" and called(body) & _WITHIN_HORIZON
            if timed or binder.name in _variables([body], setting):
                raise InputError(
                    f"{binder.name} belongs to the model, so it cannot be bound around the model's "
                    "quantities: leave it free, or write the quantity out"
                )


def _variables(formulas: list[Term], setting: Setting) -> frozenset[str]:
    """The free variables, with those that the model's definitions mention."""
    written_out = [setting.write_out(formula) for formula in formulas]
    found = frozenset().union(*(formula.free for formula in (*formulas, *written_out)))
    if any(called(formula) & set(COMPUTED) for formula in formulas):
        return found | setting.variables
    uses_prior = any(part.op == "expect" for formula in written_out for part in subterms(formula))
    return found | setting.prior.parameters if uses_prior else found


def _variable_name(text: str) -> str:
    term = parse(text)
    if term.op != "var":
        raise InputError(f"{text!r} is not the name of a variable")
    return term.name


def _check_names(
    statement: Statement,
    setting: Setting,
    functions: Mapping[str, tuple[str, ...]],
    macros: Mapping[str, Macro],
) -> None:
    if len(functions) + len(macros) < len(statement.functions) + len(statement.where) or set(functions) & set(
        macros
    ):
        raise InputError("a function or an abbreviation is declared twice")
    for name, parameters in functions.items():
        if not parameters:
            raise InputError(f"declare the function {name} with its parameters, as in {name}(x)")
    # An abbreviation reaches the statement's own text only, never the model's definitions.
    for name in (*functions, *macros):
        if name in QUANTITIES or name in BUILT_IN or (name in macros and name in setting.variables):
            raise InputError(f"the name {name} is taken by the model: choose another")
    for name, macro in macros.items():
        for early in sorted(macro.free & {other for other in macros if not macros[other].parameters}):
            raise InputError(f"the definition of {name} uses {early} before it is defined")
