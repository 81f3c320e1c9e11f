"""Closed forms under the tail prior Beta(1, G + 1) with the signal 1 - (1 - p)^γ."""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.cells.cell_sums import whole_pool
from verify.library.closed_forms.beta_posteriors import by_parts, product_of_ratios
from verify.trusted.language.statements import Instance, Model

TAIL = Model("beta(1, G + 1)", "1 - (1 - p)^gamma")
MOMENT = {"H(c, j)": "expect((1 - p)^c*s(p)^j)"}
EXPONENT = "t - 1 + gamma*(t - k)"

_closed_form = partial(Claim, kind="extension", model=TAIL, expected="proved")


def _survival(proof: Proof) -> None:
    areas = []
    for power in ("0", "c"):
        by_parts(
            proof,
            f"(1 - p)^(G + {power} + 1)",
            f"-(G + {power} + 1)*(1 - p)^{power}",
            [("1 - p", "G", power)],
        )
        proof.have(f"0^(G + {power} + 1) == 0")
        areas.append(
            proof.have(f"integral(shape(p), p, 0, 1)*(G + {power} + 1)*expect((1 - p)^{power}) == 1")
        )
    proof.done(areas)


survival = _closed_form(
    "closed-form/tail-survival",
    title="The moments of 1 - p under a tail prior",
    model=Model(TAIL.prior),
    given=["c >= 0"],
    shows="(G + c + 1)*expect((1 - p)^c) == G + 1",
    proof=_survival,
)


def _one_more_positive(proof: Proof) -> None:
    slope = "((k + 1)*gamma - (G + c + 1 + (k + 1)*gamma)*s(p))*(1 - p)^c*s(p)^k"
    by_parts(proof, "(1 - p)^(G + c + 1)*s(p)^(k + 1)", slope, [("1 - p", "G", "c")])
    proof.have("0^(G + c + 1) == 0 and 0^(k + 1) == 0")
    proof.have(f"integral(shape(p), p, 0, 1)*expect({slope}) == 0")


one_more_positive = _closed_form(
    "closed-form/tail-recurrence",
    title="One more positive under a tail prior",
    where=MOMENT,
    given=["c >= 0", "k >= 0"],
    shows="(G + c + 1 + (k + 1)*gamma)*H(c, k + 1) == (k + 1)*gamma*H(c, k)",
    proof=_one_more_positive,
)


def _cell_moment(proof: Proof) -> None:
    with proof.pointwise(f"h((1 - p)^m*s(p)^r, t, k) == H({EXPONENT} + m, k + r)"):
        for base, first, second in (
            ("s(p)", "k", "r"),
            ("1 - p", "t - 1", "gamma*(t - k)"),
            ("1 - p", EXPONENT, "m"),
        ):
            proof.rule("power-sum", x=base, a=first, b=second)
        proof.rule("power-power", x="1 - p", a="gamma", b="t - k")
        proof.algebra(
            "survive*clear*more*positive*extra == whole*signals",
            ["signals == positive*extra", "cell == survive*power", "whole == cell*more", "clear == power"],
            survive="(1 - p)^(t - 1)",
            clear="(1 - s(p))^(t - k)",
            power="(1 - p)^(gamma*(t - k))",
            cell=f"(1 - p)^({EXPONENT})",
            more="(1 - p)^m",
            whole=f"(1 - p)^({EXPONENT} + m)",
            positive="s(p)^k",
            extra="s(p)^r",
            signals="s(p)^(k + r)",
        )


cell_moment = _closed_form(
    "library/cell-as-a-signal-moment",
    title="A cell's integrals are moments of 1 - p and s",
    model=Model(signal=TAIL.signal),
    where=MOMENT,
    given=["m >= 0", "r >= 0"],
    shows=f"h((1 - p)^m*s(p)^r, t, k) == H({EXPONENT} + m, k + r)",
    proof=_cell_moment,
    example=Instance({"t": "2", "k": "1", "m": "1", "r": "1", "gamma": "2"}, prior="beta(1, 1)"),
)

_RATIO = "H(c + m, {0}) == H(c, {0})*prod((G + c + 1 + j*gamma)/(G + c + 1 + m + j*gamma), j, 0, {0})"


def _moment_ratio(proof: Proof) -> None:
    proof.let({"a(j)": "G + c + 1 + j*gamma"})
    proof.have(_RATIO.format("0"), by=[proof.use(survival), proof.use(survival, c="c + m")])
    with proof.induction(f"forall i in 0..k: {_RATIO.format('i')}"):
        proof.use(one_more_positive, k="i")
        proof.use(one_more_positive, k="i", c="c + m")
        proof.rule("product-last", f="j -> a(j)/(a(j) + m)", a="0", b="i + 1")
        moments = {"x": "H(c, i)", "x1": "H(c, i + 1)", "y": "H(c + m, i)", "y1": "H(c + m, i + 1)"}
        ratios = {"r": "prod(a(j)/(a(j) + m), j, 0, i)", "r1": "prod(a(j)/(a(j) + m), j, 0, i + 1)"}
        values = {"d": "a(i + 1)", "e": "(i + 1)*gamma", **moments, **ratios}
        proof.algebra("(d + m)*y1 == d*x1*r", ["y == x*r", "d*x1 == e*x", "(d + m)*y1 == e*y"], **values)
        proof.algebra("y1 == x1*r1", ["(d + m)*y1 == d*x1*r", "r1 == r*d/(d + m)", "d + m > 0"], **values)
    proof.at(f"forall i in 0..k: {_RATIO.format('i')}", "k")


moment_ratio = _closed_form(
    "closed-form/tail-moment-ratio",
    title="More survivals under a tail prior",
    where=MOMENT,
    given=["c >= 0", "m >= 0", "k >= 0"],
    shows=_RATIO.format("k"),
    proof=_moment_ratio,
)

_PRODUCT = "prod((a + j*gamma)/(a + {0} + j*gamma), j, 0, k)"
_START = {"a": "G + t + gamma*(t - k)"}


def _posterior(proof: Proof) -> None:
    proof.let(MOMENT, c=EXPONENT)
    proof.use(cell_moment, m="0", r="0")
    proof.use(cell_moment, r="0")
    proof.use(moment_ratio, c="c")
    cell = {"x": "h((1 - p)^m, t, k)", "y": "h(1, t, k)", "z": "H(c + m, k)", "w": "H(c, k)"}
    proof.algebra("x/y == r", ["x == z", "y == w", "z == w*r", "y > 0"], r=_PRODUCT.format("m"), **cell)


posterior = _closed_form(
    "closed-form/tail-posterior",
    title="The posterior moments under a tail prior",
    where=_START,
    given=["m >= 0"],
    shows=f"E((1 - p)^m, t, k) == {_PRODUCT.format('m')}",
    proof=_posterior,
    comment="The value is rational for every rational γ and m.",
)

utility = _closed_form(
    "closed-form/tail-utility",
    title="The expected utility under a tail prior",
    where=_START,
    shows=f"U(t, k) == 1 - {_PRODUCT.format('T - t')}",
    proof=lambda proof: proof.done([proof.use(posterior, m="T - t"), proof.have("E(1, t, k) == 1")]),
)


def _next_cell(proof: Proof) -> None:
    proof.let(MOMENT, c="t - 1 + gamma*(t - k - 1)")
    with proof.pointwise("H(c + gamma, k) == H(c, k) - H(c, k + 1)") as split:
        proof.done([proof.rule("power-sum", x="1 - p", a="c", b="gamma")])
    proof.have("h(1, t, k) == H(c, k) - H(c, k + 1)", by=[split, proof.use(cell_moment, m="0", r="0")])
    proof.use(cell_moment, k="k + 1", m="0", r="0")
    proof.use(one_more_positive, c="c")
    proof.rule("binomial-step", a="t", b="k")
    proof.algebra(
        "e*d*y == (t - k)*gamma*b*x",
        ["x == v - w", "y == w", "(e + (k + 1)*gamma)*w == (k + 1)*gamma*v", "(k + 1)*d == (t - k)*b"],
        x="h(1, t, k)",
        y="h(1, t, k + 1)",
        v="H(c, k)",
        w="H(c, k + 1)",
        b="binomial(t, k)",
        d="binomial(t, k + 1)",
        e="G + c + 1",
    )


next_cell = _closed_form(
    "closed-form/tail-neighbours",
    title="Neighbouring cells under a tail prior",
    shows="(G + t + gamma*(t - k - 1))*n(t, k + 1) == (t - k)*gamma*n(t, k)",
    proof=_next_cell,
)

_SHARE = "(G + t + gamma*(t - {0}))*n(t, {0}) == (G + t)*tail(t, {0})"


def _cell_share(proof: Proof) -> None:
    with proof.induction(f"forall i in 0..t: {_SHARE.format('i')}", downward=True) as above:
        split = proof.have("(G + t)*tail(t, i) == (G + t)*(n(t, i) + tail(t, i + 1))", by=[])
        proof.done([above, split, proof.use(next_cell, k="i")])
    proof.at(f"forall i in 0..t: {_SHARE.format('i')}", "k")


cell_share = _closed_form(
    "closed-form/tail-cell-share",
    title="A cell's share of those at or above it",
    shows=_SHARE.format("k"),
    proof=_cell_share,
)


def _mass(proof: Proof) -> None:
    proof.let({"d(i)": "gamma*(t - i) + G + t"})
    with proof.show("forall i in 0..k - 1: d(i) > 0 and d(i)*tail(t, i + 1) == gamma*(t - i)*tail(t, i)"):
        proof.algebra("gamma*x + y > 0", ["gamma > 0", "x >= 0", "y > 0"], x="t - i", y="G + t")
        split = proof.have("d(i)*tail(t, i) == d(i)*(n(t, i) + tail(t, i + 1))", by=[])
        proof.have(
            "d(i)*tail(t, i + 1) == gamma*(t - i)*tail(t, i)", by=[split, proof.use(cell_share, k="i")]
        )
    proof.use(product_of_ratios, m="k", f="i -> tail(t, i)", c="i -> gamma*(t - i)", d="i -> d(i)")
    proof.use(whole_pool)
    proof.use(survival, c="t - 1")
    proof.algebra(
        "x == (G + 1)/(G + t)*r",
        ["x == y*r", "y == z", "(G + t)*z == G + 1", "G + t > 0"],
        x="tail(t, k)",
        y="tail(t, 0)",
        z="alive(t)",
        r="prod(gamma*(t - j)/d(j), j, 0, k - 1)",
    )


mass = _closed_form(
    "closed-form/tail-mass",
    title="The mass with at least k positives",
    given=["k <= t"],
    shows="tail(t, k) == (G + 1)/(G + t)*prod(gamma*(t - j)/(gamma*(t - j) + G + t), j, 0, k - 1)",
    proof=_mass,
)

CLAIMS = [
    posterior,
    utility,
    mass,
    cell_share,
    next_cell,
    survival,
    one_more_positive,
    moment_ratio,
    cell_moment,
]
