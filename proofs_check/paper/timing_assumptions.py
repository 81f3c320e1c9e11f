"""Section 4.1: what the prose says about G-decaying priors and the signal of Assumption 4.2."""

from functools import partial

from proofs_check.extensions.beta_posteriors import first_moments
from verify import Claim, Model, Proof

_remark = partial(Claim, kind="remark", source="Section 4.1, after def:G_decaying", expected="proved")

tail_priors_decay = _remark(
    "remark-assumptions/tail-priors-decay",
    title="Beta(1, β) is (β - 1)-decaying",
    reading="Here β = G + 1 is at least 1, as the definition asks. G = 0 is the uniform prior. The "
    "definition is multiplied through by 1 - p.",
    model=Model("beta(1, G + 1)"),
    given=["G >= 0", "0 < x < 1"],
    shows="-G*shape(x) <= (1 - x)*diff(shape(p), p, x) <= 0",
)


def _inequality_and_variance(proof: Proof) -> None:
    proof.have("var(1) == variance(G)", by=[proof.use(first_moments, a="1", b="G + 1")])


inequality_and_variance = _remark(
    "remark-assumptions/smaller-G-more-variance",
    title="Among Beta(1, G + 1), less G is more variance",
    reading="Inequality is the variance, as in the introduction. We compare tail priors only: the other "
    "G-decaying priors are not ordered by G, and some have more variance than the uniform prior.",
    model=Model("beta(1, G + 1)"),
    where={"variance(g)": "(g + 1)/((g + 2)^2*(g + 3))"},
    given=["G >= 0", "d > 0"],
    shows="var(1) == variance(G) > variance(G + d)",
    proof=_inequality_and_variance,
)

above_uniform = _remark(
    "remark-assumptions/more-variance-than-uniform",
    kind="special-case",
    title="A 100-decaying prior beats the uniform variance",
    model=Model("3/4*beta(1, 1) + 1/4*beta(1, 101)"),
    shows="var(1) > 1/12",
    comment="The uniform prior is the most unequal by the measure G, but not by the variance.",
)

concave_signal = _remark(
    "remark-assumptions/concave-signal",
    title="The signal of Assumption 4.2 is concave",
    source="Section 4.1, assump:obs_model",
    model=Model(signal="1 - (1 - p)^gamma"),
    reading="It holds for γ = 1 as well.",
    given=["gamma >= 1"],
    shows="concave(s(p)) and nondecreasing(s(p)) and s(0) == 0 and s(1) == 1",
    proof=lambda proof: proof.rule("concave-from-slope", f="x -> s(x)", a="0", b="1"),
    comment="A footnote refers to the appendix for a version with any Lipschitz concave signal. The appendix "
    "has no such version.",
)

CLAIMS = [tail_priors_decay, inequality_and_variance, above_uniform, concave_signal]
