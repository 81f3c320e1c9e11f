"""`proofs-check check`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from proofs_check.commands import common
from verify import Claim, InputError, Model, Verdict


def _repeated(option: str, metavar: str, what: str) -> typer.models.OptionInfo:
    return typer.Option(option, metavar=metavar, help=f"{what} May be repeated.")


def command(
    statement: Annotated[str, typer.Argument(metavar="STATEMENT", help="Such as 'mu(t+1,k) <= mu(t,k)'.")],
    assume: Annotated[list[str] | None, _repeated("--assume", "H", "A hypothesis.")] = None,
    integers: Annotated[
        list[str] | None, _repeated("--integer", "NAME", "An integer variable, as t, k and T are.")
    ] = None,
    functions: Annotated[
        list[str] | None, _repeated("--function", "'f(x)'", "An unspecified function.")
    ] = None,
    prior: common.Prior = Model.prior,
    signal: common.Signal = Model.signal,
    utility: common.Utility = Model.utility,
    certificate: Annotated[
        Path | None, typer.Option("--certificate", metavar="FILE", help="Write the proof or the witness.")
    ] = None,
    needed: common.Needed = False,
    effort: common.Effort = 1,
    seed: common.Seed = 0,
    jobs: common.Jobs = None,
    cluster: common.Cluster = None,
    as_json: common.Json = False,
) -> None:
    """Prove or refute a statement of your own."""
    from proofs_check.report import terminal
    from proofs_check.report.document import needs_json
    from verify.judge import hypotheses
    from verify.judge.findings import FAULTY, SETTLED
    from verify.judge.hearing import STATEMENT_ID, audit
    from verify.trusted.language.tokens import plain_spelling
    from verify.trusted.model.problem import elaborate

    if not statement.strip():
        raise InputError("the statement is empty")
    common.require_writable(certificate)
    model = Model(prior, signal, utility)
    names = [name.strip() for text in integers or () for name in text.split(",")]
    claim = Claim(STATEMENT_ID, statement, assume or (), model, names, functions or ())
    variables = elaborate(claim.statement).variables
    common.note_lookalikes(variables)
    for name in names:
        if plain_spelling(name) not in variables:
            print(f"note: --integer {name} names no variable of the statement", file=sys.stderr)
    with common.progress() as progress:
        options = common.search_options(effort, seed, jobs or 1, cluster, progress)
        findings = audit([claim], **options)
        finding = findings[claim.id]
        needs = hypotheses.needed(claim, **options) if needed and not findings.interrupted else None
    interrupted = findings.interrupted or any(need.interrupted for need in needs or ())
    if certificate and finding.verdict in SETTLED:
        finding.save(certificate)
    elif certificate:
        print(f"no certificate was written: the verdict is {finding.verdict}", file=sys.stderr)
    if as_json:
        common.print_json({**finding.to_json(), "interrupted": interrupted, **needs_json(needs)})
    else:
        page = terminal.Page(common.console())
        page.statement(claim.statement)
        page.evidence(finding)
        page.needs(needs)
    if interrupted:
        raise typer.Exit(common.INTERRUPTED)
    if finding.verdict != Verdict.PROVED:
        raise typer.Exit(common.FAILURE if finding.verdict in FAULTY else common.UNSETTLED)
