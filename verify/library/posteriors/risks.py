"""The mean risk in a cell and in the pool, the pool's variance, and the chance to rise."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.cells.masses import alive_falls, alive_range
from verify.library.posteriors import means
from verify.library.posteriors.means import LATER_AND_LOWER, RISING_SIGNAL
from verify.library.ranking.ordered_pairs import survivors
from verify.library.stating import NOISY, Script, fact, following
from verify.trusted.language.statements import Model


def _for_the_risk(lemma: Claim) -> Script:
    return lambda proof: proof.use(lemma, f="p -> p")


mu_range = fact(
    "library/posterior-mean-is-a-chance", title="A cell's risk is a chance", shows="0 <= mu(t, k) <= 1"
)
mu_inside = fact(
    "library/posterior-mean-is-inside",
    title="Without atoms, a cell's risk is neither 0 nor 1",
    model=NOISY,
    shows="0 < mu(t, k) < 1",
)
mu_order = fact(
    "library/posterior-means-are-ordered",
    title="A cell's risk rises with the count, and falls with time",
    model=RISING_SIGNAL,
    integers=["r", "j"],
    given=LATER_AND_LOWER,
    shows="mu(r, j) <= mu(t, k)",
    proof=_for_the_risk(means.cell_order),
)
mu_rises_strictly = fact(
    "library/positive-raises-the-risk",
    title="Without atoms, one more positive raises the risk",
    model=NOISY,
    shows="mu(t, k) < mu(t, k + 1)",
)
mu_falls_strictly = fact(
    "library/negative-lowers-the-risk",
    title="Without atoms, one more negative lowers the risk",
    model=NOISY,
    shows="mu(t + 1, k) < mu(t, k)",
)
top_above_mean = fact(
    "library/top-risk-is-above-the-mean",
    title="The top cell's risk is at least the pool's",
    model=RISING_SIGNAL,
    shows="mean(t) <= mu(t, t)",
    proof=_for_the_risk(means.top_above_pool),
)
bottom_below_mean = fact(
    "library/bottom-risk-is-below-the-mean",
    title="The lowest cell's risk is at most the pool's",
    model=RISING_SIGNAL,
    shows="mu(t, 0) <= mean(t)",
    proof=_for_the_risk(means.bottom_below_pool),
)

rise_range = fact(
    "library/chance-to-rise", title="The chance to rise is a chance", shows="0 <= stilde(t, k) <= 1"
)
rise_or_fail = fact(
    "library/rise-or-fail",
    title="No one both fails and rises",
    shows="stilde(t, k) + mu(t, k) <= 1",
)
rise_for_plain_signal = fact(
    "library/chance-to-rise-for-the-plain-signal",
    title="With s = p, the chance to rise is at most mu(1 - mu)",
    model=Model(),
    shows="stilde(t, k) <= mu(t, k)*(1 - mu(t, k))",
)

mean_range = fact(
    "library/mean-is-a-chance", title="The pool's risk is a chance", model=Model(), shows="0 <= mean(t) <= 1"
)
mean_inside = fact(
    "library/mean-is-inside",
    title="Without atoms, the pool's risk is neither 0 nor 1",
    model=Model("atomless"),
    shows="0 < mean(t) < 1",
)
mean_falls = fact(
    "library/mean-falls",
    title="The pool's risk never rises",
    model=Model(),
    integers=["r"],
    given=["t <= r"],
    shows="mean(r) <= mean(t)",
    proof=_for_the_risk(means.pool_order),
)
var_sign = fact(
    "library/variance-is-not-negative",
    title="The variance is not negative",
    model=Model(),
    shows="var(t) >= 0",
)
var_cap = fact(
    "library/variance-of-a-chance",
    title="The variance is at most that of a coin",
    model=Model(),
    shows="var(t) <= mean(t)*(1 - mean(t))",
)
var_range = fact(
    "library/variance-is-at-most-a-quarter",
    title="The variance is at most a quarter",
    model=Model(),
    shows="var(t) <= 1/4",
    proof=following(script=lambda proof: proof.use(var_cap)),
)
var_strict_cap = fact(
    "library/variance-is-below-a-coins",
    title="Without atoms, the variance is below that of a coin",
    model=Model("atomless"),
    shows="var(t) < mean(t)*(1 - mean(t))",
)
var_positive = fact(
    "library/variance-is-positive",
    title="Without atoms, the variance is positive",
    model=Model("atomless"),
    shows="var(t) > 0",
)
var_inside = fact(
    "library/variance-is-below-a-quarter",
    title="Without atoms, the variance is below a quarter",
    model=Model("atomless"),
    shows="var(t) < 1/4",
    proof=following(script=lambda proof: proof.use(var_strict_cap)),
)
mean_step = fact(
    "library/mean-falls-by-the-variance",
    title="Failures lower the mean in proportion to the variance",
    model=Model(),
    shows="(mean(t) - mean(t + 1))*(1 - mean(t)) == var(t) and mean(t) < 1",
)
mean_falls_strictly = fact(
    "library/mean-falls-strictly",
    title="Without atoms, the pool's risk falls at every step",
    model=Model("atomless"),
    integers=["r"],
    given=["t < r"],
    shows="mean(r) < mean(t)",
    proof=following(mean_falls, script=lambda proof: _first_step_falls(proof)),
)


def _first_step_falls(proof: Proof) -> None:
    proof.use(alive_falls, t="t + 1")
    proof.use(mean_step)
    proof.use(var_positive)
    proof.have("mean(t + 1) < mean(t)")


def _geometric(proof: Proof) -> None:
    bound = "forall i in t..r: alive(i) >= alive(t)*(1 - mean(t))^(i - t)"
    proof.use(mean_range)
    with proof.induction(bound):
        proof.have("(1 - mean(t))^(i + 1 - t) == (1 - mean(t))*(1 - mean(t))^(i - t)")
        proof.use(alive_range, t="i + 1")
        names = {"x": "(1 - mean(t))^(i - t)", "y": "(1 - mean(t))^(i + 1 - t)", "m": "mean(t)"}
        names |= {"a": "alive(t)", "b": "alive(i)", "c": "alive(i + 1)", "l": "mean(i)"}
        with proof.case("alive(i) <= 0"):
            proof.algebra("a*y <= 0", ["y == (1 - m)*x", "a*x <= 0", "m <= 1"], **names)
        proof.use(survivors, t="i")
        proof.use(mean_falls, r="i")
        proof.algebra("c >= b*(1 - m)", ["c == b*(1 - l)", "l <= m", "b > 0"], **names)
        proof.algebra("b*(1 - m) >= a*y", ["y == (1 - m)*x", "a*x <= b", "m <= 1"], **names)
    proof.at(bound, "r")


geometric = fact(
    "library/pool-outlasts-its-mean",
    title="The pool shrinks no faster than at today's mean risk",
    model=Model(),
    integers=["r"],
    given=["t <= r"],
    shows="alive(r) >= alive(t)*(1 - mean(t))^(r - t)",
    proof=following(script=_geometric),
)

CLAIMS = [
    mu_range,
    mu_inside,
    mu_order,
    mu_rises_strictly,
    mu_falls_strictly,
    top_above_mean,
    bottom_below_mean,
    rise_range,
    rise_or_fail,
    rise_for_plain_signal,
    mean_range,
    mean_inside,
    mean_falls,
    var_sign,
    var_cap,
    var_range,
    var_strict_cap,
    var_positive,
    var_inside,
    mean_step,
    mean_falls_strictly,
    geometric,
]
