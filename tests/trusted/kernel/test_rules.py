"""Random applications of each rule. Only what is true in a world is assumed, so all that follows must be."""

from collections import Counter
from random import Random

import pytest

from verify.trusted.errors import Rejected
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import bind
from verify.trusted.kernel.formulas import all_of, any_of, members, negation, relation
from verify.trusted.kernel.normal import constant, variable
from verify.trusted.kernel.translate import translate
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Statement
from verify.trusted.language.terms import apply, substitute

from . import samples

APPLICATIONS = 200
TRUE_STATEMENTS = [
    Statement("x/x == 1", ("x != 0",)),
    Statement("sqrt(x)^2 == x", ("sqrt(x) >= 0",)),
    Statement("mean(t) <= 1", where=(("t", "floor(abs(j)) + 1"),)),
    Statement("expect(f(p)) >= 0", ("bounded(f(p))", "forall p: f(p) >= 0"), functions=("f(x)",)),
]


class Moves:
    """One method for each rule. Its arguments have the right shape, and often break a side condition."""

    def __init__(self, random):
        self.random, self.world = random, samples.world(random)
        self.names = random.choice([{}, {}, samples.INNER_NAMES])

    def name(self):
        return self.names.get(name := self.random.choice(samples.NAMES), name)

    def form(self, kind, depth=1):
        return translate(samples.term(self.random, kind, depth, self.names))

    def some(self, make, most=3):
        return [make() for _ in range(self.random.randint(1, most))]

    def fact(self, formula=None):
        """The formula or its negation, whichever is true."""
        formula = self.form("F") if formula is None else formula
        if (truth := self.world.holds(formula)) is None:
            raise Rejected("the evaluator cannot tell")
        return rules.assume(formula if truth else negation(formula))

    def sign(self, poly=None):
        poly = self.form("A") if poly is None else poly
        return self.fact(relation(self.random.choice([">", ">=", "=="]), poly * self.random.choice([1, -1])))

    def assume(self):
        return self.fact()

    def discharge(self):
        fact = self.fact()
        return rules.discharge(self.random.choice([fact.formula, self.form("F")]), fact)

    def resolve(self):
        cases = self.some(lambda: self.form("F"))
        denials = [self.fact(any_of(self.some(lambda: self.random.choice(cases), 2))) for _ in range(2)]
        return rules.resolve(self.fact(any_of(cases)), denials)

    def weaken(self):
        cases = self.some(lambda: self.form("F"))
        return rules.weaken(
            self.fact(any_of(cases)), any_of([self.form("F"), *cases[self.random.randrange(2) :]])
        )

    def conjoin(self):
        return rules.conjoin(self.some(self.fact))

    def conjunct(self):
        fact = self.fact(self.random.choice([all_of, any_of])(self.some(lambda: self.form("F"))))
        parts = members("and", fact.formula) + members("or", fact.formula)
        return rules.conjunct(fact, self.random.choice(parts))

    def specialize(self):
        body = any_of([self.form("C"), self.form("C", 2), self.form("C")])
        return rules.specialize(self.fact(bind("forall", self.name(), body)), self.form("A"))

    def generalize(self):
        return rules.generalize(self.random.choice([self.sign, self.discharge, self.square])(), self.name())

    def instantiate(self):
        theorem = self.random.choice([self.sign, self.discharge, self.axiom, self.axiom])()
        values = {name: self.form("A") for name in sorted(theorem.formula.free) if not name.endswith("()")}
        functions = {name: ((self.name(),), self.form("A")) for name in ("f()", "g()", "w()")}
        return rules.instantiate(theorem, values | functions)

    def induction(self):
        return rules.induction(self.form("C", 2), self.name())

    def indicator(self):
        return rules.indicator(self.form("F"))

    def square(self):
        return rules.square(self.form("A", 2))

    def multiply(self):
        return rules.multiply(self.some(self.sign))

    def combine(self):
        facts = self.some(self.sign, 2)
        return rules.combine([self.form(self.random.choice("NNNL")) for _ in facts], facts)

    def eliminate(self):
        unknown, slope = variable(name := self.name()), self.form("L") * self.random.choice([1, -2])
        value = translate(parse(self.world.values[name]))
        equation = self.fact(relation("==", slope * (unknown - value)))
        powers = [unknown**degree * self.form("L") for degree in range(self.random.randint(1, 4))]
        # The equation is scaled when it is made, and its coefficient with it.
        scaled = equation.formula.args[0].coefficients(*unknown.atoms)[-1] if equation.formula.args else slope
        return rules.eliminate(self.sign(sum(powers, constant(0))), equation, unknown, self.sign(scaled))

    def compute(self):
        numbers = {name: parse(value) for name, value in self.world.values.items()}
        formula = apply("<", parse("exp(x)"), samples.term(self.random, "A", 1))
        formula = substitute(formula, numbers)
        return rules.compute(self.random.choice(["{}", "not ({})"]).format(formula))

    def differentiate(self):
        return rules.differentiate(self.form("A", 2), self.name(), self.form("L"))

    def regularity(self):
        op = self.random.choice(["continuous", "bounded"])
        return rules.regularity(bind(op, self.name(), self.form("A", 2), self.form("L"), self.form("L")))

    def axiom(self):
        theorem = rules.axiom(self.random.choice(list(rules.AXIOMS)))
        free = theorem.formula.free
        self.world.values |= {
            name: self.random.choice(samples.NUMBERS) for name in sorted(free) if "(" not in name
        }
        if {"f()", "g()", "w()"} & free:
            self.world.functions["w(x)"] = self.random.choice(samples.FUNCTIONS)
        if "f(j, " in rules.AXIOMS[theorem.arguments[0]]:
            raise Rejected("f has one variable in this world")
        return theorem

    def lemma(self):
        return rules.lemma("true", self.random.choice(TRUE_STATEMENTS))


def applications(rule, count):
    """Each accepted application, with the truth of its conclusion."""
    random = Random(rule)
    for _ in range(count):
        moves = Moves(random)
        try:
            theorem = getattr(moves, rule)()
        except Rejected:
            continue
        assert theorem.rule == rule
        yield moves.world.holds(theorem.formula), theorem, moves.world


@pytest.mark.parametrize("rule", rules.RULES)
def test_a_rule_leads_from_truth_to_truth(rule):
    seen = Counter()
    for truth, theorem, world in applications(rule, APPLICATIONS):
        assert truth is not False, (theorem, world)
        seen[truth] += theorem.formula != rules.all_of([])
    print(rule, seen[True])
    assert seen[True] >= 25


@pytest.mark.parametrize(
    "rule", ["weaken", "conjunct", "generalize", "instantiate", "multiply", "combine", "compute"]
)
def test_these_applications_catch_a_rule_without_its_side_conditions(rule, monkeypatch):
    ignored = "the premises must be comparisons"
    require = rules._require
    monkeypatch.setattr(
        rules, "_require", lambda met, complaint: require(met or complaint != ignored, complaint)
    )
    assert any(truth is False for truth, _, _ in applications(rule, APPLICATIONS))
