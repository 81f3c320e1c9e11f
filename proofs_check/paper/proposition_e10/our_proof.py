"""Our proof of Proposition E.10. Nothing is divided by G, so it covers G = 0."""

from verify import Proof


def by_parts(proof: Proof, power: int, sign: str = "") -> None:
    """p^power·(1 - p)·shape vanishes at both ends, and the decay bounds its derivative."""
    proof.rule("density", w="p -> shape(p)")
    proof.rule(
        "by-parts",
        w="p -> shape(p)",
        f=f"p -> {sign}(-p^{power}*(1 - p)*shape(p))",
        g=f"p -> {sign}((G + {power + 1})*p^{power} - {power}*p^{power - 1})",
    )


def mean(proof: Proof) -> None:
    by_parts(proof, 1)


def variance(proof: Proof) -> None:
    by_parts(proof, 2)


def tight(proof: Proof) -> None:
    """For this prior the bound on the derivative holds in both directions."""
    for power in (1, 2):
        by_parts(proof, power)
        by_parts(proof, power, "-")
    proof.have("(G + 2)*expect(p) == 1")
    proof.have("(G + 3)*expect(p^2) == 2*expect(p)")
