"""A policy that treats on a staircase of cells has the threshold form."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.policies import (
    CELLS,
    FORM,
    IN_RANGE,
    OCCUPIED,
    STEPS,
    THRESHOLDS,
    TREATS_FROM_THRESHOLD,
    all_of,
    example,
    feasible,
)
from verify.library.over_time.staircase_policies import BACKWARD, NO_GAPS, ONE_SPLIT, POLICY, UPWARD

_ZERO_OR_ONE = "forall k in 0..t: f(k) == 0 or f(k) == 1"
_FALLS = "forall k in 0..t - 1: f(k + 1) > 0 implies f(k) > 0"
_BELOW_COUNT = "forall k in 0..t: (f(k) > 0 implies k < c) and (k < c implies f(k) > 0)"


def _count(proof: Proof) -> None:
    proof.let({"S(j)": "sum(f(i), i, 0, j)"})
    counts = "forall j in -1..t: integer(S(j)) and 0 <= S(j) <= j + 1"
    with proof.induction(counts):
        proof.have("S(j + 1) == S(j) + f(j + 1)")
        proof.at(_ZERO_OR_ONE, "j + 1")
        with proof.case("f(j + 1) == 0"):
            proof.rule("integer-congruence", x="S(j)", y="S(j + 1)")
        proof.rule("integer-congruence", x="S(j) + 1", y="S(j + 1)")
    proof.at(_ZERO_OR_ONE, "0")
    full = "forall j in 0..t: f(j) > 0 implies S(j) >= j + 1"
    with proof.induction(full):
        proof.intro()
        proof.at(_FALLS, "j")
        proof.at(_ZERO_OR_ONE, "j + 1")
        proof.done(["f(j + 1) == 1", "S(j) >= j + 1"])
    proof.at(counts, "t")
    proof.rule("integer-congruence", x="S(t)", y="c")
    proof.algebra("0 <= c <= t + 1", ["c == y", "0 <= y <= t + 1"], y="S(t)")
    with proof.show(_BELOW_COUNT):
        with proof.case("f(k) > 0"):
            proof.at(full, "k")
            stays_above = "forall j in k..t: S(j) >= k + 1"
            with proof.induction(stays_above) as so_far:
                proof.at(_ZERO_OR_ONE, "j + 1")
                proof.done([so_far, proof.have("f(j + 1) >= 0")])
            proof.have("k < c", by=[proof.at(stays_above, "t"), "c == S(t)"])
        proof.have("S(k) <= k", by=[proof.at(counts, "k - 1"), "f(k) <= 0"])
        stays_below = "forall j in k..t: f(j) <= 0 and S(j) <= k"
        with proof.induction(stays_below) as so_far:
            proof.at(_FALLS, "j")
            proof.done([so_far, "f(j + 1) <= 0"])
        proof.at(stays_below, "t")
        proof.algebra("c <= k", ["c == y", "y <= k"], y="S(t)")


leading_ones = Claim(
    "staircase/leading-ones",
    kind="extension",
    title="Ones before zeros end at their count",
    functions=["f(k)"],
    given=["t >= 0", _ZERO_OR_ONE, _FALLS, "c == sum(f(k), k, 0, t)"],
    shows=all_of("integer(c) and 0 <= c <= t + 1", _BELOW_COUNT),
    expected="proved",
    proof=_count,
    example=example("", {"f(0)": "1", "f(1)": "0"}, t="1", c="1"),
)

_IDLE = "m(t, k) > 0 and x(t, k) == 0"
_BELOW = f"{CELLS} ({_IDLE} implies k < q(t)) and (k < q(t) implies {_IDLE})"
_LEFT = f"{CELLS} m(t, k) > x(t, k) implies k <= q(t)"


def _find_thresholds(proof: Proof) -> None:
    proof.let({"idle(t, k)": f"if({_IDLE}, 1, 0)"})
    below = "forall t in 1..T: forall k in 0..t - 1: m(t, k + 1) > x(t, k + 1) implies " + _IDLE
    with proof.show(below):
        proof.at(feasible(), "t", "k")
        proof.at(feasible(), "t", "k + 1")
        proof.at(NO_GAPS, "t", "k", "k + 1")
        proof.at(UPWARD, "t", "k")
    counted = "forall k in 0..t: (idle(t, k) > 0 implies k < q(t)) and (k < q(t) implies idle(t, k) > 0)"
    rows = f"forall t in 1..T: integer(q(t)) and 0 <= q(t) <= t + 1 and ({counted})"
    with proof.show(rows):
        proof.at(THRESHOLDS, "t")
        with proof.show("forall k in 0..t: idle(t, k) == 0 or idle(t, k) == 1"), proof.case(_IDLE):
            pass
        with proof.show("forall k in 0..t - 1: idle(t, k + 1) > 0 implies idle(t, k) > 0"):
            proof.at(below, "t", "k")
            with proof.case("m(t, k + 1) > 0 and x(t, k + 1) == 0"):
                proof.have(_IDLE)
            proof.have("idle(t, k + 1) == 0")
        proof.use(leading_ones, f="k -> idle(t, k)", c="q(t)")
    with proof.show(IN_RANGE):
        proof.at(rows, "t")
    with proof.show(_BELOW):
        proof.at(rows, "t", "k")
        with proof.case(_IDLE):
            proof.have("idle(t, k) > 0")
        proof.have("idle(t, k) == 0")
    with proof.show(_LEFT):
        proof.at(IN_RANGE, "t")
        with proof.case("k < 1"):
            pass
        proof.at(below, "t", "k - 1")
        proof.at(_BELOW, "t", "k - 1")


found_thresholds = Claim(
    "staircase/thresholds",
    kind="extension",
    title="The untouched cells end at a threshold",
    functions=[*POLICY, "q(t)"],
    given=[feasible(), UPWARD, NO_GAPS, THRESHOLDS],
    shows=all_of(IN_RANGE, _BELOW, _LEFT),
    expected="proved",
    proof=_find_thresholds,
    example=example("T m x q"),
)


def _split(t: str) -> str:
    return f"(q({t}) <= {t} and m({t}, q({t})) > x({t}, q({t})))"


_ONLY_SPLIT = f"{CELLS} k >= q(t) and m(t, k) > x(t, k) implies k <= q(t) and {_split('t')}"
_RISES = (
    "forall t in 1..T - 1: q(t) <= q(t + 1) <= q(t) + 2 "
    f"and ({_split('t')} implies q(t + 1) >= q(t) + 1) and (q(t + 1) > q(t) + 1 implies {_split('t')})"
)


def _bound_steps(proof: Proof) -> None:
    proof.at(IN_RANGE, "t")
    proof.at(IN_RANGE, "t + 1")

    def stays_untouched(cell: str) -> None:
        proof.at(OCCUPIED, "t", cell)
        proof.at(BACKWARD, "t", cell)
        proof.at(feasible(), "t + 1", cell)
        proof.have(f"m(t + 1, {cell}) > 0")
        proof.have(f"x(t + 1, {cell}) == 0")
        proof.at(_BELOW, "t + 1", cell)

    with proof.show("q(t) <= q(t + 1)"):
        with proof.case("q(t) < 1"):
            pass
        proof.at(_BELOW, "t", "q(t) - 1")
        proof.have("m(t, q(t) - 1) > x(t, q(t) - 1)")
        stays_untouched("q(t) - 1")
    with proof.show(f"{_split('t')} implies q(t + 1) >= q(t) + 1"):
        stays_untouched("q(t)")
    with proof.show(f"q(t + 1) > q(t) + 1 implies q(t + 1) <= q(t) + 2 and {_split('t')}"):
        proof.at(_BELOW, "t + 1", "q(t + 1) - 1")
        proof.have("m(t + 1, q(t + 1) - 1) > 0")
        proof.let(c="q(t + 1) - 1")
        for cell, exists in (("c", "c <= t"), ("c - 1", "c >= 1")):
            with proof.case(f"{exists} and m(t, {cell}) > x(t, {cell})"):
                proof.at(_ONLY_SPLIT, "t", cell)
        proof.at(OCCUPIED, "t", "c")
    with proof.case("q(t + 1) > q(t) + 1"):
        pass


def _choose_split_time(proof: Proof) -> None:
    with proof.show(_ONLY_SPLIT):
        proof.at(_LEFT, "t", "k")
        proof.rule("congruence", f="k -> m(t, k) - x(t, k)", x="k", y="q(t)")
    with proof.show(_RISES):
        _bound_steps(proof)
    only_at_t0 = f"forall t in 1..T: {_split('t')} implies t == t0 and {_split('t0')}"
    with proof.show(only_at_t0):
        proof.at(IN_RANGE, "t")
        for fact in (_BELOW, feasible(), ONE_SPLIT):
            proof.at(fact, "t", "q(t)")
        proof.have("m(t, q(t)) > 0")
        proof.have("x(t, q(t)) > 0")
        proof.have("t == t0")

    def holds_with(th: str) -> None:
        proof.let(th=th)
        proof.witness("th")
        with proof.show(STEPS):
            proof.at(_RISES, "t")
            proof.at(only_at_t0, "t")
            with proof.case("t == th"):
                proof.have(_split("t"))
            with proof.case("q(t + 1) > q(t) + 1"):
                proof.have("t == t0")
        with proof.show(TREATS_FROM_THRESHOLD):
            for fact in (_BELOW, feasible(), _ONLY_SPLIT):
                proof.at(fact, "t", "k")
            proof.at(only_at_t0, "t")
            with proof.case("k < q(t)"):
                pass
            with proof.case("m(t, k) > x(t, k)"):
                proof.have("t == t0 and k == q(t)")
            proof.have("x(t, k) == m(t, k)")

    with proof.case(_split("t0")):
        holds_with("t0")
    holds_with("T")


def _has_form(proof: Proof) -> None:
    proof.use(found_thresholds)
    with proof.show(FORM):
        _choose_split_time(proof)


staircase_form = Claim(
    "staircase/form",
    kind="extension",
    title="A staircase has the paper's thresholds",
    integers=["t0"],
    functions=[*POLICY, "q(t)"],
    given=[*found_thresholds.given, OCCUPIED, BACKWARD, ONE_SPLIT, "1 <= t0 <= T"],
    shows=all_of(IN_RANGE, FORM),
    expected="proved",
    proof=_has_form,
    example=example("T t0 m x q"),
)

CLAIMS = [staircase_form, found_thresholds, leading_ones]
