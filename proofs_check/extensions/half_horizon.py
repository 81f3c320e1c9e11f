"""Beyond Theorem 4.3: under a tail prior, waiting gains only in the first half of the horizon."""

from functools import partial

from proofs_check.extensions.cell_sums import cutoff_range, cutoff_reaches
from proofs_check.extensions.one_step_change import (
    FLOWS,
    LOSES_AT_RATE,
    at_todays_price,
    failing_mass,
    next_cell_fails,
    rising_mass,
)
from proofs_check.extensions.one_time_welfare import occupied, welfare_at_cutoff
from proofs_check.extensions.tail_priors import (
    EXPONENT,
    MOMENT,
    TAIL,
    cell_moment,
    one_more_positive,
    survival,
)
from verify import Claim, Instance, Model, Proof

_extension = partial(Claim, kind="extension", model=TAIL, expected="proved")
_WIDTH = {"A": "G + t + gamma*(t + 1)"}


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


one_more_survival = _extension(
    "half-horizon/one-more-survival",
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


_CELL = {**_WIDTH, "a": "G + t + gamma*(t - k)"}

survival_in_a_cell = _extension(
    "half-horizon/survival-in-a-cell",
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


risers = _extension(
    "half-horizon/utility-of-the-risers",
    title="The risers' utility, against their old cell's",
    where=_WIDTH,
    shows="(1 - U(t + 1, k + 1))*(A + T - t)*h(1 - p, t, k) == (1 - U(t, k))*(A + 1)*h(1, t, k)",
    proof=_risers,
)


def _failures(proof: Proof) -> None:
    proof.use(rising_mass)
    with proof.case("k == t"):
        proof.use(failing_mass)
        proof.algebra("z*F >= (t - k)*S", ["k == t", "F >= 0", "z > 0"], z="A + 1", F="failing", S="rising")
    proof.use(occupied, k="k + 1")
    proof.have(
        "failing >= binomial(t, k + 1)*h(p, t, k + 1)",
        by=[
            proof.use(next_cell_fails),
            proof.have("n(t, k + 1)*mu(t, k + 1) == binomial(t, k + 1)*h(p, t, k + 1)", by=[]),
        ],
    )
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


failures = _extension(
    "half-horizon/failures-against-risers",
    title="The failures above k, against those who rise",
    where={**_WIDTH, **FLOWS},
    given=["gamma >= 1"],
    shows="(A + 1)*failing >= (t - k)*rising",
    proof=_failures,
)


def _at_the_cutoff(proof: Proof) -> None:
    proof.let({**_WIDTH, **FLOWS}, left="1 - U(t, k)", left_next="1 - U(t + 1, k + 1)")
    proof.have("0 <= k <= t", by=[proof.use(cutoff_range), "k == cutoff(t)"])
    proof.use(occupied)
    proof.use(occupied, t="t + 1", k="k + 1")
    proof.have("h(1 - p, t, k) > 0")
    proof.have("left > 0")
    for lemma in (rising_mass, risers, failures, survival_in_a_cell):
        proof.use(lemma)
    with proof.show(LOSES_AT_RATE.replace("rate", "1")):
        proof.use(occupied, k="i")
        with proof.pointwise("E((1 - p)*u(p, t + 1), t, i) <= E(u(p, t) - p, t, i)"):
            pass
    bound = proof.use(at_todays_price, rate="1")
    proof.have("rising*(left - left_next) > failing*left", by=[bound, "W(t + 1) > W(t)"])
    names = {"v": "left", "w": "left_next", "z": "A + 1", "d": "A + T - t"}
    proof.algebra(
        "w*d >= v*(z + k + 1)",
        ["w*d*y == v*z*x", "(z + k + 1)*y <= z*x", "v > 0", "y > 0"],
        x="h(1, t, k)",
        y="h(1 - p, t, k)",
        **names,
    )
    proof.algebra(
        "z*(v - w) > (t - k)*v",
        ["S*(v - w) > F*v", "z*F >= (t - k)*S", "S > 0", "v > 0", "z > 0"],
        S="rising",
        F="failing",
        **names,
    )
    proof.algebra(
        "d - z - k - 1 > t - k",
        ["w*d >= v*(z + k + 1)", "z*(v - w) > (t - k)*v", "0 < z <= d", "v > 0", "k <= t"],
        **names,
    )


_GAIN = {"G": "100", "gamma": "2", "T": "5", "t": "1", "B": "1/10000"}

at_the_cutoff = _extension(
    "half-horizon/at-the-cutoff",
    title="The same, with the cutoff named",
    given=["gamma >= 1", "k == cutoff(t)", "W(t + 1) > W(t)"],
    shows="2*(t + 1) < T",
    proof=_at_the_cutoff,
    example=Instance({**_GAIN, "k": "1"}),
)


def _theorem(proof: Proof) -> None:
    proof.use(cutoff_range)
    proof.use(at_the_cutoff, k="cutoff(t)")


theorem = _extension(
    "half-horizon",
    title="Under a tail prior, wait less than half the horizon",
    reading="Treatments are fully effective and the prior is Beta(1, G + 1). The signal is that of Assumption "
    "4.2, or s = p.",
    given=["gamma >= 1", "W(t + 1) > W(t)"],
    shows="2*(t + 1) < T",
    proof=_theorem,
    example=Instance(_GAIN),
    comment="Under a tail prior, a step of waiting gains only if it ends before half the horizon. Unlike t*, "
    "this does not depend on G, γ or the budget.",
)


def _attained(proof: Proof) -> None:
    proof.let(_WIDTH, a="G + t")
    shorter = proof.have("n(t + 1, t + 1) <= n(t, t)", by=[])
    proof.have("B <= n(t, t)", by=[shorter, "B <= n(t + 1, t + 1)"])
    proof.have("h(1 - p, t, t) > 0")
    welfare = [proof.use(top_cell, t=time) for time in ("t", "t + 1")]
    proof.have("1 - U(t, t) > 0")
    proof.use(risers, k="t")
    proof.use(survival_in_a_cell, k="t")
    cell = {"x": "h(1, t, t)", "y": "h(1 - p, t, t)", "z": "A + 1", "d": "A + T - t"}
    proof.algebra(
        "z*x < d*y",
        ["e*x <= (e + t + 1)*y", "(t + 1)*z < e*(t + 2)", "d == z + t + 2", "e > 0", "y > 0", "z > 0"],
        e="a",
        **cell,
    )
    left = {"v": "1 - U(t, t)", "w": "1 - U(t + 1, t + 1)"}
    sides = {"x": "(A + 1)*h(1, t, t)", "y": "(A + T - t)*h(1 - p, t, t)"}
    proof.algebra("w < v", ["w*y == v*x", "0 < x < y", "v > 0"], **left, **sides)
    better = proof.algebra("B*w < B*v", ["w < v", "B > 0"], **left)
    proof.done([*welfare, better])


def _top_cell(proof: Proof) -> None:
    proof.have("tail(t, t) >= B")
    proof.have(
        "cutoff(t) == t",
        by=[proof.use(cutoff_range), proof.have("cutoff(t) >= t", by=[proof.use(cutoff_reaches, k="t")])],
    )
    proof.have("treated(t, t) == B")
    proof.done([proof.use(welfare_at_cutoff, k="t"), "treated(t, t) == B"])


top_cell = _extension(
    "library/welfare-in-the-top-cell",
    title="A small budget is spent in the top cell",
    model=Model("atomless", TAIL.signal, "monotone"),
    given=["B <= n(t, t)"],
    shows="W(t) == B*U(t, t)",
    proof=_top_cell,
)

attained = _extension(
    "half-horizon/attained",
    title="Half the horizon is reached, for every t and γ",
    reading="T = 2t + 3 is the shortest horizon that the bound allows.",
    given=["gamma >= 1", "T == 2*t + 3", "G + t > (t + 1)*(gamma*(t + 1) + 1)", "B <= n(t + 1, t + 1)"],
    shows="W(t + 1) > W(t)",
    proof=_attained,
    example=Instance(_GAIN),
    comment="The bound cannot be improved: with a steep enough prior and a small budget, the last step that it "
    "allows does gain.",
)

for_mixtures = _extension(
    "half-horizon/without-tail-prior",
    title="Half the horizon, for any G-decaying prior",
    model=Model("g-decaying", TAIL.signal),
    given=theorem.given,
    shows=theorem.shows,
    expected="refuted",
    witness=Instance(
        {"G": "100", "gamma": "2", "T": "4", "t": "2", "B": "1/10000"},
        prior="0.001*beta(1,1) + 0.999*beta(1,101)",
    ),
    comment="The half-horizon bound fails for a mixture of two tail priors. In the witness the best of four "
    "times is the third.",
)

CLAIMS = [
    theorem,
    attained,
    for_mixtures,
    at_the_cutoff,
    risers,
    failures,
    survival_in_a_cell,
    one_more_survival,
    top_cell,
]
