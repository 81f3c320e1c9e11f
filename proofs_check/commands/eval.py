"""`proofs-check eval`."""

import re
from typing import Annotated

import typer

from proofs_check.commands import common
from verify import InputError, Model


def command(
    expression: Annotated[str, typer.Argument(metavar="EXPR", help="Such as 'mu(t,k)'.")],
    at: Annotated[
        list[str] | None,
        typer.Option("--at", metavar="NAME=VALUE", help="An exact value for a variable. May be repeated."),
    ] = None,
    digits: Annotated[int, typer.Option("--digits", min=1, metavar="N", help="Significant digits.")] = 15,
    prior: common.Prior = Model.prior,
    signal: common.Signal = Model.signal,
    utility: common.Utility = Model.utility,
    as_json: common.Json = False,
) -> None:
    """Print a closed form, an exact fraction, or correct digits."""
    from proofs_check.report.terminal import Page
    from verify import evaluate
    from verify.trusted.language.parser import parse
    from verify.trusted.model.setting import parse_model

    model, values = Model(prior, signal, utility), _assignments(at or [])
    found = evaluate(expression, model, values, digits)
    common.note_lookalikes((parse(expression).free | parse_model(model).variables) - values.keys())
    if as_json:
        fields = {
            name: getattr(found, name)
            for name in ("expression", "exact", "decimal", "certified", "latex", "conditions")
        }
        common.print_json({"input": expression, "at": values, **fields}, model)
        return
    page = Page(common.console())
    page.field("Expression", expression)
    page.field("Model", model)
    page.field("At", ", ".join(f"{name} = {value}" for name, value in values.items()))
    # Without a closed form, the expression is only the question again.
    repeated = found.decimal is not None and found.expression in (found.decimal, str(parse(expression)))
    page.field("Exact", found.exact or (not repeated and found.expression), style="bold")
    page.field("Decimal", found.decimal, style="bold")
    page.field(
        "Note", "" if found.certified else "by mpmath at two precisions, not certified", style="yellow"
    )
    page.field("Provided", "; ".join(found.conditions))


def _assignments(texts: list[str]) -> dict[str, str]:
    from verify.trusted.language.tokens import plain_spelling

    values: dict[str, str] = {}
    for text in texts:
        name, _, value = (part.strip() for part in plain_spelling(text).partition("="))
        if not (name and value) or re.match(r"[^(]*,.*=", value):
            raise InputError(f"write --at NAME=VALUE once for each variable, not --at {text[:60]!r}")
        if values.setdefault(name, value) != value:
            raise InputError(f"--at gives {name} two values")
    return values
