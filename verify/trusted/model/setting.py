"""A parsed model, what each quantity reads of it, and the writing-out of quantities under it."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

from verify.trusted.errors import InputError
from verify.trusted.language.macros import Macro, expand, within_limits
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import (
    BINDERS,
    OVER_PRIOR,
    Term,
    bind,
    call,
    called,
    rename_bound,
    substitute,
    var,
)
from verify.trusted.model.dynamics import Dynamics, parse_dynamics
from verify.trusted.model.priors import Prior, parse_prior
from verify.trusted.model.quantities import COMPUTED, QUANTITIES
from verify.trusted.model.signals import Signal, parse_signal
from verify.trusted.model.utilities import Utility, parse_utility

# What a term reads beside variables. No variable can have these names.
PRIOR, OPEN_UTILITY = "the prior", "a utility of the class"


@dataclass(frozen=True)
class Setting:
    prior: Prior
    signal: Signal
    utility: Utility
    dynamics: Dynamics

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.prior, self.signal, self.utility, self.dynamics))

    @property
    def observations(self) -> Term:
        return self.dynamics.observations

    @property
    def survival(self) -> Term:
        return self.dynamics.survival

    @property
    def standard_dynamics(self) -> bool:
        return self.dynamics.is_standard

    @property
    def hypotheses(self) -> tuple[Term, ...]:
        return (
            self.prior.hypotheses
            + self.signal.hypotheses
            + self.utility.hypotheses
            + self.dynamics.hypotheses
        )

    @cached_property
    def variables(self) -> frozenset[str]:
        """The names that the model's definitions may read without being given them."""
        options = (self.prior, self.signal, self.utility, self.dynamics)
        return frozenset({"T", "B"}).union(*(option.parameters for option in options))

    @cached_property
    def functions(self) -> dict[str, Macro]:
        """The model's own functions, but for those that a class leaves open."""
        known = {
            "s": (("p",), self.signal.expression),
            "u": (("p", "t"), self.utility.expression),
            "shape": (("p",), self.prior.shape),
            "observations": (("t",), self.observations),
            "survival": (("p",), self.survival),
        }
        return {
            name: Macro(parameters, body) for name, (parameters, body) in known.items() if body is not None
        }

    @cached_property
    def definition(self) -> Callable[[str], Macro]:
        """That of a quantity or a concrete function, with no variable of its own that the model also has."""

        @lru_cache
        def private(name: str) -> Macro:
            macro = self.functions.get(name) or QUANTITIES[name].macro_under(self.dynamics)
            macro = macro.with_private_parameters()
            return Macro(macro.parameters, _apart(macro.body))

        return private

    @cached_property
    def macros(self) -> Mapping[str, Macro]:
        """Each defined quantity, written out down to `expect` and the model's unspecified functions."""
        return _WrittenOut(self.functions, self.dynamics)

    @cached_property
    def reads(self) -> Callable[[Term], frozenset[str]]:
        """The model's variables that a term depends on without naming them, with PRIOR and OPEN_UTILITY."""
        of_prior = self.prior.parameters | {PRIOR}
        left_open = {"shape": of_prior, "u": self.utility.parameters | {"T", OPEN_UTILITY}}

        @lru_cache
        def of_quantity(name: str) -> frozenset[str]:
            quantity = QUANTITIES[name]
            found = frozenset().union(*(c.free for c in quantity.conditions_under(self.dynamics))) - set(
                quantity.parameters
            )
            if name in COMPUTED:
                return self.variables | of_quantity("U")
            if not (quantity.definition or name in self.functions):
                return found | left_open.get(name, frozenset())
            return found | self.definition(name).free | reads(self.definition(name).body)

        @lru_cache(maxsize=2**14)
        def reads(term: Term) -> frozenset[str]:
            parts = [reads(arg) for arg in term.args]
            if term.op in BINDERS:
                parts[0] -= {term.name}
            if term.op in OVER_PRIOR or term.op == "call" and term.name == "atomless":
                parts.append(of_prior)
            elif term.op == "call" and term.name in QUANTITIES:
                parts.append(of_quantity(term.name))
            return frozenset().union(*parts)

        return reads

    def rebinds(self, term: Term) -> bool:
        """Whether it binds a variable that the quantities in its body read, as in diff(W(t), B)."""
        return term.op in BINDERS and term.name in self.variables and term.name in self.reads(term.args[0])

    @cached_property
    def has_rebinder(self) -> Callable[[Term], bool]:
        @lru_cache(maxsize=2**14)
        def within(term: Term) -> bool:
            return self.rebinds(term) or any(map(within, term.args))

        return within

    @cached_property
    def asked_of(self) -> Callable[[str], tuple[Term, ...]]:
        """The model's hypotheses on one of its variables, which a new value must meet as well."""
        others = (*self.signal.hypotheses, *self.utility.hypotheses, *self.dynamics.hypotheses)
        whole = [call("integer", var(name)) for name in sorted(self.dynamics.integers)]
        every = (*whole, *self.prior.validity, *others)
        return lru_cache(lambda name: tuple(term for term in every if name in term.free | self.reads(term)))

    @cached_property
    def write_out(self) -> Callable[[Term], Term]:
        """A term with its quantities replaced by their definitions."""

        def bodies_first(term: Term) -> Term:
            """Expansion keeps a definition's variables from a binder, and here the binder is to have them."""
            if not self.rebinds(term):
                return term.with_args(map(bodies_first, term.args)) if term.args else term
            body = written(term.args[0])
            body = self.spell_prior(body) if term.name in self.prior.parameters else body
            return term.with_args([body, *map(bodies_first, term.args[1:])])

        @lru_cache(maxsize=4096)
        def written(term: Term) -> Term:
            term = bodies_first(term) if self.has_rebinder(term) else term
            used = {name: self.macros[name] for name in called(term) if name in self.macros}
            return expand(term, used, bare=False)

        return written

    def spell_prior(self, written: Term) -> Term:
        """A written-out term with integrals in place of `expect`, which stands for one fixed prior."""
        if PRIOR not in self.reads(written):
            return written
        term = rename_bound(written, self.prior.parameters) if written.op in BINDERS else written
        args = [self.spell_prior(arg) for arg in term.args]
        return within_limits(
            self.prior.expectation(term.name, *args) if term.op == "expect" else term.with_args(args)
        )

    def __reduce__(self) -> tuple[type["Setting"], tuple[Prior, Signal, Utility, Dynamics]]:
        return Setting, (self.prior, self.signal, self.utility, self.dynamics)  # the caches stay behind


def _apart(term: Term) -> Term:
    """With bound names that no statement has, also after they are renamed to avoid a capture."""
    if term.op in BINDERS:
        own = f"{term.name}'bound"
        term = bind(term.op, own, substitute(term.args[0], {term.name: var(own)}), *term.args[1:])
    return term.with_args(map(_apart, term.args)) if term.args else term


class _WrittenOut(Mapping[str, Macro]):
    """A quantity is written out when it is first asked for."""

    def __init__(self, functions: Mapping[str, Macro], dynamics: Dynamics) -> None:
        self.known, self.dynamics = dict(functions), dynamics
        self.names = dict.fromkeys([*functions, *(name for name, q in QUANTITIES.items() if q.definition)])

    def __getitem__(self, name: str) -> Macro:
        if name in self.names and name not in self.known:
            private = QUANTITIES[name].macro_under(self.dynamics).with_private_parameters()
            used = {other: self[other] for other in called(private.body) if other in self.names}
            self.known[name] = Macro(private.parameters, expand(private.body, used, bare=False))
        return self.known[name]

    def __contains__(self, name: object) -> bool:
        return name in self.names

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)


@lru_cache(maxsize=256)
def parse_model(model: Model) -> Setting:
    if not isinstance(model, Model):
        raise InputError(f'expected a Model, such as Model(prior="beta(1,1)"), not {type(model).__name__}')
    try:
        dynamics = parse_dynamics(model.observations, model.survival)
        utility = parse_utility(model.utility, dynamics.survival)
        return Setting(parse_prior(model.prior), parse_signal(model.signal), utility, dynamics)
    except InputError as error:
        if re.search(r"(?<![\w.])0,[0-9]", str(model)) and "comma" not in str(error):
            raise type(error)(f"{error} (a decimal is written with a point, not a comma)") from None
        raise
