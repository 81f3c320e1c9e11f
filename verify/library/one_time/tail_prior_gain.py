"""Under a tail prior: the welfare in the top cell, and what a gain needs at the cutoff."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.cells.cell_flows import FLOWS, rising_mass
from verify.library.cells.cell_sums import cutoff_range, cutoff_reaches
from verify.library.closed_forms.tail_priors import TAIL
from verify.library.one_time.one_step_change import LOSES_AT_RATE, at_todays_price
from verify.library.one_time.one_time_welfare import occupied, welfare_at_cutoff
from verify.library.one_time.tail_prior_bounds import WIDTH, failures, risers, survival_in_a_cell
from verify.trusted.language.statements import Instance, Model

_lemma = partial(Claim, kind="extension", model=TAIL, expected="proved")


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


A_GAIN = {"G": "100", "gamma": "2", "T": "5", "t": "1", "B": "1/10000"}

at_the_cutoff = _lemma(
    "library/half-horizon-at-the-cutoff",
    title="Half the horizon, with the cutoff named",
    given=["gamma >= 1", "k == cutoff(t)", "W(t + 1) > W(t)"],
    shows="2*(t + 1) < T",
    proof=_at_the_cutoff,
    example=Instance({**A_GAIN, "k": "1"}),
)


def _top_cell(proof: Proof) -> None:
    proof.have("tail(t, t) >= B")
    reached = proof.have("cutoff(t) >= t", by=[proof.use(cutoff_reaches, k="t")])
    proof.have("cutoff(t) == t", by=[reached, proof.use(cutoff_range)])
    proof.have("treated(t, t) == B")
    proof.done([proof.use(welfare_at_cutoff, k="t"), "treated(t, t) == B"])


top_cell = _lemma(
    "library/welfare-in-the-top-cell",
    title="A small budget is spent in the top cell",
    model=Model("atomless", TAIL.signal, "monotone"),
    given=["B <= n(t, t)"],
    shows="W(t) == B*U(t, t)",
    proof=_top_cell,
)

CLAIMS = [at_the_cutoff, top_cell]
