"""Lemma F.1 (proof of Theorem 5.1, Step 1): a cell fills from the two before it.

The cell (t + 1, k) is occupied just when someone is left untreated in (t, k) or (t, k - 1).
"""

from proofs_check.displays import Display
from proofs_check.paper.theorem_5_1.parts import no_empty_cells
from verify import Claim, Model, Proof
from verify.library.over_time.history_weights import BOTH_HAPPEN, chances
from verify.library.over_time.policies import MOVES, NO_EMPTY_CELLS, NOISY_SIGNAL, OCCUPIED, example, policy
from verify.library.over_time.staircase_policies import IN_THE_MODEL, occupied


def _occupied_cells(proof: Proof) -> None:
    proof.use(no_empty_cells)
    proof.have(NO_EMPTY_CELLS)
    proof.use(chances)
    proof.use(occupied, **IN_THE_MODEL)


occupied_cells = Claim(
    "lemma-F.1",
    title="A cell fills from the two before it",
    source="Proof of Theorem 5.1, Step 1, Lemma F.1 (lem:update_n_iff)",
    reading="For any policy, with m for the paper's n, and m - x for the untreated mass n-bar. The prior "
    "has no point mass and Section 2's increasing signal is read as strictly increasing, so 0 < s < 1 "
    "inside (0, 1).",
    model=Model(prior="atomless", signal="increasing"),
    functions=["m(t, k)", "x(t, k)"],
    where=MOVES,
    given=["T >= 1", NOISY_SIGNAL, *policy()],
    shows=OCCUPIED,
    expected="proved",
    proof=_occupied_cells,
    example=example("T m x prior signal"),
    cites=["remark-model/recursion-with-treatment"],
)

recursion = Claim(
    "lemma-F.1/recursion",
    kind="step",
    title="The untreated move on by two posteriors",
    source="Proof of Lemma F.1 (lem:update_n_iff), the display",
    reading="The masses a and b are left in the cells k and k - 1, spread like their posteriors. Those who "
    "reach the next cell k have the printed mass, and are spread like its posterior: take any bounded f.",
    model=Model(signal="any"),
    functions=["f(p)"],
    given=["bounded(f(p))"],
    shows="a*E((1 - p)*(1 - s(p))*f(p), t, k) + b*E((1 - p)*s(p)*f(p), t, k - 1) "
    "== (a*E((1 - p)*(1 - s(p)), t, k) + b*E((1 - p)*s(p), t, k - 1))*E(f(p), t + 1, k)",
    expected="proved",
    example=example("prior signal", {"f(p)": "p"}, a="1/2", b="1/4", t="1", k="1"),
)


def _both_happen(proof: Proof) -> None:
    proof.use(no_empty_cells)
    proof.have(NO_EMPTY_CELLS)
    proof.use(chances)


not_zero = Claim(
    "lemma-F.1/expectations-are-positive",
    kind="step",
    title="Neither expectation is zero",
    source="Proof of Lemma F.1 (lem:update_n_iff)",
    reading="Beside a prior without point masses, this uses that the signal increases strictly.",
    model=occupied_cells.model,
    where=MOVES,
    given=["T >= 1", NOISY_SIGNAL],
    shows=BOTH_HAPPEN,
    expected="proved",
    proof=_both_happen,
    example=example("T prior signal"),
)

CLAIMS = [occupied_cells, recursion, not_zero]

DISPLAYS = [
    Display("lemma-F.1", "when the next cell is occupied", "claim", occupied_cells.id),
    Display("lemma-F.1", "the update of the untreated masses", "claim", recursion.id),
]
