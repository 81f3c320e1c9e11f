"""The condition of Lemma E.3, for distinct parameters."""

from proofs_check.paper.lemma_e3.readings import equal_parameters
from proofs_check.paper.lemma_e3.statement import ATOMLESS, FUNCTIONS, lemma, one_observation
from verify import Claim

distinct_parameters = Claim(
    "lemma-E.3/distinct-parameters",
    kind="repair",
    mends=equal_parameters.id,
    title="The condition with θ2 > θ1",
    model=ATOMLESS,
    functions=FUNCTIONS,
    where=lemma.where,
    given=[*lemma.given, "S(x2) < S(x1)"],
    shows=lemma.shows,
    expected="proved",
    proof=lambda proof: proof.use(lemma),
    example=one_observation(x1="1", x2="0", d="1", K="1"),
)

CLAIMS = [distinct_parameters]
