"""How far the optimum over time can exceed the best one-time allocation, for a full effect and s = p.

Under Beta priors the ratio is unbounded. Under mixtures it can outgrow ln T, and it never exceeds T - 1.
"""

from functools import partial

from verify import Claim, Instance, Model, Proof
from verify.library.cells import masses, totals
from verify.library.closed_forms import beta_posteriors, beta_quantities
from verify.library.closed_forms.beta_posteriors import beta_step
from verify.library.one_time import best_time, prices, welfare_bounds
from verify.library.over_time import optimum_bounds, optimum_facts
from verify.library.posteriors import utilities
from verify.library.stating import following

_SURVIVAL = {"X(e)": "expect((1 - p)^e)"}
_FIRST_POSITIVES = "sum(X(2*j - 2) - X(2*j - 1), j, 1, T)"
_extension = partial(Claim, kind="extension", where=_SURVIVAL, expected="proved")


def _first_positive(proof: Proof) -> None:
    """The first positive comes at j with the chance p*(1 - p)^(2j - 2)."""
    histories = [("1", "X(2*j - 2) - X(2*j - 1)"), ("(1 - p)^(T - j)", "X(T + j - 2) - X(T + j - 1)")]
    sums = []
    for weight, moments in histories:
        with (
            proof.termwise(f"sum(h({weight}, j, 1), j, 1, T) == sum({moments}, j, 1, T)") as same,
            proof.pointwise(f"h({weight}, j, 1) == {moments}"),
        ):
            powers = [("j - 1", "j - 1"), ("2*j - 2", "T - j")]
            proof.done([proof.rule("power-sum", x="1 - p", a=a, b=b) for a, b in powers])
        sums.append(same)
    telescoped = proof.rule("sum-telescope", f="j -> X(T + j - 2)", a="1", b="T")
    proof.done([*sums, telescoped, proof.use(optimum_facts.first_positive, theta="1")])


from_below = _extension(
    "over-time-ratio/optimum-from-below",
    title="What treating at the first positive earns",
    reading="X(e) is the mass that survives e steps. The sum is the mass that ever shows a positive.",
    given=[f"{_FIRST_POSITIVES} <= B"],
    shows=f"optimum() >= {_FIRST_POSITIVES} - X(T - 1) + X(2*T - 1)",
    proof=_first_positive,
    example=Instance({"T": "2", "B": "1"}, prior="uniform"),
)


def _one_time(proof: Proof) -> None:
    for weight, power in (("1", "2*t - 1"), ("(1 - p)^(T - t)", "T + t - 1")):
        with proof.pointwise(f"h({weight}, t, 0) == X({power})"):
            powers = [("t - 1", "t"), ("2*t - 1", "T - t")]
            proof.done([proof.rule("power-sum", x="1 - p", a=a, b=b) for a, b in powers])
    proof.have("h(1, t, 0) > 0")
    proof.have("X(2*t - 1) > 0")
    cell = {"x": "h(1, t, 0)", "y": "h((1 - p)^(T - t), t, 0)", "v": "X(2*t - 1)", "w": "X(T + t - 1)"}
    lowest = proof.algebra(
        "c*(x - y)/x == c*(1 - w/v)", ["x == v", "y == w", "x > 0", "v > 0"], c="alive(t) - B", **cell
    )
    proof.done([lowest, proof.use(welfare_bounds.beside_the_bottom), proof.use(welfare_bounds.failures)])


from_above = _extension(
    "over-time-ratio/one-time-from-above",
    title="The most that one time earns",
    model=Model("atomless"),
    shows="W(t) <= X(t - 1) - X(T - 1) - (X(t - 1) - B)*(1 - X(T + t - 1)/X(2*t - 1))",
    proof=_one_time,
)

_RARE = Model("beta(a, 1)")
_HARMONIC = {**_SURVIVAL, "H": "sum(1/j, j, 1, T)"}
_TINY = ["T >= 1", "4*a*T^2 <= 1"]


def _steps(proof: Proof) -> None:
    proof.have("X(e) <= 1")
    with proof.pointwise("X(e) >= expect(1 - e*p)") as bernoulli:
        with proof.case("e == 0"):
            pass
        proof.rule("power-tangent", x="1 - p", a="e")
    start = proof.use(beta_step, x="0", y="0", b="1")
    proof.have("expect(p) <= a", by=[start])
    proof.algebra("4*a*T <= 1", [*_TINY, "a > 0"])
    proof.algebra("e*x <= 2*T*a", ["x <= a", "0 <= e <= 2*T", "a > 0"], x="expect(p)")
    proof.have("e*expect(p) <= 1/2", by=["4*a*T <= 1", "e*expect(p) <= 2*T*a"])
    proof.have("X(e) >= 1/2", by=[bernoulli, "e*expect(p) <= 1/2"])
    step = proof.use(beta_step, x="0", y="e", b="1")
    proof.have("(a + e + 1)*(X(e) - X(e + 1)) == a*X(e)", by=[step])
    proof.algebra("a <= 1", [*_TINY, "a > 0"])
    proof.algebra(
        "a/(2*e + 4) <= d <= a/(e + 1)",
        ["(a + e + 1)*d == a*x", "1/2 <= x <= 1", "0 < a <= 1", "e >= 0"],
        d="X(e) - X(e + 1)",
        x="X(e)",
    )


steps = _extension(
    "over-time-ratio/failures-of-a-rare-risk",
    title="Under Beta(a, 1) with a small a, each step's failures are harmonic",
    model=_RARE,
    integers=["e"],
    given=[*_TINY, "0 <= e <= 2*T"],
    shows="a/(2*e + 4) <= X(e) - X(e + 1) <= a/(e + 1)",
    proof=_steps,
)


def _harmonic(proof: Proof) -> None:
    bounds = "forall i in 1..T: ln(i + 1) <= sum(1/j, j, 1, i) <= i"
    proof.rule("ln-tangent", x="2")
    with proof.induction(bounds) as before:
        step = proof.algebra("ln(x + 1) <= ln(x) + 1/x", ["x > 0"], x="i + 1")
        proof.done([before, step, proof.have("1/(i + 1) <= 1")])
    proof.at(bounds, "T")


harmonic = _extension(
    "over-time-ratio/harmonic-sum",
    title="The harmonic sum is at least a logarithm",
    where={"H": _HARMONIC["H"]},
    given=["T >= 1"],
    shows="ln(T + 1) <= H <= T",
    proof=_harmonic,
)


def _much_over_time(proof: Proof) -> None:
    for comparison, share in (("<=", "a"), (">=", "a/4")):
        with proof.termwise(f"{_FIRST_POSITIVES} {comparison} {share}*H"):
            bounds = proof.use(steps, e="2*j - 2")
            proof.done(
                [bounds, proof.algebra("a/(2*j - 1) <= a/j and a/(4*j) == a/4*(1/j)", ["a > 0", "j >= 1"])]
            )
    with proof.termwise("sum(X(T + j - 2) - X(T + j - 1), j, 1, T) <= sum(a/T, j, 1, T)") as late:
        proof.done(
            [
                proof.use(steps, e="T + j - 2"),
                proof.algebra("a/(T + j - 1) <= a/T", ["a > 0", "j >= 1", "T >= 1"]),
            ]
        )
    sums = [proof.rule("sum-telescope", f=f, a="1", b="T") for f in ("j -> X(T + j - 2)", "j -> j*a/T")]
    proof.done([late, *sums, proof.use(from_below), f"{_FIRST_POSITIVES} >= a/4*H"])


much_over_time = _extension(
    "over-time-ratio/optimum-of-a-rare-risk",
    title="Over time, the budget earns a harmonic sum",
    model=_RARE,
    where=_HARMONIC,
    given=[*_TINY, "B >= a*H"],
    shows="optimum() >= a*(H/4 - 1)",
    proof=_much_over_time,
)


def _little_at_once(proof: Proof) -> None:
    proof.use(masses.alive_range)
    proof.use(masses.mass_positive, k="0")
    proof.have("tail(t, 1) <= t*alive(t)*mean(t)")
    proof.have("mean(t) == a/(a + t) and mu(t, 0) == a/(a + 2*t)")
    pool = {"x": "tail(t, 1)", "y": "alive(t)", "m": "mean(t)"}
    proof.algebra("0 <= t*m <= a", ["m == a/(a + t)", "a > 0", "t >= 1"], **pool)
    proof.algebra("x <= y*z <= a", ["x <= y*z", "0 <= z <= a", "y <= 1"], z="t*mean(t)", **pool)
    proof.use(utilities.union_bound, k="0")
    cell = {"v": "U(t, 0)", "m": "mu(t, 0)"}
    proof.algebra("0 <= m <= a", ["m == a/(a + 2*t)", "a > 0", "t >= 1"], **cell)
    proof.algebra("v <= T*a", ["v <= (T - t)*m", "0 <= m <= a", "1 <= t <= T"], **cell)
    proof.algebra("B*v <= a/4", ["v <= T*a", "0 < B <= a*T", "a > 0", *_TINY], **cell)
    proof.use(welfare_bounds.above_a_count, k="0")


little_at_once = _extension(
    "over-time-ratio/one-time-of-a-rare-risk",
    title="At one time, it earns a constant",
    model=_RARE,
    where={},
    given=[*_TINY, "B <= a*T"],
    shows="W(t) <= 5*a/4",
    proof=following(
        totals.markov,
        beta_quantities.pool_mean,
        beta_posteriors.posterior_mean,
        masses.alive_positive,
        script=_little_at_once,
    ),
)


def _unbounded(proof: Proof) -> None:
    proof.use(harmonic)
    proof.algebra("B <= a*T", ["B == a*h", "h <= T", "a > 0"], h="H")
    for lemma in (much_over_time, little_at_once, optimum_facts.sign, prices.welfare_sign):
        proof.use(lemma)
    values = {"x": "optimum()", "w": "W(t)", "h": "H", "l": "ln(T + 1)"}
    given = ["x >= a*(h/4 - 1)", "x >= 0", "0 <= w <= 5*a/4", "l <= h", "a > 0"]
    with proof.case("ln(T + 1) <= 4"):
        proof.algebra("x >= (l - 4)/5*w", ["x >= 0", "w >= 0", "l <= 4"], **values)
    proof.algebra("x >= (l - 4)/5*w", [*given, "l > 4"], **values)


unbounded = _extension(
    "over-time-ratio",
    title="The optimum is not within a constant of the best one-time allocation",
    reading="The prior is Beta(a, 1) with a small a, and the budget covers all who show a positive.",
    model=_RARE,
    where={"H": _HARMONIC["H"]},
    given=[*_TINY, "B == a*H"],
    shows="optimum() >= (ln(T + 1) - 4)/5*W(t)",
    proof=following(script=_unbounded),
    example=Instance({"T": "2", "t": "1", "a": "1/16", "B": "3/32"}),
    comment="The ratio of the two grows at least as ln T, so spending over time can be worth any multiple of "
    "the best single time.",
)

at_most_linear = _extension(
    "over-time-ratio/at-most-linear",
    title="It is at most T - 1 times the best one-time allocation",
    model=Model(signal="increasing"),
    where={},
    shows="exists j in 1..T: optimum() <= (T - 1)*W(j)",
    proof=following(best_time.best_range, optimum_bounds.steps_times_the_best),
)

_LOGARITHMIC = "exists j in 1..T: optimum() <= (1 + ln(T))*W(j)"

logarithmic = _extension(
    "over-time-ratio/logarithmic",
    title="It is at most 1 + ln T times that",
    where={},
    shows=_LOGARITHMIC,
    expected="refuted",
    witness=Instance(
        {"T": "30", "B": "49*10^-135"},
        prior="10^-129*atom(0.35) + 4*10^-129*atom(0.5) + 749*10^-129*atom(0.75) "
        "+ (1 - 754*10^-129)*atom(10^-12)",
    ),
    comment="In the witness it takes twelve positives to tell a few high risks from the rest. They reach "
    "that count at different times and soon fail, so no one time finds many. The ratio is above 6.",
)

logarithmic_for_beta = _extension(
    "over-time-ratio/logarithmic-for-beta-priors",
    title="Under a Beta prior it is at most 1 + ln T times that",
    model=Model("beta(a, b)"),
    where={},
    shows=_LOGARITHMIC,
    expected="tested",
    obligation="What a policy earns between the times r and 2r needs a bound of a constant times some W(t).",
)

CLAIMS = [
    unbounded,
    at_most_linear,
    logarithmic,
    logarithmic_for_beta,
    from_below,
    from_above,
    steps,
    harmonic,
    much_over_time,
    little_at_once,
]
