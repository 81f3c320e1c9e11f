"""How the expected utility and the active mass move with the parameters of a Beta prior.

Both are products with a variable number of factors, which no derivative rule or rewriting reaches.
"""

from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.closed_forms import beta_integrals, beta_posteriors, beta_quantities
from verify.library.closed_forms.beta_integrals import BETA, SURVIVING, moved
from verify.library.stating import fact, following
from verify.trusted.language.statements import Model

_of_products = partial(fact, model=Model(), integers=["m"])
_SURVIVING = {"surviving(x, y, m)": SURVIVING.format("x", "y", "m")}
_WORSE = ["0 < x <= v", "0 < w <= y"]  # Beta(v, w) is the riskier


def _in_order(proof: Proof) -> None:
    low, high = "surviving(v, w, r)", "surviving(x, y, r)"
    order = f"forall r in 0..m: 0 < {low} <= {high} and (r >= 1 and x + w < v + y implies {low} < {high})"
    with proof.induction(order):
        for a, b in ("vw", "xy"):
            proof.rule("product-last", f=f"i -> ({b} + i)/({a} + {b} + i)", a="0", b="r")
        ratios = {"c": "(w + r)/(v + w + r)", "d": "(y + r)/(x + y + r)"}
        proof.algebra(
            "0 < {c} <= {d} and (x + w < v + y implies {c} < {d})".format(**ratios), [*_WORSE, "r >= 0"]
        )
        products = {"L": low, "H": high, "M": low.replace("r)", "r + 1)"), "N": high.replace("r)", "r + 1)")}
        steps = ["M == L*c", "N == H*d", "0 < L <= H", "0 < c <= d"]
        proof.algebra("0 < M <= N", steps, **ratios, **products)
        with proof.show("x + w < v + y implies {M} < {N}".format(**products)):
            proof.algebra("M < N", [*steps, "c < d"], **ratios, **products)
    proof.at(order, "m")


in_order = _of_products(
    "beta-function/survival-is-ordered",
    title="A riskier Beta law leaves fewer survivors",
    where=_SURVIVING,
    given=[*_WORSE, "m >= 0"],
    shows="surviving(v, w, m) <= surviving(x, y, m) "
    "and (m >= 1 and x + w < v + y implies surviving(v, w, m) < surviving(x, y, m))",
    proof=_in_order,
)


def _slope(in_a: bool, proof: Proof) -> None:
    """The derivative of a product with one more factor, from that of the shorter."""
    x, y, sign = ("z + c", "d", "-") if in_a else ("c", "z + d", "")
    ratio = f"({y} + {{0}})/({x} + {y} + {{0}})"
    proof.let({"F(z, r)": f"surviving({x}, {y}, r)", "D(r)": f"{sign}diff(F(z, r), z, e)"})
    known = "differentiable(F(z, r), z, e) and F(e, r) > 0 and D(r) >= 0 and (r >= 1 implies D(r) > 0)"
    with proof.induction(f"forall r in 0..m: {known}"):
        longer = f"F(z, r)*{ratio.format('r')}"
        with proof.show(f"forall z in [e - 1, e + 1]: e - 1 < z < e + 1 implies {longer} == F(z, r + 1)"):
            proof.done([proof.rule("product-last", f=f"i -> {ratio.format('i')}", a="0", b="r")])
        proof.have(f"differentiable({longer}, z, e)")
        proof.rule("derivative-local", f=f"z -> {longer}", g="z -> F(z, r + 1)", a="e - 1", b="e + 1", c="e")
        at = {name: text.replace("z", "e") for name, text in (("X", x), ("Y", f"{y} + r"))}
        parts = {**at, "P": "F(e, r)", "Q": "D(r)"}
        slope = f"Q*Y/(X + Y) + P*{'Y' if in_a else 'X'}/(X + Y)^2"
        proof.algebra(f"{slope} > 0 and P*Y/(X + Y) > 0", ["X > 0", "Y > 0", "P > 0", "Q >= 0"], **parts)
        proof.have(f"{sign}diff({longer}, z, e) > 0")
        proof.rule("product-last", f=f"i -> {ratio.format('i').replace('z', 'e')}", a="0", b="r")
    proof.at(f"forall r in 0..m: {known}", "m")


def _slope_lemma(in_a: bool) -> Claim:
    product = "surviving(z + c, d, m)" if in_a else "surviving(c, z + d, m)"
    falls = f"{'-' if in_a else ''}diff({product}, z, e)"
    return _of_products(
        f"beta-function/survival-slope-in-{'a' if in_a else 'b'}",
        title=f"Survival {'falls in the first' if in_a else 'rises in the second'} parameter of a Beta law",
        where=_SURVIVING,
        given=["m >= 0", "e > 0", "c >= 0" if in_a else "c > 0", "d > 0" if in_a else "d >= 0"],
        shows=f"differentiable({product}, z, e) and {falls} >= 0 and (m >= 1 implies {falls} > 0)",
        proof=partial(_slope, in_a),
    )


_SLOPES = {in_a: _slope_lemma(in_a) for in_a in (True, False)}


def _statics(
    name: str, quantity: str, form: Claim, plain: Claim, shifts: tuple[str, str], steps: str, rises: bool
) -> list[Claim]:
    """For a quantity that is a product of `steps` survivals, or 1 less that, under the shifted law."""
    lemma = partial(fact, model=BETA)
    low, high = (moved(quantity), moved(quantity, "v", "w"))[:: 1 if rises else -1]
    word = "raises" if rises else "lowers"

    def ordered(proof: Proof) -> None:
        proof.use(form)
        proof.use(form, x="v", y="w")
        proof.use(in_order, m=steps, **{z: f"{z} + {shifts[z in 'yw']}" for z in "xyvw"})

    def by_slope(in_a: bool, proof: Proof) -> None:
        x, y, point = ("z", "y", "x") if in_a else ("x", "z", "y")
        product = SURVIVING.format(f"{x} + {shifts[0]}", f"{y} + {shifts[1]}", steps)
        closed, low, high = f"1 - {product}" if rises else product, f"{point}/2", f"2*{point}"
        c, d = (shifts[0], f"y + {shifts[1]}") if in_a else (f"x + {shifts[0]}", shifts[1])
        proof.use(_SLOPES[in_a], c=c, d=d, e=point, m=steps)
        with proof.show(
            f"forall z in [{low}, {high}]: {low} < z < {high} implies {closed} == {moved(quantity, x, y)}"
        ):
            proof.use(form, x=x, y=y)
        proof.have(f"differentiable({closed}, z, {point})")
        proof.rule(
            "derivative-local", f=f"z -> {closed}", g=f"z -> {moved(quantity, x, y)}", a=low, b=high, c=point
        )

    def slope(in_a: bool) -> Claim:
        body, point = (moved(quantity, "z"), "x") if in_a else (moved(quantity, y="z"), "y")
        signed = f"{'' if in_a == rises else '-'}diff({body}, z, {point})"
        return lemma(
            f"moving-beta/{name}-slope-in-{'a' if in_a else 'b'}",
            title=f"The {name}'s slope in the prior's {'first' if in_a else 'second'} parameter",
            given=["x > 0", "y > 0"],
            shows=f"differentiable({body}, z, {point}) and {signed} >= 0 "
            f"and ({steps} >= 1 implies {signed} > 0)",
            proof=following(*beta_integrals.FORMS, script=partial(by_slope, in_a)),
        )

    return [
        lemma(
            f"moving-beta/{name}-at-the-prior",
            title=f"The {name} at the prior's own parameters",
            shows=f"{quantity} == {moved(quantity, 'a', 'b')}",
            proof=following(
                *beta_integrals.FORMS,
                script=lambda proof: proof.done([proof.use(plain), proof.use(form, x="a", y="b")]),
            ),
        ),
        lemma(
            f"moving-beta/{name}-is-ordered",
            title=f"A riskier prior {word} the {name}",
            given=_WORSE,
            shows=f"{low} <= {high}",
            proof=following(script=ordered),
        ),
        lemma(
            f"moving-beta/{name}-is-strictly-ordered",
            title=f"A riskier prior {word} the {name} strictly, given a step",
            given=[*_WORSE, "x + w < v + y", f"{steps} >= 1"],
            shows=f"{low} < {high}",
            proof=following(script=ordered),
        ),
        slope(True),
        slope(False),
    ]


STATICS = [
    *_statics(
        "utility",
        "U(t, k)",
        beta_integrals.utility,
        beta_posteriors.utility,
        ("k", "2*t - k - 1"),
        "T - t",
        True,
    ),
    *_statics("pool", "alive(t)", beta_integrals.alive, beta_quantities.alive, ("0", "0"), "t - 1", False),
]
CLAIMS = [in_order, *_SLOPES.values(), *STATICS]
