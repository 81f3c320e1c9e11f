"""Neighbouring cells under a G-decaying prior, related by integration by parts.

Throughout, the cells are (t + 1, k) and (t + 1, k + 1).
"""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.basics.real_functions import rises_with_slope, signal_odds
from verify.trusted.language.statements import Instance, Model

MODEL = Model(prior="g-decaying", signal="1 - (1 - p)^gamma")
NAMES = {"D": "gamma*(t - k) + t + 1", "K": "1/(k + 2) + (1 + gamma/2 + G)/D"}
WITH_MEAN = {**NAMES, "m": "mu(t + 1, k + 1)"}
SLOPE_BOUND = (
    "forall p in [0, 1]: 0 < p < 1 implies "
    "(1 - p)*diff(f(p), p) <= b(p) and (1 - p)*diff(f(p), p) <= b(p) + G*f(p)"
)


def _falls(proof: Proof) -> None:
    proof.intro()
    proof.use(rises_with_slope, f="p -> -shape(p)", a="x", b="y")


density_falls = Claim(
    "library/g-decaying-density-falls",
    kind="extension",
    title="A G-decaying density is non-increasing",
    model=Model(prior="g-decaying"),
    shows="forall x in [0, 1]: forall y in [x, 1]: x > 0 and y < 1 implies shape(y) <= shape(x)",
    expected="proved",
    proof=_falls,
)


def _by_parts(proof: Proof) -> None:
    proof.let(
        {
            "weight(x, j)": "(1 - x)^t*s(x)^j*(1 - s(x))^(t + 1 - j)",
            "F(x)": "f(x)*(1 - x)*weight(x, k + 1)*shape(x)",
            "bound(x)": "(k + 1)*gamma*f(x)*weight(x, k) + (b(x) - D*f(x))*weight(x, k + 1)",
        }
    )
    with proof.show("forall p in [0, 1]: 0 < p < 1 implies diff(F(p), p) <= bound(p)*shape(p)"):
        proof.at(SLOPE_BOUND, "p")
        inner = proof.algebra(
            "(a - b)*w + f*d <= 0",
            ["a <= b", "a <= b + G*f", "f >= 0 or f < 0", "-G*w <= d <= 0", "w >= 0", "G >= 0"],
            a="(1 - p)*diff(f(p), p)",
            b="b(p)",
            f="f(p)",
            w="shape(p)",
            d="(1 - p)*diff(shape(p), p)",
        )
        proof.done([inner])
    proof.have("F(0) == 0 and F(1) == 0")
    parts = proof.rule("by-parts", w="x -> shape(x)", f="x -> F(x)", g="x -> bound(x)")
    proof.have("integral(shape(p), p, 0, 1)*expect(bound(p)) >= 0", by=[parts, "F(0) == 0", "F(1) == 0"])


by_parts = Claim(
    "library/adjacent-cells-by-parts",
    kind="extension",
    title="Integration by parts between neighbouring cells",
    model=MODEL,
    functions=["f(p)", "b(p)"],
    where=NAMES,
    given=[
        "0 <= k <= t",
        "1 <= t",
        "continuous(f(p))",
        "bounded(b(p))",
        SLOPE_BOUND,
    ],
    shows="(k + 1)*gamma*h(f(p), t + 1, k) + h(b(p) - D*f(p), t + 1, k + 1) >= 0",
    expected="proved",
    proof=_by_parts,
    example=Instance(
        {"t": "1", "k": "0", "G": "0", "gamma": "2"}, {"f(p)": "1", "b(p)": "0"}, prior="beta(1, 1)"
    ),
)


def _mean_from_below(proof: Proof) -> None:
    proof.use(by_parts, f="p -> -p", b="p -> G*p - (1 - p)")
    with proof.pointwise("gamma*h(p, t + 1, k) >= h(1 - (gamma + 1)*p/2, t + 1, k + 1)"):
        proof.done([proof.use(signal_odds)])
    proof.algebra(
        "k + 2 <= y/x*(E + G + (k + 2)*(gamma + 1)/2)",
        [
            "-(k + 1)*gamma*z + (G + E + 1)*y - x >= 0",
            "gamma*z >= x - (gamma + 1)*y/2",
            "x > 0",
            "y >= 0",
            "k >= 0",
            "gamma >= 1",
        ],
        x="h(1, t + 1, k + 1)",
        y="h(p, t + 1, k + 1)",
        z="h(p, t + 1, k)",
        E="D",
    )


mean_from_below = Claim(
    "library/posterior-mean-from-below",
    kind="extension",
    title="A lower bound on the posterior mean under a G-decaying prior",
    model=MODEL,
    where=WITH_MEAN,
    given=["gamma >= 1", "0 <= k <= t", "1 <= t"],
    shows="k + 2 <= m*(D + G + (k + 2)*(gamma + 1)/2)",
    expected="proved",
    proof=_mean_from_below,
)


def _between_the_ends(proof: Proof) -> None:
    """The bound is a concave quadratic in m that holds at m = 1 and at m = 1/X."""
    proof.let(X="a*(D + G) + (gamma + 1)/2", K="a + (1 + gamma/2 + G)/D", R="K*(D + G) - G")
    with proof.show("G*K + X^2 <= R*X"):
        with proof.case("G <= D"):
            proof.algebra(
                "G*(a + e) + x^2 <= (x + 1/2 + e*G)*x",
                ["2*a*G <= x", "x >= 1", "e >= 0", "G >= 0"],
                x="X",
                e="(1 + gamma/2 + G)/D",
            )
        proof.algebra(
            "G*(a + e) + x^2 <= (x + 1/2 + e*G)*x",
            ["x >= 1 + a", "e >= 1", "G >= 0", "a > 0"],
            x="X",
            e="(1 + gamma/2 + G)/D",
        )
    proof.have("G*K + 1 <= R", by=[])
    with proof.case("G*K*m >= 1"):
        proof.done(
            [proof.algebra("A*m^2 + 1 <= r*m", ["A*m >= 1", "A + 1 <= r", "0 < m <= 1"], A="G*K", r="R")]
        )
    ends = ["A*m <= 1", "A + x^2 <= r*x", "m*x >= 1", "x >= 1", "m > 0"]
    proof.done([proof.algebra("A*m^2 + 1 <= r*m", ends, A="G*K", r="R", x="X")])


bracket_algebra = Claim(
    "library/bracket-algebra",
    kind="extension",
    title="The arithmetic that turns the lower bound on the mean into the bracket K",
    given=["0 < m <= 1", "a > 0", "G >= 0", "D >= 1", "gamma >= 1", "1 <= m*(a*(D + G) + (gamma + 1)/2)"],
    shows="1 + G*m <= m*(a + (1 + gamma/2 + G)/D)*(D + (1 - m)*G)",
    expected="proved",
    proof=_between_the_ends,
)


def _bracket(proof: Proof) -> None:
    proof.have("0 < m <= 1")
    proof.use(mean_from_below)
    proof.algebra(
        "1 <= x*(1/(k + 2)*(E + G) + (gamma + 1)/2)",
        ["k + 2 <= x*(E + G + (k + 2)*(gamma + 1)/2)", "k >= 0"],
        x="m",
        E="D",
    )
    proof.use(bracket_algebra, m="m", a="1/(k + 2)", D="D")


bracket = Claim(
    "library/bracket",
    kind="extension",
    title="The bound behind the gaps in posterior mean and in expected utility",
    model=MODEL,
    where=WITH_MEAN,
    given=["gamma >= 1", "0 <= k <= t", "1 <= t"],
    shows="1 + G*m <= m*K*(D + (1 - m)*G)",
    expected="proved",
    proof=_bracket,
)

CLAIMS = [density_falls, by_parts, mean_from_below, bracket_algebra, bracket]
