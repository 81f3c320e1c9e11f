"""Sums over all cells: the law of total expectation, the mean count, and the flow from cell to cell."""

from verify.claims.script import Proof
from verify.library.cells.cell_sums import chances_add_up
from verify.library.cells.masses import mass_sign
from verify.library.stating import fact, of_function
from verify.trusted.language.statements import Model

_BOUNDED = ["bounded(f(p))"]


def _over_cells(proof: Proof) -> None:
    proof.let({"c(j, p)": "binomial(t, j)*(1 - p)^(t - 1)*s(p)^j*(1 - s(p))^(t - j)*f(p)"})
    swapped = proof.rule("expect-sum", f="j, p -> c(j, p)", a="0", b="t")
    with proof.pointwise("expect(sum(c(j, p), j, 0, t)) == expect((1 - p)^(t - 1)*f(p))") as total:
        proof.done([proof.use(chances_add_up, m="t", x="s(p)")])
    proof.done([swapped, total])


over_cells = of_function(
    "library/integrals-over-all-cells",
    values="t=2",
    title="The cells' integrals add up to the pool's",
    given=_BOUNDED,
    shows="sum(binomial(t, j)*h(f(p), t, j), j, 0, t) == expect((1 - p)^(t - 1)*f(p))",
    proof=_over_cells,
)


def _total_mean(proof: Proof) -> None:
    with proof.show("forall j in 0..t: h(1, t, j) > 0"):
        proof.have("n(t, j) > 0")
    with proof.termwise(
        "sum(n(t, j)*E(f(p), t, j), j, 0, t) == sum(binomial(t, j)*h(f(p), t, j), j, 0, t)"
    ) as terms:
        proof.have("n(t, j) > 0")
        proof.algebra("c*m*(v/m) == c*v", ["c*m > 0"], c="binomial(t, j)", m="h(1, t, j)", v="h(f(p), t, j)")
    pool = proof.algebra("m*(v/m) == v", ["m > 0"], m="alive(t)", v="expect((1 - p)^(t - 1)*f(p))")
    proof.done([terms, pool, proof.use(over_cells)])


total_mean = of_function(
    "library/total-expectation",
    values="t=2",
    title="The pool's mean is that of the cells' means",
    given=_BOUNDED,
    shows="sum(n(t, j)*E(f(p), t, j), j, 0, t) == alive(t)*pool(f(p), t)",
    proof=_total_mean,
)
total_risk = fact(
    "library/total-risk",
    title="The pool's risk is the mean of the cells' risks",
    shows="sum(n(t, j)*mu(t, j), j, 0, t) == alive(t)*mean(t)",
    proof=lambda proof: proof.use(total_mean, f="p -> p"),
)
total_utility = fact(
    "library/total-utility",
    title="The pool's utility is the mean of the cells' utilities",
    model=Model(signal="any", utility="any"),
    shows="sum(n(t, j)*U(t, j), j, 0, t) == alive(t)*pool(u(p, t), t)",
    proof=lambda proof: proof.use(total_mean, f="p -> u(p, t)"),
)
total_rise = fact(
    "library/total-rise",
    title="The mass that survives and shows a positive",
    shows="sum(n(t, j)*stilde(t, j), j, 0, t) == alive(t)*pool((1 - p)*s(p), t)",
    proof=lambda proof: proof.use(total_mean, f="p -> (1 - p)*s(p)"),
)


def _binomial_mean(proof: Proof) -> None:
    proof.let({"c(r, j)": "binomial(r, j)*x^j*(1 - x)^(r - j)"})
    lower = "forall i in 0..m - 1: sum(j*c(m, j), j, 0, i + 1) == m*x*sum(c(m - 1, j), j, 0, i)"
    with proof.case("m == 0"):
        pass
    with proof.show("forall i in 0..m - 1: (i + 1)*c(m, i + 1) == m*x*c(m - 1, i)") as shifted:
        proof.done(
            [proof.rule("binomial-pascal", a="m - 1", b="i"), proof.rule("binomial-step", a="m - 1", b="i")]
        )
    proof.at(shifted, "0")
    with proof.induction(lower) as before:
        proof.done([before, proof.at(shifted, "i + 1")])
    proof.done([proof.at(lower, "m - 1"), proof.use(chances_add_up, m="m - 1")])


binomial_mean = fact(
    "library/binomial-mean",
    title="The mean of a binomial count",
    model=Model(),
    integers=["m"],
    given=["m >= 0", "0 <= x <= 1"],
    shows="sum(j*binomial(m, j)*x^j*(1 - x)^(m - j), j, 0, m) == m*x",
    proof=_binomial_mean,
)


def _all_positives(proof: Proof) -> None:
    proof.let({"c(j, p)": "j*binomial(t, j)*(1 - p)^(t - 1)*s(p)^j*(1 - s(p))^(t - j)"})
    swapped = proof.rule("expect-sum", f="j, p -> c(j, p)", a="0", b="t")
    with proof.pointwise("expect(sum(c(j, p), j, 0, t)) == t*expect((1 - p)^(t - 1)*s(p))") as total:
        proof.done([proof.use(binomial_mean, m="t", x="s(p)")])
    pool = proof.algebra("t*m*(v/m) == t*v", ["m > 0"], m="alive(t)", v="expect((1 - p)^(t - 1)*s(p))")
    proof.done([swapped, total, pool])


all_positives = fact(
    "library/mean-count",
    title="The pool's positives are t times its signal rate",
    shows="sum(j*n(t, j), j, 0, t) == t*alive(t)*pool(s(p), t)",
    proof=_all_positives,
)
plain_positives = fact(
    "library/mean-count-for-the-plain-signal",
    title="With s = p, the pool's positives are t times its risk",
    model=Model(),
    shows="sum(j*n(t, j), j, 0, t) == t*alive(t)*mean(t)",
    proof=lambda proof: proof.use(all_positives),
)


def _markov(proof: Proof) -> None:
    with proof.termwise("sum(j*n(t, j), j, 0, k - 1) >= 0") as below:
        proof.use(mass_sign, k="j")
    with proof.termwise("sum(j*n(t, j), j, k, t) >= k*sum(n(t, j), j, k, t)") as above:
        proof.use(mass_sign, k="j")
    split = proof.rule("sum-split", f="j -> j*n(t, j)", a="0", m="k - 1", b="t")
    proof.done([below, above, split, proof.use(plain_positives)])


markov = fact(
    "library/markov-for-the-count",
    title="Markov's inequality for the count, with s = p",
    model=Model(),
    shows="k*tail(t, k) <= t*alive(t)*mean(t)",
    proof=_markov,
)

inner_flow = fact(
    "library/flow-into-a-cell",
    title="A cell holds those who stayed and those who rose",
    shows="n(t + 1, k + 1) == n(t, k + 1)*(1 - mu(t, k + 1) - stilde(t, k + 1)) + n(t, k)*stilde(t, k)",
)
top_flow = fact(
    "library/flow-into-the-top",
    title="The top cell holds those who rose",
    shows="n(t + 1, t + 1) == n(t, t)*stilde(t, t)",
)
bottom_flow = fact(
    "library/flow-into-the-bottom",
    title="The lowest cell holds those who stayed",
    shows="n(t + 1, 0) == n(t, 0)*(1 - mu(t, 0) - stilde(t, 0))",
)

CLAIMS = [
    over_cells,
    total_mean,
    total_risk,
    total_utility,
    total_rise,
    binomial_mean,
    all_positives,
    plain_positives,
    markov,
    inner_flow,
    top_flow,
    bottom_flow,
]
