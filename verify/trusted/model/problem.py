"""A statement, parsed, with every hypothesis that it carries made explicit."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.parser import BUILT_IN, parse, parse_formula, parse_function
from verify.trusted.language.slips import likely_slips
from verify.trusted.language.statements import Statement
from verify.trusted.language.terms import FUNCTIONS, PREDICATES, Term, call, conjuncts, subterms, var
from verify.trusted.model.abbreviations import abbreviations_of, check_binders, written_in_full
from verify.trusted.model.demands import Walk
from verify.trusted.model.quantities import QUANTITIES, YIELDING
from verify.trusted.model.ranges import ranges, released_ranges
from verify.trusted.model.setting import Setting, parse_model

ALWAYS_INTEGERS = frozenset({"t", "k", "T"})
MAX_HYPOTHESES = 100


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
    ranges: tuple[Term, ...]  # of the quantities, assumed
    given: tuple[Term, ...]
    conclusion: Term
    owed: tuple[Term, ...] = ()  # ranges that a proof must show
    premises: tuple[Term, ...] = ()  # of the conclusion, where an example must meet them too

    @property
    def hypotheses(self) -> tuple[Term, ...]:
        whole = [call("integer", var(name)) for name in self.variables if name in self.integers]
        return (*whole, *self.setting.hypotheses, *self.ranges, *self.given)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was read in a way that may not have been meant."""
        own, statement = frozenset({*self.functions, *self.abbreviations}), self.statement
        texts = (statement.shows, *statement.given, *dict(statement.where).values())
        notes = [note for text in texts for note in likely_slips(text, own)]
        if self.setting.signal.family == "expression" and "noisy" not in statement.model.signal.lower():
            notes += likely_slips(statement.model.signal)
        about_the_model = self.ranges or "B" in self.variables
        if about_the_model and any("N" in formula.free for formula in (self.conclusion, *self.given)):
            notes.append(
                "N is a free variable: sizes are shares of the pool, so B is already the paper's B/N"
            )
        return tuple(dict.fromkeys(notes))

    def read(self, text: str) -> Term:
        """Parse more text with this statement's abbreviations."""
        return expand(parse(text, frozenset({*self.functions, *self.abbreviations})), self.abbreviations)


@lru_cache(maxsize=4096)
def elaborate(statement: Statement, as_released: bool = False) -> Problem:
    """With `as_released`, the ranges are those that release 0.1.0 assumed, for its certificates."""
    if len(statement.given) + len(statement.where) + len(statement.functions) > MAX_HYPOTHESES:
        raise LimitError(f"too many hypotheses and definitions: the limit is {MAX_HYPOTHESES}")
    setting = parse_model(statement.model)
    functions = dict(parse_function(text, YIELDING) for text in statement.functions)
    abbreviations = abbreviations_of(statement.where, frozenset(functions), setting)
    _check_names(statement, setting, functions, abbreviations)
    own = frozenset({*functions, *abbreviations})
    conclusion, *given = (
        written_in_full(parse_formula(text, own), abbreviations, setting)
        for text in (statement.shows, *statement.given)
    )
    given = [part for formula in given for part in conjuncts(formula)]
    for formula in (conclusion, *given):
        check_calls(formula, setting, functions)
        check_binders(formula, setting)

    integers = ALWAYS_INTEGERS | setting.dynamics.integers | set(map(_variable_name, statement.integers))
    for name in sorted(integers & abbreviations.keys() - ALWAYS_INTEGERS):
        raise InputError(f"{name} is an abbreviation, not a variable: assume integer({name})")
    stated = [conclusion, *given, *setting.hypotheses]
    walk = Walk(setting, integers, horizon="T" in _variables(stated, setting))
    found = (released_ranges if as_released else ranges)(walk, given, conclusion)
    assumed = list(found.assumed)
    if any("T" in formula.free for formula in setting.hypotheses):
        assumed.append(parse("1 <= T"))
    variables = _variables([*stated, *assumed, *found.owed], setting)
    return Problem(
        statement,
        setting,
        tuple(sorted(variables)),
        integers & variables,
        functions,
        abbreviations,
        tuple(condition for condition in dict.fromkeys(assumed) if condition not in given),
        tuple(given),
        conclusion,
        found.owed,
        found.premises,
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


def _variables(formulas: list[Term], setting: Setting) -> frozenset[str]:
    """The free variables, with those that the quantities read."""
    return frozenset().union(*(f.free | setting.reads(f) & setting.variables for f in formulas))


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
    if len(functions) + len(macros) < len(statement.functions) + len(statement.where) or set(
        map(str, functions)
    ) & set(macros):
        raise InputError("a function or an abbreviation is declared twice")
    for name, parameters in functions.items():
        if not parameters:
            raise InputError(f"declare the function {name} with its parameters, as in {name}(x)")
    # An abbreviation reaches the statement's own text only, never the model's definitions.
    for name in (*functions, *macros):
        reserved = name in BUILT_IN or name in QUANTITIES and name not in YIELDING
        if reserved or (name in macros and name in setting.variables):
            raise InputError(f"the name {name} is taken by the model: choose another")
    for name, macro in macros.items():
        for early in sorted(macro.free & {other for other in macros if not macros[other].parameters}):
            raise InputError(f"the definition of {name} uses {early} before it is defined")
