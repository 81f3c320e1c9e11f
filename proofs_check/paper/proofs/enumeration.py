"""Lemma 5.2 and Theorem 5.3."""

from collections.abc import Callable

from proofs_check.extensions.over_time import two_runs
from proofs_check.extensions.over_time.history_weights import chances
from proofs_check.extensions.over_time.loop_counts import bit_strings, cells_after, range_length
from proofs_check.extensions.over_time.priced_policies import shares_are_feasible
from proofs_check.extensions.over_time.staircase_policies import IN_THE_MODEL
from proofs_check.paper.policies import CELLS, NO_EMPTY_CELLS, STEPS, TREATS_FROM_THRESHOLD, feasible
from proofs_check.paper.simulation import CANDIDATE, SHARE, VALID
from verify import Claim, Proof


def covers(proof: Proof) -> None:
    whole = "forall t in 1..T: integer(r(t)) and r(t) >= 0"
    with proof.show(whole):
        proof.at(VALID[1], "t")
        with proof.case("q(t) <= t + 1"):
            proof.rule("integer-congruence", x="q(t)", y="r(t)")
        proof.rule("integer-congruence", x="t + 1", y="r(t)")
    with proof.show("r(1) == 0 or r(1) == 1 or r(1) == 2"):
        proof.at(VALID[1], "1")
        for value in "01":
            with proof.case(f"q(1) <= {value}"):
                proof.have(f"r(1) == {value}")
        proof.have("r(1) == 2")
    with proof.show("forall t in 1..T - 1: bit(t) == 0 or bit(t) == 1"):
        for t in ("t", "t + 1"):
            proof.at(VALID[1], t)
        step = proof.at(STEPS, "t")

        def zero_or_one(least: int) -> None:
            with proof.case("q(t) > t + 1"):
                proof.have("q(t + 1) >= t + 2", by=[step])
                proof.have(f"bit(t) == {1 - least}")
            with proof.case("q(t + 1) > t + 2"):
                proof.have("q(t) >= t + 1", by=[step])
                proof.have(f"bit(t) == {1 - least}")
            proof.have(f"{least} <= q(t + 1) - q(t) <= {least} + 1", by=[step])
            with proof.case(f"q(t + 1) <= q(t) + {least}"):
                proof.have("bit(t) == 0")
            proof.have("bit(t) == 1")

        with proof.case("t == th"):
            zero_or_one(1)
        zero_or_one(0)
    built = "forall t in 1..T: r(t) == r(1) + sum(bit(j), j, 1, t - 1) + if(t > th, 1, 0)"
    with proof.induction(built) as earlier:
        passed = proof.have("if(t + 1 > th, 1, 0) == if(t > th, 1, 0) + if(t == th, 1, 0)")
        proof.done([earlier, passed])
    with proof.show(f"{CELLS} sign(k - r(t)) == sign(k - q(t))"):
        with proof.case("q(t) > t + 1"):
            proof.have("k < r(t)")
        proof.have("r(t) == q(t)")


def linear(proof: Proof) -> None:
    proof.use(two_runs.spending, **IN_THE_MODEL)
    proof.use(two_runs.reward, g="t, k -> U(t, k)", **IN_THE_MODEL)


def _within(work: str, each: int) -> Callable[[Proof], None]:
    """The total of `work` over the candidates, if one takes at most each*T^2."""

    def script(proof: Proof) -> None:
        first = proof.use(cells_after, i="1")
        with proof.termwise(f"sum({work}, th, 1, T) <= sum({each}*T^2, th, 1, T)", "th") as bound:
            proof.done([first, proof.use(cells_after, i="th")])
        proof.have(f"sum({work}, th, 1, T) <= {each}*T^3", by=[bound, proof.use(range_length, a="1", b="T")])
        proof.use(bit_strings)
        proof.algebra(
            f"3*b*w <= 3*{each}*T^3*c",
            [f"w <= {each}*T^3", "b == c", "c > 0"],
            b="bit_strings",
            c="2^(T - 1)",
            w=f"sum({work}, th, 1, T)",
        )

    return script


steps = _within("updates(1) + updates(th)", 2)
all_steps = _within("updates(1) + updates(th) + 4*T", 6)


def citing(claim: Claim) -> Callable[[Proof], None]:
    return lambda proof: proof.done([proof.use(claim)])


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
