"""Consequences of the definitions, and the faster routes, against the definitions themselves."""

from fractions import Fraction

import pytest

from verify.symbolic.second_path.doubles import Doubles
from verify.symbolic.second_path.floating import Floating
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

MODELS = [
    ("beta(0.028,0.35)", "p"),
    ("0.4*beta(1,7/2) + 0.6*uniform", "1-(1-p)^(3/2)"),
    ("0.9*beta(2,40) + 0.05*atom(0.5) + 0.05*atom(1)", "noisy(0.1)"),
    ("density(if(p < 1/3, 2, 1 - p))", "min(1, 2*p)"),
    ("beta(1/2,1/3)", "1-(1-p)^(5/2)"),
]


@pytest.mark.parametrize(("prior", "signal"), MODELS)
def test_the_recursion_without_treatment(run, prior, signal):
    stays = "if(k <= t, n(t, k)*(1 - mu(t, k) - stilde(t, k)), 0)"
    rises = "if(k > 0, n(t, k - 1)*stilde(t, k - 1), 0)"
    assert run(f"forall t in 1..3: forall k in 0..t + 1: n(t + 1, k) == {stays} + {rises}", prior, signal)
    assert run("forall t in 1..3: tail(t, 0) == alive(t)", prior, signal)


@pytest.mark.parametrize(("prior", "signal"), MODELS[:4])
def test_the_recursion_with_treatment_counts_the_untreated_histories(run, prior, signal):
    def value(text):
        return Fraction(str(run(text, prior, signal)))

    treated = {(1, 1): Fraction(1, 3), (2, 2): Fraction(1), (3, 1): Fraction(1, 2)}
    masses, histories = {k: value(f"n(1, {k})") for k in (0, 1)}, {0: Fraction(1), 1: Fraction(1)}
    for t in range(1, 4):
        later, paths = dict.fromkeys(range(t + 2), 0), dict.fromkeys(range(t + 2), 0)
        for k in range(t + 1):
            kept, rises = 1 - treated.get((t, k), 0), value(f"stilde({t}, {k})")
            for step, chance in ((0, 1 - value(f"mu({t}, {k})") - rises), (1, rises)):
                later[k + step] += masses[k] * kept * chance
                paths[k + step] += histories[k] * kept
        masses, histories = later, paths
        assert masses == {k: count * value(f"h(1, {t + 1}, {k})") for k, count in histories.items()}


@pytest.mark.parametrize(("prior", "signal"), MODELS[:4])
@pytest.mark.parametrize(
    "text", ["U(5,2)", "E(p^2*sqrt(1 - p), 3, 3)", "tail(4,2)", "W(3)", "misrank(4, 1/5, 1/3)"]
)
def test_faster_routes_agree_with_the_table(run, text, prior, signal):
    fast, plain = (run(text, prior, signal, shortcuts=x, T=60, B="1/20") for x in (True, False))
    assert fast == plain or abs(fast - plain) < 1e-14


@pytest.mark.parametrize(("prior", "signal"), MODELS[1:4])
def test_the_closed_ranking_risk_agrees_with_the_double_integral(run, prior, signal):
    for text in ("risk(3)", "strict_risk(2)"):
        assert run(text, prior, signal) == run(text, prior, signal, shortcuts=False)


def test_the_ranking_risk_under_singular_priors():
    """At t = 1 with s = p, the risk is 1/2 less the integral of F*(1 - F), for the distribution F."""
    from mpmath import betainc, quad

    from verify import evaluate

    def spread(x):
        below = 0.25 * betainc(0.028, 0.35, 0, x, regularized=True) + 0.75 * betainc(
            1.5, 2.25, 0, x, regularized=True
        )
        return below * (1 - below)

    found = evaluate("risk(1)", Model(prior="beta(0.028,0.35)/4 + 3*beta(1.5,2.25)/4"))
    assert float(found.decimal) == pytest.approx(float(0.5 - quad(spread, [0, 0.5, 1])), rel=1e-11)


@pytest.mark.parametrize(
    ("prior", "text", "expected"),
    [
        ("uniform", "strict_risk(1) == 1/12 and strict_risk(2) == 139/1260", True),
        ("uniform", "risk(1) == 1/3 and risk(2) == 32/105", True),
        ("density(p^3 + (1-p)^3)", "strict_risk(1) == 23/420 and strict_risk(2) == 1424/17325", True),
        ("density(p^3 + (1-p)^3)", "risk(1) == 32/105 and risk(2) == 425/1386", True),
        ("atom(1/3)", "risk(4) == 1/2 and normal_risk(4) == 1/2", True),
    ],
)
def test_known_ranking_risks(run, prior, text, expected):
    assert run(text, prior) is expected


def test_known_one_time_welfare(run):
    found = [str(run(f"W({t})", "beta(1,21)", "1-(1-p)^3", T=10, B="1/20")) for t in (1, 2, 3)]
    assert found == ["27/1100", "797/32670", "65821/2664090"]


@pytest.mark.parametrize(("prior", "signal"), MODELS)
def test_mpmath_agrees_with_the_exact_path(run, prior, signal):
    path = Floating(parse_model(Model(prior, signal)), {"T": 6}, digits=10)
    assert float(path.value(parse("U(3,1)"))) == pytest.approx(
        float(run("U(3,1)", prior, signal, T=6)), rel=1e-9
    )


@pytest.mark.parametrize(("prior", "signal"), MODELS[1:4])
def test_doubles_agree_with_the_exact_path(run, prior, signal):
    path, values = (
        Doubles(parse_model(Model(prior, signal)), {"T": 6, "B": "1/9"}, digits=9),
        {"T": 6, "B": "1/9"},
    )
    text = "W(3) + slope(2)*cutoff(4)"
    assert path.value(parse(text)) == pytest.approx(float(run(text, prior, signal, **values)), rel=1e-8)
