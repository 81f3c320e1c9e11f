"""After an unaided attempt has failed: what the goal came down to, and what would help."""

from verify.prover.analysis.abstraction import is_opaque
from verify.prover.analysis.guidance import simple_gaps
from verify.prover.core.context import Context, Level
from verify.prover.core.derived import is_relation, nested
from verify.prover.core.printing import shown
from verify.prover.core.samples import samples
from verify.trusted.kernel.formulas import members, negation, relation
from verify.trusted.kernel.normal import Node

MAX_CASES = 6
CASE_SHARE = 0.02  # of the work for one goal


def advice(context: Context, goal: Node, work: int, is_definedness: bool) -> str:
    part = next((part for part in members("and", goal) if context.recall(part) is None), goal)
    opened = [entry for entry in context.session.left_open if entry.goal != part]
    lines = []
    if opened:
        smallest = min(opened, key=lambda entry: (entry.goal.size + 2 * len(entry.moves), entry.goal))
        extra = [shown(fact) for fact in smallest.facts if fact not in context.known][-4:]
        lines.append(
            f"reduced by {', '.join(dict.fromkeys(smallest.moves)) or 'rewriting'} to: {shown(smallest.goal)}"
        )
        lines += [f"  where {' and '.join(extra)}"] if extra else []
    if is_definedness:
        lines.append(f"what would help: the hypothesis {shown(part)}, or a script that proves it with `have`")
    elif (case := _sufficient(context, part, work)) is not None:
        lines.append(
            f"what would help: it is proved where {shown(case)}; assume that, "
            f"or prove the case {shown(negation(case))}"
        )
    else:
        lines.append(f"what would help: {_hint(part)}")
    return "".join(f"\n  {line}" for line in lines)


def _sufficient(context: Context, goal: Node, work: int) -> Node | None:
    """A plain hypothesis, true of some cases and not of all, with which the goal is soon proved."""
    if any(map(is_opaque, nested(goal))):
        return None
    points = samples(context, goal)
    gaps = [gap * sign for gap in simple_gaps(goal) if len(points.signs(gap)) == 2 for sign in (1, -1)]
    for case in (relation(">=", gap) for gap in gaps[:MAX_CASES]):
        context.session.work_left = int(work * CASE_SHARE) + 1
        if context.session.within(1, lambda: context.assume(case).prove(goal, Level.DEEP)):  # noqa: B023
            return case
    return None


def _hint(goal: Node) -> str:
    kinds = {atom.op for atom in nested(goal)}
    if not is_relation(goal) and goal.op == "not":
        return "a script that names a value with `witness`"
    if "expect" in kinds:
        return "a script that cites a lemma with `use`, or compares integrands with `pointwise`"
    if kinds & {"sum", "prod", "binomial"}:
        return "a script that proves a stronger claim with `induction`, or compares terms with `termwise`"
    if kinds & {"ln", "exp", "pow"}:
        return "a script that bounds each root, power, ln or exp by a rational function with `have`"
    return "a script that gives a square or an intermediate bound with `have`, or a greater effort"
