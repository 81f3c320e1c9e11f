"""Under a non-increasing prior the tails fall geometrically, which bounds the cutoff."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Fact, Proof
from verify.library.cells.cell_sums import cutoff_brackets, cutoff_range, whole_pool
from verify.trusted.language.statements import Model

MODEL = Model(prior="non-increasing", signal="1 - (1 - p)^gamma")
_lemma = partial(Claim, kind="extension", model=MODEL, expected="proved")


def _neighbours(proof: Proof) -> None:
    """g is the derivative of F, which starts at 0 and is never negative."""
    proof.let(
        {
            "weight(x, j)": "(1 - x)^(t - 1)*s(x)^j*(1 - s(x))^(t - j)",
            "F(x)": "(1 - x)*weight(x, k + 1)",
            "g(x)": "(k + 1)*gamma*weight(x, k) - (t + gamma*(t - k - 1))*weight(x, k + 1)",
        }
    )
    with proof.show("forall y in [0, 1]: integral(g(p), p, 0, y) >= 0"):
        rises = proof.rule("fundamental", f="x -> F(x)", g="x -> g(x)", a="0", b="y")
        proof.done([rises, proof.have("F(0) == 0"), proof.have("F(y) >= 0")])
    cells = proof.rule("hardy", w="x -> shape(x)", g="x -> g(x)")
    proof.done([cells])


neighbours = _lemma(
    "library/neighbouring-masses",
    title="Each cell bounds the mass of the next",
    given=["k < t"],
    shows="(t + gamma*(t - k - 1))*n(t, k + 1) <= gamma*(t - k)*n(t, k)",
    proof=_neighbours,
)


def cell_bounds_the_tail(proof: Proof) -> Fact:
    """Learn t*tail(t, k + 1) <= gamma*(t - k)*n(t, k)."""
    bound = "forall i in 0..t: t*tail(t, i + 1) <= gamma*(t - i)*n(t, i)"
    with proof.induction(bound, downward=True) as above:
        split = proof.have("tail(t, i + 1) == n(t, i + 1) + tail(t, i + 2)")
        proof.done([above, split, proof.use(neighbours, k="i")])
    return proof.at(bound, "k")


def _next_tail(proof: Proof) -> None:
    cell_bounds_the_tail(proof)
    proof.algebra(
        "(gamma + 1)*b <= gamma*a",
        ["t*b <= gamma*(t - k)*m", "a == m + b", "m >= 0", "0 <= k", "t >= 1", "gamma > 0"],
        a="tail(t, k)",
        b="tail(t, k + 1)",
        m="n(t, k)",
    )


next_tail = _lemma(
    "library/tails-fall-geometrically",
    title="Each tail is at most gamma/(gamma + 1) of the last",
    shows="(gamma + 1)*tail(t, k + 1) <= gamma*tail(t, k)",
    proof=_next_tail,
)


def _tail_bound(proof: Proof) -> None:
    bound = "forall i in 0..t: (1 + 1/gamma)^i*tail(t, i) <= alive(t)"
    proof.use(whole_pool)
    with proof.induction(bound):
        proof.use(next_tail, k="i")
        proof.have("(1 + 1/gamma)^(i + 1) == (1 + 1/gamma)*(1 + 1/gamma)^i")
        proof.algebra(
            "y*b <= c",
            ["y == (1 + 1/gamma)*x", "x*a <= c", "(gamma + 1)*b <= gamma*a", "x > 0", "gamma > 0"],
            x="(1 + 1/gamma)^i",
            y="(1 + 1/gamma)^(i + 1)",
            a="tail(t, i)",
            b="tail(t, i + 1)",
            c="alive(t)",
        )
    proof.at(bound, "k")


tail_bound = _lemma(
    "library/geometric-tail",
    title="The mass with k or more positives",
    given=["k <= t"],
    shows="(1 + 1/gamma)^k*tail(t, k) <= alive(t)",
    proof=_tail_bound,
)


def _logarithms(proof: Proof) -> None:
    power = proof.rule("power-as-exp", x="r", a="c")
    proof.have("exp(c*ln(r)) <= a/b", by=[power, "r^c*b <= a"])
    proof.rule("ln-product", x="a/b", y="exp(c*ln(r))/(a/b)")
    proof.rule("ln-tangent", x="exp(c*ln(r))/(a/b)")
    proof.rule("congruence", f="x -> ln(x)", x="a/b*(exp(c*ln(r))/(a/b))", y="exp(c*ln(r))")
    proof.have("exp(c*ln(r))/(a/b) <= 1", by=["exp(c*ln(r)) <= a/b"])
    proof.rule("ln-of-exp", x="c*ln(r)")
    proof.algebra(
        "c*ln(r) <= x",
        ["y == x + z", "z <= w - 1", "w <= 1", "y == v", "v == c*ln(r)"],
        v="ln(exp(c*ln(r)))",
        w="exp(c*ln(r))/(a/b)",
        x="ln(a/b)",
        y="ln(a/b*(exp(c*ln(r))/(a/b)))",
        z="ln(exp(c*ln(r))/(a/b))",
    )


logarithms = _lemma(
    "library/logarithm-of-a-power",
    title="Taking logarithms of a bound on a power",
    model=Model(),
    given=["r > 0", "b > 0", "a > 0", "r^c*b <= a"],
    shows="c*ln(r) <= ln(a/b)",
    proof=_logarithms,
)


def power_of_cutoff(proof: Proof, pool: str) -> None:
    """Learn cutoff(t)*ln(1 + 1/gamma) <= ln(pool/B), for a pool of at least B and alive(t)."""
    proof.use(cutoff_range)
    with proof.show(f"(1 + 1/gamma)^cutoff(t)*B <= {pool}"):
        with proof.case("cutoff(t) <= 0"):
            proof.have("(1 + 1/gamma)^cutoff(t) == 1")
        proof.use(cutoff_brackets, k="cutoff(t)")
        proof.use(tail_bound, k="cutoff(t)")
        proof.algebra(
            "x*B <= c",
            ["x*a <= b", "B <= a", "b <= c", "x > 0"],
            x="(1 + 1/gamma)^cutoff(t)",
            a="tail(t, cutoff(t))",
            b="alive(t)",
            c=pool,
        )
    proof.use(logarithms, r="1 + 1/gamma", c="cutoff(t)", a=pool, b="B")


CLAIMS = [neighbours, next_tail, tail_bound, logarithms]
