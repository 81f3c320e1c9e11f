"""What an erratum says of Proposition E.4."""

from proofs_check.notes import Caveat

NOTES = [
    Caveat(
        "proposition-E.4",
        "Proof of Proposition E.4",
        "It applies Lemma E.3, which is stated for continuous distributions, to Bernoulli observations. The "
        "lemma holds for discrete ones too.",
        ["lemma-E.3"],
    )
]
