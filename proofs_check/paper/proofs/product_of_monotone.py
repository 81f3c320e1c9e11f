"""Proofs about Lemma E.2."""

from verify import Proof

_WHOLE = "integral(b(x), x, -inf, inf)"


def no_such_function(proof: Proof) -> None:
    """Where b is positive, it is at least as large on a stretch to the left that outweighs its integral."""
    with proof.show("forall y: b(y) == 0"):
        proof.have("b(y) >= 0")
        with proof.case("b(y) > 0"):
            proof.let(start=f"y - (abs({_WHOLE}) + 1)/b(y)")
            proof.have("start <= y")
            with proof.show("nonincreasing(b(x), x, start, y)"):
                pass
            proof.rule("monotone-bounded", f="x -> b(x)", a="start", b="y")
            proof.rule("bounded-integrable", f="x -> b(x)", a="start", b="y")
            stretch = proof.rule("fundamental", f="x -> b(y)*x", g="x -> b(x)", a="start", b="y")
            whole = proof.rule("line-positive", f="x -> b(x)", a="start", b="y")
            proof.done([stretch, whole])
    proof.rule("line-vanishing", f="x -> b(x)")


def opposite_directions(proof: Proof) -> None:
    """a² ≤ a, and under the weight b the functions a and b move in opposite directions."""
    for function in ("a(x)", "b(x)"):
        proof.rule("monotone-bounded", f=f"x -> {function}", a="0", b="1")
    as_means = [
        proof.rule("density-integral", w="p -> 1", f=f"p -> {integrand}")
        for integrand in ("b(p)", "b(p)^2", "a(p)*b(p)", "a(p)^2*b(p)^2")
    ]
    with proof.pointwise("expect(a(p)^2*b(p)^2) <= expect(a(p)*b(p)^2)") as smaller:
        proof.have("0 <= a(p) <= 1")
    opposite = proof.have("expect(a(p)*b(p)^2)*expect(b(p)) <= expect(a(p)*b(p))*expect(b(p)^2)")
    mass = proof.have("expect(b(p)) >= 0")
    gap = "expect(a(p)*b(p))*expect(b(p)^2) - expect(a(p)^2*b(p)^2)*expect(b(p))"
    proof.have(f"{gap} >= 0", by=[smaller, opposite, mass])
    scaled = f"integral(1, x, 0, 1)^2*({gap})"
    same = proof.have(
        "integral(b(x)^2, x, 0, 1)*integral(a(x)*b(x), x, 0, 1)"
        f" - integral(a(x)^2*b(x)^2, x, 0, 1)*integral(b(x), x, 0, 1) == {scaled}",
        by=as_means,
    )
    proof.done([same, proof.have(f"{scaled} >= 0", by=[f"{gap} >= 0"])])


def constant_case(proof: Proof) -> None:
    proof.rule("monotone-bounded", f="x -> b(x)", a="0", b="1")
    for integrand in ("b(x)", "b(x)^2"):
        proof.rule("fundamental", f="x -> 0", g=f"x -> {integrand}", a="0", b="1")
    proof.algebra("(a0 - a0^2)*x*y >= 0", ["0 <= a0 <= 1", "x >= 0", "y >= 0"], x="I1", y="I2")
