"""What an erratum says of Lemma E.3."""

from proofs_check.notes import Amendment

NOTES = [
    Amendment(
        "lemma-E.3",
        "If the statistic orders the likelihood ratios for all θ₂ [-≥-] {+>+} θ₁, ranking by it is Bayes "
        "optimal.",
        as_printed="lemma-E.3/equal-parameters",
        is_slip=True,
    )
]
