"""What is known of one claim."""

from dataclasses import dataclass, field
from typing import Any

from verify.claims.claim import Claim
from verify.search.results import SearchResult
from verify.trusted.certificate import Checked
from verify.trusted.language.statements import Instance


@dataclass
class Evidence:
    """`checked` is the kernel's view of `entry`. It gives a verdict only once the lemmas are established."""

    entry: dict[str, Any] | None = None
    checked: Checked | None = None
    lemmas: tuple[Claim, ...] = ()
    witness: Instance | None = None
    confirmation: str = ""
    example: Instance | None = None
    search: SearchResult | None = None
    effort: float = 0  # of that search
    open_goal: str = ""
    conflict: str = ""  # why nothing found here is believed, as when two methods disagree
    remarks: list[str] = field(default_factory=list)

    @property
    def interrupted(self) -> bool:
        return self.search is not None and self.search.interrupted
