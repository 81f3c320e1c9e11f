"""`proofs-check simulate`."""

import re
from typing import Annotated

import typer

from proofs_check.commands import common, planning
from verify import InputError, Model


def command(
    horizon: planning.Horizon,
    budget: planning.Budget,
    prior: planning.Prior = planning.NELS,
    signal: planning.Signal = Model.signal,
    utility: planning.Utility = Model.utility,
    observations: common.Observations = Model.observations,
    survival: common.Survival = Model.survival,
    population: planning.Population = None,
    runs: Annotated[int, typer.Option("--runs", metavar="N", help="Independent populations to draw.")] = 10,
    seed: common.Seed = 0,
    at_time: Annotated[
        int | None, typer.Option("--at-time", metavar="TIME", help="Spend the whole budget at this time.")
    ] = None,
    thresholds: Annotated[
        str | None,
        typer.Option("--thresholds", metavar="Q1,Q2,...", help="Treat all with at least q(t) positives."),
    ] = None,
    cost: planning.Cost = "1",
    discount: planning.Discount = None,
    convention: planning.Convention = "model",
    as_json: common.Json = False,
) -> None:
    """Run a policy on N individuals under a hard budget.

    The policy is the optimal one, and N is 100,000, unless you say otherwise.
    """
    from verify.allocate import simulate

    if thresholds is not None and not re.fullmatch(r"\s*[0-9]{1,9}\s*(,\s*[0-9]{1,9}\s*)*", thresholds):
        raise InputError("write the thresholds as whole numbers with commas between them, such as 1,1,2,3")
    found = simulate(
        Model(prior, signal, utility, observations, survival),
        horizon,
        budget,
        population=population,
        runs=runs,
        seed=seed,
        at_time=at_time,
        thresholds=None if thresholds is None else [int(text) for text in thresholds.split(",")],
        cost=planning.discounted(cost, discount),
        convention=convention.lower(),
    )
    planning.present(found, as_json)
