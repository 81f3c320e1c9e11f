"""What a term depends on: its variables, those that the model's definitions mention, and the members."""

from verify.trusted.language.macros import FUNCTION_PARAMETER
from verify.trusted.language.terms import BINDERS, OVER_PRIOR, Term
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import COMPUTED, QUANTITIES

# No variable can have one of these names.
PRIOR, SIGNAL, UTILITY = "@prior", "@signal", "@utility"


def member(function: str) -> str:
    return f"@{function}()"


class Dependencies:
    """A concrete prior, signal or utility stands for its parameters; a class is an unknown of its own."""

    def __init__(self, problem: Problem) -> None:
        setting = problem.setting
        self._dynamics = setting.dynamics
        self._known: dict[Term, frozenset[str]] = {}
        self.prior = setting.prior.parameters if setting.prior.components else frozenset([PRIOR])
        signal, utility = setting.signal, setting.utility
        self._calls = {
            "shape": self.prior,
            "atomless": self.prior,
            "observations": setting.observations.free - {"t"},
            "survival": setting.survival.free - {"p"},
            "s": frozenset([SIGNAL]) if signal.expression is None else signal.parameters,
            "u": frozenset([UTILITY, "T"]) if utility.expression is None else utility.parameters,
            **{name: frozenset([member(name)]) for name in problem.functions},
        }
        whole_model = (
            self.prior | self._calls["s"] | self._calls["u"] | setting.dynamics.parameters | {"T", "B"}
        )
        self._calls |= dict.fromkeys(COMPUTED, whole_model)

    def __call__(self, term: Term) -> frozenset[str]:
        if (found := self._known.get(term)) is None:
            found = self._known[term] = term.free | self._hidden(term)
        return found

    def _hidden(self, term: Term) -> frozenset[str]:
        found = frozenset().union(*map(self, term.args))
        if term.op in BINDERS:
            found = (found - {term.name}) | (self.prior if term.op in OVER_PRIOR else frozenset())
        if term.op != "call":
            return found
        if term.name not in self._calls and term.name in QUANTITIES:
            macro = QUANTITIES[term.name].macro_under(self._dynamics)
            self._calls[term.name] = self(macro.body) - {*macro.parameters, member(FUNCTION_PARAMETER)}
        return found | self._calls.get(term.name, frozenset())
