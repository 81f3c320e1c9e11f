"""Lemmas F.1 to F.4, inside the proof of Theorem 5.1: who is where, and who is treated."""

from proofs_check.paper.policies import (
    AFTER_ALL,
    AFTER_SOME,
    GAIN,
    MOVES,
    NOISY_SIGNAL,
    NONE_ABOVE,
    OCCUPIED,
    ONLY_THE_TOP,
    OPTIMAL_PATH,
    STANDARD,
    all_of,
    example,
    policy,
)
from proofs_check.paper.proofs import optimal_path as proofs
from verify import Claim, Model

_ON_THE_PATH = (
    "The optimal path is that of the optimal policy in Theorem 5.1; where policies tie, other optimal ones "
    "need not obey the lemma. It is stated for every policy that follows a price and breaks ties towards "
    "earlier times, then more positives. Every cell is occupied and can fail, as under a prior without "
    "point masses and a strictly increasing signal. m is the paper's n, and x is the mass treated."
)
_TABLES = ["V(t, k)", "m(t, k)", "x(t, k)"]
_NAMES = "T l t0 k0 V m x prior signal utility"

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
    proof=proofs.occupied_cells,
    example=example("T m x prior signal"),
    cites=["remark-model/recursion-with-treatment"],
)

only_the_top = Claim(
    "lemma-F.2",
    title="After t = 1 only the top cell is treated",
    source="Proof of Theorem 5.1, Step 3, Lemma F.2 (lem:only_treat_one_k)",
    reading=f"{_ON_THE_PATH} The printed maximum over individuals is read as the maximum of their y.",
    model=STANDARD,
    integers=["t0", "k0"],
    functions=_TABLES,
    where=MOVES | GAIN,
    given=OPTIMAL_PATH,
    shows=ONLY_THE_TOP,
    expected="proved",
    proof=proofs.only_the_top,
    example=example(_NAMES),
    cites=["lemma-F.1", "lemma-E.6"],
    comment="The printed proof cites Lemma E.6, whose concave signal Section 5 does not assume. The weaker "
    "comparison that it needs holds for every increasing signal. It also takes over the conclusion of Step 2 "
    "in the proof of Theorem 5.1, which is true but not shown there.",
)

cell_below = Claim(
    "lemma-F.3",
    title="The cell below a treated one is occupied",
    source="Proof of Theorem 5.1, Step 4, Lemma F.3 (lem:adjacent_exists)",
    reading=_ON_THE_PATH,
    model=STANDARD,
    integers=["t0", "k0"],
    functions=_TABLES,
    where=MOVES | GAIN,
    given=OPTIMAL_PATH,
    shows="forall t in 1..T: forall k in 1..t: x(t, k) > 0 implies m(t, k - 1) > 0",
    expected="proved",
    proof=proofs.cell_below,
    example=example(_NAMES),
    cites=["lemma-F.1", "lemma-F.2"],
)

next_treated = Claim(
    "lemma-F.4",
    title="Who can be treated at the next step",
    source="Proof of Theorem 5.1, Step 5, Lemma F.4 (lem:update_treateds)",
    reading=f"{_ON_THE_PATH} The time is i and its top occupied cell is j. The first case treats exactly "
    "that cell, and the second leaves some of it. Each conclusion gives both that the higher cell is empty "
    "and that only the named cell can be treated.",
    model=STANDARD,
    integers=["t0", "k0", "i", "j"],
    functions=_TABLES,
    where=MOVES | GAIN,
    given=[*OPTIMAL_PATH, "1 <= i < T and 0 <= j <= i", "m(i, j) > 0", NONE_ABOVE],
    shows=all_of(AFTER_ALL, AFTER_SOME),
    expected="proved",
    proof=proofs.next_treated,
    example=example(_NAMES, i="1", j="1"),
    cites=["lemma-F.1", "lemma-F.2", "lemma-F.3"],
)

CLAIMS = [occupied_cells, only_the_top, cell_below, next_treated]
