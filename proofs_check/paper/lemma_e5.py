"""Lemma E.5 (Appendix E.3): expected utility rises with the count of positives, and falls with time.

U(t, k + 1) ≥ U(t, k) ≥ U(t + 1, k). The printed proof takes two ratios of posteriors, each monotone in p.
"""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.citation import citing
from verify import Claim, Model, Proof
from verify.library.posteriors.monotone import falls_with_time, rises_with_count

SOURCE = "Appendix E.3, Lemma E.5 (lem:higher_k_higher_util_of_ber)"

monotone_in_k = Claim(
    "lemma-E.5/monotone-in-k",
    kind="part",
    title="One more positive observation never lowers expected utility",
    source=SOURCE,
    model=Model(prior="any", signal="increasing", utility="increasing"),
    given=["k < t"],
    shows="U(t, k + 1) >= U(t, k)",
    expected="proved",
    proof=citing(rises_with_count),
)

monotone_in_t = Claim(
    "lemma-E.5/monotone-in-t",
    kind="part",
    title="One more step without a positive never raises it",
    source=SOURCE,
    model=Model(prior="any", signal="increasing", utility="monotone"),
    shows="U(t, k) >= U(t + 1, k)",
    expected="proved",
    proof=citing(falls_with_time),
)

lemma = Claim(
    "lemma-E.5",
    title="Expected utility is monotone in the count and in time",
    source=SOURCE,
    parts=[monotone_in_k, monotone_in_t],
    reading="The signal rate is non-decreasing, as Section 2 assumes throughout. The cells compared have "
    "positive mass.",
    expected="proved",
    cites=["lemma-E.1", "remark-model/population-update"],
)

RESULT = "lemma-E.5"
_POSTERIOR = {
    "active(m)": "(1 - p)^(m - 1)/alive(m)",
    "posterior(m, j)": "(1 - p)^(m - 1)*chance(m, j, p)/n(m, j)",
}
_RELATIVE = "Densities are taken against the prior, and the constant of proportionality is written out."


def _pools_are_not_empty(proof: Proof) -> None:
    for time in ("t", "t + 1"):
        with proof.pointwise(f"h(1, {time}, k) <= alive({time})", "x"):
            proof.have(f"s(x)^k*(1 - s(x))^({time} - k) <= 1")
        proof.have(f"alive({time}) > 0")


def _same_utility(proof: Proof) -> None:
    proof.use(monotone_in_t, u="x, time -> u(x, t)")
    with proof.pointwise("U(t + 1, k) <= E(u(p, t), t + 1, k)"):
        proof.done([proof.have("u(p, t + 1) <= u(p, t)")])


_step = partial(
    Claim,
    kind="step",
    source="Appendix E.3, proof of Lemma E.5 (lem:higher_k_higher_util_of_ber)",
    model=Model(signal="increasing"),
    expected="proved",
)

RATIO_IN_K = _step(
    "lemma-E.5/ratio-in-k",
    title="The ratio of neighbouring posteriors",
    where=_POSTERIOR,
    given=["0 <= p < 1", "0 < s(p) < 1", "k < t", "n(t, k) > 0", "n(t, k + 1) > 0"],
    shows="posterior(t, k + 1)/posterior(t, k)*n(t, k + 1)/n(t, k) == chance(t, k + 1, p)/chance(t, k, p)"
    " == s(p)/(1 - s(p))*(t - k)/(k + 1)",
    reading=_RELATIVE,
)

RATIO_IN_T = _step(
    "lemma-E.5/ratio-in-t",
    title="The ratio of successive posteriors",
    where=_POSTERIOR,
    given=["0 <= p < 1", "0 < s(p) < 1", "n(t, k) > 0", "n(t + 1, k) > 0"],
    shows="posterior(t, k)/posterior(t + 1, k)*n(t, k)/n(t + 1, k)"
    " == active(t)*chance(t, k, p)/(active(t + 1)*chance(t + 1, k, p))*alive(t)/alive(t + 1)"
    " == chance(t, k, p)/chance(t + 1, k, p)/(1 - p)",
    reading=_RELATIVE,
    proof=_pools_are_not_empty,
)

RATIO_IN_T_CLOSED = _step(
    "lemma-E.5/ratio-in-t-closed-form",
    title="That ratio is 1/((1 - p)(1 - s)), scaled",
    given=["0 <= p < 1", "0 < s(p) < 1"],
    shows="chance(t, k, p)/chance(t + 1, k, p)/(1 - p) == (t + 1 - k)/(t + 1)/((1 - p)*(1 - s(p)))",
    reading="The constant of proportionality is written out.",
)

RATIOS_RISE = _step(
    "lemma-E.5/ratios-are-non-decreasing",
    title="Both ratios are non-decreasing in p",
    given=["0 <= x <= y < 1", "s(y) < 1"],
    shows="s(x)/(1 - s(x)) <= s(y)/(1 - s(y)) and 1/((1 - x)*(1 - s(x))) <= 1/((1 - y)*(1 - s(y)))",
    reading="Where they are finite. The proof also calls them continuous, which they are only if the signal "
    "rate is; Lemma E.1 holds without that.",
    proof=lambda proof: proof.have("s(x) <= s(y)"),
)

SAME_UTILITY = _step(
    "lemma-E.5/same-utility-one-step-later",
    title="A negative observation lowers the mean of u",
    model=Model(signal="increasing", utility="monotone"),
    shows="U(t, k) >= E(u(p, t), t + 1, k) >= U(t + 1, k)",
    reading="For k ≤ t, as the lemma states; the proof says k < t.",
    proof=_same_utility,
)

CLAIMS = [lemma, RATIO_IN_K, RATIO_IN_T, RATIO_IN_T_CLOSED, RATIOS_RISE, SAME_UTILITY]
DISPLAYS = [
    Display(RESULT, "the statement: monotone in k", "claim", RESULT),
    Display(RESULT, "the statement: monotone in t", "claim", RESULT),
    Display(RESULT, "the ratio of posteriors in k", "claim", RATIO_IN_K.id),
    Display(RESULT, "the ratio of posteriors in t", "claim", RATIO_IN_T.id),
    Display(RESULT, "the ratio of posteriors in t, in closed form", "claim", RATIO_IN_T_CLOSED.id),
]
