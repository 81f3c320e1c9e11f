"""z3 judges random polynomial statements that lie near the edge of truth."""

from collections import Counter
from random import Random

import z3

from verify import Claim
from verify.prover import prove
from verify.trusted.errors import ProofFailed
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.formulas import FALSE
from verify.trusted.kernel.replay import Replay
from verify.trusted.language.parser import parse
from verify.trusted.model.problem import elaborate

OPERATIONS = {
    "+": "add",
    "-": "sub",
    "*": "mul",
    "<": "lt",
    "<=": "le",
    ">": "gt",
    ">=": "ge",
    "==": "eq",
    "neg": "neg",
}


def for_z3(term):
    if term.op in ("var", "num"):
        return z3.Real(term.name) if term.name else z3.RealVal(str(term.value))
    first, *rest = map(for_z3, term.args)
    return getattr(first, f"__{OPERATIONS[term.op]}__")(*rest)


def statement(random):
    """A sum of squares and of products of hypotheses, which is then often spoilt a little."""

    def line():
        a, b, c = (random.randint(-2, 2) for _ in range(3))
        return f"({a or 1}*x + {b}*{random.choice('yz')} + {c})"

    sides = [line() for _ in range(random.randint(0, 3))]
    given = [f"{side} {random.choice(['>=', '>=', '>', '=='])} 0" for side in sides]
    parts = [f"{(square := line())}*{square}" for _ in range(random.randint(not sides, 2))]
    parts += ["*".join(random.choices(sides, k=random.randint(1, 2))) for _ in sides]
    spoiler = random.choice(["0", "0", "0.001", "-0.001", "0.001*x", "0.01*x*y"])
    if random.random() < 0.2:
        given = given[1:]
    if sides and random.random() < 0.15:
        given.append(f"{sides[-1]} {random.choice(['<', '<='])} 0")
    return f"{' + '.join(parts)} {random.choice(['>=', '>=', '>'])} {spoiler}", given


def possible(formulas):
    solver = z3.SolverFor("QF_NRA")
    solver.set(rlimit=200_000)
    solver.add(*formulas)
    return {"sat": True, "unsat": False}.get(str(solver.check()))


def is_proved(claim, vacuous, effort=0.01):
    try:
        theorem = Replay(prove(claim, vacuous=vacuous, effort=effort).proof).conclusion
    except ProofFailed:
        return False
    asked = sequent(elaborate(claim.statement))
    return theorem.formula == (FALSE if vacuous else asked.goal) and theorem.assumptions <= set(
        asked.hypotheses
    )


def test_nothing_is_proved_that_z3_refutes():
    random, seen = Random(5), Counter()
    for _ in range(120):
        shows, given = statement(random)
        claim, hypotheses = Claim("random", shows, given), [for_z3(parse(text)) for text in given]
        has_case, has_counterexample = (
            possible(hypotheses),
            possible([*hypotheses, z3.Not(for_z3(parse(shows)))]),
        )
        if has_case is False:
            seen["vacuous", is_proved(claim, vacuous=True, effort=1)] += 1
        elif has_counterexample is not None:
            # A failing search spends its whole budget, so a false statement gets a smaller one.
            proved = is_proved(claim, vacuous=False, effort=0.05 if has_counterexample else 1)
            assert not (proved and has_counterexample), (shows, given)
            assert not is_proved(claim, vacuous=True), (shows, given)
            seen["false" if has_counterexample else "true", proved] += 1
    print(dict(seen))
    assert seen["false", False] > 30 and seen["vacuous", True] > 5
    assert seen["true", True] > 4 * seen["true", False]
