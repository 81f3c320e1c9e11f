"""What an erratum says of Lemma E.2."""

from proofs_check.notes import Account

NOTES = [
    Account(
        "lemma-E.2",
        rank=8,
        gist="",
        fault=r"No function meets the hypotheses: a non-increasing $b\ge0$ on the whole line has integral 0 "
        "or infinity. No proof uses the lemma, so it can be removed.",
        also=["lemma-E.2/on-the-unit-interval"],
        correction=r"On $[0,1]$ the hypotheses can be met, and it is false. It holds there if $a$ is "
        "non-decreasing.",
        proved=["lemma-E.2/for-non-decreasing-a"],
    )
]
