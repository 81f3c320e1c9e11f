"""Lemma 5.2 (Section 5.2): the policies of Theorem 5.1 can be listed.

It takes O(T³·2^(T - 1)) steps.
"""

from proofs_check.paper.lemma_5_2 import our_proof
from verify import Claim, Model
from verify.library.over_time.candidates import (
    CANDIDATE,
    CANDIDATES,
    RUNS,
    SPENDING,
    UPDATES,
    VALID,
    over_candidates,
    welfare,
)
from verify.library.over_time.policies import CELLS, MOVES, all_of, example, flow, start, total

SOURCE = "Section 5.2, Lemma 5.2 (lem:iterate_policies)"

covers = Claim(
    "lemma-5.2/covers",
    kind="part",
    title="Three starts and T - 1 bits are enough",
    source=SOURCE,
    reading="q is any sequence that Theorem 5.1 allows. r starts at 0, 1 or 2, is built from the bits as the "
    "proof says, and puts every cell on the same side as q does.",
    integers=["th"],
    functions=["q(t)"],
    where={"r(t)": "min(q(t), t + 1)", "bit(t)": "r(t + 1) - r(t) - if(t == th, 1, 0)"},
    given=VALID,
    shows=all_of(
        "r(1) == 0 or r(1) == 1 or r(1) == 2",
        "forall t in 1..T - 1: bit(t) == 0 or bit(t) == 1",
        "forall t in 1..T: r(t) == r(1) + sum(bit(j), j, 1, t - 1) + if(t > th, 1, 0)",
        f"{CELLS} sign(k - r(t)) == sign(k - q(t))",
    ),
    expected="proved",
    proof=our_proof.covers,
    example=example("T th", {"q(t)": "2*t + 1"}),
)

linear = Claim(
    "lemma-5.2/linear-in-rho",
    kind="part",
    title="Spending and welfare are linear in rho",
    source=SOURCE,
    reading="(m, x) is the policy with thresholds q that leaves the share rho of the cell q(th). N and D are "
    "the two runs of Algorithm 2, which do not depend on rho. Emax, DeltaE and welfare are Algorithm 1's "
    "formulas. A cell beyond k = t is empty, and D is 0 before th.",
    model=Model(signal="any", utility="any"),
    integers=["th"],
    functions=["q(t)", "N(t, k)", "D(t, k)", "m(t, k)", "x(t, k)"],
    where=MOVES | SPENDING | welfare("U"),
    given=[*VALID, start("N"), *RUNS, start(), flow(), CANDIDATE],
    shows=f"{total('x(t, k)')} == Emax - rho*DeltaE and {total('x(t, k)*U(t, k)')} == welfare",
    expected="proved",
    proof=our_proof.linear,
    example=example("T th rho q N D m x prior signal utility"),
)

steps = Claim(
    "lemma-5.2/count",
    kind="part",
    title="The list takes at most 6T³2^(T-1) updates",
    source=SOURCE,
    reading="A step is one use of the backup formula of Algorithm 2. Each candidate runs it from time 1 and "
    "from time th. As in the paper, a posterior mean counts as one step.",
    where=CANDIDATES | UPDATES,
    given=["T >= 1"],
    shows=f"{over_candidates('updates(1) + updates(th)')} <= 6*T^3*2^(T - 1)",
    expected="proved",
    proof=our_proof.steps,
    example=example("T"),
)

lemma = Claim(
    "lemma-5.2",
    title="The candidates can be listed",
    source=SOURCE,
    reading="The lemma is about a procedure. It is read as three facts: the list covers the policies of "
    "Theorem 5.1, two runs settle every rho, and the work is within the stated order.",
    parts=[covers, linear, steps],
    expected="proved",
)

CLAIMS = [lemma]
