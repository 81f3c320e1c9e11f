"""docs/verdicts.md says what the code does."""

import json
import re
from pathlib import Path

from verify.trusted import certificate
from verify.trusted.kernel import arithmetic, normal, replay
from verify.trusted.kernel.axioms import AXIOMS
from verify.trusted.kernel.optimum import FACTS
from verify.trusted.kernel.rules import RULES

PAGE = (Path(__file__).parents[3] / "docs" / "verdicts.md").read_text(encoding="utf-8")


def rows(heading):
    section = PAGE.partition(f"### {heading}\n")[2].partition("\n#")[0]
    return re.findall(r"^\| `(.+?)` \| (.+?) \|", section, re.MULTILINE)


def test_the_table_of_rules_is_the_kernels():
    assert rows("Rules") == [(name, ", ".join(kinds)) for name, (_, kinds) in RULES.items()]


def test_the_table_of_axioms_is_the_kernels():
    assert rows("Axioms") == [(name, f"`{text}`") for name, text in AXIOMS.items()]
    assert rows("The optimum") == [(name, f"`{text}`") for name, text in FACTS.items()]


def test_the_limits_are_the_kernels():
    for limit in (
        f"{certificate.MAX_CLAIMS:,} claims",
        f"{replay.MAX_STEPS:,} terms and steps",
        f"{replay.MAX_SIZE:,} nodes",
        f"{arithmetic.MAX_WORK:,} operations",
        f"{normal.MAX_WORK:,} operations",
        f"{normal.MAX_TERMS:,} terms, degree {normal.MAX_DEGREE:,}, coefficients of {normal.MAX_BITS:,} bits",
    ):
        assert limit in PAGE


def test_the_certificate_shown_is_accepted():
    (subject,) = certificate.check_certificate(
        json.loads(re.search(r"```json\n(.*?)```", PAGE, re.DOTALL)[1])
    )
    assert (subject.verdict, subject.statement.shows) == ("proved", "x^2 >= 2*x - 1")
