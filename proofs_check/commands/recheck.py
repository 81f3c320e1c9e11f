"""`proofs-check recheck`."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from proofs_check.commands import common
from verify import Claim, InputError, Instance, Rejected, Statement

if TYPE_CHECKING:
    from proofs_check.report.terminal import Page
    from verify.trusted.certificate import Memo

FEWEST_TO_SHARE = 40
_EXIT_CODES = {"accepted": common.SUCCESS, "rejected": common.FAILURE, "unreadable": common.BAD_INPUT}


def command(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Certificates, or directories of them.")
    ],
    sources: common.Sources = None,
    jobs: common.Jobs = None,
    as_json: common.Json = False,
) -> None:
    """Check saved certificates with no search, and print what each establishes."""
    from proofs_check.catalogue import load, paper
    from proofs_check.report.terminal import Page

    claims = {**paper().claims, **load(sources).claims}
    page, results = Page(common.console()), []
    for result in _results(list(_files(paths)), claims, jobs or common.cores()):
        results.append(result)
        if not as_json:
            _print(page, result)
        if result["status"] != "accepted":
            where = "" if result["file"] in result["reason"] else f"{result['file']}: "
            Page(common.console(stderr=True)).line(f"error: {where}{result['reason']}")
    counts = Counter(result["status"] for result in results)
    if as_json:
        common.print_json({"results": results})
    else:
        page.line(", ".join(f"{count} {status}" for status, count in counts.items()) + ".", style="bold")
    raise typer.Exit(max(_EXIT_CODES[status] for status in counts))


def _files(paths: list[Path]) -> Iterator[Path]:
    for path in paths:
        if not (files := sorted(path.rglob("*.json")) if path.is_dir() else [path]):
            raise InputError(f"the directory {path} holds no certificates (*.json)")
        yield from files


def _results(paths: list[Path], claims: Mapping[str, Claim], jobs: int) -> Iterable[dict[str, Any]]:
    """Each file is checked whole, by one process."""
    if jobs == 1 or len(paths) < FEWEST_TO_SHARE:
        return _each(claims, paths)
    from proofs_check.commands.lots import lots
    from verify.workers.pool import Workers

    found: dict[str, dict[str, Any]] = {}
    waiting = lots(paths, jobs)
    while waiting:
        batch = Workers(jobs).run(lambda lot: list(_each(claims, lot)), waiting)
        if batch.interrupted:
            raise KeyboardInterrupt
        found |= {result["file"]: result for results in batch.results.values() for result in results}
        # A file that kills its worker must not cost the rest of its lot.
        waiting = [[path] for number in batch.lost if len(waiting[number]) > 1 for path in waiting[number]]
    lost = {"status": "unreadable", "reason": "every worker that took this file died"}
    return [found.get(str(path), {"file": str(path), **lost}) for path in paths]


def _each(claims: Mapping[str, Claim], paths: list[Path]) -> Iterator[dict[str, Any]]:
    memo: Memo = {}
    return (_result(path, claims, memo) for path in paths)


def _result(path: Path, claims: Mapping[str, Claim], memo: "Memo") -> dict[str, Any]:
    from verify.judge.recheck import is_allocation
    from verify.trusted.files import read_json

    try:
        data = read_json(path)
        return {
            "file": str(path),
            "status": "accepted",
            **(_allocation(data) if is_allocation(data) else _claim(data, claims, memo)),
        }
    except (Rejected, InputError) as error:
        status = "rejected" if isinstance(error, Rejected) else "unreadable"
        return {"file": str(path), "status": status, "reason": str(error)}


def _allocation(data: dict[str, Any]) -> dict[str, Any]:
    from verify.trusted.allocation.certificate import recheck_allocation

    return {"kind": "allocation", "establishes": str(recheck_allocation(data))}


def _claim(data: Any, claims: Mapping[str, Claim], memo: "Memo") -> dict[str, Any]:
    from proofs_check.graphs import reachable
    from proofs_check.released import RELEASE, superseded
    from verify.judge.recheck import recheck_claim

    mended = superseded(data, claims)
    claims = {name: claim for name, claim in claims.items() if name not in mended}
    *beneath, subject = recheck_claim(data, claims, memo)
    witnesses = {entry["id"]: entry.get("witness") for entry in data["claims"]}
    parts = reachable({entry.id: entry.parts for entry in (*beneath, subject)}, [subject.id])
    subject_json, *parts_json = (
        {
            "id": entry.id,
            "verdict": entry.verdict,
            "statement": None if entry.statement is None else entry.statement.to_json(),
            "evidence": entry.detail,
            "witness": witnesses[entry.id],
            "rests_on": [*entry.lemmas, *entry.parts],
            "assumes": _plainest(entry.assumes),
            "in_catalogue": entry.id in claims or entry.id in mended,
            "released": RELEASE if entry.id in mended else None,
        }
        for entry in (subject, *(entry for entry in beneath if entry.id in parts))
    )
    on_evaluator = [entry.id for entry in (subject, *beneath) if entry.uses_evaluator]
    return {"kind": "claim", **subject_json, "parts": parts_json, "uses_evaluator": on_evaluator}


def _plainest(assumptions: tuple[str, ...]) -> list[str]:
    """Without "A implies B" where B itself is listed."""
    return [each for each in assumptions if not any(each.endswith(f" implies {b}") for b in assumptions)]


def _print(page: "Page", result: dict[str, Any]) -> None:
    page.line(
        f"{result['file']}: {result['status']}",
        style="green" if result["status"] == "accepted" else "bold red",
    )
    if result.get("kind") == "allocation":
        page.field("Establishes", result["establishes"])
    elif result.get("kind") == "claim":
        for entry in (result, *result["parts"]):
            whose = "the catalogue's statement" if entry["in_catalogue"] else "not a claim of the catalogue"
            if entry["released"]:
                whose = f"its statement in release {entry['released']}, since mended"
            page.field("Claim" if entry is result else "Part", f"{entry['id']} ({whose})")
            if entry["statement"]:
                page.statement(Statement.from_json(entry["statement"]))
            page.field("Verdict", f"{entry['verdict']}: {entry['evidence']}")
            page.field("Witness", Instance.from_json(entry["witness"]) if entry["witness"] else "")
            if entry["assumes"]:
                page.field("Note", f"its proof also assumes {'; '.join(entry['assumes'])}", style="yellow")
        if names := ", ".join(result["uses_evaluator"]):
            page.field(
                "Note",
                f"this also rests on the evaluator, and not on the kernel alone, in {names}",
                style="yellow",
            )
    page.line()
