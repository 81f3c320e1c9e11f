"""Section 5's statements define their tables by hypotheses. Those must be met by real allocations."""

from dataclasses import replace
from fractions import Fraction

import pytest

from proofs_check.paper import lemma_f2, lemma_f3
from proofs_check.paper.theorem_5_1 import parts
from proofs_check.paper.theorem_5_3 import statement as theorem_5_3
from verify import Instance, Model
from verify.library.over_time.weak_duality import weak_duality
from verify.prover import prove
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.errors import ProofFailed
from verify.trusted.exact.decide import decide
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.model.problem import elaborate
from verify.trusted.model.setting import parse_model

MODELS = [
    (Model("beta(1,9)", "p", "fully-effective"), 5, Fraction(1, 10)),
    (Model("beta(1/2,20)", "1 - (1 - p)^3", "partial(1/2)"), 6, Fraction(1, 20)),
    (
        Model("0.9*beta(1,30) + 0.1*beta(4,9)", "p^2", "min(1, 3*p)/2 + min(1, 50*p)/t^2/50"),
        4,
        Fraction(1, 8),
    ),
    (Model("0.5*atom(1/10) + 0.5*atom(1/5)", "p", "min(1, 10*p)"), 3, Fraction(3, 4)),  # every cell ties
    (Model("beta(1,1)", "p", "p"), 3, Fraction(1)),
]


class Construction:
    """The policy that the proof of Theorem 5.1 builds, in plain fractions."""

    def __init__(self, model, horizon, budget):
        self.model, self.T, self.B = model, horizon, budget
        self.cells = [(t, k) for t in range(1, horizon + 1) for k in range(t + 1)]
        self.evaluator = Evaluator(parse_model(model), {"T": horizon, "B": budget}, computed=COMPUTED)
        self.U, self.rise = self.table("U({}, {})"), self.table("stilde({}, {})")
        self.stay = self.table("1 - mu({0}, {1}) - stilde({0}, {1})")
        self.n = self.table("n({}, {})")
        self.find_price()
        self.t0, self.k0 = next(
            (t, k) for t, k in self.cells if self.spent(t, k) < budget <= self.spent(t, k - 1)
        )
        leaves, treats = self.spent(self.t0, self.k0), self.spent(self.t0, self.k0 - 1)
        self.rho = (treats - budget) / (treats - leaves)
        self.m, self.x = self.run(
            lambda c: (
                self.rho * self.treats(self.t0, self.k0, c)
                + (1 - self.rho) * self.treats(self.t0, self.k0 - 1, c)
            )
        )

    def value(self, text):
        return Fraction(str(self.evaluator.value(parse(text))))

    def table(self, text):
        return {cell: self.value(text.format(*cell)) for cell in self.cells}

    def later(self, table, cell):
        t, k = cell
        return self.stay[cell] * table.get((t + 1, k), 0) + self.rise[cell] * table.get((t + 1, k + 1), 0)

    def find_price(self):
        self.price = Fraction(0)
        while True:
            self.V, self.gain = {}, {}
            for cell in reversed(self.cells):
                self.gain[cell] = self.U[cell] - self.price - self.later(self.V, cell)
                self.V[cell] = self.later(self.V, cell) + max(self.gain[cell], 0)
            if self.spent(1, 1) < self.B:
                return
            strict = self.costs(1, 1)
            self.price += min(g / (1 - self.later(strict, c)) for c, g in self.gain.items() if g > 0)

    def treats(self, t0, k0, cell):
        return self.gain[cell] > 0 or (self.gain[cell] == 0 and (cell[0], -cell[1]) < (t0, -k0))

    def costs(self, t0, k0):
        table = {}
        for cell in reversed(self.cells):
            table[cell] = 1 if self.treats(t0, k0, cell) else self.later(table, cell)
        return table

    def spent(self, t0, k0):
        table = self.costs(t0, k0)
        return sum(self.n[1, k] * table[1, k] for k in (0, 1))

    def run(self, share):
        m, x = dict.fromkeys(self.cells, 0) | {(1, k): self.n[1, k] for k in (0, 1)}, {}
        for t, k in self.cells:
            x[t, k] = share((t, k)) * m[t, k]
            if t < self.T:
                m[t + 1, k] += (m[t, k] - x[t, k]) * self.stay[t, k]
                m[t + 1, k + 1] += (m[t, k] - x[t, k]) * self.rise[t, k]
        return m, x

    def instance(self, claim):
        m2, x2 = self.run(lambda _: self.B / (2 * self.T))
        idle = [t for t, k in self.cells if self.m[t, k] > 0 and self.x[t, k] == 0]
        tables = {
            "V": self.V | {(self.T + 1, k): 0 for k in range(self.T + 2)},
            "C": {
                (j, t, k): self.costs(self.t0, j).get((t, k), 0)
                for j in (self.k0 - 1, self.k0)
                for t in range(1, self.T + 2)
                for k in range(t + 1)
            },
            "q": {(t,): idle.count(t) for t in range(1, self.T + 1)},
            "cost": {(t,): 1 for t in range(1, self.T + 1)},
            **{"m": self.m, "x": self.x, "m2": m2, "x2": x2},
        }
        values = {"T": self.T, "B": self.B, "l": self.price, "t0": self.t0, "k0": self.k0, "rho": self.rho}
        problem = elaborate(claim.statement)
        return Instance(
            {name: str(values[name]) for name in problem.variables},
            {
                f"{name}({', '.join(map(str, point))})": str(value)
                for name in problem.functions
                for point, value in tables[name].items()
            },
            **self.model.to_json(),
        )


@pytest.fixture(scope="module", params=MODELS, ids=lambda case: str(case[0]))
def built(request):
    return Construction(*request.param)


def test_the_policy_that_the_proof_builds_is_the_optimizers_optimum(built):
    assert sum(built.x.values()) == built.B
    assert sum(built.x[cell] * built.U[cell] for cell in built.cells) == built.value("optimum()")
    assert built.value("algorithm_1()") == built.value("optimum()")


@pytest.mark.parametrize(
    "claim",
    [
        parts.spending,
        parts.optimal,
        parts.form,
        lemma_f2.only_the_top,
        lemma_f3.cell_below,
        weak_duality,
    ],
    ids=lambda claim: claim.id,
)
def test_real_allocations_meet_the_hypotheses(built, claim):
    assert decide(elaborate(claim.statement), built.instance(claim)).status == "holds"


@pytest.mark.parametrize(
    "twin",
    [
        replace(parts.form, shows=parts.form.shows.replace("<= t + 1", "<= T")),
        replace(theorem_5_3.running_time, shows=theorem_5_3.running_time.shows.replace("T^3", "T^2")),
    ],
    ids=lambda claim: claim.id,
)
def test_a_false_twin_is_not_proved(twin):
    with pytest.raises(ProofFailed):
        prove(twin)
