"""Our proof of Proposition E.4."""

from verify import Proof
from verify.library.ranking.binomial_counts import ordered_counts
from verify.library.ranking.ordered_pairs import best_choice, pairwise


def by_count(proof: Proof) -> None:
    proof.let(rule="if(y2 >= y1, 1, -1)")
    with pairwise(proof, "rule*(like(p1, y1)*like(p2, y2) - like(p1, y2)*like(p2, y1))", ">=", "0"):
        proof.have("s(p1) <= s(p2)")
        with proof.case("y2 >= y1"):
            proof.done([proof.use(ordered_counts, a="s(p1)", b="s(p2)", i="y1", j="y2")])
        proof.done([proof.use(ordered_counts, a="s(p1)", b="s(p2)", i="y2", j="y1")])
    proof.use(best_choice, c="rule", f="p -> like(p, y1)", g="p -> like(p, y2)")
