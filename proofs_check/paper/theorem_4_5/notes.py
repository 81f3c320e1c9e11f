"""What an erratum says of Theorem 4.5."""

from proofs_check.notes import Account, Amendment, Caveat

NOTES = [
    Amendment(
        "theorem-4.5",
        "For the general class of utilities{+, a G-decaying prior and the signal of Assumption 4.2+}, "
        "waiting past t gains only if t < t* or the bound on the utility's slope holds.",
        as_printed="theorem-4.5/without-g-decaying",
    ),
    Account(
        "theorem-4.5",
        rank=2,
        gist="Theorems 4.3 and 4.5, the main bounds on when to allocate, are true. They need the new proof "
        "that goes through the corrected bound.",
        fault="The printed proof applies Lemma E.8 at the cutoff, where it can fail. It also uses Lemma E.9, "
        r"whose proof has a gap. The statement uses $G$ and $\gamma$ without assuming anything of them.",
        also=["theorem-4.5/without-g-decaying"],
        correction="The conclusions stand as printed. If a later time is better, some single step gains. "
        "We bound that step, and the bound only tightens with time.",
        proved=[
            "library/gain-against-loss",
            "theorem-4.5/one-step-bound",
            "theorem-4.5/two-rates",
            "theorem-4.5/one-step-bound-for-one-rate",
            "theorem-4.5/one-rate",
        ],
    ),
    Caveat(
        "theorem-4.5",
        "Theorems 4.3 and 4.5, Lemma E.12",
        "They are stated for a finite N, but their proofs replace each count of individuals by its mean. We "
        "prove them in that limit, for B ≤ N. With N = B = 1, Lemma E.12 would forbid any positive.",
    ),
    Caveat(
        "theorem-4.5",
        "Theorem 4.5, case 1",
        "The decay inequalities force λ₁ ≤ λ₂, so the case applies only when the two are equal.",
        ["remark-assumptions/rates-are-ordered"],
    ),
]
