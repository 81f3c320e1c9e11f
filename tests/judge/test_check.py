"""The arguments of `check`."""

import time

import pytest

from verify import Claim, check, needed

TRUE_BUT_OPEN = Claim("open", "exp(x) + exp(-x) <= 2*exp(x^2/2)", obligation="a series")


def test_functions_and_definitions_of_ones_own():
    finding = check("v(x)>=0", functions=["f(x)"], where={"v(y)": "f(y)^2"})
    assert (finding.verdict, finding.read, finding.to_json()["read"]) == ("proved", *["f(x)^2 >= 0"] * 2)


def test_only_a_proved_claim_has_a_proof_to_read():
    assert "x^2 >= 0" in repr(check("x^2 >= 0").proof) and check("x^3 >= 0").proof is None


def test_an_example_is_completed_and_is_not_believed():
    assert check("x*y > 0", ["x > 3", "y > x"], example={"x": "10/3"}).example.values["x"] == "10/3"
    assert "of no use" in check("x > 0", ["x > 3"], example={"x": 1}).evidence
    assert str(check("x != 12345/7", example={"x": "12345/7"}).witness) == "x = 12345/7"


@pytest.mark.parametrize("shows", ["x^2 >= 0", "x^2 >= x"])
def test_a_limit_that_is_not_reached_changes_nothing(shows):
    heard = []
    watched = check(shows, timeout=600, progress=lambda *news: heard.append(news))
    assert (watched.to_json(), watched.certificate()) == (check(shows).to_json(), check(shows).certificate())
    assert ("Judging", 1, 1) in heard


def test_a_proof_that_never_ends_leaves_the_claim_undecided():
    finding = check(Claim("slow", "x^2 >= 0", proof=lambda proof: time.sleep(600)), timeout=0.3)
    assert finding.verdict == "undecided" and "time limit of 0.3 s" in finding.evidence


def test_dropping_hypotheses_ends_at_the_limit_too():
    needs = needed(Claim("c", "x^2 >= 0", ["x > 1", "x < 5"]), effort=10_000, timeout=0.3)
    assert [need.answer for need in needs] == ["not settled: stopped at the time limit of 0.3 s"] * 2


def test_a_search_that_is_stopped_keeps_its_count():
    def stop_when_under_way(stage, done, total):
        if stage == "Searching" and done and not stops:
            stops.append(done)
            raise KeyboardInterrupt

    stops = []
    finding = check(TRUE_BUT_OPEN, effort=10_000, timeout=600, progress=stop_when_under_way)
    assert finding.verdict == "tested" and finding.evidence.endswith("interrupted")
