"""The second path: mpmath, from the definitions. It may confirm a verdict, and never gives one."""

from dataclasses import dataclass

from verify.symbolic.second_path.doubles import Doubles
from verify.symbolic.second_path.floating import Floating
from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact.decide import decide
from verify.trusted.exact.evaluator import NOTHING, Computed
from verify.trusted.exact.instances import concrete_setting
from verify.trusted.language.statements import Instance
from verify.trusted.language.terms import COMPARISONS, called
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import COMPUTED


@dataclass(frozen=True)
class Confirmation:
    """`agrees` is None when mpmath cannot tell."""

    agrees: bool | None
    detail: str


def confirm(
    problem: Problem, instance: Instance, computed: Computed = NOTHING, status: str | None = None
) -> Confirmation:
    """Whether mpmath finds the given comparisons true, and the `status` that `decide` gives."""
    wanted = status or decide(problem, instance, computed).status
    if wanted not in ("holds", "fails", "undefined"):
        return Confirmation(None, f"there is nothing to confirm: the instance is {wanted}")
    if any(called(term) & set(COMPUTED) for term in (problem.conclusion, *problem.given)):
        return Confirmation(None, "mpmath was not asked: the statement is about an algorithm")
    setting, _ = concrete_setting(problem, instance)
    # In doubles an underflow would pass for a division by zero.
    passes = [(Doubles, 9)] * (wanted != "undefined") + [(Floating, 12), (Floating, 40)]
    for kind, digits in passes:
        try:
            path = kind(setting, instance.values, instance.functions, digits)
            found, detail = _outcome(problem, path, min(digits - 1, 11))
        except (Undecided, Undefined, InputError, RecursionError, ArithmeticError, ValueError) as error:
            if kind is Doubles:
                continue
            return Confirmation(None, f"mpmath could not tell: {error}")
        if found == wanted:
            return Confirmation(True, f"by mpmath from the definitions, {detail}")
    if path.in_doubt or "undefined" in (found, wanted):
        return Confirmation(None, f"mpmath could not tell at {digits} digits")
    return Confirmation(False, f"by mpmath from the definitions, {detail}")


def _outcome(problem: Problem, path: Floating, digits: int) -> tuple[str, str]:
    for hypothesis in problem.given:
        if hypothesis.op in COMPARISONS and not path.truth(hypothesis):
            return "inadmissible", f"the hypothesis {hypothesis} is false"
    conclusion = problem.conclusion
    try:
        holds = path.truth(conclusion)
    except Undefined as error:
        return "undefined", f"it is undefined: {error}"
    text = "it"
    if conclusion.op in COMPARISONS:
        text = f" {conclusion.op} ".join(path.shown(path.value(side), digits) for side in conclusion.args)
    return "holds" if holds else "fails", f"{text} is {'true' if holds else 'false'}"
