"""Recognising, in a kernel derivation, the moves that a reader knows by name."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import reduce

from verify.prover.core.export import premises
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import Function, substitute
from verify.trusted.kernel.formulas import FALSE, RELATIONS, TRUE, negation
from verify.trusted.kernel.normal import Node, Poly
from verify.trusted.kernel.rules import Theorem


def beneath(theorem: Theorem) -> Iterator[Theorem]:
    """The theorem and all that it rests on, the nearest first."""
    waiting, seen = [theorem], {theorem}
    for each in waiting:
        yield each
        fresh = [premise for premise in dict.fromkeys(premises(each)) if premise not in seen]
        seen.update(fresh)
        waiting += fresh


def unweakened(theorem: Theorem) -> Theorem:
    while theorem.rule == "weaken":
        theorem = theorem.arguments[0]
    return theorem


def is_refutation(theorem: Theorem) -> bool:
    return theorem.rule == "discharge" and theorem.arguments[1].formula == FALSE


@dataclass(frozen=True)
class Citation:
    """A lemma, an axiom or a general theorem, at some values, with its conditions met."""

    source: Theorem
    images: Mapping[str, Poly | Function]
    conditions: tuple[Theorem, ...]
    is_part: bool  # only one conjunct of it is taken

    @property
    def axiom(self) -> str:
        return str(self.source.arguments[0]) if self.source.rule == "axiom" else ""


def citation(theorem: Theorem) -> Citation | None:
    if theorem.formula == FALSE:
        return None
    conditions: list[Theorem] = []
    is_part = False
    while theorem.rule in ("resolve", "weaken", "conjunct"):
        conditions += theorem.arguments[1] if theorem.rule == "resolve" else ()
        is_part |= theorem.rule == "conjunct"
        theorem = theorem.arguments[0]
    if theorem.rule == "instantiate":
        return Citation(*theorem.arguments, tuple(conditions), is_part)  # type: ignore[call-arg]
    is_general = bool(conditions) and theorem.rule == "discharge" and not theorem.assumptions
    if is_general or theorem.rule in ("axiom", "lemma", "induction", "differentiate"):
        return Citation(theorem, {}, tuple(conditions), is_part)
    return None


def drawn_from_lemmas(cited: Citation) -> Iterator[Theorem]:
    """The comparisons that a general theorem draws from the lemmas it is handed, at its values.

    The tactics reason about plain symbols, with each lemma as a premise, and then put the quantities in.
    """
    handed = {each.formula: each for each in cited.conditions}
    lemmas = {formula for formula, each in handed.items() if is_lemma(each)}
    for inner in reversed(list(beneath(cited.source))) if lemmas else ():
        root = inner
        while root.rule in ("resolve", "weaken", "conjunct"):
            root = root.arguments[0]
        if inner.formula.op not in RELATIONS or root.rule != "assume":
            continue
        needs = {each: substitute(each, cited.images) for each in inner.assumptions}
        if needs[root.formula] in lemmas and all(each in handed or each == TRUE for each in needs.values()):
            general = reduce(lambda theorem, each: rules.discharge(each, theorem), sorted(needs), inner)
            met = [handed[each] for each in needs.values() if each != TRUE]
            drawn = rules.resolve(rules.instantiate(general, cited.images), met)
            yield from [drawn] if drawn.formula.op in RELATIONS else ()


def is_lemma(theorem: Theorem) -> bool:
    return (cited := citation(theorem)) is not None and cited.source.rule == "lemma"


@dataclass(frozen=True)
class Conditional:
    """For all `names`: under the `assumptions`, the `core`."""

    names: tuple[str, ...]
    assumptions: tuple[Node, ...]
    core: Theorem


def conditional(theorem: Theorem) -> Conditional | None:
    names, assumptions = [], []
    while (inner := unweakened(theorem)).rule in ("generalize", "discharge") and not is_refutation(inner):
        if inner.rule == "generalize":
            theorem, name = inner.arguments
            names.append(name)
        else:
            assumption, theorem = inner.arguments
            assumptions.append(assumption)
    return Conditional(tuple(names), tuple(assumptions), theorem) if names or assumptions else None


def induction_step(premise: Theorem) -> tuple[Theorem, Conditional | None]:
    """The tactics restate a step for the kernel's induction from 0. This is the step as it was proved."""
    if premise.formula.op != "forall" or (restated := conditional(premise)) is None:
        return premise, None
    step = next((each for each in beneath(restated.core) if each.rule == "generalize"), None)
    if step is not None:
        return step, conditional(step)
    inner = conditional(restated.core.arguments[0]) if restated.core.rule == "resolve" else None
    return premise, restated if inner is None else Conditional(restated.names, inner.assumptions, inner.core)


def _goal_from(falsum: Theorem, denial: Node) -> Theorem:
    """The proof of a goal, from its clash with the goal's denial. A certificate may have merged the two."""
    if falsum.rule == "resolve" and [each.formula for each in falsum.arguments[1]] == [denial]:
        proof: Theorem = falsum.arguments[0]
        if proof.formula == negation(denial) and denial not in proof.assumptions:
            return proof
    return rules.discharge(denial, falsum)


def _clash(theorem: Theorem) -> tuple[Node, Theorem, Theorem] | None:
    if not is_refutation(theorem := unweakened(theorem)):
        return None
    denial, falsum = theorem.arguments
    if falsum.rule != "resolve" or len(falsum.arguments[1]) != 1:
        return None
    return denial, falsum.arguments[0], falsum.arguments[1][0]


def case_split(theorem: Theorem) -> list[tuple[Node, Theorem]] | None:
    """Two opposite cases, each with its proof of the goal."""
    if (clash := _clash(theorem)) is None:
        return None
    denial, second, first = clash
    if not is_refutation(second) or denial not in first.assumptions & second.assumptions:
        return None
    otherwise, case = second.arguments[0], negation(second.arguments[0])
    if first.formula != otherwise:
        return None
    in_case = first.arguments[1] if is_refutation(first) else rules.resolve(first, [rules.assume(case)])
    return [(case, _goal_from(in_case, denial)), (otherwise, _goal_from(second.arguments[1], denial))]


def _merged_choice(falsum: Theorem) -> tuple[Theorem, Conditional] | None:
    """A certificate may merge the step that promises a value with the step that refutes every value."""
    if falsum.rule != "resolve" or falsum.formula != FALSE or len(falsum.arguments[1]) < 2:
        return None
    source, (*conditions, last) = falsum.arguments
    if last.rule != "generalize" or not is_refutation(none := last.arguments[0]):
        return None
    found, refuted = none.arguments
    return rules.resolve(source, conditions), Conditional((last.arguments[1],), (found,), refuted)


def choice(theorem: Theorem) -> tuple[Theorem, Conditional] | None:
    """A theorem that some value exists, and the proof of the goal from such a value."""
    if (clash := _clash(theorem)) is None or clash[2].rule != "generalize":
        return _merged_choice(theorem)
    denial, promise, (none, name) = *clash[:2], clash[2].arguments
    if not is_refutation(none) or denial in promise.assumptions:
        return None
    return promise, Conditional((name,), (none.arguments[0],), _goal_from(none.arguments[1], denial))
