"""Our proof of Theorem 5.3."""

from collections.abc import Callable

from proofs_check.paper.lemma_5_2.our_proof import linear, within
from verify import Proof
from verify.library.over_time.candidates import CANDIDATE, SHARE, VALID
from verify.library.over_time.history_weights import chances
from verify.library.over_time.policies import CELLS, NO_EMPTY_CELLS, TREATS_FROM_THRESHOLD, feasible
from verify.library.over_time.priced_policies import shares_are_feasible
from verify.library.over_time.staircase_policies import IN_THE_MODEL

all_steps = within("updates(1) + updates(th) + 4*T", 6)


def is_a_candidate(proof: Proof) -> None:
    proof.at(VALID[1], "th")

    def with_share(rho: str, in_the_cell: Callable[[], None]) -> None:
        proof.let(rho=rho)
        with proof.show(CANDIDATE):
            proof.at(TREATS_FROM_THRESHOLD, "t", "k")
            for elsewhere in ("k < q(t)", "k > q(t)"):
                with proof.case(elsewhere):
                    pass
            proof.have("k == q(t)")
            with proof.case("t != th"):
                proof.have("x(t, k) == m(t, k)")
            proof.have("k == q(th)", by=["k == q(t)"])
            in_the_cell()
        proof.witness("rho")

    def same_cell() -> None:
        for table in "mx":
            moved = proof.rule("congruence", f=f"k -> {table}(th, k)", x="k", y="q(th)")
            proof.have(f"{table}(t, k) == {table}(th, q(th))", by=[moved])

    def split() -> None:
        same_cell()
        proof.algebra(
            "x == (1 - r)*m",
            ["x == y", "m == w", "y == (1 - r)*w"],
            x="x(t, k)",
            m="m(t, k)",
            r="rho",
            **cell,
        )

    def empty() -> None:
        same_cell()
        proof.at(feasible(), "t", "k")
        proof.have("q(th) <= th")
        proof.have("m(th, q(th)) <= 0")
        proof.have("x(t, k) == m(t, k)")

    cell = {"y": "x(th, q(th))", "w": "m(th, q(th))"}
    with proof.case("q(th) <= th and m(th, q(th)) > 0"):
        proof.at(feasible(), "th", "q(th)")
        proof.algebra("0 <= 1 - y/w <= 1 and y == y/w*w", ["0 <= y <= w", "w > 0"], **cell)
        with_share("1 - x(th, q(th))/m(th, q(th))", split)
    with_share("0", empty)


def is_a_policy(proof: Proof) -> None:
    proof.use(chances)
    for k in "01":
        proof.at(NO_EMPTY_CELLS, "1", k)
    with proof.show(f"{CELLS} 0 <= {SHARE} <= 1"), proof.case("t == th and k == q(t)"):
        pass
    proof.use(shares_are_feasible, a=f"t, k -> {SHARE}", **IN_THE_MODEL)
    linear(proof)
