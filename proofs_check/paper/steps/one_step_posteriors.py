"""The printed proof of Lemma E.7: move each mean from the pool at t + 1 to the pool at t."""

from functools import partial

from proofs_check.displays import Display
from verify import Claim, Model, Proof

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

CLAIMS = [NEGATIVE, POSITIVE]
DISPLAYS = [
    Display(RESULT, "the statement: both identities", "claim", RESULT),
    Display(RESULT, "the mean after a negative observation", "claim", NEGATIVE.id),
    Display(RESULT, "the mean after a positive observation", "claim", POSITIVE.id),
]
