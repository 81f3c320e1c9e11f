"""Under a tail prior, what one step does to a cell: the estimates behind the half-horizon bound."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.cells.cell_flows import FLOWS, failing_mass, next_cell_fails, rising_mass
from verify.library.closed_forms.tail_priors import (
    EXPONENT,
    MOMENT,
    TAIL,
    cell_moment,
    one_more_positive,
    survival,
)
from verify.library.one_time.one_time_welfare import occupied

WIDTH = {"A": "G + t + gamma*(t + 1)"}

_lemma = partial(Claim, kind="extension", model=TAIL, expected="proved")


def _one_more_survival(proof: Proof) -> None:
    proof.let(a="G + c + 1")
    proof.have("H(c + 1, 0) > 0")
    proof.use(survival)
    proof.use(survival, c="c + 1")
    both = "(z + i + 1)*H(c + 1, i) <= z*H(c, i) and a*H(c, i) <= (a + i + 1)*H(c + 1, i)"
    proof.algebra(
        "(z + 1)*y <= z*x and d*x <= (d + 1)*y",
        ["d*x == (d + 1)*y", "0 < d <= z", "y > 0"],
        x="H(c, 0)",
        y="H(c + 1, 0)",
        d="a",
    )
    with proof.induction(f"forall i in 0..k: {both}"):
        proof.use(one_more_positive, k="i")
        proof.use(one_more_positive, k="i", c="c + 1")
        proof.have("H(c + 1, i + 1) > 0")
        moments = {"x": "H(c, i)", "y": "H(c + 1, i)", "x1": "H(c, i + 1)", "y1": "H(c + 1, i + 1)"}
        values = {"d": "a + (i + 1)*gamma", "e": "(i + 1)*gamma", "w": "a", **moments}
        step = ["d*x1 == e*x", "(d + 1)*y1 == e*y", "e > 0"]
        proof.algebra("(z + i + 1)*(d + 1)*y1 <= z*d*x1", [*step, "(z + i + 1)*y <= z*x"], **values)
        proof.algebra("w*d*x1 <= (w + i + 1)*(d + 1)*y1", [*step, "w*x <= (w + i + 1)*y"], **values)
        proof.algebra(
            "(z + i + 2)*y1 <= z*x1",
            ["(z + i + 1)*(d + 1)*y1 <= z*d*x1", "0 < d <= z", "i >= 0", "y1 > 0"],
            **values,
        )
        proof.algebra(
            "w*x1 <= (w + i + 2)*y1",
            ["w*d*x1 <= (w + i + 1)*(d + 1)*y1", "d >= w + i + 1", "d > 0", "y1 > 0"],
            **values,
        )
    proof.at(f"forall i in 0..k: {both}", "k")


one_more_survival = _lemma(
    "library/tail-one-more-survival",
    title="One more survival's cost, from both sides",
    where=MOMENT,
    given=["gamma >= 1", "c >= 0", "k >= 0", "z >= G + c + 1 + k*gamma"],
    shows="(z + k + 1)*H(c + 1, k) <= z*H(c, k) and (G + c + 1)*H(c, k) <= (G + c + k + 2)*H(c + 1, k)",
    proof=_one_more_survival,
)


def _survival_in_a_cell(proof: Proof) -> None:
    proof.let(MOMENT, c=EXPONENT)
    for m in ("0", "1"):
        proof.use(cell_moment, m=m, r="0")
    proof.use(one_more_survival, c="c", z="A + 1")
    proof.algebra(
        "(z + k + 1)*y <= z*x and d*x <= (d + k + 1)*y",
        ["(z + k + 1)*w <= z*v", "d*v <= (d + k + 1)*w", "x == v", "y == w"],
        x="h(1, t, k)",
        y="h(1 - p, t, k)",
        v="H(c, k)",
        w="H(c + 1, k)",
        z="A + 1",
        d="a",
    )


_CELL = {**WIDTH, "a": "G + t + gamma*(t - k)"}

survival_in_a_cell = _lemma(
    "library/tail-survival-in-a-cell",
    title="The chance to survive, from both sides",
    where=_CELL,
    given=["gamma >= 1"],
    shows="(A + k + 2)*h(1 - p, t, k) <= (A + 1)*h(1, t, k) and a*h(1, t, k) <= (a + k + 1)*h(1 - p, t, k)",
    proof=_survival_in_a_cell,
)


def _risers(proof: Proof) -> None:
    proof.let(MOMENT, c=EXPONENT, m="T - t")
    for power in ("1", "m"):
        proof.use(cell_moment, m=power, r="0")
        proof.use(cell_moment, t="t + 1", k="k + 1", m=f"{power} - 1", r="0")
        proof.use(one_more_positive, c=f"c + {power}")
        proof.algebra(
            "d*y == e*x",
            ["d*w == e*v", "x == v", "y == w"],
            x=f"h((1 - p)^{power}, t, k)",
            y=f"h((1 - p)^({power} - 1), t + 1, k + 1)",
            v=f"H(c + {power}, k)",
            w=f"H(c + {power}, k + 1)",
            d=f"A + {power}",
            e="(k + 1)*gamma",
        )
    proof.algebra(
        "(1 - (y1 - ym)/y1)*dm*x1 == (1 - (x0 - xm)/x0)*d1*x0",
        ["d1*y1 == e*x1", "dm*ym == e*xm", "x0 > 0", "y1 > 0"],
        x0="h(1, t, k)",
        x1="h(1 - p, t, k)",
        xm="h((1 - p)^m, t, k)",
        y1="h(1, t + 1, k + 1)",
        ym="h((1 - p)^(m - 1), t + 1, k + 1)",
        d1="A + 1",
        dm="A + m",
        e="(k + 1)*gamma",
    )


risers = _lemma(
    "library/tail-utility-of-the-risers",
    title="The risers' utility, against their old cell's",
    where=WIDTH,
    shows="(1 - U(t + 1, k + 1))*(A + T - t)*h(1 - p, t, k) == (1 - U(t, k))*(A + 1)*h(1, t, k)",
    proof=_risers,
)


def _failures(proof: Proof) -> None:
    proof.use(rising_mass)
    with proof.case("k == t"):
        proof.use(failing_mass)
        proof.algebra("z*F >= (t - k)*S", ["k == t", "F >= 0", "z > 0"], z="A + 1", F="failing", S="rising")
    proof.use(occupied, k="k + 1")
    cell_fails = proof.have("n(t, k + 1)*mu(t, k + 1) == binomial(t, k + 1)*h(p, t, k + 1)", by=[])
    proof.have("failing >= binomial(t, k + 1)*h(p, t, k + 1)", by=[proof.use(next_cell_fails), cell_fails])
    proof.use(survival_in_a_cell, k="k + 1")
    proof.have("h(1 - p, t, k + 1) >= h(1, t + 1, k + 1)", by=[])
    proof.rule("binomial-step", a="t", b="k")
    cell = {"z": "A + 1", "w": "h(p, t, k + 1)", "y": "h(1, t + 1, k + 1)"}
    proof.algebra(
        "z*w >= (k + 1)*y", ["z*w >= (k + 2)*x", "x >= y > 0", "k >= 0"], x="h(1 - p, t, k + 1)", **cell
    )
    proof.algebra(
        "z*F >= (t - k)*S",
        ["z*w >= (k + 1)*y", "F >= d*w", "S == b*y", "(k + 1)*d == (t - k)*b", "d > 0", "z > 0"],
        F="failing",
        S="rising",
        b="binomial(t, k)",
        d="binomial(t, k + 1)",
        **cell,
    )


failures = _lemma(
    "library/tail-failures-against-risers",
    title="The failures above k, against those who rise",
    where={**WIDTH, **FLOWS},
    given=["gamma >= 1"],
    shows="(A + 1)*failing >= (t - k)*rising",
    proof=_failures,
)

CLAIMS = [risers, failures, survival_in_a_cell, one_more_survival]
