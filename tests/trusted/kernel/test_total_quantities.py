"""The kernel takes a quantity marked `total` to have a value throughout its ranges."""

from collections import Counter
from random import Random

import pytest

from verify import Instance, Model, Statement
from verify.trusted.exact.decide import decide
from verify.trusted.model.problem import elaborate
from verify.trusted.model.quantities import QUANTITIES

from .samples import PRIORS

SIGNALS = ["0", "1", "p", "1 - p", "if(p > 0, 1, 0)"]
UTILITIES = ["fully-effective", "risky(0)", "if(p == 1, -1, t)"]
EDGES = {"t": "1 1 2 0", "k": "0 1 2 3", "T": "1 2", "B": "0 1/2 1 1", "m": "0 1 2", "j": "0 1 -1"}


@pytest.mark.parametrize("dynamics", [("t", "1-p"), ("2*t - 2", "if(p < 1/2, 1, 0)")])
@pytest.mark.parametrize("name", [name for name, q in QUANTITIES.items() if q.total and q.definition])
def test_a_total_quantity_is_defined_at_the_edges_of_its_ranges(name, dynamics):
    use = QUANTITIES[name].signature
    problem = elaborate(Statement(f"{use} == {use}", model=Model("any", "any", "any", *dynamics)))
    random, seen = Random(name), Counter()
    for _ in range(40):
        values = {x: random.choice(EDGES.get(x, "0 1 0 1 1/2 -1").split()) for x in problem.variables}
        instance = Instance(values, {}, *map(random.choice, (PRIORS, SIGNALS, UTILITIES)))
        seen[status := decide(problem, instance, max_work=300_000).status] += 1
        assert status != "undefined", instance
    assert seen["holds"] >= 3
