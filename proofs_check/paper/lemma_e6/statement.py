"""Lemma E.6 (Appendix E.3): failing says more about p than a positive observation does.

In the cell (t, k), the mean utility of those who fail is at least U(t + 1, k + 1).
"""

from proofs_check.paper.citation import citing
from verify import Claim, Model
from verify.library.posteriors.failure import failure_outweighs_a_positive

lemma = Claim(
    "lemma-E.6",
    title="Failing says more than a positive observation",
    source="Appendix E.3, Lemma E.6 (lem:failing_implies_higher_utility)",
    model=Model(prior="any", signal="concave", utility="monotone"),
    given=["mu(t, k) > 0"],
    shows="E(p*u(p, t), t, k)/mu(t, k) >= U(t + 1, k + 1)",
    reading="The mean given z = 1 is written out by Bayes' rule; the event z = 1 has positive probability, "
    "and so has the later cell. The class of concave signals also says non-decreasing, which follows from "
    "the lemma's hypotheses.",
    expected="proved",
    proof=citing(failure_outweighs_a_positive),
    cites=["remark-model/population-update"],
)

CLAIMS = [lemma]
