"""Routine statements are proved unaided, and their false neighbours are not."""

import json
import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from verify import Claim, Model, ProofFailed
from verify.prover import prove
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.replay import Replay
from verify.trusted.model.problem import elaborate

BETA, TAIL, DECAYING = "beta(a, b)", "beta(1, G + 1)", "g-decaying"


def claim(text, prior="any", signal="p"):
    """ "conclusion; hypothesis; ...", in which m and j are integers, and f and g functions."""
    shows, *given = text.split("; ")
    functions = [f"{name}(x)" for name in "fg" if re.search(rf"\b{name}\(", text)]
    return Claim("statement", shows, given, Model(prior, signal), integers=["m", "j"], functions=functions)


def assert_proved(stated):
    replay = Replay(json.loads(json.dumps(prove(stated).proof)))
    asked = sequent(elaborate(stated.statement))
    assert replay.conclusion.formula == asked.goal
    assert replay.conclusion.assumptions <= set(asked.hypotheses)


@pytest.mark.parametrize(
    "text",
    [
        "a^2 + b^2 + c^2 >= a*b + b*c + a*c",
        "x^2 - x + 1 > 0",
        "x^3 + y^3 + z^3 >= 3*x*y*z; x >= 0; y >= 0; z >= 0",
        "a/(b + c) + b/(a + c) + c/(a + b) >= 3/2; a > 0; b > 0; c > 0",
        "x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2",
        "x + y <= 3/2; x^2 + y^2 <= 1",
        "x <= y; x^3 <= y^3",
        "b^2 >= 4*a*c; a*x^2 + b*x + c == 0",
        "x == r*w; a == r*b; a == c; b == w; c == x",
        "a > 0; a*b > 0; a >= 0; b >= 0",
        "m^2 >= m",
        "j == 1; 0 <= j <= 1; j != 0",
        "abs(x*y) == abs(x)*abs(y)",
        "min(a, b) <= 2*a*b/(a + b); a > 0; b > 0",
        "sqrt(x*y) <= (x + y)/2; x >= 0; y >= 0",
        "ln(1 + x) >= x/(1 + x); x > 0",
        "ln(1 + x) >= 2*x/(2 + x); x >= 0",
        "ln(x*y) == ln(x) + ln(y); x > 0; y > 0",
        "ln((x + y)/2) >= (ln(x) + ln(y))/2; x > 0; y > 0",
        "ln(1/a) > 0; 0 < a < 1",
        "exp(x) + exp(-x) >= 2",
        "exp(x) > x^2; x >= 0",
        "(1 + x)^m >= 1 + m*x; x >= -1; m >= 0",
        "2^m >= m^2; m >= 4",
        "2^m > m",
        "ln(1 + exp(x)) >= x",
        "(1 + 1/x)^x <= exp(1); x > 0",
        "x^m <= x^k; 0 <= x <= 1; 0 <= k <= m",
        "(x*y)^m == x^m*y^m; m >= 0",
        "sum(j, j, 1, m) == m*(m + 1)/2; m >= 0",
        "binomial(t + 1, k + 1) == binomial(t, k)*(t + 1)/(k + 1); 0 <= k <= t",
        "concave(1 - (1 - p)^g); g >= 1",
        "nondecreasing(p/(1 + p))",
    ],
)
def test_real_arithmetic(text):
    assert_proved(claim(text))


POSITIVE = "a > 0; b > 0; c > 0"
# One statement for each method, and how to spoil it.
METHODS = {
    "ordering": (
        "a*(a - b)*(a - c) + b*(b - a)*(b - c) + c*(c - a)*(c - b) >= 0; " + POSITIVE,
        ">= 0",
        "> 0",
    ),
    "squares": ("(a^2 + b^2 + c^2)^2 >= 3*(a^3*b + b^3*c + c^3*a)", "3*(", "3.01*("),
    "discriminant": ("a*x^2 + b*x + c > 0; a > 0; b^2 < 4*a*c", "b^2 <", "b^2 <="),
    "homogenising": ("a*b/c + b*c/a + c*a/b >= 3; a^2 + b^2 + c^2 == 3; " + POSITIVE, "== 3", "== 2.9"),
    "high powers": ("(2 + x)^10 < (2 + y)^17; 0 < x < y", "^17", "^9"),
    "squaring": ("x < 1 - sqrt(31)/8; -1 <= x <= 3; 1/2 < sqrt(3 - x) - sqrt(x + 1)", "31", "32"),
    "roots": ("a/sqrt(a^2 + 8*b*c) + b/sqrt(b^2 + 8*c*a) + c/sqrt(c^2 + 8*a*b) >= 1; " + POSITIVE, ">=", ">"),
    "laws": ("ln(a*b^2*c^3) > 7; a > 1; b != 0; c > 0; ln(b^2) > 4; ln(c) > 1", "7", "7.1"),
    "monotonicity": ("3^m < 3^j implies m < j", "m < j", "m + 1 < j"),
    "derivative": (
        "p*ln(p/q) + (1 - p)*ln((1 - p)/(1 - q)) >= 2*(p - q)^2; 0 < p < 1; 0 < q < 1",
        "2*",
        "2.1*",
    ),
    "critical point": ("a*b <= a^r/r + b^q/q; a > 0; b > 0; r > 1; q > 1; 1/r + 1/q == 1", "<=", "<"),
    "both ends": ("abs(ln(1 - x)) <= 3*x/2; 0 < x <= 0.582811643", "643", "644"),
    "infinity": ("(1 + 1/x)^(x + 1/2) > exp(1); x > 0", "1/2", "0.49"),
    "intervals": ("exp(x*y) + ln(1 + x + y) < 4*(1 + x^2*y); 0 <= x <= 1; 0 <= y <= 1", "4*", "1.5*"),
    "tails": ("exp(x) - ln(x) > 2.33; x > 0", "2.33", "2.331"),
    "tangent lines": ("a*ln(a) + b*ln(b) + c*ln(c) >= -ln(3); a + b + c == 1; " + POSITIVE, "(3)", "(2.99)"),
    "existence": ("exists y in [0, 2]: y^2 == x; 0 <= x <= 4", "<= 4", "<= 5"),
    "quantifiers": (
        "forall x in [-3, 2*10^6]: x*(x + 10*pi()) != 0 or exp(y)*(x + 10*pi()) > 0",
        "-3",
        "-40",
    ),
    "induction": ("factorial(m) < m^(m - 1); m >= 3", ">= 3", ">= 2"),
    "strengthening": ("sum(1/j^3, j, 1, m) < 5/4; m >= 1", "5/4", "6/5"),
    "recurrence": (
        "f(m) == 2^m - 1; m >= 0; f(0) == 0; forall j in 0..inf: f(j + 1) == 2*f(j) + 1",
        "0..",
        "1..",
    ),
    "telescoping": ("sum(j^3, j, 0, m - 1) == sum(j, j, 0, m - 1)^2; m >= 0", "j^3", "j^2"),
    "moments": (
        "sum(j*binomial(m, j)*x^j*(1 - x)^(m - j), j, 0, m) == m*x; m >= 0; 0 < x < 1",
        "0, m)",
        "2, m)",
    ),
    "Cauchy-Schwarz": (
        "sum(f(j)*g(j), j, 1, m)^2 <= sum(f(j)^2, j, 1, m)*sum(g(j)^2, j, 1, m); m > 0",
        "<=",
        "<",
    ),
    "Jensen": ("exp(sum(f(j), j, 1, m)/m) <= sum(exp(f(j)), j, 1, m)/m; m >= 1", "<=", ">="),
    "residues": ("integer((m^3 + 2*m)/3)", "/3", "/6"),
    "divisibility": ("integer((10^m - (-1)^m)/11); m >= 0", "; m >= 0", ""),
    "floors": ("floor(x) + floor(x + 1/2) == floor(2*x)", "1/2", "0.49"),
    "Gamma": ("Beta(a + 1, b) == Beta(a, b)*a/(a + b); a > 0; b > 0", "*a/", "*b/"),
}


@pytest.mark.parametrize("method", METHODS)
def test_each_method_proves_its_statement_and_not_a_false_neighbour(method):
    text, old, new = METHODS[method]
    assert_proved(claim(text))
    with pytest.raises(ProofFailed):
        prove(claim(text.replace(old, new, 1)), effort=0.03)


def random_expression(draw, depth):
    if not depth:
        return draw.choice(["x", "y", "m", "1", "2", "(1/2)", "0", "(-1)"])
    forms = "(A + B)|(A - B)|A*B|A/B|exp(A)|ln(A)|sqrt(A)|abs(A)|(A)^(B)|floor(A)|sum(A/j, j, 1, m)|min(A, B)"
    first, second = (random_expression(draw, draw.randrange(depth)) for _ in "AB")
    return draw.choice(forms.split("|")).replace("A", first).replace("B", second)


def test_random_goals_end_in_a_proof_or_a_clean_failure():
    draw, proved = random.Random(0), 0
    for _ in range(30):
        left, right = random_expression(draw, 3), random_expression(draw, 2)
        given = draw.choice(["x > 0; y > 1; m >= 1", "0 <= x <= y <= 1; m >= 0", "x*y == 1; x > 0; m == 2"])
        stated = claim(f"{left} {draw.choice(['<=', '>', '!='])} {right}; {given}")
        try:
            proof = prove(stated, effort=0.02).proof
        except ProofFailed:
            continue
        proved += Replay(proof).conclusion.formula == sequent(elaborate(stated.statement)).goal
    assert proved >= 4


def failure(text, effort=0.1):
    with pytest.raises(ProofFailed) as raised:
        prove(claim(text), effort=effort)
    return str(raised.value)


def test_a_failure_says_what_would_help():
    assert "it is proved where x >= 1" in failure("x^3 >= x^2; x >= 0", effort=1)
    assert "the hypothesis x > 0" in failure("ln(x) <= x")
    assert "reduced by" in failure("(1 - normal_cdf(x))*x*sqrt(2*pi()) <= exp(-x^2/2); x > 0")


def test_a_guard_serves_as_a_hypothesis():
    assert_proved(claim("k < t implies mu(t, k) <= mu(t, k + 1)"))


def test_threads_prove_side_by_side():
    texts = [f"x^3 + y^3 + z^3 + {n} > 3*x*y*z; x >= 0; y >= 0; z >= 0" for n in range(1, 9)]
    with ThreadPoolExecutor(4) as pool:
        proofs = list(pool.map(lambda text: prove(claim(text)).proof, texts))
    assert proofs == [prove(claim(text)).proof for text in texts]


def test_an_easy_goal_loads_no_solver_and_has_a_short_proof():
    program = (
        "import sys; from verify import Claim; from verify.prover import prove\n"
        "proof = prove(Claim('c', 'x^2 + y^2 >= 2*x*y and x + y > 0', ['x > y', 'y > 0'])).proof\n"
        "heavy = {'numpy', 'scipy', 'highspy', 'clarabel', 'sympy'}\n"
        "print(len(proof['steps']) < 12, heavy & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True set()\n"


@pytest.mark.parametrize(
    "arguments",
    [
        ["mu(t + 1, k) <= mu(t, k)"],
        ["mu(t + 1, k) <= mu(t, k)", "any", "increasing"],
        ["n(t, 0) >= n(t + 1, 0)"],
        ["mu(t, j) >= mu(t, k); j >= k"],
        ["mu(t, 0) == mean(2*t)"],
        ["mean(t + 1) == mean(t) - var(t)/(1 - mean(t))"],
        ["E(p^3, t, k) >= mu(t, k)^3"],
        ["U(t + 1, k) <= U(t, k)"],
        ["U(t, k) <= 1 - (1 - mu(t, k))^(T - t)"],
        ["mu(t, k) == (a + k)/(a + b + 2*t - 1)", BETA],
        ["var(t) > 0", BETA],
        ["mu(t + 1, k) < mu(t, k)", DECAYING],
        ["var(t) > 0", "atomless"],
        ["U(t, k + 1) > U(t, k); t < T", BETA],
        ["mu(t, k) < 1/2; k < t", "beta(0.5, 50)"],
        ["n(t, k + 1)*(G + t + g*(t - k - 1)) == n(t, k)*g*(t - k)", TAIL, "1 - (1 - p)^g"],
        ["1/(G + t + 1) <= mean(t) <= 1/(t + 1)", DECAYING],
        ["pool(p^2, 1) >= 2/((G + 2)*(G + 3))", DECAYING],
    ],
    ids=lambda arguments: arguments[0],
)
def test_model_quantities(arguments):
    assert_proved(claim(*arguments))


@pytest.mark.parametrize(
    "arguments",
    [
        ["a^2 + b^2 + c^2 > a*b + b*c + a*c"],
        ["x^2 >= x"],
        ["x/x == 1"],
        ["0*(1/x) == 0"],
        ["ln(x) <= x - 1"],
        ["sqrt(x)^2 == x"],
        ["2^m >= m^2; m >= 3"],
        ["mu(t + 1, k) < mu(t, k)"],
        ["mu(t, k) == (a + k)/(a + b + 2*t)", BETA],
        ["mean(1) >= 1/(G + 1)", DECAYING],
    ],
    ids=lambda arguments: arguments[0],
)
def test_false_or_undefined_neighbours_are_not_proved(arguments):
    with pytest.raises(ProofFailed):
        prove(claim(*arguments), effort=0.1)


def test_contradictory_hypotheses_give_a_contradiction():
    assert prove(claim("x > 5; x^2 + y^2 <= 1; x + y >= 2"), vacuous=True).proof["steps"]
    with pytest.raises(ProofFailed):
        prove(claim("x > 5; x^2 + y^2 <= 1; x + y >= 1"), vacuous=True, effort=0.2)


def test_a_proof_depends_on_neither_hash_seeds_nor_earlier_proofs():
    program = (
        "import json, sys; from verify import Claim; from verify.prover import prove\n"
        "for text in sys.argv[1:]: proof = prove(Claim('c', text, ['x > 0'])).proof\n"
        "print(json.dumps(proof))"
    )
    last = "mu(t + 1, k)*ln(1 + x) <= mu(t + 1, k)*x and mu(t + 1, k) <= mu(t, k)"
    proofs = [
        subprocess.run(
            [sys.executable, "-c", program, *earlier, last],
            env={"PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout
        for seed, earlier in (("1", []), ("2", ["ln(1 + x) > 0", "mu(t, k) <= 1"]))
    ]
    assert proofs[0] == proofs[1]


def test_a_proof_is_found_after_another_use_of_highs():
    import highspy

    highspy.Highs.resetGlobalScheduler(True)
    other = highspy.Highs()
    other.silent()
    other.setOptionValue("threads", 3)
    other.minimize(other.addVariable(0, 1))
    assert prove(Claim("after", "x + 2*y >= 3", ["x + y >= 2", "y >= 1"])).proof


def test_a_false_goal_with_no_case_left_to_split_fails_cleanly():
    with pytest.raises(ProofFailed):
        prove(Claim("c", "x < min(x, 0)"), effort=0.1)
