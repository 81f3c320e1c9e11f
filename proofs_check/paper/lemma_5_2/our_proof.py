"""Our proof of Lemma 5.2."""

from collections.abc import Callable

from verify import Proof
from verify.library.over_time import two_runs
from verify.library.over_time.candidates import VALID
from verify.library.over_time.loop_counts import bit_strings, cells_after, range_length
from verify.library.over_time.policies import CELLS, STEPS
from verify.library.over_time.staircase_policies import IN_THE_MODEL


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


def within(work: str, each: int) -> Callable[[Proof], None]:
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


steps = within("updates(1) + updates(th)", 2)
