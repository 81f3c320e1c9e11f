"""Theorem 4.3 (Section 4.1): when waiting can still pay, for fully effective treatments.

Welfare can improve after t only if t < T/2 + (G/4 + (γ + 1/γ)/4 + 1)·((γ + 1)·ln(1/B) + 1).
"""

from proofs_check.paper.theorem_4_3 import our_proof
from proofs_check.paper.theorem_4_5.statement import A_GAIN
from verify import Claim, Instance, Model

theorem = Claim(
    "theorem-4.3",
    title="Waiting pays only before t*",
    source="Section 4.1, Theorem 4.3 (thm:one_tim_alloc_special)",
    model=Model("g-decaying", "1 - (1 - p)^gamma", "fully-effective"),
    integers=["later"],
    given=["gamma > 1", "t < later", "W(later) > W(t)"],
    shows="t < T/2 + (G/4 + (gamma + 1/gamma)/4 + 1)*((gamma + 1)*ln(1/B) + 1)",
    reading="Improving after t means that some later time has higher welfare. The signal follows Assumption "
    "4.2. The pool is large, as in the proof of Theorem 4.5, and the budget is at most the initial pool.",
    expected="proved",
    proof=our_proof.from_the_general_theorem,
    example=Instance(A_GAIN, prior="beta(1, 101)"),
    cites=["theorem-4.5", "proposition-E.11"],
    comment="The theorem is true, though its printed proof rests on Lemma E.8 through Theorem 4.5. "
    "It is loose: t* often lies beyond the horizon.",
)

CLAIMS = [theorem]
