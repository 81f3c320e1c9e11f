"""Section 4: what its definitions say about G-decaying priors, the signal, and decaying utilities."""

from functools import partial

from verify import Claim, Model, Proof
from verify.library.basics.utility_shape import slope_falls, slope_positive, under_tangent, under_the_rate
from verify.library.closed_forms.beta_posteriors import first_moments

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


def _second_rate_exists(proof: Proof) -> None:
    proof.use(under_tangent)
    proof.use(slope_positive)
    proof.use(slope_falls, t="1", later="t")
    proof.at("forall i in 1..T: u(0, i) == 0", "t")
    values = {"d": "diff(u(p, t), p)", "c": "slope(t)", "v": "u(p, t)"}
    with proof.show("diff(u(p, t), p) <= slope(t)"):
        with proof.case("p == 0"):
            pass
        proof.rule("concave-tangent", f="x -> u(x, t)", a="0", b="1", c="p", y="0")
        proof.algebra("d <= c", ["p*d <= v", "v <= c*p", "p > 0"], **values)
    bounds = ["d <= c", "v <= c*p", "0 <= c <= first", "0 <= p <= 1"]
    proof.algebra("(1 - p)*d <= (1 + first - v)*c", bounds, first="slope(1)", **values)


second_rate_exists = _remark(
    "remark-assumptions/second-rate-always-exists",
    kind="extension",
    title="Some λ₂ always meets the second inequality",
    source="Section 4.2, def:decaying_util",
    reading="The utility meets the standing assumptions, and has the derivatives that the inequality uses.",
    model=Model(utility="decaying(l1)"),
    where={"l2": "1 + slope(1)"},
    given=["p < 1", "differentiable(u(p, t), p)"],
    shows="(1 - p)*diff(u(p, t), p) <= (l2 - u(p, t))*slope(t)",
    proof=_second_rate_exists,
    comment="The definition calls a utility λ₁-decaying when no λ₂ exists, but for a differentiable one "
    "some λ₂ always does. So we read case 2 of Theorem 4.5 as assuming the first inequality alone.",
)


def _rates_are_ordered(proof: Proof) -> None:
    proof.suppose_not()
    proof.let(x="(l1 + l2)/(2*l1)")
    proof.have("0 < x < 1 and l1*x > l2")
    proof.use(under_the_rate, p="x", t="1")
    proof.use(under_tangent, p="x", t="2")
    decrease = proof.have("(1 - x)*u(x, 2) <= u(x, 1) - l1*x")
    kept = proof.algebra("(1 - y)*v >= 0", ["y < 1", "v >= 0"], y="x", v="u(x, 2)")
    proof.done([decrease, kept, "u(x, 1) <= l2", "l1*x > l2"])


rates_are_ordered = _remark(
    "remark-assumptions/rates-are-ordered",
    kind="extension",
    title="The two decay inequalities force λ₁ ≤ λ₂",
    source="Section 4.2, def:decaying_util",
    reading="The utility also meets the standing assumptions of Section 2.",
    model=Model(utility="decaying(l1, l2)"),
    given=["T >= 2"],
    shows="l1 <= l2",
    proof=_rates_are_ordered,
    comment="Case 1 of Theorem 4.5 assumes λ₁ ≥ λ₂, so it applies only when the two are equal. Its "
    "factor λ₁/λ₂ is always 1.",
)

CLAIMS = [
    tail_priors_decay,
    inequality_and_variance,
    above_uniform,
    concave_signal,
    second_rate_exists,
    rates_are_ordered,
]
