"""Proofs of the remarks on ranking."""

from typing import Any

from proofs_check.paper.theorem_3_1.our_proof import count_pairs
from verify import Claim, Proof
from verify.library.ranking.binomial_counts import ordered_counts
from verify.library.ranking.ordered_pairs import either_order, likelier_order


def only_the_population_hurts(proof: Proof, decomposition: Claim, gain: Claim) -> None:
    proof.rule("monotone-bounded", f="p -> s(p)", a="0", b="1")
    proof.use(decomposition)
    proof.use(gain)
    proof.algebra(
        "a >= 0",
        ["change == a - b", "change >= 0", "b >= 0"],
        change="risk(t + 1) - risk(t)",
        a="population_effect",
        b="observation_gain",
    )


def optimal_in_the_pool(proof: Proof) -> None:
    with proof.show(
        "forall a in [0, 1]: forall b in [a, 1]: a < b implies seen(i, a)*seen(j, b) >= seen(j, a)*seen(i, b)"
    ):
        proof.have("s(a) <= s(b)")
        proof.let({"like(x, y)": "s(x)^y*(1 - s(x))^(t - y)"})
        proof.use(ordered_counts, a="s(a)", b="s(b)")
        proof.algebra(
            "c*x >= c*y",
            ["x >= y", "c >= 0"],
            c="(1 - a)^(t - 1)*(1 - b)^(t - 1)*binomial(t, i)*binomial(t, j)",
            x="like(a, i)*like(b, j)",
            y="like(a, j)*like(b, i)",
        )
    proof.use(likelier_order, f="p -> seen(i, p)", g="p -> seen(j, p)")


def _sum_out(proof: Proof, term: str, index: str, last: str) -> Any:
    """Exchange ordered(...) with a sum of `term` over `index` from 0 to `last`."""
    counted = f"if(p1 <= p2, 1, 0)*{term}"
    whole = f"ordered(sum({term}, {index}, 0, {last}))"
    with proof.pointwise(
        f"{whole} == expect(sum(expect({counted}, p2), {index}, 0, {last}), p1)", "p1"
    ) as inner:
        proof.done([proof.rule("expect-sum", f=f"{index}, p2 -> {counted}", a="0", b=last)])
    outer = proof.rule("expect-sum", f=f"{index}, p1 -> expect({counted}, p2)", a="0", b=last)
    return proof.have(
        f"{whole} == sum(ordered({term}), {index}, 0, {last})",
        by=[inner, outer],
    )


def ties_count_half(proof: Proof) -> None:
    """Each error is a misranked pair with p1 <= p2, met in one of two orders, or a tie, met in one."""
    count_pairs(proof, "t")
    proof.let({"wrong(i, j)": "ordered(seen(i, p1)*seen(j, p2))"})
    proof.let({"row(i, x, y)": "2*sum(seen(i, x)*seen(j, y), j, 0, i - 1) + seen(i, x)*seen(i, y)"})
    errors = "sum(errors(i), i, 0, t)"
    with proof.termwise(f"{errors} == sum(ordered(row(i, p1, p2)), i, 0, t)", "i") as rows:
        with proof.termwise(
            "sum(second_is_higher(i, j), j, 0, i - 1) == sum(wrong(i, j), j, 0, i - 1)"
        ) as one:
            total = proof.use(either_order, f="p -> seen(i, p)", g="p -> seen(j, p)")
            proof.done([total, proof.rule("expect-swap", f="p -> seen(j, p)", g="p -> seen(i, p)")])
        with proof.termwise("sum(first_is_higher(j, i), j, 0, i) == sum(wrong(i, j), j, 0, i)") as other:
            proof.done([proof.use(either_order, f="p -> seen(i, p)", g="p -> seen(j, p)")])
        tied = proof.have("sum(wrong(i, j), j, 0, i) == sum(wrong(i, j), j, 0, i - 1) + wrong(i, i)", by=[])
        proof.done([one, other, tied, _sum_out(proof, "seen(i, p1)*seen(j, p2)", "j", "i - 1")])
    proof.have(
        f"{errors} == ordered(sum(row(i, p1, p2), i, 0, t))",
        by=[rows, _sum_out(proof, "row(i, p1, p2)", "i", "t")],
    )
    proof.algebra(
        "e/a^2 == r/2/d",
        ["e == r", "d == a^2/2", "a > 0", "d > 0"],
        e=errors,
        r="ordered(sum(row(i, p1, p2), i, 0, t))",
        a="alive(t)",
        d="ordered(both(t, p1, p2))",
    )
