"""What an erratum says of Theorem 4.3."""

from proofs_check.notes import Account

NOTES = [
    Account(
        "theorem-4.3",
        rank=3,
        gist="",
        fault="Its own steps hold, one typo aside, so it stands with the new proof of Theorem 4.5.",
    )
]
