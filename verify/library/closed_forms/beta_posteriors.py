"""Closed forms under a Beta prior with the signal s = p, from integration by parts."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.trusted.language.statements import Instance, Model

_closed_form = partial(Claim, kind="extension", model=Model("beta(a, b)"), expected="proved")
_MOMENT = {"M(x, y)": "expect(p^x*(1 - p)^y)"}


def by_parts(proof: Proof, antiderivative: str, slope: str, powers: list[tuple[str, str, str]]) -> None:
    """Learn the mean of `slope`, where slope*shape is the derivative of `antiderivative`.

    Each of `powers` is a base and two exponents whose powers must be multiplied to see that.
    """
    for sign in ("1", "-1"):
        f, g = f"{sign}*{antiderivative}", f"{sign}*({slope})"
        inside = f"differentiable({f}, p) and diff({f}, p) <= {g}*shape(p)"
        with proof.show(f"forall p in [0, 1]: 0 < p < 1 implies {inside}"):
            proof.have(f"differentiable({f}, p)")
            products = [proof.rule("power-sum", x=base, a=first, b=second) for base, first, second in powers]
            proof.done([proof.have(f"diff({f}, p) == {g}*shape(p)", by=products)])
        proof.rule("by-parts", w="p -> shape(p)", f=f"p -> {f}", g=f"p -> {g}")


def _beta_step(proof: Proof) -> None:
    slope = "((a + x)*(1 - p) - (b + y)*p)*p^x*(1 - p)^y"
    by_parts(proof, "p^(a + x)*(1 - p)^(b + y)", slope, [("p", "a - 1", "x"), ("1 - p", "b - 1", "y")])
    proof.have("0^(a + x) == 0 and 0^(b + y) == 0")
    proof.have(f"integral(shape(p), p, 0, 1)*expect({slope}) == 0")


beta_step = _closed_form(
    "closed-form/beta-recurrence",
    title="The recurrence of the Beta function",
    where=_MOMENT,
    given=["x >= 0", "y >= 0"],
    shows="(a + b + x + y)*M(x + 1, y) == (a + x)*M(x, y) and (a + b + x + y)*M(x, y + 1) == (b + y)*M(x, y)",
    proof=_beta_step,
)

_STEPS = "forall i in 0..m - 1: d(i) > 0 and d(i)*f(i + 1) == c(i)*f(i)"


def _product_of_ratios(proof: Proof) -> None:
    product = "forall r in 0..m: f(r) == f(0)*prod(c(i)/d(i), i, 0, r - 1)"
    with proof.induction(product) as before:
        last = proof.rule("product-last", f="i -> c(i)/d(i)", a="0", b="r")
        proof.done([before, last, proof.at(_STEPS, "r")])
    proof.at(product, "m")


product_of_ratios = _closed_form(
    "library/product-of-ratios",
    title="A sequence is the product of its ratios",
    model=Model(),
    integers=["m"],
    functions=["f(i)", "c(i)", "d(i)"],
    given=["m >= 0", _STEPS],
    shows="f(m) == f(0)*prod(c(i)/d(i), i, 0, m - 1)",
    proof=_product_of_ratios,
    example=Instance({"m": "2"}, {"f(i)": "i + 1", "c(i)": "i + 2", "d(i)": "i + 1"}),
)


def _rising_factorials(proof: Proof) -> None:
    for moment, shifted, start in (
        ("M(x + i, y)", {"x": "x + i"}, "a + x"),
        ("M(x, y + i)", {"y": "y + i"}, "b + y"),
    ):
        following = moment.replace("i", "i + 1")
        with proof.show(f"forall i in 0..m - 1: (a + b + x + y + i)*{following} == ({start} + i)*{moment}"):
            proof.use(beta_step, **shifted)
        proof.use(product_of_ratios, f=f"i -> {moment}", c=f"i -> {start} + i", d="i -> a + b + x + y + i")


rising_factorials = _closed_form(
    "closed-form/beta-rising-factorials",
    title="Beta moments are ratios of rising factorials",
    where=_MOMENT,
    integers=["m"],
    given=["x >= 0", "y >= 0", "m >= 0"],
    shows="M(x + m, y) == M(x, y)*prod((a + x + i)/(a + b + x + y + i), i, 0, m - 1) "
    "and M(x, y + m) == M(x, y)*prod((b + y + i)/(a + b + x + y + i), i, 0, m - 1)",
    proof=_rising_factorials,
)


def _cell_moment(proof: Proof) -> None:
    with proof.pointwise("h(p^x*(1 - p)^y, t, k) == M(k + x, 2*t - k - 1 + y)"):
        exponents = [("p", "k", "x"), ("1 - p", "t - 1", "t - k"), ("1 - p", "2*t - k - 1", "y")]
        proof.done([proof.rule("power-sum", x=base, a=first, b=second) for base, first, second in exponents])


cell_moment = _closed_form(
    "library/cell-as-a-moment",
    title="With s = p, a cell's integrals are moments",
    model=Model(),
    where=_MOMENT,
    given=["x >= 0", "y >= 0"],
    shows="h(p^x*(1 - p)^y, t, k) == M(k + x, 2*t - k - 1 + y)",
    proof=_cell_moment,
)


def _posterior(proof: Proof) -> None:
    proof.let(_MOMENT)
    for x, y in (("0", "0"), ("m", "0"), ("0", "m")):
        proof.use(cell_moment, x=x, y=y)
    proof.use(rising_factorials, x="k", y="2*t - k - 1")
    for power, start, moment in (
        ("p^m", "a + k", "M(k + m, 2*t - k - 1)"),
        ("(1 - p)^m", "b + 2*t - k - 1", "M(k, 2*t - k - 1 + m)"),
    ):
        proof.algebra(
            "x/y == r",
            ["x == z", "y == w", "z == w*r", "y > 0"],
            x=f"h({power}, t, k)",
            y="h(1, t, k)",
            z=moment,
            w="M(k, 2*t - k - 1)",
            r=f"prod(({start} + i)/(a + b + 2*t - 1 + i), i, 0, m - 1)",
        )


posterior = _closed_form(
    "closed-form/beta-posterior",
    title="The posterior is Beta(a + k, b + 2t - k - 1)",
    reading="These are all the moments of p and of 1 - p under that law.",
    integers=["m"],
    given=["m >= 0"],
    shows="E(p^m, t, k) == prod((a + k + i)/(a + b + 2*t - 1 + i), i, 0, m - 1) "
    "and E((1 - p)^m, t, k) == prod((b + 2*t - k - 1 + i)/(a + b + 2*t - 1 + i), i, 0, m - 1)",
    proof=_posterior,
)

posterior_mean = _closed_form(
    "closed-form/beta-posterior-mean",
    title="The posterior mean under a Beta prior",
    shows="mu(t, k) == (a + k)/(a + b + 2*t - 1)",
    proof=lambda proof: proof.use(posterior, m="1"),
)

utility = _closed_form(
    "closed-form/beta-utility",
    title="The expected utility under a Beta prior",
    shows="U(t, k) == 1 - prod((b + 2*t - k - 1 + i)/(a + b + 2*t - 1 + i), i, 0, T - t - 1)",
    proof=lambda proof: proof.done([proof.use(posterior, m="T - t"), proof.have("E(1, t, k) == 1")]),
)


def _mass(proof: Proof) -> None:
    survivals = proof.use(rising_factorials, x="0", y="0", m="2*t - k - 1")
    positives = proof.use(rising_factorials, x="0", y="2*t - k - 1", m="k")
    proof.done([proof.use(cell_moment, x="0", y="0"), survivals, positives])


mass = _closed_form(
    "closed-form/beta-mass",
    title="The mass of a cell under a Beta prior",
    shows="n(t, k) == binomial(t, k)*prod((b + i)/(a + b + i), i, 0, 2*t - k - 2)"
    "*prod((a + i)/(a + b + 2*t - k - 1 + i), i, 0, k - 1)",
    proof=_mass,
)


def _first_moments(proof: Proof) -> None:
    proof.done([proof.use(rising_factorials, x="0", y="0", m=m) for m in ("1", "2")])


first_moments = _closed_form(
    "closed-form/beta-first-moments",
    title="The first two moments of a Beta prior",
    shows="expect(p) == a/(a + b) and expect(p^2) == a*(a + 1)/((a + b)*(a + b + 1))",
    proof=_first_moments,
)

CLAIMS = [
    posterior,
    posterior_mean,
    utility,
    mass,
    first_moments,
    beta_step,
    rising_factorials,
    cell_moment,
    product_of_ratios,
]
