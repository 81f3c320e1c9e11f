"""A statement with no script is proved from the lemmas that match it, and a false one is not."""

import os
import subprocess
import sys
from random import Random

import pytest

from verify import Claim, Model, check, library
from verify.judge.stored import match
from verify.library.proof_files import LIBRARY_PROOFS, ProofFile
from verify.library.tactics import ModelLibrary
from verify.prover import prove
from verify.trusted.errors import ProofFailed
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.replay import Replay
from verify.trusted.model.problem import elaborate

BETA = Model("beta(a, b)")


def proved(shows, given=(), model=Model(), effort=1):  # noqa: B008 (frozen)
    claim = Claim("statement", shows, given, model)
    found = prove(claim, library=ModelLibrary(claim.id), effort=effort)
    assert Replay(found.proof).conclusion.formula == sequent(elaborate(claim.statement)).goal
    return {lemma.id.rpartition("/")[2] for lemma in found.lemmas}


@pytest.mark.parametrize(
    ("shows", "given", "model", "cited"),
    [
        ("n(t, k) <= 1", [], Model(), "mass-is-a-share"),
        ("tail(t + 2, k + 2) <= tail(t, k)", [], Model(signal="any"), "tails-over-time"),
        ("sum(n(t, j), j, 0, t) == alive(t)", [], Model(signal="any"), "cells-of-the-pool"),
        ("forall j in 0..t - 1: tail(t, j + 1) <= tail(t, j)", [], Model(), "tails-fall"),
        ("tail(t, cutoff(t) + 1) < B", [], Model(), "tails-above-the-cutoff"),
        ("treated(t, k) > 0 implies k >= cutoff(t)", [], Model(), "untreated-below-the-cutoff"),
        ("W(t) <= B*(T - t)*mu(t, t)", [], BETA, "utility-below-the-summed-risk"),
        ("U(t, k) <= u(mu(t, k), t)", [], Model(utility="standard"), "utility-below-that-of-the-mean"),
        ("E(exp(p), t, k) >= exp(mu(t, k))", [], Model(), "cell-jensen-convex"),
        ("mu(t, k)/(1 - mu(t, k)) == (a + k)/(b + 2*t - k - 1)", [], BETA, "beta-posterior-mean"),
        ("risk(t) < 1/2", [], BETA, "risk-below-a-half-by-the-variance"),
        ("concave(W(t), B, 1/100, 1)", [], Model(), "welfare-is-concave"),
        ("diff(mu(t, k), b) < 0", [], BETA, "posterior-mean"),
        ("diff(U(t, k), G) <= 0", ["G >= 0"], Model("beta(1, G + 1)"), "utility-slope-in-b"),
        ("subs(optimum(), T, T + 1) >= optimum()", [], Model(), "rises-with-the-horizon"),
        ("exists j in 1..T: optimum() <= T*W(j)", [], Model(), "best-time-is-a-time"),
        ("W(t + 1) <= W(t)", ["2*t >= T"], Model("beta(0.028, 0.35)"), "beta-no-later-gain"),
        ("U(t + 1, k) <= U(t, k)", [], Model(survival="(1 - p)^2"), "utilities-in-order"),
    ],
)
def test_a_true_statement_cites_the_lemma_of_its_shape(shows, given, model, cited):
    assert cited in proved(shows, given, model)


@pytest.mark.parametrize(
    ("shows", "model"),
    [
        ("mu(t, k) <= mu(t, k + 1)", Model(signal="any")),
        ("W(t) <= B", Model(utility="standard")),
        ("concave(W(t), B, 1/100, 1)", Model(utility="risky(c)")),
        ("n(t, k) > 0", Model()),
        ("tail(t + 1, k + 1) <= tail(t, k)", Model(observations="2*t")),
        ("mu(t, k) == (a + k)/(a + b + 2*t - 1)", Model("beta(a, b)", survival="(1 - p)^2")),
        ("subs(mu(t, k), a, a + 1) == mu(t, k)", BETA),
        ("subs(optimum(), T, T + 1) == optimum()", Model()),
    ],
)
def test_a_lemma_is_not_used_outside_its_model(shows, model):
    with pytest.raises(ProofFailed):
        proved(shows, model=model, effort=0.03)


def test_a_check_rests_on_the_lemmas_and_on_theirs():
    finding = check("optimum() >= W(t)", model=BETA)
    assert finding.verdict == "proved"
    assert finding.rests_on == ("optimum/at-least-one-time",)
    assert "histories/treating-once" in {entry["id"] for entry in finding.certificate()["claims"]}


def test_a_lemma_is_not_proved_by_citing_itself():
    lemma = library.lemma("library/alive-is-a-share")
    assert prove(lemma, library=ModelLibrary(lemma.id)).lemmas == []


def test_the_advice_names_lemmas_about_the_goal():
    problem = elaborate(Claim("open", "W(t) <= B^2").statement)
    assert "library/welfare-within-the-budget" in ModelLibrary("open").advice(problem)
    assert ModelLibrary("plain").advice(elaborate(Claim("plain", "x^2 >= 0").statement)) == ""


def test_a_statement_without_quantities_loads_no_lemma():
    code = """
import sys
from verify import check
assert check("x^2 >= 0").verdict == "proved"
assert not any(name.startswith(("verify.library.cells", "verify.prover.model")) for name in sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_every_lemma_has_a_stored_proof_that_fits():
    lemmas = library.lemmas()
    stored = match(ProofFile(LIBRARY_PROOFS), lemmas)
    missing = [name for name, claim in lemmas.items() if name not in stored and not claim.parts]
    assert missing == [], "run `python -m proofs_check.renew --library`"


STOCK = sorted(library.stock_ids())


@pytest.mark.parametrize("name", STOCK if os.environ.get("EVERY_LEMMA") else Random(0).sample(STOCK, 6))
def test_a_lemmas_script_proves_it(name):
    claim = library.lemma(name)
    assert Replay(prove(claim).proof).conclusion.formula == sequent(elaborate(claim.statement)).goal
