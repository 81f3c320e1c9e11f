"""The printed proof of Proposition E.10: bound the density by its slope over G, and integrate by parts."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.moment_bounds import G_DECAYING, PROPOSITION
from proofs_check.paper.proofs import moment_bounds as proofs
from verify import Claim, Instance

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
MEAN_FOR_POSITIVE_G = _step(
    "proposition-E.10/mean-by-parts-for-positive-g",
    kind="repair",
    mends=MEAN.id,
    title="The mean, by parts, for G > 0",
    given=["G > 0"],
    shows=_MEAN,
    proof=partial(proofs.printed_chain, power=1),
)

SQUARE = _at_zero("proposition-E.10/square-by-parts", title="The second moment, by parts", shows=_SQUARE)
SQUARE_FOR_POSITIVE_G = _step(
    "proposition-E.10/square-by-parts-for-positive-g",
    kind="repair",
    mends=SQUARE.id,
    title="The second moment, by parts, for G > 0",
    given=["G > 0"],
    shows=_SQUARE,
    proof=partial(proofs.printed_chain, power=2),
)

SECOND_MOMENT = _step(
    "proposition-E.10/second-moment",
    title="A lower bound on the second moment",
    shows="expect(p^2) >= 2*mean(1)/(3 + G)",
    reading="",
    proof=proofs.variance,
)

CLAIMS = [MEAN, MEAN_FOR_POSITIVE_G, SQUARE, SQUARE_FOR_POSITIVE_G, SECOND_MOMENT]
DISPLAYS = [
    Display(PROPOSITION.id, "the statement: both bounds", "claim", PROPOSITION.id),
    Display(PROPOSITION.id, "the mean, by parts", "claim", MEAN.id),
    Display(PROPOSITION.id, "the second moment, by parts", "claim", SQUARE.id),
    Display(PROPOSITION.id, "the second moment, rearranged", "claim", SECOND_MOMENT.id),
]
