"""Section 5.3: the Beta posterior, and the fit of a Beta prior to the NELS dropout shares."""

from functools import partial

from verify import Claim, Instance, Model, Proof
from verify.library.closed_forms import beta_posteriors
from verify.library.closed_forms.beta_density import steep_near_zero

_remark = partial(
    Claim,
    kind="remark",
    source="Section 5.3, data and parameter estimation",
    model=Model("beta(a, b)"),
    expected="proved",
)
_posterior = partial(_remark, source="Section 5.3, second paragraph", integers=["m"], given=["m >= 0"])

_MOMENT = {"moment(x, y)": "prod((x + i)/(x + y + i), i, 0, m - 1)"}
_BY_MOMENTS = "A law on [0, 1] is fixed by its moments; moment(x, y) is the m-th moment of Beta(x, y)."

posterior_as_printed = _posterior(
    "remark-nels/posterior",
    kind="special-case",
    title="The printed posterior, for a prior at t = 1",
    reading="The prior is the law of p at t = 1, as in Sections 3 and 4. Section 5.3 means it one step "
    f"earlier: see remark-nels/posterior-with-earlier-prior. {_BY_MOMENTS}",
    where=_MOMENT,
    shows="E(p^m, t, k) == moment(a + k, b + 2*t - k)",
    expected="refuted",
    witness=Instance({"a": "1", "b": "1", "t": "1", "k": "1", "m": "1"}),
    comment="The printed posterior counts t survivals by time t, where the model has t - 1. It is right if "
    "the prior is placed one step before the first observation, which is the model with Beta(α, β + 1). The "
    "section's fit of m₀ places it there, so this is a change of convention from Sections 3 and 4, not a "
    "wrong calculation.",
)

posterior = _posterior(
    "remark-nels/posterior-repaired",
    kind="repair",
    mends=posterior_as_printed.id,
    title="The posterior is Beta(α + k, β + 2t - k - 1)",
    reading=_BY_MOMENTS,
    where=_MOMENT,
    shows="E(p^m, t, k) == moment(a + k, b + 2*t - k - 1)",
    proof=lambda proof: proof.use(beta_posteriors.posterior),
)

earlier_prior = _posterior(
    "remark-nels/posterior-with-earlier-prior",
    mends=posterior_as_printed.id,
    title="The posterior is Beta(α + k, β + 2t - k)",
    reading="As the section means it: its share m₀ fails before the first step, so the prior is one step "
    f"earlier. One more survival turns Beta(α, β) into Beta(α, β + 1) at t = 1. {_BY_MOMENTS}",
    model=Model("beta(a, b + 1)"),
    where=_MOMENT,
    given=["m >= 0", "b > 0"],
    shows=posterior_as_printed.shows,
    proof=lambda proof: proof.use(beta_posteriors.posterior, b="b + 1"),
)


def _from_the_moments(proof: Proof) -> None:
    proof.done([proof.use(beta_posteriors.first_moments)])


first_share = _remark(
    "remark-nels/first-share",
    title="The first failure share is α/(α + β)",
    shows="alive(1) - alive(2) == a/(a + b)",
    proof=_from_the_moments,
)

second_share_as_printed = _remark(
    "remark-nels/second-share",
    title="The second failure share, as printed",
    reading="The share of the initial pool that survives one chance to fail, and fails at the next.",
    shows="alive(2) - alive(3) == a*(a + 1)/((a + b)*(a + b + 1))",
    expected="refuted",
    witness=Instance({"a": "0.028", "b": "0.35"}),
    comment="The formula for m₁ is E[p²], the chance to fail twice; the share that fails at the second step "
    "is E[p(1 - p)]. Under the fitted prior these are 5.5% and 1.9%. We do not have the NELS data, so we "
    "cannot tell how the fit would change.",
)

second_share = _remark(
    "remark-nels/second-share-repaired",
    kind="repair",
    mends=second_share_as_printed.id,
    title="The second share has β in place of α + 1",
    shows="alive(2) - alive(3) == a*b/((a + b)*(a + b + 1)) "
    "and expect(p^2) == a*(a + 1)/((a + b)*(a + b + 1))",
    proof=_from_the_moments,
)


def _fit(proof: Proof) -> None:
    proof.use(beta_posteriors.first_moments)
    moments = ["x == a/(a + b)", "y == a*(a + 1)/((a + b)*(a + b + 1))", "a > 0", "b > 0"]
    solved = "y - x^2 > 0 and a == x*(x - y)/(y - x^2) and b == (1 - x)*(x - y)/(y - x^2)"
    proof.algebra(solved, moments, x="expect(p)", y="expect(p^2)")


fit = _remark(
    "remark-nels/fit",
    title="The two shares determine α and β",
    reading="With the second share as repaired.",
    where={"m0": "alive(1) - alive(2)", "m1": "alive(2) - alive(3)"},
    shows="a == m0*m1/(m0*(1 - m0) - m1) and b == (1 - m0)*m1/(m0*(1 - m0) - m1)",
    proof=_fit,
)

dropout_rate = _remark(
    "remark-nels/dropout-rate",
    title="The fitted prior has a mean of about 7%",
    model=Model("beta(0.028, 0.35)"),
    shows="6.5% < mean(1) < 7.5%",
    proof=lambda proof: proof.use(beta_posteriors.first_moments, a="0.028", b="0.35"),
)


def _not_decaying(proof: Proof) -> None:
    proof.have("0 < x < 1")
    proof.use(steep_near_zero, x="x")


not_decaying = _remark(
    "remark-nels/priors-are-not-G-decaying",
    title="The figures' priors are not G-decaying",
    source="Section 5.3, results",
    reading="For α < 1 and each G, the density falls faster than the definition allows at the point x.",
    where={"x": "(1 - a)/(G + 2 - a)"},
    given=["a < 1", "G >= 0"],
    shows="0 < x < 1 and (1 - x)*diff(shape(p), p, x) < -G*shape(x)",
    proof=_not_decaying,
    comment="The figures are read in the light of Theorem 4.3, which covers none of their priors. Each of "
    "Beta(0.028, 0.35), Beta(0.4, 1), Beta(0.2, 1) and Beta(0.1, 1) has α < 1.",
)

CLAIMS = [
    posterior_as_printed,
    posterior,
    earlier_prior,
    first_share,
    second_share_as_printed,
    second_share,
    fit,
    dropout_rate,
    not_decaying,
]
