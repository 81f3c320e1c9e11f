"""What `sweep`, `maximize` and `minimize` share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from proofs_check.commands import common
from proofs_check.commands.assignments import Where, assignments
from verify import InputError, Model

SECONDS = 600

Over = Annotated[
    list[str] | None,
    typer.Option(
        "--over",
        metavar="NAME=RANGE",
        help="A range such as B=0.001..1 or t=1..T, or a list such as G=0,5,20. May be repeated.",
    ),
]
At = Annotated[
    list[str] | None, typer.Option("--at", metavar="NAME=VALUE", help="A fixed value. May be repeated.")
]
Assume = Annotated[
    list[str] | None,
    typer.Option("--assume", metavar="H", help="Leave out the points where H is false. May be repeated."),
]
Integers = Annotated[
    list[str] | None,
    typer.Option(
        "--integer", metavar="NAME", help="An integer variable, as t, k and T are. May be repeated."
    ),
]
Digits = Annotated[int, typer.Option("--digits", min=1, metavar="N", help="Significant digits.")]
Timeout = Annotated[
    float, typer.Option("--timeout", metavar="SECONDS", help="Stop by the clock, and print what is known.")
]


def question(
    over: list[str] | None,
    at: list[str] | None,
    assume: list[str] | None,
    integers: list[str] | None,
    where: list[str] | None,
) -> dict[str, Any]:
    """The options as the library takes them."""
    ranges: dict[str, str] = {}
    for text in over or ():
        name, _, values = (part.strip() for part in text.partition("="))
        if not (name and values) or "=" in values:
            raise InputError(f"write --over NAME=RANGE once for each variable, not --over {text[:60]!r}")
        if ranges.setdefault(name, values) != values:
            raise InputError(f"--over gives {name} two ranges")
    return {
        "over": ranges,
        "at": assignments(at, "--at"),
        "given": assume or (),
        "integers": [name.strip() for text in integers or () for name in text.split(",")],
        "where": assignments(where, "--where"),
    }


def extreme_command(name: str, about: str) -> Callable[..., None]:
    """The command that calls `verify.maximize` or `verify.minimize`."""

    def command(
        expression: Annotated[str, typer.Argument(metavar="EXPR", help="Such as 'W(2) - W(1)'.")],
        over: Over = None,
        at: At = None,
        assume: Assume = None,
        integers: Integers = None,
        where: Where = None,
        prior: common.Prior = Model.prior,
        signal: common.Signal = Model.signal,
        utility: common.Utility = Model.utility,
        observations: common.Observations = Model.observations,
        survival: common.Survival = Model.survival,
        certificate: Annotated[
            Path | None, typer.Option("--certificate", metavar="FILE", help="Write the proof of the bound.")
        ] = None,
        digits: Digits = 15,
        timeout: Timeout = SECONDS,
        effort: common.Effort = 1,
        seed: common.Seed = 0,
        jobs: common.Jobs = None,
        cluster: common.Cluster = None,
        as_json: common.Json = False,
    ) -> None:
        from verify.judge import extremes

        common.require_writable(certificate)
        with common.progress() as progress:
            found = getattr(extremes, name)(
                expression,
                **question(over, at, assume, integers, where),
                model=Model(prior, signal, utility, observations, survival),
                digits=digits,
                timeout=timeout,
                **common.search_options(effort, seed, jobs or 1, cluster, progress),
            )
        common.note_lookalikes(found.question.open_variables)
        if certificate and found.finding is not None:
            found.finding.save(certificate)
        elif certificate:
            typer.echo("no certificate was written: no bound was proved", err=True)
        common.print_json(found.to_json()) if as_json else print(found)
        raise typer.Exit(common.INTERRUPTED if found.interrupted else common.SUCCESS)

    command.__doc__ = (
        f"{about}\n\nA variable with no range, and a class of priors, runs over all that is allowed."
    )
    return command
