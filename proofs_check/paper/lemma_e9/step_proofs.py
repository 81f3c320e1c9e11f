"""Proofs of the true steps in the printed proof of Lemma E.9. They use the steps' own abbreviations."""

from verify import Claim, Proof
from verify.library.posteriors.adjacent_cells import by_parts

_MASSES = {
    "mass": "h(1, t + 1, k + 1)",
    "lower_mass": "(k + 1)*gamma*h(1, t + 1, k)",
    "lower_moment": "(k + 1)*gamma*h(p, t + 1, k)",
}


def earlier_mean(proof: Proof) -> None:
    """Off the point p = 1, which has no mass, `back` turns one cell's weight into the other's."""
    proof.let(
        {
            "earlier(p)": "(1 - p)^(t - 1)*w(p)",
            "reweighted(p)": "(1 - p)^t*s(p)^(k + 1)*(1 - s(p))^(t - k)*back(p)",
        }
    )
    with proof.show("forall x in [0, 1]: reweighted(x) == earlier(x)*(1 - if(x == 1, 1, 0))") as same:
        with proof.case("x == 1"):
            proof.done([proof.have("if(x < 1, 1, 0) == 0"), proof.have("if(x == 1, 1, 0) == 1")])
        proof.done([proof.have("if(x < 1, 1, 0) == 1"), proof.have("if(x == 1, 1, 0) == 0")])
    proof.rule("expect-point", x="1")
    for factor in ("1", "p"):
        punctured = f"{factor}*earlier(p)*(1 - if(p == 1, 1, 0))"
        with proof.show(f"forall p in [0, 1]: {punctured} == {factor}*reweighted(p)"):
            proof.at(same, "p")
            proof.algebra(
                f"{factor}*a == {factor}*b",
                ["a == b"],
                a="earlier(p)*(1 - if(p == 1, 1, 0))",
                b="reweighted(p)",
            )
        proof.rule(
            "bounded-congruence", f=f"p -> {punctured}", g=f"p -> {factor}*reweighted(p)", a="0", b="1"
        )
        null = proof.rule("expect-null", f="p -> if(p == 1, 1, 0)", g=f"p -> {factor}*earlier(p)")
        with proof.pointwise(f"expect({punctured}) == expect({factor}*reweighted(p))") as inside:
            proof.done([proof.at(same, "p")])
        proof.have(f"h({factor}*back(p), t + 1, k + 1) == h({factor}, t, k + 1)", by=[null, inside])
    proof.have("h(back(p), t + 1, k + 1) > 0")
    proof.algebra(
        "a/b == (c/z)/(d/z)",
        ["c == a", "d == b", "b > 0", "z > 0"],
        a="h(p, t, k + 1)",
        b="h(1, t, k + 1)",
        c="h(p*back(p), t + 1, k + 1)",
        d="h(back(p), t + 1, k + 1)",
        z="h(1, t + 1, k + 1)",
    )


def _in_terms_of_cells(proof: Proof) -> None:
    proof.let(_MASSES)
    proof.have("expect((1 - p)^t*in_p(p)) == lower_mass")
    proof.have("expect((1 - p)^t*p*in_p(p)) == lower_moment")


def integration_by_parts(proof: Proof, bounds: Claim) -> None:
    proof.let(
        {
            "Z": "integral(shape(p), p, 0, 1)",
            "rest(p)": "(1 - p)^t*(w(p)*(1 - p) + p*in_p(p) - gamma*(t - k)*p*w(p))/alive(t + 1)",
            "whole(p)": "p*w(p)*later(p)*(1 - p)",
            "fall(p)": "-p*w(p)*change(p)",
        }
    )
    proof.rule("density", w="p -> shape(p)")
    proof.rule("density-integral", w="p -> shape(p)", f="p -> rest(p)/Z")
    with proof.show(
        "forall x in [0, 1]: 0 < x < 1 implies diff(whole(x), x) == rest(x)*P(x) - fall(x) and fall(x) >= 0"
    ):
        proof.use(bounds)
        proof.algebra(
            "-a*c >= 0",
            ["a >= 0", "c <= -(t + 1)*d", "d >= 0", "t >= 1"],
            a="x*w(x)",
            c="change(x)",
            d="later(x)",
        )
    parts = proof.rule(
        "fundamental-exact", f="p -> whole(p)", g="p -> rest(p)*P(p)", w="p -> fall(p)", a="0", b="1"
    )
    ends = proof.have("whole(0) == 0 and whole(1) == 0")
    exact = proof.have("integral(fall(p), p, 0, 1) == integral(rest(p)*P(p), p, 0, 1)", by=[parts, ends])
    as_mean = proof.algebra(
        "a == b", ["a == Z*(b/Z)", "Z > 0"], a="integral(rest(p)*P(p), p, 0, 1)", b="expect(rest(p))", Z="Z"
    )
    proof.done([exact, as_mean])


def _moment_bounds(proof: Proof) -> None:
    lower = proof.use(by_parts, f="p -> p", b="p -> 1 - p")
    upper = proof.use(by_parts, f="p -> -p", b="p -> G*p - (1 - p)")
    proof.have("(D + 1)*m - 1 <= lower_moment/mass <= (D + G + 1)*m - 1", by=[lower, upper])


def _mass_bounds(proof: Proof) -> None:
    lower = proof.use(by_parts, f="p -> 1", b="p -> 0")
    upper = proof.use(by_parts, f="p -> -1", b="p -> G")
    proof.have("D <= lower_mass/mass <= D + G", by=[lower, upper])


def numerator(proof: Proof) -> None:
    _in_terms_of_cells(proof)
    _moment_bounds(proof)
    proof.have("pool(p*in_p(p), t + 1)/pool(w(p), t + 1) == lower_moment/mass")


def denominator(proof: Proof) -> None:
    _in_terms_of_cells(proof)
    _mass_bounds(proof)
    proof.have("pool(in_p(p), t + 1)/pool(w(p), t + 1) == lower_mass/mass")


def mean_bounds(proof: Proof) -> None:
    proof.let(_MASSES)
    _moment_bounds(proof)
    _mass_bounds(proof)
    proof.have("D > 0")
    proof.algebra(
        "a/(d + G) <= x <= b/d",
        ["a <= y <= b", "y == x*z", "d <= z <= d + G", "d > 0", "x >= 0"],
        a="(D + 1)*m - 1",
        b="(D + G + 1)*m - 1",
        d="D",
        x="mu(t + 1, k)",
        y="lower_moment/mass",
        z="lower_mass/mass",
    )


def gap(proof: Proof, bounds: Claim) -> None:
    proof.use(bounds)
    proof.have("0 < m < 1 and D > 0")
    proof.algebra(
        "(x - y)/(x*(1 - x)) <= bracket(x)/(d + G) and x*(1 - x) > 0",
        ["((d + 1)*x - 1)/(d + G) <= y", "0 < x < 1", "d > 0", "G >= 0"],
        x="m",
        y="mu(t + 1, k)",
        d="D",
    )


def one_rung(proof: Proof, bounds: Claim) -> None:
    proof.use(bounds)
    proof.algebra(
        "x >= y + (1 - (G + 1)*x)/d", ["y <= ((d + G + 1)*x - 1)/d", "d > 0"], x="m", y="mu(t + 1, k)", d="D"
    )


def _rungs_are_positive(proof: Proof) -> object:
    with proof.show("forall j in 1..k + 1: rung(j) > 0 and rung(j) != 0") as positive:
        proof.have("gamma*(t - j) >= 0")
    return positive


def all_rungs(proof: Proof, each: Claim) -> None:
    _rungs_are_positive(proof)
    with proof.termwise(
        "sum(mu(t + 1, j) - mu(t + 1, j - 1), j, 1, k + 1)"
        " >= sum((1 - (G + 1)*mu(t + 1, j))/rung(j), j, 1, k + 1)"
    ) as terms:
        proof.use(each, k="j - 1")
    proof.done([terms, proof.rule("sum-telescope", f="j -> mu(t + 1, j - 1)", a="1", b="k + 1")])


def naive_sum(proof: Proof) -> None:
    positive = _rungs_are_positive(proof)
    with proof.termwise("S >= sum(1/A, j, 1, k + 1)") as terms:
        proof.at(positive, "j")
        proof.have("gamma*(j - 1) >= 0")
        proof.algebra("1/x >= 1/y", ["0 < x <= y"], x="rung(j)", y="A")
    proof.done([terms, proof.rule("sum-telescope", f="j -> j", a="1", b="k + 1")])


def mean_from_sum(proof: Proof, added_up: Claim, rise: Claim, naive: Claim) -> None:
    positive = _rungs_are_positive(proof)
    proof.use(added_up)
    proof.use(naive)
    proof.have("S >= 0", by=["S >= (k + 1)/A"])
    proof.use(rise, k="0")
    with proof.induction("forall i in 1..k + 1: mu(t + 1, i) <= m", downward=True):
        proof.use(rise, k="i")
    with proof.termwise("sum(mu(t + 1, j)/rung(j), j, 1, k + 1) <= m*S"):
        proof.at(positive, "j")
        proof.at("forall i in 1..k + 1: mu(t + 1, i) <= m", "j")
        proof.algebra("x/r <= y/r", ["x <= y", "r > 0"], x="mu(t + 1, j)", y="m", r="rung(j)")
    proof.algebra(
        "x >= z/(1 + (G + 1)*z) and 1 + (G + 1)*z > 0",
        ["x >= y + z - (G + 1)*v", "y >= 0", "v <= x*z", "z >= 0", "G >= 0"],
        x="m",
        y="mu(t + 1, 0)",
        z="S",
        v="sum(mu(t + 1, j)/rung(j), j, 1, k + 1)",
    )


def smallest_mean(proof: Proof, from_sum: Claim, naive: Claim) -> None:
    proof.use(from_sum)
    proof.use(naive)
    with proof.show("(k + 1)/M <= S/(1 + (G + 1)*S)"):
        proof.algebra(
            "c/(a + c*g) <= z/(1 + g*z)",
            ["z >= c/a > 0", "a > 0", "c > 0", "g > 0"],
            a="A",
            c="k + 1",
            g="G + 1",
            z="S",
        )
