"""Where a Beta density falls too fast to be G-decaying."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.trusted.language.statements import Model


def _steep_near_zero(proof: Proof) -> None:
    defined = (
        "(integer(a) or y >= 0) and (a >= 1 or y != 0) and (integer(b) or y <= 1) and (b >= 1 or y != 1)"
    )
    with proof.show(f"exists r: r > 0 and (forall y in [x - r, x + r]: {defined})"):
        proof.witness("x*(1 - x)")
        proof.have("0 < x*(1 - x) < x and x + x*(1 - x) < 1")


steep_near_zero = Claim(
    "library/beta-density-falls-steeply",
    kind="extension",
    title="Where a Beta density falls faster than G allows",
    given=["0 < x < 1", "(1 - a)*(1 - x) > (G + 1 - b)*x"],
    shows="(1 - x)*diff(shape(p), p, x) < -G*shape(x)",
    model=Model("beta(a, b)"),
    expected="proved",
    proof=_steep_near_zero,
)

CLAIMS = [steep_near_zero]
