"""Routine statements are proved unaided, and their false neighbours are not."""

import json
import subprocess
import sys

import pytest

from verify import Claim, Model, ProofFailed
from verify.prover import prove
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.replay import Replay
from verify.trusted.model.problem import elaborate

BETA, TAIL, DECAYING = "beta(a, b)", "beta(1, G + 1)", "g-decaying"


def claim(text, prior="any", signal="p"):
    """ "conclusion; hypothesis; ...", in which m and j are integers."""
    shows, *given = text.split("; ")
    return Claim("statement", shows, given, Model(prior, signal), integers=["m", "j"])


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
        prove(claim(*arguments), effort=0.2)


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
