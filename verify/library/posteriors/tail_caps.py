"""Under a G-decaying prior, the most mass that can survive, and that can show k positives."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.cells.cell_sums import whole_pool
from verify.library.cells.geometric_tails import cell_bounds_the_tail
from verify.library.posteriors.adjacent_cells import density_falls
from verify.trusted.language.statements import Model

_RATIO = "gamma*(t - j)/(gamma*(t - j) + t)"
CAP = {"cap(i)": f"(G + 1)/(G + t)*prod({_RATIO}, j, 0, i - 1)"}

_lemma = partial(Claim, kind="extension", expected="proved")


def _survivors(proof: Proof) -> None:
    """F vanishes at both ends, and its slope is at most g times the density."""
    proof.let({"F(x)": "((1 - x)^t - (1 - x))*shape(x)", "g(x)": "G + 1 - (G + t)*(1 - x)^(t - 1)"})
    with proof.show("forall p in [0, 1]: 0 < p < 1 implies diff(F(p), p) <= g(p)*shape(p)"):
        proof.have("(1 - p)^(t - 1) <= 1")
        names = {"x": "(1 - p)^(t - 1)", "w": "shape(p)", "d": "(1 - p)*diff(shape(p), p)"}
        proof.done([proof.algebra("(1 - x)*(d + G*w) >= 0", ["x <= 1", "d >= -G*w"], **names)])
    proof.have("F(0) == 0 and F(1) == 0")
    parts = proof.rule("by-parts", w="x -> shape(x)", f="x -> F(x)", g="x -> g(x)")
    proof.have("integral(shape(p), p, 0, 1)*expect(g(p)) >= 0", by=[parts, "F(0) == 0", "F(1) == 0"])


survivors = _lemma(
    "library/g-decaying-survivors",
    title="No G-decaying prior keeps more alive than the tail prior",
    model=Model("g-decaying"),
    shows="(G + t)*alive(t) <= G + 1",
    proof=_survivors,
)


def _next_share(proof: Proof) -> None:
    proof.use(density_falls)
    cell_bounds_the_tail(proof)


next_share = _lemma(
    "library/cell-bounds-the-tail",
    title="A cell bounds the mass above it",
    model=Model("g-decaying", "1 - (1 - p)^gamma"),
    shows="t*tail(t, k + 1) <= gamma*(t - k)*n(t, k)",
    proof=_next_share,
)


def last_factor(proof: Proof) -> None:
    """Learn cap(i + 1) from cap(i)."""
    last = proof.rule("product-last", f=f"j -> {_RATIO}", a="0", b="i")
    proof.have(f"cap(i + 1) == cap(i)*{_RATIO.replace('j', 'i')}", by=[last])


def _capped(proof: Proof) -> None:
    proof.have("tail(t, 0) <= cap(0)", by=[proof.use(whole_pool), proof.use(survivors)])
    with proof.induction("forall i in 0..t: tail(t, i) <= cap(i)"):
        proof.use(next_share, k="i")
        proof.have("tail(t, i) == n(t, i) + tail(t, i + 1)", by=[])
        last_factor(proof)
        proof.algebra(
            "b <= y",
            ["y == x*r/(r + t)", "a <= x", "a == m + b", "t*b <= r*m", "r >= 0", "t > 0"],
            a="tail(t, i)",
            b="tail(t, i + 1)",
            m="n(t, i)",
            r="gamma*(t - i)",
            x="cap(i)",
            y="cap(i + 1)",
        )
    proof.at("forall i in 0..t: tail(t, i) <= cap(i)", "k")


capped = _lemma(
    "library/g-decaying-tail",
    title="The most mass with k or more positives",
    model=next_share.model,
    where=CAP,
    given=["k <= t"],
    shows="tail(t, k) <= cap(k)",
    proof=_capped,
)

CLAIMS = [survivors, next_share, capped]
