"""False, undefined and empty statements that lie next to true ones get their own verdicts."""

from dataclasses import replace

import pytest

import verify
from verify import Claim, InputError, Instance, Model, Statement
from verify.prover import prove
from verify.trusted.errors import ProofFailed
from verify.trusted.exact.decide import decide
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.normal import variable
from verify.trusted.model.problem import elaborate


def miss(verdict, shows, witness="", given=(), **options):
    """`witness` is as in "x=0 t=1", where prior, signal and utility name members of the classes."""
    values = dict(item.split("=") for item in witness.split())
    members = {name: values.pop(name) for name in ("prior", "signal", "utility") if name in values}
    claim = Claim("miss", shows, given, Model(**options), witness=Instance(values, **members))
    return pytest.param(verdict, claim, id=shows)


@pytest.mark.parametrize(
    "verdict, claim",
    [
        miss("undefined", "x/x == 1", "x=0"),
        miss("undefined", "0*(1/x) == 0", "x=0"),
        miss("undefined", "1/x > 0 or 1 > 0", "x=0"),
        miss("undefined", "if(1/x > 0, 1, 1) == 1", "x=0"),
        miss("undefined", "0*sqrt(x) == 0", "x=-1"),
        miss("undefined", "0^x >= 0", "x=-1"),
        miss("undefined", "0*binomial(3, x) == 0", "x=1/2"),
        miss("undefined", "sum(0, j, 1, x) == 0", "x=1/2"),
        miss("undefined", "exists y in [0, 1]: 1/y > 0"),
        miss("undefined", "diff(abs(x), x)^2 >= 0", "x=0"),
        miss("undefined", "diff(0*sqrt(x), x) == 0", "x=0", ["x >= 0"]),
        miss("undefined", "integral(1/y, y, 0, 1)^2 >= 0"),
        miss("undefined", "expect(if(p > 0, 1/p, 0))^2 >= 0", "prior=uniform"),
        miss("undefined", "1/var(1) != 0", "prior=atom(1/2)"),
        miss("undefined", "diff(0*chance(1, 1, x), x) == 0", "x=0", signal="sqrt(p)"),
        miss("undefined", "integral(0*chance(1, 1, x), x, 1, -1) == 0", signal="sqrt(p)"),
        miss("fails", "sqrt(x^2) == x", "x=-1"),
        miss("fails", "x^t <= 1", "x=-2 t=2", ["x <= 1", "t >= 0"]),
        miss("fails", "sum(1, j, 1, t) == t", "t=-1"),
        miss("fails", "sum(k, k, 1, k) == k^2", "k=2"),
        miss("fails", "forall k: k^2 >= k"),
        miss("fails", "integral(y^2, y, 0, x) >= 0", "x=-1"),
        miss("fails", "mu(t + 1, k) < mu(t, k)", "t=1 k=0 prior=atom(1/2)"),
        miss("fails", "mu(t, k + 1) >= mu(t, k)", "t=1 k=0 prior=uniform signal=1-p", signal="any"),
        miss("fails", "k >= 1 and mu(t, k - 1) >= 0", "t=1 k=0 prior=uniform"),
        miss("fails", "(k == 0 or mu(t, k - 1) >= 0) and k != 0", "t=1 k=0 prior=uniform"),
    ],
)
def test_a_near_miss_has_a_witness_and_no_proof(verdict, claim):
    assert decide(elaborate(claim.statement), claim.witness).status == verdict
    for vacuous in (False, True):
        with pytest.raises(ProofFailed):
            prove(claim, vacuous=vacuous, effort=0.05)


@pytest.mark.parametrize("given", ["x^2 < 0", "0 < t < 1", "sqrt(x) < 0", "x/x != 1", "1/0 > 0"])
def test_a_true_conclusion_under_impossible_hypotheses_is_vacuous(given):
    assert verify.check(Claim("empty", "x^2 >= 0", [given], expected="vacuous")).verdict == "vacuous"


@pytest.mark.parametrize(
    "shows, model",
    [
        ("diff(mean(1), a) == 0", Model("beta(a, b)")),
        ("diff(expect(p), a) == 0", Model("beta(a, b)")),
        ("diff(s(1/2), gamma) == 0", Model(signal="1 - (1 - p)^gamma")),
        ("forall T in 1..2: 1/u(1/2, 1) > 0", Model()),
        ("nonincreasing(W(1), B, 1/2, 1)", Model()),
        ("subs(optimum(), B, B/2) == optimum()", Model()),
        ("subs(mean(1), a, a + 1) == mean(1)", Model("beta(a, b)")),
    ],
)
def test_a_quantity_is_not_constant_in_a_variable_that_it_reads(shows, model):
    with pytest.raises(ProofFailed):
        prove(Claim("constant", shows, model=model), effort=0.05)


def test_the_same_name_may_be_bound_away_from_the_quantities():
    statement = Statement("diff(a^2, a) == 2*a and sum(mean(T), T, 1, 2) > 0", model=Model("beta(a, b)"))
    assert elaborate(statement).variables == ("a", "b")


def test_a_renamed_binder_does_not_capture_a_variable_of_the_model():
    # The integral's p steps aside for the time p, and its first choice of a new name is p1.
    statement = Statement("h(1/s(p), p, 0) > 0", model=Model(signal="(p + p1)/2"))
    other = replace(statement, model=Model(signal="(p + c)/2"))
    assert sequent(elaborate(statement)).defined == substitute(
        sequent(elaborate(other)).defined, {"c": variable("p1")}
    )


@pytest.mark.parametrize("where", [(("a", "b"), ("b", "1")), (("a", "a + 1"),)])
def test_an_abbreviation_cannot_be_used_before_it_is_defined(where):
    with pytest.raises(InputError, match="before it is defined"):
        elaborate(Statement("a == 1", where=where))


def test_an_abbreviation_cannot_hide_a_bound_variable():
    with pytest.raises(InputError, match="make x a parameter of F"):
        elaborate(Statement("diff(F, x) == 0", where=(("F", "x^2"),)))
    assert elaborate(Statement("diff(F(x), x) == 2*x", where=(("F(x)", "x^2"),))).variables == ("x",)
