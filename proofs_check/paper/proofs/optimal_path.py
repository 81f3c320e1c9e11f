"""Lemmas F.1 to F.4, from the staircase on which a priced policy treats."""

from proofs_check.extensions.over_time.history_weights import chances
from proofs_check.extensions.over_time.staircase_policies import (
    IN_THE_MODEL,
    NO_GAPS,
    after_the_top,
    occupied,
    optimal_path,
)
from proofs_check.paper.over_time_form import no_empty_cells
from proofs_check.paper.policies import NO_EMPTY_CELLS, feasible
from verify import Proof


def occupied_cells(proof: Proof) -> None:
    proof.use(no_empty_cells)
    proof.have(NO_EMPTY_CELLS)
    proof.use(chances)
    proof.use(occupied, **IN_THE_MODEL)


def only_the_top(proof: Proof) -> None:
    proof.use(optimal_path)


def cell_below(proof: Proof) -> None:
    proof.use(optimal_path)
    proof.intro()
    proof.at(feasible(), "t", "k")
    proof.at(NO_GAPS, "t", "k - 1", "k")


def next_treated(proof: Proof) -> None:
    proof.use(optimal_path)
    proof.use(after_the_top)
