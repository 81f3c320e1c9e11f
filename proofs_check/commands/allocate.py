"""`proofs-check allocate`."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from proofs_check.commands import common, planning
from verify import InputError, Model

if TYPE_CHECKING:
    from verify.allocate import Group


def command(
    horizon: planning.Horizon,
    budget: planning.Budget,
    prior: planning.Prior = planning.NELS,
    signal: planning.Signal = Model.signal,
    utility: planning.Utility = Model.utility,
    observations: common.Observations = Model.observations,
    survival: common.Survival = Model.survival,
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
    groups: Annotated[
        list[str] | None,
        typer.Option(
            "--group",
            metavar="SHARE:PRIOR[:FLOOR]",
            help="A part of the pool with its own prior, and the least of the budget that it must get, "
            "as in 30%:beta(1,9):2%. Repeat it, in place of --prior.",
        ),
    ] = None,
    plot: planning.Plot = None,
    as_json: common.Json = False,
) -> None:
    """Find the best over-time allocation of a budget."""
    from verify.allocate import allocate

    common.require_writable(certificate)
    planning.require_plottable(plot)
    if groups and (plot or prior != planning.NELS):
        raise InputError(
            f"--group does not go with {'--plot' if plot else '--prior: each group has its own'}"
        )
    best = allocate(
        Model(prior, signal, utility, observations, survival),
        horizon,
        budget,
        method=method.lower(),
        exact=exact or certificate is not None,
        cost=planning.discounted(cost, discount),
        convention=convention.lower(),
        population=population,
        groups=list(map(_group, groups)) if groups else None,
    )
    if certificate is not None:
        best.save(certificate)
    planning.present(best, as_json, plot)


def _group(text: str) -> "Group":
    from verify.allocate import Group

    found = re.fullmatch(r"([^:]+):(.+?)(?::([^:()]+))?", text.strip())
    if found is None:
        raise InputError(f"write --group SHARE:PRIOR:FLOOR, as in 30%:beta(1,9):2%, not {text[:60]!r}")
    return Group(found[1], found[2], planning.ungrouped(found[3] or "0"))
