"""Sums over the cells, for any prior and signal: how they move in one step, and where the cutoff lies."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Fact, Proof
from verify.trusted.language.statements import Instance, Model

_lemma = partial(Claim, kind="extension", model=Model(signal="any"), expected="proved")

_ABOVE = {"above(r, i)": "sum(binomial(r, j)*h(f(p), r, j), j, i, r)"}
_SURVIVING = {"surviving(i)": "sum(binomial(t, j)*h((1 - p)*f(p), t, j), j, i, t)"}


def first_apart(proof: Proof, term: str, low: str, high: str) -> list[Fact]:
    """The sum of a term in i, as its first term and the rest."""
    return [
        proof.rule("sum-split", f=f"i -> {term}", a=low, m=low, b=high),
        proof.rule("sum-single", f=f"i -> {term}", a=low),
    ]


def _flow(proof: Proof) -> None:
    moved = "above(t + 1, i + 1) == binomial(t, i)*h(f(p), t + 1, i + 1) + surviving(i + 1)"
    with proof.induction(f"forall i in 0..t: {moved}", downward=True) as higher:
        split = proof.have("h((1 - p)*f(p), t, i + 1) == h(f(p), t + 1, i + 1) + h(f(p), t + 1, i + 2)")
        proof.done([higher, split])
    proof.at(f"forall i in 0..t: {moved}", "k")


flow = _lemma(
    "library/flow-above-a-count",
    title="Those above k rose from k or survived above it",
    functions=["f(p)"],
    where={**_ABOVE, **_SURVIVING},
    given=["k >= 0", "bounded(f(p))"],
    shows="above(t + 1, k + 1) == binomial(t, k)*h(f(p), t + 1, k + 1) + surviving(k + 1)",
    proof=_flow,
    example=Instance({"t": "2", "k": "1"}, {"f(p)": "p"}, prior="beta(1, 1)", signal="p"),
)


def _binomial_theorem(proof: Proof) -> None:
    proof.let({"c(r, j)": "binomial(r, j)*x^j*(1 - x)^(r - j)"})
    with proof.induction("forall r in 0..m: sum(c(r, j), j, 0, r) == 1") as before:
        moved = "sum(c(r + 1, j), j, 0, i) == sum(c(r, j), j, 0, i) - x*c(r, i)"
        with proof.induction(f"forall i in 0..r: {moved}") as lower:
            proof.done([lower, proof.have("c(r + 1, i + 1) == (1 - x)*c(r, i + 1) + x*c(r, i)", by=[])])
        top = proof.have("c(r + 1, r + 1) == x*c(r, r)", by=[])
        proof.done([before, top, proof.at(f"forall i in 0..r: {moved}", "r")])
    proof.at("forall r in 0..m: sum(c(r, j), j, 0, r) == 1", "m")


chances_add_up = _lemma(
    "library/binomial-chances-add-up",
    title="The binomial chances add up to 1",
    model=Model(),
    integers=["m"],
    given=["m >= 0", "0 <= x <= 1"],
    shows="sum(binomial(m, j)*x^j*(1 - x)^(m - j), j, 0, m) == 1",
    proof=_binomial_theorem,
    example=Instance({"m": "2", "x": "1/3"}),
)


def _whole_pool(proof: Proof) -> None:
    proof.let({"c(j, p)": "binomial(t, j)*(1 - p)^(t - 1)*s(p)^j*(1 - s(p))^(t - j)"})
    swapped = proof.rule("expect-sum", f="j, p -> c(j, p)", a="0", b="t")
    with proof.pointwise("expect(sum(c(j, p), j, 0, t)) == alive(t)") as total:
        proof.done([proof.use(chances_add_up, m="t", x="s(p)")])
    proof.done([swapped, total])


whole_pool = _lemma(
    "library/cells-make-up-the-pool",
    title="The cells make up the active pool",
    shows="tail(t, 0) == alive(t)",
    proof=_whole_pool,
)


def _tails_fall(proof: Proof) -> None:
    with proof.induction("forall i in k..m: tail(t, i) <= tail(t, k)") as before:
        proof.done([before, proof.have("n(t, i) >= 0"), proof.have("tail(t, i) == n(t, i) + tail(t, i + 1)")])
    proof.at("forall i in k..m: tail(t, i) <= tail(t, k)", "m")


tails_fall = _lemma(
    "library/tails-fall",
    title="Fewer have more positives",
    integers=["m"],
    given=["k <= m"],
    shows="tail(t, m) <= tail(t, k)",
    proof=_tails_fall,
)

_COUNT = {"count(m)": "sum(if(f(j) >= B, 1, 0), j, 1, m)"}


def _count(proof: Proof) -> None:
    with proof.induction("forall i in 0..t: integer(count(i)) and 0 <= count(i) <= i"):
        with proof.case("f(i + 1) >= B"):
            proof.have("count(i + 1) == count(i) + 1", by=[])
            proof.rule("integer-congruence", x="count(i) + 1", y="count(i + 1)")
        proof.have("count(i + 1) == count(i)", by=[])
        proof.rule("integer-congruence", x="count(i)", y="count(i + 1)")
    proof.at("forall i in 0..t: integer(count(i)) and 0 <= count(i) <= i", "t")


count_range = _lemma(
    "library/count-is-whole",
    title="A count of t conditions is a whole number up to t",
    model=Model(),
    functions=["f(j)"],
    where=_COUNT,
    given=["t >= 0"],
    shows="integer(count(t)) and 0 <= count(t) <= t",
    proof=_count,
    example=Instance({"t": "2", "B": "1"}, {"f(j)": "j"}),
)


def _crossing(proof: Proof) -> None:
    falls = "forall a in 1..t: forall b in a..t: f(b) <= f(a)"
    with proof.case("f(k) >= B"):
        with proof.induction("forall i in 0..t: count(i) >= min(i, k)") as before:
            with proof.case("i < k"):
                proof.at(falls, "i + 1", "k")
                proof.have("f(i + 1) >= B")
                proof.done([before, proof.have("count(i + 1) == count(i) + 1", by=[])])
            proof.done([before, proof.have("count(i + 1) >= count(i)", by=[])])
        proof.have("count(t) >= k", by=[proof.at("forall i in 0..t: count(i) >= min(i, k)", "t")])
    with proof.induction("forall i in 0..t: count(i) <= min(i, k - 1)") as before:
        with proof.case("i + 1 >= k"):
            proof.at(falls, "k", "i + 1")
            proof.have("f(i + 1) < B")
            proof.done([before, proof.have("count(i + 1) == count(i)", by=[])])
        proof.done([before, proof.have("count(i + 1) <= count(i) + 1", by=[])])
    proof.have("count(t) < k", by=[proof.at("forall i in 0..t: count(i) <= min(i, k - 1)", "t")])


crossing = _lemma(
    "library/count-of-a-falling-sequence",
    title="A falling sequence is at least B up to its count",
    model=Model(),
    functions=["f(j)"],
    where=_COUNT,
    given=["1 <= k <= t", "forall a in 1..t: forall b in a..t: f(b) <= f(a)"],
    shows="(f(k) >= B implies count(t) >= k) and (f(k) < B implies count(t) < k)",
    proof=_crossing,
    example=Instance({"t": "2", "k": "1", "B": "1"}, {"f(j)": "2 - j"}),
)

cutoff_range = _lemma(
    "library/cutoff-is-a-count",
    title="The cutoff is a whole number from 0 to t",
    shows="integer(cutoff(t)) and 0 <= cutoff(t) <= t",
    proof=lambda proof: proof.use(count_range, f="i -> tail(t, i)"),
)


def _reaches(proof: Proof) -> None:
    with proof.show("forall a in 1..t: forall b in a..t: tail(t, b) <= tail(t, a)"):
        proof.use(tails_fall, k="a", m="b")
    proof.use(crossing, f="i -> tail(t, i)")


cutoff_reaches = _lemma(
    "library/cutoff-reaches-a-count",
    title="The cutoff reaches k if those cells fill B",
    given=["1 <= k <= t"],
    shows="(tail(t, k) >= B implies cutoff(t) >= k) and (tail(t, k) < B implies cutoff(t) < k)",
    proof=_reaches,
)


def _brackets(proof: Proof) -> None:
    proof.have("0 <= k <= t", by=[proof.use(cutoff_range), "k == cutoff(t)"])
    with proof.show("tail(t, k + 1) < B"):
        with proof.case("k == t"):
            proof.have("tail(t, k + 1) == 0")
        proof.use(cutoff_reaches, k="k + 1")
    with proof.show("k >= 1 implies tail(t, k) >= B"):
        proof.use(cutoff_reaches)


cutoff_brackets = _lemma(
    "library/cutoff-brackets-the-budget",
    title="The budget runs out in the cutoff's cell",
    given=["k == cutoff(t)"],
    shows="tail(t, k + 1) < B and (k >= 1 implies tail(t, k) >= B)",
    proof=_brackets,
)

occupied = _lemma(
    "library/every-cell-is-occupied",
    title="Under a prior without atoms no cell is empty",
    model=Model("atomless", "1 - (1 - p)^gamma"),
    shows="n(t, k) > 0 and h(1, t, k) > 0",
)

CLAIMS = [
    occupied,
    flow,
    chances_add_up,
    whole_pool,
    tails_fall,
    count_range,
    crossing,
    cutoff_range,
    cutoff_reaches,
    cutoff_brackets,
]
