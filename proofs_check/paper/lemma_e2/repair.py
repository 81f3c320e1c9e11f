"""In place of Lemma E.2: the inequality holds on [0, 1] for non-decreasing a."""

from proofs_check.paper.lemma_e2.statement import FUNCTIONS, SOURCE, inequality, lemma, on_unit_interval
from verify import Claim, Instance, Model, Proof


def _opposite_directions(proof: Proof) -> None:
    """a² ≤ a, and under the weight b the functions a and b move in opposite directions."""
    for function in ("a(x)", "b(x)"):
        proof.rule("monotone-bounded", f=f"x -> {function}", a="0", b="1")
    as_means = [
        proof.rule("density-integral", w="p -> 1", f=f"p -> {integrand}")
        for integrand in ("b(p)", "b(p)^2", "a(p)*b(p)", "a(p)^2*b(p)^2")
    ]
    with proof.pointwise("expect(a(p)^2*b(p)^2) <= expect(a(p)*b(p)^2)") as smaller:
        proof.have("0 <= a(p) <= 1")
    opposite = proof.have("expect(a(p)*b(p)^2)*expect(b(p)) <= expect(a(p)*b(p))*expect(b(p)^2)")
    mass = proof.have("expect(b(p)) >= 0")
    gap = "expect(a(p)*b(p))*expect(b(p)^2) - expect(a(p)^2*b(p)^2)*expect(b(p))"
    proof.have(f"{gap} >= 0", by=[smaller, opposite, mass])
    scaled = f"integral(1, x, 0, 1)^2*({gap})"
    same = proof.have(
        "integral(b(x)^2, x, 0, 1)*integral(a(x)*b(x), x, 0, 1)"
        f" - integral(a(x)^2*b(x)^2, x, 0, 1)*integral(b(x), x, 0, 1) == {scaled}",
        by=as_means,
    )
    proof.done([same, proof.have(f"{scaled} >= 0", by=[f"{gap} >= 0"])])


repair = Claim(
    "lemma-E.2/for-non-decreasing-a",
    kind="repair",
    mends=lemma.id,
    title="True on [0, 1] for non-decreasing a",
    source=SOURCE,
    model=Model(prior="uniform"),
    functions=FUNCTIONS,
    given=on_unit_interval("nondecreasing"),
    shows=inequality("0, 1"),
    reading="The uniform prior is no restriction: it only lets the proof treat the integrals as means.",
    expected="proved",
    example=Instance(functions={"a(x)": "x", "b(x)": "1 - x"}),
    proof=_opposite_directions,
    comment="Work on [0, 1] and let a be non-decreasing. Then a² ≤ a and Chebyshev's inequality give it.",
)

CLAIMS = [repair]
