"""The parts that build the policy of Theorem 5.1: a price, its spending, its optimality and its form."""

from proofs_check.paper.theorem_5_1 import our_proof
from verify import Claim, Instance, Model, Proof
from verify.library.over_time.policies import (
    ALL_COSTS,
    ALL_POLICIES,
    ALL_VALUES,
    BEST_HAS_FORM,
    CLEARS,
    FOLLOWS_PRICE,
    FORM,
    GAIN,
    IN_RANGE,
    MOVES,
    NO_EMPTY_CELLS,
    NOISY_SIGNAL,
    OPTIMAL_PATH,
    RULE,
    SPLIT_CELL,
    SPLIT_COSTS,
    SPLITS_BUDGET,
    STANDARD,
    THRESHOLDS,
    all_of,
    example,
    feasible,
    flow,
    later,
    policy,
    start,
    total,
)

SOURCE = "Section 5.1, Theorem 5.1 (thm:opt_over_time_allocation)"

no_empty_cells = Claim(
    "theorem-5.1/no-empty-cells",
    kind="part",
    title="Every cell is occupied and can fail",
    source=SOURCE,
    reading="The paper's prior has no point mass and its signal increases, so 0 < s < 1 inside (0, 1). The "
    "other parts need only this consequence, and so hold for many priors with atoms too. "
    "The quotient is mu(t, k).",
    model=Model(prior="atomless", signal="increasing"),
    given=["T >= 1", NOISY_SIGNAL],
    shows="forall t in 1..T: forall k in 0..t: n(t, k) > 0 and h(p, t, k)/h(1, t, k) > 0",
    expected="proved",
    proof=our_proof.no_empty_cells,
    example=example("T prior signal"),
)

ONE_STEP_EXAMPLE = Instance(
    {"T": "1", "B": "1/4"},
    {
        "V(l, t, k)": "if(t == 1, max((k + 1)/3 - l, 0), 0)",
        "C(l, t0, k0, t, k)": "if(t == 1 and (k + 1 > 3*l or k + 1 == 3*l and k > k0), 1, 0)",
    },
    prior="beta(1,1)",
    signal="p",
    utility="p",
)

price = Claim(
    "theorem-5.1/a-price-spends-the-budget",
    kind="part",
    title="Some price and tie-break fit the budget",
    source=SOURCE,
    reading="V(l, ...) is the best value per person when a treatment costs l. The rule (l, t0, k0) treats "
    "where that beats waiting, and where it ties ahead of the cell (t0, k0). C is the chance to be treated "
    "under that rule. The hypotheses on V and C are their definitions. Treating the one cell (t0, k0) as "
    "well takes the spending past B.",
    model=STANDARD,
    functions=["V(l, t, k)", "C(l, t0, k0, t, k)"],
    where={
        **MOVES,
        "gain(l, t, k)": f"U(t, k) - l - {later('V', 'l, ')}",
        "spent(l, t0, k0)": "n(1, 0)*C(l, t0, k0, 1, 0) + n(1, 1)*C(l, t0, k0, 1, 1)",
    },
    given=["0 < B <= 1", NO_EMPTY_CELLS, *ALL_VALUES, *ALL_COSTS],
    shows=CLEARS,
    expected="proved",
    proof=our_proof.price,
    example=ONE_STEP_EXAMPLE,
)

spending = Claim(
    "theorem-5.1/spends-the-budget",
    kind="part",
    title="Splitting that cell spends exactly B",
    source=SOURCE,
    reading="At that price, leave the share rho of the cell (t0, k0) untreated. The hypotheses on m and x "
    "define the masses that then reach each cell and are treated there. They are a policy, which follows "
    "the price and spends B.",
    model=STANDARD,
    integers=["t0", "k0"],
    functions=["V(t, k)", "C(j, t, k)", "m(t, k)", "x(t, k)"],
    where={**MOVES, **GAIN, "spent(j)": "n(1, 0)*C(j, 1, 0) + n(1, 1)*C(j, 1, 1)"},
    given=[
        NO_EMPTY_CELLS,
        SPLIT_CELL,
        *SPLIT_COSTS,
        "spent(k0) < B <= spent(k0 - 1)",
        "rho == (spent(k0 - 1) - B)/(spent(k0 - 1) - spent(k0))",
        start(),
        flow(),
        SPLITS_BUDGET,
    ],
    shows=all_of(feasible(), *FOLLOWS_PRICE, f"{total('x(t, k)')} == B"),
    expected="proved",
    proof=our_proof.spending,
    example=example("T B l t0 k0 rho V C m x prior signal utility"),
)

optimal = Claim(
    "theorem-5.1/is-optimal",
    kind="part",
    title="No policy within the budget does better",
    source=SOURCE,
    reading="(m, x) follows a price and spends B. (m2, x2) is any policy at all that spends at most B.",
    model=STANDARD,
    integers=["t0", "k0"],
    functions=["V(t, k)", "m(t, k)", "x(t, k)", "m2(t, k)", "x2(t, k)"],
    where=MOVES | GAIN,
    given=[*OPTIMAL_PATH, f"{total('x(t, k)')} == B", *policy("m2", "x2"), f"{total('x2(t, k)')} <= B"],
    shows=f"{total('x2(t, k)*U(t, k)')} <= {total('x(t, k)*U(t, k)')}",
    expected="proved",
    proof=our_proof.optimal,
    example=example("T B l t0 k0 V m x m2 x2 prior signal utility"),
)

form = Claim(
    "theorem-5.1/has-the-form",
    kind="part",
    title="A policy that follows a price has the form",
    source=SOURCE,
    reading="q(t) counts the occupied cells at time t in which nobody is treated, and th is the paper's "
    "t-hat. q(t) = t + 1 says that nobody is treated at t.",
    model=STANDARD,
    integers=["t0", "k0"],
    functions=["V(t, k)", "m(t, k)", "x(t, k)", "q(t)"],
    where=MOVES | GAIN,
    given=[*OPTIMAL_PATH, THRESHOLDS],
    shows=all_of(IN_RANGE, FORM),
    expected="proved",
    proof=our_proof.form,
    example=example("T l t0 k0 V m x q prior signal utility"),
    mends="theorem-5.1/thresholds-at-most-T",
)


def assemble(proof: Proof) -> None:
    proof.obtain("k0", proof.obtain("t0", proof.obtain("l", proof.use(price))))
    for fact in ALL_VALUES:
        proof.at(fact, "l")
    for fact in ALL_POLICIES:
        proof.at(fact, "l", "t0", "k0")
    for fact, wanted in zip(ALL_COSTS, SPLIT_COSTS, strict=True):
        family = wanted.replace("C(", "C(l, t0, ").replace("gain(", "gain(l, ")
        with proof.show(family):
            proof.at(proof.at(fact, "l", "t0", "j"), *(["t", "k"] if "forall t " in wanted else ["k"]))
    tables = {"V": "t, k -> V(l, t, k)", "m": f"t, k -> m({RULE}, t, k)", "x": f"t, k -> x({RULE}, t, k)"}
    proof.use(spending, rho=f"rho({RULE})", C="j, t, k -> C(l, t0, j, t, k)", **tables)
    proof.use(optimal, **tables)
    proof.use(form, q=f"t -> q({RULE}, t)", **tables)
    with proof.show(f"exists j in 0..t0: {BEST_HAS_FORM.replace('k0', 'j')}"):
        proof.witness("k0")
    with proof.show(f"exists i in 1..T: exists j in 0..i: {BEST_HAS_FORM.replace('t0, k0', 'i, j')}"):
        proof.witness("t0")
    proof.witness("l")
