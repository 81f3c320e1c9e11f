"""Theorem 3.1 (Section 3): a necessary condition for the ranking risk to fall.

If the risk falls from t to t + 1, then var/(1 - mean)² - O(1/√t) < ln(1/α)/t in the pool at t.
"""

from verify import Claim, Instance, Model

SOURCE = "Section 3, Theorem 3.1 (thm:ranking_risk)"
MODEL = Model(prior="atomless", signal="increasing")
CONSTANTS = {"ell": "ln(1/alpha)", "reach": "sqrt(2*ell/t)"}
ASSUMPTIONS = [
    "0 < alpha < 1",
    "L > 0",
    "forall x in [0, 1]: forall y in [x, 1]: s(y) - s(x) >= L*(y - x)",
]
CONDITION = "var(t)/(1 - mean(t))^2 - reach/(L*(1 - mean(t))) < ell/t"
IMPROVES = ["strict_risk(t + 1) < strict_risk(t)", "risk(t + 1) < risk(t)"]

_TWO_CLUSTERS = "density(if(p <= 1/100, 1, if(p >= 99/100, 10^6, 0)))"

theorem = Claim(
    "theorem-3.1",
    title="Ranking improves only at low inequality",
    source=SOURCE,
    reading="The paper says that this result rests on approximations, and gives no bound on their error. We "
    "audit it for the exact risk, which must fall under both tie rules, with the constants to which the "
    "statement refers: the proof's form of the O(1/√t) term, and C = ln(1/α). The noise factor 1 - 2ε is "
    "taken into L. The paper assumes an α, bounded away from 0, that leaves eq:deriv_ranking_risk "
    "unchanged. That formula diverges for a prior with a density, so here α is any constant in (0, 1), fixed "
    "before the prior and t; theorem-3.1/with-its-assumption keeps the assumption. The prior has no point "
    "mass, as in Proposition E.4.",
    model=MODEL,
    where=CONSTANTS,
    given=[*ASSUMPTIONS, *IMPROVES],
    shows=CONDITION,
    expected="refuted",
    witness=Instance({"alpha": "1/2", "L": "1", "t": "3"}, prior=_TWO_CLUSTERS, signal="p"),
    cites=["proposition-E.4", "remark-model/population-update", "remark-model/pair-update"],
    comment="With the proof's constants the condition is not necessary, for any fixed α: ranking can improve "
    "where it fails. If the constants may depend on the prior and t, it always holds and says nothing. The "
    "paper offers the theorem as an approximation, and its message, that ranking can worsen, is true.",
)

CLAIMS = [theorem]
