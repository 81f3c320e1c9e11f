"""`proofs-check show`."""

from typing import Annotated

import typer

from proofs_check.commands import common
from verify import InputError


def command(
    claim_id: Annotated[str, typer.Argument(metavar="ID", help="Such as lemma-E.8, or just E.8.")],
    sources: common.Sources = None,
    proof: Annotated[bool, typer.Option("--proof", help="Print the proof for a reader.")] = False,
    needed: common.Needed = False,
    effort: common.Effort = 1,
    seed: common.Seed = 0,
    jobs: common.Jobs = None,
    as_json: common.Json = False,
) -> None:
    """Print one claim: formula, hypotheses, evidence, steps."""
    from proofs_check.catalogue import load
    from proofs_check.report import listing, terminal
    from proofs_check.report.additions import additions_json
    from proofs_check.report.document import claim_json
    from proofs_check.review import review
    from verify.judge import hypotheses
    from verify.judge.findings import FAULTY

    catalogue = load(sources)
    name = catalogue.resolve(claim_id)
    if proof and name not in catalogue.claims:
        raise InputError(
            f"{name} is a group of claims, and has no proof: `proofs-check list {name}` names them"
        )
    with common.progress() as progress:
        options = common.search_options(effort, seed, jobs or common.cores(), None, progress)
        found = review([name], catalogue, brief=True, **options)
        finding, needs = found.findings.get(name), None
        if needed and finding is not None and not found.findings.interrupted:
            needs = hypotheses.needed(finding.claim, **options)
    proofs = None
    if proof and finding is not None:
        from proofs_check.report.proofs import proofs_of

        # Of a claim that fails, the proof worth reading is that of its correction.
        corrections = found.repairs(name) if finding.verdict in FAULTY and not as_json else []
        proofs = [each for subject in (finding, *corrections) for each in proofs_of(subject, found.findings)]
    if as_json:
        related = [claim_json(found, each) for each in found.chosen if each is not finding]
        common.print_json(
            {
                **({"id": name} if finding is None else claim_json(found, finding)),
                "related": related,
                **additions_json(needs, proofs),
            }
        )
    else:
        page = terminal.Page(common.console())
        if finding is not None:
            listing.print_claim(page, found, finding)
        listing.print_related(page, found, name)
        if finding is not None:
            page.proofs(proofs, finding)
        page.needs(needs)
    if found.findings.interrupted or any(need.interrupted for need in needs or ()):
        raise typer.Exit(common.INTERRUPTED)
    raise typer.Exit(common.FAILURE if found.unexpected else common.SUCCESS)
