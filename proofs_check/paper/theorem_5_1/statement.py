"""Theorem 5.1 (Section 5.1): some optimal over-time policy treats from a threshold, and splits one cell.

At time t it treats every count above q(t) and none below. The count q(t) is treated in full, except at
one time th. q rises by 0 or 1 at each step, and by 1 or 2 after th.
"""

from dataclasses import replace

from proofs_check.paper.theorem_5_1.parts import (
    ONE_STEP_EXAMPLE,
    SOURCE,
    assemble,
    form,
    no_empty_cells,
    optimal,
    price,
    spending,
)
from verify import Claim
from verify.library.over_time.policies import ALL_POLICIES, BEST_HAS_FORM, STANDARD, of_rule, policy, total


def _treated_at_once(k: str) -> str:
    whole = f"if({k} + 1 > 3*l or {k} + 1 == 3*l and {k} >= k0, 1/2, 0)"
    return f"if(3*l == 2 and k0 == 1 and {k} == 1, 1/4, {whole})"


whole = Claim(
    "theorem-5.1/in-one-statement",
    kind="part",
    title="A policy of the form does as well as any",
    source=SOURCE,
    reading="The four parts before, joined. (m2, x2) is any policy within the budget. Every other table is "
    "defined by its hypotheses, for each price l and each cell (t0, k0). One of the policies (m, x) so "
    "defined spends B, does at least as well, and has the form.",
    model=STANDARD,
    functions=[
        *price.functions,
        *(of_rule(head) for head in ("rho", "m(t, k)", "x(t, k)", "q(t)")),
        "m2(t, k)",
        "x2(t, k)",
    ],
    where=price.where,
    given=[*price.given, *ALL_POLICIES, *policy("m2", "x2"), f"{total('x2(t, k)')} <= B"],
    shows=f"exists l in [0, inf]: exists t0 in 1..T: exists k0 in 0..t0: {BEST_HAS_FORM}",
    expected="proved",
    proof=assemble,
    example=replace(
        ONE_STEP_EXAMPLE,
        functions={
            **ONE_STEP_EXAMPLE.functions,
            of_rule("rho"): "if(3*l == 2 and k0 == 1, 1/2, 0)",
            of_rule("m(t, k)"): "1/2",
            of_rule("x(t, k)"): _treated_at_once("k"),
            of_rule("q(t)"): " + ".join(f"if({_treated_at_once(k)} == 0, 1, 0)" for k in "01"),
            "m2(t, k)": "1/2",
            "x2(t, k)": "1/8",
        },
    ),
)

theorem = Claim(
    "theorem-5.1",
    title="An optimal policy has thresholds",
    source=SOURCE,
    reading="Read as: for every horizon, every budget 0 < B ≤ 1 and every standard utility, some optimal "
    "policy has this form. (With ties, others need not.) The prior has no point mass, as the proof assumes, "
    "and Section 2's increasing signal is read as strictly increasing. A policy treats any part of each "
    "cell, in the limit of many individuals. 'Some with y = q(t)' includes none and all, and q may reach T "
    "+ 1, where the paper stops at T. The language cannot say 'there is a policy', so the parts build one. "
    "A price exists, its policy spends B, that policy is optimal, and it has the form. The last part joins "
    "these in one statement.",
    parts=[no_empty_cells, price, spending, optimal, form, whole],
    expected="proved",
    cites=["lemma-F.1", "lemma-F.4", "lemma-E.5/monotone-in-k"],
    comment="The theorem is true once its thresholds may reach T + 1, and false as printed. Step 2 of its "
    "printed proof gives no sufficient reason. The proof here goes through a price for the budget.",
)

CLAIMS = [theorem]
