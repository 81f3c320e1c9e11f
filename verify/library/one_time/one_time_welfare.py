"""The one-time welfare as a knapsack problem, and the bound on one step's gain that duality gives."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.cells.cell_sums import flow, occupied
from verify.library.one_time.budget_shares import at_cutoff, cutoff_share, knapsack, spent, treated_shares
from verify.library.posteriors.monotone import falls_with_time, rises_with_count
from verify.trusted.language.statements import Model

MODEL = Model("atomless", "1 - (1 - p)^gamma", "monotone")
_lemma = partial(Claim, kind="extension", model=MODEL, expected="proved")


def all_occupied(proof: Proof, time: str) -> None:
    """Learn that every cell at that time has positive mass."""
    with proof.show(f"forall i in 0..{time}: n({time}, i) > 0"):
        proof.use(occupied, t=time, k="i")


def _welfare(proof: Proof) -> None:
    with proof.termwise("W(t) == sum(treated(t, j)*U(t, j), j, 0, t)"):
        proof.use(occupied, k="j")
        proof.algebra("x*if(m > 0, v, 0) == x*v", ["m > 0"], x="treated(t, j)", m="n(t, j)", v="U(t, j)")


welfare = _lemma(
    "library/welfare-over-all-cells",
    title="The welfare is the treated cells' utility",
    shows="W(t) == sum(treated(t, j)*U(t, j), j, 0, t)",
    proof=_welfare,
)


def _welfare_at_cutoff(proof: Proof) -> None:
    all_occupied(proof, "t")
    proof.done([proof.use(welfare), proof.use(at_cutoff, f="j -> U(t, j)")])


welfare_at_cutoff = _lemma(
    "library/welfare-at-the-cutoff",
    title="The welfare, from the cutoff up",
    given=["k == cutoff(t)"],
    shows="W(t) == treated(t, k)*U(t, k) + sum(n(t, j)*U(t, j), j, k + 1, t)",
    proof=_welfare_at_cutoff,
)


def _surplus(proof: Proof) -> None:
    with proof.termwise(
        "sum(n(t, j)*(U(t, j) - price), j, k, t) == sum(binomial(t, j)*h(u(p, t) - price, t, j), j, k, t)"
    ):
        proof.use(occupied, k="j")
        cell = {"c": "binomial(t, j)", "m": "h(1, t, j)", "v": "h(u(p, t), t, j)"}
        proof.algebra("c*m*(v/m - price) == c*(v - price*m)", ["m > 0"], **cell)


surplus = _lemma(
    "library/surplus-as-an-integral",
    title="The cells' utility above a price, as an integral",
    given=["k >= 0"],
    shows="sum(n(t, j)*(U(t, j) - price), j, k, t) == sum(binomial(t, j)*h(u(p, t) - price, t, j), j, k, t)",
    proof=_surplus,
)


def utility_rises(proof: Proof, time: str) -> None:
    """Learn that the cells at that time are occupied, and that their utility rises with the count."""
    all_occupied(proof, time)
    proof.have("nondecreasing(s(p))")
    with proof.show(f"forall j in 0..{time} - 1: U({time}, j) <= U({time}, j + 1)"):
        proof.use(rises_with_count, t=time, k="j")


def _at_a_price(proof: Proof) -> None:
    proof.use(spent, t="t + 1")
    proof.use(cutoff_share)
    utility_rises(proof, "t + 1")
    all_occupied(proof, "t")
    with proof.show("forall j in 0..t + 1: 0 <= treated(t + 1, j) <= n(t + 1, j)"):
        proof.use(treated_shares, t="t + 1", k="j")
    cells = {"x": "j -> treated(t + 1, j)", "m": "j -> n(t + 1, j)", "v": "j -> U(t + 1, j)"}
    later = [
        proof.use(welfare, t="t + 1"),
        proof.use(knapsack, t="t + 1", **cells),
        proof.use(surplus, t="t + 1", k="k + 1"),
        proof.use(flow, f="p -> u(p, t + 1) - price"),
    ]
    now = [proof.use(welfare_at_cutoff), proof.use(surplus, k="k + 1")]
    proof.have("alive(t + 1) <= alive(t)", by=[])
    budget = proof.algebra(
        "price*x <= price*(y + z)",
        ["x == min(B, a)", "y == min(B, b) - z", "a <= b", "price >= 0"],
        x="sum(treated(t + 1, j), j, 0, t + 1)",
        y="treated(t, k)",
        z="tail(t, k + 1)",
        a="alive(t + 1)",
        b="alive(t)",
    )
    proof.done([*later, *now, budget])


_RISING = "binomial(t, k)*h(u(p, t + 1) - price, t + 1, k + 1)"
_LOST = "sum(binomial(t, j)*h(u(p, t) - (1 - p)*u(p, t + 1) - price*p, t, j), j, k + 1, t)"

at_a_price = _lemma(
    "library/gain-at-a-price",
    title="The gain from waiting, bounded at a price",
    given=["k == cutoff(t)", "U(t + 1, k) <= price <= U(t + 1, k + 1)", "price >= 0"],
    shows=f"W(t + 1) - W(t) <= treated(t, k)*(price - U(t, k)) + {_RISING} - {_LOST}",
    proof=_at_a_price,
)


def _at_the_lower_price(proof: Proof) -> None:
    proof.have("nondecreasing(s(p))")
    proof.use(occupied)
    proof.use(occupied, t="t + 1", k="k + 1")
    with proof.pointwise("U(t + 1, k) >= 0"):
        proof.done([proof.have("u(p, t + 1) >= u(0, t + 1)"), proof.have("u(0, t + 1) == 0")])
    proof.use(rises_with_count, t="t + 1")
    proof.use(falls_with_time)
    proof.use(treated_shares)
    bound = proof.use(at_a_price, price="price")
    dropped = proof.algebra("x*(a - b) <= 0", ["x >= 0", "a <= b"], x="treated(t, k)", a="price", b="U(t, k)")
    proof.done([bound, dropped])


at_the_lower_price = _lemma(
    "library/gain-at-the-lower-price",
    title="The gain from waiting, at the price U(t + 1, k)",
    model=Model(MODEL.prior, MODEL.signal, "standard"),
    where={"price": "U(t + 1, k)"},
    given=["k == cutoff(t)"],
    shows=f"W(t + 1) - W(t) <= {_RISING} - {_LOST}",
    proof=_at_the_lower_price,
)

CLAIMS = [welfare, welfare_at_cutoff, surplus, at_a_price, at_the_lower_price]
