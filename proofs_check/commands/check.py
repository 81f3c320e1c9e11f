"""`proofs-check check`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from proofs_check.commands import common
from proofs_check.commands.assignments import Where, assignments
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
    where: Where = None,
    example: Annotated[
        list[str] | None, _repeated("--example", "NAME=VALUE", "Part of a case that meets the hypotheses.")
    ] = None,
    prior: common.Prior = Model.prior,
    signal: common.Signal = Model.signal,
    utility: common.Utility = Model.utility,
    observations: common.Observations = Model.observations,
    survival: common.Survival = Model.survival,
    certificate: Annotated[
        Path | None, typer.Option("--certificate", metavar="FILE", help="Write the proof or the witness.")
    ] = None,
    proof: Annotated[bool, typer.Option("--proof", help="Print the proof for a reader.")] = False,
    needed: common.Needed = False,
    timeout: common.Timeout = None,
    effort: common.Effort = 1,
    seed: common.Seed = 0,
    jobs: common.Jobs = None,
    cluster: common.Cluster = None,
    as_json: common.Json = False,
) -> None:
    """Prove or refute a statement of your own."""
    from proofs_check.report.terminal import Page
    from verify.judge.findings import FAULTY, SETTLED, STATEMENT_ID
    from verify.judge.hearing import as_instance, audit

    if not statement.strip():
        raise InputError("the statement is empty")
    common.require_writable(certificate)
    model = Model(prior, signal, utility, observations, survival)
    names = [name.strip() for text in integers or () for name in text.split(",")]
    case = as_instance(assignments(example, "--example")) if example else None
    definitions = assignments(where, "--where")
    claim = Claim(
        STATEMENT_ID, statement, assume or (), model, names, functions or (), definitions, example=case
    )
    _note_slips(claim)
    needs = None
    with common.progress() as progress:
        options = common.search_options(effort, seed, jobs or 1, cluster, progress)
        options["timeout"] = common.CHECK_SECONDS * effort if timeout is None else timeout
        findings = audit([claim], **options)
        finding = findings[claim.id]
        if needed and not findings.interrupted:
            from verify.judge import hypotheses

            needs = hypotheses.needed(claim, **options)
    interrupted = findings.interrupted or any(need.interrupted for need in needs or ())
    if certificate and finding.verdict in SETTLED:
        finding.save(certificate)
    elif certificate:
        print(f"no certificate was written: the verdict is {finding.verdict}", file=sys.stderr)
    notes = list(dict.fromkeys([*claim.notes, *finding.notes]))
    proofs = list(filter(None, [finding.proof])) if proof else None
    if as_json:
        from proofs_check.report.additions import additions_json

        document = {**finding.to_json(), "notes": notes, "interrupted": interrupted}
        common.print_json(document | additions_json(needs, proofs))
    else:
        page = Page(common.console())
        page.statement(claim.statement, notes)
        page.evidence(finding)
        page.proofs(proofs, finding)
        page.needs(needs)
    if interrupted:
        raise typer.Exit(common.INTERRUPTED)
    if finding.verdict != Verdict.PROVED:
        raise typer.Exit(common.FAILURE if finding.verdict in FAULTY else common.UNSETTLED)


def _note_slips(claim: Claim) -> None:
    from verify.trusted.language.tokens import plain_spelling
    from verify.trusted.model.problem import elaborate

    variables = elaborate(claim.statement).variables
    common.note_lookalikes(variables)
    for name in claim.integers:
        if plain_spelling(name) not in variables:
            print(f"note: --integer {name} names no variable of the statement", file=sys.stderr)
