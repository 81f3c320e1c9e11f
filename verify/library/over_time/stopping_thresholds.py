"""At any price, the cells where treating beats waiting form a staircase.

The utility need only rise with p and fall with time, and the signal need only rise with p.
"""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.history_weights import (
    MONOTONE,
    SPARED,
    earlier_is_better,
    higher_is_better,
    one_step,
)
from verify.library.over_time.policies import (
    CELLS,
    GAIN,
    MOVES,
    NO_EMPTY_CELLS,
    VALUES,
    all_of,
    ends_at_zero,
    example,
)
from verify.library.over_time.single_crossing import (
    BEST,
    CROSSES_ONCE,
    EARLIER_IS_BETTER,
    SIGNS,
    SPLITS,
    STAIRS,
    single_crossing,
    staircase,
)
from verify.trusted.language.statements import Instance

_WEIGHTED = {
    "w": "h(1, t, k)",
    "z": "Z(t, k)",
    "v": "U(t, k) - l",
    "a": "stay(t, k)",
    "b": "rise(t, k)",
    "c": "h(1, t + 1, k)",
    "d": "h(1, t + 1, k + 1)",
    "x": "V(t + 1, k)",
    "y": "V(t + 1, k + 1)",
    "r": "V(t, k)",
}


def _weigh(proof: Proof) -> None:
    proof.have("z - c*x - d*y == w*(v - a*x - b*y)")
    with proof.case("v - a*x - b*y >= 0"):
        proof.algebra("w*f >= 0", ["w > 0", "f >= 0"], f="v - a*x - b*y")
    proof.algebra("w*f < 0", ["w > 0", "f < 0"], f="v - a*x - b*y")


weighted_choice = Claim(
    "stopping/weighted-choice",
    kind="extension",
    title="A choice per person, per history",
    given=["w > 0", "z == w*v", "c == a*w", "d == b*w", "r == a*x + b*y + max(v - a*x - b*y, 0)"],
    shows="z - c*x - d*y == w*(v - a*x - b*y) and w*r == c*x + d*y + max(z - c*x - d*y, 0)",
    expected="proved",
    proof=_weigh,
    example=Instance(dict.fromkeys("wzvabcdxy", "1") | {"r": "2"}),
)


_SCALED = f"{CELLS} w(t, k) > 0 and A(t, k) == w(t, k)*gain(t, k)"


def _divide(proof: Proof) -> None:
    for known, wanted, (first, second) in zip(staircase("A"), staircase("gain"), STAIRS, strict=True):
        with proof.show(wanted):
            proof.at(known, "t", "k")
            scaled = {cell: proof.at(_SCALED, *cell.split(", ")) for cell in (first, second)}
            for sign in SIGNS:
                with proof.show(f"gain({first}) {sign} implies gain({second}) {sign}"):
                    proof.have(f"A({first}) {sign}", by=[scaled[first]])
                    proof.done([scaled[second], f"A({second}) {sign}"])


per_person = Claim(
    "stopping/per-person",
    kind="extension",
    title="Positive weights change no sign",
    functions=["A(t, k)", "w(t, k)", "gain(t, k)"],
    given=[_SCALED, *staircase("A")],
    shows=all_of(*staircase("gain")),
    expected="proved",
    proof=_divide,
    example=example("T", {"A(t, k)": "2*(k - t)", "w(t, k)": "2", "gain(t, k)": "k - t"}),
)


def _climb(proof: Proof) -> None:
    proof.let(SPARED)
    proof.let({"Y(t, k)": "h(1, t, k)*V(t, k)", "A(t, k)": "Z(t, k) - Y(t + 1, k) - Y(t + 1, k + 1)"})
    weighted = (
        f"{CELLS} h(1, t, k) > 0 and A(t, k) == h(1, t, k)*gain(t, k) "
        "and Y(t, k) == Y(t + 1, k) + Y(t + 1, k + 1) + max(A(t, k), 0)"
    )
    with proof.show(weighted):
        proof.at(NO_EMPTY_CELLS, "t", "k")
        proof.use(one_step)
        proof.have("Z(t, k) == h(1, t, k)*(U(t, k) - l)")
        proof.at(VALUES[1], "t", "k")
        proof.use(weighted_choice, **_WEIGHTED)
    with proof.show(BEST):
        proof.at(weighted, "t", "k")
    with proof.show(ends_at_zero("Y")):
        proof.done([proof.at(VALUES[0], "k")])
    with proof.show(SPLITS):
        pass
    with proof.show(CROSSES_ONCE):
        proof.at(NO_EMPTY_CELLS, "T", "k")
        proof.at(NO_EMPTY_CELLS, "T", "k + 1")
        proof.use(higher_is_better, t="T")
    with proof.show(EARLIER_IS_BETTER):
        proof.at(NO_EMPTY_CELLS, "t", "k")
        proof.use(earlier_is_better)
    proof.use(single_crossing, Z="t, k -> Z(t, k)", Y="t, k -> Y(t, k)", H="i, t, k -> H(i, t, k)")
    with proof.show(f"{CELLS} h(1, t, k) > 0 and A(t, k) == h(1, t, k)*gain(t, k)"):
        proof.at(weighted, "t", "k")
    proof.use(per_person, A="t, k -> A(t, k)", w="t, k -> h(1, t, k)", gain="t, k -> gain(t, k)")


thresholds = Claim(
    "stopping/thresholds",
    kind="extension",
    title="At any price the best rule has thresholds",
    reading="A treatment costs l, V is the best value per person, and gain is what treating now adds to "
    "waiting. Neither the utility nor the signal need be concave.",
    model=MONOTONE,
    functions=["V(t, k)"],
    where=MOVES | GAIN,
    given=[NO_EMPTY_CELLS, *VALUES],
    shows=all_of(*staircase("gain")),
    expected="proved",
    proof=_climb,
    example=example("T l V prior signal utility"),
    comment="Where treating is at least as good as waiting, it is so with one more positive and one step "
    "earlier.",
)

CLAIMS = [thresholds, weighted_choice, per_person]
