"""What a proof script can say. Scripts are hints: the kernel checks whatever they produce."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

from verify.claims.claim import Claim
from verify.symbolic.reading import Formula

Fact = Any  # what `have`, `use`, `rule`, `at` and a finished block give back; its formula does as well


class Proof(ABC):
    """A goal and the facts at hand. When the script or a block ends, the tactics must close its goal.

    A formula is text, LaTeX or sympy, and may use the claim's abbreviations. A function is passed as
    "x -> x^2", as "j, p -> p^j", or as a sympy Lambda.
    """

    @abstractmethod
    def let(self, definitions: Mapping[Formula, Formula] | None = None, /, **constants: Formula) -> None:
        """Abbreviate, as in let(m="mu(t, k)") or let({"F(j)": "n(t, j)*mu(t, j)"})."""

    @abstractmethod
    def have(self, formula: Formula, by: Sequence[Fact] | None = None) -> Fact:
        """Prove a formula with the tactics. `by` names the facts to combine, beside signs and ranges."""

    @abstractmethod
    def use(self, claim: Claim, /, **values: Formula) -> Fact:
        """Cite another claim, after proving its hypotheses. An unnamed variable stands for itself."""

    @abstractmethod
    def rule(self, name: str, /, **values: Formula) -> Fact:
        """Cite a theorem from the kernel's table of general mathematics, after proving its premises."""

    @abstractmethod
    def at(self, fact: Fact, *values: Formula) -> Fact:
        """Put values for the leading `forall` variables of a fact, in order."""

    @abstractmethod
    def algebra(self, formula: Formula, given: Sequence[Formula], /, **values: Formula) -> Fact:
        """Prove `formula` from `given` for plain real variables, then put `values` in and prove `given`."""

    @abstractmethod
    def obtain(self, name: Formula, fact: Fact) -> Fact:
        """Name a value that an `exists` fact promises."""

    @abstractmethod
    def intro(self) -> None:
        """Fix the goal's leading `forall` variables, under their written names, and assume its premises."""

    @abstractmethod
    def witness(self, value: Formula) -> None:
        """Choose the value for a goal that starts with `exists`."""

    @abstractmethod
    def suppose_not(self) -> Fact:
        """Assume that the goal is false. The goal becomes a contradiction."""

    @abstractmethod
    def done(self, by: Sequence[Fact]) -> None:
        """Close the current goal, from these facts."""

    @abstractmethod
    def show(self, formula: Formula) -> AbstractContextManager[Fact]:
        """A block that proves a formula, with its `forall` variables fixed and its premises assumed."""

    @abstractmethod
    def case(self, condition: Formula) -> AbstractContextManager[Fact]:
        """A block that proves the current goal under a condition. After it, the condition is false."""

    @abstractmethod
    def induction(self, formula: Formula, downward: bool = False) -> AbstractContextManager[Fact]:
        """A block for the step of `forall j in a..b: A(j)`: for a <= j < b, from A(j) to A(j + 1).

        With `downward`, it goes from A(j + 1) to A(j). The block gives the assumed formula as its fact.
        The base case must be within the tactics' reach before the block.
        """

    @abstractmethod
    def pointwise(self, comparison: Formula, name: Formula = "p") -> AbstractContextManager[Fact]:
        """A block that compares integrals against the prior by their integrands, at `name` in [0, 1].

        In a product of integrals, the last one is opened. A strict comparison under a prior without atoms
        is needed only for 0 < p < 1.
        """

    @abstractmethod
    def termwise(self, comparison: Formula, name: Formula = "j") -> AbstractContextManager[Fact]:
        """A block that compares sums over one range by their terms, at the index `name`."""
