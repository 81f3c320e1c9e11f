"""Lemma F.4 (proof of Theorem 5.1, Step 5): who can be treated at the next step.

On the optimal path, let j be the top occupied count. If just that cell is treated, all of it, only j can
be treated next. If some of it is left, only j + 1 can.
"""

from proofs_check.paper.appendix_f import (
    EXAMPLE_NAMES,
    ON_THE_PATH,
    STEP_2,
    TABLES,
    from_lemma_f1,
    on_every_path,
    on_some_path,
)
from verify import Claim, Proof
from verify.library.over_time.policies import (
    AFTER_ALL,
    AFTER_SOME,
    GAIN,
    MOVES,
    NONE_ABOVE,
    OPTIMAL_PATH,
    STANDARD,
    all_of,
    example,
)
from verify.library.over_time.staircase_policies import after_the_top, optimal_path


def _next_treated(proof: Proof) -> None:
    proof.use(optimal_path)
    proof.use(after_the_top)


next_treated = Claim(
    "lemma-F.4",
    title="Who can be treated at the next step",
    source="Proof of Theorem 5.1, Step 5, Lemma F.4 (lem:update_treateds)",
    reading=f"{ON_THE_PATH} The time is i and its top occupied cell is j. The first case treats exactly "
    "that cell, and the second leaves some of it. Each conclusion gives both that the higher cell is empty "
    "and that only the named cell can be treated.",
    model=STANDARD,
    integers=["t0", "k0", "i", "j"],
    functions=TABLES,
    where=MOVES | GAIN,
    given=[*OPTIMAL_PATH, "1 <= i < T and 0 <= j <= i", "m(i, j) > 0", NONE_ABOVE],
    shows=all_of(AFTER_ALL, AFTER_SOME),
    expected="proved",
    proof=_next_treated,
    example=example(EXAMPLE_NAMES, i="1", j="1"),
    cites=["lemma-F.1", "lemma-F.2", "lemma-F.3", STEP_2],
)

_F4 = "Proof of Lemma F.4 (lem:update_treateds)"

all_treated = from_lemma_f1(
    "lemma-F.4/top-cell-treated",
    "A treated top cell stays the top",
    f"{_F4}, first part",
    "left1 > 0 and left2 == 0 and left3 == 0",
    "next2 > 0 and next3 == 0",
    "11000",
)

some_left = from_lemma_f1(
    "lemma-F.4/top-cell-left",
    "Otherwise the top moves up by one",
    f"{_F4}, second part",
    "left2 > 0 and left3 == 0 and left4 == 0",
    "next3 > 0 and next4 == 0",
    "11100",
)

CLAIMS = [
    next_treated,
    on_every_path(
        next_treated, [*next_treated.given[-3:], "forall k in 0..j - 1: x(i, k) == 0"], i="1", j="1"
    ),
    all_treated,
    some_left,
]
NOTES = [
    on_some_path(
        "lemma-F.4",
        "once all of the top group k is treated, only k can be treated next, and otherwise only k + 1",
    )
]
