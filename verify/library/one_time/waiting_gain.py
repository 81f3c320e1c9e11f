"""What a gain from waiting one step requires."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.one_time.one_time_welfare import at_the_lower_price, occupied, utility_rises
from verify.trusted.language.statements import Instance, Model

SIGNAL = "1 - (1 - p)^gamma"
L1_DECAYING = Model("atomless", SIGNAL, "decaying(l1)")

GAIN = ["k == cutoff(t)", "W(t + 1) > W(t)"]
A_GAIN = {"T": "20", "t": "1", "k": "1", "B": "1/100", "gamma": "2", "l1": "1"}
FALLING = {"prior": "beta(1, 101)", "utility": "fully-effective"}

_lemma = partial(Claim, kind="extension", model=L1_DECAYING, expected="proved")


def _cell_loss(proof: Proof) -> None:
    proof.use(occupied, t="t + 1")
    proof.have("h(p, t, k) >= 0")
    with proof.case("l1 >= U(t + 1, k)"):
        with proof.pointwise("loss(k) >= (l1 - price)*h(p, t, k)") as by_the_rate:
            proof.done([proof.have("(1 - p)*u(p, t + 1) <= u(p, t) - l1*p")])
        proof.done([by_the_rate])
    with proof.pointwise("loss(k) >= h(p*(u(p, t + 1) - price), t, k)") as by_time:
        proof.done([proof.have("u(p, t + 1) <= u(p, t)")])
    covariance = "h(p*u(p, t + 1), t, k)*h(1, t + 1, k) >= h(p, t, k)*h(u(p, t + 1), t + 1, k)"
    by_count = proof.have(
        "h(p*u(p, t + 1), t, k) >= U(t + 1, k)*h(p, t, k)", by=[proof.have(covariance, by=[])]
    )
    proof.done([by_time, by_count])


cell_loss = _lemma(
    "library/loss-from-failures",
    title="What a treated cell loses by waiting",
    where={"loss(j)": "h(u(p, t) - (1 - p)*u(p, t + 1) - price*p, t, j)"},
    shows="loss(k) >= (max(l1, U(t + 1, k)) - price)*h(p, t, k)",
    proof=_cell_loss,
)


def _balance(proof: Proof) -> None:
    proof.let({"loss(j)": "h(u(p, t) - (1 - p)*u(p, t + 1) - low*p, t, j)"})
    utility_rises(proof, "t + 1")
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.have("low <= high")
    bound = proof.use(at_the_lower_price)
    proof.let(rising="binomial(t, k)*h(u(p, t + 1) - low, t + 1, k + 1)")
    proof.have("rising == binomial(t, k)*h(1, t + 1, k + 1)*(high - low)", by=[])
    with proof.case("k >= t"):
        proof.have("rising > 0", by=[bound, "W(t + 1) > W(t)"])
        proof.algebra(
            "(k + 1)*gap > (t - k)*y",
            ["r == c*x*gap", "r > 0", "c > 0", "x > 0", "k == t", "k >= 0"],
            r="rising",
            c="binomial(t, k)",
            x="h(1, t + 1, k + 1)",
            gap="high - low",
            y="m*(max(l1, high) - low)",
        )
    with proof.induction("forall i in k..t: low <= U(t + 1, i)"):
        proof.have("U(t + 1, i) <= U(t + 1, i + 1)")
    with proof.termwise("sum(binomial(t, j)*loss(j), j, k + 2, t) >= 0") as higher:
        proof.use(cell_loss, k="j", price="low")
        proof.at("forall i in k..t: low <= U(t + 1, i)", "j")
        cell = {"x": "loss(j)", "v": "U(t + 1, j)", "w": "h(p, t, j)", "y": "low", "c": "binomial(t, j)"}
        proof.algebra("c*x >= 0", ["x >= (max(l1, v) - y)*w", "y <= v", "w >= 0", "c >= 0"], **cell)
    term = "i -> binomial(t, i)*loss(i)"
    split = proof.rule("sum-split", f=term, a="k + 1", m="k + 1", b="t")
    first = proof.rule("sum-single", f=term, a="k + 1")
    proof.have("rising > binomial(t, k + 1)*loss(k + 1)", by=[bound, split, first, higher, "W(t + 1) > W(t)"])
    proof.use(cell_loss, k="k + 1", price="low")
    proof.have("h(p, t, k + 1) >= h(p, t + 1, k + 1)", by=[])
    proof.rule("binomial-step", a="t", b="k")
    names = {
        "c": "binomial(t, k)",
        "d": "binomial(t, k + 1)",
        "x": "h(1, t + 1, k + 1)",
        "y": "h(p, t + 1, k + 1)",
    }
    proof.algebra(
        "c*x*gap > d*e*y",
        ["r == c*x*gap", "r > d*a", "a >= e*w", "w >= y", "e >= 0", "d >= 0"],
        r="rising",
        a="loss(k + 1)",
        w="h(p, t, k + 1)",
        e="max(l1, high) - low",
        gap="high - low",
        **names,
    )
    proof.algebra(
        "(k + 1)*gap > (t - k)*(y/x)*e",
        ["c*x*gap > d*e*y", "(k + 1)*d == (t - k)*c", "c > 0", "x > 0", "k >= 0"],
        e="max(l1, high) - low",
        gap="high - low",
        **names,
    )


CELLS = {"low": "U(t + 1, k)", "high": "U(t + 1, k + 1)", "m": "mu(t + 1, k + 1)"}

balance = _lemma(
    "library/gain-against-loss",
    title="A gain needs the new positives to outweigh failures",
    where=CELLS,
    given=GAIN,
    shows="(k + 1)*(high - low) > (t - k)*m*(max(l1, high) - low)",
    proof=_balance,
    example=Instance(A_GAIN, **FALLING),  # type: ignore[arg-type]
)

CLAIMS = [cell_loss, balance]
