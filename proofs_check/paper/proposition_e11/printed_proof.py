"""The printed proof of Proposition E.11: put each utility into the two decay inequalities."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.proposition_e11 import our_proof
from proofs_check.paper.proposition_e11.statement import (
    FULLY_EFFECTIVE,
    PARTIAL,
    REDUCTION,
    RISKY,
    proposition,
)
from verify import Claim

_CONTEXT = ["0 <= p <= 1", "1 <= t < T"]

_step = partial(
    Claim,
    kind="step",
    source="Appendix E.4, proof of Proposition E.11 (prop:examples_of_decaying_util)",
    where={
        "q": "1 - p",
        "decrease": "u(p, t) - u(p, t + 1)*q",
        "increase": "q*diff(u(x, t), x, p)/slope(t) + u(p, t)",
    },
    given=_CONTEXT,
    reading="For t < T. At T there is no next step, and the utility is constant in p.",
    expected="proved",
)
_reduction = partial(_step, model=REDUCTION, where={**_step.keywords["where"], "r": "1 - p/gamma"})

CLAIMS = [
    _step(
        "proposition-E.11/fully-effective-decrease",
        title="Item 1: the decrease over time",
        model=FULLY_EFFECTIVE,
        shows="decrease == p",
    ),
    _step(
        "proposition-E.11/fully-effective-increase",
        title="Item 1: the increase with p",
        model=FULLY_EFFECTIVE,
        shows="increase == q^(T - t) + u(p, t) == 1",
    ),
    _step(
        "proposition-E.11/risky-decrease",
        title="Item 2: the decrease over time",
        model=RISKY,
        shows="decrease == c*p",
    ),
    _step(
        "proposition-E.11/risky-increase",
        title="Item 2: the increase with p",
        model=RISKY,
        shows="increase == q^(T - t) + u(p, t) == c",
    ),
    _step(
        "proposition-E.11/partial-decrease",
        title="Item 3: the decrease over time",
        model=PARTIAL,
        shows="u(p, t) == alpha + (1 - alpha)*q^(T - t) - q^(T - t) and decrease == alpha - alpha*q"
        " == alpha*p",
    ),
    _step(
        "proposition-E.11/partial-increase",
        title="Item 3: the increase with p",
        model=PARTIAL,
        given=[*_CONTEXT, "alpha > 0"],
        shows="increase == q^(T - t) + u(p, t) == (1 - alpha)*q^(T - t) + alpha <= 1",
        reading="For t < T, and for α > 0, since Definition 4.4 asks for positive rates.",
    ),
    _reduction(
        "proposition-E.11/reduction-decrease",
        title="Item 4: the decrease over time",
        shows="decrease == r^(T - t) - q*r^(T - t - 1) == r^(T - t - 1)*(1 - 1/gamma)*p"
        " >= (1 - 1/gamma)^(T - t)*p",
        proof=our_proof.reduction_decrease,
    ),
    _reduction(
        "proposition-E.11/reduction-increase",
        title="Item 4: the increase with p",
        shows="increase == q*(q^(T - t - 1) - r^(T - t - 1)/gamma)/(1 - 1/gamma) + r^(T - t) - q^(T - t)"
        " == (q^(T - t)/gamma - r^(T - t - 1)*(1/gamma - p/gamma - (1 - 1/gamma)*r))/(1 - 1/gamma)"
        " == (q^(T - t)/gamma - r^(T - t)/gamma)/(1 - 1/gamma) + r^(T - t - 1) <= 1",
    ),
]

DISPLAYS = [Display(proposition.id, step.title, "claim", step.id) for step in CLAIMS]
