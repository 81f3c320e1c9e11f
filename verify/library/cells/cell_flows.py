"""Who rises above a count, and who fails out of it."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.cells.cell_sums import (
    cutoff_brackets,
    cutoff_range,
    cutoff_reaches,
    first_apart,
    flow,
    occupied,
)
from verify.trusted.language.statements import Instance, Model

FLOWS = {"rising": "n(t, k)*stilde(t, k)", "failing": "sum(n(t, j)*mu(t, j), j, k + 1, t)"}

_lemma = partial(Claim, kind="extension", model=occupied.model, where=FLOWS, expected="proved")
_of_any_function = partial(
    _lemma,
    functions=["f(p)"],
    given=["k >= 0", "bounded(f(p))"],
    example=Instance({"t": "2", "k": "1", "gamma": "2"}, {"f(p)": "p"}, prior="beta(1, 1)"),
)
_WEIGHTED = "sum(n(t, j)*E(f(p), t, j), j, k, t) == sum(binomial(t, j)*h(f(p), t, j), j, k, t)"


def _weighted(proof: Proof) -> None:
    with proof.termwise(_WEIGHTED):
        proof.use(occupied, k="j")
        proof.algebra("c*m*(v/m) == c*v", ["m > 0"], c="binomial(t, j)", m="h(1, t, j)", v="h(f(p), t, j)")


weighted = _of_any_function(
    "library/cell-means-as-integrals",
    title="Cell means times masses are integrals",
    where={},
    shows=_WEIGHTED,
    proof=_weighted,
)


def _risers(proof: Proof) -> None:
    proof.use(occupied)
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.have("h((1 - p)*s(p), t, k) == h(1, t + 1, k + 1)", by=[])
    cells = {"m": "h(1, t, k)", "x": "h((1 - p)*s(p), t, k)", "y": "h(1, t + 1, k + 1)"}
    values = {"c": "binomial(t, k)", "v": "h(f(p), t + 1, k + 1)"}
    proof.algebra("c*m*(x/m)*(v/y) == c*v", ["m > 0", "y > 0", "x == y"], **cells, **values)


risers = _of_any_function(
    "library/those-who-rise",
    title="Those who rise from k share the next cell's law",
    shows="rising*E(f(p), t + 1, k + 1) == binomial(t, k)*h(f(p), t + 1, k + 1)",
    proof=_risers,
)


def _flow_of_means(proof: Proof) -> None:
    later = proof.use(weighted, t="t + 1", k="k + 1")
    now = proof.use(weighted, k="k + 1", f="p -> (1 - p)*f(p)")
    proof.done([later, now, proof.use(risers), proof.use(flow)])


flow_of_means = _of_any_function(
    "library/flow-of-means",
    title="The total of f above k, one step on",
    shows="sum(n(t + 1, j)*E(f(p), t + 1, j), j, k + 1, t + 1) "
    "== rising*E(f(p), t + 1, k + 1) + sum(n(t, j)*E((1 - p)*f(p), t, j), j, k + 1, t)",
    proof=_flow_of_means,
)


def _rising_mass(proof: Proof) -> None:
    proof.have("h((1 - p)*s(p), t, k) == h(1, t + 1, k + 1)", by=[])
    proof.use(occupied, t="t + 1", k="k + 1")


rising_mass = _lemma(
    "library/mass-that-rises",
    title="The mass that rises from k",
    shows="rising == binomial(t, k)*h(1, t + 1, k + 1) > 0",
    proof=_rising_mass,
)


def _mass_above(proof: Proof) -> None:
    failures = proof.use(weighted, k="k + 1", f="p -> p")
    proof.done([failures, proof.use(rising_mass), proof.use(flow, f="p -> 1")])


mass_above = _lemma(
    "library/mass-above-a-count",
    title="The mass above k gains risers and loses failures",
    shows="tail(t + 1, k + 1) == tail(t, k + 1) + rising - failing",
    proof=_mass_above,
)


def _failing(proof: Proof) -> None:
    failures = proof.use(weighted, k="k + 1", f="p -> p")
    with proof.termwise("sum(binomial(t, j)*h(p, t, j), j, k + 1, t) >= 0") as total:
        proof.have("h(p, t, j) >= 0")
    proof.done([failures, total])


failing_mass = _lemma(
    "library/mass-that-fails",
    title="The mass that fails is not negative",
    given=["k >= 0"],
    shows="failing >= 0",
    proof=_failing,
)


def _rises_slowly(proof: Proof) -> None:
    proof.have("0 <= k <= t", by=[proof.use(cutoff_range), "k == cutoff(t)"])
    with proof.case("k == t"):
        proof.use(cutoff_range, t="t + 1")
    proof.use(occupied, k="k + 1")
    lower = [proof.use(mass_above, k="k + 1"), proof.use(failing_mass, k="k + 1")]
    split = proof.have("tail(t, k + 1) == n(t, k + 1) + tail(t, k + 2)", by=[])
    part = proof.have("n(t, k + 1)*stilde(t, k + 1) <= n(t, k + 1)", by=[])
    proof.have("tail(t + 1, k + 2) < B", by=[*lower, split, part, proof.use(cutoff_brackets)])
    proof.use(cutoff_reaches, t="t + 1", k="k + 2")


cutoff_rises_slowly = _lemma(
    "library/cutoff-rises-slowly",
    title="The next cutoff is below k + 2",
    where={},
    given=["k == cutoff(t)"],
    shows="cutoff(t + 1) < k + 2",
    proof=_rises_slowly,
)


carried_forward = _lemma(
    "library/utility-carried-forward",
    title="The utility that a cell carries forward",
    model=Model(signal="any", utility="any"),
    where={},
    shows="(1 - mu(t, k) - stilde(t, k))*U(t + 1, k) + stilde(t, k)*U(t + 1, k + 1) "
    "== E((1 - p)*u(p, t + 1), t, k)",
)


def _next_cell_fails(proof: Proof) -> None:
    proof.done([proof.use(failing_mass, k="k + 1"), *first_apart(proof, "n(t, i)*mu(t, i)", "k + 1", "t")])


next_cell_fails = _lemma(
    "library/failures-of-the-next-cell",
    title="The failures above k include the next cell's",
    given=["k >= 0"],
    shows="failing >= n(t, k + 1)*mu(t, k + 1)",
    proof=_next_cell_fails,
)

CLAIMS = [
    weighted,
    risers,
    flow_of_means,
    rising_mass,
    mass_above,
    failing_mass,
    cutoff_rises_slowly,
    carried_forward,
    next_cell_fails,
]
