"""A proof before it is numbered: steps, in blocks that open with an assumption."""

from __future__ import annotations

from dataclasses import dataclass, field

from flint import fmpq

from verify.trusted.kernel.normal import Node
from verify.trusted.kernel.rules import Theorem
from verify.trusted.language.terms import Term


@dataclass(frozen=True)
class Cited:
    """A lemma, with the values that are put for its variables."""

    id: str
    values: tuple[tuple[Term, Term], ...] = ()


@dataclass(frozen=True)
class Move:
    """Something that is done with the lines cited, such as integrating."""

    name: str


@dataclass(frozen=True)
class Fact:
    """General mathematics or an assumption of the model, by its name or its formula."""

    name: str | Term
    values: tuple[tuple[Term, Term], ...] = field(default=(), compare=False)


THE_MODEL = Fact("the assumptions on the model")


@dataclass(frozen=True)
class Hypothesis:
    formula: Term
    in_the_model: bool  # there, a variable's range goes without saying


@dataclass(frozen=True)
class Split:
    condition: Term


@dataclass(frozen=True)
class Gap:
    """The larger side of a comparison less its smaller side: written out, and the step that states it."""

    written: Term
    step: Step | None = None


@dataclass(frozen=True)
class Equation:
    """Two sums of products that are equal."""

    left: list[tuple[fmpq, list[Gap]]]
    right: list[tuple[fmpq, list[Gap]]]


@dataclass(eq=False)
class Step:
    theorem: Theorem
    formula: Term
    grounds: Grounds = ()
    lead: str = ""  # an assumption has one
    equation: Equation | None = None
    last_case: Block | None = None  # a block that ends with this very formula

    @property
    def wording(self) -> tuple[object, ...]:
        return self.lead, self.formula


@dataclass(eq=False)
class Block:
    assumptions: tuple[Node, ...] = ()
    names: dict[str, str] = field(default_factory=dict)  # the variables that it fixes, and their letters
    opening: Step | None = None
    items: list[Step | Block] = field(default_factory=list)
    stated: dict[Node, Step | Block] = field(default_factory=dict)
    seen: dict[Theorem, Grounds] = field(default_factory=dict)

    @property
    def wording(self) -> tuple[object, ...]:
        return tuple(item.wording for item in (self.opening, *self.items) if item is not None)


Ground = Step | Block | Cited | Move | Fact | Hypothesis | Split
Grounds = tuple[Ground, ...]
