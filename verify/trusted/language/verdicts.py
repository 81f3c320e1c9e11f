"""The six verdicts."""

from enum import StrEnum


class Verdict(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    VACUOUS = "vacuous"
    ILL_POSED = "ill-posed"
    TESTED = "tested"
    UNDECIDED = "undecided"

    def __bool__(self) -> bool:
        raise TypeError("a verdict is not true or false: compare it, as in verdict == 'proved'")
