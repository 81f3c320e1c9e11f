"""The proofs about ranking, the model and Appendix C do not go through for statements that are false."""

from dataclasses import replace

import pytest

from proofs_check.paper.lemma_e3 import statement as lemma_e3
from proofs_check.paper.proposition_e4 import statement as proposition_e4
from proofs_check.paper.remarks.appendix_c import statement as appendix_c
from proofs_check.paper.remarks.model import statement as model
from proofs_check.paper.theorem_3_1 import readings, repair
from verify import Instance, Model
from verify.library.ranking import ordered_pairs
from verify.prover import prove
from verify.trusted.errors import ProofFailed
from verify.trusted.exact.decide import decide
from verify.trusted.model.problem import elaborate


def without(claim, text):
    return replace(claim, given=[given for given in claim.given if text not in given])


def altered(claim, old, new):
    return replace(claim, shows=claim.shows.replace(old, new))


TWINS = {
    "a statistic that ignores the likelihood": (
        without(lemma_e3.lemma, "exception"),
        Instance(
            {"x1": "0", "x2": "1", "d": "1", "K": "1"},
            {"like(p, x)": "x*p + (1 - x)*(1 - p)", "S(x)": "-x"},
            prior="uniform",
        ),
    ),
    "ranking by a falling signal": (
        replace(proposition_e4.with_point_masses, model=Model(signal="any")),
        Instance({"t": "1", "y1": "0", "y2": "1", "d": "-1"}, prior="uniform", signal="1 - p"),
    ),
    "two orders with an atom": (
        replace(ordered_pairs.either_order, model=Model()),
        Instance({}, {"f(p)": "1", "g(p)": "1"}, prior="atom(1/2)"),
    ),
    "the decomposition with atoms": (
        replace(repair.decomposition, model=Model(signal="any")),
        Instance({"t": "1"}, prior="1/2*atom(1/4) + 1/2*atom(3/4)", signal="p"),
    ),
    "a gain from a falling signal": (
        replace(repair.gain_is_nonnegative, model=Model(prior="atomless", signal="any")),
        Instance({"t": "1"}, prior="uniform", signal="1 - p"),
    ),
    "the condition for every alpha": (
        without(readings.non_increasing_priors, "7/8"),
        Instance({"alpha": "0.999", "L": "1", "t": "1"}, prior="uniform", signal="p"),
    ),
    "an update that is not normalised": (
        altered(model.population_update, "/(1 - mean(t))", ""),
        Instance({"t": "1"}, {"f(p)": "1"}, prior="uniform"),
    ),
    "another constant in the sign of the gain": (
        altered(appendix_c.sign_of_the_gain, "- 6", "- 5"),
        Instance({"G": "2", "T": "6"}),
    ),
}


@pytest.mark.parametrize("name", TWINS)
def test_the_proof_fails_on_a_false_twin(name):
    twin, witness = TWINS[name]
    assert decide(elaborate(twin.statement), witness).status == "fails"
    with pytest.raises(ProofFailed):
        prove(twin, effort=0.1)
