"""Whatever a user passes, as statement text. Trusted code sees only that text, and so does a certificate.

sympy is imported only for an object that is neither text nor a number.

>>> read(r"\\mu_k^{t+1} \\le \\mu_k^t")
'mu(t + 1, k) <= mu(t, k)'
"""

import numbers
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from types import MappingProxyType
from typing import Any

from verify.symbolic import ordering
from verify.symbolic.latex.tokens import is_latex
from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.macros import Macro
from verify.trusted.language.parser import parse, parse_signature
from verify.trusted.language.statements import Model, Statement
from verify.trusted.language.terms import Term, call, var
from verify.trusted.model.problem import ALWAYS_INTEGERS, Problem, elaborate
from verify.trusted.model.setting import parse_model

Formula = Any  # text, LaTeX, a number or a sympy object
_NO_NAMES: Mapping[str, int] = MappingProxyType({})
_BOOLEAN = (
    "this is the bare boolean {}, and no formula is left to check: for a == b and a != b write sympy's "
    "Eq(a, b) and Ne(a, b); where sympy has settled a comparison, from its numbers or its symbols' "
    "assumptions, "
    "write it as Ge(a, b, evaluate=False) or as text; and write a derivative in the model as Derivative(...)"
)


class Reading(str):
    """Statement text that remembers what came with it, also through `dataclasses.replace`."""

    notes: tuple[str, ...] = ()  # on how a doubtful place was read
    symbols: tuple[Any, ...] = ()  # the user's own, which may carry assumptions
    assumed: tuple[Term, ...] = ()  # by those symbols
    crossing: bool = False  # it has a sum whose limits may cross, unless a hypothesis says otherwise


def read(
    value: Formula,
    known: Iterable[Term] = (),
    declared: Mapping[str, int] = _NO_NAMES,
    model: Model | None = None,
) -> str:
    """A sympy Lambda becomes "x -> x^2". `known` holds the hypotheses at hand.

    `declared` gives the statement's own functions and abbreviations, with their numbers of arguments.
    """
    if isinstance(value, str):
        return _read_latex(value, declared, model) if is_latex(value) else value
    if isinstance(value, bool) or type(value).__name__ in ("bool", "bool_", "BooleanTrue", "BooleanFalse"):
        raise InputError(_BOOLEAN.format(value))
    is_number = isinstance(value, numbers.Real | Decimal) or type(value).__name__ in ("fmpq", "fmpz")
    if is_number and not hasattr(value, "free_symbols"):
        try:
            return str(value)
        except ValueError:
            raise LimitError("a number has too many digits: write it as text, with powers") from None
    return _read_sympy(value, ordering.linear(known))


def _reading(text: object, notes: Iterable[str] = ()) -> Reading:
    try:
        found = Reading(text)
    except RecursionError:
        raise LimitError("the expression is nested too deeply") from None
    found.notes = tuple(dict.fromkeys(notes))
    return found


def _read_latex(text: str, declared: Mapping[str, int], model: Model | None = None) -> Reading:
    from verify.symbolic.latex.notation import Notation

    notation = Notation(text, declared, None if model is None else parse_model(model))
    try:
        return _reading(notation.term(), notation.notes)
    except RecursionError:
        raise LimitError("the LaTeX is nested too deeply") from None


def _read_sympy(value: Any, facts: ordering.Facts) -> Reading:
    if not (hasattr(value, "free_symbols") or hasattr(value, "_sympy_")):
        raise InputError(f"expected text, LaTeX or a sympy expression, not {type(value).__name__}")
    import sympy

    from verify.symbolic.algebra.assumptions import assumptions
    from verify.symbolic.algebra.from_sympy import Reader

    if isinstance(value, type):
        raise InputError(f"{value.__name__} is a function: give it its arguments, as in {value.__name__}(t)")
    if not isinstance(value := sympy.sympify(value, strict=True), sympy.Basic):
        raise InputError(f"expected one expression, not {type(value).__name__}")
    reader = Reader(value)
    text = reader.arrow(value, facts) if isinstance(value, sympy.Lambda) else reader.term(value, facts)
    found = _reading(text, reader.notes)
    own = dict.fromkeys(reader.symbols)
    found.symbols = tuple(symbol for symbol in own if symbol.is_Symbol)
    found.assumed = tuple(dict.fromkeys(formula for symbol in own for formula in assumptions(symbol)))
    found.crossing = reader.crossing
    return found


def read_for(problem: Problem, value: Formula, abbreviations: Mapping[str, Macro] | None = None) -> str:
    """A further formula about a statement, such as a step of its proof."""
    if isinstance(value, str) and not is_latex(value):
        return value
    macros = problem.abbreviations if abbreviations is None else abbreviations
    declared = {str(name): len(parameters) for name, parameters in problem.functions.items()}
    declared |= {name: len(macro.parameters) for name, macro in macros.items()}
    return read(value, problem.hypotheses, declared, problem.statement.model)


def read_head(value: Formula) -> str:
    """What is declared or given a value: a name, or one with its arguments."""
    if not (isinstance(value, str) and (is_latex(value) or "^" in value)):
        return read(value)
    from verify.symbolic.latex.notation import Notation

    return str(Notation(value, _NO_NAMES).head())


def read_values(values: Mapping[Any, Formula], what: str = "the values") -> dict[str, str]:
    """Names with their values. A float is read as it prints: 0.1 is 1/10."""
    if not isinstance(values, Mapping):
        raise InputError(f"{what} must be a dict, not {type(values).__name__}")
    found = {read_head(name): read(value) for name, value in values.items()}
    if len(found) < len(values):
        raise InputError(f"{what} give one name twice")
    return found


def read_option(name: str, value: Any) -> str:
    """A field of a Model. LaTeX may be the paper's whole equation, and a prior may be a random variable."""
    if isinstance(value, str):
        return _option_in_latex(name, value) if is_latex(value) else value
    if name == "prior":
        from verify.symbolic.distributions import as_prior

        family, parts = as_prior(value)
        return _joined(family, [read(part) for part in parts], "p")
    if type(value).__name__ == "Lambda":
        import sympy

        names = {"utility": "p t", "observations": "t"}.get(name, "p").split()
        if len(names) != len(value.variables):
            raise InputError(f"the {name} must be a function of {' and '.join(names)}")
        value = value(*map(sympy.Symbol, names))
    return _joined("{}", [read(value)], "p", "t")


def _option_in_latex(name: str, text: str) -> Reading:
    left, sign, right = (*re.split(r"(=|\\coloneqq\b|\\propto\b|\\sim\b)", text, maxsplit=1), "", "")[:3]
    if not sign or "Beta" in left:  # the paper writes Beta(\alpha=0.4, \beta=1) too
        right = re.sub(r"\\(?:alpha|beta)\s*=", "", text) if sign else text
    found = _read_latex(right, _NO_NAMES)
    if name != "prior":
        return found
    named = re.sub(r"\bBeta\(", "beta(", found)
    return _reading(
        f"density({found})" if named == found and "p" in parse(found).free else named, found.notes
    )


def _joined(template: str, parts: list[str], *bound: str) -> Reading:
    found = _reading(template.format(*parts), notes_of(parts))
    found.symbols = tuple(symbols_of(parts).values())
    found.assumed = tuple(formula for formula in _assumed(parts) if not formula.free & set(bound))
    return found


def notes_of(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(note for text in texts for note in getattr(text, "notes", ())))


def symbols_of(texts: Iterable[str]) -> dict[str, Any]:
    """The user's symbols by name. Of two with one name, the first counts."""
    symbols = [symbol for text in texts for symbol in getattr(text, "symbols", ())]
    return {str(read(symbol)): symbol for symbol in reversed(symbols)}


def _assumed(texts: Iterable[str]) -> list[Term]:
    return list(dict.fromkeys(formula for text in texts for formula in getattr(text, "assumed", ())))


def options(model: Model) -> list[str]:
    return [getattr(model, option.name) for option in fields(model)]


@dataclass(frozen=True)
class Texts:
    """The parts of a statement as they were read. What the symbols assume is in `given` and `integers`."""

    shows: str
    given: tuple[str, ...] = ()
    model: Model = Model()
    integers: tuple[str, ...] = ()
    functions: tuple[str, ...] = ()
    where: Mapping[str, str] = field(default_factory=dict)

    @property
    def all(self) -> list[str]:
        return [
            self.shows,
            *self.given,
            *self.where.values(),
            *self.where,
            *self.integers,
            *options(self.model),
        ]

    @property
    def own(self) -> frozenset[str]:
        """The names of its functions and abbreviations."""
        return frozenset(parse_signature(head)[0] for head in (*self.functions, *self.where))

    @property
    def is_formula(self) -> bool:
        return parse(self.shows, self.own).is_formula

    @property
    def problem(self) -> Problem:
        """For a mere expression, the conclusion is that it is 0."""
        statement = self.statement
        return elaborate(statement if self.is_formula else replace(statement, shows=f"({self.shows}) == 0"))

    @property
    def statement(self) -> Statement:
        given, integers, functions = (
            tuple(map(str, texts)) for texts in (self.given, self.integers, self.functions)
        )
        where = tuple((str(head), str(body)) for head, body in self.where.items())
        return Statement(
            str(self.shows), given, Model(*map(str, options(self.model))), integers, functions, where
        )


def read_statement(
    shows: Formula,
    given: Collection[Formula] = (),
    model: Model = Model(),  # noqa: B008 (frozen)
    integers: Collection[Formula] = (),
    functions: Collection[Formula] = (),
    where: Mapping[Formula, Formula] | None = None,
    whole: bool = False,
) -> Texts:
    """A sympy Implies is taken apart into hypotheses and a conclusion, unless it is to stay `whole`."""
    if not isinstance(model, Model):
        raise InputError(f'expected a Model, such as Model(prior="beta(1,1)"), not {type(model).__name__}')
    if not isinstance(where := {} if where is None else where, Mapping):
        raise InputError(f"`where` must be a dict, not {type(where).__name__}")
    parts = [shows, *given, *integers, *functions, *where, *where.values(), *options(model)]
    if all(type(part) is str and not is_latex(part) for part in parts):
        return Texts(shows, tuple(given), model, tuple(integers), tuple(functions), where)
    if type(shows).__name__ == "Implies" and not whole:
        premise, shows = shows.args
        given = [*given, *(premise.args if type(premise).__name__ == "And" else [premise])]
    heads, signatures = list(map(read_head, where)), tuple(map(read_head, functions))
    declared = {
        str(name): len(parameters) for name, parameters in map(parse_signature, (*signatures, *heads))
    }
    if len(declared) < len(heads) + len(signatures):
        raise InputError("a function or an abbreviation is declared twice")

    def attempt(known: tuple[Term, ...]) -> Texts:
        bodies = {}
        for head, body in zip(heads, where.values(), strict=True):
            parameters = parse_signature(head)[1]
            outer = [fact for fact in known if not fact.free & set(parameters)]
            bodies[head] = _joined("{}", [text := read(body, outer, declared, model)], *parameters)
            bodies[head].crossing = getattr(text, "crossing", False)
        conclusion, *hypotheses = (read(part, known, declared, model) for part in (shows, *given))
        names = tuple(map(read_head, integers))
        return _with_assumptions(Texts(conclusion, tuple(hypotheses), model, names, signatures, bodies))

    texts = attempt(())
    if any(getattr(text, "crossing", False) for text in texts.all):
        texts = attempt(texts.problem.hypotheses)
    _require_declared((shows, *given, *where.values()), declared)
    return texts


def _with_assumptions(texts: Texts) -> Texts:
    given, integers = list(texts.given), list(texts.integers)
    formulas = [texts.shows, *given, *texts.where.values(), *integers, *options(texts.model)]
    for text in [
        text for text in given if isinstance(text, Reading) and re.fullmatch(r"integer\(\w+\)", text)
    ]:
        if text[8:-1].isidentifier() and text[8:-1] not in texts.where:
            given.remove(text)
            integers.append(text[8:-1])
    for formula in _assumed(formulas):
        names = [name for name in formula.free if formula == call("integer", var(name))]
        if names and names[0] not in texts.where:
            integers += set(names) - ALWAYS_INTEGERS
        elif str(formula) not in given:
            given.append(str(formula))
    return replace(texts, given=tuple(given), integers=tuple(dict.fromkeys(integers)))


def _require_declared(parts: Iterable[Any], declared: Mapping[str, int]) -> None:
    """A sympy Function may be a slip, so it does not declare itself."""
    for part in parts:
        if hasattr(part, "atoms"):
            from verify.symbolic.algebra.from_sympy import unknown_functions

            for applied in unknown_functions(part, declared):
                name, arguments = applied.func.__name__, ", ".join("xyzvw"[: len(applied.args)])
                raise InputError(
                    f"unknown function '{name}': take a quantity from verify.symbols, define it in `where`, "
                    f'or leave it unspecified with functions=["{name}({arguments})"]'
                )
