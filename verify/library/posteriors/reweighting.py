"""Reweighting the prior by a rising function raises the mean of a rising function."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.stating import fact
from verify.trusted.language.statements import Instance, Model

_SIGNS = "forall p in [0, 1]: w(p) >= 0 and g(p) >= 0 and d(p) >= 0"
_WEIGHTS = ["bounded(w(p))", _SIGNS, "nondecreasing(g(p))", "nonincreasing(d(p))", "nondecreasing(f(p))"]
_of_weights = partial(
    fact,
    model=Model(),
    functions=["f(p)", "w(p)", "g(p)", "d(p)"],
    example=Instance({}, {"f(p)": "p", "w(p)": "1", "g(p)": "p", "d(p)": "1 - p"}, prior="uniform"),
)


def _tilted(proof: Proof) -> None:
    with proof.show("forall x in [0, 1]: forall y in [x, 1]: g(x)*d(y) <= g(y)*d(x)"):
        proof.have("0 <= g(x) <= g(y) and 0 <= d(y) <= d(x)")


tilted = _of_weights(
    "library/rising-weight-raises-the-mean",
    title="A rising weight gives a higher mean than a falling one",
    given=_WEIGHTS,
    shows="expect(w(p)*g(p)*f(p))*expect(w(p)*d(p)) >= expect(w(p)*d(p)*f(p))*expect(w(p)*g(p))",
    proof=_tilted,
)


def _means(proof: Proof) -> None:
    for weight, factor in (("high", "g"), ("low", "d")):
        for f in ("1", "f(p)"):
            with proof.pointwise(f"expect({weight}(p)*{f}) == expect(w(p)*{factor}(p)*{f})"):
                proof.done([proof.at(_FACTORS, "p")])
    proof.use(tilted)
    names = {"x": "high(p)*f(p)", "y": "high(p)", "v": "low(p)*f(p)", "z": "low(p)"}
    names |= {"a": "w(p)*g(p)*f(p)", "b": "w(p)*g(p)", "c": "w(p)*d(p)*f(p)", "e": "w(p)*d(p)"}
    means = {name: f"expect({body})" for name, body in names.items()}
    proof.algebra("x*z - v*y == a*e - c*b", ["x == a", "y == b", "v == c", "z == e"], **means)
    proof.algebra("x/y >= v/z", ["x*z >= v*y", "y > 0", "z > 0"], **means)


_FACTORS = "forall p in [0, 1]: high(p) == w(p)*g(p) and low(p) == w(p)*d(p)"

ordered_means = _of_weights(
    "library/ordered-weights-order-the-means",
    title="The means under two weights whose ratio rises",
    functions=[*tilted.functions, "high(p)", "low(p)"],
    given=[
        *_WEIGHTS,
        _FACTORS,
        "bounded(high(p)) and bounded(low(p))",
        "expect(high(p)) > 0 and expect(low(p)) > 0",
    ],
    shows="expect(high(p)*f(p))/expect(high(p)) >= expect(low(p)*f(p))/expect(low(p))",
    proof=_means,
    example=Instance(
        {},
        {"f(p)": "p", "w(p)": "1", "g(p)": "p", "d(p)": "1 - p", "high(p)": "p", "low(p)": "1 - p"},
        prior="uniform",
    ),
)

Powers = tuple[str, str, str]  # of the survival, of s and of 1 - s


def by_powers(proof: Proof, high: Powers, low: Powers, factors_of: Claim | None = None) -> None:
    """Learn that f has a higher mean under a weight with more positives, and no more of the other two."""
    bases = ("survival(p)", "s(p)", "1 - s(p)")
    common = (high[0], low[1], high[2])
    gaps = [f"({b}) - ({c})" for b, c in zip((low[0], high[1], low[2]), common, strict=True)]

    def weight(powers: tuple[str, ...]) -> str:
        return "*".join(f"({base})^({power})" for base, power in zip(bases, powers, strict=True))

    rising, falling = weight(("0", gaps[1], "0")), weight((gaps[0], "0", gaps[2]))
    factors = f"{weight(high)} == {weight(common)}*{rising} and {weight(low)} == {weight(common)}*{falling}"
    with proof.show(f"forall p in [0, 1]: {factors}"):
        proof.done(
            [proof.rule("power-sum", x=x, a=a, b=b) for x, a, b in zip(bases, common, gaps, strict=True)]
        )
    proof.use(rising_powers if factors_of is None else factors_of, a=gaps[0], b=gaps[1], c=gaps[2])
    weights = {"w": weight(common), "g": rising, "d": falling, "high": weight(high), "low": weight(low)}
    proof.use(ordered_means, **{name: f"p -> {body}" for name, body in weights.items()})


def powers_are_monotone(proof: Proof) -> None:
    with proof.show("forall x in [0, 1]: forall y in [x, 1]: s(x)^b <= s(y)^b"):
        proof.have("s(x) <= s(y)")
        proof.rule("power-monotone", x="s(x)", y="s(y)", a="b")
    with proof.show("forall x in [0, 1]: forall y in [x, 1]: fall(y) <= fall(x)"):
        proof.have("s(x) <= s(y)")
        proof.have("0 <= survival(y) <= survival(x)")
        proof.rule("power-monotone", x="survival(y)", y="survival(x)", a="a")
        proof.rule("power-monotone", x="1 - s(y)", y="1 - s(x)", a="c")
        powers = {"e": "survival(y)^a", "f": "survival(x)^a", "g": "(1 - s(y))^c", "w": "(1 - s(x))^c"}
        proof.algebra("e*g <= f*w", ["0 <= e <= f", "0 <= g <= w"], **powers)


rising_powers = fact(
    "library/likelihood-factors",
    title="Positives weigh high risks, and negatives and survivals low ones",
    model=Model(signal="increasing"),
    where={"fall(x)": "survival(x)^a*(1 - s(x))^c"},
    given=["a >= 0", "b >= 0", "c >= 0"],
    shows="nondecreasing(s(p)^b) and nonincreasing(fall(p))",
    proof=powers_are_monotone,
)

CLAIMS = [tilted, ordered_means, rising_powers]
