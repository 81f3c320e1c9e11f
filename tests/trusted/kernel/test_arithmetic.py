"""The rule `compute` takes closed arithmetic, and nothing that needs the evaluator."""

from random import Random

import pytest

from verify.trusted.errors import Rejected
from verify.trusted.exact.decide import decide_closed
from verify.trusted.kernel import rules
from verify.trusted.kernel.arithmetic import confirms
from verify.trusted.language.builtins import CALLS
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import apply

from .samples import NUMBERS


@pytest.mark.parametrize(
    "text",
    [
        "333/106 < pi() < 355/113",
        "sum(1/sqrt(j), j, 2, 1000) < 61",
        "sqrt(4/9) == 2/3 and integer(binomial(30, 7)/5)",
        "factorial(5) == 120 and not integer(exp(1))",
        "0 == 0 or 1/0 == 1",
    ],
)
def test_closed_arithmetic_is_decided(text):
    assert rules.compute(text).assumptions == frozenset()
    assert not confirms(parse(f"not ({text})"))


@pytest.mark.parametrize(
    "text",
    [
        "forall x in [0, 1]: x >= 0",
        "exists j in 1..2: j == 1",
        "integral(x, x, 0, 1) == 1/2",
        "diff(x, x, 0) == 1",
        "x == x",
        "expect(1) == 1",
        "n(1, 0) >= 0",
        "1/0 == 0",
        "ln(0) <= 0 or ln(0) > 0",
        "sum(j, j, 1/2, 2) == 3",
        "sqrt(2)^2 != 2",
        "(-8)^(1/3) == -2",
    ],
)
def test_anything_else_is_rejected(text):
    with pytest.raises(Rejected):
        rules.compute(text)


def test_it_never_contradicts_the_evaluator():
    random, decided = Random(0), 0
    calls = [entry for entry in CALLS.values() if not entry.formula and not entry.conditions]

    def number(depth):
        if depth == 0:
            return f"({random.choice(NUMBERS)})"
        if random.random() < 0.4:
            return f"({number(depth - 1)} {random.choice('+-*/^')} {number(0)})"
        entry = random.choice(calls)
        return f"{entry.name}({', '.join(number(depth - 1) for _ in entry.parameters)})"

    for _ in range(600):
        formula = parse(f"{number(random.randint(1, 2))} {random.choice(['<', '==', '>='])} {number(1)}")
        for each in (formula, apply("not", formula)):
            if confirms(each):
                decided += (truth := decide_closed(each)) is True
                assert truth is not False, each
    assert decided > 250
