"""Whether to treat or to wait changes once along each row of cells.

Fix a time i, and let those who fail after it go on showing signals. H(i, t, k) is what treating at i gives
on the histories that lead to (t, k), and Y(t, k) is what the best later rule gives on them. H - Y is
positive wherever that rule treats, and elsewhere is the sum of its two successors. Neither operation can
add a change of sign.
"""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.policies import CELLS, EARLIER_CELLS, all_of, ends_at_zero, example

SIGNS = (">= 0", "> 0")
STAIRS = (("t, k", "t, k + 1"), ("t + 1, k", "t, k"))  # from a cell to the one above, and to the one before


def keeps_sign(first: str, second: str) -> str:
    return f"(({first} >= 0 implies {second} >= 0) and ({first} > 0 implies {second} > 0))"


def staircase(gain: str) -> list[str]:
    """Where treating is at least as good as waiting, or better, it is so higher up and earlier."""
    return [
        f"forall t in 1..T: forall k in 0..t - 1: {keeps_sign(f'{gain}(t, k)', f'{gain}(t, k + 1)')}",
        f"{EARLIER_CELLS} {keeps_sign(f'{gain}(t + 1, k)', f'{gain}(t, k)')}",
    ]


def _of_sums(proof: Proof) -> None:
    with proof.case("b > 0"):
        proof.have("c > 0")
    with proof.case("b < 0"):
        proof.have("a < 0")
    proof.have("c >= 0")
    proof.have("a <= 0")


neighbours = Claim(
    "stopping/sums-of-neighbours",
    kind="extension",
    title="Adding neighbours adds no change of sign",
    given=[keeps_sign("a", "b"), keeps_sign("b", "c"), "y <= a + b", "z > 0 or z == b + c"],
    shows=keeps_sign("y", "z"),
    expected="proved",
    proof=_of_sums,
    example=example("", a="-1", b="1", c="2", y="0", z="3"),
)

BEST = f"{CELLS} Y(t, k) == Y(t + 1, k) + Y(t + 1, k + 1) + max(Z(t, k) - Y(t + 1, k) - Y(t + 1, k + 1), 0)"
STARTS = f"{CELLS} H(t, t, k) == Z(t, k)"
SPLITS = (
    "forall i in 1..T: forall t in i..T - 1: forall k in 0..t: "
    "H(i, t, k) == H(i, t + 1, k) + H(i, t + 1, k + 1)"
)
CROSSES_ONCE = f"forall i in 1..T: forall k in 0..T - 1: {keeps_sign('H(i, T, k)', 'H(i, T, k + 1)')}"
EARLIER_IS_BETTER = (
    "forall i in 1..T: forall t in i + 1..T: forall k in 0..t: "
    f"{keeps_sign('Z(t, k)', 'H(i, t, k) - Z(t, k)')}"
)
_NOT_NEGATIVE = "forall t in 1..T + 1: forall k in 0..t: Y(t, k) >= 0"
_CHOICE = (
    f"{CELLS} (A(t, k) >= 0 implies Y(t, k) == Z(t, k) and Z(t, k) >= A(t, k)) "
    "and (A(t, k) <= 0 implies Y(t, k) == Z(t, k) - A(t, k)) and Y(t, k) >= Z(t, k) - A(t, k)"
)


def _regret_crosses_once(proof: Proof) -> str:
    """For the time i at hand, H - Y changes sign once in each later row."""
    proof.let({"F(t, k)": "H(i, t, k) - Y(t, k)"})

    def row(t: str) -> str:
        return f"forall k in 0..{t} - 1: {keeps_sign(f'F({t}, k)', f'F({t}, k + 1)')}"

    def unless_treated(t: str, value: str) -> None:
        with proof.show(f"A({t}, k + 1) > 0 implies F({t}, k + 1) > 0"):
            proof.at(_CHOICE, t, "k + 1")
            proof.at(EARLIER_IS_BETTER, "i", t, "k + 1")
        with proof.show(f"A({t}, k + 1) <= 0 implies F({t}, k + 1) == {value}"):
            proof.at(_CHOICE, t, "k + 1")

    with proof.show(row("T")):
        proof.at(ends_at_zero("Y"), "k + 1")
        proof.at(ends_at_zero("Y"), "k + 2")
        unless_treated("T", "H(i, T, k + 1)")
        proof.at(CROSSES_ONCE, "i", "k")
        proof.at(_NOT_NEGATIVE, "T", "k")
        for sign in SIGNS:
            with proof.show(f"F(T, k) {sign} implies F(T, k + 1) {sign}"):
                proof.have(f"H(i, T, k) {sign}")
                with proof.case("A(T, k + 1) > 0"):
                    pass
    rows = f"forall t in i + 1..T: {row('t')}"
    with proof.induction(rows, downward=True) as below:
        proof.intro()
        proof.at(SPLITS, "i", "t", "k")
        proof.at(SPLITS, "i", "t", "k + 1")
        unless_treated("t", "F(t + 1, k + 1) + F(t + 1, k + 2)")
        proof.at(_CHOICE, "t", "k")
        _add_neighbours(proof, below, "t", "k", "F(t, k)", "F(t, k + 1)")
    return rows


def _add_neighbours(proof: Proof, below: object, t: str, k: str, first: str, second: str) -> None:
    proof.at(below, k)
    proof.at(below, f"{k} + 1")
    a, b, c = (f"F({t} + 1, {k} + {step})" for step in range(3))
    proof.use(neighbours, a=a, b=b, c=c, y=first, z=second)


def _cross_once(proof: Proof) -> None:
    with proof.induction(_NOT_NEGATIVE, downward=True) as below:
        proof.intro()
        proof.done([proof.at(below, "k"), proof.at(below, "k + 1"), proof.at(BEST, "t", "k")])
    with proof.show(_CHOICE):
        proof.at(_NOT_NEGATIVE, "t + 1", "k")
        proof.at(_NOT_NEGATIVE, "t + 1", "k + 1")
        proof.at(BEST, "t", "k")
    with proof.show(f"forall i in 1..T: forall j in 0..i - 1: {keeps_sign('A(i, j)', 'A(i, j + 1)')}") as up:
        proof.at(STARTS, "i", "j")
        proof.at(STARTS, "i", "j + 1")
        with proof.case("i >= T"):
            proof.have("i == T")
            for cell in ("j", "j + 1"):
                proof.have(
                    f"A(i, {cell}) == H(i, T, {cell})",
                    by=[
                        proof.at(STARTS, "T", cell),
                        proof.at(ends_at_zero("Y"), cell),
                        proof.at(ends_at_zero("Y"), f"{cell} + 1"),
                    ],
                )
            proof.at(CROSSES_ONCE, "i", "j")
        below = proof.at(_regret_crosses_once(proof), "i + 1")
        proof.at(SPLITS, "i", "i", "j")
        proof.at(SPLITS, "i", "i", "j + 1")
        _add_neighbours(proof, below, "i", "j", "A(i, j)", "A(i, j + 1)")
    with proof.show(staircase("A")[1]):
        with proof.case("A(t + 1, k) < 0"):
            pass
        proof.at(up, "t + 1", "k")
        for cell in ("k", "k + 1"):
            proof.at(_CHOICE, "t + 1", cell)
            proof.have(f"Z(t + 1, {cell}) >= 0")
            proof.at(EARLIER_IS_BETTER, "t", "t + 1", cell)
        proof.at(STARTS, "t", "k")
        proof.at(SPLITS, "t", "t", "k")
        with proof.case("A(t + 1, k) > 0"):
            proof.have("Z(t + 1, k) > 0")


single_crossing = Claim(
    "stopping/single-crossing",
    kind="extension",
    title="Treating beats waiting on a staircase",
    reading="Along one history to the cell, Z is the value of treating now, Y that of the best rule, and "
    "H(i, t, k) that of having treated at time i. A is what treating now adds to waiting.",
    functions=["Z(t, k)", "Y(t, k)", "H(i, t, k)"],
    where={"A(t, k)": "Z(t, k) - Y(t + 1, k) - Y(t + 1, k + 1)"},
    given=["T >= 1", ends_at_zero("Y"), BEST, STARTS, SPLITS, CROSSES_ONCE, EARLIER_IS_BETTER],
    shows=all_of(*staircase("A")),
    expected="proved",
    proof=_cross_once,
    example=example(
        "T",
        {"Z(t, k)": "k - t + 1/2", "Y(t, k)": "0", "Y(1, 1)": "1/2", "Y(2, 2)": "1/2", "H(i, t, k)": "0"}
        | {"H(2, 2, 0)": "-3/2", "H(2, 2, 1)": "-1/2", "H(2, 2, 2)": "1/2", "H(1, 1, 0)": "-1/2"}
        | {"H(1, 1, 1)": "1/2", "H(1, 2, 0)": "-1/4", "H(1, 2, 1)": "-1/4", "H(1, 2, 2)": "3/4"},
    ),
)

CLAIMS = [single_crossing, neighbours]
