"""Lemma E.3 (Appendix E.2): a statistic that orders the likelihood ratios ranks best.

No ranking of two individuals has a smaller posterior loss than the one by that statistic.
"""

from proofs_check.paper.lemma_e3 import our_proof
from verify import Claim, Instance, Model

SOURCE = "Appendix E.2, Lemma E.3 (lem:bayes_opt_ranking)"
ATOMLESS = Model(prior="atomless")
FUNCTIONS = ["like(p, x)", "S(x)"]
LOSS = {
    "posterior_loss(d)": "expect(expect(if(d*(p2 - p1) < 0, 1, 0)*like(p1, x1)*like(p2, x2), p2), p1)",
    "rule": "if(S(x2) >= S(x1), 1, -1)",
}
LIKELIHOODS = [
    "bounded(like(p, x1)) and bounded(like(p, x2))",
    "forall p in [0, 1]: like(p, x1) >= 0 and like(p, x2) >= 0",
]


def _condition(first: str, second: str) -> str:
    statistic = f"S({second}) >= S({first})"
    ratio = f"like(a, {first})*like(b, {second}) >= like(a, {second})*like(b, {first})"
    return f"({statistic} implies {ratio}) and ({ratio} implies {statistic})"


def ordered_ratios(first: str, second: str) -> str:
    """The lemma's condition at two sample points, for all parameters a < b."""
    return f"forall a in [0, 1]: forall b in [a, 1]: a < b implies {_condition(first, second)}"


AS_PRINTED = f"forall a in [0, 1]: forall b in [a, 1]: {_condition('x1', 'x2')}"
_ALMOST_EVERYWHERE = {**LOSS, "exception(a, b)": f"if(a < b and not ({_condition('x1', 'x2')}), 1, 0)"}


def one_observation(**values: str) -> Instance:
    """A single Bernoulli observation x under the uniform prior."""
    return Instance(values, {"like(p, x)": "x*p + (1 - x)*(1 - p)", "S(x)": "x"}, prior="uniform")


lemma = Claim(
    "lemma-E.3",
    title="Ranking by the statistic is Bayes optimal",
    source=SOURCE,
    reading="The condition's θ2 ≥ θ1 is mended to θ2 > θ1, and χ takes the values 1 and -1. The rule has "
    "the least posterior loss at almost every two sample points x1 and x2, and so the least Bayes risk. At "
    "almost every two, the printed condition fails only on a null set of parameters θ1 < θ2; that is the "
    "hypothesis here. S is the paper's T, and like(p, x) is a density in x with respect to any measure, so "
    "discrete samples are covered. The parameters are scaled to [0, 1]. The bound K on the two likelihoods "
    "loses no generality: multiply the prior by their sum, and divide each by it. The loss is not "
    "normalised, which does not change its minimiser.",
    model=ATOMLESS,
    functions=FUNCTIONS,
    where=_ALMOST_EVERYWHERE,
    given=[
        *LIKELIHOODS,
        "forall p in [0, 1]: like(p, x1) <= K and like(p, x2) <= K",
        "ordered(exception(p1, p2)) == 0",
        "d == 1 or d == -1",
    ],
    shows="posterior_loss(rule) <= posterior_loss(d)",
    expected="proved",
    proof=our_proof.by_statistic,
    example=one_observation(x1="0", x2="1", d="-1", K="1"),
)

CLAIMS = [lemma]
