import pytest

from verify.trusted.errors import VerifyError


@pytest.fixture(autouse=True)
def faults_in_the_screen_are_not_passed_over(monkeypatch):
    monkeypatch.setattr("verify.search.local.sampler.PASSED_OVER", (VerifyError, ArithmeticError))
