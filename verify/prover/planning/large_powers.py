"""A high power of a sum expands into many terms, so its base is given a name while the goal is proved."""

from functools import partial
from itertools import permutations

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import discharged
from verify.prover.scripts.frames import Frame
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import TRUE, relation
from verify.trusted.kernel.normal import ONE, ZERO, variable
from verify.trusted.kernel.translate import translate
from verify.trusted.language.terms import BINDERS, Term, subterms, var

LEAST_EXPONENT = 8


def _is_large(term: Term) -> bool:
    if term.op != "^" or term.args[1].op != "num" or term.args[1].value < LEAST_EXPONENT:
        return False
    return len(translate(term.args[0]).terms) > 1 and bool(term.free)


def learn_with_named_bases(frame: Frame, conclusion: Term) -> None:
    """Only the signs of the bases, and their order, are kept."""
    if any(part.op in BINDERS for part in subterms(conclusion)):
        return
    bases = dict.fromkeys(part.args[0] for part in subterms(conclusion) if _is_large(part))
    names = {base: f"%b{index}" for index, base in enumerate(bases)}
    if not 0 < len(names) <= 4:
        return

    def named(term: Term) -> Term:
        if term in names:
            return var(names[term])
        return term.with_args(list(map(named, term.args))) if term.args else term

    context, values = frame.context, {name: translate(base) for base, name in names.items()}
    context.session.work_left = frame.work // 4
    facts = {fact.formula: fact for fact in context.relations if fact.formula.size < 50}
    points = [(ZERO, ZERO), (ONE, ONE), *((variable(name), value) for name, value in values.items())]
    for (high, above), (low, below) in permutations(points, 2):
        for op in (">", ">="):
            if found := context.session.within(
                0.1, partial(context.prove, relation(op, above - below), Level.SIDE)
            ):
                facts[relation(op, high - low)] = found
                break
    premises, goal = [premise for premise in facts if premise != TRUE], translate(named(conclusion))
    theorem = context.session.within(
        0.9, lambda: Context(context.session).assume(*premises).prove(goal, Level.DEEP)
    )
    if theorem is not None:
        frame.context = context.knowing(
            [rules.resolve(rules.instantiate(discharged(premises, theorem), values), list(facts.values()))]
        )
