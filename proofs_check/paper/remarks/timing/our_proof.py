"""Proofs of the true remarks on timing, and of the repairs of the false ones."""

from proofs_check.paper.theorem_4_3.printed_proof import gain_ends_before_bound
from proofs_check.paper.theorem_4_5.statement import case_1, case_2
from verify import Proof

_C = "2 + gamma + 1/gamma + G"


def none_later(proof: Proof) -> None:
    proof.suppose_not()
    proof.use(case_1)


def none_later_in_case_2(proof: Proof) -> None:
    proof.suppose_not()
    proof.use(case_2)


def best_before_bound(proof: Proof) -> None:
    proof.let(star="tstar(G, gamma)")
    proof.have("tstar_general(gamma) >= 0")
    proof.algebra(
        "T/2 + c*(w + 1) > 1", ["T >= 1", "c >= 1", "w >= 0"], w="tstar_general(gamma)", c=f"({_C} + 2)/4"
    )
    matched = "forall r in 1..t: exists j in 1..r: j < star and W(j) >= W(r)"
    with proof.show("exists j in 1..1: j < star and W(j) >= W(1)"):
        proof.witness("1")
    with proof.induction(matched) as before:
        with proof.case("W(r + 1) > W(r)"):
            proof.use(gain_ends_before_bound, t="r")
            proof.witness("r + 1")
        proof.obtain("best", before)
        proof.witness("best")
    proof.at(matched, "t")


def _threshold_falls(proof: Proof, more: str, later: str) -> None:
    """Learn that the first threshold of Theorem 4.5 falls as G grows by `more` and t* to `later`."""
    small, large = "1 + c*(w + 1)/(2*t - w + 1)", "1 + e*(x + 1)/(2*t - x + 1)"
    positive = f"2*t - w + 1 > 0 and 2*t - x + 1 > 0 and 0 < {small} <= {large} and 0 < {large}"
    proof.algebra(
        f"t >= x implies {positive} and (t - w)/({small}) >= (t - x)/({large})",
        ["0 <= w <= x", "0 <= c <= e"],
        c=_C,
        e=f"{_C} + {more}",
        w="tw",
        x=later,
    )


def bound_and_inequality(proof: Proof) -> None:
    proof.have("tw >= 0")
    proof.algebra("d*(w + 1) > 0", ["d > 0", "w >= 0"], w="tw")
    _threshold_falls(proof, "d", "tw")


def bound_and_budget(proof: Proof) -> None:
    proof.have("tw >= 0")
    split = proof.rule("ln-product", x="1/b", y="b/B")
    same = proof.rule("congruence", f="z -> ln(z)", x="1/b*b/B", y="1/B")
    proof.have("0 < b/B < 1")
    proof.have("ln(1/B) < ln(1/b)", by=[split, same, proof.rule("ln-tangent", x="b/B"), "b/B < 1"])
    proof.algebra("(gamma + 1)*x < (gamma + 1)*y", ["x < y", "gamma > 1"], x="ln(1/B)", y="ln(1/b)")
    values = {"w": "tw", "x": "tb", "c": _C}
    proof.algebra("(c + 2)/4*(w + 1) < (c + 2)/4*(x + 1)", ["w < x", "c >= 0"], **values)
    proof.algebra("t >= x implies (t - w)/(w + 1) >= (t - x)/(x + 1)", ["0 <= w <= x"], **values)
    _threshold_falls(proof, "0", "tb")
