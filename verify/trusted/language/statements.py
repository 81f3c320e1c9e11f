"""What a verdict is about: a statement, its model, and one case of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from verify.trusted.errors import InputError


@dataclass(frozen=True)
class Model:
    """A prior, a signal and a utility: each a concrete one or a class, as on the command line."""

    prior: str = "any"
    signal: str = "p"
    utility: str = "fully-effective"

    def __str__(self) -> str:
        return f"prior {self.prior}, signal {self.signal}, utility {self.utility}"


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
            "model": asdict(self.model),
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
            _model(data["model"]),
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
        members = [f"{name} {text}" for name in asdict(Model()) if (text := getattr(self, name))]
        equations = [f"{name} = {text}" for name, text in {**self.functions, **self.values}.items()]
        return ", ".join(members + equations) or "no variables"

    def to_json(self) -> dict[str, Any]:
        members = {name: text for name in asdict(Model()) if (text := getattr(self, name))}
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


def _model(data: Any) -> Model:
    _require(isinstance(data, dict) and set(data) == set(asdict(Model())), "a model")
    _texts(list(data.values()))
    return Model(**data)
