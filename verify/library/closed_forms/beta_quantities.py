"""Under a Beta prior: the pool's mean, variance and mass, and how a cell compares with its neighbours."""

from functools import partial

from verify.claims.script import Proof
from verify.library.closed_forms import beta_posteriors, tail_priors
from verify.library.closed_forms.beta_posteriors import beta_step, posterior, rising_factorials
from verify.library.stating import Script, fact
from verify.trusted.language.statements import Model

_closed_form = partial(fact, model=Model("beta(a, b)"))
_SIZE = "(a + b + 2*t - 1)"


def _pool_moments(proof: Proof) -> None:
    proof.have("alive(t) > 0")
    steps = [proof.use(beta_step, x=x, y="t - 1") for x in "01"]
    proof.done([*steps, "alive(t) > 0"])


pool_mean = _closed_form(
    "closed-form/beta-pool-mean",
    title="The pool's mean under a Beta prior",
    shows="mean(t) == a/(a + b + t - 1)",
    proof=_pool_moments,
)
pool_square = _closed_form(
    "closed-form/beta-pool-square",
    title="The pool's second moment under a Beta prior",
    shows="pool(p^2, t) == a*(a + 1)/((a + b + t - 1)*(a + b + t))",
    proof=_pool_moments,
)
pool_first = _closed_form(
    "closed-form/beta-pool-first-moment",
    title="The pool's first moment under a Beta prior",
    shows="pool(p, t) == a/(a + b + t - 1)",
    proof=lambda proof: proof.use(pool_mean),
)


def _variance(proof: Proof) -> None:
    proof.use(pool_mean)
    proof.use(pool_square)
    proof.algebra(
        "y - x^2 == a*(b + t - 1)/((a + b + t - 1)^2*(a + b + t))",
        [
            "x == a/(a + b + t - 1)",
            "y == a*(a + 1)/((a + b + t - 1)*(a + b + t))",
            "a > 0",
            "b > 0",
            "t >= 1",
        ],
        x="mean(t)",
        y="pool(p^2, t)",
    )


pool_variance = _closed_form(
    "closed-form/beta-pool-variance",
    title="The pool's variance under a Beta prior",
    shows="var(t) == a*(b + t - 1)/((a + b + t - 1)^2*(a + b + t))",
    proof=_variance,
)
alive = _closed_form(
    "closed-form/beta-alive",
    title="The active mass under a Beta prior",
    shows="alive(t) == prod((b + i)/(a + b + i), i, 0, t - 2)",
    proof=lambda proof: proof.use(rising_factorials, x="0", y="0", m="t - 1"),
)
alive_step = _closed_form(
    "closed-form/beta-survivors",
    title="One step's survivors under a Beta prior",
    shows="(a + b + t - 1)*alive(t + 1) == (b + t - 1)*alive(t)",
    proof=lambda proof: proof.use(beta_step, x="0", y="t - 1"),
)
first_moment = _closed_form(
    "closed-form/beta-posterior-first-moment",
    title="The posterior's first moment under a Beta prior",
    shows=f"E(p, t, k) == (a + k)/{_SIZE}",
    proof=lambda proof: proof.use(beta_posteriors.posterior_mean),
)
second_moment = _closed_form(
    "closed-form/beta-posterior-square",
    title="The posterior's second moment under a Beta prior",
    shows=f"E(p^2, t, k) == (a + k)*(a + k + 1)/({_SIZE}*({_SIZE} + 1))",
    proof=lambda proof: proof.use(posterior, m="2"),
)
third_moment = _closed_form(
    "closed-form/beta-posterior-cube",
    title="The posterior's third moment under a Beta prior",
    shows=f"E(p^3, t, k) == (a + k)*(a + k + 1)*(a + k + 2)/({_SIZE}*({_SIZE} + 1)*({_SIZE} + 2))",
    proof=lambda proof: proof.use(posterior, m="3"),
)
rise = _closed_form(
    "closed-form/beta-rise",
    title="The chance to rise under a Beta prior",
    shows=f"stilde(t, k) == (a + k)*(b + 2*t - k - 1)/({_SIZE}*({_SIZE} + 1))",
    proof=lambda proof: proof.done([proof.use(first_moment), proof.use(second_moment)]),
)


def _neighbours(proof: Proof) -> None:
    proof.let({"M(x, y)": "expect(p^x*(1 - p)^y)"})
    for count in ("k", "k + 1"):
        proof.use(beta_posteriors.cell_moment, k=count, x="0", y="0")
    steps = proof.use(beta_step, x="k", y="2*t - k - 2")
    proof.have("(b + 2*t - k - 2)*M(k + 1, 2*t - k - 2) == (a + k)*M(k, 2*t - k - 1)", by=[steps])
    proof.rule("binomial-step", a="t", b="k")
    cells = {"x": "h(1, t, k)", "y": "h(1, t, k + 1)", "e": "b + 2*t - k - 2"}
    moments = {"v": "M(k, 2*t - k - 1)", "w": "M(k + 1, 2*t - k - 2)"}
    proof.algebra("e*y == (a + k)*x", ["e*w == (a + k)*v", "x == v", "y == w"], **cells, **moments)
    counts = {"c": "binomial(t, k)", "d": "binomial(t, k + 1)"}
    proof.algebra(
        "(k + 1)*e*d*y == (t - k)*(a + k)*c*x",
        ["e*y == (a + k)*x", "(k + 1)*d == (t - k)*c"],
        **cells,
        **counts,
    )


neighbours = _closed_form(
    "closed-form/beta-neighbours",
    title="Neighbouring cells under a Beta prior",
    shows="(k + 1)*(b + 2*t - k - 2)*n(t, k + 1) == (t - k)*(a + k)*n(t, k)",
    proof=_neighbours,
)
tail_alive = fact(
    "closed-form/tail-alive",
    title="The active mass under a tail prior",
    model=Model(tail_priors.TAIL.prior),
    shows="alive(t) == (G + 1)/(G + t)",
    proof=lambda proof: proof.use(tail_priors.survival, c="t - 1"),
)

_FALLS = Model("non-increasing")


def _by_hardy(antiderivative: str, slope: str) -> Script:
    """The slope has a mean that is not negative, since its antiderivative starts at 0 and stays above."""

    def script(proof: Proof) -> None:
        proof.let({"F(x)": antiderivative, "g(x)": slope})
        with proof.show("forall y in [0, 1]: integral(g(p), p, 0, y) >= 0"):
            rises = proof.rule("fundamental", f="x -> F(x)", g="x -> g(x)", a="0", b="y")
            proof.done([rises, proof.have("F(0) == 0"), proof.have("F(y) >= 0")])
        proof.done([proof.rule("hardy", w="x -> shape(x)", g="x -> g(x)")])

    return script


below_uniform = fact(
    "library/mean-below-the-uniform-priors",
    title="No non-increasing prior has a riskier pool than the uniform one",
    model=_FALLS,
    shows="(t + 1)*mean(t) <= 1",
    proof=_by_hardy("x*(1 - x)^t", "(1 - (t + 1)*x)*(1 - x)^(t - 1)"),
)
outlives_uniform = fact(
    "library/pool-above-the-uniform-priors",
    title="No non-increasing prior has a smaller pool than the uniform one",
    model=_FALLS,
    shows="t*alive(t) >= 1",
    proof=_by_hardy("(1 - x)*(1 - (1 - x)^(t - 1))", "t*(1 - x)^(t - 1) - 1"),
)
above_tail_prior = fact(
    "library/mean-above-the-tail-priors",
    title="No G-decaying prior has a safer pool than the tail prior",
    model=Model("g-decaying"),
    shows="(G + t + 1)*mean(t) >= 1",
)

CLAIMS = [
    pool_mean,
    pool_square,
    pool_first,
    pool_variance,
    alive,
    alive_step,
    first_moment,
    second_moment,
    third_moment,
    rise,
    neighbours,
    tail_alive,
    below_uniform,
    outlives_uniform,
    above_tail_prior,
]
