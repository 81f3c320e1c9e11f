"""Our proof of Theorem 5.1: the lemmas on prices and staircases, put to the model's own chances."""

from verify import Proof
from verify.library.over_time.clearing_price import clearing_price
from verify.library.over_time.history_weights import chances
from verify.library.over_time.policies import CELLS, NO_EMPTY_CELLS, NOISY_SIGNAL, total
from verify.library.over_time.priced_policies import priced_is_best, split_cell
from verify.library.over_time.staircase_form import staircase_form
from verify.library.over_time.staircase_policies import IN_THE_MODEL, optimal_path
from verify.library.over_time.stopping_costs import utility_fades

_UTILITY = "t, k -> U(t, k)"


def no_empty_cells(proof: Proof) -> None:
    with proof.show(f"{CELLS} h(1, t, k) > 0 and h(p, t, k) > 0") as positive:
        for f in ("1", "p"):
            with proof.pointwise(f"h({f}, t, k) > 0"):
                proof.at(NOISY_SIGNAL, "p")
    proof.intro()
    proof.at(positive, "t", "k")


def _first_cells(proof: Proof) -> None:
    proof.use(chances)
    proof.at(NO_EMPTY_CELLS, "1", "0")
    proof.at(NO_EMPTY_CELLS, "1", "1")


def price(proof: Proof) -> None:
    _first_cells(proof)
    proof.use(utility_fades)
    proof.use(clearing_price, g=_UTILITY, n0="n(1, 0)", n1="n(1, 1)", **IN_THE_MODEL)


def spending(proof: Proof) -> None:
    _first_cells(proof)
    ends = {"a": "spent(k0)", "b": "spent(k0 - 1)"}
    proof.algebra(
        "0 <= rho <= 1 and B == rho*a + (1 - rho)*b", ["a < B <= b", "rho == (b - B)/(b - a)"], **ends
    )
    proof.use(split_cell, gain="t, k -> gain(t, k)", **IN_THE_MODEL)
    proof.algebra(
        "y == B",
        [
            "y == rho*(i*a + j*b) + (1 - rho)*(i*c + j*d)",
            "B == rho*(v*a + w*b) + (1 - rho)*(v*c + w*d)",
            "i == v",
            "j == w",
        ],
        y=total("x(t, k)"),
        i="m(1, 0)",
        j="m(1, 1)",
        v="n(1, 0)",
        w="n(1, 1)",
        a="C(k0, 1, 0)",
        b="C(k0, 1, 1)",
        c="C(k0 - 1, 1, 0)",
        d="C(k0 - 1, 1, 1)",
    )


def optimal(proof: Proof) -> None:
    proof.use(priced_is_best, g=_UTILITY, **IN_THE_MODEL)


def form(proof: Proof) -> None:
    proof.use(optimal_path)
    proof.use(staircase_form)
