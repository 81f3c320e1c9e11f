"""A later version may add to a release, and never take from it. `record.py` made the numbered folders."""

import json
from pathlib import Path

import pytest

from . import surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.json"))
CERTIFICATES = [path for release in RELEASES for path in sorted(release.glob("certificates/*.json"))]
_BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def released(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda table: json.loads((request.param / f"{table}.json").read_text())


def breaks(before, now):
    """The parameters that could make a call which suited the first list fail, or change its meaning."""
    found, current = [], {name: (kind, default) for name, kind, default in now}
    positions = [name for name, kind, _ in now if kind in _BY_POSITION]
    for position, (name, kind, default) in enumerate(before):
        widened = (kind, "POSITIONAL_OR_KEYWORD") if kind.endswith("ONLY") else (kind,)
        kept = name in current and current[name][0] in widened and default in (None, current[name][1])
        if not kept or (kind in _BY_POSITION and positions.index(name) != position):
            found.append(name)
    known = {name for name, *_ in before}
    required = [name for name, kind, default in now if default is None and not kind.startswith("VAR")]
    return found + [name for name in required if name not in known]


@pytest.mark.parametrize(
    ("now", "broken"),
    [
        (lambda a, b=1, d=2, *, c=None, e=3: 0, []),
        (lambda a=0, b=1, c=None: 0, []),
        (lambda a, d=2, b=1, *, c=None: 0, ["b"]),
        (lambda a, *, b=1, c=None: 0, ["b"]),
        (lambda a, b=2, *, c: 0, ["b", "c"]),
        (lambda a, b=1, *, d: 0, ["c", "d"]),
    ],
)
def test_a_changed_signature_is_noticed(now, broken):
    assert breaks(surface.parameters(lambda a, b=1, *, c=None: 0), surface.parameters(now)) == broken


def test_public_names_take_the_same_calls(released):
    before, now = released("names"), surface.names()
    assert sorted(before.keys() - now.keys()) == []
    changed = {name: breaks(old, now[name] or []) for name, old in before.items() if old is not None}
    assert {name: broken for name, broken in changed.items() if broken} == {}


def test_commands_keep_their_flags_and_defaults(released):
    before, now = released("flags"), surface.flags()
    optional = {name for name, default in before.items() if default == "required" and name in now}
    assert [name for name in before if name not in optional and now.get(name) != before[name]] == []
    commands = {tuple(name.split()[:2]) for name in before}
    added = {name for name in now.keys() - before.keys() if tuple(name.split()[:2]) in commands}
    assert [name for name in added if now[name] == "required"] == []


def test_commands_keep_their_exit_codes_and_json_fields(released):
    lost = {}
    for run, before in released("outputs").items():
        now = surface.output(run)
        assert now["exit code"] == before["exit code"], run
        lost[run] = [
            field
            for field, kind in before["fields"].items()
            if field not in now["fields"] or kind not in (None, now["fields"][field])
        ]
    assert {run: fields for run, fields in lost.items() if fields} == {}


def test_claims_keep_their_ids_and_verdicts(released):
    now = surface.claims()
    allowed = {"tested": ("tested", "proved")}
    before = released("claims")
    assert [name for name, old in before.items() if now.get(name) not in allowed.get(old, (old,))] == []


@pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: f"{path.parts[-3]}/{path.stem}")
def test_a_released_certificate_is_accepted(path, run):
    result = run("recheck", path, "--json")
    [checked] = json.loads(result.stdout)["results"]
    assert (result.exit_code, checked["status"]) == (0, "accepted"), checked
    if (saved := json.loads(path.read_text()))["kind"] == "claim":
        [subject] = [entry for entry in saved["claims"] if entry["id"] == saved["id"]]
        assert checked["verdict"] == subject["verdict"]
