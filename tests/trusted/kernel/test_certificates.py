"""Altered, hand-written and malformed certificates."""

import json
import subprocess
import sys
from collections import Counter
from copy import deepcopy
from functools import cache, reduce
from operator import getitem
from random import Random

import pytest

import verify
from verify import Claim, InputError, Instance, Model, Rejected, Statement
from verify.prover import prove
from verify.trusted.certificate import MAX_CLAIMS, check_certificate, check_entry
from verify.trusted.errors import LimitError
from verify.trusted.kernel import normal, rules
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.replay import MAX_STEPS, Replay
from verify.trusted.model.problem import elaborate

from .reference import World

SAMPLES = [
    Claim("squares", "x^2 + y^2 >= 2*x*y", expected="proved"),
    Claim("logarithm", "ln(1 + x) <= x", ["x > -1"], expected="proved"),
    Claim("quotient", "x/(1 + x) < 1", ["x >= 0"], expected="proved"),
    Claim("moment", "expect(p^2) <= expect(p)", expected="proved"),
    Claim("empty", "x > 0", ["x*y > 1", "x^2 + y^2 <= 2"], expected="vacuous"),
    Claim("citing", "x^2 + 1 >= 2*x", proof=lambda proof: proof.use(SAMPLES[0], y="1")),
    Claim("false", "x^2 >= x", ["x >= 0"], witness=Instance({"x": "1/2"})),
]
# Each is false somewhere, and yet true of the example that the certificate holds.
FALSE_NEIGHBOURS = {
    "squares": {"shows": "x^2 + y^2 >= 2*x*y + if(x == 17, 1, 0)"},
    "logarithm": {"given": ["x >= -1"]},
    "quotient": {"given": ["x != -1"]},
    "moment": {"shows": "expect(p^2) <= expect(p) and expect(p) != 17/19"},
    "empty": {"given": ["x*y >= 1", "x^2 + y^2 <= 2"]},
    "citing": {"shows": "x^2 + 1 >= 2*x*(x - 17)/(x - 17)"},
}
JUNK = [
    None,
    True,
    -1,
    0,
    1.5,
    10**30,
    "",
    "x",
    "#1",
    "f()",
    "1/0",
    "poly",
    "9" * 5000,
    "\ud800",
    [],
    {},
    [[]],
    [0],
    {"x": 0},
]


@cache
def saved():
    findings = verify.audit(SAMPLES)
    return {claim.id: json.dumps(findings[claim.id].certificate()) for claim in SAMPLES}


def certificate(name):
    return json.loads(saved()[name])


def places(data, path=()):
    """The path to each value inside."""
    children = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    for key, child in children:
        yield (*path, key), child
        yield from places(child, (*path, key))


def altered(data, path, *new):
    """A copy with the value at `path` replaced, or with no `new` value removed."""
    copy = json.loads(json.dumps(data))
    parent = reduce(getitem, path[:-1], copy)
    if new:
        parent[path[-1]] = deepcopy(new[0])
    else:
        del parent[path[-1]]
    return copy


def mutants(proof):
    """Each value is removed, each position moved by one, each number changed, and each name swapped."""
    swaps = [["x", "y", "#1"], [">", ">=", "==", "!="], ["and", "or"], ["conjunct", "weaken", "specialize"]]
    for path, value in places(proof):
        yield altered(proof, path)
        if isinstance(value, int):
            others = [value - 1, value + 1]
        elif isinstance(value, str) and value.lstrip("-")[:1].isdigit():
            others = [f"-{value}".removeprefix("--"), f"{value}1"]
        else:
            others = [other for group in swaps if value in group for other in group if other != value]
        yield from (altered(proof, path, other) for other in others)


def accepted(data):
    try:
        return check_certificate(data)[-1]
    except (Rejected, InputError):
        return None


def document(*entries):
    return {"format": 1, "kind": "claim", "id": entries[0]["id"], "claims": list(entries)}


def entry(name, statement, proof=None, **example):
    evidence = {"example": Instance(**example).to_json()} | ({"proof": proof} if proof else {})
    return {"id": name, "verdict": "proved", "statement": statement.to_json(), **evidence}


def citing(name, statement):
    return {"terms": [], "steps": [["lemma", name, statement.to_json()]]}


@pytest.mark.parametrize("name", FALSE_NEIGHBOURS)
def test_a_corrupted_proof_is_rejected_or_is_still_a_proof(name):
    data, seen = certificate(name), Counter()
    own = data["claims"][0]
    false = own | {"statement": own["statement"] | FALSE_NEIGHBOURS[name]}
    with pytest.raises(Rejected, match="the proof (is not a proof|assumes something)"):
        check_entry(false)
    original, known = accepted(data), {step.formula for step in Replay(own["proof"]).theorems}
    worlds = [
        World({"x": x, "y": y, "#1": y}) for x, y in (("1/2", "2"), ("-2", "1"), ("1", "1"), ("0", "-1"))
    ]
    for proof in mutants(own["proof"]):
        try:
            replay = Replay(proof)
        except (Rejected, InputError):
            seen["a step fails"] += 1
            continue
        assert accepted(document(false | {"proof": proof}, *data["claims"][1:])) is None
        result = accepted(document(own | {"proof": proof}, *data["claims"][1:]))
        seen["still a proof" if result else "proves something else"] += 1
        if result:
            assert (result.verdict, result.statement) == (original.verdict, original.statement)
        # Whatever the altered steps now say must be true, unless it comes from a lemma that was altered too.
        for step in replay.theorems if replay.lemmas == original.lemmas else ():
            if step.formula not in known and step.formula.free <= worlds[0].values.keys():
                known.add(step.formula)
                seen["new formulas"] += 1
                for world in worlds:
                    assert not (
                        world.holds(step.formula) is False and all(map(world.holds, step.assumptions))
                    )
    print(name, dict(seen))
    assert seen["a step fails"] and seen["proves something else"]


def test_the_reader_meets_junk_with_a_clear_error():
    random, seen, memo = Random(3), Counter(), {}
    for _ in range(2000):
        data = certificate(random.choice(SAMPLES).id)
        before = check_certificate(data, memo=memo)[-1]
        found = list(places(data))
        shallow = [place for place in found if len(place[0]) <= 5]
        path, _ = random.choice(random.choice([found, shallow]))
        new = random.choice([(random.choice(JUNK),), (random.choice(JUNK),), (random.choice(found)[1],), ()])
        try:
            after = check_certificate(altered(data, path, *new), memo=memo)[-1]
        except (Rejected, InputError) as error:
            seen[type(error).__name__] += 1
        else:
            seen["accepted"] += 1
            assert after.verdict == before.verdict
            assert "statement" in path or path == ("id",) or after.statement == before.statement
    print(dict(seen))
    assert min(seen["Rejected"], seen["InputError"]) > 300


def test_random_steps_meet_a_clear_error():
    random, proof = Random(4), certificate("moment")["claims"][0]["proof"]
    arguments = {
        "theorem": lambda: random.randrange(len(proof["steps"])),
        "formula": lambda: random.randrange(len(proof["terms"])),
        "name": lambda: random.choice(["x", "p", "#1", "%0"]),
        "text": lambda: random.choice([*rules.AXIOMS, "1 < 2", "1/0 > 0", "(", "x"]),
        "statement": lambda: Statement(
            random.choice(["x > 0", "x", "optimum() > 0", "mu(2, 3) > 0"])
        ).to_json(),
        "substitution": lambda: {"f()": [arguments["poly"](), "x"], "x": arguments["poly"]()},
    }
    arguments["poly"] = arguments["formula"]
    arguments |= {f"{kind}s": lambda kind=kind: [arguments[kind]()] for kind in ("theorem", "poly")}
    replay, applied = Replay(proof), set()
    for _ in range(3000):
        rule = random.choice(list(rules.RULES))
        try:
            applied.add(replay._step([rule, *(arguments[kind]() for kind in rules.RULES[rule][1])]).rule)
        except (Rejected, InputError):
            continue
    assert len(applied) >= 17


def test_a_file_cut_anywhere_is_unreadable(tmp_path):
    text, path = saved()["squares"], tmp_path / "cut.json"
    for length in range(0, len(text), 7):
        path.write_text(text[:length])
        with pytest.raises(InputError):
            verify.recheck(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_file_saved_again_with_a_mark_and_crlf_still_passes(encoding, tmp_path):
    path = tmp_path / "saved.json"
    path.write_text(json.dumps(certificate("citing"), indent=2, sort_keys=True), encoding, newline="\r\n")
    assert [(each.id, each.verdict) for each in verify.recheck(path)] == [
        ("squares", "proved"),
        ("citing", "proved"),
    ]


def test_a_repeated_key_cannot_show_a_reader_another_statement(tmp_path):
    path = tmp_path / "twice.json"
    path.write_text(saved()["squares"].replace('"shows":', '"shows": "1 > 2", "shows":'))
    with pytest.raises(InputError, match="repeated"):
        verify.recheck(path)


@pytest.mark.parametrize("version", [0, 2, "1", 1.0, True, None])
def test_an_unknown_version_is_unreadable(version):
    with pytest.raises(InputError, match="unknown certificate format"):
        check_certificate(certificate("squares") | {"format": version})


@pytest.mark.parametrize("name", ["squares", "empty", "false"])
@pytest.mark.parametrize("verdict", ["proved", "vacuous", "refuted", "ill-posed", "tested"])
def test_evidence_supports_its_own_verdict_only(name, verdict):
    (own,) = certificate(name)["claims"]
    instance = own.get("example") or own.get("witness") or Instance({"x": "1", "y": "1"}).to_json()
    proof = {"proof": own["proof"]} if "proof" in own else {}
    bare = {"id": name, "verdict": verdict, "statement": own["statement"]}
    offers = [{"example": instance, **proof}, {"example": instance}, {"witness": instance}, proof]
    assert any(accepted(document(bare | offer)) for offer in offers) == (verdict == own["verdict"])


UNTRUE = Statement("x > 0")


@pytest.mark.parametrize(
    "entries",
    [
        pytest.param([("a", "a")], id="itself"),
        pytest.param([("a", "b"), ("b", "a")], id="a circle"),
        pytest.param([("a", "missing")], id="a missing lemma"),
        pytest.param([("a", "squares")], id="a true lemma's id"),
        pytest.param([("a", "whole")], id="a claim by parts"),
    ],
)
def test_a_false_claim_cannot_rest_on(entries):
    forged = [entry(name, UNTRUE, citing(lemma, UNTRUE), values={"x": "1"}) for name, lemma in entries]
    whole = {"id": "whole", "verdict": "proved", "parts": ["squares"]}
    assert all(check_entry(each).lemmas for each in forged)
    with pytest.raises(Rejected, match="unproved, altered or circular"):
        check_certificate(document(*forged, whole, *certificate("squares")["claims"]))


def test_a_refuted_claim_is_no_lemma():
    refuted = {
        "id": "b",
        "verdict": "refuted",
        "statement": UNTRUE.to_json(),
        "witness": {"values": {"x": "0"}},
    }
    with pytest.raises(Rejected, match="unproved"):
        check_certificate(document(entry("a", UNTRUE, citing("b", UNTRUE), values={"x": "1"}), refuted))


@pytest.mark.parametrize(
    "verdict, parts",
    [
        ("proved", ["squares", "false"]),
        ("proved", ["squares", "missing"]),
        ("proved", ["whole"]),
        ("refuted", ["squares"]),
    ],
)
def test_a_claim_is_no_better_than_its_parts(verdict, parts):
    beneath = certificate("squares")["claims"] + certificate("false")["claims"]
    with pytest.raises(Rejected):
        check_certificate(document({"id": "whole", "verdict": verdict, "parts": parts}, *beneath))


def test_two_entries_cannot_share_an_id():
    with pytest.raises(Rejected, match="same id"):
        check_certificate(document(*certificate("squares")["claims"] * 2))


def test_one_case_under_one_prior_is_no_lemma_about_every_prior():
    narrow, wide = Statement("expect(p) == 1/2", model=Model("atom(1/2)")), Statement("expect(p) == 1/2")
    lemma = entry("narrow", narrow)
    assert accepted(document(lemma)).verdict == "proved"
    proof = prove(
        Claim(
            "wide", wide.shows, proof=lambda proof: proof.use(Claim("narrow", wide.shows, model=narrow.model))
        )
    )
    assert check_entry(forged := entry("wide", wide, proof.proof, prior="uniform")).lemmas == {
        "narrow": narrow
    }
    with pytest.raises(Rejected, match="unproved"):
        check_certificate(document(forged, lemma))


def test_one_case_in_numbers_alone_is_a_lemma():
    fact = Statement("ln(2) < 1")
    assert accepted(document(entry("a", fact, citing("b", fact)), entry("b", fact))).lemmas == {"b": fact}


@pytest.mark.parametrize(
    "statement, example",
    [
        (Statement("x > 0", ("x >= 1",)), {"values": {"x": "1"}}),
        (Statement("x > 0", ("x == 1 or x == -1",)), {"values": {"x": "1"}}),
        (Statement("x > 0", ("x == y",)), {"values": {"x": "1", "y": "1"}}),
        (Statement("mean(1) == 1/2"), {"prior": "uniform"}),
        (Statement("atomless()"), {"prior": "uniform"}),
        (Statement("prior_density(1)"), {"prior": "uniform"}),
        (Statement("shape(1/2) == 1", model=Model("any-density")), {"prior": "uniform"}),
        (Statement("n(1, 1) == 1/2", model=Model("uniform", "any")), {"signal": "p"}),
        (
            Statement("u(1, 1) == 1", ("T == 2",), Model(utility="any")),
            {"values": {"T": "2"}, "utility": "p"},
        ),
        (Statement("f(0) == 0", functions=("f(x)",)), {"functions": {"f(x)": "x"}}),
        (Statement("mean(1) == 1/2", model=Model("beta(a, 1)")), {"values": {"a": "1"}}),
    ],
    ids=str,
)
def test_an_example_proves_nothing_where_there_are_other_cases(statement, example):
    with pytest.raises(Rejected, match="other cases"):
        check_entry(entry("a", statement, **example))


def test_an_entry_is_checked_again_under_other_algorithms():
    own = entry(
        "a", Statement("optimum() == 1", ("T == 2", "B == 1"), Model("uniform")), values={"T": "2", "B": "1"}
    )
    assert check_entry(own, {"optimum": lambda setting, values: 1}).verdict == "proved"
    with pytest.raises(Rejected):
        check_entry(own, {"optimum": lambda setting, values: 0})


def squared(first, times):
    return first + [
        ["poly", [["1", index, index]]] for index in range(len(first) - 1, len(first) - 1 + times)
    ]


X, MANY = ["var", "x"], [["var", f"x{index}"] for index in range(700)]


@pytest.mark.parametrize(
    "terms",
    [
        pytest.param(squared([["poly", [["3"]]]], 60), id="a huge number"),
        pytest.param(squared([X], 60), id="a huge degree"),
        pytest.param(squared([*MANY, ["poly", [["1", index] for index in range(700)]]], 3), id="many terms"),
        pytest.param([X, *(["call", "f", index, index] for index in range(60))], id="a doubling tree"),
        pytest.param([X] * (MAX_STEPS + 1), id="a long list"),
        pytest.param(
            [X, *(["exp", "", index] for index in range(3000)), ["expect", "x", 3000]], id="a deep term"
        ),
    ],
)
def test_a_short_file_cannot_ask_for_an_enormous_term(terms):
    with pytest.raises(LimitError):
        Replay({"terms": terms, "steps": [["square", 0]]})


def test_the_work_of_a_whole_proof_is_bounded(monkeypatch):
    monkeypatch.setattr(normal, "MAX_WORK", 20_000)
    terms = [*MANY[:50], ["poly", [["1", index] for index in range(50)]]]
    assert Replay({"terms": terms, "steps": [["square", 50]]}).conclusion.formula.op == ">="
    with pytest.raises(LimitError, match="too much work"):
        Replay({"terms": terms, "steps": [["square", 50]] * 100})
    nested = "sum(sum(sum(sum(abs(x + a*b + c*d), a, 1, 60), b, 1, 60), c, 1, 60), d, 1, 60) >= 0"
    with pytest.raises(LimitError, match="too much work"):
        sequent(elaborate(Statement(nested)))


def test_the_number_of_claims_is_bounded():
    with pytest.raises(LimitError, match="too many claims"):
        check_certificate(document(*[{"id": "a", "verdict": "proved", "parts": ["b"]}] * (MAX_CLAIMS + 1)))


def test_rechecking_loads_no_search_code_and_no_solver(tmp_path):
    for name, text in saved().items():
        (tmp_path / f"{name}.json").write_text(text)
    script = "import sys, verify; print(len([verify.recheck(path) for path in sys.argv[1:]]), *sys.modules)"
    done = subprocess.run([sys.executable, "-c", script, *tmp_path.iterdir()], capture_output=True, text=True)
    count, *modules = done.stdout.split()
    assert int(count) == len(SAMPLES) and "verify.trusted.kernel.replay" in modules
    barred = ("verify.search", "verify.judge.hearing", "sympy", "numpy", "mpmath", "highspy", "z3")
    assert [name for name in modules if name.startswith(barred)] == []
