"""What an erratum says of Theorem 5.3."""

from proofs_check.notes import Account, Amendment

NOTES = [
    Amendment(
        "theorem-5.3",
        "Algorithm 1{+, with thresholds that may exceed T and with ρ any solution in [0, 1] of ρ·ΔE = Eₘₐₓ - "
        "B,+} finds the optimal allocation in O(T³·2ᵀ) steps.",
        as_printed="remark-over-time/rho",
    ),
    Account(
        "theorem-5.3",
        rank=6,
        gist="",
        fault=r"Algorithm 1 divides by $\Delta E$, which is 0 whenever the group to be split is empty, as "
        r"for $q=(0,0)$ and $\hat t=2$. The proof rests on Theorem 5.1.",
    ),
]
