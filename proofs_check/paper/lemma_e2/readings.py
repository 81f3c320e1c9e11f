"""Lemma E.2 under other readings, and in special cases."""

from proofs_check.paper.lemma_e2.statement import FUNCTIONS, SOURCE, inequality, on_unit_interval
from verify import Claim, Instance

read_on_unit_interval = Claim(
    "lemma-E.2/on-the-unit-interval",
    kind="remark",
    title="Lemma E.2, read on [0, 1]",
    source=SOURCE,
    functions=FUNCTIONS,
    given=on_unit_interval("nonincreasing"),
    shows=inequality("0, 1"),
    reading="The line is replaced by [0, 1], where the hypotheses can be met. A witness, continued by 0, "
    "serves on [0, ∞) too.",
    expected="refuted",
    witness=Instance(functions={"a(x)": "1 - x^3", "b(x)": "1 - x"}),
    comment="Restricting Lemma E.2 to [0, 1] does not save it. It holds there if a is non-decreasing "
    "instead.",
)

CLAIMS = [read_on_unit_interval]
