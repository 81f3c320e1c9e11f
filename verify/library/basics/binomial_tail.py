"""The chance b(k, t, y) of more than k positives in t draws at rate y: one more draw, and a higher rate."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.trusted.language.statements import Instance

TAIL = {"b(i, m, y)": "sum(binomial(m, j)*y^j*(1 - y)^(m - j), j, i + 1, m)"}
WITH_SLOPE = {**TAIL, "db(y)": "t*binomial(t - 1, k)*y^k*(1 - y)^(t - 1 - k)"}


def _last_draw(proof: Proof) -> None:
    proof.let({"c(m, j)": "binomial(m, j)*y^j*(1 - y)^(m - j)"})
    claim = "forall i in 0..t - 1: b(i - 1, t - 1, y) == b(i, t, y) + (1 - y)*c(t - 1, i)"
    with proof.induction(claim, downward=True) as higher:
        pascal = proof.have("c(t, i + 1) == (1 - y)*c(t - 1, i + 1) + y*c(t - 1, i)", by=[])
        proof.done([higher, pascal])
    proof.done([proof.at(claim, "k")])


last_draw = Claim(
    "library/binomial-tail-and-the-last-draw",
    kind="extension",
    title="What the last draw takes from a binomial tail",
    where=WITH_SLOPE,
    given=["0 <= k < t", "0 <= y <= 1"],
    shows="b(k - 1, t - 1, y) == b(k, t, y) + (1 - y)*db(y)/t",
    expected="proved",
    proof=_last_draw,
)


def _slope(proof: Proof) -> None:
    """The derivatives of the terms telescope."""
    proof.let(
        {
            "term(j, z)": "binomial(t, j)*r(z)^j*(1 - r(z))^(t - j)",
            "edge(j)": "binomial(t, j)*j*r(x)^(j - 1)*(1 - r(x))^(t - j)*diff(r(z), z, x)",
        }
    )
    each = proof.rule("derivative-sum", f="j, z -> term(j, z)", a="k + 1", b="t", c="x")
    with proof.termwise(
        "sum(diff(term(j, z), z, x), j, k + 1, t) == sum(edge(j) - edge(j + 1), j, k + 1, t)"
    ) as terms:
        step = proof.rule("binomial-step", a="t", b="j")
        proof.done([step])
    telescoped = proof.rule("sum-telescope", f="j -> edge(j)", a="k + 1", b="t")
    last = proof.have("edge(t + 1) == 0", by=[proof.have("binomial(t, t + 1) == 0")])
    first = proof.have("edge(k + 1) == db(r(x))*diff(r(z), z, x)")
    proof.done([each, terms, telescoped, last, first])


tail_slope = Claim(
    "library/binomial-tail-slope",
    kind="extension",
    title="The derivative of a binomial tail, along any rate",
    functions=["r(x)"],
    where=WITH_SLOPE,
    given=["0 <= k < t", "0 < r(x) < 1", "differentiable(r(z), z, x)"],
    shows="diff(b(k, t, r(z)), z, x) == db(r(x))*diff(r(z), z, x)",
    expected="proved",
    proof=_slope,
    example=Instance({"t": "2", "k": "1", "x": "1/2"}, {"r(x)": "x"}),
)

CLAIMS = [last_draw, tail_slope]
