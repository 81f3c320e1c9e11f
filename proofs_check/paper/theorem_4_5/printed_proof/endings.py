"""The end of the printed proof of Theorem 4.5: each class of utilities, and later times."""

from proofs_check.paper.theorem_4_5 import our_proof
from proofs_check.paper.theorem_4_5.printed_proof.common_bound import in_one_cell, lowered_to
from proofs_check.paper.theorem_4_5.printed_proof.context import (
    AT_CUTOFF,
    GAINS,
    GAINS_READING,
    TWICE_DECAYING,
    example,
    step,
)
from proofs_check.paper.theorem_4_5.printed_proof.regrouping import at_the_cutoff
from verify import Instance, Proof
from verify.library.basics import utility_shape
from verify.library.basics.real_functions import ratio_falls
from verify.library.cells.cell_sums import cutoff_range

CONTEXT = [AT_CUTOFF, GAINS, "k < t"]
_FIRST_CASE = [*CONTEXT, "l1 >= l2"]
_SIGN_ONLY = (
    "The factor before the bracket is said only not to affect the sign. So we ask only that the bracket be "
    "positive when waiting gains."
)
_FULL_EFFECT = {"gamma": "2", "l1": "1", "l2": "1"}

utility_gap = step(
    "utility-gap",
    title="Lemma E.8, applied at the cutoff",
    reading=GAINS_READING,
    model=TWICE_DECAYING,
    given=_FIRST_CASE,
    shows="U(t + 1, k + 1) - U(t + 1, k) "
    "<= slope(t + 1)*(l2 - U(t + 1, k))*(mu(t + 1, k + 1) - mu(t + 1, k))/(1 - mu(t + 1, k))",
    expected="refuted",
    witness=Instance(
        {**_FULL_EFFECT, "G": "1000", "T": "27", "t": "16", "k": "14", "B": "3.17e-24"},
        prior="2e-18*beta(1,1) + (1 - 2e-18)*beta(1,1001)",
        utility="fully-effective",
    ),
    comment="Lemma E.8 fails even where the proof applies it: at the cutoff, under a G-decaying prior, and "
    "with a gain from waiting. The repair of the lemma takes its place.",
)


def _lipschitz(proof: Proof) -> None:
    with proof.case("y == 0"):
        proof.have("x == 0")
    proof.at("forall i in 1..T: u(0, i) == 0", "t")
    proof.use(ratio_falls, f="p -> u(p, t)")
    proof.use(utility_shape.under_tangent, p="y")
    values = {"a": "u(x, t)", "b": "u(y, t)", "c": "slope(t)"}
    proof.algebra("b - a <= c*(y - x)", ["x*b <= y*a", "b <= c*y", "x <= y", "y > 0"], **values)


lipschitz = step(
    "slope-is-a-lipschitz-constant",
    title="The slope at 0 is a Lipschitz constant",
    given=["x <= y"],
    shows="0 <= u(y, t) - u(x, t) <= slope(t)*(y - x)",
    proof=_lipschitz,
)

sixth_bound = step(
    "sixth-bound",
    title="The bound that Lemma E.8 gives",
    reading=_SIGN_ONLY,
    model=TWICE_DECAYING,
    given=_FIRST_CASE,
    shows="slope(t + 1) > l1/l2*(t - k)/(k + 1)"
    "*mu(t, k + 1)*(1 - mu(t + 1, k))/(mu(t + 1, k + 1) - mu(t + 1, k))",
    expected="refuted",
    witness=Instance(
        {**_FULL_EFFECT, "G": "10000", "T": "81", "t": "30", "k": "19", "B": "3.85e-44"},
        prior="3.4e-34*density(if(p <= 1/10, 1, (10*(1 - p)/9)^1000*(1 + 1000*(10*p - 1)/9))) "
        "+ (1 - 3.4e-34)*beta(1,10001)",
        utility="fully-effective",
    ),
    comment="Waiting can gain although the bound that Lemma E.8 gives is negative. In the witness, a density "
    "that falls steeply at p = 1/10 keeps the two posterior means close. The next bound is true nonetheless.",
)

ordered_means = step(
    "ordered-means",
    title="The three posterior means are ordered",
    shows="mu(t + 1, k) <= mu(t + 1, k + 1) <= mu(t, k + 1)",
)

seventh_bound = step(
    "seventh-bound",
    title="The bound in t and k alone",
    label="eq:_proof_upper_bound_W_t_step_7",
    reading=_SIGN_ONLY,
    model=TWICE_DECAYING,
    given=_FIRST_CASE,
    shows="slope(t + 1) > l1/l2*(t - k)/(1 + C*(k + 1)/(2*t - k + 1))",
    proof=lambda proof: proof.use(our_proof.one_step_in_case_1),
    example=example(l2="1"),
)

rises_with_cutoff = step(
    "bounds-rise-with-the-cutoff",
    title="Both last bounds rise with k",
    reading="So the cutoff may give way to any x between it and t, such as the t* of Lemma E.12.",
    given=["0 <= k <= x <= t"],
    shows="(t - x)/(1 + C*(x + 1)/(2*t - x + 1)) <= (t - k)/(1 + C*(k + 1)/(2*t - k + 1)) "
    "and (t - x)/(x + 1) <= (t - k)/(k + 1)",
)

zero_utility = step(
    "bound-at-zero-utility",
    title="The third bound with U(t, k) set to 0",
    reading=f"The text omits the value that U(t, k) is set to; it is 0. {GAINS_READING}",
    given=[AT_CUTOFF, GAINS],
    shows="gain <= rising*U(t + 1, k + 1) - failing*l1",
    proof=lambda proof: proof.done(lowered_to(proof, "0")),
)


def _one_cell(proof: Proof) -> None:
    at_the_cutoff(proof)
    proof.done([proof.use(zero_utility), in_one_cell(proof, "U(t + 1, k + 1)", "l1")])


one_cell = step(
    "bound-in-one-cell",
    title="That bound in a single cell's terms",
    label="eq:_proof_upper_bound_W_t_step_4_2",
    reading=GAINS_READING,
    given=CONTEXT,
    shows="gain <= n(t + 1, k + 1)*(k + 1)/(t + 1)*(U(t + 1, k + 1) - (t - k)/(k + 1)*mu(t, k + 1)*l1)",
    proof=_one_cell,
)


def _below_tangent(proof: Proof) -> None:
    with proof.pointwise("U(t + 1, k + 1) <= slope(t + 1)*mu(t + 1, k + 1)"):
        proof.done([proof.use(utility_shape.under_tangent, t="t + 1")])


below_tangent = step(
    "utility-below-its-tangent",
    title="Utility is at most its slope times μ",
    shows="U(t + 1, k + 1) <= slope(t + 1)*mu(t + 1, k + 1)",
    proof=_below_tangent,
)


def _slope_bound(proof: Proof) -> None:
    proof.have("k >= 0", by=[proof.use(cutoff_range), AT_CUTOFF])
    proof.use(our_proof.one_step_in_case_2)
    proof.algebra("x > (t - k)/(k + 1)*l1", ["(k + 1)*x > (t - k)*l1", "k >= 0"], x="slope(t + 1)")


slope_bound = step(
    "bound-on-the-slope",
    title="The last bound for λ₁-decaying utilities",
    reading=_SIGN_ONLY,
    given=CONTEXT,
    shows="slope(t + 1) > (t - k)/(k + 1)*l1",
    proof=_slope_bound,
)

shrinking = step(
    "bounds-shrink-with-time",
    title="Both last bounds shrink with t",
    reading="The slope falls, and for t ≥ x, where x stands for t*, both thresholds rise. This is all that "
    "the theorem needs of the last paragraph. The sentence drawn from it is audited as "
    "remark-timing/no-gain-now-none-later.",
    given=["0 <= x <= t"],
    shows="slope(t + 1) <= slope(t) and (t - x)/(x + 1) <= (t + 1 - x)/(x + 1) and "
    "(t - x)/(1 + C*(x + 1)/(2*t - x + 1)) <= (t + 1 - x)/(1 + C*(x + 1)/(2*t - x + 3))",
    proof=lambda proof: proof.use(utility_shape.slope_falls, later="t + 1"),
)

STEPS = [
    utility_gap,
    lipschitz,
    sixth_bound,
    ordered_means,
    seventh_bound,
    rises_with_cutoff,
    zero_utility,
    one_cell,
    below_tangent,
    slope_bound,
    shrinking,
]
