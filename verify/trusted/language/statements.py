"""What a verdict is about: a statement, its model, and one case of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from verify.trusted.errors import InputError

MEMBERS = ("prior", "signal", "utility")  # the options that may be a class


@dataclass(frozen=True, eq=False)
class Model:
    """A prior, a signal and a utility, each a concrete one or a class, and how time passes."""

    prior: str = "any"
    signal: str = "p"
    utility: str = "fully-effective"
    observations: str = "t"  # how many signals a person has shown by time t
    survival: str = "1-p"  # the chance to survive one step

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(tuple(vars(self).values()))

    def __str__(self) -> str:
        return ", ".join(f"{name} {text}" for name, text in self.to_json().items())

    def to_json(self) -> dict[str, str]:
        """The paper's own dynamics go unsaid."""
        return {n: text for n, text in vars(self).items() if n in MEMBERS or text != getattr(Model, n)}

    @staticmethod
    def from_json(data: Any) -> Model:
        _require(isinstance(data, dict) and set(MEMBERS) <= set(data) <= set(vars(Model())), "a model")
        _texts(list(data.values()))
        return Model(**data)


@dataclass(frozen=True)
class Statement:
    """For all variables, functions and members of the model's classes: if `given`, then `shows`.

    `functions` declares unspecified functions, as "f(x)"; `where` holds abbreviations, as ("F(j)", "j^2").
    """

    shows: str
    given: tuple[str, ...] = ()
    model: Model = Model()
    integers: tuple[str, ...] = ()
    functions: tuple[str, ...] = ()
    where: tuple[tuple[str, str], ...] = ()

    def __bool__(self) -> bool:
        raise TypeError("a statement has no truth value until it is checked")

    def to_json(self) -> dict[str, Any]:
        lists = {name: list(getattr(self, name)) for name in ("given", "integers", "functions")}
        return {
            "shows": self.shows,
            **lists,
            "model": self.model.to_json(),
            "where": list(map(list, self.where)),
        }

    @staticmethod
    def from_json(data: Any) -> Statement:
        _require(isinstance(data, dict) and set(data) == set(Statement("").to_json()), "a statement")
        _require(isinstance(data["shows"], str) and isinstance(data["where"], list), "a statement")
        where = [_texts(pair) for pair in data["where"]]
        _require(all(len(pair) == 2 for pair in where), "a definition")
        return Statement(
            data["shows"],
            _texts(data["given"]),
            Model.from_json(data["model"]),
            _texts(data["integers"]),
            _texts(data["functions"]),
            tuple((pair[0], pair[1]) for pair in where),
        )


@dataclass(frozen=True)
class Instance:
    """One case of a statement: a witness, or an example that meets the hypotheses.

    `values` gives each variable an exact number. `functions` gives each unspecified function an expression,
    as {"f(x)": "1 - x^2"}, or a table, as {"x(1, 0)": "1/2", "x(1, 1)": "1"}. `prior`, `signal` and
    `utility` name the member chosen, where the statement's model has a class.
    """

    values: Mapping[str, str] = field(default_factory=dict)
    functions: Mapping[str, str] = field(default_factory=dict)
    prior: str | None = None
    signal: str | None = None
    utility: str | None = None

    def __post_init__(self) -> None:
        # A certificate holds text, so a number is read as it prints: 0.1 is 1/10.
        for name in ("values", "functions"):
            if not isinstance(table := getattr(self, name), Mapping):
                raise InputError(f"the {name} of an Instance must be a dict, not {type(table).__name__}")
            object.__setattr__(self, name, {key: str(value) for key, value in table.items()})

    def __str__(self) -> str:
        members = [f"{name} {text}" for name in MEMBERS if (text := getattr(self, name))]
        equations = [f"{name} = {text}" for name, text in {**self.functions, **self.values}.items()]
        return ", ".join(members + equations) or "no variables"

    def to_json(self) -> dict[str, Any]:
        members = {name: text for name in MEMBERS if (text := getattr(self, name))}
        functions = {"functions": dict(self.functions)} if self.functions else {}
        return {"values": dict(self.values), **functions, **members}

    @staticmethod
    def from_json(data: Any) -> Instance:
        _require(isinstance(data, dict) and set(data) <= set(asdict(Instance())), "an instance")
        for name, value in data.items():
            is_table = name in ("values", "functions")
            _require(isinstance(value, dict) == is_table, "an instance")
            _texts(list(value.values()) if is_table else [value])
        return Instance(**data)


def _require(condition: bool, what: str) -> None:
    if not condition:
        raise InputError(f"{what} in the file is malformed")


def _texts(data: Any) -> tuple[str, ...]:
    _require(isinstance(data, list) and all(isinstance(item, str) for item in data), "a list of texts")
    return tuple(data)
