"""One step's change in welfare, in terms of those who rise and those who fail."""

from functools import partial
from typing import Any

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.cells.cell_flows import FLOWS, risers, rising_mass, weighted
from verify.library.one_time.budget_shares import treated_shares
from verify.library.one_time.one_time_welfare import MODEL, at_a_price, occupied
from verify.library.posteriors.failure import failure_outweighs_a_positive
from verify.library.posteriors.monotone import falls_with_time, rises_with_count
from verify.trusted.language.statements import Instance

_lemma = partial(Claim, kind="extension", model=MODEL, where=FLOWS, expected="proved")


def _failures(proof: Proof) -> None:
    proof.rule("concave-from-slope", f="x -> s(x)", a="0", b="1")
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.have("mu(t, k) > 0")
    with proof.show("forall i in 1..T: nondecreasing(u(p, t + 1))"):
        proof.at("forall i in 1..T: nondecreasing(u(p, i))", "t + 1")
    proof.use(failure_outweighs_a_positive, u="p, i -> u(p, t + 1)")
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
    with proof.pointwise("h(u(p, t + 1), t + 1, k) >= 0"):
        proof.have("u(p, t + 1) >= u(0, t + 1)")
        proof.have("u(p, t + 1) >= 0")
    proof.use(rises_with_count, t="t + 1")
    proof.use(falls_with_time)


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
        proof.done([before, proof.use(rises_with_count, t="t + 1", k="r + 1")])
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
_A_GAIN = {"T": "5", "t": "1", "k": "1", "B": "1/10000", "gamma": "2"}
_STEEP: dict[str, Any] = {"prior": "beta(1, 101)", "utility": "fully-effective"}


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
    example=Instance(_A_GAIN, **_STEEP),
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
    example=Instance({**_A_GAIN, "rate": "1"}, **_STEEP),
)

CLAIMS = [failures, loss, at_a_rate, ordered, rate_of_risers, worth_more, at_todays_price]
