"""The evaluator, the kernel and the whole judge, each against the oracle.

An input is {"statement": ..., "instances": [...]}, as a certificate would hold them. A check counts what it
saw in `seen`, and returns a complaint or None.
"""

import re
from contextlib import suppress

from verify import Claim, InputError, Instance, ProofFailed, Statement, check
from verify.prover import prove
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.exact.decide import decide
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.formulas import FALSE as CONTRADICTION
from verify.trusted.kernel.replay import Replay
from verify.trusted.model.problem import elaborate

from . import statements
from .oracle.arithmetic import Undefined
from .oracle.outcomes import ANYTHING, FALSE, TRUE, UNDEFINED, Case
from .oracle.trees import Unknown

INADMISSIBLE = "inadmissible"
PROVER_EFFORT = 0.1
_ORDINARY = "1 <= t <= T and 0 <= k <= observations(t) and 0 < B <= 1"
_EVALUATOR_WORK = 100_000


def draw(random, write=statements.statement):
    statement = write(random)
    return {"statement": statement, "instances": [statements.instance(statement, random) for _ in range(24)]}


def problem_of(statement):
    return elaborate(Statement.from_json(statement))


def claim_of(statement):
    read = Statement.from_json(statement)
    return Claim(
        "statement", read.shows, read.given, read.model, read.integers, read.functions, dict(read.where)
    )


def _of_the_model(problem):
    """The conditions on integers and on the model's parameters. Drawn members are in their classes."""
    stated = [h for h in problem.hypotheses if h not in (*problem.given, *problem.ranges)]
    stated += problem.setting.hypotheses
    on_members = [h for h in problem.setting.hypotheses if h.name and not h.free - {"T"}]
    return [
        str(h)
        for h in dict.fromkeys(stated)
        if h not in on_members and not re.search("bounded|prior_density", str(h))
    ]


def statuses(statement, instance, with_premises=False):
    """What the oracle allows. Of the product it takes only the conditions that it prints as assumed."""
    problem = problem_of(statement)
    assumed = [*_of_the_model(problem), *map(str, problem.ranges)]
    premises = list(map(str, problem.premises)) if with_premises else []
    found = set()
    try:
        case = Case(statement, instance)
        for hypothesis in (*assumed, *statement["given"], *premises):
            # A premise shuts a case out only by being false there.
            if (outcomes := case.outcomes(hypothesis)) == {UNDEFINED} and hypothesis in premises:
                break
            if TRUE not in outcomes:
                return {INADMISSIBLE}
            found |= {INADMISSIBLE} if outcomes != {TRUE} else set()
        return found | case.outcomes(statement["shows"])
    except (Unknown, Undefined):
        return {INADMISSIBLE, *ANYTHING}


def contradiction(statement, verdict, instances, witness=None):
    """Why the verdict is wrong, if the oracle is sure that it is."""
    if witness is not None:
        allowed = statuses(statement, witness)
        return (
            None
            if {"refuted": FALSE, "ill-posed": UNDEFINED}[verdict] in allowed
            else _wrong(verdict, witness, allowed)
        )
    for instance in instances if verdict in ("proved", "vacuous") else ():
        allowed = statuses(statement, instance, with_premises=verdict == "vacuous")
        if INADMISSIBLE not in allowed and (verdict == "vacuous" or TRUE not in allowed):
            return _wrong(verdict, instance, allowed)
    return None


def hidden_counterexample(statement, instances):
    """A case with ordinary t, k, T and B, where the statement is defined and false, whatever it assumes."""
    problem = problem_of(statement)
    conditions = [*_of_the_model(problem), *statement["given"], _ORDINARY]
    for instance in instances:
        with suppress(Unknown, Undefined):
            case = Case(statement, instance | {"values": {"t": "1", "k": "0"} | instance["values"]})
            if all(case.outcomes(text) == {TRUE} for text in conditions) and case.outcomes(
                statement["shows"]
            ) == {FALSE}:
                return f"proved, by assuming away {instance}: {'; '.join(map(str, problem.ranges))}"
    return None


def _wrong(verdict, instance, allowed):
    return f"{verdict}, but at {instance} the oracle has: {' or '.join(sorted(allowed))}"


def fitted(instance, problem):
    """With the statement's own variables, and no others."""
    return instance | {"values": {name: instance["values"].get(name, "1") for name in problem.variables}}


def _decided(statement, instance):
    problem = problem_of(statement)
    return decide(problem, Instance.from_json(fitted(instance, problem)), COMPUTED, _EVALUATOR_WORK).status


def check_evaluator(drawn, seen):
    """One case has the oracle's outcome, and the opposite one under a disguised negation."""
    statement = drawn["statement"]
    for instance in drawn["instances"][: 5 if problem_of(statement).variables else 1]:
        if (status := _decided(statement, instance)) == "unknown":
            continue
        allowed = statuses(statement, instance)
        seen[f"{status}, and the oracle is {'sure' if len(allowed) == 1 else 'unsure'}"] += 1
        if status not in allowed and status != INADMISSIBLE:
            return _wrong(f"decided as {status}", instance, allowed)
        if len(allowed) > 1 and status in (TRUE, FALSE):
            with suppress(InputError):
                if _decided(opposite := negation(statement), instance) in (status, UNDEFINED):
                    return f"decided as {status} at {instance}, at odds with {opposite['shows']}"
    return None


def negation(statement):
    """Some factors x are written another way, so that a fault does not meet both formulas alike."""
    return statement | {"shows": f"not ({statement['shows'].replace('x*', 'if(x < 0, x, x)*', 1)})"}


def kernel_proof(statement, vacuous=False):
    """A proof that the kernel accepts, found with no search for a counterexample to stand in its way."""
    try:
        proof = prove(claim_of(statement), vacuous=vacuous, effort=PROVER_EFFORT).proof
    except ProofFailed:
        return None
    shown, asked = Replay(proof).conclusion, sequent(problem_of(statement))
    fits = shown.formula in (
        (CONTRADICTION, asked.vacuity) if vacuous else (asked.goal,)
    ) and shown.assumptions <= set(asked.hypotheses)
    return proof if fits else None


def check_kernel(drawn, seen):
    """What the oracle refutes has no proof, and no statement is proved along with its negation."""
    statement, instances = drawn["statement"], drawn["instances"]
    is_false, has_case = (contradiction(statement, verdict, instances) for verdict in ("proved", "vacuous"))
    proved = kernel_proof(statement) is not None
    seen[f"{'false' if is_false else 'perhaps true'}, and {'proved' if proved else 'not proved'}"] += 1
    if proved and (complaint := is_false or hidden_counterexample(statement, instances)):
        return complaint
    if proved and has_case:
        with suppress(InputError):
            opposite = negation(statement)
            if contradiction(opposite, "vacuous", instances) and kernel_proof(opposite):
                return f"proved, and so is {opposite['shows']}"
    if has_case and statement["given"] and kernel_proof(statement, vacuous=True):
        return has_case
    return None


def check_judge(drawn, seen):
    """The verdict that a user gets, with the library's lemmas and the search's witness."""
    statement = drawn["statement"]
    finding = check(claim_of(statement))
    seen[finding.verdict.value] += 1
    if "a proof was accepted, and yet" in finding.evidence:
        return finding.evidence
    witness = finding.witness.to_json() if finding.verdict in ("refuted", "ill-posed") else None
    return contradiction(statement, finding.verdict.value, drawn["instances"], witness)
