"""The mean of any function in a cell or in the pool: its bounds, its order, and Jensen's inequality."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.posteriors.reweighting import by_powers
from verify.library.stating import fact, following, of_function
from verify.trusted.language.statements import Model

RISING_SIGNAL = Model(signal="increasing")
_CELL = ("t - 1", "k", "t - k")
_POOL = ("t - 1", "0", "0")


@dataclass(frozen=True)
class _Mean:
    """A cell or the pool."""

    name: str
    text: str
    weight: str
    model: Model
    values: str

    @property
    def risk(self) -> str:
        return "mu(t, k)" if self.name == "cell" else "mean(t)"

    def of(self, f: str) -> str:
        return self.text.format(f)

    def lemma(self, name: str, title: str, f: str = "p", **fields: Any) -> Claim:
        title = f"{title}, in {'a cell' if self.name == 'cell' else 'the pool'}"
        claim: Claim = of_function(
            f"library/{self.name}-{name}", f, self.values, title=title, model=self.model, **fields
        )
        return claim


_IN_CELL = _Mean(
    "cell", "E({}, t, k)", "(1 - p)^(t - 1)*s(p)^k*(1 - s(p))^(t - k)", Model(signal="any"), "t=2 k=1"
)
_IN_POOL = _Mean("pool", "pool({}, t)", "(1 - p)^(t - 1)", Model(), "t=2")


def _jensen(mean: _Mean, sign: str, proof: Proof) -> None:
    proof.let(mass=f"expect({mean.weight})")
    proof.have("mass > 0")
    proof.rule("jensen", f=f"x -> {sign}f(x)", g="p -> p", w=f"p -> {mean.weight}", a="0", b="1")
    total = f"{sign}expect({mean.weight}*f(p))"
    proof.algebra("x/m <= y", ["x <= m*y", "m > 0"], x=total, m="mass", y=f"{sign}f({mean.of('p')})")


def _of_a_mean(mean: _Mean) -> list[Claim]:
    f, bounded = mean.of("f(p)"), "bounded(f(p))"
    return [
        fact(
            f"library/{mean.name}-mean-of-one",
            title=f"The weights of the {mean.name} add up to 1",
            model=mean.model,
            shows=f"{mean.of('1')} == 1",
        ),
        mean.lemma(
            "mean-sign",
            "What is never negative has such a mean",
            given=[bounded, "forall p in [0, 1]: f(p) >= 0"],
            shows=f"{f} >= 0",
        ),
        mean.lemma(
            "mean-below-one",
            "What never exceeds 1 has such a mean",
            given=[bounded, "forall p in [0, 1]: f(p) <= 1"],
            shows=f"{f} <= 1",
        ),
        mean.lemma(
            "jensen-concave",
            "Jensen's inequality for a concave function",
            given=[bounded, "concave(f(p))"],
            shows=f"{f} <= f({mean.risk})",
            proof=partial(_jensen, mean, ""),
        ),
        mean.lemma(
            "jensen-convex",
            "Jensen's inequality for a convex function",
            given=[bounded, "convex(f(p))"],
            shows=f"{f} >= f({mean.risk})",
            proof=partial(_jensen, mean, "-"),
        ),
    ]


IN_A_CELL, IN_THE_POOL = _of_a_mean(_IN_CELL), _of_a_mean(_IN_POOL)

LATER_AND_LOWER = ["t <= r", "j <= k"]

cell_order = of_function(
    "library/cell-means-are-ordered",
    values="t=2 k=1 r=3 j=0",
    title="A rising function's mean rises with the count, and falls with time",
    model=RISING_SIGNAL,
    integers=["r", "j"],
    given=[*LATER_AND_LOWER, "nondecreasing(f(p))"],
    shows="E(f(p), r, j) <= E(f(p), t, k)",
    proof=lambda proof: by_powers(proof, _CELL, ("r - 1", "j", "r - j")),
)
pool_order = of_function(
    "library/pool-means-fall",
    values="t=2 r=3",
    title="A rising function's mean in the pool falls with time",
    model=Model(),
    integers=["r"],
    given=["t <= r", "nondecreasing(f(p))"],
    shows="pool(f(p), r) <= pool(f(p), t)",
    proof=lambda proof: by_powers(proof, _POOL, ("r - 1", "0", "0")),
)
top_above_pool = of_function(
    "library/top-cell-is-above-the-pool",
    values="t=2",
    title="The top cell is worse off than the pool",
    model=RISING_SIGNAL,
    given=["nondecreasing(f(p))"],
    shows="pool(f(p), t) <= E(f(p), t, t)",
    proof=lambda proof: by_powers(proof, ("t - 1", "t", "0"), _POOL),
)
bottom_below_pool = of_function(
    "library/bottom-cell-is-below-the-pool",
    values="t=2",
    title="The lowest cell is better off than the pool",
    model=RISING_SIGNAL,
    given=["nondecreasing(f(p))"],
    shows="E(f(p), t, 0) <= pool(f(p), t)",
    proof=lambda proof: by_powers(proof, _POOL, ("t - 1", "0", "t")),
)


def _falling(rising: Claim, name: str, values: str) -> Claim:
    claim: Claim = of_function(
        f"library/{name}",
        "1 - p",
        values,
        title="A falling function's means have the opposite order",
        model=rising.model,
        integers=rising.integers,
        given=[text.replace("nondecreasing", "nonincreasing") for text in rising.given],
        shows=rising.shows.replace("<=", ">="),
        proof=following(script=lambda proof: proof.use(rising, f="p -> -f(p)")),
    )
    return claim


ORDERS = [
    cell_order,
    pool_order,
    top_above_pool,
    bottom_below_pool,
    _falling(cell_order, "falling-cell-means-are-ordered", "t=2 k=1 r=3 j=0"),
    _falling(pool_order, "falling-pool-means-rise", "t=2 r=3"),
]

CLAIMS = [*IN_A_CELL, *IN_THE_POOL, *ORDERS]
