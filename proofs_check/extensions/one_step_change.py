"""One step's change in mass and in welfare, in the terms of the printed proof of Theorem 4.5."""

from functools import partial

from proofs_check.extensions.cell_sums import cutoff_brackets, cutoff_range, cutoff_reaches, first_apart, flow
from proofs_check.extensions.one_time_welfare import MODEL, at_a_price, occupied, treated_shares
from proofs_check.paper.failure_signal import lemma as failure_signal
from proofs_check.paper.monotone_utility import monotone_in_k, monotone_in_t
from proofs_check.paper.timing_assumptions import concave_signal
from verify import Claim, Instance, Model, Proof

FLOWS = {"rising": "n(t, k)*stilde(t, k)", "failing": "sum(n(t, j)*mu(t, j), j, k + 1, t)"}

_lemma = partial(Claim, kind="extension", model=MODEL, where=FLOWS, expected="proved")
_of_masses = partial(_lemma, model=Model(MODEL.prior, MODEL.signal))
_of_any_function = partial(
    _of_masses,
    functions=["f(p)"],
    given=["k >= 0", "bounded(f(p))"],
    example=Instance({"t": "2", "k": "1", "gamma": "2"}, {"f(p)": "p"}, prior="beta(1, 1)"),
)
_WEIGHTED = "sum(n(t, j)*E(f(p), t, j), j, k, t) == sum(binomial(t, j)*h(f(p), t, j), j, k, t)"


def _weighted(proof: Proof) -> None:
    with proof.termwise(_WEIGHTED):
        proof.use(occupied, k="j")
        proof.algebra("c*m*(v/m) == c*v", ["m > 0"], c="binomial(t, j)", m="h(1, t, j)", v="h(f(p), t, j)")


weighted = _of_any_function(
    "library/cell-means-as-integrals",
    title="Cell means times masses are integrals",
    where={},
    shows=_WEIGHTED,
    proof=_weighted,
)


def _risers(proof: Proof) -> None:
    proof.use(occupied)
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.have("h((1 - p)*s(p), t, k) == h(1, t + 1, k + 1)", by=[])
    cells = {"m": "h(1, t, k)", "x": "h((1 - p)*s(p), t, k)", "y": "h(1, t + 1, k + 1)"}
    values = {"c": "binomial(t, k)", "v": "h(f(p), t + 1, k + 1)"}
    proof.algebra("c*m*(x/m)*(v/y) == c*v", ["m > 0", "y > 0", "x == y"], **cells, **values)


risers = _of_any_function(
    "library/those-who-rise",
    title="Those who rise from k share the next cell's law",
    shows="rising*E(f(p), t + 1, k + 1) == binomial(t, k)*h(f(p), t + 1, k + 1)",
    proof=_risers,
)


def _flow_of_means(proof: Proof) -> None:
    later = proof.use(weighted, t="t + 1", k="k + 1")
    now = proof.use(weighted, k="k + 1", f="p -> (1 - p)*f(p)")
    proof.done([later, now, proof.use(risers), proof.use(flow)])


flow_of_means = _of_any_function(
    "library/flow-of-means",
    title="The total of f above k, one step on",
    shows="sum(n(t + 1, j)*E(f(p), t + 1, j), j, k + 1, t + 1) "
    "== rising*E(f(p), t + 1, k + 1) + sum(n(t, j)*E((1 - p)*f(p), t, j), j, k + 1, t)",
    proof=_flow_of_means,
)


def _rising_mass(proof: Proof) -> None:
    proof.have("h((1 - p)*s(p), t, k) == h(1, t + 1, k + 1)", by=[])
    proof.use(occupied, t="t + 1", k="k + 1")


rising_mass = _of_masses(
    "library/mass-that-rises",
    title="The mass that rises from k",
    shows="rising == binomial(t, k)*h(1, t + 1, k + 1) > 0",
    proof=_rising_mass,
)


def _mass_above(proof: Proof) -> None:
    failures = proof.use(weighted, k="k + 1", f="p -> p")
    proof.done([failures, proof.use(rising_mass), proof.use(flow, f="p -> 1")])


mass_above = _of_masses(
    "library/mass-above-a-count",
    title="The mass above k gains risers and loses failures",
    shows="tail(t + 1, k + 1) == tail(t, k + 1) + rising - failing",
    proof=_mass_above,
)


def _failing(proof: Proof) -> None:
    failures = proof.use(weighted, k="k + 1", f="p -> p")
    with proof.termwise("sum(binomial(t, j)*h(p, t, j), j, k + 1, t) >= 0") as total:
        proof.have("h(p, t, j) >= 0")
    proof.done([failures, total])


failing_mass = _of_masses(
    "library/mass-that-fails",
    title="The mass that fails is not negative",
    given=["k >= 0"],
    shows="failing >= 0",
    proof=_failing,
)


def _rises_slowly(proof: Proof) -> None:
    proof.have("0 <= k <= t", by=[proof.use(cutoff_range), "k == cutoff(t)"])
    with proof.case("k == t"):
        proof.use(cutoff_range, t="t + 1")
    proof.use(occupied, k="k + 1")
    lower = [proof.use(mass_above, k="k + 1"), proof.use(failing_mass, k="k + 1")]
    split = proof.have("tail(t, k + 1) == n(t, k + 1) + tail(t, k + 2)", by=[])
    part = proof.have("n(t, k + 1)*stilde(t, k + 1) <= n(t, k + 1)", by=[])
    proof.have("tail(t + 1, k + 2) < B", by=[*lower, split, part, proof.use(cutoff_brackets)])
    proof.use(cutoff_reaches, t="t + 1", k="k + 2")


cutoff_rises_slowly = _of_masses(
    "library/cutoff-rises-slowly",
    title="The next cutoff is below k + 2",
    where={},
    given=["k == cutoff(t)"],
    shows="cutoff(t + 1) < k + 2",
    proof=_rises_slowly,
)


carried_forward = _lemma(
    "library/utility-carried-forward",
    title="The utility that a cell carries forward",
    model=Model(signal="any", utility="any"),
    where={},
    shows="(1 - mu(t, k) - stilde(t, k))*U(t + 1, k) + stilde(t, k)*U(t + 1, k + 1) "
    "== E((1 - p)*u(p, t + 1), t, k)",
)


def _next_cell_fails(proof: Proof) -> None:
    proof.done([proof.use(failing_mass, k="k + 1"), *first_apart(proof, "n(t, i)*mu(t, i)", "k + 1", "t")])


next_cell_fails = _of_masses(
    "library/failures-of-the-next-cell",
    title="The failures above k include the next cell's",
    given=["k >= 0"],
    shows="failing >= n(t, k + 1)*mu(t, k + 1)",
    proof=_next_cell_fails,
)


def _failures(proof: Proof) -> None:
    proof.use(concave_signal)
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.have("mu(t, k) > 0")
    with proof.show("forall i in 1..T: nondecreasing(u(p, t + 1))"):
        proof.at("forall i in 1..T: nondecreasing(u(p, i))", "t + 1")
    proof.use(failure_signal, u="p, i -> u(p, t + 1)")
    cell = {"x": "E(p*u(p, t + 1), t, k)", "m": "mu(t, k)", "v": "U(t + 1, k + 1)"}
    by_count = proof.algebra("x >= v*m", ["x/m >= v", "m > 0"], **cell)
    with proof.pointwise("E(u(p, t + 1), t, k) <= U(t, k)") as by_time:
        proof.have("u(p, t + 1) <= u(p, t)")
    proof.done([by_count, by_time])


failures = _lemma(
    "library/failures-outweigh-risers",
    title="Those who fail were worth more than risers",
    where={},
    given=["gamma >= 1"],
    shows="E((1 - p)*u(p, t + 1), t, k) <= U(t, k) - E(p*u(p, t + 1), t, k) "
    "<= U(t, k) - U(t + 1, k + 1)*mu(t, k)",
    proof=_failures,
)

_KEPT = "E((1 - p)*u(p, t + 1), t, {0}) <= U(t, {0}) - {1}*mu(t, {0})"
LOSES_AT_RATE = f"forall i in k + 1..t: {_KEPT.format('i', 'rate')}"
_LOSS = "sum(n(t, j)*E(u(p, t) - (1 - p)*u(p, t + 1) - rate*p, t, j), j, k + 1, t)"


def _loss(proof: Proof) -> None:
    with proof.termwise(f"{_LOSS} >= 0"):
        proof.use(occupied, k="j")
        proof.at(LOSES_AT_RATE, "j")
        kept = "E(u(p, t) - (1 - p)*u(p, t + 1) - rate*p, t, j)"
        proof.algebra("m*x >= 0", ["m > 0", "x >= 0"], m="n(t, j)", x=kept)


loss = _lemma(
    "library/loss-at-a-rate",
    title="The loss above k, if each failure costs a rate",
    where={},
    given=["k >= 0", LOSES_AT_RATE],
    shows=f"{_LOSS} >= 0",
    proof=_loss,
)


def _at_a_rate(proof: Proof) -> None:
    bound = proof.use(at_a_price)
    losses = proof.use(weighted, k="k + 1", f="p -> u(p, t) - (1 - p)*u(p, t + 1) - rate*p")
    proof.use(weighted, k="k + 1", f="p -> p")
    risen = [proof.use(risers, f="p -> u(p, t + 1)"), proof.use(rising_mass)]
    same = ["x == y"]
    priced = [
        proof.algebra("price*x == price*y", same, x="rising", y="binomial(t, k)*h(1, t + 1, k + 1)"),
        proof.algebra(
            "(rate - price)*x == (rate - price)*y",
            same,
            x="failing",
            y="sum(binomial(t, j)*h(p, t, j), j, k + 1, t)",
        ),
    ]
    proof.done([bound, losses, proof.use(loss), *risen, *priced])


at_a_rate = _lemma(
    "library/gain-at-a-rate",
    title="The gain from waiting, if each failure costs a rate",
    given=["k == cutoff(t)", "U(t + 1, k) <= price <= U(t + 1, k + 1)", "price >= 0", LOSES_AT_RATE],
    shows="W(t + 1) - W(t) <= treated(t, k)*(price - U(t, k)) + rising*(U(t + 1, k + 1) - price) "
    "- failing*(rate - price)",
    proof=_at_a_rate,
)


def _ordered(proof: Proof) -> None:
    proof.have("nondecreasing(s(p))")
    with proof.pointwise("U(t + 1, k) >= 0"):
        proof.done([proof.have("u(p, t + 1) >= u(0, t + 1)"), "u(0, t + 1) >= 0"])
    proof.use(monotone_in_k, t="t + 1")
    proof.use(monotone_in_t)


ordered = _lemma(
    "library/next-utilities-are-ordered",
    title="Staying at k is worth least",
    where={},
    given=["u(0, t + 1) >= 0"],
    shows="0 <= U(t + 1, k) <= U(t + 1, k + 1) and U(t + 1, k) <= U(t, k)",
    proof=_ordered,
)


def _rate_of_risers(proof: Proof) -> None:
    proof.have("nondecreasing(s(p))")
    with proof.induction("forall r in k..t: U(t + 1, k + 1) <= U(t + 1, r + 1)") as before:
        proof.use(occupied, t="t + 1", k="r + 1")
        proof.use(occupied, t="t + 1", k="r + 2")
        proof.done([before, proof.use(monotone_in_k, t="t + 1", k="r + 1")])
    proof.intro()
    proof.at("forall r in k..t: U(t + 1, k + 1) <= U(t + 1, r + 1)", "i")
    proof.use(occupied, k="i")
    proof.use(occupied, t="t + 1", k="i + 1")
    proof.have("mu(t, i) >= 0")
    lower = proof.algebra(
        "x*m <= y*m", ["x <= y", "m >= 0"], x="U(t + 1, k + 1)", y="U(t + 1, i + 1)", m="mu(t, i)"
    )
    proof.done([lower, proof.use(failures, k="i")])


rate_of_risers = _lemma(
    "library/rate-of-the-risers",
    title="Each failure above k costs a riser's utility",
    where={},
    given=["gamma >= 1", "0 <= k <= t"],
    shows=f"forall i in k + 1..t: {_KEPT.format('i', 'U(t + 1, k + 1)')}",
    proof=_rate_of_risers,
)

_GAINS = ["gamma >= 1", "u(0, t + 1) >= 0", "k == cutoff(t)", "W(t + 1) > W(t)"]


def _worth_more(proof: Proof) -> None:
    proof.use(occupied, t="t + 1")
    proof.use(ordered)
    proof.use(rate_of_risers)
    proof.use(treated_shares)
    proof.use(at_a_rate, price="U(t + 1, k + 1)", rate="U(t + 1, k + 1)")
    values = {"x": "treated(t, k)", "a": "U(t + 1, k + 1)", "b": "U(t, k)"}
    proof.algebra("a > b", ["x*(a - b) > 0", "x >= 0"], **values)


worth_more = _lemma(
    "library/risers-are-worth-more",
    title="A gain needs U(t + 1, k + 1) > U(t, k)",
    where={},
    given=_GAINS,
    shows="U(t + 1, k + 1) > U(t, k)",
    proof=_worth_more,
)


def _at_todays_price(proof: Proof) -> None:
    proof.use(occupied, t="t + 1")
    proof.use(ordered)
    proof.use(worth_more)
    proof.use(at_a_rate, price="U(t, k)")


at_todays_price = _lemma(
    "library/gain-at-todays-price",
    title="The gain from waiting, at the price U(t, k)",
    given=[*_GAINS, LOSES_AT_RATE],
    shows="W(t + 1) - W(t) <= rising*(U(t + 1, k + 1) - U(t, k)) - failing*(rate - U(t, k))",
    proof=_at_todays_price,
)

CLAIMS = [
    weighted,
    risers,
    flow_of_means,
    rising_mass,
    mass_above,
    failing_mass,
    cutoff_rises_slowly,
    carried_forward,
    next_cell_fails,
    failures,
    loss,
    at_a_rate,
    ordered,
    rate_of_risers,
    worth_more,
    at_todays_price,
]
