"""Options of the form NAME=VALUE."""

import re
from collections.abc import Iterable
from typing import Annotated

import typer

from verify import InputError

Where = Annotated[
    list[str] | None,
    typer.Option(
        "--where",
        metavar="'NAME(ARGS) = EXPR'",
        help="A quantity of your own, such as 'v(t,k) = E(p^2,t,k) - mu(t,k)^2'. May be repeated.",
    ),
]


def assignments(texts: Iterable[str] | None, option: str) -> dict[str, str]:
    """Each text is NAME=VALUE, or several of them with commas between."""
    found: dict[str, str] = {}
    for text in texts or ():
        for part in _separated(re.sub(r"\\coloneqq\b", "=", text)):
            name, _, value = (side.strip() for side in part.partition("="))
            if not (name and value) or value.startswith("=") or name[-1] in "<>!":
                raise InputError(f"write {option} NAME=VALUE, not {option} {text[:60]!r}")
            name = name.removesuffix(":").rstrip()
            if found.setdefault(name, value) != value:
                raise InputError(f"{option} gives {name} two values")
    return found


def _separated(text: str) -> list[str]:
    """Cut at each comma that is outside all brackets and is followed by another assignment."""
    parts, depth = [""], 0
    for position, char in enumerate(text):
        depth += (char in "([{") - (char in ")]}")
        if char == "," and not depth and re.match(r"\s*\w+(\([^()]*\))?\s*:?=(?!=)", text[position + 1 :]):
            parts.append("")
        else:
            parts[-1] += char
    return parts
