"""A model and an instance as a user writes them. Each field becomes text at once."""

from dataclasses import dataclass, field, fields
from typing import Any

from verify.symbolic.reading import Formula, read_option, read_values
from verify.trusted.language import statements


class _Entrance(type):
    """Findings and certificates hold the text-only class beneath, and that passes for this one."""

    def __instancecheck__(cls, value: Any) -> bool:
        if cls.__module__ != __name__:  # a user's subclass
            return super().__instancecheck__(value)
        return isinstance(value, cls.__mro__[1])


@dataclass(frozen=True, eq=False)
class Model(statements.Model, metaclass=_Entrance):
    r"""A prior, a signal and a utility, each a concrete one or a class, and how time passes.

    Each is text, LaTeX or sympy. The prior may be a variable of sympy.stats, or a frozen one of scipy.stats.

    >>> print(Model(prior=r"\Beta(1, G + 1)", signal=r"\tilde{p} = 1 - (1-p)^\gamma"))
    prior beta(1, G + 1), signal 1 - (1 - p)^gamma, utility fully-effective
    """

    prior: Formula = statements.Model.prior
    signal: Formula = statements.Model.signal
    utility: Formula = statements.Model.utility
    observations: Formula = statements.Model.observations
    survival: Formula = statements.Model.survival

    def __post_init__(self) -> None:
        for option in fields(self):
            object.__setattr__(self, option.name, read_option(option.name, getattr(self, option.name)))


@dataclass(frozen=True, eq=False)
class Instance(statements.Instance, metaclass=_Entrance):
    """One case of a statement: a witness, or an example that meets the hypotheses.

    `values` gives each variable an exact number. `functions` gives each unspecified function an expression,
    as {"f(x)": "1 - x^2"}, or a table, as {"x(1, 0)": "1/2"}. `prior`, `signal` and `utility` name the member
    chosen, where the statement's model has a class. Each may be text, LaTeX or sympy.
    """

    values: Formula = field(default_factory=dict)
    functions: Formula = field(default_factory=dict)
    prior: Formula = None
    signal: Formula = None
    utility: Formula = None

    def __post_init__(self) -> None:
        for name in ("values", "functions"):
            table = read_values(getattr(self, name), f"the {name} of an Instance")
            object.__setattr__(self, name, {str(key): str(value) for key, value in table.items()})
        for name in statements.MEMBERS:
            if (member := getattr(self, name)) is not None:
                object.__setattr__(self, name, str(read_option(name, member)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, statements.Instance) and vars(self) == vars(other)
