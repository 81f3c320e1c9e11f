"""Proofs of the printed steps of Lemma E.6, with g = (1 - p)·s."""

from verify import Claim, Proof
from verify.library.basics.real_functions import ratio_falls
from verify.library.ranking.ordered_pairs import either_order

_WEIGHT = {"w(x)": "(1 - x)^(t - 1)*s(x)^k*(1 - s(x))^(t - k)"}


def next_cell(proof: Proof) -> None:
    proof.have("h(g(p), t, k) == h(1, t + 1, k + 1) > 0")


def second_derivative(proof: Proof) -> None:
    with proof.show("exists r: r > 0 and (forall y in [x - r, x + r]: differentiable(s(p), p, y))"):
        proof.witness("x*(1 - x)")
        with proof.show("forall y in [x - x*(1 - x), x + x*(1 - x)]: differentiable(s(p), p, y)"):
            proof.algebra("0 < y < 1", ["0 < x < 1", "x - x*(1 - x) <= y <= x + x*(1 - x)"])


def signal_rises(proof: Proof) -> None:
    proof.rule("slope-at-minimum", f="y -> s(y)", a="x", b="1")


def concave(proof: Proof) -> None:
    """A falling line times a rising concave function."""
    above_chord = "g(w*x + (1 - w)*y) >= w*g(x) + (1 - w)*g(y)"
    with proof.show(f"forall x in [0, 1]: forall y in [0, 1]: forall w in [0, 1]: {above_chord}"):
        proof.let(z="w*x + (1 - w)*y")
        proof.at("concave(s(p))", "x", "y", "w")
        with proof.show("(x - y)*(s(x) - s(y)) >= 0"):
            with proof.case("x <= y"):
                proof.done([proof.have("s(x) <= s(y)")])
            proof.done([proof.have("s(y) <= s(x)")])
        proof.algebra("z <= 1", ["x <= 1", "y <= 1", "0 <= w <= 1"])
        proof.algebra(
            "(1 - z)*c >= w*(1 - x)*a + (1 - w)*(1 - y)*b",
            ["(1 - z)*(c - w*a - (1 - w)*b) >= 0", "w*(1 - w)*(x - y)*(a - b) >= 0"],
            a="s(x)",
            b="s(y)",
            c="s(z)",
        )


def tangent(proof: Proof, g_is_concave: Claim) -> None:
    proof.use(g_is_concave)
    proof.rule("concave-tangent", f="p -> g(p)", a="0", b="1", c="x", y="0")


def ratio(proof: Proof) -> None:
    proof.use(ratio_falls, f="p -> s(p)", x="p1", y="1")
    proof.use(ratio_falls, f="p -> s(p)", x="p1", y="p2")
    proof.have("s(p1) > 0")
    proof.have("g(p1) > 0")
    proof.algebra(
        "p2/p1 >= (1 - p2)*b/((1 - p1)*a)",
        ["p1*b <= p2*a", "0 < p1 <= p2 <= 1", "p1 < 1", "a > 0", "b >= 0"],
        a="s(p1)",
        b="s(p2)",
    )


def difference(proof: Proof) -> None:
    next_cell(proof)
    proof.have("h(p, t, k) > 0")
    proof.have("E(p, t, k)*E(g(p), t, k) > 0")
    with proof.pointwise("h(p*v(p), t, k) <= h(p*u(p, t), t, k)"):
        pass
    proof.have("h(g(p)*v(p), t, k) == h(v(p), t + 1, k + 1)")
    proof.algebra(
        "(a/z)/(m/z) - e/d >= ((b*c - m*f)/z^2)/(m*c/z^2)",
        ["b <= a", "m > 0", "z > 0", "d > 0", "c == d", "f == e"],
        a="h(p*u(p, t), t, k)",
        b="h(p*v(p), t, k)",
        c="h(g(p), t, k)",
        d="h(1, t + 1, k + 1)",
        e="h(v(p), t + 1, k + 1)",
        f="h(g(p)*v(p), t, k)",
        m="h(p, t, k)",
        z="h(1, t, k)",
    )


def symmetry(proof: Proof) -> None:
    proof.let(_WEIGHT)
    halves = [
        proof.use(either_order, f="x -> w(x)*x*v(x)", g="x -> w(x)*g(x)"),
        proof.use(either_order, f="x -> w(x)*g(x)*v(x)", g="x -> w(x)*x"),
    ]
    proof.done(halves)


def sign(proof: Proof) -> None:
    proof.let({**_WEIGHT, "term(x, y)": "w(x)*w(y)*cross(x, y)*(v(x) - v(y))*if(y >= x, 1, 0)"})
    with (
        proof.pointwise("expect(expect(term(x, y), y), x) >= 0", "x") as total,
        proof.pointwise("expect(term(x, y), y) >= 0", "y"),
    ):
        with proof.case("y < x"):
            proof.done([proof.have("if(y >= x, 1, 0) == 0")])
        proof.use(ratio_falls, f="p -> s(p)")
        proof.algebra(
            "c*(x*(1 - y)*b - y*(1 - x)*a)*d >= 0",
            ["x*b <= y*a", "0 <= x <= y <= 1", "a >= 0", "c >= 0", "d <= 0"],
            a="s(x)",
            b="s(y)",
            c="w(x)*w(y)*if(y >= x, 1, 0)",
            d="v(x) - v(y)",
        )
    proof.done([total])
