"""What is drawn from a class is in it, by the rigorous check, and reaches its far corners."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from verify.search.candidates.choices import Choices
from verify.search.candidates.drawing import build
from verify.search.candidates.layout import Aim
from verify.search.candidates.members import draw_prior
from verify.search.candidates.spans import Style
from verify.search.chunks import spaces
from verify.search.local.sampler import decided
from verify.trusted.language.statements import Model, Statement
from verify.trusted.model import priors, signals, utilities
from verify.trusted.model.problem import elaborate

MODELS = [
    *(Model(prior=name) for name in priors.CLASSES),
    *(Model(signal=name) for name in signals.CLASSES),
    *(Model(utility=name) for name in (*utilities.CLASSES, "decaying(l1)", "decaying(l1, l2)")),
]


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_every_member_drawn_is_in_its_class(model):
    problem = elaborate(Statement("expect(1) > 0", ("T <= 3",), model))
    (space,), random, statuses = spaces(problem, (Aim.GUIDED,)), Random(1), Counter()
    cases = (build(space, Choices(random, style), []) for style in (Style.SIMPLE, Style.MODERATE) * 60)
    instances = {str(case.instance): case.instance for case in cases if case.is_tame}
    for instance in sorted(instances.values(), key=lambda each: -len(str(each)))[:30:3]:
        decision = decided(problem, instance, max_work=100_000)
        assert decision.status in ("holds", "unknown"), (str(instance), decision.detail)
        statuses[decision.status] += 1
    assert statuses["holds"] >= 3


def test_priors_run_from_even_mixtures_to_weights_of_ten_to_the_minus_18():
    random = Random(0)
    drawn = [draw_prior(Choices(random, Style.WILD), "any", Fraction(0)) for _ in range(600)]
    parts = [part for prior in drawn for part in prior.components]
    assert all(sum(part.weight.value for part in prior.components) == 1 for prior in drawn)
    assert min(part.weight.value for part in parts) <= Fraction(1, 10**18)
    assert {part.family for part in parts} == {"atom", "beta", "density"}
    assert {0, 1} <= {part.parameters[0].value for part in parts if part.family == "atom"}
    exponents = [term.value for part in parts if part.family == "beta" for term in part.parameters]
    assert min(exponents) < Fraction(1, 10**6) and max(exponents) > 10**12
