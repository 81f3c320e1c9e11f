import pytest

CLAIMS = """
from verify import Claim

true = Claim("true", "x^2 >= 0")
known_false = Claim("known-false", "x^3 >= 0", expected="refuted")
false = Claim("false", "x^2 >= x")
stuck = Claim("stuck", "x^3 >= 0", ["x >= 0"], proof=lambda proof: proof.have("x >= 7"))
"""


@pytest.fixture
def pytest_run(pytester):
    # In this process, pytester would unload modules that python-flint cannot load twice.
    return lambda *words: pytester.runpytest_subprocess("-p", "no:hypothesispytest", *words)


def test_each_claim_is_a_test_that_explains_its_failure(pytester, pytest_run):
    pytester.makepyfile(my_claims=CLAIMS + 'malformed = Claim("malformed", "x +")')
    result = pytest_run()
    result.assert_outcomes(passed=2, failed=3)
    result.stdout.fnmatch_lines(
        [
            "false is refuted, not proved",
            "*witness: x = *",
            "stuck is tested, not proved",
            "*hypotheses: x >= 0",
            "*no proof:*7*",
            "*in malformed: syntax error*",
        ]
    )


def test_a_list_of_any_name_is_collected(pytester, pytest_run):
    pytester.makepyfile(my_claims='from verify import Claim\nfamily = [Claim("false", "0 > 1")]')
    pytest_run().assert_outcomes(failed=1)


def test_a_test_module_offers_only_its_list(pytester, pytest_run):
    pytester.makepyfile(test_mine=CLAIMS + "CLAIMS = [true]", claims="raise SystemExit('not ours')")
    pytest_run().assert_outcomes(passed=1)


def test_the_papers_suite_runs_from_the_package(pytest_run):
    result = pytest_run("--pyargs", "proofs_check.suite", "-k", "lemma-E.2", "-v")
    result.stdout.fnmatch_lines(["*::lemma-E.2 PASSED*"])
    assert result.ret == 0


def test_another_project_is_left_alone(pytester, pytest_run):
    pytester.makepyfile(
        test_theirs="import sys\ndef test_not_loaded():\n    assert 'verify' not in sys.modules",
        insurance_claims="class Claim(dict): 'to verify'\nraise SystemExit('not ours')",
    )
    pytester.maketxtfile(test_manual=">>> 1 + 1\n2")
    pytest_run().assert_outcomes(passed=2)


def test_a_claim_is_collected_once(pytester, pytest_run):
    pytester.makeini("[pytest]\npython_files = checks/*.py\naddopts = --doctest-modules")
    pytester.makepyfile(**{"checks/my_claims": CLAIMS + "CLAIMS = [true]\ndef test_own(): assert true.id"})
    pytester.maketxtfile(test_manual=">>> 1 + 1\n2")
    pytest_run("--collect-only", "-q").stdout.fnmatch_lines(["3 tests collected*"])
