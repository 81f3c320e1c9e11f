"""Certificates of allocations are checked from the model, and nothing altered passes."""

import json
import subprocess
import sys
from fractions import Fraction
from functools import cache
from itertools import product

import pytest
from flint import arb, ctx

from verify import InputError, Model, Rejected, recheck
from verify.allocate import Group, allocate
from verify.allocate.tasks import make_task
from verify.trusted.allocation.certificate import recheck_allocation
from verify.trusted.allocation.histories import integrate
from verify.trusted.language.parser import parse

RATIONAL, IRRATIONAL = Model("beta(0.028,0.35)"), Model("beta(0.028,0.35)", "1-(1-p)^1.5")
both_kinds = pytest.mark.parametrize("model", [RATIONAL, IRRATIONAL], ids=["rational", "irrational"])


@cache
def saved(model):
    return json.dumps(allocate(model, 8, "0.1", exact=True).certificate())


def scaled(text, factor=1 + Fraction(1, 10**9)):
    return str(Fraction(text) * factor)


def with_split(data, factor):
    return [[t, k, share if share == "1" else scaled(share, factor)] for t, k, share in data["policy"]]


@pytest.mark.parametrize(
    "model",
    [
        Model("0.9*beta(1,40) + 0.1*atom(0.5)", "1-(1-p)^3", "risky(0.9)"),
        Model("beta(0.5,2)", "noisy(0.1)", "reduction(2)"),
        Model("beta(0.3,0.7)", "1-(1-p)^1.37", "p^2/t"),
        Model("density(p^3 + 1)", "(1 - (1 - p)^(1/2))/2", "ln(2)*p"),
        Model("atom(0)/2 + atom(1)/2"),
        Model("beta(2,3)", "1", "min(p, 1/t)"),
    ],
    ids=str,
)
def test_the_exact_table_is_the_definition_of_h(model):
    task = make_task(model, 4, "0.1")
    table = integrate(task)
    with ctx.workprec(200):
        for t, k in filter(lambda cell: cell[1] <= cell[0], product(range(1, 5), range(5))):
            for entries, text in ((table.mass, "h(1, t, k)"), (table.utility, "h(u(p, t), t, k)")):
                assert abs(arb(entries[t][k] / table.scale - task.value(parse(text), t=t, k=k))) < 1e-28


@both_kinds
def test_a_certificate_says_what_it_establishes(model):
    text = str(recheck_allocation(json.loads(saved(model))))
    assert "T = 8, B = 1/10" in text and "optimal over all policies" in text
    assert ("exactly 1539612477" if model is RATIONAL else "between 0.08") in text


@both_kinds
@pytest.mark.parametrize(
    "alter",
    [
        lambda d: {"policy": d["policy"][1:]},
        lambda d: {"policy": [[1, 0, "1"], *d["policy"]]},
        lambda d: {"policy": [*d["policy"], d["policy"][0]]},
        lambda d: {"policy": [*d["policy"], [9, 1, "1"]]},
        lambda d: {"policy": [*d["policy"], [2, -1, "1"]]},
        lambda d: {"policy": with_split(d, 1 + Fraction(1, 10**9))},
        lambda d: {"policy": with_split(d, 1 - Fraction(1, 10**9))},
        lambda d: {"policy": with_split(d, -1)},
        lambda d: {"policy": [], "welfare_at_least": "0"},
        lambda d: {"price": scaled(d["price"])},
        lambda d: {"price": "-1"},
        lambda d: {name: scaled(d[name]) for name in ("welfare_at_least", "welfare_at_most")},
        lambda d: {"welfare_at_most": scaled(d["welfare_at_most"], 1 - Fraction(1, 10**9))},
        lambda d: {"welfare_at_most": "1"},
        lambda d: {"budget": "0.11"},
        lambda d: {"budget": "0.09"},
        lambda d: {"horizon": 9},
        lambda d: {"cost": "0.99^t"},
        lambda d: {"convention": "section-5"},
        lambda d: {"model": d["model"] | {"prior": "beta(0.028,0.351)"}},
    ],
)
def test_an_altered_certificate_is_rejected(model, alter):
    data = json.loads(saved(model))
    with pytest.raises(Rejected):
        recheck_allocation(data | alter(data))


@pytest.mark.parametrize(
    "change",
    [
        {"format": 2},
        {"format": True},
        {"horizon": "8"},
        {"horizon": 10**5},
        {"price": "1/0"},
        {"price": "9" * 200_000},
        {"policy": [[1, 1]]},
        {"policy": [[1.0, 1, "1"]]},
        {"model": {"prior": "any", "signal": "p", "utility": "p"}},
        {"model": {"prior": "uniform"}},
        {"cost": "1/(t - 2)^2"},
        {"extra": 1},
    ],
    ids=lambda change: str(change)[:30],
)
def test_a_malformed_certificate_is_bad_input(change):
    with pytest.raises(InputError):
        recheck_allocation(json.loads(saved(RATIONAL)) | change)


def test_rechecking_loads_no_solver():
    program = (
        "import json, sys; from verify.trusted.allocation.certificate import recheck_allocation\n"
        "recheck_allocation(json.load(sys.stdin))\n"
        "print({'numpy', 'highspy', 'verify.allocate', 'verify.search'} & set(sys.modules))"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], input=saved(RATIONAL), capture_output=True, text=True
    )
    assert done.stdout == "set()\n", done.stderr


@pytest.mark.parametrize(
    ("utility", "budget", "most"),
    [("fully-effective", "10^40", "1"), ("p/10^60", "1", "1/1" + "0" * 50), ("p - 10^60*(t - 1)", "1", "1")],
)
def test_doing_nothing_is_not_optimal_at_any_scale(utility, budget, most):
    forged = json.loads(saved(RATIONAL)) | {"budget": budget, "cost": "sqrt(2)", "price": "0", "policy": []}
    forged |= {"welfare_at_least": "0", "welfare_at_most": most}
    with pytest.raises(Rejected, match="gap"):
        recheck_allocation(forged | {"model": forged["model"] | {"utility": utility}})


def test_an_optimum_of_zero_in_balls_is_certified():
    best = allocate(Model("atom(0)", "p", "ln(2)*p"), 2, "0.1", exact=True)
    assert recheck_allocation(best.certificate()).upper * 10**50 < 1


def test_a_model_that_is_not_shown_valid_is_rejected(monkeypatch):
    data = json.loads(saved(RATIONAL))
    monkeypatch.setattr(
        "verify.trusted.exact.validation.validate", lambda *_: ["the signal must lie in [0, 1]"]
    )
    with pytest.raises(Rejected, match="cannot be shown to be valid"):
        recheck_allocation(data)


def test_a_division_by_zero_in_mid_horizon_is_bad_input():
    data = json.loads(saved(RATIONAL))
    with pytest.raises(InputError):
        recheck_allocation(data | {"horizon": 100, "model": data["model"] | {"utility": "p/(t - 50)"}})


@cache
def saved_groups(signal):
    groups = [Group("1/2", "beta(1,30)", "0.04"), Group("1/2", "beta(1,3)")]
    return json.dumps(allocate(Model(signal=signal), 5, "0.1", groups=groups, exact=True).certificate())


@pytest.mark.parametrize("signal", ["p", "1-(1-p)^1.5"])
@pytest.mark.parametrize(
    "alter",
    [
        lambda d, held, free: held.update(floor="0"),
        lambda d, held, free: held.update(floor="39/1000"),
        lambda d, held, free: held.update(floor="41/1000"),
        lambda d, held, free: held.update(price=d["price"]),
        lambda d, held, free: free.update(price=scaled(d["price"])),
        lambda d, held, free: held.update(policy=[]),
        lambda d, held, free: (held.update(share="2/5"), free.update(share="3/5")),
        lambda d, held, free: held["model"].update(survival="(1-p)^2"),
        lambda d, held, free: free["model"].update(observations="t + 1"),
        lambda d, held, free: d.update(cost="1 + p"),
    ],
)
def test_an_altered_certificate_of_groups_is_rejected(signal, alter):
    data = json.loads(saved_groups(signal))
    assert "a share 1/2 with floor 1/25" in str(recheck_allocation(data))
    alter(data, *data["groups"])
    with pytest.raises(Rejected):
        recheck_allocation(data)


def test_python_rechecks_an_allocation_too(tmp_path):
    (tmp_path / "best.json").write_text(saved(RATIONAL))
    [entry] = recheck(tmp_path / "best.json")
    assert entry.verdict == "proved" and "optimal" in entry.detail
