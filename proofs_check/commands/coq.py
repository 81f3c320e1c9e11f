"""`proofs-check coq`."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from textwrap import fill
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.commands import common
from verify import InputError

if TYPE_CHECKING:
    from proofs_check.catalogue import Catalogue
    from verify.coq.project import Project
    from verify.coq.running import Outcome

_KINDS = {"proof": "proof", "counterexample": "counterexample", "case": "single case", "parts": "conjunction"}


def command(
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Write the project here.")],
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[ID | CERTIFICATE]...",
            help="Claims, certificates or directories of them; by default the whole audit.",
        ),
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Run Coq, and print what it assumed.")] = False,
    record: Annotated[
        Path | None,
        typer.Option("--record", metavar="FILE", help="With --check, write down what Coq accepted."),
    ] = None,
    sources: common.Sources = None,
    jobs: common.Jobs = None,
    as_json: common.Json = False,
) -> None:
    """Write proofs and counterexamples as a Coq project, which `make -C DIR` checks."""
    from proofs_check.catalogue import load
    from proofs_check.coq_record import write_record
    from verify.coq import running
    from verify.coq.project import export

    if record and not check:
        raise InputError("--record needs --check: a record is of what Coq accepted")
    if check:
        running.require_coq()
    running.require_room(out)
    common.require_writable(record)
    jobs = jobs or common.cores()
    entries, asked, others = _evidence(names or [], load(sources), jobs)
    project = export(entries, [*asked, *others])
    for name in asked:
        if name in project.refused:
            raise InputError(f"{name} cannot be exported to Coq: {project.refused[name]}")
    if not project.exported:
        raise InputError("none of these claims can be exported to Coq")
    running.write(project, out)
    outcome = None
    if check:
        with common.progress() as progress:
            files, total = Counter[str](), sum(name.endswith(".v") for name in project.files)

            def started(file: str) -> None:
                progress("Coq", len(files), total)
                files[file] += 1

            outcome = running.run(out, jobs, every_axiom=bool(record), started=started)
        if record and outcome.accepted:
            write_record(record, project, entries, outcome)
    if as_json:
        common.print_json(_document(project, out, outcome))
    else:
        _print(project, out, outcome, asked)
    raise typer.Exit(common.FAILURE if outcome and not outcome.accepted else common.SUCCESS)


def _evidence(
    names: Sequence[str], catalogue: "Catalogue", jobs: int
) -> tuple[dict[str, Any], list[str], list[str]]:
    """Certificates' entries by id; the claims that were named; and those that only come along."""
    from proofs_check.catalogue import paper
    from verify.judge.recheck import is_allocation, recheck_claim
    from verify.trusted.certificate import Memo
    from verify.trusted.files import read_json

    paths = [
        Path(name)
        for name in names
        if name.endswith(".json") or Path(name).exists() and name not in catalogue.claims
    ]
    ids = [catalogue.resolve(name) for name in names if Path(name) not in paths]
    entries, others = _audited(ids, catalogue, jobs) if ids or not names else ({}, [])
    asked, memo = [name for name in ids if name in catalogue.claims], Memo()
    for path in paths:
        if not (files := sorted(path.rglob("*.json")) if path.is_dir() else [path]):
            raise InputError(f"the directory {path} holds no certificates (*.json)")
        for file in files:
            if is_allocation(data := read_json(file)):
                raise InputError(f"{file} is the certificate of an allocation, which has no export to Coq")
            recheck_claim(data, {**paper().claims, **catalogue.claims}, memo)
            (others if path.is_dir() else asked).append(_merge(data, entries))
    return entries, asked, others


def _merge(certificate: Any, entries: dict[str, Any]) -> str:
    """Add its entries, and give its subject's id. All files of `check` have one id, so it is numbered."""
    subject = certificate["id"]
    for entry in certificate["claims"]:
        name, same = entry["id"], 1
        while (known := entries.get(name, entry)).get("statement") != entry.get("statement") or known.get(
            "parts"
        ) != entry.get("parts"):
            if entry["id"] != certificate["id"]:
                raise InputError(f"two certificates state {name} differently: export them one at a time")
            same += 1
            name = subject = f"{entry['id']}-{same}"
        entries.setdefault(name, {**entry, "id": name})
    return str(subject)


def _audited(ids: list[str], catalogue: "Catalogue", jobs: int) -> tuple[dict[str, Any], list[str]]:
    from proofs_check.stored_proofs import proofs_for
    from verify import audit
    from verify.judge.findings import SETTLED

    chosen = [claim for name in ids for claim in _named(name, catalogue)] if ids else catalogue.select(())
    with common.progress() as progress:
        findings = audit(chosen, stored=proofs_for(catalogue), jobs=jobs, progress=progress)
    if findings.interrupted:
        raise KeyboardInterrupt
    for name in ids:
        if name in findings and findings[name].verdict not in SETTLED:
            raise InputError(f"{name} is {findings[name].verdict}, so there is nothing for Coq to check")
    settled = [finding for finding in findings.values() if finding.verdict in SETTLED]
    entries = {entry["id"]: entry for finding in settled for entry in finding.certificate()["claims"]}
    return entries, [claim.id for claim in chosen] if ids else list(findings)


def _named(name: str, catalogue: "Catalogue") -> list[Any]:
    """A claim alone, or a whole group."""
    return [catalogue.claims[name]] if name in catalogue.claims else catalogue.select([name])


def _document(project: "Project", out: Path, outcome: "Outcome | None") -> dict[str, Any]:
    exported = [
        {"id": e.id, "verdict": e.verdict, "kind": e.kind, "theorem": e.theorem, "hypotheses": e.hypotheses}
        for e in project.exported.values()
    ]
    return {
        "directory": str(out),
        "exported": exported,
        "refused": dict(project.refused),
        "accepted": outcome and outcome.accepted,
        "assumptions": outcome and outcome.assumptions,
        "complaint": outcome and outcome.complaint,
    }


def _print(project: "Project", out: Path, outcome: "Outcome | None", asked: list[str]) -> None:
    for name, reason in project.refused.items():
        print(f"Not exported: {name}: {reason}")
    counts = Counter(each.kind for each in project.exported.values())
    held = ", ".join(
        f"{counts[kind]} {word}{'s' * (counts[kind] > 1)}" for kind, word in _KINDS.items() if counts[kind]
    )
    print(f"Wrote {out}: {held}.")
    for name in asked:
        print(f"{name} is {project.exported[name].verdict}: theorem {project.exported[name].theorem}")
    for each in project.exported.values():
        if each.hypotheses:
            print(f"{each.id} takes as hypotheses the axioms {', '.join(each.hypotheses)}")
    if outcome is None:
        print(f"Read Statements.v, and check it with: make -C {out}")
    elif outcome.accepted:
        print("Coq accepted every theorem. Print Assumptions reports only axioms of Coq's own library:")
        for module, names in groupby(outcome.assumptions, lambda name: name.partition(".")[0]):
            listed = ", ".join(name.partition(".")[2] for name in names)
            print(
                fill(f"{module}: {listed}", common.PIPED_WIDTH, initial_indent="  ", subsequent_indent="    ")
            )
    else:
        print(f"Coq did not accept the project:\n{outcome.complaint}")
