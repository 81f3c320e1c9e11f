"""What an erratum says of Theorem 5.1."""

from proofs_check.notes import Account, Amendment

NOTES = [
    Amendment(
        "theorem-5.1",
        "[-The-] {+For a prior without point masses, some+} optimal allocation treats from a non-decreasing "
        "threshold q(t) in {0, ..., [-T-] {+T + 1+}}, and splits one group at one time.",
        as_printed="theorem-5.1/thresholds-at-most-T",
    ),
    Account(
        "theorem-5.1",
        rank=5,
        gist="Theorem 5.1 is false as printed, and true once its thresholds may reach T + 1. Step 2 of its "
        "proof needs an argument, which Lemmas F.2 to F.4 and Theorem 5.3 wait on.",
        fault=r"With $q(T)\le T$ the policy must treat everyone with $T$ positives at the last step, where a "
        "fully effective treatment is worth nothing. Separately, Step 2 compares the utilities of treating "
        "two individuals now, and ignores that the one who is left can be treated later.",
        outcome="is false as printed, and true as amended",
        example=r"Take the uniform prior, $\tilde p=p$, fully effective treatments, $T=2$ and $B/N=1/4$. The "
        r"best policy of the printed form has $q=(1,2)$ and treats $f=2/5$ of those with a positive at "
        r"$t=1$. Spending everything at $t=1$ does better:",
        worked="theorem-5.1/by-hand",
        correction="The printed proof never uses the range of $q$, so only Step 2 needs an argument. Give "
        "the budget a price, and let each individual be treated at the best time for that price. Follow one "
        "history to each cell, and compare treating at a time $i$ with the best later rule. The difference "
        "is positive wherever that rule treats, because utility falls with time, and elsewhere is the sum of "
        "its two successors. Neither operation adds a change of sign. So the gain from treating now changes "
        "sign only once as the number of positives rises, which is all that Step 2 needs. The checked proof "
        "is in the complete record.",
        also=["theorem-5.1/exchange-keeps-the-sign"],
    ),
]
