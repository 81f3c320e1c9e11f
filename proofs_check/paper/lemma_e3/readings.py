"""Lemma E.3 under other readings, and in special cases."""

from proofs_check.paper.lemma_e3.statement import (
    AS_PRINTED,
    ATOMLESS,
    FUNCTIONS,
    LIKELIHOODS,
    LOSS,
    SOURCE,
    lemma,
)
from verify import Claim

equal_parameters = Claim(
    "lemma-E.3/equal-parameters",
    kind="remark",
    typo=True,
    title="The condition as printed, with θ2 ≥ θ1",
    source=f"{SOURCE}, eq:bayes_opt_ranking_suff_condition",
    reading="The lemma as printed, at two sample points where the second has the smaller statistic.",
    model=ATOMLESS,
    functions=FUNCTIONS,
    where=LOSS,
    given=[*LIKELIHOODS, AS_PRINTED, "d == 1 or d == -1", "S(x2) < S(x1)"],
    shows=lemma.shows,
    expected="vacuous",
    proof=lambda proof: proof.at(AS_PRINTED, "0", "0"),
    comment="The condition should ask for θ2 > θ1. At θ2 = θ1 its right side always holds, so as printed "
    "only a constant statistic meets it.",
)

CLAIMS = [equal_parameters]
