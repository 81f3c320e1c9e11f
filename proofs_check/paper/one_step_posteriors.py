"""Lemma E.7: the posteriors of the next step, in terms of this one."""

from verify import Claim, Model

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

CLAIMS = [lemma]
