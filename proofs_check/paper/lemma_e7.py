"""Lemma E.7 (Appendix E.3): the posteriors of the next step, in terms of this one.

The posterior at (t, k) is reweighted by (1 - p)·(1 - s) after a negative, and by (1 - p)·s after a
positive. The printed proof moves each mean from the pool at t + 1 to the pool at t.
"""

from functools import partial

from proofs_check.displays import Display
from verify import Claim, Model, Proof

SOURCE = "Appendix E.3, Lemma E.7 (lem:general_k_t_identities)"
MODEL = Model(prior="any", signal="any")

after_negative = Claim(
    "lemma-E.7/after-a-negative",
    kind="part",
    title="The posterior after surviving with a negative observation",
    source=SOURCE,
    model=MODEL,
    functions=["f(p)"],
    given=["bounded(f(p))"],
    shows="E(f(p), t + 1, k) == E((1 - p)*(1 - s(p))*f(p), t, k)/(1 - mu(t, k) - stilde(t, k))",
    expected="proved",
)

after_positive = Claim(
    "lemma-E.7/after-a-positive",
    kind="part",
    title="The posterior after surviving with a positive observation",
    source=SOURCE,
    model=MODEL,
    functions=["f(p)"],
    given=["bounded(f(p))"],
    shows="E(f(p), t + 1, k + 1) == E((1 - p)*s(p)*f(p), t, k)/stilde(t, k)",
    expected="proved",
)

lemma = Claim(
    "lemma-E.7",
    title="The posteriors of the next step",
    source=SOURCE,
    parts=[after_negative, after_positive],
    reading="An arbitrary f is read as any bounded Borel function, so that its mean exists under "
    "every prior.",
    expected="proved",
    cites=["remark-model/population-update"],
)

RESULT = "lemma-E.7"


def _after_a_negative(proof: Proof) -> None:
    proof.have("h((1 - p)*(1 - s(p)), t, k) == h(1, t + 1, k) > 0")
    proof.have("1 - mu(t, k) - stilde(t, k) == h(1, t + 1, k)/h(1, t, k) > 0")


def _after_a_positive(proof: Proof) -> None:
    proof.have("h((1 - p)*s(p), t, k) == h(1, t + 1, k + 1) > 0")


_step = partial(
    Claim,
    kind="step",
    source="Appendix E.3, proof of Lemma E.7 (lem:general_k_t_identities)",
    model=Model(signal="any"),
    functions=["f(p)"],
    where={"w(p, i, j)": "s(p)^i*(1 - s(p))^j"},
    given=["bounded(f(p))"],
    reading="f is Borel and bounded, so that its means exist.",
    expected="proved",
)

NEGATIVE = _step(
    "lemma-E.7/through-the-pool-after-a-negative",
    title="After a negative, through the pool",
    shows="E(f(p), t + 1, k) == pool(f(p)*w(p, k, t + 1 - k), t + 1)/pool(w(p, k, t + 1 - k), t + 1)"
    " == pool((1 - p)*(1 - s(p))*f(p)*w(p, k, t - k), t)/pool((1 - p)*(1 - s(p))*w(p, k, t - k), t)"
    " == E((1 - p)*(1 - s(p))*f(p), t, k)/(1 - mu(t, k) - stilde(t, k))",
    proof=_after_a_negative,
)

POSITIVE = _step(
    "lemma-E.7/through-the-pool-after-a-positive",
    title="After a positive, through the pool",
    shows="E(f(p), t + 1, k + 1) == pool(f(p)*w(p, k + 1, t - k), t + 1)/pool(w(p, k + 1, t - k), t + 1)"
    " == pool((1 - p)*s(p)*f(p)*w(p, k, t - k), t)/pool((1 - p)*s(p)*w(p, k, t - k), t)"
    " == E((1 - p)*s(p)*f(p), t, k)/stilde(t, k)",
    proof=_after_a_positive,
)

CLAIMS = [lemma, NEGATIVE, POSITIVE]
DISPLAYS = [
    Display(RESULT, "the statement: both identities", "claim", RESULT),
    Display(RESULT, "the mean after a negative observation", "claim", NEGATIVE.id),
    Display(RESULT, "the mean after a positive observation", "claim", POSITIVE.id),
]
