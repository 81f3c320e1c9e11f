"""A policy that follows a price treats on a staircase of cells."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.history_weights import BOTH_HAPPEN, chances
from verify.library.over_time.policies import (
    AFTER_ALL,
    AFTER_SOME,
    CELLS,
    EARLIER_CELLS,
    FOLLOWS_PRICE,
    GAIN,
    MOVES,
    NO_EMPTY_CELLS,
    NONE_ABOVE,
    OCCUPIED,
    ONLY_THE_TOP,
    OPTIMAL_PATH,
    STANDARD,
    all_of,
    example,
    feasible,
    flow,
)
from verify.library.over_time.single_crossing import STAIRS, staircase
from verify.library.over_time.stopping_thresholds import thresholds

POLICY = ["m(t, k)", "x(t, k)"]
UPWARD = "forall t in 1..T: forall k in 0..t - 1: x(t, k) > 0 implies x(t, k + 1) == m(t, k + 1)"
BACKWARD = f"{EARLIER_CELLS} x(t + 1, k) > 0 implies x(t, k) == m(t, k)"
ONE_SPLIT = f"{CELLS} t != t0 and x(t, k) > 0 implies x(t, k) == m(t, k)"
NO_GAPS = f"{CELLS} forall j in k..t: m(t, j) > 0 implies m(t, k) > 0"
_ADJACENT = "forall t in 1..T: forall k in 0..t - 1: m(t, k + 1) > 0 implies m(t, k) > 0"


def _occupy(proof: Proof) -> None:
    proof.intro()
    proof.at(flow(), "t", "k")

    def source(cell: str, move: str) -> None:
        proof.at(feasible(), "t", cell)
        proof.at(BOTH_HAPPEN, "t", cell)
        left = f"(m(t, {cell}) - x(t, {cell}))"
        proof.have(f"{left}*{move}(t, {cell}) >= 0")
        proof.have(f"{left} > 0 implies {left}*{move}(t, {cell}) > 0")
        proof.have(f"{left} <= 0 implies {left}*{move}(t, {cell}) <= 0")

    with proof.case("k > t"):
        source("k - 1", "rise")
    source("k", "stay")
    with proof.case("k < 1"):
        pass
    source("k - 1", "rise")


occupied = Claim(
    "staircase/occupied",
    kind="extension",
    title="A cell fills from the two before it",
    functions=[*POLICY, "stay(t, k)", "rise(t, k)"],
    given=[flow(), feasible(), BOTH_HAPPEN],
    shows=OCCUPIED,
    expected="proved",
    proof=_occupy,
    example=example("T m x stay rise"),
)


def _follow_signs(proof: Proof) -> None:
    treats, waits = FOLLOWS_PRICE
    for wanted, signs, (treated, other) in zip((UPWARD, BACKWARD), staircase("gain"), STAIRS, strict=True):
        with proof.show(wanted):
            proof.at(signs, "t", "k")
            proof.at(waits, *treated.split(", "))
            proof.at(treats, *other.split(", "))
            proof.have(f"gain({treated}) >= 0")
            with proof.case(f"gain({other}) > 0"):
                pass
            proof.have(f"gain({treated}) == 0")
            proof.have(f"gain({other}) == 0")
            with proof.case("t < t0"):
                pass
            with proof.case("t > t0"):
                pass
            proof.have("t == t0")
            with proof.case("k < k0"):
                pass
            proof.have("k + 1 > k0")
    with proof.show(ONE_SPLIT):
        proof.at(waits, "t", "k")
        proof.at(treats, "t", "k")
        with proof.case("t < t0"):
            pass
        proof.have("t > t0")


follows_signs = Claim(
    "staircase/ties",
    kind="extension",
    title="Ties broken in order keep the staircase",
    integers=["t0", "k0"],
    functions=[*POLICY, "gain(t, k)"],
    given=[*staircase("gain"), *FOLLOWS_PRICE],
    shows=all_of(UPWARD, BACKWARD, ONE_SPLIT),
    expected="proved",
    proof=_follow_signs,
    example=example("T t0 k0 m x", {"gain(t, k)": "-1", "gain(1, 1)": "0"}),
)


def _close_gaps(proof: Proof) -> None:
    with proof.show("forall k in 0..0: m(1, k + 1) > 0 implies m(1, k) > 0"):
        proof.have("k == 0")
    with proof.induction(_ADJACENT) as before:
        proof.intro()
        proof.at(OCCUPIED, "t", "k + 1")
        proof.at(OCCUPIED, "t", "k")
        with proof.case("m(t, k) > x(t, k)"):
            pass
        proof.have("k + 1 <= t and m(t, k + 1) > x(t, k + 1)")
        proof.at(feasible(), "t", "k + 1")
        proof.at(before, "k")
        proof.at(UPWARD, "t", "k")
        proof.have("m(t, k) > 0")
        proof.have("x(t, k) > 0")
    with proof.show(NO_GAPS):
        reached = "forall i in k..t: m(t, i) > 0 implies m(t, k) > 0"
        with proof.induction(reached):
            proof.at(_ADJACENT, "t", "i")
        proof.at(reached, "j")


no_gaps = Claim(
    "staircase/no-gaps",
    kind="extension",
    title="The occupied cells leave no gap",
    functions=POLICY,
    given=["m(1, 0) > 0", feasible(), OCCUPIED, UPWARD],
    shows=NO_GAPS,
    expected="proved",
    proof=_close_gaps,
    example=example("T m x"),
)


def _top_only(proof: Proof) -> None:
    proof.intro()
    proof.at(feasible(), "t", "c")
    proof.at(BACKWARD, "t - 1", "k")
    proof.at(NO_GAPS, "t", "k + 1", "c")
    with proof.case("m(t, c) <= 0"):
        pass
    proof.have("m(t, k + 1) > 0")
    proof.have("x(t - 1, k) == m(t - 1, k)")
    with proof.case("k + 1 <= t - 1 and m(t - 1, k + 1) > x(t - 1, k + 1)"):
        proof.at(feasible(), "t - 1", "k + 1")
        proof.at(NO_GAPS, "t - 1", "k", "k + 1")
        proof.have("x(t - 1, k) > 0", by=["m(t - 1, k) > 0", "x(t - 1, k) == m(t - 1, k)"])
        proof.at(UPWARD, "t - 1", "k")
    proof.at(OCCUPIED, "t - 1", "k + 1")


top_only = Claim(
    "staircase/top-only",
    kind="extension",
    title="A staircase is met at the top cell",
    functions=POLICY,
    given=[feasible(), OCCUPIED, UPWARD, BACKWARD, NO_GAPS],
    shows=ONLY_THE_TOP,
    expected="proved",
    proof=_top_only,
    example=example("T m x"),
)


def _step_from_top(proof: Proof) -> None:
    def empty_above(last: str) -> None:
        """Nobody is left above the cell `last`, so nobody arrives two above it."""
        with proof.show(f"forall c in {last} + 1..i: m(i, c) <= x(i, c)") as gone:
            proof.at(feasible(), "i", "c")
            with proof.case("c > j"):
                proof.at(NONE_ABOVE, "c")
            proof.have("c == j")
        proof.at(feasible(), "i + 1", "k")
        with proof.case(f"k > {last} + 1"):
            proof.at(gone, "k - 1")
            proof.at(OCCUPIED, "i", "k")
            with proof.show("m(i + 1, k) <= 0"):
                with proof.case("k > i"):
                    pass
                proof.at(gone, "k")
        with proof.case(f"k == {last} + 1"):
            pass

    with proof.show(AFTER_ALL):
        empty_above("j - 1")
        proof.have("k < j")
        proof.at("forall k in 0..j - 1: x(i, k) == 0", "k")
        proof.at(NO_GAPS, "i", "k", "j")
        proof.at(BACKWARD, "i", "k")
        proof.have("x(i + 1, k) <= 0")
    with proof.show(AFTER_SOME):
        empty_above("j")
        proof.have("k < j + 1")
        proof.at(OCCUPIED, "i", "j + 1")
        proof.have("m(i + 1, j + 1) > 0")
        proof.at(ONLY_THE_TOP, "i + 1", "k", "j + 1")
        proof.have("x(i + 1, k) <= 0")


after_the_top = Claim(
    "staircase/after-the-top",
    kind="extension",
    title="The top cell moves up by at most one",
    integers=["i", "j"],
    functions=POLICY,
    given=[*top_only.given, ONLY_THE_TOP, "1 <= i < T and 0 <= j <= i", "m(i, j) > 0", NONE_ABOVE],
    shows=all_of(AFTER_ALL, AFTER_SOME),
    expected="proved",
    proof=_step_from_top,
    example=example("T m x", i="1", j="1"),
)

IN_THE_MODEL = {"stay": "t, k -> stay(t, k)", "rise": "t, k -> rise(t, k)"}


def _on_the_path(proof: Proof) -> None:
    proof.use(chances)
    proof.use(thresholds)
    proof.use(occupied, **IN_THE_MODEL)
    proof.use(follows_signs, gain="t, k -> gain(t, k)")
    proof.at(NO_EMPTY_CELLS, "1", "0")
    proof.use(no_gaps)
    proof.use(top_only)


optimal_path = Claim(
    "staircase/optimal-path",
    kind="extension",
    title="Following a price treats on a staircase",
    model=STANDARD,
    integers=["t0", "k0"],
    functions=[*POLICY, "V(t, k)"],
    where=MOVES | GAIN,
    given=OPTIMAL_PATH,
    shows=all_of(OCCUPIED, UPWARD, BACKWARD, ONE_SPLIT, NO_GAPS, ONLY_THE_TOP),
    expected="proved",
    proof=_on_the_path,
    example=example("T l t0 k0 m x V prior signal utility"),
)

CLAIMS = [optimal_path, occupied, follows_signs, no_gaps, top_only, after_the_top]
