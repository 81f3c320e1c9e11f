"""What an erratum says of Proposition E.11."""

from proofs_check.notes import Caveat

NOTES = [
    Caveat(
        "proposition-E.11",
        "Proposition E.11, items 2 and 4",
        "They meet the decay inequalities, but not the assumptions of Section 2, so Theorem 4.5 does not "
        "cover them. Item 2 is negative at p = 0. Item 4 falls with p near 1, rises with t there, and need "
        "not be concave.",
        [
            "proposition-E.11/risky-is-not-zero-at-zero",
            "proposition-E.11/reduction-is-not-monotone-in-p",
            "proposition-E.11/reduction-is-not-monotone-in-t",
            "proposition-E.11/reduction-is-not-concave",
        ],
    )
]
