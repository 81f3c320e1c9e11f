"""What every move shares: a subgoal is tried only if samples bear it out, and on a share of the work."""

from collections.abc import Callable, Iterator

from verify.prover.core.context import Context, Level
from verify.prover.core.derived import TRUTH, by_contradiction, consequence, degree, either_way
from verify.prover.core.known import Known
from verify.prover.core.samples import samples
from verify.prover.core.signs import sign_of, strictly
from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import FALSE, TRUE, negation, relation, side
from verify.trusted.kernel.normal import Node, Poly, variable
from verify.trusted.kernel.rules import Theorem

# A move yields the outcome of each attempt that it makes at a comparison.
Attempts = Iterator[Theorem | None]
Move = Callable[[Context, Node], Attempts]

MAX_MOVES = 22
SHARE = 0.65
SIGN = "a sign"


def descend(context: Context, goal: Node, move: str, share: float = SHARE) -> Theorem | None:
    """Prove a subgoal that this move has led to."""
    session = context.session
    if (theorem := context.recall(goal)) is not None or len(session.moves) >= MAX_MOVES:
        return theorem
    session.moves.append(move)
    try:
        return session.within(share, lambda: context.prove(goal, Level.DEEP))
    finally:
        session.moves.pop()


def via(context: Context, goal: Node, target: Theorem, move: str, share: float = SHARE) -> Theorem | None:
    """The goal, by denying a `target` that was derived from its negation."""
    if target.formula == TRUE:
        return None
    denial = TRUTH if target.formula == FALSE else descend(context, negation(target.formula), move, share)
    return denial and by_contradiction(goal, target if denial is TRUTH else rules.resolve(target, [denial]))


def denied(goal: Node) -> Theorem:
    return rules.assume(negation(goal))


def split(context: Context, goal: Node, case: Node, move: str = "cases", share: float = 1) -> Theorem | None:
    if share < 1:
        return context.session.within(share, lambda: split(context, goal, case, move))
    case = _plainer(context, case)
    branches = [(condition, context.assume(condition)) for condition in (case, negation(case))]
    proofs = []
    for condition, branch in branches:
        theorem = descend(branch, goal, move, 0.8 if condition == case else 0.95)
        if theorem is None or condition not in theorem.assumptions:
            return theorem
        proofs.append(theorem)
    return either_way(goal, case, *proofs)


def simple_gaps(form: Node) -> list[Poly]:
    """Each variable, its distance from 1, and its distance from each other one."""
    xs = [variable(name) for name in variables(form)]
    return [*xs, *(x - 1 for x in xs), *(x - y for i, x in enumerate(xs) for y in xs[:i])]


def _plainer(context: Context, case: Node) -> Node:
    """A linear condition that seems to come to the same, such as x >= y for ln(x) >= ln(y)."""
    if (
        case.op in (">", ">=")
        and not is_linear(case)
        and len((points := samples(context, case)).signs(side(case))) == 2
    ):
        for gap in simple_gaps(case):
            if len(points.signs(gap)) == 2 and len(signs := points.signs(gap * side(case))) == 1:
                return relation(case.op, gap * signs.pop())
    return case


def sign(context: Context, poly: Poly, strict: bool = True) -> Theorem | None:
    """That poly or -poly is positive, or else at least 0, or else not 0. Without `strict`, 0 will do."""
    known = sign_of(poly, context.prove)
    if known is not None and (
        known.formula.op == ">" or not poly.atoms or (known.formula.op == ">=" and not strict)
    ):
        return known
    if degree(poly) == 1 and all(atom.op == "var" for atom in poly.atoms) and _is_linear(context):
        return known
    seen = samples(context, poly).signs(poly)
    if len(seen) == 2:
        return known
    if not seen and len(poly.terms) == 1 and {atom.op for atom in poly.atoms} in ({"sum"}, {"prod"}):
        seen = {1 if poly.leading > 0 else -1}  # of arbitrary terms, which are mostly known to be positive
    if not seen:
        return sign_of(poly, context.side)
    signed = poly * seen.pop()
    nonzero = context.recall(relation("!=", poly))
    if strict and nonzero is None and (theorem := descend(context, relation(">", signed), SIGN, 0.3)):
        return theorem
    weak = descend(context, relation(">=", signed), SIGN, 0.5)
    return strictly(weak, nonzero) if weak and nonzero and weak.formula.op == ">=" else weak or known


def _is_linear(context: Context) -> bool:
    return all(is_linear(fact.formula) or fact.formula.op == "!=" for fact in context.relations)


def is_linear(formula: Node) -> bool:
    """In the variables; constants such as ln(2) may be added."""
    varying = [atoms for atoms in side(formula).terms if any(atom.free for atom in atoms)]
    return all(len(atoms) == 1 and atoms[0].op == "var" for atoms in varying)


def oriented(context: Context, poly: Poly, strict: bool = True) -> Known | None:
    """Whichever of poly and -poly is positive; or at least 0, if that is enough."""
    if poly.value is not None:
        return Known(poly if poly.value > 0 else -poly) if poly.terms or not strict else None
    theorem = sign(context, poly, strict)
    if theorem is None or theorem.formula.op not in ((">",) if strict else (">", ">=")):
        return None
    return Known(poly if side(theorem.formula).leading * poly.leading > 0 else -poly, theorem)


def positive(context: Context, poly: Poly, strict: bool = True) -> Known | None:
    if -1 in samples(context, poly).signs(poly):
        return None
    found = oriented(context, poly, strict)
    return found if found is not None and found.poly == poly else None


def nonzero(context: Context, poly: Poly) -> Theorem | None:
    goal = relation("!=", poly)
    if (known := context.recall(goal)) is not None:
        return known
    found = sign(context, poly)
    return (
        consequence(found, goal) if found and found.formula.op != ">=" else descend(context, goal, SIGN, 0.3)
    )


def variables(form: Poly | Node) -> list[str]:
    return sorted(name for name in form.free if not name.endswith("()"))


def ends(context: Context, name: str) -> tuple[list[Poly], list[Poly]]:
    """The lower and the upper bounds that facts put on a variable directly."""
    (atom,) = variable(name).atoms
    found: tuple[list[Poly], list[Poly]] = ([], [])
    for fact in context.by_monomial.get((atom,), ()):
        rest, slope, *higher = side(fact.formula).coefficients(atom)
        if fact.formula.op in (">", ">=") and not higher and slope.value and name not in rest.free:
            found[slope.value < 0].append(rest * (-1 / slope.value))
    return found
