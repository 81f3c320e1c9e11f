"""`proofs-check list`."""

from typing import Annotated

import typer

from proofs_check.commands import common


def command(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="Only what is filed under these.")
    ] = None,
    sources: common.Sources = None,
    as_json: common.Json = False,
) -> None:
    """Print the ids of the claims, without judging them."""
    from proofs_check.catalogue import load
    from proofs_check.report.terminal import Page

    claims = load(sources).select(ids or ())
    if as_json:
        common.print_json({"claims": [{"id": c.id, "kind": c.kind, "title": c.title} for c in claims]})
        return
    page = Page(common.console())
    for claim in claims:
        page.line(f"{claim.id}  {claim.title}", claim.kind.ljust(14))
