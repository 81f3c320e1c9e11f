"""A proof as a Python session shows it: as text, and in Jupyter as mathematics."""

from dataclasses import dataclass
from html import escape

from verify.claims.claim import Claim
from verify.claims.mathml import formula_html, table_html
from verify.exposition.lines import Line, Piece, as_text
from verify.trusted.language.terms import Term

GAP = "[n] stands for the larger side of line n less its smaller side."


@dataclass(frozen=True, repr=False)
class ReadableProof:
    """The lines of the proof that the kernel accepted. Lemmas are cited by id."""

    claim: Claim
    lines: list[Line]

    @property
    def uses_gaps(self) -> bool:
        terms = (piece for line in self.lines for piece in line.reason if isinstance(piece, Term))
        return any(name.startswith("[") for term in terms for name in term.free)

    def __repr__(self) -> str:
        rows = []
        for line in self.lines:
            text = f"{line.lead} {as_text(line.formula)}".strip()
            reason = "".join(map(as_text, line.reason))
            rows.append(f"{_label(line):>5} {'  ' * line.depth}{text}    {reason}".rstrip())
        return "\n".join(rows + [GAP] * self.uses_gaps)

    def _repr_html_(self) -> str:
        rows = []
        for line in self.lines:
            said = f"{'&emsp;' * line.depth}{escape(line.lead)} {_html(line.formula)}"
            rows.append((_label(line), f"{said}&emsp;<small>{''.join(map(_html, line.reason))}</small>"))
        return table_html(f"Proof of {self.claim.id}", [*rows, ("", GAP * self.uses_gaps)])


def _label(line: Line) -> str:
    return "" if line.number is None else f"({line.number})"


def _html(piece: Piece) -> str:
    return formula_html(as_text(piece)) if isinstance(piece, Term) else escape(str(piece))
