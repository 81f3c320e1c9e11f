"""Expected utility rises with the count of positives, and falls with time."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.trusted.language.statements import Model

rises_with_count = Claim(
    "library/utility-rises-with-the-count",
    kind="extension",
    title="Expected utility rises with the count of positives",
    model=Model(prior="any", signal="increasing", utility="increasing"),
    given=["k < t"],
    shows="U(t, k + 1) >= U(t, k)",
    expected="proved",
)


def _later_is_lower(proof: Proof) -> None:
    population = proof.have("E(u(p, t), t + 1, k) <= U(t, k)")
    with proof.pointwise("U(t + 1, k) <= E(u(p, t), t + 1, k)") as time:
        pass
    proof.done([population, time])


falls_with_time = Claim(
    "library/utility-falls-with-time",
    kind="extension",
    title="At one count, expected utility falls with time",
    model=Model(prior="any", signal="increasing", utility="monotone"),
    shows="U(t, k) >= U(t + 1, k)",
    expected="proved",
    proof=_later_is_lower,
)

CLAIMS = [rises_with_count, falls_with_time]
