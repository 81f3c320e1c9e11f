"""What the commands about allocations share."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from proofs_check.commands import common
from verify import InputError

if TYPE_CHECKING:
    from verify.allocate.results import Result

NELS = "beta(0.028,0.35)"
PLOT_FORMATS = ("png", "svg", "pdf")


def count(text: str | int) -> int:
    """A whole number in any of the language's spellings, such as 1e6 or 10^6, or grouped as in 10,000."""
    from verify.trusted.language.parser import parse_number

    try:
        value = parse_number(ungrouped(str(text)), "it")
    except InputError as error:
        raise typer.BadParameter(str(error)) from None
    if value.denominator != 1:
        raise typer.BadParameter(f"{text!r} is not a whole number")
    return int(value)


def ungrouped(text: str) -> str:
    """10,000 as 10000. A decimal comma, as in 0,100, is left to be refused."""
    return re.sub("[,_]", "", text) if re.fullmatch(r"[1-9][0-9]{0,2}([,_][0-9]{3})+", text.strip()) else text


Prior = Annotated[
    str,
    typer.Option(
        "--prior",
        metavar="PRIOR",
        help="beta(a,b), atom(x), density(EXPR), or a mixture such as 0.9*beta(1,40)+0.1*atom(0.5). "
        "The default is the paper's fit to the NELS data.",
    ),
]
Signal = Annotated[
    str,
    typer.Option(
        "--signal", metavar="SIGNAL", help="An expression in p, such as 1-(1-p)^2, or noisy(epsilon)."
    ),
]
Utility = Annotated[
    str,
    typer.Option(
        "--utility",
        metavar="UTILITY",
        help="fully-effective, risky(c), partial(a), reduction(r), or an expression in p, t and T.",
    ),
]
Horizon = Annotated[
    int, typer.Option("--horizon", metavar="T", parser=count, help="The number of time steps.")
]
Budget = Annotated[
    str,
    typer.Option(
        "--budget", metavar="B", parser=ungrouped, help="A share of the initial pool, such as 0.1 or 10%."
    ),
]
Population = Annotated[
    int | None,
    typer.Option(
        "--population",
        metavar="N",
        parser=count,
        help="The pool's size. A budget of 1 or more then counts people.",
    ),
]
Cost = Annotated[
    str, typer.Option("--cost", metavar="EXPR", help="The cost of one treatment, in p, t and T, such as 1+p.")
]
Discount = Annotated[
    str | None,
    typer.Option("--discount", metavar="FACTOR", help="Multiply the cost at time t by FACTOR^(t-1)."),
]
Convention = Annotated[
    str,
    typer.Option(
        "--convention",
        metavar="model|section-5",
        help="Whether the prior describes the pool at t = 1, or one step earlier as in Section 5.",
    ),
]
Plot = Annotated[
    Path | None, typer.Option("--plot", metavar="FILE", help="Draw it: a .png, .svg or .pdf file.")
]


def discounted(cost: str, discount: str | None) -> str:
    from verify.allocate.tasks import exact_number
    from verify.trusted.language.parser import parse_expression

    if discount is None:
        return cost
    factor = exact_number(discount, "the discount factor")
    if not 0 < factor <= 1:
        raise InputError("the discount factor must lie in (0, 1]; for a cost that rises, use --cost")
    return f"({factor})^(t - 1)" if cost == "1" else f"({parse_expression(cost)})*({factor})^(t - 1)"


def require_plottable(path: Path | None) -> None:
    common.require_writable(path)
    if path is not None and path.suffix[1:].lower() not in PLOT_FORMATS:
        raise InputError(f"cannot draw to {path}: the name must end in .png, .svg or .pdf")


def present(result: "Result", as_json: bool, plot: Path | None = None) -> None:
    if plot is not None:
        from proofs_check.report import figures

        figures.save(figures.draw(result), plot)
    if as_json:
        common.print_json(result.to_json())
    else:
        print(result)
