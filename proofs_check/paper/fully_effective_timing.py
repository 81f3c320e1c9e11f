"""Theorem 4.3: when waiting can still pay, for fully effective treatments."""

from proofs_check.extensions.utility_shape import survival_concave
from proofs_check.extensions.waiting_gain import SIGNAL
from proofs_check.paper.general_timing import A_GAIN, IMPROVES, two_rates
from verify import Claim, Instance, Model, Proof


def _from_the_general_theorem(proof: Proof) -> None:
    proof.let(star="(gamma + 1)*ln(1/B)", C="2 + gamma + 1/gamma + G")
    proof.have("star >= 0")
    with proof.case("t < star"):
        proof.algebra(
            "t < T/2 + (e/4 + 1/2)*(w + 1)", ["t < w", "w >= 0", "e >= 2", "T >= 1"], w="star", e="C"
        )
    with proof.show("forall i in 1..T: concave(u(p, i))"):
        proof.use(survival_concave, m="T - i")
    proof.use(two_rates, l1="1", l2="1")
    proof.algebra(
        "t < T/2 + (e/4 + 1/2)*(w + 1)",
        ["T - t - 1 >= (t - w)/(1 + e*(w + 1)/(2*t - w + 1))", "0 <= w <= t", "e >= 0"],
        w="star",
        e="C",
    )


theorem = Claim(
    "theorem-4.3",
    title="Waiting pays only before t*",
    source="Section 4.1, Theorem 4.3 (thm:one_tim_alloc_special)",
    model=Model("g-decaying", SIGNAL, "fully-effective"),
    integers=["later"],
    given=IMPROVES,
    shows="t < T/2 + (G/4 + (gamma + 1/gamma)/4 + 1)*((gamma + 1)*ln(1/B) + 1)",
    reading="Improving after t means that some later time has higher welfare. The signal follows Assumption "
    "4.2, and the budget is at most the initial pool.",
    expected="proved",
    proof=_from_the_general_theorem,
    example=Instance(A_GAIN, prior="beta(1, 101)"),
    cites=["theorem-4.5", "proposition-E.11"],
    comment="The theorem is true, though its printed proof rests on Lemma E.8 through Theorem 4.5. "
    "It is loose: t* often lies beyond the horizon.",
)

CLAIMS = [theorem]
