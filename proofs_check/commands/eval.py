"""`proofs-check eval`."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Any

import typer

from proofs_check.commands import common
from proofs_check.commands.assignments import Where, assignments
from verify import Model

_FIELDS = ("formula", "expression", "exact", "decimal", "certified", "latex", "conditions", "notes")


def command(
    expression: Annotated[str, typer.Argument(metavar="EXPR", help=r"Such as 'mu(t,k)', or '\mu_k^t'.")],
    at: Annotated[
        list[str] | None,
        typer.Option("--at", metavar="NAME=VALUE", help="An exact value for a variable. May be repeated."),
    ] = None,
    where: Where = None,
    digits: Annotated[int, typer.Option("--digits", min=1, metavar="N", help="Significant digits.")] = 15,
    prior: common.Prior = Model.prior,
    signal: common.Signal = Model.signal,
    utility: common.Utility = Model.utility,
    observations: common.Observations = Model.observations,
    survival: common.Survival = Model.survival,
    timeout: common.Timeout = None,
    as_json: common.Json = False,
) -> None:
    """Print a closed form, an exact fraction, or correct digits."""
    from proofs_check.report.terminal import Page
    from verify.symbolic.reading import read_statement, read_values
    from verify.workers.backstop import backstop

    model = Model(prior, signal, utility, observations, survival)
    values = read_values(assignments(at, "--at"))
    texts = read_statement(expression, model=model, where=assignments(where, "--where"))
    with common.progress() as progress:
        work = partial(_printable, texts.shows, model, values, digits, where=texts.where)
        found = backstop(work, common.EVAL_SECONDS if timeout is None else timeout, progress)
    common.note_lookalikes(set(texts.problem.variables) - values.keys())
    if as_json:
        fields = {name: getattr(found, name) for name in _FIELDS}
        common.print_json({"input": expression, "at": values, "where": dict(texts.where), **fields}, model)
        return
    page = Page(common.console())
    page.field("Expression", found.formula)
    page.field("Where", *(f"{head} = {body}" for head, body in texts.where.items()))
    page.field("Model", model)
    page.field("At", ", ".join(f"{name} = {value}" for name, value in values.items()))
    # Without a closed form, the expression is only the question again.
    repeated = found.decimal is not None and found.expression in (
        found.decimal,
        str(texts.problem.conclusion.args[0]),
    )
    page.field("Exact", found.exact or (not repeated and found.expression), style="bold")
    page.field("Decimal", found.decimal, style="bold")
    page.field("Provided", "; ".join(found.conditions))
    page.field(
        "Note", *found.notes, "" if found.certified else "by quadrature, and not certified", style="yellow"
    )


def _printable(*arguments: Any, **options: Any) -> Any:
    """Without the sympy object, which would make the parent process import sympy too."""
    from verify import evaluate

    return replace(evaluate(*arguments, **options), closed_form=None)
