"""A proof for a reader: lines, each with a formula and a reason."""

from dataclasses import dataclass
from enum import StrEnum

from verify.symbolic.typeset import chained_text
from verify.trusted.language.terms import (
    ONE,
    ZERO,
    Term,
    apply,
    var,
)

CONTRADICTION = apply("==", ZERO, ONE)


class Role(StrEnum):
    NOTATION = "notation"  # the same in every proof
    DEFINITION = "definition"
    ASSUMPTION = "assumption"
    STEP = "step"


@dataclass(frozen=True)
class Lines:
    """A reference to one line, or to a run of them."""

    first: int
    last: int

    def __str__(self) -> str:
        return f"({self.first})" if self.first == self.last else f"({self.first})-({self.last})"


@dataclass(frozen=True)
class Lemma:
    """A reference to another claim."""

    id: str

    def __str__(self) -> str:
        return self.id


Piece = str | Term | Lines | Lemma


@dataclass(frozen=True)
class Line:
    """An assumption holds for the deeper lines that follow it, or with none, to the end of its own depth."""

    role: Role
    number: int | None  # definitions have none
    depth: int
    lead: str  # the words before the formula, such as "Suppose"
    formula: Term
    reason: tuple[Piece, ...]
    is_claim: bool = False  # the formula is the statement's conclusion

    def to_json(self) -> dict[str, object]:
        runs = [piece for piece in self.reason if isinstance(piece, Lines)]
        return {
            "number": self.number,
            "depth": self.depth,
            "role": self.role.value,
            "formula": as_text(self.formula),
            "reason": "".join(map(as_text, self.reason)) or self.role.value,
            "uses": [number for run in runs for number in range(run.first, run.last + 1)],
            "lemmas": [piece.id for piece in self.reason if isinstance(piece, Lemma)],
        }


def as_text(piece: Piece) -> str:
    """Formulas are in the statement language."""
    return chained_text(piece) if isinstance(piece, Term) else str(piece)


def gap_of(number: int) -> Term:
    """In an identity, [3] stands for the larger side of line 3 less its smaller side."""
    return var(f"[{number}]")
