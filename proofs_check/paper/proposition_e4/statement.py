"""Proposition E.4 (Appendix E.2): ranking by the number of positive observations is Bayes optimal.

No ranking of two individuals has a smaller posterior loss than the one by their counts.
"""

from proofs_check.paper.proposition_e4 import our_proof
from verify import Claim, Instance, Model

SOURCE = "Appendix E.2, Proposition E.4 (prop:bayes_opt_ranking_of_ber)"
COUNTS = ["t >= 1", "0 <= y1 <= t", "0 <= y2 <= t"]
LIKELIHOOD = {"like(x, y)": "s(x)^y*(1 - s(x))^(t - y)"}
_LOSS = {
    **LIKELIHOOD,
    "posterior_loss(d)": "expect(expect(if(d*(p2 - p1) < 0, 1, 0)*like(p1, y1)*like(p2, y2), p2), p1)",
}
_EXAMPLE = Instance({"t": "2", "y1": "0", "y2": "1", "d": "-1"}, prior="uniform", signal="p")

with_point_masses = Claim(
    "proposition-E.4/with-point-masses",
    kind="extension",
    title="The prior may have point masses",
    source=SOURCE,
    model=Model(signal="increasing"),
    integers=["y1", "y2"],
    where=_LOSS,
    given=[*COUNTS, "d == 1 or d == -1"],
    shows="posterior_loss(if(y2 >= y1, 1, -1)) <= posterior_loss(d)",
    expected="proved",
    proof=our_proof.by_count,
    example=_EXAMPLE,
    comment="The proposition does not need a prior without point masses: equal parameters cost nothing.",
)

proposition = Claim(
    "proposition-E.4",
    title="Ranking by the count is Bayes optimal",
    source=SOURCE,
    reading="For any two histories, with y1 and y2 positives, ranking by the count has the least posterior "
    "loss, and so the least Bayes risk. The loss is that of Lemma E.3, not normalised. The signal rate is "
    "non-decreasing, as stated: it may be flat, or jump.",
    model=Model(prior="atomless", signal="increasing"),
    integers=["y1", "y2"],
    where=_LOSS,
    given=with_point_masses.given,
    shows=with_point_masses.shows,
    expected="proved",
    proof=lambda proof: proof.use(with_point_masses),
    example=_EXAMPLE,
    cites=["lemma-E.3"],
)

CLAIMS = [proposition, with_point_masses]
