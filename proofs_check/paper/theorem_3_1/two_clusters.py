"""Theorem 3.1 with its assumption on α, refuted by a pool of two clusters.

At time t, 1/21 of the pool has p = 0 and 20/21 has p = 7/8. Within a cluster the kernel and the step function
are both 1. Across the clusters the braces of eq:deriv_ranking_risk are 0. So replacing the kernel by the step
function changes no pair's term, whatever α and t are.
"""

from proofs_check.paper.theorem_3_1 import our_proof
from proofs_check.paper.theorem_3_1.statement import ASSUMPTIONS, CONDITION, CONSTANTS, IMPROVES, SOURCE
from verify import Claim, Instance, Model, Proof

_STEP_FUNCTION = {
    "z2(x, y)": "(s(y) - s(x))^2/(s(x)*(1 - s(x)) + s(y)*(1 - s(y)))",
    "kernel(x, y)": "exp(-z2(x, y)*t/2)",
    "braces(x, y)": "(2*((1 - x)*(1 - y)/(1 - mean(t))^2 - 1) - z2(x, y))/(2*sqrt(z2(x, y)))",
    "change(x, y)": "if(s(x) == s(y), 0, (kernel(x, y) - if(kernel(x, y) >= alpha, 1, 0))*braces(x, y))",
}

with_its_assumption = Claim(
    "theorem-3.1/with-its-assumption",
    kind="special-case",
    title="The theorem with its assumption on α",
    source=SOURCE,
    reading="The assumption is taken in its strongest form: the step function changes the term of no pair. "
    "For two equal rates, kernel and step function are both 1. The exact risk under both tie rules, and the "
    "paper's normal approximation, must all fall. Section 3 does not exclude point masses.",
    model=Model(signal="increasing"),
    where=CONSTANTS | _STEP_FUNCTION,
    given=[
        *ASSUMPTIONS,
        "pool(of(pool(abs(change(x, p)), t), x), t) == 0",
        *IMPROVES,
        "normal_risk(t + 1) < normal_risk(t)",
    ],
    shows=CONDITION,
    expected="refuted",
    witness=Instance(
        {"alpha": "1/2", "L": "1", "t": "35"},
        prior="1/(1 + 20*8^34)*atom(0) + 20*8^34/(1 + 20*8^34)*atom(7/8)",
        signal="p",
    ),
    comment="The assumption on α does not save the theorem.",
)


def _every_alpha(proof: Proof) -> None:
    our_proof.constants(proof)
    proof.algebra("l/t <= 1/50", ["50*l <= t", "t >= 1"], l="ell")
    proof.algebra("r^2 <= 1/25", ["r^2*t == 2*l", "50*l <= t", "t >= 1"], r="reach", l="ell")
    proof.algebra("r <= 1/5", ["r^2 <= 1/25", "r >= 0"], r="reach")
    proof.have("0 < (1/8)^t and (1/8)^(t + 1) <= (1/8)^t")


for_every_alpha = Claim(
    "theorem-3.1/fails-for-every-alpha",
    kind="special-case",
    title="No fixed α saves it",
    source=SOURCE,
    reading="The pool of two clusters, written out, with s = p. The share w is at p = 7/8 and the rest at 0. "
    "Two independent individuals are misranked half the time if they are alike or tied, and never otherwise. "
    "The first part says that the braces vanish across the clusters, the second that the risk falls, and "
    "the third that the condition fails.",
    where={
        **CONSTANTS,
        "w": "20/21",
        "m": "7/8*w",
        "v": "(7/8)^2*w*(1 - w)",
        "R(y, j)": "(y^2 + (1 - y)^2)/2 + y*(1 - y)*(1/8)^j",
    },
    given=["0 < alpha < 1", "t >= 1", "t >= 50*ell"],
    shows="2*((1 - 7/8)/(1 - m)^2 - 1) == (7/8)/(1 - 7/8) and R(w*(1 - 7/8)/(1 - m), t + 1) < R(w, t) "
    "and v/(1 - m)^2 - reach/(1 - m) >= ell/t",
    expected="proved",
    proof=_every_alpha,
    example=Instance({"alpha": "1/2", "t": "35"}),
    comment="For every α, the theorem fails at every t ≥ 50·ln(1/α), in a pool that meets its assumption.",
)

CLAIMS = [with_its_assumption, for_every_alpha]
