"""Lemma F.3 (proof of Theorem 5.1, Step 4): the cell below a treated one is occupied.

On the optimal path, if someone in (t, k) is treated and k ≥ 1, then (t, k - 1) is not empty.
"""

from proofs_check.paper.appendix_f import (
    EXAMPLE_NAMES,
    ON_THE_PATH,
    TABLES,
    from_lemma_f1,
    on_every_path,
    on_some_path,
)
from proofs_check.paper.lemma_f1 import occupied_cells
from verify import Claim, Proof
from verify.library.over_time.policies import (
    GAIN,
    MOVES,
    NOISY_SIGNAL,
    OPTIMAL_PATH,
    STANDARD,
    example,
    feasible,
)
from verify.library.over_time.staircase_policies import NO_GAPS, optimal_path


def _cell_below(proof: Proof) -> None:
    proof.use(optimal_path)
    proof.intro()
    proof.at(feasible(), "t", "k")
    proof.at(NO_GAPS, "t", "k - 1", "k")


cell_below = Claim(
    "lemma-F.3",
    title="The cell below a treated one is occupied",
    source="Proof of Theorem 5.1, Step 4, Lemma F.3 (lem:adjacent_exists)",
    reading=ON_THE_PATH,
    model=STANDARD,
    integers=["t0", "k0"],
    functions=TABLES,
    where=MOVES | GAIN,
    given=OPTIMAL_PATH,
    shows="forall t in 1..T: forall k in 1..t: x(t, k) > 0 implies m(t, k - 1) > 0",
    expected="proved",
    proof=_cell_below,
    example=example(EXAMPLE_NAMES),
    cites=["lemma-F.1", "lemma-F.2"],
)

_F3 = "Proof of Lemma F.3 (lem:adjacent_exists)"

first_time = Claim(
    "lemma-F.3/first-time",
    kind="step",
    title="Some start without a positive",
    source=_F3,
    reading="n counts a cell before treatment, so the proviso about a large budget is not needed.",
    model=occupied_cells.model,
    given=[NOISY_SIGNAL],
    shows="n(1, 0) > 0",
    expected="proved",
    example=example("prior signal"),
)

later_times = from_lemma_f1(
    "lemma-F.3/later-times",
    "The cell below the top one is occupied",
    _F3,
    "next2 > 0 and next3 == 0",
    "left2 == 0 and left1 > 0 and next1 > 0",
    "11000",
)

CLAIMS = [cell_below, on_every_path(cell_below), first_time, later_times]
NOTES = [on_some_path("lemma-F.3", "if someone with k ≥ 1 positives is treated, someone active has k - 1")]
