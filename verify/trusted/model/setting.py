"""A parsed model, and the writing-out of quantities under it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from verify.trusted.errors import InputError
from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import Term, called
from verify.trusted.model.priors import Prior, parse_prior
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.signals import Signal, parse_signal
from verify.trusted.model.utilities import Utility, parse_utility


@dataclass(frozen=True)
class Setting:
    prior: Prior
    signal: Signal
    utility: Utility

    @property
    def hypotheses(self) -> tuple[Term, ...]:
        return self.prior.hypotheses + self.signal.hypotheses + self.utility.hypotheses

    @cached_property
    def variables(self) -> frozenset[str]:
        """The names that the model's definitions may read without being given them."""
        return self.prior.parameters | self.signal.parameters | self.utility.parameters | {"T", "B"}

    @cached_property
    def functions(self) -> dict[str, Macro]:
        """Those of s, u and shape that are concrete."""
        known = {
            "s": (("p",), self.signal.expression),
            "u": (("p", "t"), self.utility.expression),
            "shape": (("p",), self.prior.shape),
        }
        return {
            name: Macro(parameters, body) for name, (parameters, body) in known.items() if body is not None
        }

    @cached_property
    def macros(self) -> dict[str, Macro]:
        """Each defined quantity, written out down to `expect` and the model's unspecified functions."""
        macros = dict(self.functions)
        for name, quantity in QUANTITIES.items():
            if quantity.definition:
                macros[name] = _written_out(quantity.macro, macros)
        return macros

    @cached_property
    def write_out(self) -> Callable[[Term], Term]:
        """A term with its quantities replaced by their definitions."""

        @lru_cache(maxsize=4096)
        def written(term: Term) -> Term:
            used = {name: self.macros[name] for name in called(term) if name in self.macros}
            return expand(term, used, bare=False)

        return written

    def __reduce__(self) -> tuple[type["Setting"], tuple[Prior, Signal, Utility]]:
        return Setting, (self.prior, self.signal, self.utility)  # the caches stay behind


def _written_out(macro: Macro, earlier: dict[str, Macro]) -> Macro:
    private = macro.with_private_parameters()
    used = {name: earlier[name] for name in called(private.body) if name in earlier}
    return Macro(private.parameters, expand(private.body, used, bare=False))


@lru_cache(maxsize=256)
def parse_model(model: Model) -> Setting:
    if not isinstance(model, Model):
        raise InputError(f'expected a Model, such as Model(prior="beta(1,1)"), not {type(model).__name__}')
    return Setting(parse_prior(model.prior), parse_signal(model.signal), parse_utility(model.utility))
