"""What an erratum says of Lemma E.9."""

from proofs_check.notes import Account

NOTES = [
    Account(
        "lemma-E.9",
        rank=7,
        gist="",
        fault=r"Plugging the smallest mean into the bracket loses a factor $G$, and with that factor the "
        "last step fails. The case of the largest mean, which is left to the reader, also gives less than "
        "the lemma.",
        also=["lemma-E.9/smallest-mean-plugged-in"],
        correction=r"The lemma is true, with room to spare. Integrating by parts against $p-\mu$ gives a "
        "smaller bracket.",
        proved=["lemma-E.9/sharper"],
    )
]
