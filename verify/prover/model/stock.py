"""The lemmas that fit one statement's model, and their instances.

An instance is assumed while the quantities are opaque. Only those that a proof uses are cited in the end.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

from verify.claims.claim import Claim
from verify.prover.core.context import Context
from verify.prover.core.derived import discharged, exactly
from verify.prover.model.fitting import fitted
from verify.prover.model.matching import UNKNOWN, Values, unknowns
from verify.prover.model.opaque import OPAQUE, WEIGHTED, View, opaque, subjects, use_of
from verify.trusted.errors import ProofFailed
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import Function, bind, substitute
from verify.trusted.kernel.definedness import Sequent, normal_form, sequent
from verify.trusted.kernel.formulas import FALSE, TRUE, all_of, members
from verify.trusted.kernel.normal import Node, Poly, variable
from verify.trusted.kernel.rules import Theorem
from verify.trusted.kernel.translate import translate
from verify.trusted.language.terms import apply
from verify.trusted.model.problem import Problem, elaborate
from verify.trusted.model.quantities import QUANTITIES

Images = dict[str, Any]  # a Poly for each variable, and a Function for each "f()"


class Entry:
    """A formula about opaque quantities. `images` puts in the model at hand, and else unknowns."""

    claim: Claim | None = None  # None for a definition
    functions: tuple[str, ...] = ()  # its own, of one variable each

    def __init__(self, asked: Sequent, images: Images) -> None:
        self.asked, self.images = asked, images
        self._patterns: dict[tuple[Function, ...], list[Node]] = {}

    @property
    def about(self) -> Node:
        return self.asked.conclusion

    def with_functions(self, functions: Sequence[Function]) -> Images:
        return self.images | {f"{name}()": f for name, f in zip(self.functions, functions, strict=True)}

    def patterns(self, functions: tuple[Function, ...]) -> list[Node]:
        """What it is about, those with the most unknowns first."""
        if functions not in self._patterns:
            found = subjects(substitute(self.about, self.with_functions(functions)))
            self._patterns[functions] = sorted(found, key=lambda atom: (-len(unknowns(atom)), atom))
        return self._patterns[functions]

    @cached_property
    def unknowns(self) -> list[str]:
        found = (value for value in self.images.values() if isinstance(value, Poly))
        return sorted({name for form in found for name in unknowns(form)})

    def instance(self, values: Values, functions: Sequence[Function] = ()) -> "Instance":
        known = tuple(sorted(values.items()))
        return Instance(self, known, tuple(functions))


class Lemma(Entry):
    def __init__(self, claim: Claim, problem: Problem, view: View, parameters: Values) -> None:
        self.claim, self.functions, self._patterns = claim, tuple(problem.functions), {}
        self.problem = opaque(problem, tuple((name, tuple(map(_extra, row))) for name, row in view.extras))
        # The model at hand is read at the lemma's T, and at the values of its parameters that are matched.
        moved = {name: variable(UNKNOWN + _extra(name)) for name in ("T", *view.moving)}
        own = (*problem.variables, *map(_extra, view.moving))
        self.images = {name: variable(UNKNOWN + name) for name in own}
        self.images |= {name.removeprefix(UNKNOWN): substitute(v, moved) for name, v in parameters.items()}
        for name, macro in view.setting.functions.items():
            if name not in problem.setting.functions:
                self.images[f"{name}()"] = (macro.parameters, substitute(translate(macro.body), moved))

    @cached_property
    def asked(self) -> Sequent:  # type: ignore[override]
        return sequent(self.problem)

    @cached_property
    def about(self) -> Node:
        stated = (self.problem.conclusion, *self.problem.given)
        return all_of(normal_form(term, self.problem.setting) for term in stated)


def _extra(name: str) -> str:
    """A lemma's own name for a variable that the symbols carry."""
    return name if name in ("B", "T") else f"%{name}"


@dataclass(frozen=True)
class Instance:
    entry: Entry
    values: tuple[tuple[str, Poly], ...]
    functions: tuple[Function, ...]

    @cached_property
    def images(self) -> Images:
        values = dict(self.values)
        return {
            name: substitute(image, values)
            if isinstance(image, Poly)
            else (image[0], substitute(image[1], values))
            for name, image in self.entry.with_functions(self.functions).items()
        }

    @cached_property
    def premises(self) -> list[Node]:
        return [substitute(hypothesis, self.images) for hypothesis in self.entry.asked.hypotheses]

    @cached_property
    def conclusion(self) -> Node:
        return substitute(self.entry.asked.conclusion, self.images)


class Stock:
    def __init__(self, view: View, claims: Iterable[Claim]) -> None:
        self.view = view
        self._claims = [(claim, _quantities_named(claim)) for claim in claims]
        self._lemmas: dict[Claim, Lemma | None] = {}
        self._definitions: dict[str, Entry] = {}
        self.assumed: dict[Node, tuple[Instance, list[str]]] = {}
        self.unproved: set[Node] = set()  # hypotheses about the model that were tried in vain

    def lemma(self, claim: Claim) -> Lemma | None:
        if claim not in self._lemmas:
            problem = elaborate(claim.statement)
            parameters = fitted(problem, self.view.setting)
            self._lemmas[claim] = None if parameters is None else Lemma(claim, problem, self.view, parameters)
        return self._lemmas[claim]

    def about(self, quantities: frozenset[str], misses: int) -> Iterator[Entry]:
        """The entries that name one of these quantities, and at most that many others."""
        for claim, named in self._claims:
            if named & quantities and len(named - quantities) <= misses and (lemma := self.lemma(claim)):
                yield lemma
        for name in OPAQUE:
            if name in quantities and name != "h" and QUANTITIES[name].definition:
                yield self._definitions.get(name) or self._definitions.setdefault(
                    name, self._definition(name)
                )

    def nearest(self, quantities: frozenset[str]) -> list[Claim]:
        """The lemmas about these quantities, first those that name most of them and fewest others."""
        ranked = sorted(self._claims, key=lambda row: (-len(row[1] & quantities), len(row[1] - quantities)))
        return [claim for claim, named in ranked if named & quantities and self.lemma(claim)]

    def about_the_model(self) -> Iterator[Lemma]:
        """The lemmas that name no quantity, but show that a model belongs to a class."""
        return filter(None, (self.lemma(claim) for claim, named in self._claims if not named))

    def _definition(self, name: str) -> Entry:
        setting, use = self.view.problem.setting, use_of(name)
        formula = normal_form(apply("==", use, setting.definition(name)(*use.args)), setting)
        own = (*sorted(use.free), *dict(self.view.extras)[name])
        entry = Entry(Sequent((), TRUE, formula, FALSE), {each: variable(UNKNOWN + each) for each in own})
        entry.functions = ("f%",) if name in WEIGHTED else ()
        return entry

    def conclude(self, instance: Instance, premises: Sequence[Theorem]) -> Theorem:
        """The instance's conclusion. What is assumed for it holds for all values of the local variables."""
        asked = instance.entry.asked
        clause = closure = substitute(asked.formula, instance.images)
        local = sorted(name for name in clause.free - {*self.view.problem.variables} if "()" not in name)
        for name in reversed(local):
            closure = bind("forall", name, closure)
        self.assumed[closure] = (instance, local)
        theorem = rules.assume(closure)
        for name in local:
            theorem = rules.specialize(theorem, variable(name))
        goal = substitute(asked.goal, instance.images)
        theorem = exactly(rules.resolve(theorem, premises), goal)
        if goal == instance.conclusion:
            return theorem
        return rules.conjoin([rules.conjunct(theorem, part) for part in members("and", instance.conclusion)])

    def written_out(self, theorem: Theorem, context: Context) -> Theorem:
        """The theorem about the quantities themselves, from the hypotheses in that context and the lemmas."""
        view, assumptions = self.view, sorted(theorem.assumptions)
        closed = discharged(assumptions, theorem)
        clause = rules.instantiate(closed, view.definitions([closed.formula]))
        met = []
        for assumption in assumptions:
            if (formula := view.written_out(assumption)) != TRUE:
                found = self._cited(assumption, context) if assumption in self.assumed else None
                if (found := found or context.prove(formula)) is None or found.formula != formula:
                    raise ProofFailed("a lemma does not fit once its quantities are written out")
                met.append(found)
        return exactly(rules.resolve(clause, met), view.written_out(theorem.formula))

    def _cited(self, assumption: Node, context: Context) -> Theorem | None:
        instance, local = self.assumed[assumption]
        if (claim := instance.entry.claim) is None:
            return None
        context.session.cited[claim.id] = claim
        cited = rules.lemma(claim.id, claim.statement)
        images = {name: image for name, image in instance.images.items() if name in cited.formula.free}
        theorem = rules.instantiate(cited, self.view.images(images))
        for name in reversed(local):
            theorem = rules.generalize(theorem, name)
        return theorem


def _quantities_named(claim: Claim) -> frozenset[str]:
    """From the text, so that a lemma that is of no use is never parsed."""
    text = " ".join([claim.shows, *claim.given, *claim.where.values()])
    return frozenset(re.findall(r"(\w+)\(", text)).intersection(OPAQUE)


def choices(entry: Entry, functions: Sequence[Function]) -> Iterator[tuple[Function, ...]]:
    return product(functions, repeat=len(entry.functions))


def completed(
    entry: Entry, values: Values, names: Mapping[str, Poly], local: Sequence[Poly]
) -> Iterator[Values]:
    """With the unknowns that no quantity fixed: B and T as they are, and any local variable for w."""
    missing = [name for name in entry.unknowns if name not in values]
    options = [[names[name]] if name in names else local if name == f"{UNKNOWN}w" else [] for name in missing]
    return (values | dict(zip(missing, chosen, strict=True)) for chosen in product(*options))
