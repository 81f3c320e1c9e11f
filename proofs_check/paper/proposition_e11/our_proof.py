"""Our proof of Proposition E.11."""

from verify import Proof


def partly_effective(proof: Proof) -> None:
    with proof.show("p < 1 implies (1 - p)*diff(u(x, t), x, p) <= (1 - u(p, t))*slope(t)"):
        slopes = proof.have(
            "(1 - p)*diff(u(x, t), x, p) == alpha*(T - t)*(1 - p)^(T - t) and slope(t) == alpha*(T - t)"
        )
        spare = proof.algebra(
            "alpha*m*z <= (1 - alpha*(1 - z))*alpha*m",
            ["0 <= alpha <= 1", "m >= 0", "0 <= z <= 1"],
            m="T - t",
            z="(1 - p)^(T - t)",
        )
        proof.done([slopes, spare])


def reduction_decrease(proof: Proof) -> None:
    """The decrease is (1 - p/γ)^(T-t-1)·(1 - 1/γ)·p, and its first factor is smallest at p = 1."""
    proof.have("0 < 1 - 1/gamma <= 1 - p/gamma")
    smallest = proof.rule("power-monotone", x="1 - 1/gamma", y="1 - p/gamma", a="T - t - 1")
    proof.have("(1 - p/gamma)^(T - t - 1)*(1 - 1/gamma)*p >= (1 - 1/gamma)^(T - t)*p", by=[smallest])
    proof.have("u(p, t) - (1 - p)*u(p, t + 1) == (1 - p/gamma)^(T - t - 1)*(1 - 1/gamma)*p")


def reduction(proof: Proof) -> None:
    with proof.show("t < T implies (1 - p)*u(p, t + 1) <= u(p, t) - (1 - 1/gamma)^(T - t)*p"):
        reduction_decrease(proof)
    with proof.show("p < 1 implies (1 - p)*diff(u(x, t), x, p) <= (1 - u(p, t))*slope(t)"):
        with proof.case("t >= T"):
            proof.have("t == T")
        proof.let(q="1 - p", r="1 - p/gamma", m="T - t")
        proof.have("0 < q <= r <= 1")
        lower = proof.rule("power-monotone", x="q", y="r", a="m")
        upper = proof.rule("power-monotone", x="r", y="1", a="m - 1")
        spare = "(r^m - q^m)/gamma + (1 - 1/gamma)*(1 - r^(m - 1))"
        sign = proof.have(f"m*({spare}) >= 0", by=[proof.have(f"{spare} >= 0", by=[lower, upper])])
        proof.done([sign, proof.have(f"(1 - u(p, t))*slope(t) - q*diff(u(x, t), x, p) == m*({spare})")])
