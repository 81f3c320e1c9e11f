"""Random edits to certificates. Whatever an accepted one establishes must be true."""

import json
import re
from copy import deepcopy
from fractions import Fraction
from functools import cache
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from verify import InputError, Model, Rejected, recheck
from verify.allocate import allocate
from verify.trusted.allocation.certificate import recheck_allocation

from . import statements, verdicts
from .oracle.arithmetic import ONE, Undefined, ends
from .oracle.outcomes import TRUE, Case
from .oracle.trees import Unknown, read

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


def _damage(data, random):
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
        _damage(certificate, random)
    return certificate


def draw_claims(random):
    original = _fresh(random) if random.random() < 0.6 else random.choice(_released())
    forged = [original]
    for _ in range(_EDITS):
        try:
            forged.append(_forge(deepcopy(original), random))
        except InputError:
            continue
    return {"certificates": forged, "seed": random.random()}


def check_claims(drawn, seen):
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


_PLANS = {
    "model": [
        {"prior": prior, "signal": signal, "utility": utility}
        for prior in ("uniform", "beta(1, 4)", "1/2*atom(1/10) + 1/2*atom(2/3)", "atom(1/2)")
        for signal in ("p", "1 - (1 - p)^2", "noisy(1/10)", "sqrt(1/2)*p")
        for utility in ("fully-effective", "risky(1/2)", "p*t")
    ],
    "horizon": (1, 2, 3, 4),
    "budget": ("1/10", "1/2", "1/100", "1"),
    "cost": ("1", "1", "1 + t/T", "sqrt(2)", "(9/10)^(t - 1)"),
    "convention": ("model", "section-5"),
}
_FORGERIES = {
    **_PLANS,
    "budget": (*_PLANS["budget"], "10^40", "3"),
    "price": ("0", "1", "1/2"),
    "policy": ([], [[1, 1, "1"]], [[1, 0, "1"], [1, 1, "1"]], [[1, 1, "1/100"]]),
    "welfare_at_least": ("0", "-1", "1"),
    "welfare_at_most": ("0", "1", "10"),
}


def draw_allocations(random):
    plan = {name: random.choice(options) for name, options in _PLANS.items()}
    with TemporaryDirectory() as folder:
        allocate(**plan | {"model": Model(**plan["model"])}, exact=True).save(
            path := Path(folder, "plan.json")
        )
        original = json.loads(path.read_text())
    forged = [original]
    for _ in range(3 * _EDITS):
        fields = random.sample(list(_FORGERIES), random.choice((0, 1, 1, 2, 4, 6)))
        forged.append(deepcopy(original | {name: random.choice(_FORGERIES[name]) for name in fields}))
        if (
            random.random() < 0.3
        ):  # a claim that does next to nothing, which a loose check of the gap would pass
            forged[-1] |= {"policy": [], "price": "0", "welfare_at_least": "0", "welfare_at_most": "10"}
            forged[-1] |= {name: random.choice(_FORGERIES[name]) for name in ("budget", "cost")}
        elif not fields or random.random() < 0.2:
            _damage(forged[-1], random)
    return {"certificates": forged}


def check_allocations(drawn, seen):
    for certificate in drawn["certificates"]:
        try:
            recheck_allocation(certificate)
        except (InputError, Rejected) as error:
            seen["rejected" if isinstance(error, Rejected) else "unreadable"] += 1
            continue
        try:
            complaint = _not_optimal(certificate)
        except Unknown:
            seen["accepted, and the oracle is unsure"] += 1
            continue
        except Undefined:
            complaint = "its model is undefined"
        seen["accepted"] += 1
        if complaint:
            return f"accepted, but {complaint}: {json.dumps(certificate)}"
    return None


def _not_optimal(certificate):
    values = {"T": str(certificate["horizon"]), "B": certificate["budget"]}
    case = Case({"model": certificate["model"], "where": []}, {"values": values})
    population, budget = case.population(case.values), case.values["B"]

    def cost(t):
        return case.value(read(certificate["cost"]), case.values | {"t": t})

    lead = ONE * (certificate["convention"] == "section-5")
    cells, stopped = population.histories(cost, lead), {}
    for t, k, share in sorted(certificate["policy"]):
        gone = sum(count * population.paths(cell, (t, k)) for cell, count in stopped.items())
        stopped[t, k] = Fraction(share) * (population.paths((0, 0), (t, k)) - gone)
    spend, welfare = (
        sum(ends(cells[cell][side])[0] * count for cell, count in stopped.items()) for side in (0, 1)
    )
    if spend > budget + 1e-12:
        return f"it spends {float(spend)}"
    if (
        not Fraction(certificate["welfare_at_least"]) - 1e-12
        <= welfare
        <= Fraction(certificate["welfare_at_most"]) + 1e-12
    ):
        return f"it earns {float(welfare)}"
    best = ends(population.best_welfare(budget, cost, lead))[0]
    return f"it earns {float(welfare)} of {float(best)}" if welfare < best else None
