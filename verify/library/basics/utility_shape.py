"""What the standing assumptions and the decay inequalities say about a utility."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.trusted.language.statements import Model

L1_DECAYING = Model(utility="decaying(l1)")
L1_L2_DECAYING = Model(utility="decaying(l1, l2)")


def _under_tangent(proof: Proof) -> None:
    proof.at("forall j in 1..T: u(0, j) == 0", "t")
    proof.rule("concave-tangent", f="x -> u(x, t)", a="0", b="1", c="0", y="p")


under_tangent = Claim(
    "library/utility-under-its-tangent",
    kind="extension",
    title="A utility lies between 0 and its tangent at 0",
    model=L1_DECAYING,
    shows="0 <= u(p, t) <= slope(t)*p",
    expected="proved",
    proof=_under_tangent,
)


def _slope_positive(proof: Proof) -> None:
    proof.use(under_tangent, p="1")


slope_positive = Claim(
    "library/slope-is-not-negative",
    kind="extension",
    title="A utility's slope at 0 is not negative",
    model=L1_DECAYING,
    shows="slope(t) >= 0",
    expected="proved",
    proof=_slope_positive,
)


def _slope_falls(proof: Proof) -> None:
    with proof.induction("forall i in t..T: slope(i) <= slope(t)"):
        proof.at("forall j in 1..T: u(0, j) == 0", "i")
        proof.at("forall j in 1..T: u(0, j) == 0", "i + 1")
        proof.rule("slope-at-minimum", f="x -> u(x, i) - u(x, i + 1)", a="0", b="1")
    proof.at("forall i in t..T: slope(i) <= slope(t)", "later")


slope_falls = Claim(
    "library/slope-falls-with-time",
    kind="extension",
    title="The slope at 0 never rises with time",
    model=L1_DECAYING,
    integers=["later"],
    given=["t <= later"],
    shows="slope(later) <= slope(t)",
    expected="proved",
    proof=_slope_falls,
)


def _under_the_rate(proof: Proof) -> None:
    proof.use(slope_positive)
    with proof.case("slope(t) == 0"):
        proof.done([proof.use(under_tangent), "slope(t) == 0"])
    rising = proof.rule("slope-at-minimum", f="x -> u(x, t)", a="p", b="1")
    proof.done([rising, proof.have("(1 - p)*diff(u(p, t), p) <= (l2 - u(p, t))*slope(t)")])


under_the_rate = Claim(
    "library/utility-under-the-second-rate",
    kind="extension",
    title="A (l1, l2)-decaying utility is at most l2",
    model=L1_L2_DECAYING,
    given=["p < 1"],
    shows="u(p, t) <= l2",
    expected="proved",
    proof=_under_the_rate,
)


def _concave(proof: Proof) -> None:
    with proof.case("m == 0"):
        pass
    proof.rule("concave-from-slope", f="x -> 1 - (1 - x)^m", a="0", b="1")


survival_concave = Claim(
    "library/failure-chance-is-concave",
    kind="extension",
    title="The chance to fail within m steps is concave in p",
    integers=["m"],
    given=["m >= 0"],
    shows="concave(1 - (1 - p)^m)",
    expected="proved",
    proof=_concave,
)

CLAIMS = [under_tangent, slope_positive, slope_falls, under_the_rate, survival_concave]
