"""Proofs of the true steps in the printed proof of Lemma E.8."""

from verify import Claim, Proof


def _tangent(proof: Proof, at: str, towards: str) -> object:
    return proof.rule("concave-tangent", f="z -> u(z, t + 1)", a="0", b="1", c=at, y=towards)


def signal_rises(proof: Proof) -> None:
    """y lies between x and 1, where the rate is largest."""
    with proof.show("forall x in [0, 1]: forall y in [x, 1]: s(x) <= s(y)"):
        proof.have("s(x) <= 1")
        with proof.case("y == 1"):
            proof.rule("congruence", f="z -> s(z)", x="y", y="1")
        proof.let(w="(1 - y)/(1 - x)")
        proof.have("0 <= w <= 1")
        chord = proof.at("concave(s(p))", "x", "1", "w")
        same = proof.rule("congruence", f="z -> s(z)", x="w*x + 1 - w", y="y")
        proof.done([chord, same, "s(1) == 1", proof.have("(1 - w)*(1 - s(x)) >= 0")])


def moves_right(proof: Proof, order: Claim) -> None:
    proof.suppose_not()
    proof.use(order)
    with proof.pointwise("F(k + 1, y) <= F(k + 1, x)"):
        proof.done([proof.have("if(p <= y, 1, 0) <= if(p <= x, 1, 0)")])


def tangent(proof: Proof) -> None:
    with proof.pointwise("E(u(move(p), t + 1) - u(p, t + 1), t + 1, k) <= E(du(p)*(move(p) - p), t + 1, k)"):
        proof.done([_tangent(proof, "p", "move(p)")])


def chebyshev(proof: Proof) -> None:
    with proof.show("forall x in [0, 1]: forall y in [x, 1]: du(y) <= du(x)"):
        with proof.case("x == y"):
            pass
        tangents = [_tangent(proof, "x", "y"), _tangent(proof, "y", "x")]
        proof.done([proof.have("(y - x)*(du(x) - du(y)) >= 0", by=tangents)])
    proof.have("h(du(p)*p, t + 1, k)*h(1, t + 1, k) <= h(du(p), t + 1, k)*h(p, t + 1, k)", by=[])


def _some_survive(proof: Proof) -> None:
    """By Cauchy-Schwarz: the cell's weight has a factor 1 - p to spare."""
    proof.let(z="h(1, t + 1, k)", spare="expect((1 - p)^(t - 1)*w(p))")
    with proof.pointwise("expect((1 - p)^(t - 1)*w(p)*(spare*(1 - p) - z)^2) >= 0") as square:
        proof.algebra("a*b^2 >= 0", ["a >= 0"], a="(1 - p)^(t - 1)*w(p)", b="spare*(1 - p) - z")
    proof.have("spare*(h(1 - p, t + 1, k)*spare - z^2) >= 0", by=[square])
    proof.have("spare >= z")
    some = proof.algebra(
        "a > 0", ["b*(a*b - z^2) >= 0", "b >= z > 0"], z="z", a="h(1 - p, t + 1, k)", b="spare"
    )
    proof.have("survival > 0", by=[some])


def mean_slope(proof: Proof, fall_together: Claim) -> None:
    _some_survive(proof)
    proof.use(fall_together)
    with proof.show("forall x in [0, 1]: x < 1 implies du(x)*(1 - x) <= L*(l2 - u(x, t + 1))") as decay:
        proof.have("(1 - x)*du(x) <= (l2 - u(x, t + 1))*du(0)")
        proof.rule("slope-at-minimum", f="z -> u(z, t + 1)", a="x", b="1")
        proof.rule("slope-at-minimum", f="z -> u(z, t + 1)", a="0", b="1")
        _tangent(proof, "0", "x")
        proof.have("u(0, t + 1) == 0")
        with proof.show("u(x, t + 1) <= l2") as below, proof.case("du(0) > 0"):
            proof.have("(l2 - u(x, t + 1))*du(0) >= 0")
        proof.have("(L - du(0))*(l2 - u(x, t + 1)) >= 0", by=[below, "L >= du(0)"])
    with proof.pointwise("h(du(p)*(1 - p), t + 1, k) <= h(L*(l2 - u(p, t + 1)), t + 1, k)"):
        with proof.case("p == 1"):
            proof.done([proof.have("(1 - p)^t == 0")])
        proof.done([proof.at(decay, "p")])
    proof.algebra(
        "a <= b/z/m <= c/y/(z/y*m) == c/z/m",
        ["a*m <= b/z", "b <= c", "m > 0", "z > 0", "y > 0"],
        a="E(du(p), t + 1, k)",
        b="h(du(p)*(1 - p), t + 1, k)",
        c="h(L*(l2 - u(p, t + 1)), t + 1, k)",
        m="survival",
        y="alive(t + 1)",
        z="z",
    )
