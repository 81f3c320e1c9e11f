"""Proposition E.11: four utilities that satisfy the two decay inequalities."""

from functools import partial

from proofs_check.paper.proofs import decaying_utilities as proofs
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
        proof=proofs.partly_effective,
    ),
    _item(
        "proposition-E.11/reduction",
        title="Risk divided by γ: ((1 - 1/γ)^(T-t), 1)",
        model=REDUCTION,
        shows=decaying("(1 - 1/gamma)^(T - t)", "1"),
        reading="The first rate depends on t, as printed.",
        proof=proofs.reduction,
    ),
]

PROPOSITION = Claim(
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

_remark = partial(Claim, kind="remark", source=SOURCE, model=REDUCTION, expected="proved")

OUTSIDE_THE_ASSUMPTIONS = [
    _remark(
        "proposition-E.11/risky-is-not-zero-at-zero",
        title="Item 2 has u(0) < 0",
        model=RISKY,
        given=["c < 1"],
        shows="u(0, t) < 0",
        comment="Section 2 assumes u(0) = 0. A risky treatment harms someone who would never fail.",
    ),
    _remark(
        "proposition-E.11/reduction-is-not-monotone-in-p",
        title="Item 4 falls with p near 1",
        given=["t <= T - 2"],
        shows="diff(u(p, t), p, 1) < 0",
        comment="Section 2 assumes that utility is non-decreasing in p.",
    ),
    _remark(
        "proposition-E.11/reduction-is-not-monotone-in-t",
        title="Item 4 rises with t at p = 1",
        given=["t <= T - 2"],
        shows="u(1, t + 1) > u(1, t)",
        comment="Section 2 assumes that utility is non-increasing in t.",
    ),
    _remark(
        "proposition-E.11/reduction-is-not-concave",
        title="Item 4 need not be concave",
        given=["gamma == 2", "T == 6", "t == 1"],
        shows="u(3/4, t) < (u(1/2, t) + u(1, t))/2",
        comment="Section 2 assumes that utility is concave in p. Here it lies below a chord.",
    ),
    _remark(
        "proposition-E.11/reduction-with-a-constant-rate",
        title="Item 4 with one rate for all t",
        given=["0 <= p <= 1", "1 <= t < T"],
        shows="(1 - p)*u(p, t + 1) <= u(p, t) - (1 - 1/gamma)^(T - 1)*p",
        comment="Definition 4.4 asks for one λ1 at every t. The printed rate at t = 1 serves.",
        proof=proofs.constant_rate,
    ),
]

CLAIMS = [PROPOSITION, *OUTSIDE_THE_ASSUMPTIONS]
