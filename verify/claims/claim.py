"""Claims are data: the same object is proved, searched, printed and rechecked."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from verify.symbolic.reading import Formula, Texts, notes_of, read_statement
from verify.trusted.errors import InputError
from verify.trusted.language.statements import Instance, Model, Statement

KINDS = ("result", "part", "step", "remark", "repair", "special-case", "extension")


@dataclass(frozen=True, eq=False)
class Claim:
    """A statement with its place in a paper. Its verdict is computed, and then compared with `expected`.

    A claim with `parts` in place of `shows` is their conjunction. Formulas may be text, LaTeX or sympy, and
    become text at once; what sympy's symbols assume joins `given` and `integers`.
    """

    id: str
    shows: Formula = ""
    given: Sequence[Formula] = ()
    model: Model = Model()
    integers: Sequence[Formula] = ()
    functions: Sequence[Formula] = ()
    where: Mapping[Formula, Formula] = field(default_factory=dict)
    parts: Sequence[Claim] = ()

    kind: str = "result"
    title: str = ""
    source: str = ""  # section, statement and TeX label
    reading: str = ""  # every choice made in turning the printed words into this formula
    expected: str | None = None

    # Hints. None of them is believed: the kernel checks the proof, and instances are decided afresh.
    proof: Callable[[Any], None] | None = None
    witness: Instance | None = None
    example: Instance | None = None
    obligation: str = ""  # what a proof still lacks

    # The printed argument.
    cites: Sequence[str] = ()  # ids of the claims that the printed proof relies on
    mends: str = ""  # id of the claim that this one corrects
    typo: bool = False  # as printed, with a slip that the mended claim removes
    comment: str = ""  # what the finding means for a reader

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"claim {self.id}: the kind must be one of {', '.join(KINDS)}")
        is_empty = isinstance(self.shows, str) and not self.shows.strip()
        if is_empty != bool(self.parts):
            raise InputError(f"claim {self.id}: give either `shows`, such as 'x^2 >= 0', or `parts`")
        for name in ("given", "integers", "functions", "cites"):
            if isinstance(getattr(self, name), str):
                raise InputError(f"claim {self.id}: `{name}` must be a list of texts, not one text")
        for names, (kind, wanted) in _FIELD_TYPES.items():
            for name in names:
                if not isinstance(value := getattr(self, name), kind):
                    raise InputError(
                        f"claim {self.id}: `{name}` must be {wanted}, not {type(value).__name__}"
                    )
        if not is_empty:
            texts = read_statement(
                self.shows, self.given, self.model, self.integers, self.functions, self.where
            )
            for name in ("shows", "given", "integers", "functions", "where"):
                if not _is_same(getattr(self, name), new := getattr(texts, name)):
                    object.__setattr__(self, name, new)

    def __bool__(self) -> bool:
        raise TypeError("a claim has no truth value until it is checked")

    def _repr_html_(self) -> str:
        from verify.claims.mathml import claim_html

        return claim_html(self)

    @property
    def statement(self) -> Statement:
        if self.parts:
            raise InputError(f"{self.id} has parts: name one of {', '.join(part.id for part in self.parts)}")
        return self._texts.statement

    @property
    def notes(self) -> tuple[str, ...]:
        """How each doubtful place in its LaTeX or sympy was read."""
        return notes_of(self._texts.all)

    @property
    def _texts(self) -> Texts:
        return Texts(
            self.shows, tuple(self.given), self.model, tuple(self.integers), tuple(self.functions), self.where
        )


def _is_same(given: Any, read: Any) -> bool:
    """A list of plain texts stays the list that it is."""
    return given is read or isinstance(given, list) and list(map(id, given)) == list(map(id, read))


# Claims are written by hand. A generator of hypotheses is the worst slip: it is empty when read again.
_FIELD_TYPES: dict[tuple[str, ...], tuple[Any, str]] = {
    ("id", "title", "source", "reading", "obligation", "mends", "comment"): (str, "text"),
    ("given", "integers", "functions", "cites", "parts"): (Collection, "a list"),
    ("model",): (Model, 'a Model, such as Model(prior="beta(1,1)")'),
    ("where",): (Mapping, "a dict"),
    ("witness", "example"): (Instance | None, 'an Instance, such as Instance({"x": "1/2"})'),
    ("proof",): (Callable | None, "a function of one Proof"),
}
