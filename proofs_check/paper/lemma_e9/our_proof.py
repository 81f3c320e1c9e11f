"""Our proof of Lemma E.9, through a bound with a smaller bracket that covers k = t and γ = 1 as well."""

from verify import Claim, Proof
from verify.library.posteriors.adjacent_cells import MODEL, WITH_MEAN, bracket, by_parts


def _sharper(proof: Proof) -> None:
    proof.let(lower="mu(t + 1, k)")
    proof.have("0 < m <= 1 and 0 <= lower <= 1")
    proof.use(bracket)
    parts = proof.use(by_parts, f="p -> p - lower", b="p -> (1 - p)*(1 + G*lower)")
    proof.have("D*(m - lower) <= (1 - m)*(1 + G*lower)", by=[parts])
    proof.algebra(
        "x - y <= x*(1 - x)*c",
        ["d*(x - y) <= (1 - x)*(1 + G*y)", "1 + G*x <= x*c*(d + (1 - x)*G)", "d + (1 - x)*G > 0", "x <= 1"],
        x="m",
        y="lower",
        c="K",
        d="D",
    )


sharper = Claim(
    "lemma-E.9/sharper",
    kind="extension",
    title="A smaller bound on the effect of one more positive observation",
    model=MODEL,
    where=WITH_MEAN,
    given=["gamma >= 1", "k <= t", "1 <= t"],
    shows="m - mu(t + 1, k) <= m*(1 - m)*K",
    expected="proved",
    proof=_sharper,
    comment="The bracket has k + 2 for k + 1, and 1 + gamma/2 + G for 2 + gamma + 1/gamma + G.",
)


def from_the_sharper_bound(proof: Proof) -> None:
    proof.use(sharper)
    proof.have("0 <= m <= 1")
    proof.algebra(
        "gap <= x*(1 - x)*(1/(k + 1) + (2 + gamma + 1/gamma + G)/d)",
        ["gap <= x*(1 - x)*(1/(k + 2) + (1 + gamma/2 + G)/d)", "0 <= x <= 1", "k >= 0", "gamma > 1", "d > 0"],
        gap="m - mu(t + 1, k)",
        x="m",
        d="gamma*(t - k) + t + 1",
    )


CLAIMS = [sharper]
