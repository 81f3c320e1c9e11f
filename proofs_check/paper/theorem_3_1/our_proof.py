"""Our proofs of the readings of Theorem 3.1, and of the exact condition that repairs it."""

from verify import Claim, Proof
from verify.library.ranking.binomial_counts import one_more_observation
from verify.library.ranking.ordered_pairs import active_pairs, pairwise, survivors

_ACTIVE = {"both(m, x, y)": "(1 - x)^(m - 1)*(1 - y)^(m - 1)"}


def count_pairs(proof: Proof, t: str) -> None:
    """Learn the mass of the active pairs in order, which is the denominator of `pair`."""
    proof.let(_ACTIVE)
    proof.have(f"ordered(both({t}, p1, p2)) > 0", by=[proof.use(active_pairs, t=t), f"alive({t}) > 0"])


def _move_pool(proof: Proof, loss: str) -> None:
    """Learn the change in the mean of a loss as the pool moves on a step."""
    count_pairs(proof, "t")
    count_pairs(proof, "t + 1")
    proof.have("1 - mean(t) > 0", by=[proof.use(survivors), "alive(t) > 0", "alive(t + 1) > 0"])
    proof.have("(1 - mean(t))^2 > 0", by=["1 - mean(t) > 0"])
    with pairwise(proof, f"both(t + 1, p1, p2)*{loss}", "==", f"both(t, p1, p2)*(1 - p1)*(1 - p2)*{loss}"):
        proof.done([])
    proof.algebra(
        "later/d1 - now/d0 == (survived/(1 - m)^2 - now)/d0",
        [
            "later == survived",
            "d0 == a0^2/2",
            "d1 == a1^2/2",
            "a1 == a0*(1 - m)",
            "a0 > 0",
            "m < 1",
            "d0 > 0",
            "d1 > 0",
        ],
        later=f"ordered(both(t + 1, p1, p2)*{loss})",
        now=f"ordered(both(t, p1, p2)*{loss})",
        survived=f"ordered(both(t, p1, p2)*(1 - p1)*(1 - p2)*{loss})",
        d0="ordered(both(t, p1, p2))",
        d1="ordered(both(t + 1, p1, p2))",
        a0="alive(t)",
        a1="alive(t + 1)",
        m="mean(t)",
    )


def strict_decomposition(proof: Proof) -> None:
    _move_pool(proof, "misrank(t, p1, p2)")


def decomposition(proof: Proof) -> None:
    _move_pool(proof, "loss(p1, p2)")
    later = "both(t + 1, p1, p2)*(misrank(t + 1, p1, p2) + tie(t + 1, p1, p2)/2)"
    observed = "both(t + 1, p1, p2)*(loss(p1, p2) - (s(p2) - s(p1))*tie(t, p1, p2)/2)"
    with pairwise(proof, later, "==", observed):
        proof.done([proof.use(one_more_observation, m="t", x="p1", y="p2")])
    proof.algebra(
        "x/d + rest == 0",
        ["x == y", "y/d + rest == 0"],
        x=f"ordered({later})",
        y=f"ordered({observed})",
        d="ordered(both(t + 1, p1, p2))",
        rest="observation_gain - population_effect - risk(t)",
    )


def improves_exactly_when(proof: Proof, decomposition: Claim) -> None:
    proof.rule("monotone-bounded", f="p -> s(p)", a="0", b="1")
    proof.use(decomposition)
    proof.rule(
        "congruence", f="x -> sign(x)", x="risk(t + 1) - risk(t)", y="population_effect - observation_gain"
    )


def gain_is_nonnegative(proof: Proof) -> None:
    count_pairs(proof, "t + 1")
    with pairwise(proof, "both(t + 1, p1, p2)*(s(p2) - s(p1))*tie(t, p1, p2)", ">=", "0") as gain:
        proof.done([proof.have("s(p1) <= s(p2)"), proof.have("tie(t, p1, p2) >= 0")])
    proof.done([gain, "ordered(both(t + 1, p1, p2)) > 0"])


def non_increasing_priors(proof: Proof, lipschitz: str) -> None:
    """The pool's mean is at most 1/(t + 1), and its variance at most mean(1 - mean)."""
    proof.let({"g(x)": "(1 - x)^(t - 1)*(1 - (t + 1)*x)"})
    with proof.show("forall x in [0, 1]: integral(g(p), p, 0, x) >= 0"):
        area = proof.rule("fundamental", f="p -> p*(1 - p)^t", g="p -> g(p)", a="0", b="x")
        proof.done([area, proof.have("x*(1 - x)^t >= 0")])
    hardy = proof.rule("hardy", w="p -> shape(p)", g="p -> g(p)")
    proof.have("mean(t)*(t + 1) <= 1", by=[hardy, "alive(t) > 0"])
    proof.have("mean(t) >= 0")
    with proof.pointwise("expect((1 - p)^(t - 1)*p^2) <= expect((1 - p)^(t - 1)*p)") as second:
        pass
    proof.have("var(t) <= mean(t)*(1 - mean(t))", by=[second, "alive(t) > 0"])
    proof.have("L <= 1", by=[proof.at(lipschitz, "0", "1"), proof.have("s(0) >= 0"), proof.have("s(1) <= 1")])
    constants(proof)
    proof.have("ell >= 1/8", by=["ell >= 1 - alpha"])
    proof.algebra("m < 1", ["m*(t + 1) <= 1", "t >= 1"], m="mean(t)")
    proof.algebra("4*t*r^2 >= 1", ["r^2*t == 2*l", "l >= 1/8"], r="reach", l="ell")
    proof.have("reach^2*(t - 1)^2 >= 0", by=[])
    proof.algebra(
        "x^2 >= 1",
        ["x^2 == a + b", "a >= 1", "b >= 0"],
        x="reach*(t + 1)",
        a="4*t*reach^2",
        b="reach^2*(t - 1)^2",
    )
    proof.algebra("x >= 1", ["x^2 >= 1", "x >= 0"], x="reach*(t + 1)")
    proof.algebra(
        "m*L <= r", ["r*(t + 1) >= 1", "m*(t + 1) <= 1", "m >= 0", "L <= 1", "t >= 1"], r="reach", m="mean(t)"
    )
    proof.algebra(
        "v/(1 - m)^2 - r/(L*(1 - m)) < l/t and (1 - m)^2 > 0 and L*(1 - m) > 0",
        ["v <= m*(1 - m)", "m*L <= r", "m < 1", "L > 0", "l > 0", "t >= 1"],
        v="var(t)",
        m="mean(t)",
        r="reach",
        l="ell",
    )


def chosen_alpha(proof: Proof) -> None:
    constants(proof)
    proof.algebra(
        "r/(L*(1 - m)) > 0 and (1 - m)^2 > 0 and L*(1 - m) > 0",
        ["r > 0", "L > 0", "m < 1"],
        r="reach",
        m="mean(t)",
    )


def no_lipschitz_inverse(proof: Proof, lipschitz: str) -> None:
    """Over the last stretch of length d, the signal rises by d^γ, which is only half of L·d."""
    proof.let(d="(L/2)^(1/(gamma - 1))")
    proof.have("L <= 1", by=[proof.at(lipschitz, "0", "1"), proof.have("0^gamma == 0")])
    proof.have("1/(gamma - 1) > 0")
    proof.have("0 < d <= 1")
    power = proof.rule("power-power", x="L/2", a="1/(gamma - 1)", b="gamma - 1")
    one = proof.rule("congruence", f="x -> (L/2)^x", x="1/(gamma - 1)*(gamma - 1)", y="1")
    split = proof.rule("power-sum", x="d", a="gamma - 1", b="1")
    proof.have("d^gamma == L/2*d", by=[power, one, split])
    proof.have("d^gamma >= L*d", by=[proof.at(lipschitz, "1 - d", "1"), "0^gamma == 0"])
    proof.have("L*d > 0")


def root(proof: Proof, square: str) -> None:
    """Learn that the square root of a positive number is positive, and what its square is."""
    proof.have(f"{square} > 0", by=[])
    proof.rule("power-positive", x=square, a="1/2")
    proof.rule("power-sum", x=square, a="1/2", b="1/2")


def constants(proof: Proof) -> None:
    """Learn that ell = -ln(alpha) >= 1 - alpha, and the square of reach."""
    product = proof.rule("ln-product", x="alpha", y="1/alpha")
    one = proof.rule("congruence", f="x -> ln(x)", x="alpha*(1/alpha)", y="1")
    opposite = proof.have("ell == -ln(alpha)", by=[product, one])
    bound = proof.have("ell >= 1 - alpha", by=[opposite, proof.rule("ln-tangent", x="alpha")])
    proof.have("ell > 0", by=[bound])
    root(proof, "2*ell/t")
    proof.algebra("r^2*t == 2*l", ["r^2 == 2*l/t", "t >= 1"], r="reach", l="ell")
