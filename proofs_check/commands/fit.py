"""`proofs-check fit`."""

from typing import Annotated

import typer

from proofs_check.commands import common, planning


def command(
    m0: Annotated[
        str, typer.Argument(metavar="M0", help="The share of the pool that fails at the first step.")
    ],
    m1: Annotated[
        str, typer.Argument(metavar="M1", help="The share of the same pool that fails at the second.")
    ],
    as_json: common.Json = False,
) -> None:
    """Fit a Beta prior to two failure shares, as printed and corrected."""
    from verify.allocate import fit

    planning.present(fit(m0, m1), as_json)
