"""What Coq accepted in the last run over the whole audit. `make coq` renews the file.

Each entry holds a digest of what the claim said then, with its quantities written out. A claim that says
anything else today is reported as changed, and not as accepted.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from hashlib import blake2b
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from verify import Claim, Statement
from verify.trusted.files import read_json, write_whole
from verify.trusted.model.problem import elaborate

if TYPE_CHECKING:
    from verify.coq.project import Project
    from verify.coq.running import Outcome

PATH = Path(__file__).with_name("coq_record.json")


@dataclass(frozen=True)
class Standing:
    """`hypotheses` are the kernel's axioms that the Coq theorem takes without proof."""

    status: Literal["accepted", "changed", "refused", "absent"]
    verdict: str = ""
    kind: str = ""  # proof, counterexample, case or parts
    hypotheses: tuple[str, ...] = ()
    reason: str = ""  # why it was refused


@cache
def record(path: Path = PATH) -> Mapping[str, Any]:
    """The fields are `assumptions`, `axioms`, `unproved_axioms`, `accepted` and `refused`."""
    return read_json(path) if path.exists() else {"accepted": {}, "refused": {}}  # type: ignore[no-any-return]


def standing(claim: Claim, path: Path = PATH) -> Standing:
    kept = record(path)
    if (entry := kept["accepted"].get(claim.id)) is None:
        reason = kept["refused"].get(claim.id, "")
        return Standing("refused" if reason else "absent", reason=reason)
    changed = entry["digest"] != _digest([part.id for part in claim.parts] or claim.statement)
    if changed or any(standing(part, path).status == "changed" for part in claim.parts):
        return Standing("changed")
    return Standing("accepted", entry["verdict"], entry["kind"], tuple(entry.get("hypotheses", ())))


def _digest(said: Statement | list[str]) -> str:
    """Of a statement's meaning, or of the ids of a claim's parts."""
    if isinstance(said, Statement):
        problem = elaborate(said)
        terms = (*problem.hypotheses, *problem.owed, problem.conclusion)
        said = [
            repr(problem.setting.prior.components),
            *(str(problem.setting.write_out(term)) for term in terms),
        ]
    return blake2b(json.dumps(said).encode(), digest_size=8).hexdigest()


def write_record(path: Path, project: "Project", entries: Mapping[str, Any], outcome: "Outcome") -> None:
    from verify.coq.library import axioms, proved_axioms

    accepted = {
        name: {
            "verdict": each.verdict,
            "kind": each.kind,
            "digest": _digest(entries[name].get("parts") or Statement.from_json(entries[name]["statement"])),
            **({"hypotheses": each.hypotheses} if each.hypotheses else {}),
        }
        for name, each in project.exported.items()
    }

    def by_line(table: Mapping[str, Any]) -> str:
        return (
            "{"
            + ",".join(f"\n  {json.dumps(name)}: {json.dumps(table[name])}" for name in sorted(table))
            + "\n}"
        )

    fields = {
        "assumptions": json.dumps(outcome.assumptions),
        "axioms": str(len(axioms())),
        "unproved_axioms": json.dumps([name for name in axioms() if name not in proved_axioms()]),
        "steps": str(sum(each.steps for each in project.exported.values())),
        "accepted": by_line(accepted),
        "refused": by_line(project.refused),
    }
    write_whole(path, "{\n" + ",\n".join(f'"{name}": {text}' for name, text in fields.items()) + "\n}\n")
