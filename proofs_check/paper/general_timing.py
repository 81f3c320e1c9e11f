"""Theorem 4.5: when waiting can still pay, for a general class of utilities."""

from dataclasses import replace

from proofs_check.extensions.waiting_gain import FALLING, SIGNAL
from proofs_check.paper.proofs import general_timing as proofs
from verify import Claim, Instance, Model

SOURCE = "Section 4.2, Theorem 4.5 (thm:one_tim_alloc_general)"
STAR = {"star": "(gamma + 1)*ln(1/B)"}
IMPROVES = ["gamma > 1", "t < later", "W(later) > W(t)"]
A_GAIN = {"T": "20", "t": "1", "later": "2", "B": "1/100", "gamma": "2", "G": "100"}

two_rates = Claim(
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
    proof=proofs.with_two_rates,
    example=Instance({**A_GAIN, "l1": "1", "l2": "1"}, **FALLING),  # type: ignore[arg-type]
)

one_rate = Claim(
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
    proof=proofs.with_one_rate,
    example=Instance({**A_GAIN, "l1": "1"}, **FALLING),  # type: ignore[arg-type]
)

theorem = Claim(
    "theorem-4.5",
    title="Waiting pays late only if utility is steep",
    source=SOURCE,
    parts=[two_rates, one_rate],
    reading="The prior is G-decaying and the signal follows Assumption 4.2: the statement uses G and γ "
    "without saying so. Improving after t means that some later time has higher welfare. In case 2 the "
    "first decay inequality is assumed, with a finite slope at 0, whether or not a λ₂ exists. The budget is "
    "at most the initial pool.",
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

without_decay = replace(
    two_rates,
    id="theorem-4.5/without-g-decaying",
    kind="remark",
    title="Case 1 with nothing assumed of the prior",
    model=Model("any", SIGNAL, "decaying(l1, l2)"),
    given=[*two_rates.given, "G >= 0"],
    reading="As printed, nothing ties G to the prior.",
    expected="refuted",
    proof=None,
    example=None,
    witness=Instance(
        {"T": "220", "t": "169", "later": "170", "B": "10^-9", "gamma": "2", "G": "0", "l1": "1", "l2": "1"},
        prior="10^-6*atom(1/500) + (1 - 10^-6)*atom(1/10000)",
        utility="fully-effective",
    ),
    comment="The statement leaves it to its context that the prior is G-decaying, and case 1 needs that.",
)

CLAIMS = [theorem, without_decay]
