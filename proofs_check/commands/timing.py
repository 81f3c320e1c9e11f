"""`proofs-check timing`."""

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
    observations: common.Observations = Model.observations,
    survival: common.Survival = Model.survival,
    exact: Annotated[bool, typer.Option("--exact", help="Give fractions where they are rational.")] = False,
    convention: planning.Convention = "model",
    plot: planning.Plot = None,
    as_json: common.Json = False,
) -> None:
    """Show one-time welfare by time, beside the paper's bound t*."""
    from verify.allocate import timing

    planning.require_plottable(plot)
    found = timing(
        Model(prior, signal, utility, observations, survival),
        horizon,
        budget,
        exact=exact,
        convention=convention.lower(),
    )
    planning.present(found, as_json, plot)
