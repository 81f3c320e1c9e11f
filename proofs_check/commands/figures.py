"""`proofs-check figures`."""

from pathlib import Path
from typing import Annotated

import typer

from proofs_check.commands import planning
from verify import InputError

_FIGURES = {
    "budget": "by_budget",
    "prior": "by_prior",
    "illustration": "illustration",
    "sharper-timing": "sharper_timing",
}


def command(
    name: Annotated[
        str,
        typer.Argument(
            metavar="budget|prior|illustration|sharper-timing",
            help="The allocation by budget or by prior (Section 5), the illustration of Appendix C, "
            "or the bounds on the best time.",
        ),
    ],
    plot: Annotated[Path, typer.Option("--plot", metavar="FILE", help="A .png, .svg or .pdf file.")],
    horizon: Annotated[
        int | None,
        typer.Option(
            "--horizon", metavar="T", help="10 by default; 6 for the illustration, 50 for the bounds."
        ),
    ] = None,
) -> None:
    """Draw one of the paper's figures and say whether its trend appears, or draw the sharper bound."""
    if name.lower() not in _FIGURES:
        raise InputError(f"unknown figure {name!r}: choose from {', '.join(_FIGURES)}")
    planning.require_plottable(plot)
    from proofs_check.report import figures

    figure = getattr(figures, _FIGURES[name.lower()])(*([] if horizon is None else [horizon]))
    figures.save(figure, plot)
    print(figure.get_suptitle(), figure.get_supxlabel(), sep="\n\n")
