"""What a proof script wrote down. It guides the choice of lines and their spelling, and is not believed."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass, field
from typing import Any

from verify.claims.claim import Claim
from verify.exposition.polynomials import tidied
from verify.trusted.language.macros import Macro, define, expand
from verify.trusted.language.parser import parse, parse_signature
from verify.trusted.language.terms import Term, substitute
from verify.trusted.model.problem import Problem

_WORTH_A_NAME = 9  # a definition with fewer symbols is written out


@dataclass
class Hints:
    milestones: list[Term] = field(default_factory=list)  # the formulas that the script set out to prove
    vocabulary: list[Term] = field(default_factory=list)  # everything else that it wrote
    definitions: dict[str, tuple[tuple[str, ...], Term]] = field(default_factory=dict)  # parameters and body
    macros: dict[str, Macro] = field(default_factory=dict)  # the same, written out
    functions: list[Macro] = field(default_factory=list)  # those that it passed to lemmas and rules
    rules: set[str] = field(default_factory=set)


def hints_for(claim: Claim, problem: Problem) -> Hints:
    recorder = _Recorder(problem)
    if claim.proof is not None:
        with suppress(Exception):  # a script is anyone's code, and what it said before it stopped still helps
            claim.proof(recorder)
    return recorder.hints


class _Recorder:
    """Takes the place of a Proof, and proves nothing."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.hints = problem, Hints(macros=dict(problem.abbreviations))
        self.unnamed: dict[str, Macro] = {}  # the abbreviations that the reader is spared

    def __getattr__(self, name: str) -> Any:
        return lambda *arguments, **values: nullcontext()

    def _read(self, text: str, apart: Sequence[str] = ()) -> Term:
        own = frozenset({*self.problem.functions, *self.hints.macros, *self.unnamed})
        return tidied(expand(parse(text, own), {n: m for n, m in self.unnamed.items() if n not in apart}))

    def _mark(self, *facts: Any) -> None:
        self.hints.milestones += [self._read(fact) for fact in facts if isinstance(fact, str)]

    def _note(self, *texts: Any) -> None:
        for head, arrow, body in (str(text).rpartition("->") for text in texts):
            parameters = tuple(name.strip() for name in head.split(","))
            self.hints.vocabulary.append(term := self._read(body, parameters))
            self.hints.functions += [Macro(parameters, term)] * bool(arrow)

    def let(self, definitions: Mapping[str, str] | None = None, /, **constants: str) -> None:
        for head, text in {**(definitions or {}), **constants}.items():
            name, parameters = parse_signature(head)
            body, written = self._read(text, parameters), {head: text}
            macro = define(written, {**self.hints.macros, **self.unnamed})[name]
            if self.hints.macros.get(name) == macro:
                self.unnamed.pop(name, None)
            elif name in self.hints.macros or name in self.unnamed or body.size < _WORTH_A_NAME:
                self.unnamed[name] = Macro(parameters, body).with_private_parameters()
            else:
                self.hints.macros[name], self.hints.definitions[name] = macro, (parameters, body)

    def have(self, formula: str, by: Sequence[Any] | None = None) -> None:
        self._mark(formula)
        self.done(by or ())

    def done(self, by: Sequence[Any]) -> None:
        self._note(*(fact for fact in by if isinstance(fact, str)))

    def use(self, claim: Claim, /, **values: str) -> None:
        self._note(*values.values())

    def rule(self, name: str, /, **values: str) -> None:
        self.hints.rules.add(name)
        self._note(*values.values())

    def at(self, fact: Any, *values: str) -> None:
        self._note(*values)
        if isinstance(fact, str):
            instance = self._read(fact)
            for value in values:
                if not instance.op.startswith("forall"):
                    return
                instance = substitute(instance.args[0], {instance.name: self._read(value)})
            self.hints.milestones.append(instance.args[1] if instance.op == "implies" else instance)

    def algebra(self, formula: str, given: Sequence[str], /, **values: str) -> None:
        images = {name: self._read(text) for name, text in values.items() if "->" not in str(text)}
        plain = [self._read(text, list(values)) for text in (formula, *given)]
        # An abbreviation may mention a plain variable, which then needs its value too.
        open_ended = {n: m for n, m in self.hints.macros.items() if m.free & set(images) and n not in images}
        goal, *premises = (substitute(expand(term, open_ended), images) for term in plain)
        self.hints.milestones.append(goal)
        self.hints.vocabulary += [*images.values(), *premises]

    def witness(self, value: str) -> None:
        self._note(value)

    def show(self, formula: str, *more: Any, **named: Any) -> AbstractContextManager[None]:
        self._mark(formula)
        return self._block()

    induction = pointwise = termwise = show

    def case(self, condition: str) -> AbstractContextManager[None]:
        self._note(condition)
        return self._block()

    @contextmanager
    def _block(self) -> Iterator[None]:
        outer = dict(self.unnamed)
        yield
        self.unnamed = outer
