"""Beyond Theorem 4.3: under a tail prior, waiting gains only in the first half of the horizon."""

from functools import partial

from proofs_check.extensions.cell_flows import FLOWS, rising_mass
from proofs_check.extensions.cell_sums import cutoff_range, cutoff_reaches
from proofs_check.extensions.one_step_change import LOSES_AT_RATE, at_todays_price
from proofs_check.extensions.one_time_welfare import occupied, welfare_at_cutoff
from proofs_check.extensions.tail_prior_bounds import WIDTH, failures, risers, survival_in_a_cell
from proofs_check.extensions.tail_priors import TAIL
from verify import Claim, Instance, Model, Proof

_extension = partial(Claim, kind="extension", model=TAIL, expected="proved")


def _at_the_cutoff(proof: Proof) -> None:
    proof.let({**WIDTH, **FLOWS}, left="1 - U(t, k)", left_next="1 - U(t + 1, k + 1)")
    proof.have("0 <= k <= t", by=[proof.use(cutoff_range), "k == cutoff(t)"])
    proof.use(occupied)
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.have("h(1 - p, t, k) > 0")
    proof.have("left > 0")
    for lemma in (rising_mass, risers, failures, survival_in_a_cell):
        proof.use(lemma)
    with proof.show(LOSES_AT_RATE.replace("rate", "1")):
        proof.use(occupied, k="i")
        with proof.pointwise("E((1 - p)*u(p, t + 1), t, i) <= E(u(p, t) - p, t, i)"):
            pass
    bound = proof.use(at_todays_price, rate="1")
    proof.have("rising*(left - left_next) > failing*left", by=[bound, "W(t + 1) > W(t)"])
    names = {"v": "left", "w": "left_next", "z": "A + 1", "d": "A + T - t"}
    proof.algebra(
        "w*d >= v*(z + k + 1)",
        ["w*d*y == v*z*x", "(z + k + 1)*y <= z*x", "v > 0", "y > 0"],
        x="h(1, t, k)",
        y="h(1 - p, t, k)",
        **names,
    )
    proof.algebra(
        "z*(v - w) > (t - k)*v",
        ["S*(v - w) > F*v", "z*F >= (t - k)*S", "S > 0", "v > 0", "z > 0"],
        S="rising",
        F="failing",
        **names,
    )
    proof.algebra(
        "d - z - k - 1 > t - k",
        ["w*d >= v*(z + k + 1)", "z*(v - w) > (t - k)*v", "0 < z <= d", "v > 0", "k <= t"],
        **names,
    )


_GAIN = {"G": "100", "gamma": "2", "T": "5", "t": "1", "B": "1/10000"}

at_the_cutoff = _extension(
    "library/half-horizon-at-the-cutoff",
    title="Half the horizon, with the cutoff named",
    given=["gamma >= 1", "k == cutoff(t)", "W(t + 1) > W(t)"],
    shows="2*(t + 1) < T",
    proof=_at_the_cutoff,
    example=Instance({**_GAIN, "k": "1"}),
)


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
    example=Instance(_GAIN),
    comment="Under a tail prior, a step of waiting gains only if it ends before half the horizon. Unlike t*, "
    "this does not depend on G, γ or the budget.",
)


def _top_cell(proof: Proof) -> None:
    proof.have("tail(t, t) >= B")
    reached = proof.have("cutoff(t) >= t", by=[proof.use(cutoff_reaches, k="t")])
    proof.have("cutoff(t) == t", by=[reached, proof.use(cutoff_range)])
    proof.have("treated(t, t) == B")
    proof.done([proof.use(welfare_at_cutoff, k="t"), "treated(t, t) == B"])


top_cell = _extension(
    "library/welfare-in-the-top-cell",
    title="A small budget is spent in the top cell",
    model=Model("atomless", TAIL.signal, "monotone"),
    given=["B <= n(t, t)"],
    shows="W(t) == B*U(t, t)",
    proof=_top_cell,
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
    example=Instance(_GAIN),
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

CLAIMS = [
    theorem,
    attained,
    for_mixtures,
    at_the_cutoff,
    top_cell,
]
