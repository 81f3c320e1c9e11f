"""Where the utilities of Proposition E.11 leave the standing assumptions or Definition 4.4."""

from functools import partial

from proofs_check.paper.proposition_e11 import our_proof
from proofs_check.paper.proposition_e11.statement import REDUCTION, RISKY, SOURCE
from verify import Claim, Proof

_remark = partial(Claim, kind="remark", source=SOURCE, model=REDUCTION, expected="proved")


def _constant_rate(proof: Proof) -> None:
    our_proof.reduction_decrease(proof)
    split = proof.rule("power-sum", x="1 - 1/gamma", a="T - t", b="t - 1")
    small = proof.rule("power-monotone", x="1 - 1/gamma", y="1", a="t - 1")
    proof.have("(1 - 1/gamma)^(T - 1)*p <= (1 - 1/gamma)^(T - t)*p", by=[split, small])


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
        proof=_constant_rate,
    ),
]

CLAIMS = [*OUTSIDE_THE_ASSUMPTIONS]
