"""How near a search came to breaking a bound."""

from verify import Finding

EXPLANATION = (
    "The relative slack is the larger side less the smaller, over the sum of their sizes. "
    "This is the least that a search found, so the true least may be smaller."
)


def least(finding: Finding) -> str:
    search = finding.search
    if search is None or search.smallest_slack is None:
        return ""
    return f"{search.smallest_slack:.2g}" + (f" at {search.slack_at}" if search.slack_at else "")


def relative(finding: Finding) -> str:
    search = finding.search
    if search is None or search.relative_slack is None:
        return ""
    return f"{search.relative_slack:.2g}" + (
        f" at {search.relative_slack_at}" if search.relative_slack_at else ""
    )


def tightness(finding: Finding) -> str:
    """The plain slack would mislead here: it shrinks with the scale of both sides."""
    return (text := relative(finding)) and f"the least relative slack found is {text}"
