"""`proofs-check allocate`."""

from pathlib import Path
from typing import Annotated

import typer

from proofs_check.commands import common, planning
from verify import Model


def command(
    horizon: planning.Horizon,
    budget: planning.Budget,
    prior: planning.Prior = planning.NELS,
    signal: planning.Signal = Model.signal,
    utility: planning.Utility = Model.utility,
    method: Annotated[
        str,
        typer.Option(
            "--method",
            metavar="fast|paper|lp",
            help="The price method, the paper's Algorithms 1 and 2, or a linear programme solved by HiGHS.",
        ),
    ] = "fast",
    exact: Annotated[
        bool, typer.Option("--exact", help="Give the rational optimum, or a rigorous enclosure of it.")
    ] = False,
    certificate: Annotated[
        Path | None,
        typer.Option("--certificate", metavar="FILE", help="Save the policy and its dual. Implies --exact."),
    ] = None,
    population: planning.Population = None,
    cost: planning.Cost = "1",
    discount: planning.Discount = None,
    convention: planning.Convention = "model",
    plot: planning.Plot = None,
    as_json: common.Json = False,
) -> None:
    """Find the best over-time allocation of a budget."""
    from verify.allocate import allocate

    common.require_writable(certificate)
    planning.require_plottable(plot)
    best = allocate(
        Model(prior, signal, utility),
        horizon,
        budget,
        method=method.lower(),
        exact=exact or certificate is not None,
        cost=planning.discounted(cost, discount),
        convention=convention.lower(),
        population=population,
    )
    if certificate is not None:
        best.save(certificate)
    planning.present(best, as_json, plot)
