"""Two simulated runs give a candidate's masses for every rho, for any chances to stay and to rise."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.candidates import (
    CANDIDATE,
    FIRST_RUN,
    RAISED,
    RUNS,
    SECOND_RUN,
    SEED,
    SPENDING,
    VALID,
    welfare,
)
from verify.library.over_time.finite_tables import one_term
from verify.library.over_time.policies import CELLS, STEPS, example, flow, total
from verify.library.over_time.weak_duality import TRIANGLE

_TABLES = ["q(t)", "N(t, k)", "D(t, k)", "m(t, k)", "x(t, k)", *TRIANGLE]
_GIVEN = [*VALID, "N(1, 0) == m(1, 0) and N(1, 1) == m(1, 1)", *RUNS, flow(), CANDIDATE]
_EXAMPLE = "T th rho q N D m x stay rise"
_MASSES = f"{CELLS} m(t, k) == N(t, k) + if(t > th, rho*D(t, k), 0)"


def _superpose(proof: Proof) -> None:
    def left(before: object, k: str) -> object:
        """What the policy leaves in the cell, in terms of what the two runs leave."""
        second = f"if(t >= th, rho*D(t, {k})*if({k} < {RAISED}, 1, 0), 0)"
        with proof.show(f"m(t, {k}) - x(t, {k}) == N(t, {k})*if({k} < q(t), 1, 0) + {second}") as fact:
            known = [proof.at(before, k), proof.at(CANDIDATE, "t", k)]
            with proof.case("t < th"):
                proof.done(known)
            with proof.case("t > th"):
                proof.done(known)
            proof.have("t == th")
            known.append(proof.at(SEED, "t", k))
            for side in "<>":
                with proof.case(f"{k} {side} q(t)"):
                    proof.done(known)
            proof.have(f"{k} == q(t)")
            proof.done(known)
        return fact

    def arrive(known: list[object]) -> None:
        known = [*known, proof.at(flow(), "t", "k"), proof.at(FIRST_RUN, "t", "k")]
        with proof.case("t < th"):
            proof.done(known)
        proof.done([*known, proof.at(SECOND_RUN, "t", "k")])

    with proof.show("forall k in 0..1: m(1, k) == N(1, k) + if(1 > th, rho*D(1, k), 0)"):
        with proof.case("k < 1"):
            proof.have("k == 0")
        proof.have("k == 1")
    with proof.induction(_MASSES) as before:
        proof.intro()
        proof.at(VALID[1], "t")
        with proof.case("k > t"):
            arrive([left(before, "k - 1")])
        stayed = left(before, "k")
        with proof.case("k < 1"):
            arrive([stayed])
        arrive([stayed, left(before, "k - 1")])


superposition = Claim(
    "two-runs/masses",
    kind="extension",
    title="The masses are linear in rho",
    integers=["th"],
    functions=_TABLES,
    given=_GIVEN,
    shows=_MASSES,
    expected="proved",
    proof=_superpose,
    example=example(_EXAMPLE),
)

_NONE_ABOVE = (
    "forall t in 1..T - 1: forall k in 0..t + 1: k > q(t + 1) implies N(t + 1, k) == 0 and D(t + 1, k) == 0"
)
_AT_THRESHOLD = "if(t == th, (1 - rho)*N(t, k), N(t, k) + rho*D(t, k))"
_FIRST = "if(q(1) == 0, N(1, 1), 0)"
_TREATED = f"{CELLS} x(t, k) == if(k == q(t), {_AT_THRESHOLD}, 0) + if(t == 1, if(k == 1, {_FIRST}, 0), 0)"


def _locate(proof: Proof) -> None:
    proof.use(superposition)
    with proof.show(_NONE_ABOVE):
        proof.at(VALID[1], "t")
        proof.at(VALID[1], "t + 1")
        proof.at(STEPS, "t")
        proof.have("k >= q(t + 1) + 1")
        proof.have(f"k - 1 >= {RAISED}")
        proof.have("k - 1 >= q(t)")
        proof.have("N(t + 1, k) == 0", by=[proof.at(FIRST_RUN, "t", "k")])
        with proof.case("t < th"):
            proof.have("D(t + 1, k) == 0", by=[proof.at(SEED, "t + 1", "k")])
        proof.have("D(t + 1, k) == 0", by=[proof.at(SECOND_RUN, "t", "k")])
    proof.intro()
    proof.at(VALID[1], "t")
    known = [proof.at(_MASSES, "t", "k"), proof.at(CANDIDATE, "t", "k")]
    with proof.case("k > q(t)"):
        with proof.case("t > 1"):
            proof.done([*known, proof.at(_NONE_ABOVE, "t - 1", "k")])
        proof.have("t == 1 and k == 1")
        proof.have("q(t) == 0")
        proof.have("q(1) == 0", by=["q(t) == 0"])
        proof.done(known)
    with (
        proof.show(f"if(t == 1, if(k == 1, {_FIRST}, 0), 0) == 0") as ordinary,
        proof.case("t == 1 and k == 1"),
    ):
        proof.have("q(1) >= 1", by=["k <= q(t)"])
    known.append(ordinary)
    with proof.case("k < q(t)"):
        proof.done(known)
    proof.have("k == q(t)")
    with proof.case("t < th"):
        proof.done([*known, proof.at(SEED, "t", "k")])
    with proof.case("t > th"):
        proof.done(known)
    proof.have("t == th")
    proof.done(known)


treated_masses = Claim(
    "two-runs/treated",
    kind="extension",
    title="A candidate treats at its thresholds",
    integers=["th"],
    functions=_TABLES,
    given=_GIVEN,
    shows=_TREATED,
    expected="proved",
    proof=_locate,
    example=example(_EXAMPLE),
)


def _add_up(proof: Proof) -> None:
    proof.use(treated_masses)
    proof.let({"y(t, k)": f"{_AT_THRESHOLD}*g(t, k)", "first": f"{_FIRST}*g(1, 1)"})
    proof.let({"own(t)": "(1 - rho)*reach(t)*worth(t)", "other(t)": "(reach(t) + rho*extra(t))*worth(t)"})
    row = "sum(x(t, k)*g(t, k), k, 0, t)"
    parts = "if(t == th, own(t), 0) + if(t != th, other(t), 0) + if(t == 1, first, 0)"
    with proof.termwise(f"sum({row}, t, 1, T) == sum({parts}, t, 1, T)", "t") as rows:
        proof.at(VALID[1], "t")
        cells = f"if(k == q(t), y(t, k), 0) + if(t == 1, if(k == 1, {_FIRST}*g(1, k), 0), 0)"
        with proof.termwise(f"{row} == sum({cells}, k, 0, t)", "k") as each:
            treated = proof.at(_TREATED, "t", "k")
            with proof.case("t == 1"):
                proof.done([treated])
            proof.done([treated])
        picked = [
            proof.use(one_term, f="k -> y(t, k)", a="0", b="t", c="q(t)"),
            proof.use(one_term, f="k -> g(1, k)", a="0", b="t", c="1"),
        ]
        with proof.case("q(t) <= t"):
            proof.done([each, *picked])
        nothing = [proof.have("own(t) == 0"), proof.have("other(t) == 0")]
        nothing.append(proof.have("sum(if(k == q(t), y(t, k), 0), k, 0, t) == 0", by=picked[:1]))
        proof.done([each, picked[1], *nothing])
    own = proof.use(one_term, f="t -> own(t)", a="1", b="T", c="th")
    proof.done([rows, own, proof.use(one_term, f="t -> 1", a="1", b="T", c="1")])


reward = Claim(
    "two-runs/reward",
    kind="extension",
    title="The formula for U adds up any reward",
    integers=["th"],
    functions=[*_TABLES, "g(t, k)"],
    where=SPENDING | welfare("g"),
    given=_GIVEN,
    shows=f"{total('x(t, k)*g(t, k)')} == welfare",
    expected="proved",
    proof=_add_up,
    example=example(f"{_EXAMPLE} g"),
)


def _spend(proof: Proof) -> None:
    proof.let({"one(t)": "if(q(t) <= t, 1, 0)"})
    counted = proof.use(reward, g="t, k -> 1")
    others = "sum(if(t != th, (reach(t) + rho*extra(t))*one(t), 0), t, 1, T)"
    parts = "reach(t) - if(t == th, reach(t), 0) + rho*if(t > th, extra(t), 0)"
    with proof.termwise(f"{others} == sum({parts}, t, 1, T)", "t") as each:
        with proof.case("q(t) > t"):
            pass
        with proof.case("t < th"):
            proof.at(VALID[1], "t")
            proof.done([proof.at(SEED, "t", "q(t)")])
        with proof.case("t > th"):
            pass
        proof.have("t == th")
    same = proof.have("reach(th)*one(th) == reach(th)")
    proof.done([counted, each, same, proof.use(one_term, f="t -> reach(t)", a="1", b="T", c="th")])


spending = Claim(
    "two-runs/spending",
    kind="extension",
    title="The spending falls linearly with rho",
    integers=["th"],
    functions=_TABLES,
    where=SPENDING,
    given=_GIVEN,
    shows=f"{total('x(t, k)')} == Emax - rho*DeltaE",
    expected="proved",
    proof=_spend,
    example=example(_EXAMPLE),
)

CLAIMS = [superposition, treated_masses, reward, spending]
