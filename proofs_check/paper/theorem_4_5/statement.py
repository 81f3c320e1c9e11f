"""Theorem 4.5 (Section 4.2): when waiting can still pay, for a general class of utilities.

With t* = (γ + 1)·ln(1/B), welfare can improve after t ≥ t* only if the utility's slope at p = 0 and
time t + 1 is at least
  1. (λ₁/λ₂)·(t - t*)/(1 + (2 + γ + 1/γ + G)·(t* + 1)/(2t - t* + 1)), if it is (λ₁, λ₂)-decaying, λ₁ ≥ λ₂;
  2. λ₁·(t - t*)/(t* + 1), if it is λ₁-decaying.
"""

from proofs_check.paper.theorem_4_5 import our_proof
from verify import Claim, Instance, Model
from verify.library.one_time.waiting_gain import FALLING

SOURCE = "Section 4.2, Theorem 4.5 (thm:one_tim_alloc_general)"
SIGNAL = "1 - (1 - p)^gamma"
STAR = {"star": "(gamma + 1)*ln(1/B)"}
IMPROVES = ["gamma > 1", "t < later", "W(later) > W(t)"]
A_GAIN = {"T": "20", "t": "1", "later": "2", "B": "1/100", "gamma": "2", "G": "100"}

case_1 = Claim(
    "theorem-4.5/two-rates",
    kind="part",
    title="Case 1: (λ₁, λ₂)-decaying, λ₁ ≥ λ₂",
    source=SOURCE,
    model=Model("g-decaying", SIGNAL, "decaying(l1, l2)"),
    integers=["later"],
    where=STAR,
    given=[*IMPROVES, "l1 >= l2"],
    shows="t < star or "
    "slope(t + 1) >= l1/l2*(t - star)/(1 + (2 + gamma + 1/gamma + G)*(star + 1)/(2*t - star + 1))",
    expected="proved",
    proof=our_proof.case_1,
    example=Instance({**A_GAIN, "l1": "1", "l2": "1"}, **FALLING),  # type: ignore[arg-type]
)

case_2 = Claim(
    "theorem-4.5/one-rate",
    kind="part",
    title="Case 2: λ₁-decaying",
    source=SOURCE,
    model=Model("g-decaying", SIGNAL, "decaying(l1)"),
    integers=["later"],
    where=STAR,
    given=IMPROVES,
    shows="t < star or slope(t + 1) >= l1*(t - star)/(star + 1)",
    expected="proved",
    proof=our_proof.case_2,
    example=Instance({**A_GAIN, "l1": "1"}, **FALLING),  # type: ignore[arg-type]
)

theorem = Claim(
    "theorem-4.5",
    title="Waiting pays late only if utility is steep",
    source=SOURCE,
    parts=[case_1, case_2],
    reading="The prior is G-decaying and the signal follows Assumption 4.2: the statement uses G and γ "
    "without saying so. Improving after t means that some later time has higher welfare. In case 2 the "
    "first decay inequality is assumed, with a finite slope at 0, whether or not a λ₂ exists. The pool is "
    "large, as the proof takes it to be, and the budget is at most the initial pool.",
    expected="proved",
    cites=[
        "lemma-E.1",
        "proposition-E.4",
        "lemma-E.6",
        "lemma-E.7",
        "lemma-E.8",
        "lemma-E.9",
        "lemma-E.12",
        "remark-model/population-update",
    ],
    comment="The theorem is true, though its printed proof rests on the false Lemma E.8. Our proof uses that "
    "lemma's repair, and knapsack duality in place of the case analysis.",
)

CLAIMS = [theorem]
