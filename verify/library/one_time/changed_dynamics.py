"""The basic facts again, for m*t + n0 observations and a survival of (1 - p)^theta."""

from functools import partial

from verify.claims.script import Proof
from verify.library.cells.cell_sums import chances_add_up, count_range
from verify.library.one_time import greedy, prices
from verify.library.posteriors import reweighting
from verify.library.posteriors.means import LATER_AND_LOWER
from verify.library.posteriors.reweighting import by_powers, powers_are_monotone
from verify.library.posteriors.utilities import later_and_lower
from verify.library.stating import LINEAR_DYNAMICS, fact, following, of_function
from verify.trusted.language.statements import Model

_changed = partial(fact, model=Model(signal="any", **LINEAR_DYNAMICS))
_RISING = Model(signal="increasing", **LINEAR_DYNAMICS)
_M = "observations(t)"


def _whole_pool(proof: Proof) -> None:
    proof.let({"c(j, p)": f"binomial({_M}, j)*survival(p)^(t - 1)*s(p)^j*(1 - s(p))^({_M} - j)"})
    swapped = proof.rule("expect-sum", f="j, p -> c(j, p)", a="0", b=_M)
    with proof.pointwise(f"expect(sum(c(j, p), j, 0, {_M})) == alive(t)") as total:
        proof.done([proof.use(chances_add_up, m=_M, x="s(p)")])
    proof.done([swapped, total])


whole_pool = _changed(
    "dynamics/all-cells",
    title="The cells make up the pool",
    shows=f"sum(n(t, j), j, 0, {_M}) == alive(t)",
    proof=_whole_pool,
)
first_tail = _changed(
    "dynamics/first-tail",
    title="The first tail is the pool",
    shows="tail(t, 0) == alive(t)",
    proof=lambda proof: proof.use(whole_pool),
)
pool_share = fact(
    "dynamics/pool-is-a-share",
    title="The active mass is a share",
    model=Model(survival=LINEAR_DYNAMICS["survival"]),
    shows="0 <= alive(t) <= 1",
)


def _tails_in_order(proof: Proof) -> None:
    with proof.induction("forall i in k..j: tail(t, i) <= tail(t, k)"):
        proof.use(prices.row, k="i")
    proof.at("forall i in k..j: tail(t, i) <= tail(t, k)", "j")


tails_in_order = _changed(
    "dynamics/tails-in-order",
    title="Fewer have more positives",
    integers=["j"],
    given=["k <= j"],
    shows="tail(t, j) <= tail(t, k)",
    proof=following(script=_tails_in_order),
)


def _tail_share(proof: Proof) -> None:
    proof.use(first_tail)
    proof.use(prices.row, k="0")
    proof.use(tails_in_order, k="0", j="k")
    proof.use(tails_in_order, j=f"{_M} + 1")


tail_share = _changed(
    "dynamics/tail-in-the-pool",
    title="A tail is part of the pool",
    shows="0 <= tail(t, k) <= alive(t)",
    proof=following(script=_tail_share),
)
cell_share = _changed(
    "dynamics/cell-in-the-pool",
    title="A cell is part of the pool",
    shows="0 <= n(t, k) <= alive(t)",
    proof=following(tail_share, script=lambda proof: proof.use(prices.row)),
)
cutoff_range = _changed(
    "dynamics/cutoff-range",
    title="The cutoff is a count",
    shows=f"integer(cutoff(t)) and 0 <= cutoff(t) <= {_M}",
    proof=lambda proof: proof.use(count_range, t=_M, f="i -> tail(t, i)"),
)


def _spent(proof: Proof) -> None:
    prices.as_a_row(proof)
    proof.use(greedy.feasible, **prices.ROW)
    proof.use(first_tail)
    proof.algebra("min(B, x) == min(B, y)", ["x == y"], x="tail(t, 0)", y="alive(t)")


spent = _changed(
    "dynamics/all-is-spent",
    title="The budget is spent, or everyone is treated",
    shows=f"sum(treated(t, j), j, 0, {_M}) == min(B, alive(t))",
    proof=following(script=_spent),
)


def _ordered(proof: Proof) -> None:
    proof.algebra("m*r >= m*t", ["m >= 0", "r >= t"])
    by_powers(proof, ("t - 1", "k", f"{_M} - k"), ("r - 1", "j", "observations(r) - j"), rising_powers)


rising_powers = fact(
    "dynamics/factors-of-a-weight",
    title="Positives weigh high risks, and negatives and survivals low ones",
    model=Model(signal="increasing", survival=LINEAR_DYNAMICS["survival"]),
    where=reweighting.rising_powers.where,
    given=reweighting.rising_powers.given,
    shows=reweighting.rising_powers.shows,
    proof=powers_are_monotone,
)

means_in_order = of_function(
    "dynamics/means-in-order",
    values="t=2 k=1 r=3 j=0 m=1 n0=0 theta=1",
    title="A rising function's mean rises with the count, and falls with time",
    model=_RISING,
    integers=["r", "j"],
    given=[*LATER_AND_LOWER, "nondecreasing(f(p))"],
    shows="E(f(p), r, j) <= E(f(p), t, k)",
    proof=_ordered,
)
risks_in_order = fact(
    "dynamics/risks-in-order",
    title="A cell's risk rises with the count, and falls with time",
    model=_RISING,
    shows="mu(r, j) <= mu(t, k)",
    proof=lambda proof: proof.use(means_in_order, f="p -> p"),
    integers=means_in_order.integers,
    given=LATER_AND_LOWER,
)
utilities_in_order = fact(
    "dynamics/utilities-in-order",
    title="Expected utility is no higher later, with no more positives",
    model=Model(signal="increasing", utility="monotone", **LINEAR_DYNAMICS),
    shows="U(r, j) <= U(t, k)",
    proof=partial(later_and_lower, means_in_order),
    integers=means_in_order.integers,
    given=LATER_AND_LOWER,
)


def _fades(proof: Proof) -> None:
    proof.intro()
    proof.have("0 <= survival(p) <= 1")
    proof.have("survival(p)^(T - t) == survival(p)*survival(p)^(T - t - 1)")


fading_utility = fact(
    "dynamics/full-effect-fades",
    title="The fully effective utility falls with time",
    model=pool_share.model,
    shows="forall t in 1..T - 1: forall p in [0, 1]: u(p, t + 1) <= u(p, t)",
    proof=_fades,
)

FACTS = [
    whole_pool,
    first_tail,
    pool_share,
    tails_in_order,
    tail_share,
    cell_share,
    cutoff_range,
    spent,
    means_in_order,
    risks_in_order,
    utilities_in_order,
    fading_utility,
]
CLAIMS = [*FACTS, rising_powers]
