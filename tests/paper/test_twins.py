"""The search refutes each false twin unaided, and the true claim's proof does not carry over to it."""

import json
import os
from dataclasses import replace

import pytest

from proofs_check import released
from proofs_check.catalogue import is_numbered, paper, root
from proofs_check.stored_proofs import stored_proofs
from verify.prover import prove
from verify.search.counterexample import find_example, search
from verify.search.local.sampler import decided
from verify.search.necessity import weakenings
from verify.trusted.certificate import check_entry, has_one_case
from verify.trusted.errors import ProofFailed, Rejected
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.replay import Replay
from verify.trusted.language.terms import conjuncts
from verify.trusted.model.problem import elaborate

from .twins import TWINS

CLAIMS = paper().claims
STORED = stored_proofs()
RELEASED = json.loads(released.PATH.read_text())
# The later extensions have their twins in tests/extensions.
TRUE_INEQUALITIES = [
    claim
    for claim in CLAIMS.values()
    if claim.kind in ("result", "part", "repair", "extension")
    and claim.expected in ("proved", "tested")
    and not claim.parts
    and (claim.kind != "extension" or claim.id in RELEASED)
    and any(part.op in ("<", "<=", ">", ">=") for part in conjuncts(elaborate(claim.statement).conclusion))
]


def is_supporting(claim):
    """A lemma of ours on the way to a result, as against something that the audit reports."""
    return claim.kind == "extension" and "/" in claim.id and not is_numbered(root(claim.id))


def proof_of(claim):
    return STORED[claim.id].entry["proof"]


def counterexample(statement, effort=1):
    """A short search first, since a long one goes on after it has found an undefined case."""
    problem = elaborate(statement)
    results = (search(problem, each) for each in (effort / 20, effort))
    found = next(filter(None, (result.witness or result.undefined_at for result in results)), None)
    assert found is None or decided(problem, found).status in ("fails", "undefined")
    return found


def assert_the_proof_does_not_carry_over(claim, twin):
    if claim.expected != "proved" or has_one_case(elaborate(claim.statement)):
        return
    problem, proof = elaborate(twin), proof_of(claim)
    assert Replay(proof).conclusion.formula == sequent(elaborate(claim.statement)).goal
    # With an instance that holds, only the proof stands between the twin and the verdict `proved`.
    example = find_example(problem, [claim.example])
    assert example is not None, "choose a twin that is true somewhere"
    entry = {"id": "twin", "verdict": "proved", "statement": twin.to_json(), "example": example.to_json()}
    with pytest.raises(Rejected, match="the proof (is not a proof of|assumes something)"):
        check_entry(entry | {"proof": proof})


@pytest.mark.parametrize("twin", TWINS, ids=str)
def test_a_false_twin_is_refuted_and_the_saved_proof_is_rejected(twin):
    claim = CLAIMS[twin.of]
    statement = twin.applied_to(claim).statement
    assert counterexample(statement, effort=5) is not None
    assert_the_proof_does_not_carry_over(claim, statement)


def test_every_true_inequality_that_the_audit_reports_has_a_twin():
    twinned = {twin.of for twin in TWINS}
    assert [c.id for c in TRUE_INEQUALITIES if not is_supporting(c) and c.id not in twinned] == []


SUPPORTING = [claim for claim in TRUE_INEQUALITIES if is_supporting(claim)]
slow = pytest.mark.skipif(not os.environ.get("EVERY_TWIN"), reason="takes minutes: set EVERY_TWIN=1")


@slow
@pytest.mark.parametrize("twin", TWINS, ids=str)
def test_the_proof_script_fails_on_a_false_twin(twin):
    with pytest.raises(ProofFailed):
        prove(twin.applied_to(CLAIMS[twin.of]), effort=0.1)


@slow
@pytest.mark.parametrize("claim", SUPPORTING, ids=lambda claim: claim.id)
def test_a_supporting_lemma_has_a_false_twin_among_its_variants(claim):
    statement = claim.statement
    tighter = [
        statement.shows.replace(f" {op} ", f" {op} {change}", 1)
        for changes in ({"<": "0.9*", ">": "1.1*"}, {"<": "-1/100 + ", ">": "1/100 + "})
        for op in ("<=", "<", ">=", ">")
        if f" {op} " in statement.shows and (change := changes[op[0]])
    ]
    variants = [weaker for _, weaker in weakenings(statement)][::-1] + [
        replace(statement, shows=x) for x in tighter
    ]
    twin = next((variant for variant in variants if counterexample(variant, effort=0.25)), None)
    assert twin is not None
    assert_the_proof_does_not_carry_over(claim, twin)
