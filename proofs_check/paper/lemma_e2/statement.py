"""Lemma E.2 (Appendix E.1): an inequality between integrals of two monotone functions.

For non-increasing a and b with values in [0, 1], ∫b²·∫ab ≥ ∫a²b²·∫b. No other result uses it.
"""

from proofs_check.paper.lemma_e2 import our_proof
from verify import Claim

SOURCE = "Appendix E.1, Lemma E.2 (lem:max_of_product_of_nonincreasing)"
FUNCTIONS = ["a(x)", "b(x)"]


def inequality(ends: str) -> str:
    return (
        f"integral(b(x)^2, x, {ends})*integral(a(x)*b(x), x, {ends})"
        f" >= integral(a(x)^2*b(x)^2, x, {ends})*integral(b(x), x, {ends})"
    )


def on_unit_interval(shape_of_a: str) -> list[str]:
    return [
        "forall x in [0, 1]: 0 <= a(x) <= 1 and 0 <= b(x) <= 1",
        f"{shape_of_a}(a(x), x, 0, 1)",
        "nonincreasing(b(x), x, 0, 1)",
        "integral(b(x), x, 0, 1) != 0",
    ]


lemma = Claim(
    "lemma-E.2",
    title="Integrals of two non-increasing functions",
    source=SOURCE,
    functions=FUNCTIONS,
    given=[
        "forall x: 0 <= a(x) <= 1 and 0 <= b(x) <= 1",
        "nonincreasing(a(x), x, -inf, inf)",
        "nonincreasing(b(x), x, -inf, inf)",
        "integrable(b(x), x, -inf, inf)",
        "integral(b(x), x, -inf, inf) != 0",
    ],
    shows=inequality("-inf, inf"),
    reading="As printed, on the whole real line.",
    expected="vacuous",
    proof=our_proof.no_such_function,
    comment="No function meets the hypotheses: a non-increasing b ≥ 0 on the whole line has integral 0 or "
    "infinity. On [0, 1] the inequality is false. The paper never uses the lemma.",
)

CLAIMS = [lemma]
