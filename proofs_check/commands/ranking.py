"""`proofs-check ranking`."""

from proofs_check.commands import common, planning
from verify import Model


def command(
    horizon: planning.Horizon = 10,
    prior: planning.Prior = planning.NELS,
    signal: planning.Signal = Model.signal,
    observations: common.Observations = Model.observations,
    survival: common.Survival = Model.survival,
    plot: planning.Plot = None,
    as_json: common.Json = False,
) -> None:
    """Show the ranking risk by time, under both tie rules."""
    from verify.allocate import ranking

    planning.require_plottable(plot)
    planning.present(
        ranking(Model(prior, signal, observations=observations, survival=survival), horizon), as_json, plot
    )
