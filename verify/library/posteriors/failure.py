"""Under a concave signal, failing says more about p than a positive observation does."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.basics.real_functions import ratio_falls
from verify.trusted.language.statements import Model


def _proof(proof: Proof) -> None:
    with proof.show("forall x in [0, 1]: forall y in [x, 1]: x*s(y) <= y*s(x)"):
        proof.use(ratio_falls, f="p -> s(p)")
    proof.have("h(p, t, k) > 0")
    population = proof.have(
        "h(p*u(p, t), t, k)*h(1, t + 1, k + 1) >= h(p, t, k)*h(u(p, t), t + 1, k + 1)", by=[]
    )
    with proof.pointwise("h(u(p, t + 1), t + 1, k + 1) <= h(u(p, t), t + 1, k + 1)") as time:
        pass
    proof.algebra(
        "(a/m)/(b/m) >= d/c",
        ["a*c >= b*e", "d <= e", "b > 0", "c > 0", "m > 0"],
        a="h(p*u(p, t), t, k)",
        b="h(p, t, k)",
        c="h(1, t + 1, k + 1)",
        d="h(u(p, t + 1), t + 1, k + 1)",
        e="h(u(p, t), t + 1, k + 1)",
        m="h(1, t, k)",
    )
    proof.done([population, time])


failure_outweighs_a_positive = Claim(
    "library/failure-outweighs-a-positive",
    kind="extension",
    title="Those who fail were worth more than those who show a positive",
    model=Model(prior="any", signal="concave", utility="monotone"),
    given=["mu(t, k) > 0"],
    shows="E(p*u(p, t), t, k)/mu(t, k) >= U(t + 1, k + 1)",
    expected="proved",
    proof=_proof,
)

CLAIMS = [failure_outweighs_a_positive]
