"""A statement with each quantity as an unspecified function, and the way back to the definitions.

Written out, W(t) is a dozen sums of integrals, in which no tactic sees that W(t) <= B. So the tactics work
on a function `Q%W(t, B, T)`, and the kernel's rule `instantiate` puts its definition in afterwards. A mean
such as E(f, t, k) becomes the integral of f against an opaque weight, which keeps it linear in f.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

from verify.prover.core.derived import nested
from verify.trusted.errors import ProofFailed
from verify.trusted.kernel.building import Function, body_at, substitute
from verify.trusted.kernel.definedness import normal_form
from verify.trusted.kernel.functions import inverse
from verify.trusted.kernel.normal import ONE, Form, Node, Poly, variable
from verify.trusted.kernel.optimum import ATOM_PREFIX
from verify.trusted.language import terms
from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import Term, call, called, subterms, var
from verify.trusted.model.priors import Component, Prior
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import PRIOR, Setting, parse_model

F = TypeVar("F", Poly, Node)

WEIGHTED = ("h", "E", "pool")
OPAQUE = (
    *WEIGHTED, "n", "mu", "U", "stilde", "alive", "mean", "var", "tail", "treated", "W", "cutoff",
    "best_time", "chance", "misrank", "tie", "strict_risk", "risk", "normal_risk", "optimum",
)  # fmt: skip
PREFIX = "Q%"
SPELLED = "'"  # ends the symbol of a quantity under a Beta prior whose parameters move
_BETA = ("%a", "%b")

Extras = tuple[tuple[str, tuple[str, ...]], ...]  # for each quantity, the variables that its symbol carries


@dataclass(frozen=True)
class OpaqueSetting(Setting):
    extras: Extras

    @cached_property
    def macros(self) -> dict[str, Macro]:
        macros, extras = dict(self.functions), dict(self.extras)
        for name, quantity in QUANTITIES.items():
            if name in OPAQUE:
                macros[name] = _symbol(name, quantity.parameters, extras[name])
            elif quantity.definition:
                macro = self.definition(name)
                macros[name] = Macro(macro.parameters, expand(macro.body, macros, bare=False))
        own = macros.pop("optimum").body  # the kernel has filled in its T, its B and its two tables
        return macros | {f"{ATOM_PREFIX}optimum": Macro(("T", "B", "f'", "g'"), own)}

    def spell_prior(self, written: Term) -> Term:
        if self.prior.family != "beta":
            raise ProofFailed("no lemma compares two priors of this family")
        parameters = self.prior.components[0].parameters

        def spelled(term: Term) -> Term:
            is_plain = term.op == "call" and is_symbol(term.name) and not term.name.endswith(SPELLED)
            if is_plain and PRIOR in self.reads(use_of(quantity_of(term.name))):
                return call(term.name + SPELLED, *term.args, *parameters)
            return term

        return super().spell_prior(terms.rewrite(written, spelled))


def _symbol(name: str, parameters: tuple[str, ...], extras: tuple[str, ...]) -> Macro:
    own = tuple(f"{parameter}'" for parameter in parameters)
    if name not in WEIGHTED:
        return Macro(own, call(PREFIX + name, *map(var, (*own, *extras))))
    weight = call(PREFIX + name, *map(var, ("p'", *own[1:], *extras)))
    return Macro(own, terms.bind("expect", "p'", terms.apply("*", call("f", var("p'")), weight)))


@lru_cache
def use_of(name: str) -> Term:
    """The quantity at arguments %x0, %x1 and so on. A mean is taken of the function f%."""
    arguments = [var(f"%x{index}") for index in range(len(QUANTITIES[name].parameters))]
    if name in WEIGHTED:
        arguments[0] = terms.bind("of", "p", call("f%", var("p")))
    return call(name, *arguments)


@lru_cache(maxsize=1024)
def opaque(problem: Problem, extras: Extras) -> Problem:
    parts = {field.name: getattr(problem.setting, field.name) for field in fields(Setting)}
    return replace(problem, setting=_setting(extras=extras, **parts))


_setting = lru_cache(maxsize=256)(OpaqueSetting)


class View:
    """One statement with opaque quantities. Each symbol carries B, T and the parameters that are bound."""

    def __init__(self, problem: Problem) -> None:
        self.setting = setting = problem.setting
        binders = (part for term in (problem.conclusion, *problem.given) for part in subterms(term))
        bound = {part.name for part in binders if setting.rebinds(part)}
        self.moving = tuple(sorted(bound - {"B", "T"} - setting.prior.parameters))
        self.prior_moves = bool(bound & setting.prior.parameters)
        standard = parse_model(Model())
        self.extras: Extras = tuple(
            (
                name,
                (
                    *(each for each in ("B", "T") if each in standard.reads(use_of(name))),
                    *(each for each in self.moving if each in setting.reads(use_of(name))),
                ),
            )
            for name in OPAQUE
        )
        self.problem = opaque(problem, self.extras)
        self._definitions: dict[str, Function] = {}

    def definitions(self, forms: Iterable[Form]) -> dict[str, Function]:
        names = sorted({name for form in forms for name in form.free if is_symbol(name.removesuffix("()"))})
        for name in names:
            if name not in self._definitions:
                self._definitions[name] = self._definition(name.removesuffix("()"))
        return {name: self._definitions[name] for name in names}

    def written_out(self, form: F) -> F:
        return substitute(form, self.definitions([form]))

    def images(self, values: Mapping[str, Any]) -> dict[str, Poly | Function]:
        """A substitution, with the quantities in its values written out."""
        return {
            name: self.written_out(value)
            if isinstance(value, Poly)
            else (value[0], self.written_out(value[1]))
            for name, value in values.items()
        }

    def _definition(self, symbol: str) -> Function:
        name = quantity_of(symbol)
        use = use_of(name)
        parameters = (*(f"%x{index}" for index in range(len(use.args))), *dict(self.extras)[name])
        setting, moves = self.setting, symbol.endswith(SPELLED)
        if moves:
            beta = Prior("beta", (Component(terms.ONE, "beta", tuple(map(var, _BETA))),), ())
            setting, parameters = replace(setting, prior=beta), (*parameters, *_BETA)
        if name not in WEIGHTED:
            return parameters, normal_form(use, setting, moves)
        (integral,) = (atom for atom in normal_form(use, setting).atoms if "f%()" in atom.free)
        weight = substitute(body_at(integral, variable("%x0")), {"f%()": (("p",), ONE)})
        mass = {
            "E": call("h", terms.bind("of", "p", terms.ONE), *use.args[1:]),
            "pool": call("alive", use.args[1]),
        }
        return parameters, weight * inverse(normal_form(mass.get(name, terms.ONE), setting, moves))


def is_symbol(name: str) -> bool:
    return name.startswith(PREFIX)


def quantity_of(symbol: str) -> str:
    return symbol.removeprefix(PREFIX).removesuffix(SPELLED)


def opaque_quantities(problem: Problem) -> frozenset[str]:
    return frozenset(OPAQUE).intersection(set().union(*map(called, (problem.conclusion, *problem.given))))


@lru_cache(maxsize=2**14)
def symbols(form: Form) -> frozenset[str]:
    return frozenset(name[:-2] for name in form.free if name.endswith("()") and is_symbol(name[:-2]))


@lru_cache(maxsize=2**14)
def subjects(form: Form) -> frozenset[Node]:
    """What a lemma can be about: quantities, sums of them and integrals, that have no bound variable."""
    return frozenset(
        atom
        for atom in nested(form)
        if (atom.op == "expect" or symbols(atom) and (atom.binds or is_symbol(atom.name)))
        and not any(name.startswith("#") for name in atom.free)
    )
