"""Random edits to the certificates of allocations. An accepted policy must be feasible and optimal."""

import json
from copy import deepcopy
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

from verify import InputError, Model, Rejected
from verify.allocate import Group, allocate
from verify.trusted.allocation.certificate import recheck_allocation

from .certificates import damage
from .oracle.arithmetic import ONE, Undefined, ends
from .oracle.outcomes import Case
from .oracle.population import best_welfare
from .oracle.trees import Unknown, read

_EDITS = 36
_ROUNDING = 1e-12
_MODELS = [
    {"prior": prior, "signal": signal, "utility": utility, **dynamics}
    for prior in ("uniform", "beta(1, 4)", "1/2*atom(1/10) + 1/2*atom(2/3)", "atom(1/2)")
    for signal in ("p", "1 - (1 - p)^2", "noisy(1/10)", "sqrt(1/2)*p")
    for utility in ("fully-effective", "risky(1/2)", "p*t")
    for dynamics in ({}, {}, {"observations": "2*t"}, {"observations": "t - 1"}, {"survival": "1 - p/2"})
]
_PLANS = {
    "horizon": (1, 2, 3, 3),
    "budget": ("1/10", "1/2", "1/100", "1"),
    "cost": ("1", "1", "1 + t/T", "sqrt(2)", "(9/10)^(t - 1)", "1 + p"),
    "convention": ("model", "section-5"),
}
_FORGERIES = {
    **_PLANS,
    "model": _MODELS,
    "budget": (*_PLANS["budget"], "10^40", "3"),
    "price": ("0", "1", "1/2", "-1"),
    "policy": ([], [[1, 1, "1"]], [[1, 0, "1"], [1, 1, "1"]], [[1, 1, "1/100"]]),
    "welfare_at_least": ("0", "-1", "1"),
    "welfare_at_most": ("0", "1", "10"),
    "share": ("1", "0", "1/2", "1/4", "-1/2"),
    "floor": ("0", "1/500", "1/20", "-1", "10^40"),
}
# It does next to nothing, which a loose check of the gap between the bounds would pass.
_IDLE = {"policy": [], "price": "0", "welfare_at_least": "0", "welfare_at_most": "10"}


def draw(random):
    plan = {name: random.choice(options) for name, options in _PLANS.items()}
    if random.random() < 0.4:
        floors = random.choices(("0", "1/500", "1/25"), k=2)
        plan["groups"] = [Group("1/2", Model(**random.choice(_MODELS)), floor) for floor in floors]
    with TemporaryDirectory() as folder:
        allocate(Model(**random.choice(_MODELS)), **plan, exact=True).save(path := Path(folder, "plan.json"))
        original = json.loads(path.read_text())
    return {"certificates": [original, *(_forged(deepcopy(original), random) for _ in range(_EDITS))]}


def _forged(certificate, random):
    parts = [certificate, *certificate.get("groups", ())]
    fields = [(part, name) for part in parts for name in part if name in _FORGERIES]
    edited = random.sample(fields, random.choice((0, 1, 1, 2, 4)))
    if is_idle := random.random() < 0.3:
        edited += [(certificate, "budget"), (certificate, "cost")]
    for part, name in edited:
        part[name] = deepcopy(random.choice(_FORGERIES[name]))
    if is_idle:
        for part in parts:
            part |= {name: deepcopy(value) for name, value in _IDLE.items() if name in part}
    elif not edited or random.random() < 0.2:
        damage(certificate, random)
    return certificate


def check(drawn, seen):
    for certificate in drawn["certificates"]:
        try:
            recheck_allocation(certificate)
        except (InputError, Rejected) as error:
            seen["rejected" if isinstance(error, Rejected) else "unreadable"] += 1
            continue
        try:
            complaint = _fault(certificate)
        except Unknown:
            seen["accepted, and the oracle is unsure"] += 1
            continue
        except Undefined:
            complaint = "its model is undefined"
        seen["accepted"] += 1
        if complaint:
            return f"accepted, but {complaint}: {json.dumps(certificate)}"
    return None


def _fault(certificate):
    values = {"T": str(certificate["horizon"]), "B": certificate["budget"]}
    groups, spend, welfare = [], 0, 0
    for group in certificate.get("groups") or [certificate | {"share": "1", "floor": "0"}]:
        case = Case({"model": group["model"], "where": []}, {"values": values})
        population, (share, floor) = (
            case.population(case.values),
            (case.value(read(group[name]), {}) for name in ("share", "floor")),
        )

        def cost(p, t, case=case):
            return case.value(read(certificate["cost"]), case.values | {"p": p, "t": t})

        cells = population.histories(cost, ONE * (certificate["convention"] == "section-5"), share)
        spent, earned = _outcome(population, cells, group["policy"])
        if spent < floor - _ROUNDING or share < 0:
            return f"a group of share {share} gets {float(spent)}, and its floor is {floor}"
        groups.append((population, cells, floor))
        spend, welfare = spend + spent, welfare + earned
    lower, upper = (Fraction(certificate[f"welfare_at_{end}"]) for end in ("least", "most"))
    if spend > case.values["B"] + _ROUNDING or not lower - _ROUNDING <= welfare <= upper + _ROUNDING:
        return f"it spends {float(spend)} and earns {float(welfare)}"
    best = ends(best_welfare(groups, case.values["B"]))[0]
    return f"it earns {float(welfare)} of {float(best)}" if welfare < best else None


def _outcome(population, cells, policy):
    """What the policy spends and earns. It treats a share of those who come untreated to a cell."""
    stopped = {}
    for t, k, share in sorted(policy):
        gone = sum(count * population.paths(cell, (t, k)) for cell, count in stopped.items())
        stopped[t, k] = Fraction(share) * (population.paths((0, 0), (t, k)) - gone)
    return [sum(ends(cells[cell][side])[0] * count for cell, count in stopped.items()) for side in (0, 1)]
