"""What users of a release rely on, as plain data. Only public names are used, so any version can run it."""

import inspect
import json
from dataclasses import fields, is_dataclass
from enum import Enum
from importlib import import_module

from typer.main import get_command
from typer.testing import CliRunner

PACKAGES = ("verify", "verify.allocate", "proofs_check")
OTHER_NAMES = {
    "proofs_check.report.figures": ("by_budget", "by_prior", "illustration", "draw", "save"),
    "proofs_check.suite": ("CLAIMS",),
}
# What `python -m` and the entry points run.
ENTRY_POINTS = {"proofs_check.cli": ("main",), "proofs_check.pytest_plugin": ("pytest_addoption",)}

_PLAN = "--prior beta(1,4) --horizon 3 --budget 10%"
RUNS = (
    "check x^2>=x --integer x --certificate proof.json",
    "check x^2>=x --assume x>0 --needed",
    "check 1/x^2>0",
    "check x>5 --assume x<0 --assume x>1",
    "check algorithm_1()>=0 --prior uniform --assume T==2",
    "check x>",
    "eval mu(t,k) --prior beta(a,b)",
    "eval W(1) --prior uniform --at T=3 --at B=1/10",
    "list E.2",
    "show lemma-E.3 --jobs 1",
    "audit E.3 --jobs 1",
    f"allocate {_PLAN}",
    f"allocate {_PLAN} --population 1000 --certificate plan.json",
    f"timing {_PLAN} --exact",
    f"simulate {_PLAN} --population 100 --runs 2",
    "ranking --prior uniform --horizon 2",
    "fit 0.074 0.02",
    "recheck proof.json plan.json",
    "recheck missing.json",
)
_JSON_TYPES = {bool: "boolean", int: "number", float: "number", str: "text", list: "list", dict: "object"}
_KEYED_BY_DATA = ("values", "functions", "where", "at", "graphs.paper", "graphs.ours", "results")


def names():
    """Each public name, and each public member of a class, with its parameters if it takes any."""
    exported = {package: import_module(package).__all__ for package in PACKAGES}
    found = {}
    for module, members in (exported | OTHER_NAMES | ENTRY_POINTS).items():
        for name in members:
            found |= _described(f"{module}.{name}", getattr(import_module(module), name))
    for call, result in _results().items():
        found |= _members(call, type(result))
    return found


def _results():
    """A value of each type that a public function returns and the release did not export."""
    from proofs_check import audit_paper
    from verify import Claim, check, evaluate, needed, recheck

    finding = check("x > 0")
    finding.save("witness.json")
    return {
        "evaluate()": evaluate("1"),
        "needed()[0]": needed(Claim("sign", "x > 0", ["x > 1"]))[0],
        "recheck()[0]": recheck("witness.json")[0],
        "check().search": finding.search,
        "audit_paper()": audit_paper("remark-nels/second-share"),
    }


def _described(name, value):
    if not inspect.isclass(value):
        return {name: parameters(value) if callable(value) else None}
    if issubclass(value, Enum):
        return {name: None} | {f"{name}.{member.name}={member.value}": None for member in value}
    if issubclass(value, Exception):
        return {name: None} | {f"{name}({base.__name__})": None for base in value.__mro__[1:-2]}
    return {name: parameters(value)} | _members(name, value)


def _members(name, kind):
    attributes = [field.name for field in fields(kind)] if is_dataclass(kind) else []
    return {
        f"{name}.{member}": parameters(value) if inspect.isfunction(value) else None
        for member in sorted({*dir(kind), *attributes})
        if not member.startswith("_")
        for value in [None if member in attributes else getattr(kind, member)]
    }


def parameters(function):
    """Each as [name, kind, default]. A default that is no plain value shows as "...", and none as null."""
    return [
        [each.name, each.kind.name, _default(each.default)]
        for each in inspect.signature(function).parameters.values()
        if not each.name.startswith("_")
    ]


def _default(value):
    if value is inspect.Parameter.empty:
        return None
    return repr(value) if value is None or isinstance(value, str | int | float) else "..."


def flags():
    """Each command's arguments and options, with their defaults, and the options of the pytest plugin."""
    from _pytest.config.argparsing import Parser

    from proofs_check.cli import app
    from proofs_check.pytest_plugin import pytest_addoption

    root, found = get_command(app), {}
    for name, command in {"": root, **root.commands}.items():
        arguments = [each for each in command.params if each.param_type_name == "argument"]
        for each in command.params:
            words = [f"argument {arguments.index(each) + 1}"] if each in arguments else each.opts
            default = "required" if each.required else _default(each.default)
            found |= {f"proofs-check {name} {word}".replace("  ", " "): default for word in words}
    pytest_addoption(parser := Parser(_ispytest=True))
    defaults = vars(parser.parse([]))
    for option in parser.getgroup("proofs-check").options:
        found[f"pytest {option.names()[0]}"] = _default(defaults[option.dest])
    return found


def output(run):
    """The exit code of a command line, and the type of each field that it prints under --json."""
    from proofs_check.cli import app

    result = CliRunner().invoke(app, [*run.split(), "--json"], catch_exceptions=False)
    types = {}
    for path, value in _fields(json.loads(result.stdout or "{}"), ""):
        types[path] = types.get(path) or _JSON_TYPES.get(type(value))
    return {"exit code": result.exit_code, "fields": types}


def _fields(value, path):
    if path:
        yield path, value
    if isinstance(value, list):
        for item in value:
            yield from _fields(item, f"{path}[]")
    elif isinstance(value, dict) and not any(f".{path}".endswith(f".{key}") for key in _KEYED_BY_DATA):
        for key, item in value.items():
            yield from _fields(item, f"{path}.{key}".lstrip("."))


def claims():
    """Each claim's id, with the verdict that the audit expects."""
    from proofs_check.suite import CLAIMS

    return {claim.id: str(claim.expected or "proved") for claim in CLAIMS}
