"""A cell's expected utility: its bounds, its order in t, k and T, and its place beside the mean risk."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.basics.utility_shape import survival_concave, under_tangent
from verify.library.posteriors import means
from verify.library.stating import NOISY, Script, fact
from verify.trusted.language.statements import Instance, Model

ANY_UTILITY = Model(signal="any", utility="any")
RISING = Model(signal="increasing", utility="increasing")
NOT_HARMFUL = "forall p in [0, 1]: u(p, t) >= 0"
AT_MOST_ONE = "forall p in [0, 1]: u(p, t) <= 1"

concave_in_time = fact(
    "library/full-effect-is-concave",
    title="The fully effective utility is concave at every time",
    model=Model(),
    shows="forall t in 1..T: concave(u(p, t))",
    proof=lambda proof: _concave_in_time(proof),
)


def _concave_in_time(proof: Proof) -> None:
    proof.intro()
    proof.use(survival_concave, m="T - t")


utility_sign = fact(
    "library/expected-utility-is-not-negative",
    title="A treatment that never harms has no negative expected utility",
    model=ANY_UTILITY,
    given=[NOT_HARMFUL],
    shows="U(t, k) >= 0",
)
utility_cap = fact(
    "library/expected-utility-is-at-most-one",
    title="A utility of at most 1 has such a mean",
    model=ANY_UTILITY,
    given=[AT_MOST_ONE],
    shows="U(t, k) <= 1",
)
utility_between = fact(
    "library/expected-utility-is-between-the-ends",
    title="Expected utility lies between that of the safest and the riskiest",
    model=Model(signal="any", utility="increasing"),
    shows="u(0, t) <= U(t, k) <= u(1, t)",
)
utility_positive = fact(
    "library/expected-utility-is-positive",
    title="Before the horizon, a full effect is worth something",
    model=NOISY,
    given=["t < T"],
    shows="U(t, k) > 0",
)
utility_below_one = fact(
    "library/expected-utility-is-below-one",
    title="Without atoms, some would have survived untreated",
    model=NOISY,
    shows="U(t, k) < 1",
)
utility_at_the_end = fact(
    "library/no-utility-at-the-horizon",
    title="At the horizon, a full effect is worth nothing",
    given=["t == T"],
    shows="U(t, k) == 0",
)
utility_at_the_last_step = fact(
    "library/utility-of-the-last-step",
    title="One step before the horizon, the utility is the risk",
    given=["t == T - 1"],
    shows="U(t, k) == mu(t, k)",
)


def _one_step_at_least(proof: Proof) -> None:
    split = proof.have("(1 - p)^(T - t) == (1 - p)*(1 - p)^(T - t - 1)")
    proof.done([split, proof.have("(1 - p)^(T - t - 1) <= 1")])


def _above_the_risk(proof: Proof) -> None:
    with proof.pointwise("U(t, k) >= mu(t, k)"):
        _one_step_at_least(proof)


above_the_risk = fact(
    "library/utility-exceeds-the-risk",
    title="Before the horizon, a full effect is worth at least one step's risk",
    given=["t < T"],
    shows="U(t, k) >= mu(t, k)",
    proof=_above_the_risk,
)


def _union_bound(proof: Proof) -> None:
    with proof.pointwise("U(t, k) <= (T - t)*mu(t, k)"):
        with proof.show("u(p, t) <= (T - t)*p") as bound:
            with proof.case("t == T"):
                pass
            proof.rule("power-tangent", x="1 - p", a="T - t")
        proof.done([bound])


union_bound = fact(
    "library/utility-below-the-summed-risk",
    title="A full effect is worth at most the risk of each step left",
    shows="U(t, k) <= (T - t)*mu(t, k)",
    proof=_union_bound,
)

utility_jensen = fact(
    "library/utility-below-that-of-the-mean",
    title="A concave utility's mean is at most the utility of the mean",
    model=ANY_UTILITY,
    given=["concave(u(p, t))"],
    shows="U(t, k) <= u(mu(t, k), t)",
    proof=lambda proof: proof.use(means.IN_A_CELL[3], f="p -> u(p, t)"),
    example=Instance({"T": "3", "t": "1", "k": "1"}, prior="uniform", signal="p", utility="fully-effective"),
)


def _under_the_tangent(proof: Proof) -> None:
    with proof.pointwise("U(t, k) <= slope(t)*mu(t, k)"):
        proof.done([proof.use(under_tangent)])


under_the_tangent = fact(
    "library/utility-below-its-slope",
    title="Expected utility is at most the slope at 0 times the risk",
    model=Model(signal="any", utility="decaying(l1)"),
    shows="U(t, k) <= slope(t)*mu(t, k)",
    proof=_under_the_tangent,
)


def _pool_above_the_risk(proof: Proof) -> None:
    with proof.pointwise("pool(u(p, t), t) >= mean(t)"):
        _one_step_at_least(proof)


pool_above_the_risk = fact(
    "library/pool-utility-exceeds-the-risk",
    title="Before the horizon, the pool is worth at least one step's risk",
    model=Model(),
    given=["t < T"],
    shows="pool(u(p, t), t) >= mean(t)",
    proof=_pool_above_the_risk,
)

rises_in_count = fact(
    "library/utility-order-in-the-count",
    title="More positives never lower expected utility",
    model=RISING,
    integers=["j"],
    given=["j <= k"],
    shows="U(t, j) <= U(t, k)",
    proof=lambda proof: proof.use(means.cell_order, r="t", f="p -> u(p, t)"),
)


def later_and_lower(order: Claim, proof: Proof) -> None:
    population = proof.use(order, f="p -> u(p, t)")
    with proof.pointwise("U(r, j) <= E(u(p, t), r, j)") as time:
        with proof.induction("forall i in t..r: u(p, i) <= u(p, t)"):
            proof.have("u(p, i + 1) <= u(p, i)")
        proof.done([proof.at("forall i in t..r: u(p, i) <= u(p, t)", "r")])
    proof.done([population, time])


utility_order = fact(
    "library/utility-order",
    title="Expected utility is no higher later, with no more positives",
    model=Model(signal="increasing", utility="monotone"),
    integers=["r", "j"],
    given=["t < r", "j <= k"],
    shows="U(r, j) <= U(t, k)",
    proof=partial(later_and_lower, means.cell_order),
)


def _rises_strictly(proof: Proof) -> None:
    with proof.show("forall x in [0, 1]: forall y in [x, 1]: x < y implies u(x, t) < u(y, t)"):
        proof.rule("power-increasing", x="1 - y", y="1 - x", a="T - t")


rises_strictly = fact(
    "library/positive-raises-the-utility",
    title="Without atoms, one more positive raises the utility",
    model=NOISY,
    given=["t < T"],
    shows="U(t, k) < U(t, k + 1)",
    proof=_rises_strictly,
)


def _falls_strictly(proof: Proof) -> None:
    population = proof.use(means.cell_order, r="t + 1", j="k", f="p -> u(p, t)")
    with proof.pointwise("U(t + 1, k) < E(u(p, t), t + 1, k)") as time:
        pass
    proof.done([population, time])


falls_strictly = fact(
    "library/negative-lowers-the-utility",
    title="Without atoms, one more negative lowers the utility",
    model=NOISY,
    shows="U(t + 1, k) < U(t, k)",
    proof=_falls_strictly,
)

top_above_pool = fact(
    "library/top-utility-is-above-the-pool",
    title="The top cell is worth at least the pool",
    model=RISING,
    shows="pool(u(p, t), t) <= U(t, t)",
    proof=lambda proof: proof.use(means.top_above_pool, f="p -> u(p, t)"),
)
bottom_below_pool = fact(
    "library/bottom-utility-is-below-the-pool",
    title="The lowest cell is worth at most the pool",
    model=RISING,
    shows="U(t, 0) <= pool(u(p, t), t)",
    proof=lambda proof: proof.use(means.bottom_below_pool, f="p -> u(p, t)"),
)


def _longer(comparison: str) -> Script:
    def script(proof: Proof) -> None:
        with proof.pointwise(f"U(t, k) {comparison} E(1 - (1 - p)^(H - t), t, k)"):
            split = proof.rule("power-sum", x="1 - p", a="T - t", b="H - T")
            proof.done([split, proof.have(f"(1 - p)^(H - T) {comparison} 1")])

    return script


longer_horizon = fact(
    "library/utility-rises-with-the-horizon",
    title="A longer horizon never lowers the utility",
    integers=["H"],
    given=["T <= H"],
    shows="U(t, k) <= subs(U(t, k), T, H)",
    proof=_longer("<="),
)
longer_horizon_strictly = fact(
    "library/utility-rises-strictly-with-the-horizon",
    title="Without atoms, a longer horizon raises the utility",
    model=NOISY,
    integers=["H"],
    given=["T < H"],
    shows="U(t, k) < subs(U(t, k), T, H)",
    proof=_longer("<"),
)

CLAIMS = [
    concave_in_time,
    utility_sign,
    utility_cap,
    utility_between,
    utility_positive,
    utility_below_one,
    utility_at_the_end,
    utility_at_the_last_step,
    above_the_risk,
    union_bound,
    utility_jensen,
    under_the_tangent,
    pool_above_the_risk,
    rises_in_count,
    utility_order,
    rises_strictly,
    falls_strictly,
    top_above_pool,
    bottom_below_pool,
    longer_horizon,
    longer_horizon_strictly,
]
