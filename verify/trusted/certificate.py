"""Certificates: the only source of the verdicts `proved` and `vacuous`."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from hashlib import blake2b
from types import MappingProxyType
from typing import Any

from verify.trusted.errors import InputError, LimitError, Rejected
from verify.trusted.exact.decide import decide
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.formulas import FALSE
from verify.trusted.kernel.replay import Replay
from verify.trusted.kernel.rules import RULES
from verify.trusted.language.constants import rational_value
from verify.trusted.language.statements import Instance, Statement
from verify.trusted.language.terms import OVER_PRIOR, POINTWISE, subterms
from verify.trusted.language.verdicts import Verdict
from verify.trusted.model.problem import Problem, elaborate
from verify.trusted.model.quantities import COMPUTED
from verify.trusted.released import EVALUATE, RELEASED_RULES

FORMAT = 1
MAX_CLAIMS = 2_000

# One case is decided under its own prior, which no hypothesis tells the kernel of, and with unbounded
# integrands that the kernel would take for bounded. So a case that uses these cannot serve as a lemma.
_ANALYSIS = {*OVER_PRIOR, *POINTWISE, *COMPUTED, "atomless", "integral", "integrable"}

Computed = Mapping[str, Callable[..., Any]]
_NONE: Computed = MappingProxyType({})

# The verdict, and the fields that hold its evidence.
_SHAPES = {
    ("proved", "example", "proof", "statement"),
    ("proved", "example", "statement"),
    ("vacuous", "proof", "statement"),
    ("refuted", "statement", "witness"),
    ("ill-posed", "statement", "witness"),
    *((verdict, "parts") for verdict in ("proved", "vacuous", "refuted", "ill-posed")),
}


@dataclass(frozen=True)
class Checked:
    """An entry whose own evidence is sound. It is established once its lemmas and parts are: see `settle`."""

    id: str
    verdict: Verdict
    statement: Statement | None
    lemmas: dict[str, Statement] = field(default_factory=dict)
    parts: tuple[str, ...] = ()
    detail: str = ""
    citable: bool = False  # what the rule `lemma` makes of it holds whatever the prior is
    uses_evaluator: bool = False  # a step of its proof rests on the evaluator, and not on the kernel alone
    assumes: tuple[str, ...] = ()  # what release 0.1.0 took for granted, beyond the statement's hypotheses


Memo = dict[bytes, Checked]  # entries already checked, for certificates that share their lemmas


def check_entry(
    entry: Any, computed: Computed = _NONE, memo: Memo | None = None, as_released: bool = False
) -> Checked:
    """A `memo` serves one `computed`."""
    if not (isinstance(entry, dict) and all(isinstance(entry.get(name), str) for name in ("id", "verdict"))):
        raise InputError("a claim in the certificate lacks its id or its verdict")
    if (entry["verdict"], *sorted(set(entry) - {"id", "verdict"})) not in _SHAPES:
        raise Rejected(f"{entry['id']}: the evidence does not fit the verdict '{entry['verdict']}'")
    try:
        if memo is None:
            return _check(entry, Verdict(entry["verdict"]), computed, as_released)
        key = blake2b(json.dumps([as_released, entry]).encode()).digest()
        if key not in memo:
            memo[key] = _check(entry, Verdict(entry["verdict"]), computed, as_released)
        return memo[key]
    except Rejected as error:
        raise Rejected(f"{entry['id']}: {error}") from None
    except RecursionError:
        raise LimitError(f"{entry['id']}: something in it is nested too deeply") from None


def _check(entry: dict[str, Any], verdict: Verdict, computed: Computed, as_released: bool) -> Checked:
    if "parts" in entry:
        parts = entry["parts"]
        if not (isinstance(parts, list) and parts and all(isinstance(part, str) for part in parts)):
            raise InputError("the parts of a claim must be a list of ids")
        return Checked(entry["id"], verdict, None, parts=tuple(parts), detail="by its parts")
    statement = Statement.from_json(entry["statement"])
    as_released = as_released and "witness" not in entry  # a witness needs no proof's hypotheses
    try:
        problem = elaborate(statement, as_released=True) if as_released else elaborate(statement)
    except InputError as error:
        raise Rejected(f"the statement cannot be read: {error}") from None
    lemmas, detail, uses_evaluator = {}, "", False
    if verdict != Verdict.VACUOUS:
        field_name = "example" if verdict == Verdict.PROVED else "witness"
        decision = decide(problem, Instance.from_json(entry[field_name]), computed)
        wanted = {Verdict.PROVED: "holds", Verdict.REFUTED: "fails", Verdict.ILL_POSED: "undefined"}[verdict]
        if decision.status != wanted:
            raise Rejected(
                f"the {field_name} does not bear out the verdict ({decision.status}: {decision.detail})"
            )
        detail = decision.detail
    if "proof" in entry:
        replay, asked = Replay(entry["proof"], RELEASED_RULES if as_released else RULES), sequent(problem)
        goals = (FALSE, asked.vacuity) if verdict == Verdict.VACUOUS else (asked.goal,)
        if replay.conclusion.formula not in goals:
            raise Rejected("the proof is not a proof of this statement")
        if not replay.conclusion.assumptions <= set(asked.hypotheses):
            raise Rejected("the proof assumes something that is not a hypothesis of this statement")
        lemmas, detail = replay.lemmas, f"{len(replay.theorems)} kernel steps"
        uses_evaluator = any(theorem.rule == EVALUATE for theorem in replay.theorems)
    elif verdict == Verdict.PROVED and not has_one_case(problem):
        raise Rejected("one example does not prove a statement that has other cases")
    citable = verdict == Verdict.PROVED and ("proof" in entry or not _used(problem) & _ANALYSIS)
    assumes = _taken_for_granted(problem) if as_released else ()
    return Checked(entry["id"], verdict, statement, lemmas, (), detail, citable, uses_evaluator, assumes)


def _taken_for_granted(released: Problem) -> tuple[str, ...]:
    today = elaborate(released.statement)
    ranges = [term for term in (*released.ranges, *today.owed) if term not in today.hypotheses]
    return (*map(str, dict.fromkeys(ranges)), *(f"some case has {term}" for term in today.premises))


def _used(problem: Problem) -> set[str]:
    """The functions and the operators in the statement, once it is written out."""
    stated = (problem.conclusion, *problem.given, *problem.ranges, *problem.owed)
    parts = [part for term in stated for part in subterms(problem.setting.write_out(term))]
    return {part.name if part.op == "call" else part.op for part in parts}


def has_one_case(problem: Problem) -> bool:
    """A hypothesis `x == number` pins each variable, and no class or unspecified function matters."""
    pinned = {
        left.name
        for given in problem.given
        if given.op == "=="
        for left, right in (given.args, given.args[::-1])
        if left.op == "var" and rational_value(right) is not None
    }
    setting, used = problem.setting, _used(problem)
    open_ended = set(problem.functions) | ({"s", "u"} - set(setting.functions))
    if not setting.prior.components:
        open_ended |= {*OVER_PRIOR, "shape", "atomless"}
    if used & set(COMPUTED):
        used |= {"expect", "s", "u"}
    return set(problem.variables) <= pinned and not used & open_ended


def settle(entries: Iterable[Checked]) -> dict[str, Checked]:
    """Those entries that rest, without a circle, on established entries alone."""
    waiting = list(entries)
    if len({entry.id for entry in waiting}) < len(waiting):
        raise Rejected("two claims have the same id")
    established: dict[str, Checked] = {}
    while ready := [
        entry for entry in waiting if entry.id not in established and _stands(entry, established)
    ]:
        established.update((entry.id, entry) for entry in ready)
    return established


def _stands(entry: Checked, established: Mapping[str, Checked]) -> bool:
    if not entry.parts:
        return all(
            name in established and established[name].citable and established[name].statement == cited
            for name, cited in entry.lemmas.items()
        )
    # One false or ill-posed part settles a conjunction; any other verdict must be that of every part.
    agree = [part in established and established[part].verdict == entry.verdict for part in entry.parts]
    return any(agree) if entry.verdict in (Verdict.REFUTED, Verdict.ILL_POSED) else all(agree)


def bundle(subject: str, entries: Mapping[str, Any]) -> dict[str, Any]:
    """The certificate of one claim, with every entry that it rests on."""
    needed: dict[str, Any] = {}

    def gather(name: str) -> None:
        if name in entries and name not in needed:
            needed[name] = entry = entries[name]
            cited = [step[1] for step in entry.get("proof", {}).get("steps", ()) if step[0] == "lemma"]
            for other in (*entry.get("parts", ()), *cited):
                gather(other)

    gather(subject)
    return {"format": FORMAT, "kind": "claim", "id": subject, "claims": list(needed.values())}


def check_certificate(
    data: Any, computed: Computed = _NONE, memo: Memo | None = None, as_released: bool = False
) -> list[Checked]:
    """Everything that the certificate establishes, with its subject last.

    With `as_released`, every entry is read as release 0.1.0 read it: see `uses_evaluator` and `assumes`.
    """
    if not isinstance(data, dict) or "format" not in data:
        raise InputError("this is not a certificate: it has no format field")
    if type(data["format"]) is not int or data["format"] != FORMAT:
        raise InputError(
            f"unknown certificate format {str(data['format'])[:20]}: this version reads format {FORMAT}"
        )
    fields = {"format": int, "kind": str, "id": str, "claims": list}
    if {name: type(value) for name, value in data.items()} != fields or data["kind"] != "claim":
        raise InputError(
            "this is not a certificate of a claim: it needs the fields format, kind, id and claims"
        )
    if len(data["claims"]) > MAX_CLAIMS:
        raise LimitError(f"the certificate has too many claims: the limit is {MAX_CLAIMS}")
    checked = [check_entry(entry, computed, memo, as_released) for entry in data["claims"]]
    established = settle(checked)
    for name in (data["id"], *(entry.id for entry in checked)):
        if name not in established:
            raise Rejected(f"{name} is missing, or rests on a claim that is unproved, altered or circular")
    return sorted(established.values(), key=lambda entry: entry.id == data["id"])
