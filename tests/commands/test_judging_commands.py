"""audit, list, show, check, eval and recheck, as a user types them."""

import json
import os
import signal
import subprocess
import sys
import time
from textwrap import dedent

import pytest

OWN_CLAIMS = """
    from verify import Claim

    square = Claim("square", "x^2 >= 0", title="[bold]as typed[/bold] \\x1b[31m")
    cube = Claim("cube/odd", "x^3 >= 0", expected="refuted")
"""


@pytest.fixture
def own(tmp_path):
    def write(text=OWN_CLAIMS):
        (path := tmp_path / "mine.py").write_text(dedent(text))
        return path

    return write


def document(result):
    data = json.loads(result.stdout)
    assert data["format"] == 1
    return data


def modules_loaded_by(*words):
    code = "import sys, atexit; atexit.register(lambda: print(*sys.modules, file=sys.stderr))\n"
    code += "from proofs_check.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", code, *map(str, words)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return set(done.stderr.split())


@pytest.mark.parametrize(
    ("words", "verdict", "code"),
    [
        (["mu(t+1,k) <= mu(t,k)"], "proved", 0),
        (["-h^2 ≤ 0"], "proved", 0),
        (["m^2 >= m", "--integer", "m"], "proved", 0),
        (["m^2 >= m"], "refuted", 1),
        (["x/x == 1"], "ill-posed", 1),
        (["x > 5", "--assume", "-x > 0", "--assume", "x > 1"], "vacuous", 1),
        (["algorithm_1() >= 0", "--assume", "T == 2", "--prior", "uniform"], "tested", 3),
    ],
)
def test_check_exits_by_its_verdict(run, words, verdict, code):
    result = run("check", *words, "--json")
    assert (document(result)["verdict"], result.exit_code) == (verdict, code)
    assert (document(result)["witness"] is not None) == (verdict in ("refuted", "ill-posed"))


def test_check_prints_the_model_and_the_ranges_that_it_assumed(run):
    output = run("check", "mu(t,k) <= 1", "--prior", "beta(a,b)").stdout
    assert all(text in output for text in ("prior beta(a,b)", "k <= t", "a > 0"))


def test_check_says_which_hypotheses_are_needed(run):
    result = run("check", "x^3 + y^2 >= 0", "--assume", "x >= 0", "--assume", "y >= 0", "--needed", "--json")
    assert [need["needed"] for need in document(result)["needed"]] == [True, False]


def test_eval_gives_a_fraction_digits_or_a_closed_form(run):
    exact = document(run("eval", "mu(t,k)", "--prior", "uniform", "--at", "t=1", "--at", "k = 1", "--json"))
    assert exact["exact"] == "2/3"
    irrational = document(run("eval", "-ln(2)", "--digits", "20", "--at", "T=3", "--json"))
    assert (irrational["exact"], irrational["decimal"]) == (None, "-0.69314718055994530942")
    symbolic = document(run("eval", "mu(t,k)", "--prior", "beta(a,b)", "--json"))
    assert (symbolic["expression"], symbolic["decimal"]) == ("(a + k)/(a + b + 2*t - 1)", None)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["check", "x >"], "syntax error"),
        (["check", " "], "empty"),
        (["check", "__import__('os')"], "not Python"),
        (["check", "mu(2,3) > 0"], "out of range"),
        (["check", "9^9^9^9 > 0"], "too large"),
        (["check", "(" * 500 + "x" + ")" * 500 + " > 0"], "nested"),
        (["check", "mu(t,k) > 0", "--prior", "beta(-1,2)"], "positive"),
        (["check", "mu(t,k) >= 0", "--signal", "2*p"], "signal"),
        (["check", "mu(t,k) >= 0", "--prior", "density(p - 1/2)"], "density"),
        (["check", "x == x", "--certificate", "no/such/place.json"], "does not exist"),
        (["check", "x == x", "--effort", "0"], "--effort"),
        (["eval", "x", "--at", "x=nan"], "nan"),
        (["eval", "x", "--at", "x"], "NAME=VALUE"),
        (["eval", "x", "--at", "x=1", "--at", "x=2"], "two values"),
        (["eval", "1/x", "--at", "x=0"], "zero"),
        (["show", "lemma-E.4"], "did you mean proposition-E.4?"),
        (["show", "lemma-E.80"], "did you mean lemma-E.8"),
        (["audit", "nonsense"], "unknown id"),
        (["audit", "--from", "absent.py"], "no such file"),
        (["audit", "--html", "."], "directory"),
        (["recheck", "absent.json"], "cannot read"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(run, words, cause):
    result = run(*words)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_show_finds_a_result_by_its_number(run):
    shown = document(run("show", "e.2", "--json", "--jobs", 1))
    assert (shown["id"], shown["verdict"]) == ("lemma-E.2", "vacuous")
    assert shown["steps"] and shown["repairs"]


def test_list_has_the_22_results(run):
    assert sum(claim["kind"] == "result" for claim in document(run("list", "--json"))["claims"]) == 22


def test_own_claims_are_audited_and_their_text_stays_text(run, own):
    result = run("audit", "--from", own(), "--json")
    assert {c["id"]: c["verdict"] for c in document(result)["claims"]} == {
        "square": "proved",
        "cube/odd": "refuted",
    }
    assert result.exit_code == 0
    assert r"[bold]as typed[/bold] \x1b[31m" in run("show", "square", "--from", own()).stdout


def test_an_unexpected_verdict_exits_1_with_the_open_goal(run, own):
    path = own("""
        from verify import Claim
        CLAIMS = [Claim("gap", "x^3 >= 0", ["x >= 0"], proof=lambda proof: proof.have("x >= 7"))]
    """)
    result = run("audit", "--from", path)
    assert result.exit_code == 1
    assert all(text in result.stdout for text in ("expected proved", "7", "x >= 0"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x = 1", "has no claims"),
        ("x = (", "SyntaxError"),
        ("\n1/0", "line 2"),
        ("CLAIMS = [1]", "Claim objects"),
    ],
)
def test_a_faulty_file_of_claims_is_bad_input(run, own, text, cause):
    result = run("audit", "--from", own(text))
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_result_of_the_paper_can_be_cited_and_is_not_counted_as_ones_own(run, own):
    path = own("""
        from proofs_check import paper_claim
        from verify import Claim

        lemma = paper_claim("lemma-E.5/monotone-in-k")
        mine = Claim("mine", lemma.shows, lemma.given, lemma.model, proof=lambda proof: proof.use(lemma))
    """)
    (claim,) = document(run("audit", "--from", path, "--json"))["claims"]
    assert (claim["verdict"], claim["rests_on"]) == ("proved", ["lemma-E.5/monotone-in-k"])


def test_certificates_are_rechecked_with_no_search_loaded(run, own, tmp_path):
    run("audit", "--from", own(), "--certificates", folder := tmp_path / "new" / "folder")
    results = document(run("recheck", folder, "--json"))["results"]
    assert [(r["id"], r["verdict"], r["status"]) for r in results] == [
        ("cube/odd", "refuted", "accepted"),
        ("square", "proved", "accepted"),
    ]
    loaded = modules_loaded_by("recheck", folder)
    assert not {name for name in loaded if name.startswith(("verify.search", "highspy", "sympy"))}


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda text: "\ufeff" + text.replace("\n", "\r\n"), 0),
        (lambda text: text.replace("2*x", "3*x"), 1),
        (lambda text: text.replace('"proved"', '"vacuous"'), 1),
        (lambda text: text.replace('"statement",', '"lemma-E.8",'), 1),
        (lambda text: text[: len(text) // 2], 2),
        (lambda text: text.replace('"format": 1', '"format": 2'), 2),
    ],
)
def test_recheck_tells_resaved_from_altered_from_unreadable(run, tmp_path, change, code):
    run("check", "x^2 + 1 >= 2*x", "--certificate", path := tmp_path / "proof.json")
    path.write_bytes(change(path.read_text()).encode())
    assert run("recheck", path).exit_code == code


def test_help_loads_nothing_heavy():
    assert not modules_loaded_by("--help") & {"sympy", "numpy", "flint", "matplotlib", "verify.search"}


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_reports_what_is_known(own, tmp_path, jobs):
    started = tmp_path / "started"
    path = own(f"""
        import pathlib, time
        from verify import Claim

        def slow(proof):
            pathlib.Path({str(started)!r}).touch()
            time.sleep(60)

        # The third starts only once a worker has handed in the first.
        CLAIMS = [
            Claim("a", "1 < 2", expected="proved"),
            Claim("b", "x^2 >= 0", proof=lambda proof: time.sleep(60 if {jobs} > 1 else 0)),
            Claim("c", "x^4 >= 0", proof=slow),
        ]
    """)
    words = [sys.executable, "-m", "proofs_check", "audit", "--from", path, "--jobs", jobs, "--json"]
    restore = lambda: signal.signal(signal.SIGINT, signal.default_int_handler)  # noqa: E731
    with subprocess.Popen(
        words, stdout=subprocess.PIPE, start_new_session=True, preexec_fn=restore
    ) as process:
        while not started.exists() and process.poll() is None:
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        data = json.loads(process.communicate(timeout=30)[0])
    assert (process.returncode, data["interrupted"]) == (130, True)
    assert (data["claims"][0]["verdict"], data["claims"][2]["verdict"]) == ("proved", "undecided")


@pytest.mark.parametrize(
    ("words", "note"),
    [
        (["check", "pi > 3"], "did you mean pi()?"),
        (["check", "mu_k^t >= 0"], "did you mean mu(t,k)?"),
        (["check", "m^2 >= m", "--integer", "n"], "--integer n names no variable"),
        (["eval", "e^2"], "did you mean exp(1)?"),
    ],
)
def test_a_name_that_is_not_what_it_seems_gets_a_note(run, words, note):
    result = run(*words, "--json")
    assert note in result.stderr and document(result)


def test_claims_in_lists_and_dicts_are_not_passed_over(run, own):
    path = own("""
        from verify import Claim

        first = Claim("first", "1 > 0")
        family = [first, Claim("listed", "2 > 0")]
        named = {"key": Claim("false", "0 > 1")}
    """)
    result = run("audit", "--from", path, "--jobs", 1, "--json")
    assert [claim["id"] for claim in document(result)["claims"]] == ["first", "listed", "false"]
    assert result.exit_code == 1


def test_a_variant_cannot_pass_for_a_result_of_the_paper(run, own):
    result = run("audit", "--from", own('from verify import Claim\nmine = Claim("lemma-E.8", "1 > 0")'))
    assert result.exit_code == 2 and "id of a claim of the paper" in result.stderr


def test_eval_does_not_offer_the_question_as_its_exact_answer(run):
    output = run("eval", "E(ln(p),1,0)", "--prior", "beta(0.028,0.35)").stdout
    assert "Decimal" in output and "Exact" not in output


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_an_error_and_not_a_verdict():
    with open("/dev/full", "w") as full:
        words = [sys.executable, "-m", "proofs_check", "check", "0 > 1", "--json"]
        done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "No space left" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_what_a_file_of_claims_prints_stays_out_of_the_json(own, jobs):
    path = own("""
        from verify import Claim

        print("loading")
        CLAIMS = [Claim(name, "x^2 >= 0", proof=lambda proof: print("proving")) for name in "ab"]
    """)
    words = [sys.executable, "-m", "proofs_check", "audit", "--from", path, "--json", "--jobs", jobs]
    done = subprocess.run(words, capture_output=True, text=True)
    assert len(document(done)["claims"]) == 2 and "loading" in done.stderr and "proving" in done.stderr
