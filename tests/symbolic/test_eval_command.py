"""`proofs-check eval` shows what it read, and always ends."""

import json


def test_latex_is_printed_as_it_was_read(run):
    output = run("eval", r"\frac{1}{a(b-c)}", "--at", "a=2", "--at", "b=5", "--at", r"c=\frac22").stdout
    assert "1/(a*(b - c))" in output and "1/8" in output


def test_conditions_and_notes_are_printed(run):
    output = run("eval", "$N_k^t/x$", "--prior", r"\Beta(a, b)", "--where", r"x = \sqrt{y}").stdout
    assert all(text in output for text in ("x = sqrt(y)", "k <= t", "y >= 0", "shares of the initial pool"))
    assert "N is a free variable" in run("eval", "B/N").stdout
    assert "free variable" not in run("eval", "B/N", "--at", "N=3").output


def test_a_definition_in_other_dynamics(run):
    words = ["v(2,1)", "--where", r"v_k^t = \E_k^t[p]", "--prior", "beta(a,b)", "--observations", "2*t"]
    found = json.loads(run("eval", *words, "--survival", "(1-p)^2", "--json").stdout)
    assert (found["formula"], found["expression"]) == ("v(2, 1)", "(a + 1)/(a + b + 6)")


def test_the_backstop_ends_a_long_computation(run):
    result = run("eval", "integral(x^x,x,0,1)", "--digits", "10000", "--timeout", "0.3")
    assert result.exit_code == 2 and "0.3" in result.stderr
