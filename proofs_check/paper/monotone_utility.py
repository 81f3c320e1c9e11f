"""Lemma E.5: expected utility rises with the count of positives, and falls with time."""

from verify import Claim, Model, Proof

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
)


def _later_is_lower(proof: Proof) -> None:
    population = proof.have("E(u(p, t), t + 1, k) <= U(t, k)")
    with proof.pointwise("U(t + 1, k) <= E(u(p, t), t + 1, k)") as time:
        pass
    proof.done([population, time])


monotone_in_t = Claim(
    "lemma-E.5/monotone-in-t",
    kind="part",
    title="One more step without a positive never raises it",
    source=SOURCE,
    model=Model(prior="any", signal="increasing", utility="monotone"),
    shows="U(t, k) >= U(t + 1, k)",
    expected="proved",
    proof=_later_is_lower,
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

CLAIMS = [lemma]
