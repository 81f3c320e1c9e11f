"""Section 5's unnumbered claims: the count of rollouts, and Algorithm 1 as it is printed."""

from dataclasses import replace

from proofs_check.displays import Display
from proofs_check.paper.lemma_5_2.statement import linear
from verify import Claim, Instance, Model, Proof
from verify.library.over_time.candidates import RUNS, SPENDING, VALID
from verify.library.over_time.policies import MOVES, NO_EMPTY_CELLS, STANDARD, example, start

_ONE_STEP = "forall j in 0..b: ways(1, j) == 1"
_MORE_STEPS = "forall t in 1..T - 1: forall j in 0..b: ways(t + 1, j) == sum(ways(t, i), i, 0, j)"

rollouts = Claim(
    "remark-over-time/rollouts",
    kind="remark",
    typo=True,
    title="There are binomial(B + 1, T - 1) rollouts",
    source="Section 5.1, the naive approach",
    reading="A rollout divides b whole treatments among T steps. ways(t, j) counts the divisions of j among "
    "t.",
    integers=["b"],
    functions=["ways(t, j)"],
    given=["T >= 1 and b >= 0", _ONE_STEP, _MORE_STEPS],
    shows="ways(T, b) == binomial(b + 1, T - 1)",
    expected="refuted",
    witness=Instance({"T": "3", "b": "1"}, {"ways(t, j)": "if(j == 0, 1, t)"}),
    comment="The number of rollouts is binomial(B + T - 1, T - 1). The printed count is too small for T > 2, "
    "so the point that a naive search is slow stands.",
)


def _stars_and_bars(proof: Proof) -> None:
    counted = "forall t in 1..T: forall j in 0..b: ways(t, j) == binomial(j + t - 1, t - 1)"
    with proof.induction(counted) as fewer:
        added = "forall c in -1..b: sum(ways(t, i), i, 0, c) == binomial(c + t, t)"
        with proof.induction(added) as shorter:
            proof.done([shorter, proof.at(fewer, "c + 1")])
        proof.intro()
        proof.done([proof.at(added, "j"), proof.at(_MORE_STEPS, "t", "j")])
    proof.at(counted, "T", "b")


rollouts_mended = replace(
    rollouts,
    id="remark-over-time/rollouts-mended",
    kind="repair",
    typo=False,
    mends=rollouts.id,
    title="There are binomial(B + T - 1, T - 1)",
    shows="ways(T, b) == binomial(b + T - 1, T - 1)",
    expected="proved",
    proof=_stars_and_bars,
    witness=None,
    example=rollouts.witness,
    comment="",
)

_ALGORITHM = "Section 5.2, Algorithm 1 (alg:opt_over_time_allocation)"

solves_for_rho = Claim(
    "remark-over-time/rho",
    kind="remark",
    title="Algorithm 1's rho spends the budget",
    source=_ALGORITHM,
    reading="For every candidate (th, q) that the loop reaches. N and D are the two runs of Algorithm 2.",
    model=Model(signal="increasing"),
    integers=["th"],
    functions=["q(t)", "N(t, k)", "D(t, k)"],
    where=MOVES | SPENDING,
    given=["0 < B <= 1", *VALID, "q(1) <= 2", start("N"), *RUNS],
    shows="Emax - (Emax - B)/DeltaE*DeltaE == B",
    expected="ill-posed",
    witness=Instance(
        {"T": "2", "B": "1/4", "th": "2"},
        {"q(t)": "0", "N(1, 0)": "1/2", "N(1, 1)": "1/2", "N(t, k)": "0", "D(t, k)": "0"},
        prior="beta(1,1)",
        signal="p",
    ),
    comment="Algorithm 1 divides by zero on every candidate whose split cell is empty. Such candidates must "
    "be passed over, or accepted only if they already spend B.",
)

guarded = replace(
    solves_for_rho,
    id="remark-over-time/rho-guarded",
    kind="repair",
    mends=solves_for_rho.id,
    title="It does where ΔE is not 0",
    given=[*solves_for_rho.given, "DeltaE != 0"],
    expected="proved",
    witness=None,
    example=example("T B th q N D prior signal"),
    comment="Test ΔE before dividing by it.",
)

agrees = Claim(
    "remark-over-time/algorithm-as-run",
    kind="remark",
    title="Algorithm 1, when run, returns the optimum",
    source=_ALGORITHM,
    reading="Our line-by-line program, which passes over the candidates with ΔE = 0, against the exact "
    "optimum over all policies. It checks the transcription behind Theorem 5.3 from outside.",
    model=STANDARD,
    given=["T <= 5", NO_EMPTY_CELLS],
    shows="algorithm_1() == optimum()",
    expected="tested",
    example=example("T B prior signal utility"),
    obligation="The kernel knows optimum() but has no definition of algorithm_1(), a maximum over all "
    "threshold sequences. The proof of Theorem 5.1 also assumes that its tables of values and costs exist, "
    "and the kernel cannot define a table by recursion.",
)

negative_utility = replace(
    agrees,
    id="two-runs/negative-utility",
    kind="extension",
    title="Algorithm 1 suits negative utilities",
    reading="Theorem 5.3 without u(0) = 0, as for the risky treatment of Proposition E.11.",
    model=Model(signal="increasing", utility="monotone"),
    expected="refuted",
    example=None,
    obligation="",
    witness=Instance({"T": "2", "B": "1"}, prior="beta(1,1)", signal="p", utility="risky(1/2)"),
    comment="Algorithm 1 spends the whole budget, even on those whom a treatment harms.",
)

CLAIMS = [rollouts, rollouts_mended, solves_for_rho, guarded, agrees, negative_utility]

DISPLAYS = [
    Display("lemma-5.2", "the backup formula in alg:simulate_trajectory", "claim", linear.id),
]
