"""Each word of a proof script, and what it says when it fails."""

import pytest

from verify import Claim, Instance, ProofFailed, check
from verify.prover import prove

SEQUENCE = {"functions": ["f(j)"], "integers": ["m"], "example": Instance({"m": "1"}, {"f(j)": "j"})}
RISES = "forall j in 0..m - 1: f(j) <= f(j + 1)"


def failure(shows, script, given=(), **fields):
    with pytest.raises(ProofFailed) as caught:
        prove(Claim("c", shows, given, proof=script, **fields), effort=0.1)
    return str(caught.value)


@pytest.mark.parametrize(
    ("downward", "formula", "end"),
    [(False, "forall i in 0..m: f(0) <= f(i)", "m"), (True, "forall i in 0..m: f(i) <= f(m)", "0")],
)
def test_induction_runs_both_ways(downward, formula, end):
    def script(proof):
        with proof.induction(formula, downward):
            proof.at(RISES, "i")
        proof.at(formula, end)

    assert check(Claim("c", "f(0) <= f(m)", ["m >= 0", RISES], proof=script, **SEQUENCE)).verdict == "proved"


def test_a_false_base_case_is_named():
    def script(proof):
        with proof.induction("forall i in 0..m: f(0) < f(i)"):
            pass

    assert "the base case" in failure("f(0) <= f(m)", script, ["m >= 0", RISES], **SEQUENCE)


def test_obtain_and_witness():
    def script(proof):
        proof.obtain("y", "exists j in 0..m: f(j) > 0")
        proof.witness("y")

    given = ["exists j in 0..m: f(j) > 0"]
    assert (
        check(Claim("c", "exists j in 0..m: f(j) >= 0", given, proof=script, **SEQUENCE)).verdict == "proved"
    )


def test_sums_and_integrals_are_compared_inside():
    def script(proof):
        with proof.termwise("sum(j, j, 0, t) <= sum(j^2, j, 0, t)"):
            proof.have("j <= j^2")
        with proof.pointwise("h(p^2, t, k) <= h(p, t, k)"):
            proof.have("p^2 <= p")

    shows = "sum(j, j, 0, t) <= sum(j^2, j, 0, t) and h(p^2, t, k) <= h(p, t, k)"
    assert check(Claim("c", shows, proof=script)).verdict == "proved"


def test_a_failure_shows_the_open_goal_and_the_hypotheses():
    message = failure("x > 0", lambda proof: proof.have("x > 2"), ["x > 1"])
    assert "goal left open: x > 2" in message
    assert "x > 1" in message.split("hypotheses at hand")[1]


def test_a_lemma_needs_its_hypotheses():
    lemma = Claim("lemma", "y^2 > 1", ["y > 1"])
    assert "a hypothesis of lemma" in failure("x^2 > 1", lambda proof: proof.use(lemma, y="x"), ["x > 0"])
    assert "no variable z" in failure("x^2 > 1", lambda proof: proof.use(lemma, z="x"), ["x > 1"])


def test_a_fact_does_not_leave_its_block():
    def script(proof):
        with proof.show("x > 1 implies x > 0"):
            inner = proof.have("x > 1")
        proof.done([inner])

    assert "not a fact here" in failure("x > 1", script)


def test_a_quantified_name_cannot_be_one_that_is_constrained():
    def script(proof):
        with proof.show("forall x in [0, 1]: x > 0"):
            pass

    assert "in use" in failure("x > 0", script, ["x > 0"])


def test_an_unknown_rule_gets_suggestions():
    assert "ln-tangent" in failure("x > 0", lambda proof: proof.rule("ln-tangnt"), ["x > 0"])
