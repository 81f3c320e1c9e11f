"""What a referee would say of the paper that is no formula. A note names the claims that bear it out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar


@dataclass(frozen=True)
class Amendment:
    """A result that is proved only in a changed form. `as_printed` is the claim that audits the printed one.

    `statement` is the result in words, with [-what goes-] and {+what comes+} marked.
    """

    result: str
    statement: str
    as_printed: str
    is_slip: bool = False  # nobody would read the printed form literally

    @property
    def claims(self) -> list[str]:
        return [self.as_printed]

    def pieces(self) -> Iterator[tuple[str, str]]:
        """Each stretch of the statement, after "-" if it goes, "+" if it comes, and "" if it stays."""
        for piece in filter(None, re.split(r"(\[-.*?-\]|\{\+.*?\+\})", self.statement)):
            yield (piece[1], piece[2:-2]) if piece[:2] in ("[-", "{+") else ("", piece)


@dataclass(frozen=True)
class Caveat:
    """A limit or a gap that leaves every verdict as it is."""

    result: str
    place: str
    text: str
    claims: Sequence[str] = ()


@dataclass(frozen=True)
class Slip:
    """A typo. Its texts may hold $LaTeX$. `claim` audits it as printed, if it is in a formula."""

    result: str
    place: str
    printed: str
    meant: str
    claim: str = ""


@dataclass(frozen=True)
class Account:
    """How an erratum tells a fault. Its texts may hold $LaTeX$, and a lower `rank` matters more.

    The formula of the claim `worked` ends the `example`. The claims in `proved` follow the
    `correction`, with their proofs.
    """

    result: str
    rank: int
    gist: str
    fault: str
    outcome: str = ""  # for the heading, where the verdict alone would mislead
    example: str = ""
    worked: str = ""
    also: Sequence[str] = ()  # further counterexamples
    correction: str = ""
    proved: Sequence[str] = ()

    @property
    def claims(self) -> list[str]:
        return [name for name in (self.worked, *self.also, *self.proved) if name]


@dataclass(frozen=True)
class Carrying:
    """How a result whose formula spells out the paper's dynamics is read in a model with others."""

    result: str
    remark: str
    rewriting: Mapping[str, str] = field(default_factory=dict)
    is_possible: bool = True


Note = Amendment | Caveat | Slip | Account | Carrying
NoteKind = TypeVar("NoteKind", bound=Note)
