"""Our proof of Lemma E.3."""

from verify import Proof
from verify.library.ranking.ordered_pairs import best_choice, pairwise

FIRST = "p -> like(p, x1)"
SECOND = "p -> like(p, x2)"
CROSS = {"cross(a, b)": "like(a, x1)*like(b, x2) - like(a, x2)*like(b, x1)"}


def by_statistic(proof: Proof) -> None:
    """The integrand has the rule's sign, but for a null set on which it is bounded."""
    proof.let(CROSS)
    with pairwise(proof, "rule*cross(p1, p2)", ">=", "-K^2*exception(p1, p2)") as bounded_below:
        with proof.case("p1 == p2"):
            pass
        for first, second in (("x1", "x2"), ("x2", "x1")):
            factors = {"a": f"like(p1, {first})", "b": f"like(p2, {second})"}
            proof.algebra("0 <= a*b <= K^2", ["0 <= a <= K", "0 <= b <= K"], **factors)
        with proof.case("S(x2) >= S(x1)"), proof.case("cross(p1, p2) >= 0"):
            pass
        with proof.case("cross(p1, p2) >= 0"):
            pass
    proof.have("rule*ordered(cross(p1, p2)) >= 0", by=[bounded_below, "ordered(exception(p1, p2)) == 0"])
    proof.use(best_choice, c="rule", f=FIRST, g=SECOND)
