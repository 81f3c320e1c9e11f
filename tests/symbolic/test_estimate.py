"""Digits with no enclosure behind them are right, or are not given."""

import mpmath
import pytest

from verify.symbolic.second_path import estimate as estimating
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

mp = mpmath.MPContext()
mp.dps = 40


def estimate(text, digits=15):
    return estimating.estimate(parse_model(Model("uniform")), {}, parse(text), digits)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("integral(integral(exp(-x^2-y^2),y,-sqrt(1-x^2),sqrt(1-x^2)),x,-1,1)", mp.pi * (1 - 1 / mp.e)),
        ("integral(integral(1/(1 - x*y), y, 0, 1), x, 1, 0)", -mp.zeta(2)),
        ("expect(expect(exp(x*p), x))", mp.ei(1) - mp.euler),
        ("integral(1/(2^x+1) + exp(-(x-1000)^2), x, 0, inf)", 1 + mp.sqrt(mp.pi)),
        ("integral(1/(2^x+1) + exp(-x^2 + 2*10^6*x - 10^12), x, 0, inf)", 1 + mp.sqrt(mp.pi)),
        ("integral(1 + 10^9*exp(-10^18*(x - 0.3)^2), x, 0, 1)", 1 + mp.sqrt(mp.pi)),
        ("integral(1 + 10^-20/((x - 1/pi())^2 + 10^-40), x, 0, 1)", 1 + mp.pi),
        ("integral(if((x - 0.3)^2 < 10^-20, 10^10, 1), x, 0, 1)", 3 - mp.mpf(2) / 10**10),
        ("integral((1 - x)^(-0.97), x, 0, 1)", mp.mpf(100) / 3),
        ("integral(ln(Gamma(x)), x, 0, 1)", mp.log(2 * mp.pi) / 2),
        ("integral(exp(x), x, 0, 1) - exp(1) + 1 + 10^-9/3", mp.mpf(1) / 3 / 10**9),
    ],
)
def test_the_digits_are_right(text, value):
    assert mp.mpf(estimate(text)) == mp.mpf(mp.nstr(value, 15))


@pytest.mark.parametrize(
    "text",
    [
        "integral(1/x, x, 0, 1)",
        "integral(1, x, 0, ceil(log(3, 3)))",
        "integral(1/(x - 1/3), x, 0, 1)",
        "integral(sqrt((x - 0.3)^2 - 10^-12), x, 0, 1)",
        "integral(s(x), x, 0, 1.001)",
        "integral(floor(pi()*x^3), x, 0, 2)",
    ],
)
def test_no_digits_for_what_has_no_value_or_does_not_settle(text):
    assert estimate(text) is None


def test_the_work_is_limited(monkeypatch):
    monkeypatch.setattr(estimating, "MAX_STEPS", 10_000)
    assert estimate("integral(integral(exp(x*y), y, 0, 1), x, 0, 1)") is None
