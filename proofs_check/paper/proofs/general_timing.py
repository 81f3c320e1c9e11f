"""Theorem 4.5: some single step gains, that step's bound holds, and the bound only tightens with time."""

from proofs_check.extensions.adjacent_cells import density_falls
from proofs_check.extensions.cell_sums import cutoff_range
from proofs_check.extensions.real_functions import some_step_rises
from proofs_check.extensions.utility_shape import slope_falls
from proofs_check.extensions.waiting_gain import one_rate, two_rates
from proofs_check.paper.cutoff_bound import lemma as cutoff_bound
from verify import Claim, Proof

# In the plain algebra below, w is t*, c is the cutoff at the step r that gains, and x, y are slopes.
_VALUES = {"w": "star", "c": "cutoff(r)", "x": "slope(t + 1)", "y": "slope(r + 1)"}
_ORDER = ["0 <= c <= w", "w <= t <= r"]


def _a_step_that_gains(proof: Proof, bound: Claim) -> None:
    with proof.case("t < star"):
        pass
    proof.obtain("r", proof.use(some_step_rises, f="j -> W(j)", a="t", b="later"))
    proof.use(cutoff_range, t="r")
    proof.use(density_falls)
    proof.use(cutoff_bound, t="r")
    proof.use(bound, t="r", k="cutoff(r)")
    proof.use(slope_falls, t="t + 1", later="r + 1")


def with_two_rates(proof: Proof) -> None:
    proof.have("star >= 0")
    _a_step_that_gains(proof, two_rates)
    proof.let({"spread(a, b)": "1 + e*(b + 1)/(2*a - b + 1)"})
    constant = {"e": "2 + gamma + 1/gamma + G", **_VALUES}
    proof.algebra("1 <= spread(r, c) <= spread(t, w)", [*_ORDER, "e >= 0"], **constant)
    proof.algebra(
        "x >= q*(t - w)/b",
        ["x >= y", "y > q*(r - c)/a", "1 <= a <= b", "0 <= t - w <= r - c", "q >= 0"],
        q="l1/l2",
        a="1 + (2 + gamma + 1/gamma + G)*(cutoff(r) + 1)/(2*r - cutoff(r) + 1)",
        b="1 + (2 + gamma + 1/gamma + G)*(star + 1)/(2*t - star + 1)",
        **_VALUES,
    )


def with_one_rate(proof: Proof) -> None:
    proof.have("star >= 0")
    _a_step_that_gains(proof, one_rate)
    proof.algebra(
        "x >= l1*(t - w)/(w + 1)", [*_ORDER, "x >= y", "(c + 1)*y > (r - c)*l1", "l1 > 0"], **_VALUES
    )
