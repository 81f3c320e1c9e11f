"""What a gain from waiting one step requires. These bounds carry Theorem 4.5 without Lemma E.8."""

from functools import partial

from proofs_check.extensions.cell_sums import cutoff_range
from proofs_check.extensions.one_time_welfare import at_the_lower_price, occupied, utility_rises
from proofs_check.extensions.utility_shape import slope_positive, under_tangent, under_the_rate
from proofs_check.paper.monotone_utility import monotone_in_k
from proofs_check.paper.utility_gap import repair
from verify import Claim, Instance, Model, Proof

SIGNAL = "1 - (1 - p)^gamma"
ONE_RATE = Model("atomless", SIGNAL, "decaying(l1)")
TWO_RATES = Model("g-decaying", SIGNAL, "decaying(l1, l2)")
GAIN = ["k == cutoff(t)", "W(t + 1) > W(t)"]
A_GAIN = {"T": "20", "t": "1", "k": "1", "B": "1/100", "gamma": "2", "l1": "1"}
FALLING = {"prior": "beta(1, 101)", "utility": "fully-effective"}

_lemma = partial(Claim, kind="extension", model=ONE_RATE, expected="proved")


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


_CELLS = {"low": "U(t + 1, k)", "high": "U(t + 1, k + 1)", "m": "mu(t + 1, k + 1)"}

balance = _lemma(
    "library/gain-against-loss",
    title="A gain needs the new positives to outweigh failures",
    where=_CELLS,
    given=GAIN,
    shows="(k + 1)*(high - low) > (t - k)*m*(max(l1, high) - low)",
    proof=_balance,
    example=Instance(A_GAIN, **FALLING),  # type: ignore[arg-type]
)


def _cell_facts(proof: Proof) -> None:
    proof.let(_CELLS, L="slope(t + 1)")
    proof.use(cutoff_range)
    proof.use(occupied, t="t + 1")
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.use(slope_positive, t="t + 1")
    proof.have("m > 0")
    with proof.pointwise("low >= 0"):
        proof.use(under_tangent, t="t + 1")
    proof.use(balance)


def _one_rate(proof: Proof) -> None:
    _cell_facts(proof)
    with proof.pointwise("high <= L*m"):
        proof.done([proof.use(under_tangent, t="t + 1")])
    proof.have("low <= high", by=[proof.use(monotone_in_k, t="t + 1")])
    names = {"x": "high", "y": "low", "a": "k + 1", "b": "(t - k)*m", "r": "max(l1, high)"}
    proof.algebra("a > b", ["a*(x - y) > b*(r - y)", "y <= x <= r", "a > 0", "b >= 0"], **names)
    proof.algebra("a*x > b*l1", ["a*(x - y) > b*(r - y)", "a > b", "y >= 0", "l1 <= r", "b >= 0"], **names)
    proof.algebra(
        "(k + 1)*c > (t - k)*l1",
        ["(k + 1)*x > (t - k)*z*l1", "x <= c*z", "z > 0", "k >= 0"],
        x="high",
        z="m",
        c="L",
    )


one_rate = _lemma(
    "theorem-4.5/one-step-bound-for-one-rate",
    title="What one step's gain needs, given λ₁ alone",
    given=GAIN,
    shows="(k + 1)*slope(t + 1) > (t - k)*l1",
    proof=_one_rate,
    example=Instance(A_GAIN, **FALLING),  # type: ignore[arg-type]
    comment="This holds for every prior without atoms, in terms of the actual cutoff k.",
)


def _two_rates(proof: Proof) -> None:
    _cell_facts(proof)
    proof.let(K="1/(k + 2) + (1 + gamma/2 + G)/(gamma*(t - k) + t + 1)")
    proof.use(repair)
    with proof.pointwise("h(l2 - u(p, t + 1), t + 1, k) >= 0") as room:
        with proof.case("p == 1"):
            pass
        proof.use(under_the_rate, t="t + 1")
    proof.have("low <= l2", by=[room])
    names = {"y": "low", "a": "k + 1", "b": "t - k", "z": "m", "c": "L*K"}
    proof.algebra(
        "a*c*(l2 - y) > b*(l1 - y)",
        ["a*(x - y) > b*z*(r - y)", "x - y <= c*(l2 - y)*z", "l1 <= r", "z > 0", "a > 0", "b >= 0"],
        x="high",
        r="max(l1, high)",
        **names,
    )
    proof.algebra(
        "a*c*l2 > b*l1",
        ["a*c*(l2 - y) > b*(l1 - y)", "0 <= y <= l2", "0 < l2 <= l1", "b >= 0"],
        **names,
    )
    proof.algebra(
        "(k + 1)*(1/(k + 2) + (1 + gamma/2 + G)/(gamma*(t - k) + t + 1)) "
        "<= 1 + (2 + gamma + 1/gamma + G)*(k + 1)/(2*t - k + 1)",
        ["gamma >= 1", "0 <= k <= t", "G >= 0"],
    )
    proof.algebra(
        "1 + (2 + gamma + 1/gamma + G)*(k + 1)/(2*t - k + 1) > 0", ["gamma >= 1", "0 <= k <= t", "G >= 0"]
    )
    proof.algebra(
        "c > l1/l2*b/w",
        ["a*c*l2 > b*l1", "a <= w", "w > 0", "c >= 0", "l2 > 0"],
        a="(k + 1)*K",
        c="L",
        b="t - k",
        w="1 + (2 + gamma + 1/gamma + G)*(k + 1)/(2*t - k + 1)",
    )


two_rates = _lemma(
    "theorem-4.5/one-step-bound",
    title="What one step's gain needs, given λ₁ ≥ λ₂",
    model=TWO_RATES,
    given=[*GAIN, "gamma >= 1", "l1 >= l2"],
    shows="slope(t + 1) > l1/l2*(t - k)/(1 + (2 + gamma + 1/gamma + G)*(k + 1)/(2*t - k + 1))",
    proof=_two_rates,
    example=Instance({**A_GAIN, "l2": "1", "G": "100"}, **FALLING),  # type: ignore[arg-type]
    comment="This is the bound that the printed proof reaches through Lemma E.8, proved through its repair.",
)

CLAIMS = [cell_loss, balance, one_rate, two_rates]
