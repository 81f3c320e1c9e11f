"""Proofs of the true steps in the printed proof of Lemma E.12. They use the steps' own abbreviations."""

from verify import Proof
from verify.library.basics.binomial_tail import last_draw, tail_slope
from verify.library.cells.cell_sums import cutoff_brackets, cutoff_range, flow, whole_pool
from verify.library.cells.geometric_tails import cell_bounds_the_tail, power_of_cutoff, tail_bound


def derivative_of_tail(proof: Proof) -> None:
    proof.let(
        {
            "up(j)": "binomial(t, j)*j*y^(j - 1)*(1 - y)^(t - j)",
            "down(j)": "binomial(t, j)*(t - j)*y^j*(1 - y)^(t - j - 1)",
            "both(j)": "binomial(t, j)*(j - t*y)*y^(j - 1)*(1 - y)^(t - j - 1)",
            "fewer(j)": "binomial(t - 1, j - 1)*y^(j - 1)*(1 - y)^(t - j - 1)",
            "same(j)": "binomial(t, j)*y^j*(1 - y)^(t - j - 1)",
            "c(m, j)": "binomial(m, j)*y^j*(1 - y)^(m - j)",
        }
    )

    def inner(term: str) -> str:
        return f"sum({term}, j, k + 1, t - 1)"

    for left, right in (
        ("up(j) - down(j)", "both(j)"),
        ("both(j)", "t*fewer(j) - t*same(j)"),
        ("(1 - y)*fewer(j)", "c(t - 1, j - 1)"),
        ("(1 - y)*same(j)", "c(t, j)"),
    ):
        with proof.termwise(f"{inner(left)} == {inner(right)}"):
            proof.done([])
    proof.have(f"sum(up(j), j, k + 1, t) == t*y^(t - 1) + {inner('up(j)')}", by=[])
    shifted = proof.rule("sum-shift", f="j -> c(t - 1, j)", a="k", b="t - 2", m="-1")
    split = proof.have("b(k - 1, t - 1, y) == sum(c(t - 1, j), j, k, t - 2) + y^(t - 1)", by=[])
    proof.have(f"b(k - 1, t - 1, y) == {inner('c(t - 1, j - 1)')} + y^(t - 1)", by=[shifted, split])
    proof.have(f"b(k, t, y) == {inner('c(t, j)')} + y^t", by=[])
    for term, rest in (("fewer(j)", "b(k - 1, t - 1, y) - y^(t - 1)"), ("same(j)", "b(k, t, y) - y^t")):
        proof.have(f"(1 - y)*{inner(term)} == {rest}")
        proof.algebra("t*a == t/(1 - y)*c", ["(1 - y)*a == c", "y < 1"], a=inner(term), c=rest)
    proof.have("t*y^(t - 1) + t/(1 - y)*(y^t - y^(t - 1)) == 0", by=[])
    proof.have("t/(1 - y)*(b(k - 1, t - 1, y) - b(k, t, y)) == db(y)", by=[proof.use(last_draw)])
    proof.use(tail_slope, r="z -> z", x="y")
    proof.have("diff(b(k, t, x), x, y) == db(y)")


def _as_one_integral(proof: Proof, t: str, k: str) -> object:
    term = f"binomial({t}, j)*(1 - p)^({t} - 1)*s(p)^j*(1 - s(p))^({t} - j)"
    swapped = proof.rule("expect-sum", f=f"j, p -> {term}", a=f"{k} + 1", b=t)
    return proof.have(f"tail({t}, {k} + 1) == expect((1 - p)^({t} - 1)*b({k}, {t}, s(p)))", by=[swapped])


def tail_mass(proof: Proof) -> None:
    _as_one_integral(proof, "t", "k")


def _both_tails(proof: Proof) -> list[object]:
    with proof.pointwise(
        "expect((1 - p)^(t - 2)*b(k - 1, t - 1, s(p)))"
        " == expect((1 - p)^(t - 2)*b(k, t, s(p))) + expect((1 - p)^(t - 2)*(1 - s(p))*db(s(p)))/t"
    ) as drawn:
        proof.use(last_draw, y="s(p)")
        proof.algebra(
            "w*x == w*y",
            ["x == y"],
            w="(1 - p)^(t - 2)",
            x="b(k - 1, t - 1, s(p))",
            y="b(k, t, s(p)) + (1 - s(p))*db(s(p))/t",
        )
    return [_as_one_integral(proof, "t", "k"), _as_one_integral(proof, "(t - 1)", "(k - 1)"), drawn]


def difference(proof: Proof) -> None:
    facts = _both_tails(proof)
    for time in ("t - 1", "t"):
        facts.append(proof.rule("inverse", x=f"alive({time})"))
    proof.done(facts)


def difference_bound(proof: Proof) -> None:
    facts = _both_tails(proof)
    with proof.pointwise(
        "expect(earlier(p)*b(k, t, s(p))) - expect((1 - p)^(t - 1)*b(k, t, s(p)))"
        " == expect(earlier(p)*p*b(k, t, s(p)))"
    ) as failed:
        proof.done([])
    with proof.pointwise("expect(earlier(p)*p*b(k, t, s(p))) >= 0") as dropped:
        proof.have("b(k, t, s(p)) >= 0")
    survived = proof.have(
        "expect(earlier(p)*(1 - s(p))*db(s(p)))/t >= alive(t)/t*pool((1 - s(p))*db(s(p)), t)", by=[]
    )
    proof.done([*facts, failed, dropped, survived])


def _density_falls(proof: Proof) -> None:
    with proof.show("forall z in [x, (x + 1)/2]: -shape(z) >= -shape(x)"):
        pass
    proof.rule("slope-at-minimum", f="z -> -shape(z)", a="x", b="(x + 1)/2")
    proof.have("diff(shape(p), p, x) <= 0")
    proof.have("diff(now(p)*(1 - p), p, x) <= -t*now(x)")


def density_derivative(proof: Proof) -> None:
    _density_falls(proof)
    proof.have("ds(x) > 0")
    proof.algebra(
        "a/gamma/d <= -t/gamma*c/d",
        ["a <= -t*c", "d > 0", "gamma > 1"],
        a="diff(now(p)*(1 - p), p, x)",
        c="now(x)",
        d="ds(x)",
    )


def by_parts(proof: Proof) -> None:
    proof.let(
        {
            "Z": "integral(shape(p), p, 0, 1)",
            "tail_at(p)": "b(k, t, s(p))",
            "whole(p)": "tail_at(p)*now(p)*(1 - p)/gamma",
            "rest(p)": "(1 - p)^(t - 1)*(1 - s(p))*db(s(p))/alive(t)",
            "fall(p)": "-tail_at(p)*diff(now(z)*(1 - z)/gamma, z, p)",
        }
    )
    proof.rule("density", w="p -> shape(p)")
    mean = proof.rule("density-integral", w="p -> shape(p)", f="p -> rest(p)/Z")
    proof.rule(
        "continuous-sum", f="j, p -> binomial(t, j)*s(p)^j*(1 - s(p))^(t - j)", a="k + 1", b="t", c="0", d="1"
    )
    with proof.show(
        "forall x in [0, 1]: 0 < x < 1 implies differentiable(whole(x), x)"
        " and diff(whole(x), x) == rest(x)*P(x) - fall(x) and fall(x) >= 0"
    ):
        proof.use(tail_slope, r="p -> s(p)")
        _density_falls(proof)
        proof.algebra("-a*c >= 0", ["a >= 0", "c <= 0"], a="tail_at(x)", c="diff(now(z)*(1 - z)/gamma, z, x)")
    parts = proof.rule(
        "fundamental-exact", f="p -> whole(p)", g="p -> rest(p)*P(p)", w="p -> fall(p)", a="0", b="1"
    )
    with proof.termwise("tail_at(0) == 0") as none:
        pass
    ends = proof.have("whole(0) == 0 and whole(1) == 0", by=[none])
    proof.done([proof.have("integral(fall(p), p, 0, 1) == expect(rest(p))", by=[parts, ends, mean])])


def one_more_positive(proof: Proof) -> None:
    """Of those with k positives at t - 1, the ones who show a negative outweigh the tail at t, over γ."""
    at_k = cell_bounds_the_tail(proof)
    proof.let(stayed="binomial(t - 1, k)*h(1, t, k)")
    moved = proof.use(flow, t="t - 1", f="p -> 1")
    with proof.termwise(
        "sum(binomial(t - 1, j)*h(1 - p, t - 1, j), j, k + 1, t - 1) <= tail(t - 1, k + 1)"
    ) as up:
        pass
    cell = proof.have("n(t - 1, k) >= stayed + binomial(t - 1, k)*h(1, t, k + 1)", by=[])
    split = proof.have("tail(t - 1, k) == n(t - 1, k) + tail(t - 1, k + 1)", by=[])
    proof.have("tail(t - 1, k) >= tail(t, k + 1) + stayed", by=[moved, up, cell, split])
    share = proof.have("t*stayed == (t - k)*n(t, k)", by=[])
    proof.have("t*(gamma*stayed - tail(t, k + 1)) >= 0", by=[at_k, share])
    proof.algebra(
        "gamma/(gamma + 1)*a >= b",
        ["a >= b + c", "t*(gamma*c - b) >= 0", "t >= 1", "gamma > 1"],
        a="tail(t - 1, k)",
        b="tail(t, k + 1)",
        c="stayed",
    )


def repeated(proof: Proof) -> None:
    proof.let(start="if(k < t, alive(t - k), 1)")
    with proof.show("alive(t) <= start"):
        with proof.case("k < t"):
            with proof.pointwise("alive(t) <= alive(t - k)") as fewer:
                proof.rule("power-sum", x="1 - p", a="t - k - 1", b="k")
                proof.have("(1 - p)^k <= 1")
            proof.done([fewer, proof.have("if(k < t, 1, 0) == 1")])
        proof.done([proof.have("alive(t) <= 1"), proof.have("if(k < t, 1, 0) == 0")])
    proof.use(tail_bound)
    product = proof.rule("power-product", x="1 + 1/gamma", y="gamma/(gamma + 1)", a="k")
    one = proof.rule("congruence", f="x -> x^k", x="(1 + 1/gamma)*(gamma/(gamma + 1))", y="1")
    proof.have("(1 + 1/gamma)^k*(gamma/(gamma + 1))^k == 1", by=[product, one])
    proof.algebra(
        "y*c >= a",
        ["x*a <= b", "b <= c", "x*y == 1", "x > 0", "y > 0"],
        a="tail(t, k)",
        b="alive(t)",
        c="start",
        x="(1 + 1/gamma)^k",
        y="(gamma/(gamma + 1))^k",
    )


def covers_the_budget(proof: Proof) -> None:
    proof.use(cutoff_range)
    proof.use(cutoff_brackets, k="cutoff(t)")
    with proof.case("cutoff(t) <= 0"):
        same = proof.rule("congruence", f="i -> tail(t, i)", x="cutoff(t)", y="0")
        proof.done([same, proof.use(whole_pool), "B <= alive(t)"])


def logarithm_bound(proof: Proof, x: str = "x") -> None:
    inverse = proof.rule("ln-product", x=f"1 + {x}", y=f"1/(1 + {x})")
    one = proof.rule("congruence", f="z -> ln(z)", x=f"(1 + {x})*(1/(1 + {x}))", y="1")
    tangent = proof.rule("ln-tangent", x=f"1/(1 + {x})")
    proof.have(f"ln(1 + {x}) >= {x}/(1 + {x})", by=[inverse, one, tangent])


def by_logarithms(proof: Proof) -> None:
    proof.have("alive(t) <= 1")
    power_of_cutoff(proof, "1")
    logarithm_bound(proof, "(1/gamma)")
    proof.have("ln(1 + 1/gamma) > 0")
    proof.algebra("c <= y/x", ["c*x <= y", "x > 0"], c="cutoff(t)", x="ln(1 + 1/gamma)", y="ln(1/B)")
