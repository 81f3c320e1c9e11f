"""Proposition E.11 (Appendix E.4): four utilities that satisfy the two decay inequalities.

Their (λ₁, λ₂) are (1, 1), (c, c), (α, 1) and ((1 - 1/γ)^(T - t), 1).
"""

from functools import partial

from proofs_check.paper.proposition_e11 import our_proof
from verify import Claim, Model

SOURCE = "Appendix E.4, Proposition E.11 (prop:examples_of_decaying_util)"
FULLY_EFFECTIVE = Model(utility="fully-effective")
RISKY = Model(utility="risky(c)")
PARTIAL = Model(utility="partial(alpha)")
REDUCTION = Model(utility="reduction(gamma)")


def decaying(l1: str, l2: str) -> str:
    """The two inequalities of Definition 4.4, multiplied through by 1 - p."""
    return (
        f"(t < T implies (1 - p)*u(p, t + 1) <= u(p, t) - {l1}*p)"
        f" and (p < 1 implies (1 - p)*diff(u(x, t), x, p) <= ({l2} - u(p, t))*slope(t))"
    )


_item = partial(Claim, kind="part", source=SOURCE, given=["0 <= p <= 1", "1 <= t <= T"], expected="proved")

ITEMS = [
    _item(
        "proposition-E.11/fully-effective",
        title="Fully effective: (1, 1)-decaying",
        model=FULLY_EFFECTIVE,
        shows=decaying("1", "1"),
    ),
    _item(
        "proposition-E.11/risky",
        title="Risky: (c, c)-decaying",
        model=RISKY,
        shows=decaying("c", "c"),
    ),
    _item(
        "proposition-E.11/partial",
        title="Partly effective: (α, 1)-decaying",
        model=PARTIAL,
        shows=decaying("alpha", "1"),
        proof=our_proof.partly_effective,
    ),
    _item(
        "proposition-E.11/reduction",
        title="Risk divided by γ: ((1 - 1/γ)^(T-t), 1)",
        model=REDUCTION,
        shows=decaying("(1 - 1/gamma)^(T - t)", "1"),
        reading="The first rate depends on t, as printed.",
        proof=our_proof.reduction,
    ),
]

proposition = Claim(
    "proposition-E.11",
    title="Four examples of decaying utilities",
    source=SOURCE,
    parts=ITEMS,
    reading="Each utility is the one that the printed proof writes down. 'Decaying' means the two "
    "inequalities "
    "of Definition 4.4 alone, times 1 - p: the first for t < T, the second for p < 1.",
    expected="proved",
    comment="The inequalities hold. But items 2 and 4 break the standing assumptions on utilities, so "
    "Theorem 4.5 does not cover them.",
)

CLAIMS = [proposition]
