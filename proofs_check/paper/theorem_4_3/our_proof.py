"""Our proof of Theorem 4.3, from case 1 of Theorem 4.5."""

from proofs_check.paper.theorem_4_5.statement import case_1
from verify import Proof
from verify.library.basics.utility_shape import survival_concave


def from_the_general_theorem(proof: Proof) -> None:
    proof.let(star="(gamma + 1)*ln(1/B)", C="2 + gamma + 1/gamma + G")
    proof.have("star >= 0")
    with proof.case("t < star"):
        proof.algebra(
            "t < T/2 + (e/4 + 1/2)*(w + 1)", ["t < w", "w >= 0", "e >= 2", "T >= 1"], w="star", e="C"
        )
    with proof.show("forall i in 1..T: concave(u(p, i))"):
        proof.use(survival_concave, m="T - i")
    proof.use(case_1, l1="1", l2="1")
    proof.algebra(
        "t < T/2 + (e/4 + 1/2)*(w + 1)",
        ["T - t - 1 >= (t - w)/(1 + e*(w + 1)/(2*t - w + 1))", "0 <= w <= t", "e >= 0"],
        w="star",
        e="C",
    )
