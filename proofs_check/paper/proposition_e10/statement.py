"""Proposition E.10 (Appendix E.4): the mean and variance of a G-decaying prior cannot be small.

mean ≥ 1/(2 + G) and variance ≥ 2·mean/(3 + G) - mean². Beta(1, 1 + G) attains both.
"""

from functools import partial

from proofs_check.paper.proposition_e10 import our_proof
from verify import Claim, Model

SOURCE = "Appendix E.4, Proposition E.10 (prop:G_and_var)"
G_DECAYING = Model(prior="g-decaying")
TAIL = Model(prior="beta(1, 1 + G)")

_part = partial(Claim, kind="part", source=SOURCE, model=G_DECAYING, expected="proved")

MEAN = _part(
    "proposition-E.10/mean",
    title="The mean is at least 1/(2 + G)",
    shows="mean(1) >= 1/(2 + G)",
    proof=our_proof.mean,
)
VARIANCE = _part(
    "proposition-E.10/variance",
    title="A lower bound on the variance",
    shows="var(1) >= 2*mean(1)/(3 + G) - mean(1)^2",
    proof=our_proof.variance,
)
MEAN_BOUND_FALLS = _part(
    "proposition-E.10/mean-bound-falls",
    title="The bound on the mean falls with G",
    model=Model(),
    given=["G >= 0"],
    shows="diff(1/(2 + g), g, G) < 0",
)
VARIANCE_BOUND_FALLS = _part(
    "proposition-E.10/variance-bound-falls",
    title="The bound on the variance falls with G",
    shows="diff(2*mean(1)/(3 + g) - mean(1)^2, g, G) < 0",
    reading="A partial derivative, as printed: the mean is held fixed.",
)
TIGHT = _part(
    "proposition-E.10/tight",
    title="Beta(1, 1 + G) attains both bounds",
    model=TAIL,
    given=["G >= 0"],
    shows="mean(1) == 1/(2 + G) and var(1) == 2*mean(1)/(3 + G) - mean(1)^2",
    proof=our_proof.tight,
)
TAIL_DECAYS = _part(
    "proposition-E.10/tail-prior-is-g-decaying",
    title="Beta(1, 1 + G) is G-decaying",
    model=TAIL,
    given=["G >= 0", "0 < x < 1"],
    shows="continuous(shape(p)) and -G*shape(x) <= (1 - x)*diff(shape(p), p, x) <= 0",
    reading="Tightness needs the prior that attains the bounds to belong to the class.",
)

proposition = Claim(
    "proposition-E.10",
    title="Mean and variance of a G-decaying prior",
    source=SOURCE,
    parts=[MEAN, VARIANCE, MEAN_BOUND_FALLS, VARIANCE_BOUND_FALLS, TIGHT, TAIL_DECAYS],
    reading="For every G ≥ 0, as in Definition 4.1. The moments are those of the pool at t = 1.",
    expected="proved",
    comment="True, G = 0 included, where the printed proof divides by zero.",
)

CLAIMS = [proposition]
