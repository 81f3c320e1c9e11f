"""LaTeX in the paper's notation is read as a mathematician reads it, or is refused by name."""

import random
import subprocess
import sys

import pytest

from verify import Claim, InputError, Model, check, evaluate
from verify.symbolic.reading import read
from verify.trusted.language.parser import parse

READINGS = {
    r"\mu_k^{t+1} \le \mu^t_k": "mu(t + 1, k) <= mu(t, k)",
    r"$U_{k+1}^{t} \geq U_k^t$": "U(t, k + 1) >= U(t, k)",
    r"W^{t+1} <= W^t": "W(t + 1) <= W(t)",
    r"\frac{1}{a(b-c)}": "1/(a*(b - c))",
    r"\frac12 x y^2": "1/2*x*y^2",
    r"-x^2/2": "-x^2/2",
    r"1/2\pi": "1/(2*pi())",
    r"1/\gamma \, p": "1/gamma*p",
    r"\sqrt[3]{x} + \sqrt x": "x^(1/3) + sqrt(x)",
    r"\left( 1 - p \right)^{T-t} \big[ x \big]": "(1 - p)^(T - t)*x",
    r"{t \choose k} \binom{t}{k} m!": "binomial(t, k)*binomial(t, k)*factorial(m)",
    r"2|x|\,|y - \left|z\right||": "2*abs(x)*abs(y - abs(z))",
    r"\lfloor x \rfloor + \left\lceil x \right\rceil": "floor(x) + ceil(x)",
    r"\ln 2x \ln y + \log_2 x + \ln^2(x) + e^{-x}": "ln(2*x)*ln(y) + log(x, 2) + ln(x)^2 + exp(-x)",
    r"\min\{x, y\} + \Phi(-x) + \Gamma(a) + \mathrm{B}(a, b)":
        "min(x, y) + normal_cdf(-x) + Gamma(a) + Beta(a, b)",
    r"\sum_{k'=k+1}^t N_{k'}^t \mu_{k'}^t + 1": "sum(n(t, k_prime)*mu(t, k_prime), k_prime, k + 1, t) + 1",
    r"\prod_{j \in [t]} j \le n^2": "prod(j, j, 1, t) <= n^2",
    r"\int_0^1 \int_0^y x + d \,\mathrm{d}x \, dy": "integral(integral(x + d, x, 0, y), y, 0, 1)",
    r"\int_{-\infty}^\infty e^{-x^2} \dif x": "integral(exp(-x^2), x, -inf, inf)",
    r"\mathbb{E}_k^t[(1-p)\tilde{p}] = \tils_k^t": "E((1 - p)*s(p), t, k) == stilde(t, k)",
    r"\E^t[\tilp^k (1-\tilp)] + \E[\tilp(0)]": "pool(s(p)^k*(1 - s(p)), t) + expect(s(0))",
    r"\E_{p \sim \gP^t(\cdot \mid y^t=k)}[u^t(p)]": "E(u(p, t), t, k)",
    r"\Var^t[p] + \mathrm{Var}[p] + \mu^t + N^t + l^t": "var(t) + var(1) + mean(t) + alive(t) + cutoff(t)",
    r"(u^{t+1})'(0) + (u^t)'(p) + \tilp'": "slope(t + 1) + diff(u(p, t), p) + diff(s(p), p)",
    r"\od{\gP}{p} + \frac{\partial \mu_k^t}{\partial a}": "diff(P(p), p) + diff(mu(t, k), a)",
    r"\frac{d^2}{dx^2}(x^3) + \frac{d}{d+1}": "diff(diff(x^3, x), x) + d/(d + 1)",
    r"\Delta W^t \le 0 \,.": "W(t + 1) - W(t) <= 0",
    r"l^t \le (\gamma + 1) \cdot \ln\big(\frac{N}{B}\big)": "cutoff(t) <= (gamma + 1)*ln(1/B)",
    r"\frac{B}{N} = 10\%": "B == 0.1",
    r"N_0^1 = N \, \E[1 - \tilp]": "n(1, 0) == expect(1 - s(p))",
    r"\sum_{j=1}^N j \ge N": "sum(j, j, 1, N) >= N",
    r"t \le t^* \land t_\wu > \lambda_1": "t <= tstar(G, gamma) and tstar_general(gamma) > lambda_1",
    r"0 < x \le 1 \implies x \in (0, 2] \text{ or } x \ne 3": "0 < x <= 1 implies 0 < x <= 2 or x != 3",
    r"\forall j \in \{0, \dots, t\}: n_j^t \ge 0": "forall j in 0..t: n(t, j) >= 0",
    r"\exists x \in [0, 1), x^2 = y": "exists x in [0, 1]: x < 1 and x^2 == y",
    r"\One\{x > 0\} + \begin{cases} x, & x > 0 \\ 0 & \text{otherwise} \end{cases}":
        "if(x > 0, 1, 0) + if(x > 0, x, 0)",
    r"\begin{align*} x &\le y \label{a} \\ &+ 1 \,, \\ z &= 2 \end{align*}": "x <= y + 1 and z == 2",
    r"mu(t, k) \le sqrt(x) + \mu(t, k) + gamma + n(n + 1)":
        "mu(t, k) <= sqrt(x) + mu(t, k) + gamma + n*(n + 1)",
    r"\frac{x}{x}": "x/x",
    "x \\le  % a remark\n 5 %": "x <= 0.05",
    r"N_1^2/N^2 \le n^2/n^1": "n(2, 1)/alive(2) <= alive(2)/alive(1)",
    r"n^t \le n": "n^t <= n",
}  # fmt: skip


@pytest.mark.parametrize(("latex", "text"), READINGS.items())
def test_the_reading(latex, text):
    assert parse(read(latex)) == parse(str(parse(text)))


@pytest.mark.parametrize(
    ("latex", "cause"),
    [
        (r"\fract{1}{2}", r"unknown macro \\fract: did you mean \\frac"),
        (r"x \approx y", "only exact relations"),
        (r"$x^12$", "only one digit"),
        (r"$x^-1$", r"x\^\{-1\}"),
        (r"$x^2^3$", "ambiguous"),
        (r"$1 000$", "two numbers"),
        (r"$2e-3$", "power of ten"),
        (r"$x \le 0,5$", "comma"),
        (r"\left( x \right]", "closed by"),
        (r"\frac{1}{2", "never closed"),
        (r"\frac{}{2}", "empty"),
        (r"\sum_j j", "write the range"),
        (r"\sum_{j=1}^m x_j", "declare it as a function"),
        (r"$x_{k+1} > x_k$", "declare it as a function"),
        (r"\E[f(p)]", "declare the function"),
        (r"\int_0^1 x", "dx"),
        (r"\max_{t} W^t", r"\\forall"),
        (r"\E_k^t[p \mid z = 1]", "conditional mean"),
        (r"\sum_{j=1}^N B", "N has no value"),
        (r"\barn_k^t", "policy"),
        (r"x \le y % 2", "percentage"),
        ("\frac{1}{2} \\le x", "raw string"),
        ("$" + "(" * 500 + "x" + ")" * 500, "too deeply"),
        ("$" + "x+" * 5000 + "x", "too large"),
        ("$$", "expected a formula"),
    ],
)
def test_what_cannot_be_read_is_named(latex, cause):
    with pytest.raises(InputError, match=cause):
        read(latex)


@pytest.mark.parametrize(
    ("latex", "note"),
    [
        (r"N_k^t \le B/N", "shares of the initial pool"),
        (r"R^t \le 1", "tie counts half"),
        (r"\mu^2 \le 1", "is a time"),
        (r"1/2x \le 1", "under the '/'"),
        (r"speed \le 1", "product of letters"),
        (r"\sum_{k=k+1}^t k \ge 0", "another k"),
    ],
)
def test_a_doubtful_reading_leaves_a_note(latex, note):
    assert note in " ".join(Claim("mine", latex).notes)


def test_a_statements_own_names_win():
    claim = Claim(
        "mine",
        r"\sum_{j=1}^t x_j f'(j) \le v_k^t + t^*",
        functions=["x(j)", "f(x)"],
        where={"$v_k^t$": r"\mu_k^t", "$t^*$": "3"},
    )
    assert claim.shows == "sum(x(j)*diff(f(x), x, j), j, 1, t) <= v(t, k) + t_star"
    assert claim.where == {"v(t, k)": "mu(t, k)", "t_star": "3"}


def test_t_star_is_that_of_the_models_utility():
    assert Claim("mine", r"t \le t^*", model=Model(utility="standard")).shows == "t <= tstar_general(gamma)"


def test_a_numbered_name_is_the_one_that_the_statement_has():
    model = Model(utility="decaying(l1, l2)", observations="t + n0")
    claim = Claim("mine", r"\lambda_1 + n_0 \le c_1(x_1) + c_2", model=model, functions=["c(x)", "c1(x)"])
    assert claim.shows == "l1 + n0 <= c1(x_1) + c(2)"


def test_a_model_in_latex():
    model = Model(r"\gP(p) \propto (1-p)^{G}", r"\tilp = 1 - (1-p)^\gamma", r"$u^t(p) = c - (1-p)^{T-t}$")
    assert model == Model("density((1 - p)^G)", "1 - (1 - p)^gamma", "c - (1 - p)^(T - t)")
    assert (
        Model(r"\Beta(\alpha=0.4, \beta=1)").prior
        == Model(r"\gP^1 = \mathrm{Beta}(0.4, 1)").prior
        == "beta(2/5, 1)"
    )


def test_formulas_of_the_paper_get_their_verdicts():
    assert check(r"\mu_k^{t+1} \le \mu_k^t").verdict == "proved"
    assert check(r"N_k^t \tils_k^t = \big(\frac{k+1}{t+1}\big) N_{k+1}^{t+1} \,.").verdict == "proved"
    assert evaluate(r"\frac{1}{a(b-c)}", at={"a": 2, "b": 5, "c": 1}).exact == "1/8"


def test_damaged_latex_is_read_or_refused():
    rng, samples = random.Random(0), list(READINGS)
    for _ in range(1500):
        first, second = rng.choice(samples), rng.choice(samples)
        start = rng.randrange(len(first))
        text = (
            first[:start]
            + second[rng.randrange(len(second)) :][: rng.randrange(6)]
            + first[start + rng.randrange(4) :]
        )
        try:
            assert parse(read(f"${text}$")) is not None
        except InputError as error:
            assert str(error)


def test_text_and_latex_do_not_import_sympy():
    code = r"import sys, verify as v; v.check(r'x^2 \ge 0'); v.evaluate('1/3')"
    code += "; assert 'sympy' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    "latex",
    [
        r"x > 0, y > 0 \implies xy > 0",
        r"x^2 \ge x \quad x \ge 1",
        r"x^2 \ge x \text{ whenever } x \ge 1",
        r"\Phi^{-1}(1/2) = 0",
        r"\int_0^1 dx\, x^2 = \frac{1}{3}",
    ],
)
def test_what_would_be_misread_is_refused(latex):
    with pytest.raises(InputError):
        Claim("c", latex)


@pytest.mark.parametrize(
    ("latex", "text"),
    [
        (r"\forall t \in [0,1]: t^2 = t", "forall t in [0, 1]: t^2 == t"),
        (r"\tilp(1-x) \ge 0", "s(1 - x) >= 0"),
        (r"\exp{(x)} y > 0", "exp(x)*y > 0"),
    ],
)
def test_what_is_written_wins_over_the_papers_habits(latex, text):
    assert parse(Claim("c", latex).statement.shows) == parse(text)
