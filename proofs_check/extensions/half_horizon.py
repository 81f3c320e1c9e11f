"""Beyond Theorem 4.3: under a tail prior, waiting gains only in the first half of the horizon."""

from functools import partial

from verify import Claim, Instance, Model, Proof
from verify.library.cells.cell_sums import cutoff_range
from verify.library.closed_forms.tail_priors import TAIL
from verify.library.one_time.tail_prior_bounds import WIDTH, risers, survival_in_a_cell
from verify.library.one_time.tail_prior_gain import A_GAIN, at_the_cutoff, top_cell

_extension = partial(Claim, kind="extension", model=TAIL, expected="proved")


def _theorem(proof: Proof) -> None:
    proof.use(cutoff_range)
    proof.use(at_the_cutoff, k="cutoff(t)")


theorem = _extension(
    "half-horizon",
    title="Under a tail prior, wait less than half the horizon",
    reading="Treatments are fully effective and the prior is Beta(1, G + 1). The signal is that of "
    "Assumption 4.2, or s = p.",
    given=["gamma >= 1", "W(t + 1) > W(t)"],
    shows="2*(t + 1) < T",
    proof=_theorem,
    example=Instance(A_GAIN),
    comment="Under a tail prior, a step of waiting gains only if it ends before half the horizon. Unlike t*, "
    "this does not depend on G, γ or the budget.",
)


def _attained(proof: Proof) -> None:
    proof.let(WIDTH, a="G + t")
    shorter = proof.have("n(t + 1, t + 1) <= n(t, t)", by=[])
    proof.have("B <= n(t, t)", by=[shorter, "B <= n(t + 1, t + 1)"])
    proof.have("h(1 - p, t, t) > 0")
    welfare = [proof.use(top_cell, t=time) for time in ("t", "t + 1")]
    proof.have("1 - U(t, t) > 0")
    proof.use(risers, k="t")
    proof.use(survival_in_a_cell, k="t")
    cell = {"x": "h(1, t, t)", "y": "h(1 - p, t, t)", "z": "A + 1", "d": "A + T - t"}
    proof.algebra(
        "z*x < d*y",
        ["e*x <= (e + t + 1)*y", "(t + 1)*z < e*(t + 2)", "d == z + t + 2", "e > 0", "y > 0", "z > 0"],
        e="a",
        **cell,
    )
    left = {"v": "1 - U(t, t)", "w": "1 - U(t + 1, t + 1)"}
    sides = {"x": "(A + 1)*h(1, t, t)", "y": "(A + T - t)*h(1 - p, t, t)"}
    proof.algebra("w < v", ["w*y == v*x", "0 < x < y", "v > 0"], **left, **sides)
    better = proof.algebra("B*w < B*v", ["w < v", "B > 0"], **left)
    proof.done([*welfare, better])


attained = _extension(
    "half-horizon/attained",
    title="Half the horizon is reached, for every t and γ",
    reading="T = 2t + 3 is the shortest horizon that the bound allows.",
    given=["gamma >= 1", "T == 2*t + 3", "G + t > (t + 1)*(gamma*(t + 1) + 1)", "B <= n(t + 1, t + 1)"],
    shows="W(t + 1) > W(t)",
    proof=_attained,
    example=Instance(A_GAIN),
    comment="The bound cannot be improved: with a steep enough prior and a small budget, the last step "
    "that it allows does gain.",
)

for_mixtures = _extension(
    "half-horizon/without-tail-prior",
    title="Half the horizon, for any G-decaying prior",
    model=Model("g-decaying", TAIL.signal),
    given=theorem.given,
    shows=theorem.shows,
    expected="refuted",
    witness=Instance(
        {"G": "100", "gamma": "2", "T": "4", "t": "2", "B": "1/10000"},
        prior="0.001*beta(1,1) + 0.999*beta(1,101)",
    ),
    comment="The half-horizon bound fails for a mixture of two tail priors. In the witness the best of four "
    "times is the third.",
)

CLAIMS = [theorem, attained, for_mixtures]
