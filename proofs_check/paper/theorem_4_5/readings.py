"""Theorem 4.5 under other readings, and in special cases."""

from dataclasses import replace

from proofs_check.paper.theorem_4_5.statement import SIGNAL, case_1
from verify import Instance, Model

without_decay = replace(
    case_1,
    id="theorem-4.5/without-g-decaying",
    kind="remark",
    title="Case 1 with nothing assumed of the prior",
    model=Model("any", SIGNAL, "decaying(l1, l2)"),
    given=[*case_1.given, "G >= 0"],
    reading="As printed, nothing ties G to the prior.",
    expected="refuted",
    proof=None,
    example=None,
    witness=Instance(
        {"T": "220", "t": "169", "later": "170", "B": "10^-9", "gamma": "2", "G": "0", "l1": "1", "l2": "1"},
        prior="10^-6*atom(1/500) + (1 - 10^-6)*atom(1/10000)",
        utility="fully-effective",
    ),
    comment="The statement leaves it to its context that the prior is G-decaying, and case 1 needs that.",
)

CLAIMS = [without_decay]
