"""How a budget spent from the top down falls on the cells, and the duality that shows it best."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.cells.cell_sums import cutoff_brackets, tails_fall, whole_pool
from verify.trusted.language.statements import Instance, Model

_lemma = partial(Claim, kind="extension", model=Model(signal="any"), expected="proved")


def _treated_shares(proof: Proof) -> None:
    proof.algebra(
        "0 <= min(B, a) - min(B, b) <= m and (a <= B implies min(B, a) - min(B, b) == m) "
        "and (b >= B implies min(B, a) - min(B, b) == 0)",
        ["m >= 0", "a == m + b"],
        a="tail(t, k)",
        b="tail(t, k + 1)",
        m="n(t, k)",
    )


treated_shares = _lemma(
    "library/treated-shares",
    title="A cell is treated in part, in full or not at all",
    shows="0 <= treated(t, k) <= n(t, k) and (tail(t, k) <= B implies treated(t, k) == n(t, k)) "
    "and (tail(t, k + 1) >= B implies treated(t, k) == 0)",
    proof=_treated_shares,
)


def _spent(proof: Proof) -> None:
    total = proof.rule("sum-telescope", f="i -> -min(B, tail(t, i))", a="0", b="t")
    proof.done([total, proof.use(whole_pool), proof.have("tail(t, t + 1) == 0")])


spent = _lemma(
    "library/budget-spent",
    title="The budget is spent, or everyone is treated",
    shows="sum(treated(t, j), j, 0, t) == min(B, alive(t))",
    proof=_spent,
)


def _at_cutoff(proof: Proof) -> None:
    proof.use(cutoff_brackets)
    with proof.termwise("sum(treated(t, j)*f(j), j, 0, k - 1) == 0") as below:
        proof.have("tail(t, k) >= B")
        proof.have("tail(t, j + 1) >= B", by=[proof.use(tails_fall, k="j + 1", m="k"), "tail(t, k) >= B"])
        proof.use(treated_shares, k="j")
        proof.done(["treated(t, j) == 0"])
    with proof.termwise("sum(treated(t, j)*f(j), j, k + 1, t) == sum(n(t, j)*f(j), j, k + 1, t)") as above:
        proof.have("tail(t, j) <= B", by=[proof.use(tails_fall, k="k + 1", m="j"), "tail(t, k + 1) < B"])
        proof.use(treated_shares, k="j")
        proof.done(["treated(t, j) == n(t, j)"])
    term = "i -> treated(t, i)*f(i)"
    halves = proof.rule("sum-split", f=term, a="0", m="k", b="t")
    last = proof.rule("sum-split", f=term, a="0", m="k - 1", b="k")
    proof.done([below, above, halves, last, proof.rule("sum-single", f=term, a="k")])


at_cutoff = _lemma(
    "library/sum-over-the-treated",
    title="The treated are some at the cutoff and all above",
    functions=["f(j)"],
    given=["k == cutoff(t)"],
    shows="sum(treated(t, j)*f(j), j, 0, t) == treated(t, k)*f(k) + sum(n(t, j)*f(j), j, k + 1, t)",
    proof=_at_cutoff,
    example=Instance({"t": "1", "k": "1", "B": "1/4"}, {"f(j)": "j"}, prior="beta(1, 1)", signal="p"),
)

cutoff_share = _lemma(
    "library/share-at-the-cutoff",
    title="What is left for the cutoff's cell",
    given=["k == cutoff(t)"],
    shows="treated(t, k) == min(B, alive(t)) - tail(t, k + 1)",
    proof=lambda proof: proof.done([proof.use(spent), proof.use(at_cutoff, f="j -> 1")]),
)


def _knapsack(proof: Proof) -> None:
    with proof.induction("forall i in 0..k: v(i) <= price", downward=True):
        proof.at("forall j in 0..t - 1: v(j) <= v(j + 1)", "i")
    with proof.induction("forall i in k + 1..t: v(i) >= price"):
        proof.at("forall j in 0..t - 1: v(j) <= v(j + 1)", "i")
    with proof.termwise("sum(x(j)*(v(j) - price), j, 0, k) <= 0") as below:
        proof.have("v(j) <= price and x(j) >= 0")
    with proof.termwise(
        "sum(x(j)*(v(j) - price), j, k + 1, t) <= sum(m(j)*(v(j) - price), j, k + 1, t)"
    ) as above:
        proof.have("v(j) >= price and x(j) <= m(j)")
    proof.done([below, above, proof.rule("sum-split", f="j -> x(j)*(v(j) - price)", a="0", m="k", b="t")])


knapsack = _lemma(
    "library/knapsack-duality",
    title="At any price, only the cells above it add value",
    model=Model(),
    functions=["x(j)", "m(j)", "v(j)"],
    given=[
        "0 <= k <= t",
        "forall j in 0..t: 0 <= x(j) <= m(j)",
        "forall j in 0..t - 1: v(j) <= v(j + 1)",
        "v(k) <= price",
        "k < t implies price <= v(k + 1)",
    ],
    shows="sum(x(j)*(v(j) - price), j, 0, t) <= sum(m(j)*(v(j) - price), j, k + 1, t)",
    proof=_knapsack,
    example=Instance({"t": "2", "k": "1", "price": "1"}, {"x(j)": "1", "m(j)": "2", "v(j)": "j"}),
)

CLAIMS = [treated_shares, spent, at_cutoff, cutoff_share, knapsack]
