"""The few kinds of thing that a report is made of, whatever its format."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from verify.trusted.language.terms import Term


class Code(str):
    """An id or a command."""


class Bold(str):
    pass


class Deleted(str):
    pass


class Inserted(str):
    pass


class Tex(str):
    """A formula in LaTeX. Only our own notes have them: a user's text never becomes one."""


@dataclass(frozen=True)
class Link:
    text: str
    anchor: str


@dataclass(frozen=True)
class Badge:
    """A verdict or a standing. The tone is true, false, broken, minor or open."""

    text: str
    tone: str


Inline = str | Term | Link | Badge
Text = Sequence[Inline]


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    anchor: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: Text
    is_for_screen: bool = False  # it is only links


@dataclass(frozen=True)
class Formula:
    """On a line of its own."""

    term: Term


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Table:
    """`widths` are shares of a printed line."""

    head: Sequence[str]
    rows: Sequence[Sequence[Text]]
    widths: Sequence[float]


@dataclass(frozen=True)
class ProofLine:
    number: int | None
    depth: int
    text: Text
    reason: Text


@dataclass(frozen=True)
class ProofText:
    lines: Sequence[ProofLine]


@dataclass(frozen=True)
class Fold:
    """On a screen only the summary shows, until it is opened or a link leads to it."""

    anchor: str
    summary: Text
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Drawing:
    """For HTML only."""

    html: str
    caption: Text


@dataclass(frozen=True)
class NewPage:
    pass


Block = Heading | Paragraph | Formula | Bullets | Table | ProofText | Fold | Drawing | NewPage


def separated(parts: Iterable[Text], by: str = ", ", last: str | None = None) -> list[Inline]:
    found = [part for part in parts if part]
    joints = [by] * (len(found) - 2) + [last or by] * (len(found) > 1) + [""]
    return [
        piece for part, joint in zip(found, joints, strict=False) for piece in (*part, joint) if piece != ""
    ]


def noted(text: str) -> list[Inline]:
    """One of our notes, with its $LaTeX$."""
    return [Tex(piece) if index % 2 else piece for index, piece in enumerate(text.split("$")) if piece]
