"""Facts about real functions that several proofs share."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.trusted.language.statements import Instance


def _chord(proof: Proof) -> None:
    with proof.case("y == 0"):
        proof.have("x == 0")
    above = proof.at("concave(f(p))", "y", "0", "x/y")
    same = proof.rule("congruence", f="z -> f(z)", x="x/y*y", y="x")
    proof.done([above, same, "f(0) == 0"])


ratio_falls = Claim(
    "library/concave-ratio-falls",
    kind="extension",
    title="f(p)/p falls when f is concave and starts at 0",
    functions=["f(p)"],
    given=["concave(f(p))", "f(0) == 0", "0 <= x <= y <= 1"],
    shows="x*f(y) <= y*f(x)",
    expected="proved",
    proof=_chord,
    example=Instance({"x": "1/2", "y": "1"}, {"f(p)": "p"}),
)


def _rises(proof: Proof) -> None:
    proof.rule("fundamental", f="x -> -f(x)", g="x -> 0", a="a", b="b")


rises_with_slope = Claim(
    "library/rises-with-slope",
    kind="extension",
    title="A function whose slope is never negative does not fall",
    functions=["f(x)"],
    given=["a <= b", "continuous(f(x), x, a, b)", "forall x in [a, b]: a < x < b implies diff(f(x), x) >= 0"],
    shows="f(a) <= f(b)",
    expected="proved",
    proof=_rises,
    example=Instance({"a": "0", "b": "1"}, {"f(x)": "x"}),
)


def _some_step(proof: Proof) -> None:
    no_step = proof.suppose_not()
    with proof.induction("forall i in a..b: f(i) <= f(a)"):
        proof.at(no_step, "i")
    proof.at("forall i in a..b: f(i) <= f(a)", "b")


some_step_rises = Claim(
    "library/some-step-rises",
    kind="extension",
    title="A sequence that ends higher than it starts rises at some step",
    functions=["f(j)"],
    integers=["a", "b"],
    given=["a <= b", "f(b) > f(a)"],
    shows="exists j in a..b - 1: f(j + 1) > f(j)",
    expected="proved",
    proof=_some_step,
    example=Instance({"a": "0", "b": "1"}, {"f(j)": "j"}),
)


def _survival(proof: Proof) -> None:
    with proof.show("forall z in [0, 1]: (1 - z)^(gamma - 1)*(1 + (gamma - 1)*z) <= 1") as factor:
        proof.use(rises_with_slope, f="y -> -(1 - y)^(gamma - 1)*(1 + (gamma - 1)*y)", a="0", b="z")
    proof.let({"gap(y)": "gamma*y*(1 - y)^gamma - (1 - (1 - y)^gamma)*(1 - (gamma + 1)*y/2)"})
    with proof.show("forall z in [0, p]: 0 < z < p implies diff(gap(z), z) >= 0"):
        proof.done([proof.at(factor, "z")])
    proof.use(rises_with_slope, f="y -> gap(y)", a="0", b="p")


signal_odds = Claim(
    "library/signal-odds",
    kind="extension",
    title="A linear lower bound on gamma*p*(1 - s)/s for the signal s = 1 - (1 - p)^gamma",
    given=["gamma >= 1", "0 <= p <= 1"],
    shows="gamma*p*(1 - p)^gamma >= (1 - (1 - p)^gamma)*(1 - (gamma + 1)*p/2)",
    expected="proved",
    proof=_survival,
)


def _drop_the_rest(proof: Proof) -> None:
    proof.rule("sum-split", f="k -> f(k)", a="a", m="j", b="b")
    proof.rule("sum-split", f="k -> f(k)", a="a", m="j - 1", b="j")
    proof.rule("sum-single", f="k -> f(k)", a="j")
    proof.algebra(
        "w >= y",
        ["w == v + z", "v == x + e", "e == y", "x >= 0", "z >= 0"],
        w="sum(f(k), k, a, b)",
        v="sum(f(k), k, a, j)",
        x="sum(f(k), k, a, j - 1)",
        e="sum(f(k), k, j, j)",
        y="f(j)",
        z="sum(f(k), k, j + 1, b)",
    )


term_below_sum = Claim(
    "tables/term-below-sum",
    kind="extension",
    title="A sum of non-negative terms bounds each",
    integers=["a", "b", "j"],
    functions=["f(k)"],
    given=["a <= j <= b", "forall k in a..b: f(k) >= 0"],
    shows="sum(f(k), k, a, b) >= f(j)",
    expected="proved",
    proof=_drop_the_rest,
    example=Instance({"a": "0", "b": "2", "j": "1"}, {"f(k)": "k"}),
)


CLAIMS = [term_below_sum, ratio_falls, rises_with_slope, some_step_rises, signal_odds]
