"""Our proof of Theorem 4.5, through the repair of Lemma E.8.

Some single step gains, that step's bound holds, and the bound only tightens with time.
"""

from functools import partial

from proofs_check.paper.lemma_e5 import monotone_in_k
from proofs_check.paper.lemma_e8.repair import repair
from proofs_check.paper.lemma_e12.statement import lemma as cutoff_bound
from verify import Claim, Instance, Model, Proof
from verify.library.basics.real_functions import some_step_rises
from verify.library.basics.utility_shape import slope_falls, slope_positive, under_tangent, under_the_rate
from verify.library.cells.cell_sums import cutoff_range
from verify.library.one_time.one_time_welfare import occupied
from verify.library.one_time.waiting_gain import A_GAIN, CELLS, FALLING, GAIN, L1_DECAYING, SIGNAL, balance
from verify.library.posteriors.adjacent_cells import density_falls

_L1_L2_DECAYING = Model("g-decaying", SIGNAL, "decaying(l1, l2)")


def _cell_facts(proof: Proof) -> None:
    proof.let(CELLS, L="slope(t + 1)")
    proof.use(cutoff_range)
    proof.use(occupied, t="t + 1")
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.use(slope_positive, t="t + 1")
    proof.have("m > 0")
    with proof.pointwise("low >= 0"):
        proof.use(under_tangent, t="t + 1")
    proof.use(balance)


def _one_step_in_case_2(proof: Proof) -> None:
    _cell_facts(proof)
    with proof.pointwise("high <= L*m"):
        proof.done([proof.use(under_tangent, t="t + 1")])
    proof.have("low <= high", by=[proof.use(monotone_in_k, t="t + 1")])
    names = {"x": "high", "y": "low", "a": "k + 1", "b": "(t - k)*m", "r": "max(l1, high)"}
    proof.algebra("a > b", ["a*(x - y) > b*(r - y)", "y <= x <= r", "a > 0", "b >= 0"], **names)
    proof.algebra("a*x > b*l1", ["a*(x - y) > b*(r - y)", "a > b", "y >= 0", "l1 <= r", "b >= 0"], **names)
    proof.algebra(
        "(k + 1)*c > (t - k)*l1",
        ["(k + 1)*x > (t - k)*z*l1", "x <= c*z", "z > 0", "k >= 0"],
        x="high",
        z="m",
        c="L",
    )


_bound = partial(Claim, kind="extension", model=L1_DECAYING, expected="proved")

one_step_in_case_2 = _bound(
    "theorem-4.5/one-step-bound-for-one-rate",
    title="What one step's gain needs, given λ₁ alone",
    given=GAIN,
    shows="(k + 1)*slope(t + 1) > (t - k)*l1",
    proof=_one_step_in_case_2,
    example=Instance(A_GAIN, **FALLING),  # type: ignore[arg-type]
    comment="This holds for every prior without atoms, in terms of the actual cutoff k.",
)


def _one_step_in_case_1(proof: Proof) -> None:
    _cell_facts(proof)
    proof.let(K="1/(k + 2) + (1 + gamma/2 + G)/(gamma*(t - k) + t + 1)")
    proof.use(repair)
    with proof.pointwise("h(l2 - u(p, t + 1), t + 1, k) >= 0") as room:
        with proof.case("p == 1"):
            pass
        proof.use(under_the_rate, t="t + 1")
    proof.have("low <= l2", by=[room])
    names = {"y": "low", "a": "k + 1", "b": "t - k", "z": "m", "c": "L*K"}
    proof.algebra(
        "a*c*(l2 - y) > b*(l1 - y)",
        ["a*(x - y) > b*z*(r - y)", "x - y <= c*(l2 - y)*z", "l1 <= r", "z > 0", "a > 0", "b >= 0"],
        x="high",
        r="max(l1, high)",
        **names,
    )
    proof.algebra(
        "a*c*l2 > b*l1",
        ["a*c*(l2 - y) > b*(l1 - y)", "0 <= y <= l2", "0 < l2 <= l1", "b >= 0"],
        **names,
    )
    proof.algebra(
        "(k + 1)*(1/(k + 2) + (1 + gamma/2 + G)/(gamma*(t - k) + t + 1)) "
        "<= 1 + (2 + gamma + 1/gamma + G)*(k + 1)/(2*t - k + 1)",
        ["gamma >= 1", "0 <= k <= t", "G >= 0"],
    )
    proof.algebra(
        "1 + (2 + gamma + 1/gamma + G)*(k + 1)/(2*t - k + 1) > 0", ["gamma >= 1", "0 <= k <= t", "G >= 0"]
    )
    proof.algebra(
        "c > l1/l2*b/w",
        ["a*c*l2 > b*l1", "a <= w", "w > 0", "c >= 0", "l2 > 0"],
        a="(k + 1)*K",
        c="L",
        b="t - k",
        w="1 + (2 + gamma + 1/gamma + G)*(k + 1)/(2*t - k + 1)",
    )


one_step_in_case_1 = _bound(
    "theorem-4.5/one-step-bound",
    title="What one step's gain needs, given λ₁ ≥ λ₂",
    model=_L1_L2_DECAYING,
    given=[*GAIN, "gamma >= 1", "l1 >= l2"],
    shows="slope(t + 1) > l1/l2*(t - k)/(1 + (2 + gamma + 1/gamma + G)*(k + 1)/(2*t - k + 1))",
    proof=_one_step_in_case_1,
    example=Instance({**A_GAIN, "l2": "1", "G": "100"}, **FALLING),  # type: ignore[arg-type]
    comment="This is the bound that the printed proof reaches through Lemma E.8, proved through its repair.",
)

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


def case_1(proof: Proof) -> None:
    proof.have("star >= 0")
    _a_step_that_gains(proof, one_step_in_case_1)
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


def case_2(proof: Proof) -> None:
    proof.have("star >= 0")
    _a_step_that_gains(proof, one_step_in_case_2)
    proof.algebra(
        "x >= l1*(t - w)/(w + 1)", [*_ORDER, "x >= y", "(c + 1)*y > (r - c)*l1", "l1 > 0"], **_VALUES
    )


CLAIMS = [one_step_in_case_2, one_step_in_case_1]
