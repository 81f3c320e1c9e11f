import pytest

from verify.judge import inquiry


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    """What matters here is what the judge makes of a search, so an ordinary one is cut to a glance."""
    search = inquiry.search
    monkeypatch.setattr(
        inquiry,
        "search",
        lambda problem, effort, **rest: search(problem, 0.02 if effort <= 1 else effort, **rest),
    )
