"""`proofs-check audit`."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from proofs_check.commands import common
from verify import InputError, Model

if TYPE_CHECKING:
    from proofs_check.review import Review


def _file(option: str, what: str) -> typer.models.OptionInfo:
    return typer.Option(option, metavar="FILE", help=f"Write {what}.")


def command(
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ID]...", help="Only these, with their parts, steps and repairs."),
    ] = None,
    sources: common.Sources = None,
    html: Annotated[Path | None, _file("--html", "the report: one page that works offline")] = None,
    markdown: Annotated[Path | None, _file("--markdown", "the findings as Markdown")] = None,
    latex: Annotated[Path | None, _file("--latex", "the erratum as a LaTeX document")] = None,
    certificates: Annotated[
        Path | None,
        typer.Option("--certificates", metavar="DIR", help="Write a certificate for each settled claim."),
    ] = None,
    every_claim: Annotated[
        bool,
        typer.Option(
            "--all",
            help="List every part, step and remark too, and append them to the Markdown and the LaTeX.",
        ),
    ] = False,
    fresh: Annotated[
        bool,
        typer.Option(
            "--fresh", help="Find the paper's proofs anew; by default the kernel checks stored ones."
        ),
    ] = False,
    observations: common.Observations = Model.observations,
    survival: common.Survival = Model.survival,
    effort: common.Effort = 1,
    seed: common.Seed = 0,
    jobs: common.Jobs = None,
    cluster: common.Cluster = None,
    as_json: common.Json = False,
) -> None:
    """Judge the paper's claims, or your own."""
    from proofs_check.catalogue import load
    from proofs_check.report import listing, terminal
    from proofs_check.report.document import audit_json
    from proofs_check.review import review, review_in
    from verify.trusted.model.setting import parse_model

    dynamics = Model(observations=observations, survival=survival)
    is_standard = parse_model(dynamics).standard_dynamics
    catalogue = load(sources)
    chosen = catalogue.select(ids or ())
    common.require_writable(html, markdown, latex, inputs=sources)
    _make_directory(certificates)
    saved = [certificates / common.certificate_name(claim.id) for claim in chosen] if certificates else []
    common.require_writable(html, markdown, latex, *saved, inputs=sources)
    complete = every_claim or bool(ids or sources)
    with common.progress() as progress:
        options = common.search_options(effort, seed, jobs or common.cores(), cluster, progress)
        if is_standard:
            shows_slack = any((html, as_json, complete and (markdown or latex)))
            found = review(ids or (), catalogue, fresh=fresh, tightness=shows_slack, **options)
        else:
            found = review_in(dynamics, ids or (), catalogue, **options)
        _write(found, html, markdown, latex, complete, options["jobs"], progress)
    if certificates:
        _save(found, certificates)
    if as_json:
        common.print_json({"effort": effort, "seed": seed, **audit_json(found)})
    else:
        listing.print_audit(terminal.Page(common.console()), found, complete)
    if found.findings.interrupted:
        raise typer.Exit(common.INTERRUPTED)
    raise typer.Exit(common.FAILURE if found.unexpected else common.SUCCESS)


def _make_directory(path: Path | None) -> None:
    try:
        if path is not None:
            os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the directory {path}: {error.strerror}") from None


def _write(
    found: "Review",
    html: Path | None,
    markdown: Path | None,
    latex: Path | None,
    complete: bool,
    jobs: int,
    progress: Callable[[str, int, int], None],
) -> None:
    if not (html or markdown or latex):
        return
    from proofs_check.report.exports import as_latex, as_markdown
    from proofs_check.report.html import page
    from proofs_check.report.proofs import Proofs
    from verify.trusted.files import write_whole

    proofs = Proofs(found.findings, jobs, progress)
    if html:
        write_whole(html, page(found, proofs))
    for path, export in ((markdown, as_markdown), (latex, as_latex)):
        if path:
            write_whole(path, export(found, complete, proofs))


def _save(found: "Review", directory: Path) -> None:
    from proofs_check.other_dynamics import renamed
    from verify.judge.findings import SETTLED
    from verify.trusted.files import write_json

    for finding in found.chosen:
        if finding.verdict in SETTLED:
            certificate = renamed(finding.certificate(), found.ids if found.dynamics else ())
            write_json(directory / common.certificate_name(certificate["id"]), certificate)
