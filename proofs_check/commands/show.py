"""`proofs-check show`."""

from typing import Annotated

import typer

from proofs_check.commands import common


def command(
    claim_id: Annotated[str, typer.Argument(metavar="ID", help="Such as lemma-E.8, or just E.8.")],
    sources: common.Sources = None,
    needed: common.Needed = False,
    effort: common.Effort = 1,
    seed: common.Seed = 0,
    jobs: common.Jobs = None,
    as_json: common.Json = False,
) -> None:
    """Print one claim: formula, hypotheses, evidence, steps."""
    from proofs_check.catalogue import load
    from proofs_check.report import terminal
    from proofs_check.report.document import claim_json, needs_json
    from proofs_check.review import review
    from verify.judge import hypotheses

    catalogue = load(sources)
    name = catalogue.resolve(claim_id)
    with common.progress() as progress:
        options = common.search_options(effort, seed, jobs or common.cores(), None, progress)
        found = review([name], catalogue, **options)
        finding, needs = found.findings.get(name), None
        if needed and finding is not None and not found.findings.interrupted:
            needs = hypotheses.needed(finding.claim, **options)
    if as_json:
        related = [claim_json(found, each) for each in found.chosen if each is not finding]
        common.print_json(
            {
                **({"id": name} if finding is None else claim_json(found, finding)),
                "related": related,
                **needs_json(needs),
            }
        )
    else:
        page = terminal.Page(common.console())
        if finding is not None:
            terminal.print_claim(page, found, finding)
        terminal.print_related(page, found, name)
        page.needs(needs)
    if found.findings.interrupted or any(need.interrupted for need in needs or ()):
        raise typer.Exit(common.INTERRUPTED)
    raise typer.Exit(common.FAILURE if found.unexpected else common.SUCCESS)
