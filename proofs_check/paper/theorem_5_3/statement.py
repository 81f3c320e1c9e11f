"""Theorem 5.3 (Section 5.2): Algorithm 1 finds the optimum.

It takes O(T³·2^T) steps.
"""

from dataclasses import replace

from proofs_check.paper import citation
from proofs_check.paper.lemma_5_2.statement import linear
from proofs_check.paper.theorem_5_1 import parts as theorem_5_1_parts
from proofs_check.paper.theorem_5_1 import statement as theorem_5_1
from proofs_check.paper.theorem_5_3 import our_proof
from verify import Claim
from verify.library.over_time.candidates import CANDIDATE, CANDIDATES, UPDATES, VALID, over_candidates
from verify.library.over_time.policies import (
    NO_EMPTY_CELLS,
    STANDARD,
    TREATS_FROM_THRESHOLD,
    all_of,
    example,
    feasible,
    total,
)

SOURCE = "Section 5.2, Theorem 5.3 (thm:alg_1_is_optimal), Algorithm 1 (alg:opt_over_time_allocation)"

optimum_has_the_form = Claim(
    "theorem-5.3/an-optimum-has-the-form",
    kind="part",
    title="Some optimum spends B and has the form",
    source=SOURCE,
    reading="This is Theorem 5.1. Its thresholds start at 0, 1 or 2, so the loop reaches them.",
    parts=[
        replace(part, id=part.id.replace("5.1", "5.3"), proof=citation.citing(part))
        for part in (theorem_5_1_parts.no_empty_cells, theorem_5_1.whole)
    ],
    expected="proved",
)

is_a_candidate = Claim(
    "theorem-5.3/is-a-candidate",
    kind="part",
    title="A policy of that form is a candidate",
    source=SOURCE,
    reading="It is the candidate (th, q) for some share rho between 0 and 1. By Lemma 5.2, that rho meets "
    "the algorithm's budget equation.",
    integers=["th"],
    functions=["q(t)", "m(t, k)", "x(t, k)"],
    given=[*VALID, feasible(), TREATS_FROM_THRESHOLD],
    shows=f"exists rho in [0, 1]: {CANDIDATE}",
    expected="proved",
    proof=our_proof.is_a_candidate,
    example=example("T th q m x"),
)

is_a_policy = Claim(
    "theorem-5.3/scores-policies",
    kind="part",
    title="What it accepts is a policy, rightly scored",
    source=SOURCE,
    reading="A candidate that passes the test on rho is a policy. It spends B, and its welfare is the "
    "algorithm's U. So the largest U is neither above nor below the optimum.",
    model=STANDARD,
    integers=["th"],
    functions=linear.functions,
    where=linear.where,
    given=[NO_EMPTY_CELLS, *linear.given, "rho*DeltaE == Emax - B", "0 <= rho <= 1"],
    shows=all_of(feasible(), f"{total('x(t, k)')} == B", f"{total('x(t, k)*U(t, k)')} == welfare"),
    expected="proved",
    proof=our_proof.is_a_policy,
    example=example("T B th rho q N D m x prior signal utility"),
)

running_time = Claim(
    "theorem-5.3/count",
    kind="part",
    title="It takes at most 9T³2^T steps",
    source=SOURCE,
    reading="Beside its two runs, a candidate takes T posterior means and three sums of T terms.",
    where=CANDIDATES | UPDATES,
    given=["T >= 1"],
    shows=f"{over_candidates('updates(1) + updates(th) + 4*T')} <= 9*T^3*2^T",
    expected="proved",
    proof=our_proof.all_steps,
    example=example("T"),
)

theorem = Claim(
    "theorem-5.3",
    title="Algorithm 1 finds the optimum",
    source=SOURCE,
    reading="The theorem is about a procedure. It is read as: an optimal policy is among the candidates, "
    "every accepted candidate is a policy with the welfare that the algorithm gives it, and the work is "
    "within the stated order. For 0 < B ≤ 1 and the priors, signals and utilities of Theorem 5.1. The "
    "thresholds are those of Lemma 5.2, which may exceed T. The printed rho divides by ΔE, which can be 0; "
    "rho is read as a solution of rho·ΔE = Emax - B.",
    parts=[optimum_has_the_form, is_a_candidate, is_a_policy, running_time],
    expected="proved",
    cites=["theorem-5.1", "lemma-5.2"],
    comment="The proof is about the algorithm's formulas, with the division by ΔE mended. That a program "
    "which skips the candidates with ΔE = 0 returns the optimum is tested, not proved.",
)

CLAIMS = [theorem]
