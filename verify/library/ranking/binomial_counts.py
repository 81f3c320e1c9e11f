"""Facts about binomial counts, and what one more observation does to the chance of misranking two of them."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.trusted.language.statements import Instance, Model

_lemma = partial(Claim, kind="extension", expected="proved")
_ANY_SIGNAL = Model(signal="any")


def pascal(proof: Proof, m: str, x: str) -> None:
    """Learn that a count of j in m + 1 draws comes from j or j - 1 in m, where m + 1 has no chance."""
    proof.have(f"chance({m}, {m} + 1, {x}) == 0")
    step = f"chance({m} + 1, j, {x}) == (1 - s({x}))*chance({m}, j, {x}) + s({x})*chance({m}, j - 1, {x})"
    with proof.show(f"forall j in 0..{m} + 1: {step}"):
        with proof.case("j == 0"):
            pass
        with proof.case(f"j == {m} + 1"):
            pass


def _prove_one_more_draw(proof: Proof) -> None:
    proof.let({"carried(j)": "a*f(j)*c(j - 1)", "mixed(j)": "((1 - a)*f(j) + a*f(j + 1))*c(j)"})
    with proof.termwise(
        "sum(f(j)*c1(j), j, 0, m + 1) == sum(mixed(j) - (carried(j + 1) - carried(j)), j, 0, m + 1)"
    ) as terms:
        proof.done([proof.have("c1(j) == (1 - a)*c(j) + a*c(j - 1)")])
    telescoped = proof.rule("sum-telescope", f="j -> carried(j)", a="0", b="m + 1")
    last = proof.have("sum(mixed(j), j, 0, m + 1) == sum(mixed(j), j, 0, m) + mixed(m + 1)", by=[])
    proof.done([terms, telescoped, last, "c(-1) == 0", "c(m + 1) == 0"])


def _one_draw_later(c: str, rate: str) -> list[str]:
    return [
        f"{c}(-1) == 0 and {c}(m + 1) == 0",
        f"forall j in 0..m + 1: {c}1(j) == (1 - {rate})*{c}(j) + {rate}*{c}(j - 1)",
    ]


_FAIR_COIN = {"c(j)": "binomial(1, j)/2", "c1(j)": "binomial(2, j)/4"}

one_more_draw = _lemma(
    "library/one-more-draw",
    title="The mean of f after one more draw",
    integers=["m"],
    functions=["f(j)", "c(j)", "c1(j)"],
    given=["m >= 0", *_one_draw_later("c", "a")],
    shows="sum(f(j)*c1(j), j, 0, m + 1) == sum(((1 - a)*f(j) + a*f(j + 1))*c(j), j, 0, m)",
    proof=_prove_one_more_draw,
    example=Instance({"m": "1", "a": "1/2"}, {**_FAIR_COIN, "f(j)": "j^2"}),
)


def _prove_two_counts(proof: Proof) -> None:
    fewer = "sum(d1(j), j, 0, i - 1) == sum(d(j), j, 0, i - 1) - b*d(i - 1)"
    with proof.induction(f"forall i in 0..m + 1: {fewer}") as before:
        proof.done([before, proof.have("d1(i) == (1 - b)*d(i) + b*d(i - 1)")])
    proof.let(
        {
            "beaten(i)": "sum(d(j), j, 0, i - 1) + d(i)/2",
            "beaten1(i)": "sum(d1(j), j, 0, i - 1) + d1(i)/2",
            "carried(i)": "(1 - a)*b*c(i)*d(i - 1)/2 - a*c(i - 1)*(beaten(i) - b*(d(i) + d(i - 1))/2)",
            "kept(i)": "c(i)*beaten(i) - (b - a)*c(i)*d(i)/2",
        }
    )
    with proof.termwise(
        "sum(c1(i)*beaten1(i), i, 0, m + 1) == sum(kept(i) + carried(i + 1) - carried(i), i, 0, m + 1)", "i"
    ) as terms:
        steps = [
            proof.have(fewer),
            proof.have("c1(i) == (1 - a)*c(i) + a*c(i - 1)"),
            proof.have("d1(i) == (1 - b)*d(i) + b*d(i - 1)"),
            proof.have("a*(1 - b)*c(i)*d(i + 1) == (1 - a)*b*c(i + 1)*d(i)"),
        ]
        proof.done(steps)
    telescoped = proof.rule("sum-telescope", f="i -> carried(i)", a="0", b="m + 1")
    last = proof.have("sum(kept(i), i, 0, m + 1) == sum(kept(i), i, 0, m) + kept(m + 1)", by=[])
    edges = ["c(-1) == 0", "d(-1) == 0", "c(m + 1) == 0", "d(m + 1) == 0"]
    ends = proof.have("carried(0) == 0 and carried(m + 2) == 0 and kept(m + 1) == 0", by=edges)
    proof.done([terms, telescoped, last, ends])


two_counts = _lemma(
    "library/two-counts",
    title="Comparing two counts after one more draw",
    integers=["m"],
    functions=["c(j)", "c1(j)", "d(j)", "d1(j)"],
    given=[
        "m >= 0",
        *_one_draw_later("c", "a"),
        *_one_draw_later("d", "b"),
        "forall j in 0..m + 1: a*(1 - b)*c(j)*d(j + 1) == (1 - a)*b*c(j + 1)*d(j)",
    ],
    shows="sum(c1(i)*(sum(d1(j), j, 0, i - 1) + d1(i)/2), i, 0, m + 1) "
    "== sum(c(i)*(sum(d(j), j, 0, i - 1) + d(i)/2) - (b - a)*c(i)*d(i)/2, i, 0, m)",
    proof=_prove_two_counts,
    example=Instance(
        {"m": "1", "a": "1/2", "b": "2/3"},
        {**_FAIR_COIN, "d(j)": "binomial(1, j)*2^j/3", "d1(j)": "binomial(2, j)*2^j/9"},
    ),
)


def _prove_one_more_observation(proof: Proof) -> None:
    pascal(proof, "m", "x")
    pascal(proof, "m", "y")
    with (
        proof.show(
            "forall j in 0..m + 1: s(x)*(1 - s(y))*chance(m, j, x)*chance(m, j + 1, y) "
            "== (1 - s(x))*s(y)*chance(m, j + 1, x)*chance(m, j, y)"
        ),
        proof.case("j >= m"),
    ):
        proof.done([proof.have("binomial(m, j + 1) == 0")])
    proof.use(
        two_counts,
        a="s(x)",
        b="s(y)",
        c="j -> chance(m, j, x)",
        c1="j -> chance(m + 1, j, x)",
        d="j -> chance(m, j, y)",
        d1="j -> chance(m + 1, j, y)",
    )


one_more_observation = _lemma(
    "library/one-more-observation",
    title="One more observation breaks ties, no more",
    model=_ANY_SIGNAL,
    integers=["m"],
    shows="misrank(m + 1, x, y) + tie(m + 1, x, y)/2 "
    "== misrank(m, x, y) + tie(m, x, y)/2 - (s(y) - s(x))*tie(m, x, y)/2",
    proof=_prove_one_more_observation,
    example=Instance({"m": "2", "x": "1/3", "y": "1/2"}, signal="p"),
)


def _prove_ordered_counts(proof: Proof) -> None:
    rising = proof.rule("power-monotone", x="a", y="b", a="j - i")
    falling = proof.rule("power-monotone", x="1 - b", y="1 - a", a="j - i")
    proof.let(common="a^i*b^i*(1 - a)^(t - j)*(1 - b)^(t - j)")
    proof.have("common*(b^(j - i)*(1 - a)^(j - i) - a^(j - i)*(1 - b)^(j - i)) >= 0", by=[rising, falling])
    for rate in "ab":
        proof.rule("integer-power-sum", x=rate, a="i", b="j - i")
        proof.rule("integer-power-sum", x=f"1 - {rate}", a="t - j", b="j - i")


ordered_counts = _lemma(
    "library/ordered-counts",
    title="More positives favour the higher rate",
    integers=["i", "j"],
    where={"like(x, y)": "x^y*(1 - x)^(t - y)"},
    given=["0 <= a <= b <= 1", "0 <= i <= j <= t"],
    shows="like(a, i)*like(b, j) >= like(a, j)*like(b, i)",
    proof=_prove_ordered_counts,
)

CLAIMS = [one_more_draw, two_counts, one_more_observation, ordered_counts]
