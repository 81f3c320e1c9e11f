"""What a search reports."""

from dataclasses import dataclass

from verify.trusted.language.statements import Instance


@dataclass(frozen=True)
class SearchResult:
    """Every instance here was decided rigorously against the statement itself.

    The slack of `left <= right` is right - left; its relative slack is that over |left| + |right|.
    """

    witness: Instance | None = None  # meets the hypotheses, and the conclusion is false
    undefined_at: Instance | None = None  # meets the hypotheses, and the conclusion has no value
    example: Instance | None = None  # meets the hypotheses, and the conclusion is true
    admissible: int = 0  # distinct instances that met the hypotheses and were settled
    region: str = ""  # where those instances lay
    seed: int = 0
    smallest_slack: float | None = None
    slack_at: Instance | None = None
    relative_slack: float | None = None
    relative_slack_at: Instance | None = None
    tried: int = 0
    suspect: Instance | None = None  # seemed to break the statement, but could not be decided
    interrupted: bool = False
    lost_chunks: int = 0  # parts of the search that no worker survived
