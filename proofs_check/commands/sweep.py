"""`proofs-check sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from proofs_check.commands import common, exploring, planning
from proofs_check.commands.assignments import Where
from verify import Model


def command(
    expression: Annotated[
        str, typer.Argument(metavar="EXPR", help="Such as 'W(2) - W(1)', or a statement: 'W(2) > W(1)'.")
    ],
    over: exploring.Over = None,
    at: exploring.At = None,
    points: Annotated[
        int | None,
        typer.Option(
            "--points",
            metavar="N",
            help="How many values a range gets: 21 by default. One range may have its own count and scale, "
            "as in B=0.001..1:50:linear.",
        ),
    ] = None,
    assume: exploring.Assume = None,
    integers: exploring.Integers = None,
    where: Where = None,
    prior: common.Prior = Model.prior,
    signal: common.Signal = Model.signal,
    utility: common.Utility = Model.utility,
    observations: common.Observations = Model.observations,
    survival: common.Survival = Model.survival,
    csv: Annotated[Path | None, typer.Option("--csv", metavar="FILE", help="Write the table as CSV.")] = None,
    plot: planning.Plot = None,
    digits: exploring.Digits = 15,
    timeout: exploring.Timeout = exploring.SECONDS,
    jobs: common.Jobs = None,
    cluster: common.Cluster = None,
    as_json: common.Json = False,
) -> None:
    """Evaluate on a grid: a table, curves or a phase diagram."""
    from verify.search.exploring.axes import read_axis
    from verify.search.exploring.sweeps import sweep

    common.require_writable(csv, plot)
    planning.require_plottable(plot)
    asked = exploring.question(over, at, assume, integers, where)
    if plot is not None and asked["over"]:
        from proofs_check.report.sweeps import arrangement

        arrangement([read_axis(*pair) for pair in asked["over"].items()])
    with common.progress() as progress:
        found = sweep(
            expression,
            **asked,
            model=Model(prior, signal, utility, observations, survival),
            points=points,
            digits=digits,
            jobs=jobs or (1 if cluster else common.cores()),
            cluster=cluster,
            timeout=timeout,
            progress=progress,
        )
    if csv is not None:
        found.save(csv)
    if plot is not None:
        from proofs_check.report import figures

        figures.save(figures.draw(found), plot)
    if as_json:
        common.print_json(found.to_json())
    elif csv or plot:
        print(
            f"Wrote {' and '.join(str(path) for path in (csv, plot) if path)}: {len(found.rows):,} points.",
            *found.notes,
            sep="\n",
        )
    else:
        print(found)
    if found.stopped:
        raise typer.Exit(common.INTERRUPTED if found.interrupted else common.UNSETTLED)
