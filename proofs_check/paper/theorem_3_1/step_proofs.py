"""Proofs of the true steps in the printed proof of Theorem 3.1."""

from proofs_check.paper.theorem_3_1 import our_proof
from verify import Claim, Proof
from verify.library.ranking.binomial_counts import one_more_draw, pascal


def binomial_moments(proof: Proof) -> None:
    proof.let({"moment(m, r)": "sum(j^r*chance(m, j, x), j, 0, m)"})
    moments = "moment(m, 0) == 1 and moment(m, 1) == m*s(x) and moment(m, 2) == m*s(x) + m*(m - 1)*s(x)^2"
    with proof.induction(f"forall m in 0..t: {moments}") as before:
        pascal(proof, "m", "x")
        draws = {"a": "s(x)", "c": "j -> chance(m, j, x)", "c1": "j -> chance(m + 1, j, x)"}
        proof.done([before, *(proof.use(one_more_draw, f=f"j -> j^{r}", **draws) for r in "012")])
    proof.done([proof.at(f"forall m in 0..t: {moments}", "t")])


def integrand(proof: Proof) -> None:
    roots = proof.rule("power-product", x="2*pi()", y="t", a="1/2")
    slope = proof.have(
        "diff(normal_cdf(-z*sqrt(m)), m, t) == -z/2*t^(-1/2)*exp(-z^2*sqrt(t)^2/2)/sqrt(2*pi())"
    )
    square = proof.rule("congruence", f="y -> exp(-z^2*y/2)", x="sqrt(t)^2", y="t")
    inverse = proof.rule("power-sum", x="t", a="1/2", b="-1/2")
    proof.done([roots, slope, square, inverse])


def threshold(proof: Proof) -> None:
    our_proof.constants(proof)
    proof.let(excess="z^2*t/2 - ell")
    product = proof.rule("exp-sum", x="-z^2*t/2", y="excess")
    same = proof.rule("congruence", f="y -> exp(y)", x="-ell", y="ln(alpha)")
    proof.have("exp(-z^2*t/2)*exp(excess) == alpha", by=[product, same, proof.rule("exp-of-ln", x="alpha")])
    proof.rule("exp-tangent", x="excess")
    proof.algebra("b <= 1", ["a*b <= a", "a > 0"], a="exp(-z^2*t/2)", b="exp(excess)")
    proof.algebra("z <= r", ["z^2*t/2 - l <= 0", "r^2*t == 2*l", "r > 0", "t >= 1"], r="reach", l="ell")


def _scales(proof: Proof) -> None:
    """Learn that the bound's second constant is its first times ell/t."""
    our_proof.constants(proof)
    proof.let(scale="sqrt(1/(4*pi()*ell))", offset="sqrt(ell/(4*pi()*t^2))")
    for square in ("1/(4*pi()*ell)", "ell/(4*pi()*t^2)"):
        our_proof.root(proof, square)
    proof.algebra(
        "b == a*l/t",
        ["a > 0", "b > 0", "a^2 == 1/(4*c*l)", "b^2 == l/(4*c*t^2)", "c > 0", "l > 0", "t >= 1"],
        a="scale",
        b="offset",
        c="pi()",
        l="ell",
    )


def bound_for_a_safe_pair(proof: Proof) -> None:
    _scales(proof)
    our_proof.root(proof, "2*pi()*t")
    proof.algebra(
        "a*w*d == 1",
        ["a == 1/(4*c*l)", "w == 2*l/t", "d == 2*c*t", "c > 0", "l > 0", "t >= 1"],
        a="scale^2",
        w="reach^2",
        d="sqrt(2*pi()*t)^2",
        c="pi()",
        l="ell",
    )
    proof.algebra("x == 1", ["x^2 == 1", "x > 0"], x="scale*reach*sqrt(2*pi()*t)")
    names = {"a": "scale", "b": "offset", "w": "reach", "d": "sqrt(2*pi()*t)", "l": "ell"}
    proof.algebra("b*d == a*d*w^2/2", ["b == a*l/t", "w^2*t == 2*l", "t >= 1"], **names)
    proof.algebra("a*d*w^2 == w", ["a*w*d == 1"], **names)
    proof.algebra(
        "(r/z - z/2)/d >= a*r - b",
        ["a*w*d == 1", "b*d == w/2", "0 < z <= w", "r >= 0", "d > 0", "a > 0"],
        **names,
    )


def spread_at_most_half(proof: Proof) -> None:
    proof.done([proof.have(f"(s({x}) - 1/2)^2 >= 0") for x in "xy"])


def close_in_p(proof: Proof, lipschitz: str, half: Claim) -> None:
    our_proof.constants(proof)
    proof.use(half, x="a", y="b")
    proof.have("spread(a, b) >= 0")
    proof.rule("power-monotone", x="spread(a, b)", y="1", a="1/2")
    with proof.show("L*abs(b - a) <= abs(s(b) - s(a))"):
        with proof.case("a <= b"):
            proof.done([proof.at(lipschitz, "a", "b")])
        proof.done([proof.at(lipschitz, "b", "a")])
    proof.algebra(
        "x <= r/L",
        ["L*x <= y", "y <= r*v", "v <= 1", "r > 0", "L > 0"],
        x="abs(b - a)",
        y="abs(s(b) - s(a))",
        r="reach",
        v="sqrt(spread(a, b))",
    )


def in_terms_of_variance(proof: Proof) -> None:
    our_proof.constants(proof)
    proof.have("(1 - mean(t))^2 > 0", by=["mean(t) < 1"])
    proof.algebra(
        "(a - 2*b + c - r*(a - b))/(1 - b/a)^2/a - a/a == (c/a - (b/a)^2 - (1 - b/a)*r)/(1 - b/a)^2",
        ["a > 0", "(1 - b/a)^2 > 0"],
        a="alive(t)",
        b="expect((1 - p)^(t - 1)*p)",
        c="expect((1 - p)^(t - 1)*p^2)",
        r="reach/L",
    )
    proof.rule(
        "congruence", f="v -> bound(v)", x="shifted", y="(var(t) - (1 - mean(t))*reach/L)/(1 - mean(t))^2"
    )


def negative_bound(proof: Proof) -> None:
    _scales(proof)
    proof.algebra(
        "v/(1 - m)^2 - r/(L*(1 - m)) < l/t and (1 - m)^2 > 0 and L*(1 - m) > 0",
        ["a*(v - (1 - m)*r/L)/(1 - m)^2 - b < 0", "b == a*l/t", "a > 0", "m < 1", "L > 0", "t >= 1"],
        v="var(t)",
        m="mean(t)",
        r="reach",
        l="ell",
        a="scale",
        b="offset",
    )
