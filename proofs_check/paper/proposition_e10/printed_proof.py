"""The printed proof of Proposition E.10: bound the density by its slope over G, and integrate by parts."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.proposition_e10 import our_proof
from proofs_check.paper.proposition_e10.statement import G_DECAYING, proposition
from verify import Claim, Instance, Proof

_MEAN = (
    "mean(1) == integral(p*P(p), p, 0, 1) >= 1/G*integral(-(1 - p)*p*diff(P(p), p), p, 0, 1)"
    " == 1/G*expect(diff((1 - p)*p, p)) == (1 - 2*mean(1))/G"
)
_SQUARE = (
    "var(1) + mean(1)^2 == expect(p^2) == integral(p^2*P(p), p, 0, 1)"
    " >= 1/G*integral(-(1 - p)*p^2*diff(P(p), p), p, 0, 1)"
    " == 1/G*expect(diff((1 - p)*p^2, p)) == (2*mean(1) - 3*expect(p^2))/G"
)

_step = partial(
    Claim,
    kind="step",
    source="Appendix E.4, proof of Proposition E.10 (prop:G_and_var)",
    model=G_DECAYING,
    reading="The boundary term is 0.",
    expected="proved",
)
_at_zero = partial(
    _step,
    expected="ill-posed",
    witness=Instance({"G": "0"}, prior="uniform"),
    comment="The step divides by G, which is 0 for the uniform prior. It holds for G > 0, and multiplying "
    "through by G closes the gap.",
)

MEAN = _at_zero("proposition-E.10/mean-by-parts", title="The mean, by parts", shows=_MEAN)


def _printed_chain(proof: Proof, power: int) -> None:
    """The proof's own integration by parts, in which the derivative of the density is integrated."""
    proof.let(
        {
            "Z": "integral(shape(p), p, 0, 1)",
            "slope_of_weight(p)": f"{power}*p^{power - 1} - {power + 1}*p^{power}",
            "fall(p)": f"-(1 - p)*p^{power}*diff(P(x), x, p)",
        }
    )
    proof.rule("density", w="p -> shape(p)")
    for integrand in (f"p^{power}/Z", "slope_of_weight(p)/Z"):
        proof.rule("density-integral", w="p -> shape(p)", f=f"p -> {integrand}")
    proof.rule(
        "fundamental-exact",
        f=f"p -> (1 - p)*p^{power}*P(p)",
        g="p -> slope_of_weight(p)*P(p)",
        w="p -> fall(p)",
        a="0",
        b="1",
    )
    proof.have(f"integral(p^{power}*P(p), p, 0, 1) == expect(p^{power})")
    proof.have("integral(fall(p), p, 0, 1) == expect(slope_of_weight(p))")
    with proof.pointwise(f"expect(diff((1 - p)*p^{power}, p)) == expect(slope_of_weight(p))"):
        pass
    with proof.show(f"forall x in [0, 1]: slope_of_weight(x) == diff((1 - p)*p^{power}, p, x)"):
        pass
    proof.rule(
        "bounded-congruence",
        f="p -> slope_of_weight(p)",
        g=f"x -> diff((1 - p)*p^{power}, p, x)",
        a="0",
        b="1",
    )
    our_proof.by_parts(proof, power)
    proof.have(f"G*expect(p^{power}) >= expect(slope_of_weight(p))")


MEAN_FOR_POSITIVE_G = _step(
    "proposition-E.10/mean-by-parts-for-positive-g",
    kind="repair",
    mends=MEAN.id,
    title="The mean, by parts, for G > 0",
    given=["G > 0"],
    shows=_MEAN,
    proof=partial(_printed_chain, power=1),
)

SQUARE = _at_zero("proposition-E.10/square-by-parts", title="The second moment, by parts", shows=_SQUARE)
SQUARE_FOR_POSITIVE_G = _step(
    "proposition-E.10/square-by-parts-for-positive-g",
    kind="repair",
    mends=SQUARE.id,
    title="The second moment, by parts, for G > 0",
    given=["G > 0"],
    shows=_SQUARE,
    proof=partial(_printed_chain, power=2),
)

SECOND_MOMENT = _step(
    "proposition-E.10/second-moment",
    title="A lower bound on the second moment",
    shows="expect(p^2) >= 2*mean(1)/(3 + G)",
    reading="",
    proof=our_proof.variance,
)

CLAIMS = [MEAN, MEAN_FOR_POSITIVE_G, SQUARE, SQUARE_FOR_POSITIVE_G, SECOND_MOMENT]
DISPLAYS = [
    Display(proposition.id, "the statement: both bounds", "claim", proposition.id),
    Display(proposition.id, "the mean, by parts", "claim", MEAN.id),
    Display(proposition.id, "the second moment, by parts", "claim", SQUARE.id),
    Display(proposition.id, "the second moment, rearranged", "claim", SECOND_MOMENT.id),
]
