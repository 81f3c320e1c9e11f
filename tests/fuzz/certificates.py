"""Random edits to the certificates of claims. Whatever an accepted one establishes must be true."""

import json
import re
from copy import deepcopy
from fractions import Fraction
from functools import cache
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from verify import InputError, Rejected, recheck

from . import statements, verdicts
from .oracle.outcomes import TRUE

_RELEASED = Path(__file__).parents[1] / "release"
_VERDICTS = ("proved", "vacuous", "refuted", "ill-posed")
_JUNK = (None, True, 0, -1, 1.5, 10**30, "", "0", "-1", "1/0", "x", [], {}, [[]], "10^40", "sqrt(2)")
_EDITS = 12


@cache
def _released():
    files = [json.loads(path.read_text()) for path in sorted(_RELEASED.glob("*/certificates/*.json"))]
    return [each for each in files if each["kind"] == "claim"]


def _places(data, path=()):
    yield path, data
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        yield from _places(data[key], (*path, key))


def damage(data, random):
    """Drop, repeat, nudge or replace one value anywhere, in place."""
    places = list(_places(data))[1:]
    (*path, key), value = random.choice(places)
    for step in path:
        data = data[step]
    if (luck := random.random()) < 0.15:
        del data[key]
    elif luck < 0.25 and isinstance(data, list):
        data.append(deepcopy(value))
    elif luck < 0.35:
        data[key] = deepcopy(random.choice(_JUNK))
    elif type(value) is int:
        data[key] = value + random.choice((-1, 1))
    elif isinstance(value, str) and re.fullmatch(r"-?\d+(/[1-9]\d*)?", value):
        data[key] = str(Fraction(value) * random.choice((0, -1, 2, Fraction(1, 2), Fraction(1001, 1000))))
    else:
        data[key] = deepcopy(random.choice([other for _, other in places if type(other) is type(value)]))


def _instance_with(status, statement, random):
    """One that the oracle thinks may have this status, as the evidence for a forged verdict."""
    drawn = [statements.instance(statement, random) for _ in range(6)]
    found = next((each for each in drawn if status in verdicts.statuses(statement, each)), drawn[0])
    return verdicts.fitted(found, verdicts.problem_of(statement))


def _fresh(random):
    """The certificate of a random statement: its proof if one is found, else one example."""
    statement = statements.statement(random)
    if random.random() < 0.3:
        values = verdicts.fitted(statements.instance(statement, random), verdicts.problem_of(statement))[
            "values"
        ]
        statement["given"] += [f"{name} == {x}" for name, x in values.items() if random.random() < 0.9]
        evidence = {"example": _instance_with(TRUE, statement, random) | {"values": values}}
    else:
        proof = verdicts.kernel_proof(statement)
        evidence = {"example": _instance_with(TRUE, statement, random), **({"proof": proof} if proof else {})}
    entry = {"id": "mine", "verdict": "proved", "statement": statement, **evidence}
    return {"format": 1, "kind": "claim", "id": "mine", "claims": [entry]}


def _forge(certificate, random):
    """Make it claim something else, and bring the rest of its evidence into line."""
    entry = random.choice(certificate["claims"])
    luck = random.random()
    if "statement" in entry and luck < 0.7:
        before, entry["statement"] = entry["statement"], statements.edited(entry["statement"], random)
        for other in certificate["claims"]:
            for step in other.get("proof", {}).get("steps", ()):
                if step[0] == "lemma" and step[2] == before and random.random() < 0.5:
                    step[2] = entry["statement"]
        if "example" in entry and ("proof" in entry or luck < 0.3):
            entry["example"] = _instance_with(TRUE, entry["statement"], random)
    elif "statement" in entry and luck < 0.9:
        entry["verdict"] = verdict = random.choice(_VERDICTS)
        case = entry.pop("example", None) or entry.pop("witness", None) or {"values": {}}
        if verdict != "vacuous":
            entry["example" if verdict == "proved" else "witness"] = case
        if "witness" in entry or luck < 0.75:
            entry.pop("proof", None)
    else:
        parts = random.choices(
            [*(each["id"] for each in certificate["claims"]), "whole"], k=random.randint(1, 2)
        )
        certificate["claims"].append({"id": "whole", "verdict": random.choice(_VERDICTS), "parts": parts})
        certificate["id"] = "whole"
    if random.random() < 0.3:
        damage(certificate, random)
    return certificate


def draw(random):
    original = _fresh(random) if random.random() < 0.6 else random.choice(_released())
    forged = [original]
    for _ in range(_EDITS):
        try:
            forged.append(_forge(deepcopy(original), random))
        except InputError:
            continue
    return {"certificates": forged, "seed": random.random()}


def check(drawn, seen):
    for certificate in drawn["certificates"]:
        with TemporaryDirectory() as folder:
            (path := Path(folder, "forged.json")).write_text(json.dumps(certificate))
            try:
                established = {each.id: each for each in recheck(path)}
            except (InputError, Rejected) as error:
                seen["rejected" if isinstance(error, Rejected) else "unreadable"] += 1
                continue
        seen["accepted"] += 1
        for entry in certificate["claims"]:
            if complaint := _untrue(entry, established, Random(drawn["seed"])):
                return f"{entry['id']} is accepted as {complaint}, in {json.dumps(certificate)}"
    return None


def _untrue(entry, established, random):
    verdict = entry["verdict"]
    if "parts" in entry:
        agree = [
            part != entry["id"] and part in established and established[part].verdict == verdict
            for part in entry["parts"]
        ]
        return None if (all if verdict in _VERDICTS[:2] else any)(agree) else f"{verdict} by other parts"
    statement = entry["statement"]
    instances = [statements.instance(statement, random) for _ in range(16)]
    return verdicts.contradiction(statement, verdict, instances, entry.get("witness"))
