"""Proofs for Appendix C: closed forms for the five cells, and then algebra in their sizes and utilities."""

from collections.abc import Sequence
from functools import partial

from verify import Claim, Instance, Model, Proof

MODEL = Model(prior="beta(1,G+1)")
_closed_form = partial(Claim, kind="extension", model=MODEL, given=["G >= 0"], expected="proved")


def _prove_powers(proof: Proof) -> None:
    proof.let(total="integral(shape(p), p, 0, 1)")
    areas = []
    for power in ("0", "m"):
        for sign in ("1", "-1"):
            antiderivative = f"-({sign})*(1 - p)^(G + 1 + {power})"
            slope = f"({sign})*(G + 1 + {power})*(1 - p)^{power}"
            with proof.show(
                f"forall p in [0, 1]: 0 < p < 1 implies differentiable({antiderivative}, p) "
                f"and diff({antiderivative}, p) <= {slope}*shape(p)"
            ):
                split = proof.rule("power-sum", x="1 - p", a="G", b=power)
                exact = proof.have(
                    f"diff({antiderivative}, p) == ({sign})*(G + 1 + {power})*(1 - p)^(G + {power})"
                )
                proof.have(f"diff({antiderivative}, p) == {slope}*shape(p)", by=[split, exact])
            proof.rule("by-parts", w="p -> shape(p)", f=f"p -> {antiderivative}", g=f"p -> {slope}")
        areas.append(proof.have(f"total*(G + 1 + {power})*expect((1 - p)^({power})) == 1"))
    proof.done(areas)


powers = _closed_form(
    "appendix-C/survival-moments",
    title="The moments of 1 - p",
    given=["G >= 0", "m >= 0"],
    shows="expect((1 - p)^m) == (G + 1)/(G + 1 + m)",
    proof=_prove_powers,
)

_SIZES = [
    "n(1, 0) == (G + 1)/(G + 2)",
    "n(1, 1) == 1/(G + 2)",
    "n(2, 0) == (G + 1)/(G + 4)",
    "n(2, 1) == 2*(G + 1)/((G + 3)*(G + 4))",
    "n(2, 2) == 2*(G + 1)/((G + 2)*(G + 3)*(G + 4))",
]


def _prove_sizes(proof: Proof) -> None:
    moments = [proof.use(powers, m=power) for power in "123"]
    for size in _SIZES:
        proof.have(size, by=moments)


sizes = _closed_form(
    "appendix-C/cell-sizes",
    title="The sizes of the five cells",
    shows=" and ".join(_SIZES),
    proof=_prove_sizes,
)

_UTILITIES = {
    (1, 1): "(G + 1)*(G + 2)/((G + T)*(G + T + 1))",
    (2, 0): "(G + 4)/(G + T + 2)",
    (2, 1): "(G + 3)*(G + 4)/((G + T + 1)*(G + T + 2))",
    (2, 2): "(G + 2)*(G + 3)*(G + 4)/((G + T)*(G + T + 1)*(G + T + 2))",
}


def _prove_utilities(proof: Proof) -> None:
    proof.use(sizes)
    moments = [proof.use(powers, m=power) for power in ("T - 1", "T", "T + 1")]
    for (t, k), survival in _UTILITIES.items():
        mass, saved = f"h(1, {t}, {k})", f"h((1 - p)^(T - {t}), {t}, {k})"
        size = next(text for text in _SIZES if text.startswith(f"n({t}, {k})")).partition("==")[2]
        proof.have(f"{saved} == ({size})/binomial({t}, {k})*({survival})", by=moments)
        proof.algebra(
            "(w - x)/w == 1 - v",
            ["x == c*v", "w == c", "w > 0"],
            w=mass,
            x=saved,
            c=f"({size})/binomial({t}, {k})",
            v=survival,
        )


utilities = _closed_form(
    "appendix-C/cell-utilities",
    title="The mean utilities in four cells",
    shows=" and ".join(f"U({t}, {k}) == 1 - {survival}" for (t, k), survival in _UTILITIES.items()),
    proof=_prove_utilities,
    example=Instance({"G": "3", "T": "6"}),
)

HELPERS = [powers, sizes, utilities]

_CELLS = {f"{name.lower()}{t}{k}": f"{name}({t}, {k})" for name in "nU" for t in (1, 2) for k in range(t + 1)}


def _plain(proof: Proof, formula: str, given: Sequence[str]) -> None:
    """Algebra in which n21 stands for n(2, 1), u21 for U(2, 1), and so on."""
    proof.algebra(formula, given, **_CELLS)


def _closed_utility(t: int, k: int) -> str:
    return f"u{t}{k} == 1 - {_UTILITIES[t, k]}"


_RANGES = ["G >= 0", "T >= 2"]


def from_sizes(proof: Proof) -> None:
    proof.done([proof.use(sizes)])


def utilities_fall(proof: Proof) -> None:
    proof.use(sizes)
    proof.use(utilities)
    _plain(proof, "u11 >= u21", [*_RANGES, _closed_utility(1, 1), _closed_utility(2, 1)])
    _plain(proof, "u21 >= u20", [*_RANGES, _closed_utility(2, 0), _closed_utility(2, 1)])


_PROPORTIONAL = ["x*a == b*y", "a > 0", "b > 0"]
_GAPS = {
    "x": "U(2, 2) - U(1, 1)",
    "y": "(G + 1)*(T - 4) - 6",
    "a": "(G + T)*(G + T + 1)*(G + T + 2)",
    "b": "G + 2",
}


def _top_gap(proof: Proof) -> None:
    _plain(
        proof,
        "(u22 - u11)*(G + T)*(G + T + 1)*(G + T + 2) == (G + 2)*((G + 1)*(T - 4) - 6)",
        [*_RANGES, _closed_utility(1, 1), _closed_utility(2, 2)],
    )


def sign_of_the_gain(proof: Proof) -> None:
    proof.use(utilities)
    _top_gap(proof)
    for relation in "><":
        with proof.case(f"{_GAPS['y']} {relation} 0"):
            proof.algebra(f"x {relation} 0", [*_PROPORTIONAL, f"y {relation} 0"], **_GAPS)
    proof.have(f"{_GAPS['y']} == 0")
    proof.algebra("x == 0", [*_PROPORTIONAL, "y == 0"], **_GAPS)


def _gain(budget: str) -> str:
    """The gain from waiting at a budget below n11."""
    top, two = f"min({budget}, n22)", f"min({budget}, n21 + n22)"
    return f"({top}*u22 + ({two} - {top})*u21 + ({budget} - {two})*u20 - {budget}*u11)"


def _welfare_gap(budget: str, utility: str) -> str:
    """W(2) - W(1) as the model defines it, with each cell's `utility` written as there."""

    def welfare(t: int) -> str:
        tails = [" + ".join(f"n{t}{j}" for j in range(k, t + 1)) or "0" for k in range(t + 2)]
        shares = [f"(min({budget}, {tails[k]}) - min({budget}, {tails[k + 1]}))" for k in range(t + 1)]
        return " + ".join(f"{share}*{utility.format(f'{t}{k}')}" for k, share in enumerate(shares))

    return f"({welfare(2)}) - ({welfare(1)})"


_GAP = _welfare_gap("B", "if(n{0} > 0, u{0}, 0)")
_OCCUPIED = [f"{name} > 0" for name in _CELLS if name.startswith("n")]
_ROOM = "n11 <= n20 + n21 + n22"


def _spend(proof: Proof) -> None:
    known = proof.use(sizes)
    for name in (name for name in _CELLS if name.startswith("n")):
        proof.have(f"{_CELLS[name]} > 0", by=[known])
    proof.have("n(1, 1) <= tail(2, 0)", by=[known])
    _plain(proof, f"{_GAP} == {_gain('B')}", [*_OCCUPIED, _ROOM, "0 < B < n11"])


def _conclude(proof: Proof, formula: str, given: Sequence[str]) -> None:
    """Algebra about `gap`, which stands for W(2) - W(1)."""
    proof.algebra(formula, [f"gap == {_gain('B')}", *_OCCUPIED, *given], gap="W(2) - W(1)", **_CELLS)


def gain_within_top_cell(proof: Proof) -> None:
    _spend(proof)
    _conclude(proof, "gap == B*(u22 - u11)", ["B <= n22"])


def gain_within_two_cells(proof: Proof) -> None:
    _spend(proof)
    _conclude(proof, "gap == -B*(u11 - u21) + n22*(u22 - u21)", ["n22 < B <= n21 + n22"])


def gain_beyond_top_cell(proof: Proof, within_two_cells: Claim) -> None:
    proof.have(
        "B <= n(2, 1) + n(2, 2)",
        by=[proof.have("n(1, 1) <= n(2, 1) + n(2, 2)", by=[proof.use(sizes)]), "B < n(1, 1)"],
    )
    proof.use(within_two_cells)


def more_budget_gains_less(proof: Proof) -> None:
    _spend(proof)
    utilities_fall(proof)
    proof.have("b > 0", by=["n(2, 2) <= b", "n(2, 2) > 0"])
    _plain(proof, f"{_welfare_gap('b', 'u{0}')} == {_gain('b')}", [*_OCCUPIED, _ROOM, "0 < b < n11"])
    _conclude(proof, f"gap <= {_gain('b')}", ["n22 <= b <= B", "u11 >= u21 >= u20"])


def gain_needs_low_inequality(proof: Proof) -> None:
    _spend(proof)
    utilities_fall(proof)
    _conclude(proof, "u22 > u11", ["gap > 0", "B > 0", "u11 >= u21 >= u20"])
    _top_gap(proof)
    proof.algebra("y > 0", [*_PROPORTIONAL, "x > 0"], **_GAPS)
    proof.algebra("T > 4 and G > 6/(T - 4) - 1", ["G >= 0", "(G + 1)*(T - 4) > 6"])


def no_gain_at_high_inequality(proof: Proof, bound: Claim) -> None:
    proof.suppose_not()
    proof.use(bound)
    proof.algebra("G > 2", ["T == 6", "G > 6/(T - 4) - 1"])
