"""Where the signal rate has a Beta law, waiting cannot gain in the second half of the horizon.

The welfare is the budget's worth at a price, and the surplus above it. So it is enough that the surplus does
not grow at any price, which is shown one signal at a time. This covers m*t + n0 observations and a survival
of (1 - p)^theta, for a Beta prior with s = p, and for a tail prior with s = 1 - (1 - p)^gamma.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from verify.claims.claim import Claim
from verify.claims.script import Fact, Proof
from verify.library.closed_forms.beta_posteriors import beta_step
from verify.library.closed_forms.tail_priors import TAIL, one_more_positive
from verify.library.one_time import best_time, prices
from verify.library.one_time.one_more_signal import SIGNS, SPENT, SPLITS, discount, no_more_surplus, schedule
from verify.library.stating import LINEAR_DYNAMICS, fact, following
from verify.trusted.language.statements import Instance, Model


def _steep_enough(proof: Proof) -> None:
    with proof.show("forall i in 1..T: forall x in [0, 1]: forall y in [x, 1]: u(x, i) <= u(y, i)"):
        proof.rule("power-monotone", x="1 - y", y="1 - x", a="theta")
        proof.rule("power-monotone", x="survival(y)", y="survival(x)", a="T - i")


rising_utility = fact(
    "library/full-effect-rises-with-the-risk",
    title="The fully effective utility rises with the risk",
    model=Model(survival=LINEAR_DYNAMICS["survival"]),
    shows="forall t in 1..T: nondecreasing(u(p, t))",
    proof=_steep_enough,
)


@dataclass(frozen=True)
class Family:
    """The signal rate is Beta(a, b/g), and a negative multiplies the weight by (1 - p)^g."""

    name: str
    prior: str
    signal: str
    a: str
    b: str
    g: str
    recurrence: Callable[[Proof], Fact]
    values: dict[str, str]

    def lemma(self, name: str, dynamics: bool = False, **fields: object) -> Claim:
        model = Model(self.prior, self.signal, **(LINEAR_DYNAMICS if dynamics else {}))
        return fact(f"late-times/{self.name}-{name}", model=model, **fields)  # type: ignore[arg-type]

    @property
    def where(self) -> dict[str, str]:
        later = f"{self.g}*(M - j)"
        return {
            "X(j, e)": "expect((1 - p)^e*s(p)^j)",
            "size(j, e)": f"{self.a} + j + ({self.b} + e)/{self.g}",
            "above(M, e)": f"sum(binomial(M, j)*max(c*X(j, e + {later}) - X(j, Z + {later}), 0), j, 0, M)",
        }

    def _moments(self, proof: Proof) -> None:
        proof.have("X(k, e) > 0 and X(k + 1, e) > 0")
        with proof.pointwise(f"X(k, e) == X(k + 1, e) + X(k, e + {self.g})"):
            proof.done([proof.rule("power-sum", x="1 - p", a="e", b=self.g)])
        with proof.show(f"size(k, e)*X(k + 1, e) == ({self.a} + k)*X(k, e)"):
            proof.done([self.recurrence(proof)])

    @cached_property
    def moments(self) -> Claim:
        return self.lemma(
            "moments",
            title="The moments of the signal rate split and step as a Beta law's",
            where=self.where,
            given=["k >= 0", "e >= 0"],
            shows=f"X(k, e) > 0 and X(k, e) == X(k + 1, e) + X(k, e + {self.g}) "
            f"and size(k, e)*X(k + 1, e) == ({self.a} + k)*X(k, e)",
            proof=self._moments,
        )

    def _thinning(self, proof: Proof) -> None:
        with proof.pointwise(f"{self.g}*(X(k, e) - X(k, e + d)) >= d*X(k + 1, e + d)"):
            proof.use(discount, q="1 - p", g=self.g)
            proof.rule("power-sum", x="1 - p", a="e", b="d")
            proof.have("s(p)^(k + 1) == s(p)^k*s(p)")
            survivals = {"x": "(1 - p)^e", "q": "(1 - p)^d", "w": "(1 - p)^(e + d)"}
            signals = {"z": "s(p)^k", "y": "s(p)^(k + 1)", "r": "s(p)", "g": self.g}
            given = ["w == x*q", "y == z*r", "g*(1 - q) >= d*q*r", "x >= 0", "z >= 0"]
            proof.algebra("g*(x*z - w*z) >= d*w*y", given, **survivals, **signals)
        proof.use(self.moments)
        proof.use(self.moments, e="e + d")
        proof.use(self.moments, k="k + 1", e="e + d")
        names = {"x": "X(k, e)", "y": "X(k, e + d)", "z": "X(k + 1, e)", "w": "X(k + 1, e + d)"}
        names |= {"g": self.g, "r": f"{self.a} + k", "R": "size(k, e)"}
        lost = ["g*(x - y) >= d*w", "g > 0"]
        steps = ["R*z == r*x", "(R + d/g)*w == r*y", "r > 0"]
        proof.algebra("(R + (r + 1)*d/g)*w <= R*z", [*lost, *steps], **names)
        proof.algebra("y <= x", [*lost, "d >= 0", "w > 0"], **names)

    @cached_property
    def thinning(self) -> Claim:
        return self.lemma(
            "thinning",
            title="Failures thin a cell in proportion to its positives",
            where=self.where,
            given=["k >= 0", "e >= 0", "d >= 0"],
            shows=f"X(k, e + d) <= X(k, e) and "
            f"(size(k, e) + ({self.a} + k + 1)*d/{self.g})*X(k + 1, e + d) <= size(k, e)*X(k + 1, e)",
            proof=self._thinning,
        )

    def _one_signal(self, proof: Proof) -> None:
        a, g = self.a, self.g
        now, then = f"{g}*(M - j)", f"{g}*(M + 1 - j)"
        exponents = {"x": f"e + {now}", "y": f"Z + {now}", "z": f"e + {then}", "v": f"Z + {then}"}
        exponents["w"] = f"e + d + {then}"
        proof.let({f"{name}(j)": f"X(j, {exponent})" for name, exponent in exponents.items()})
        proof.let(S="size(M, e)", H=f"(Z - e)/{g}", D=f"d/{g}")
        with proof.show(SIGNS):
            proof.have(f"{then} >= 0")
            proof.use(self.thinning, k="j", e=exponents["z"])
        with proof.show(SPLITS.replace("(a + ", f"({a} + ").replace("*d)", "*D)")):
            proof.have(f"{now} >= 0")
            for lemma, table in ((self.moments, "x"), (self.moments, "y"), (self.thinning, "x")):
                proof.use(lemma, k="j", e=exponents[table])
            sizes = {"P": f"size(j, {exponents['x']})", "Q": "S"}
            proof.have("{P} == {Q}".format(**sizes), by=[])
            for relation, cell, added, other in (
                ("({0} + r)*f == q", "z", "0", f"({a} + j)*x(j)"),
                ("({0} + r)*f == q", "v", "H", f"({a} + j)*y(j)"),
                ("({0} + r)*f <= {0}*q", "w", f"({a} + j + 1)*D", "z(j + 1)"),
            ):
                given = [relation.format("P"), "P == Q"]
                proof.algebra(relation.format("Q"), given, f=f"{cell}(j + 1)", r=added, q=other, **sizes)
        proof.use(
            no_more_surplus, a=a, S="S", H="H", d="D", **{name: f"j -> {name}(j)" for name in exponents}
        )

    @cached_property
    def one_signal(self) -> Claim:
        return self.lemma(
            "one-signal",
            title="One more signal, with enough failures, adds no surplus",
            integers=["M"],
            where=self.where,
            given=["M >= 0", "0 <= e <= Z", "d >= 0", f"Z - e <= ({self.a} + M + 1)*d"],
            shows="above(M + 1, e + d) <= above(M, e)",
            proof=self._one_signal,
            example=Instance({"M": "1", "e": "0", "d": "1", "Z": "2", "c": "1/2", **self.values}),
        )

    def _many_signals(self, proof: Proof) -> None:
        proof.let({head: body.replace("A", f"{self.a} + M") for head, body in SPENT.items()})
        so_far = "forall i in 0..m: above(M + i, e + spent(i)) <= above(M, e)"
        with proof.induction(so_far) as before:
            proof.use(schedule, A=f"{self.a} + M", H="Z - e")
            step = proof.use(self.one_signal, M="M + i", e="e + spent(i)", d="spent(i + 1) - spent(i)")
            proof.done([before, step])
        whole = proof.rule("congruence", f="r -> above(M + m, e + r)", x="spent(m)", y="d")
        proof.done([whole, proof.at(so_far, "m")])

    @cached_property
    def many_signals(self) -> Claim:
        return self.lemma(
            "many-signals",
            title="Nor do m more signals",
            integers=["M", "m"],
            where=self.where,
            given=["M >= 0", "m >= 1", "e >= 0", "0 <= d <= Z - e", f"m*(Z - e) <= ({self.a} + M + m)*d"],
            shows="above(M + m, e + d) <= above(M, e)",
            proof=self._many_signals,
            example=Instance({"M": "1", "m": "1", "e": "0", "d": "1", "Z": "2", "c": "1/2", **self.values}),
        )

    def _as_moments(self, proof: Proof) -> None:
        proof.let(negatives="observations(t) - j")
        proof.have("theta*(t - 1) >= 0 and theta*(T - t) >= 0")
        with proof.termwise("surplus(1 - c) == above(observations(t), theta*(t - 1))"):
            proof.have(f"{self.g}*negatives >= 0")
            past, clear = "theta*(t - 1)", f"{self.g}*negatives"
            moments = f"c*X(j, {past} + {clear}) - X(j, theta*(T - 1) + {clear})"
            with proof.pointwise(f"h(u(p, t) - 1 + c, t, j) == {moments}"):
                laws = [
                    proof.rule("power-power", x="1 - p", a="theta", b="t - 1"),
                    proof.rule("power-power", x="1 - p", a="theta", b="T - t"),
                    proof.rule("power-power", x="1 - p", a=self.g, b="negatives"),
                    proof.rule("power-sum", x="1 - p", a=past, b=clear),
                    proof.rule("power-sum", x="1 - p", a=f"{past} + {clear}", b="theta*(T - t)"),
                ]
                proof.done(laws)
            sides = {"x": "h(u(p, t) - 1 + c, t, j)", "y": moments, "z": "binomial(observations(t), j)"}
            proof.algebra("z*max(x, 0) == z*max(y, 0)", ["x == y"], **sides)

    @cached_property
    def as_moments(self) -> Claim:
        return self.lemma(
            "surplus-as-moments",
            dynamics=True,
            title="The surplus in the moments of the signal rate",
            where={"Z": "theta*(T - 1)", **self.where, **prices.SURPLUS},
            given=["1 <= t <= T"],
            shows="surplus(1 - c) == above(observations(t), theta*(t - 1))",
            proof=self._as_moments,
            example=Instance({"t": "1", "T": "2", "c": "1/2", **_STANDARD, **self.values}),
        )

    @property
    def is_late(self) -> str:
        return f"m*(T - 2*t - 1) <= n0 + {self.a}"

    def _no_gain(self, proof: Proof) -> None:
        proof.use(rising_utility)
        proof.obtain("price", proof.use(prices.at_some_price))
        proof.use(prices.below_every_price, t="t + 1", l="price")
        for time in ("t", "t + 1"):
            proof.use(self.as_moments, t=time, c="1 - price")
        late = [f"m*(T - t) <= {self.a} + m*t + n0 + m", "theta >= 0"]
        proof.algebra(f"m*theta*(T - t) <= ({self.a} + m*t + n0 + m)*theta", late)
        exponents = {"e": "theta*(t - 1)", "d": "theta", "Z": "theta*(T - 1)"}
        proof.use(self.many_signals, M="observations(t)", c="1 - price", **exponents)

    @cached_property
    def no_gain(self) -> Claim:
        return self.lemma(
            "no-gain",
            dynamics=True,
            title="Late in the horizon, a step of waiting never gains",
            given=["m >= 1", self.is_late],
            shows="W(t + 1) <= W(t)",
            proof=following(script=self._no_gain),
            example=Instance({"t": "1", "T": "2", "B": "1/4", **_STANDARD, **self.values}),
        )

    def _no_later_gain(self, proof: Proof) -> None:
        with proof.induction("forall i in t..r: W(i) <= W(t)"):
            proof.algebra("m*t <= m*i", ["m >= 1", "t <= i"])
            proof.use(self.no_gain, t="i")
        proof.at("forall i in t..r: W(i) <= W(t)", "r")

    @cached_property
    def no_later_gain(self) -> Claim:
        return self.lemma(
            "no-later-gain",
            dynamics=True,
            title="Nor does any longer wait",
            integers=["r"],
            given=["m >= 1", self.is_late, "t <= r"],
            shows="W(r) <= W(t)",
            proof=following(script=self._no_later_gain),
            example=Instance({"t": "1", "r": "2", "T": "2", "B": "1/4", **_STANDARD, **self.values}),
        )

    def _early_best(self, proof: Proof) -> None:
        proof.use(best_time.best_range)
        with proof.case("best_time() <= 1"):
            pass
        proof.use(best_time.best_is_first, t="best_time() - 1")
        with proof.show(f"2*best_time() + {self.a} - 1 < T"):
            proof.suppose_not()
            proof.use(self.no_gain, t="best_time() - 1")

    @cached_property
    def early_best(self) -> Claim:
        return self.lemma(
            "best-time",
            title="The best time is the first, or in the first half of the horizon",
            shows=f"best_time() == 1 or 2*best_time() + {self.a} - 1 < T",
            proof=following(script=self._early_best),
        )

    @property
    def claims(self) -> list[Claim]:
        steps = [self.moments, self.thinning, self.one_signal, self.many_signals, self.as_moments]
        return [*steps, self.no_gain, self.no_later_gain, self.early_best]


_STANDARD = {"m": "1", "n0": "0", "theta": "1"}

BETA_PRIOR = Family(
    "beta",
    "beta(a, b)",
    "p",
    "a",
    "b",
    "1",
    lambda proof: proof.use(beta_step, x="k", y="e"),
    {"a": "1", "b": "1"},
)
TAIL_PRIOR = Family(
    "tail",
    TAIL.prior,
    TAIL.signal,
    "1",
    "G + 1",
    "gamma",
    lambda proof: proof.use(one_more_positive, c="e"),
    {"G": "0", "gamma": "2"},
)

FAMILIES = (BETA_PRIOR, TAIL_PRIOR)

CLAIMS = [rising_utility, *BETA_PRIOR.claims, *TAIL_PRIOR.claims]
