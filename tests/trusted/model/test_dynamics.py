import pytest

from verify import Claim, InputError, Model, check
from verify.trusted.kernel.definedness import normal_form
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Statement
from verify.trusted.model.problem import elaborate
from verify.trusted.model.setting import parse_model

CHANGED = Model(observations="m*t + n0", survival="(1 - p)^theta")


@pytest.mark.parametrize(
    ("quantity", "formula"),
    [
        ("n(t, k)", "binomial(m*t + n0, k)*expect(((1 - p)^theta)^(t - 1)*p^k*(1 - p)^(m*t + n0 - k))"),
        ("u(x, t)", "1 - ((1 - x)^theta)^(T - t)"),
        ("tail(t, k)", "sum(n(t, j), j, k, m*t + n0)"),
    ],
)
def test_the_quantities_follow_the_dynamics(quantity, formula):
    setting = parse_model(CHANGED)
    assert normal_form(parse(quantity), setting) == normal_form(parse(formula), setting)


def test_the_parameters_bring_their_conditions():
    hypotheses = set(map(str, elaborate(Statement("n(t, k) >= 0", model=CHANGED)).hypotheses))
    assert {"integer(m)", "m >= 0", "integer(n0)", "theta >= 0", "k <= m*t + n0"} <= hypotheses


def test_the_defaults_go_unsaid_in_a_certificate():
    assert set(Model().to_json()) == {"prior", "signal", "utility"}
    assert Statement.from_json(Statement("0 < 1", model=CHANGED).to_json()).model == CHANGED


@pytest.mark.parametrize(
    "text", ["t", "2*t + 3", "t - 1", "3*(t - 1)", "min(t, 3)", "floor(t/2)", "2^t", "t^2", "0"]
)
def test_observations_that_never_fall_are_taken(text):
    assert parse_model(Model(observations=text)).observations == parse(text)


@pytest.mark.parametrize(
    "options",
    [
        *(
            {"observations": x}
            for x in ("t/2", "t*2^(1-2)", "5 - t", "t - 2", "(t - 3)^2", "2^(t - 2)", "m*t - n0", "p", "k")
        ),
        *({"survival": x} for x in ("2", "(1 - p)^(-1)", "1 - p/t", "expect(p)")),
    ],
)
def test_other_dynamics_are_refused(options):
    with pytest.raises(InputError):
        parse_model(Model(**options))


def test_a_lemma_of_the_old_dynamics_proves_nothing_in_new_ones():
    old = Claim("old", "alive(2) == 1 - mean(1)")
    assert check(old).verdict == "proved"
    new = Claim("new", old.shows, model=Model(survival="1 - p/2"), proof=lambda proof: proof.use(old))
    assert check(new).verdict == "refuted"
