"""Proofs of Proposition E.10. Nothing is divided by G, so they cover G = 0."""

from verify import Proof


def _by_parts(proof: Proof, power: int, sign: str = "") -> None:
    """p^power·(1 - p)·shape vanishes at both ends, and the decay bounds its derivative."""
    proof.rule("density", w="p -> shape(p)")
    proof.rule(
        "by-parts",
        w="p -> shape(p)",
        f=f"p -> {sign}(-p^{power}*(1 - p)*shape(p))",
        g=f"p -> {sign}((G + {power + 1})*p^{power} - {power}*p^{power - 1})",
    )


def mean(proof: Proof) -> None:
    _by_parts(proof, 1)


def variance(proof: Proof) -> None:
    _by_parts(proof, 2)


def printed_chain(proof: Proof, power: int) -> None:
    """The proof's own integration by parts, in which the derivative of the density is integrated."""
    proof.let(
        {
            "Z": "integral(shape(p), p, 0, 1)",
            "slope_of_weight(p)": f"{power}*p^{power - 1} - {power + 1}*p^{power}",
            "fall(p)": f"-(1 - p)*p^{power}*diff(P(x), x, p)",
        }
    )
    proof.rule("density", w="p -> shape(p)")
    for integrand in (f"p^{power}/Z", "slope_of_weight(p)/Z"):
        proof.rule("density-integral", w="p -> shape(p)", f=f"p -> {integrand}")
    proof.rule(
        "fundamental-exact",
        f=f"p -> (1 - p)*p^{power}*P(p)",
        g="p -> slope_of_weight(p)*P(p)",
        w="p -> fall(p)",
        a="0",
        b="1",
    )
    proof.have(f"integral(p^{power}*P(p), p, 0, 1) == expect(p^{power})")
    proof.have("integral(fall(p), p, 0, 1) == expect(slope_of_weight(p))")
    with proof.pointwise(f"expect(diff((1 - p)*p^{power}, p)) == expect(slope_of_weight(p))"):
        pass
    with proof.show(f"forall x in [0, 1]: slope_of_weight(x) == diff((1 - p)*p^{power}, p, x)"):
        pass
    proof.rule(
        "bounded-congruence",
        f="p -> slope_of_weight(p)",
        g=f"x -> diff((1 - p)*p^{power}, p, x)",
        a="0",
        b="1",
    )
    _by_parts(proof, power)
    proof.have(f"G*expect(p^{power}) >= expect(slope_of_weight(p))")


def tight(proof: Proof) -> None:
    """For this prior the bound on the derivative holds in both directions."""
    for power in (1, 2):
        _by_parts(proof, power)
        _by_parts(proof, power, "-")
    proof.have("(G + 2)*expect(p) == 1")
    proof.have("(G + 3)*expect(p^2) == 2*expect(p)")
