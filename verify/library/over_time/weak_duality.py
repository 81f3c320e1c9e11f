"""A price and a table of values bound the welfare of every over-time policy."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.finite_tables import cellwise
from verify.library.over_time.policies import (
    CELLS,
    ends_at_zero,
    example,
    feasible,
    flow,
    later,
    policy,
    total,
)
from verify.trusted.language.statements import Model

TRIANGLE = ["stay(t, k)", "rise(t, k)"]
FIRST_VALUE = "m(1, 0)*V(1, 0) + m(1, 1)*V(1, 1)"
CASHED = f"m(t, k)*V(t, k) - (m(t, k) - x(t, k))*{later('V')}"


def _account(proof: Proof) -> None:
    proof.let({"kept(t, k)": f"(m(t, k) - x(t, k))*{later('V')}", "held(t, k)": "m(t, k)*V(t, k)"})
    carried = "forall t in 1..T - 1: sum(held(t + 1, k), k, 0, t + 1) == sum(kept(t, k), k, 0, t)"
    with proof.show(carried):
        proof.at(flow(), "t", "0")
        partial = (
            "forall j in 0..t: sum(held(t + 1, k), k, 0, j) + (m(t, j) - x(t, j))*rise(t, j)*V(t + 1, j + 1) "
            "== sum(kept(t, k), k, 0, j)"
        )
        with proof.induction(partial) as lower:
            proof.done([lower, proof.at(flow(), "t", "j + 1")])
        proof.done([proof.at(partial, "t"), proof.at(flow(), "t", "t + 1")])
    so_far = (
        f"forall i in 1..T: sum(sum({CASHED}, k, 0, t), t, 1, i) == {FIRST_VALUE} - sum(kept(i, k), k, 0, i)"
    )
    with proof.induction(so_far) as earlier:
        proof.done([earlier, proof.at(carried, "i")])
    with proof.termwise("sum(kept(T, k), k, 0, T) == 0") as nothing_left:
        proof.done([proof.at(ends_at_zero("V"), "j"), proof.at(ends_at_zero("V"), "j + 1")])
    proof.done([proof.at(so_far, "T"), nothing_left])


accounting = Claim(
    "weak-duality/accounting",
    kind="extension",
    title="Any table of values telescopes",
    reading="For any chances to stay and to rise, any policy and any table V: what the cells hold, less what "
    "they pass on, adds up to what the first two cells hold.",
    functions=["m(t, k)", "x(t, k)", "V(t, k)", *TRIANGLE],
    given=["T >= 1", flow(), ends_at_zero("V")],
    shows=f"{total(CASHED)} == {FIRST_VALUE}",
    expected="proved",
    proof=_account,
    example=example("T m x V stay rise", {"V(1, 1)": "1", "V(2, 0)": "2"}),
)


def _dominates(utility: str) -> str:
    return f"{CELLS} V(t, k) >= {utility} and V(t, k) >= {later('V')}"


def _bound(proof: Proof) -> None:
    with cellwise(proof, "x(t, k)*g(t, k)", "<=", CASHED) as each:
        proof.done([proof.at(feasible(), "t", "k"), proof.at(_dominates("g(t, k)"), "t", "k")])
    proof.done([each, proof.use(accounting)])


value_bound = Claim(
    "weak-duality/value-bound",
    kind="extension",
    title="Dominating values bound any reward",
    reading="g(t, k) is any reward for treating one person. V is at least the reward, and at least what "
    "waiting gives.",
    functions=[*accounting.functions, "g(t, k)"],
    given=[*accounting.given, feasible(), _dominates("g(t, k)")],
    shows=f"{total('x(t, k)*g(t, k)')} <= {FIRST_VALUE}",
    expected="proved",
    proof=_bound,
    example=example("T m x V g stay rise", {"V(1, 0)": "1/3", "V(1, 1)": "2/3"}),
)


def _certify(proof: Proof) -> None:
    proof.use(
        value_bound,
        g="t, k -> worth(t, k) - l*cost(t)",
        stay="t, k -> stay(t, k)",
        rise="t, k -> rise(t, k)",
    )
    proof.algebra(
        "w <= l*B + a*y + b*z",
        ["w - l*c <= i*y + j*z", "c <= B", "l >= 0", "i == a", "j == b"],
        w=total("x(t, k)*worth(t, k)"),
        c=total("x(t, k)*cost(t)"),
        a="n(1, 0)",
        b="n(1, 1)",
        i="m(1, 0)",
        j="m(1, 1)",
        y="V(1, 0)",
        z="V(1, 1)",
    )


weak_duality = Claim(
    "weak-duality",
    kind="extension",
    title="A price and a table certify an optimum",
    reading="x(t, k) is the mass that a policy treats in a cell, out of the untreated mass m(t, k) that "
    "reaches it. The policy, the horizon, the model and the cost of a treatment at each time are arbitrary. "
    "A mean over an empty cell is 0.",
    model=Model(signal="any", utility="any"),
    functions=["m(t, k)", "x(t, k)", "V(t, k)", "cost(t)"],
    where={
        "stay(t, k)": "if(n(t, k) > 0, 1 - mu(t, k) - stilde(t, k), 0)",
        "rise(t, k)": "if(n(t, k) > 0, stilde(t, k), 0)",
        "worth(t, k)": "if(n(t, k) > 0, U(t, k), 0)",
    },
    given=[
        *policy(),
        f"{total('x(t, k)*cost(t)')} <= B",
        "l >= 0",
        ends_at_zero("V"),
        _dominates("worth(t, k) - l*cost(t)"),
    ],
    shows=f"{total('x(t, k)*worth(t, k)')} <= l*B + n(1, 0)*V(1, 0) + n(1, 1)*V(1, 1)",
    expected="proved",
    proof=_certify,
    example=example("T B l m x V prior signal utility", {"cost(t)": "1"}),
    comment="This makes the certificate of `allocate` valid: a policy that attains the bound is optimal "
    "among all policies, whatever their form.",
)

CLAIMS = [weak_duality, accounting, value_bound]
