"""Each result beyond the paper is proved, and its proof does not carry over to a false twin."""

from dataclasses import replace

import pytest

from proofs_check.extensions import other_dynamics, over_time_ratio, sharper_timing
from proofs_check.stored_proofs import stored_proofs
from verify import Instance
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.certificate import check_entry
from verify.trusted.errors import Rejected
from verify.trusted.exact.decide import decide
from verify.trusted.model.problem import elaborate

MIXTURE = "0.001*beta(1,1) + 0.999*beta(1,101)"  # under which the third of four times is best


def case(text, **members):
    return Instance(dict(pair.split("=") for pair in text.split()), **members)


TWINS = [
    (sharper_timing.theorem, "> t - c", "> t - c + 3", case("T=4 t=2 B=1e-4 gamma=2 G=100", prior=MIXTURE)),
    (sharper_timing.explicit, "(kappa + 1)*", "0*", case("T=4 t=2 B=1e-4 gamma=2 G=100", prior=MIXTURE)),
    (
        sharper_timing.without_g,
        "(kappa + 1)/(kappa + 2)",
        "1/20",
        case("T=20 t=1 B=1e-4 gamma=2", prior="beta(1, 3)"),
    ),
    (sharper_timing.nowhere_weaker, "tstar(G, gamma)", "T/2", case("T=4 t=2 k=2 B=1e-4 gamma=2 G=100")),
    (other_dynamics.beta_prior, "+ a", "+ a + 1", case("T=5 t=1 B=1e-7 a=1 b=101")),
    (other_dynamics.many_signals, "+ a", "+ a + 1", case("T=4 t=1 B=1e-7 a=1 b=101 m=2 n0=0 theta=1")),
    (other_dynamics.tail_prior, "n0 + 1", "n0 + 2", case("T=4 t=1 B=1e-7 G=100 gamma=1 m=2 n0=0 theta=1")),
    (over_time_ratio.unbounded, "(ln(T + 1) - 4)/5", "(T - 1/2)", case("T=2 t=1 a=1/16 B=3/32")),
    (over_time_ratio.at_most_linear, "(T - 1)*", "", case("T=5 B=1/100", prior="beta(0.01,5)", signal="p")),
    (over_time_ratio.from_below, " - X(T - 1)", " - X(T - 1)/2", case("T=2 B=1", prior="uniform")),
    (over_time_ratio.from_above, "(X(t - 1) - B)", "X(t - 1)", case("T=2 t=1 B=3/4", prior="uniform")),
]


@pytest.mark.parametrize(("claim", "old", "new", "witness"), TWINS, ids=[row[0].id for row in TWINS])
def test_the_claim_holds_where_its_twin_fails_and_its_proof_is_not_the_twins(claim, old, new, witness):
    twin = replace(claim, shows=claim.shows.replace(old, new)).statement
    assert decide(elaborate(claim.statement), witness, COMPUTED).status == "holds"
    assert decide(elaborate(twin), witness, COMPUTED).status == "fails"
    proof = stored_proofs()[claim.id].entry["proof"]
    entry = {"id": claim.id, "verdict": "proved", "example": witness.to_json(), "proof": proof}
    assert check_entry(entry | {"statement": claim.statement.to_json()}, COMPUTED).verdict == "proved"
    with pytest.raises(Rejected):
        check_entry(entry | {"statement": twin.to_json()}, COMPUTED)


@pytest.mark.parametrize(
    "claim", [other_dynamics.two_signals, over_time_ratio.logarithmic], ids=lambda c: c.id
)
def test_a_false_lead_fails_at_its_witness(claim):
    assert decide(elaborate(claim.statement), claim.witness, COMPUTED).status == "fails"
