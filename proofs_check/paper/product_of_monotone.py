"""Lemma E.2: an inequality between integrals of two monotone functions. No other result uses it."""

from proofs_check.paper.proofs import product_of_monotone as proofs
from verify import Claim, Instance, Model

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


LEMMA = Claim(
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
    proof=proofs.no_such_function,
    comment="No function meets the hypotheses: a non-increasing b ≥ 0 on the whole line has integral 0 or "
    "infinity. On [0, 1] the inequality is false. The paper never uses the lemma.",
)

ON_UNIT_INTERVAL = Claim(
    "lemma-E.2/on-the-unit-interval",
    kind="remark",
    title="Lemma E.2, read on [0, 1]",
    source=SOURCE,
    functions=FUNCTIONS,
    given=on_unit_interval("nonincreasing"),
    shows=inequality("0, 1"),
    reading="The line is replaced by [0, 1], where the hypotheses can be met. A witness, continued by 0, "
    "serves on [0, ∞) too.",
    expected="refuted",
    witness=Instance(functions={"a(x)": "1 - x^3", "b(x)": "1 - x"}),
    comment="Restricting Lemma E.2 to [0, 1] does not save it. It holds there if a is non-decreasing "
    "instead.",
)

REPAIR = Claim(
    "lemma-E.2/for-non-decreasing-a",
    kind="repair",
    mends=LEMMA.id,
    title="True on [0, 1] for non-decreasing a",
    source=SOURCE,
    model=Model(prior="uniform"),
    functions=FUNCTIONS,
    given=on_unit_interval("nondecreasing"),
    shows=inequality("0, 1"),
    reading="The uniform prior is no restriction: it only lets the proof treat the integrals as means.",
    expected="proved",
    example=Instance(functions={"a(x)": "x", "b(x)": "1 - x"}),
    proof=proofs.opposite_directions,
    comment="Work on [0, 1] and let a be non-decreasing. Then a² ≤ a and Chebyshev's inequality give it.",
)

CLAIMS = [LEMMA, ON_UNIT_INTERVAL, REPAIR]
