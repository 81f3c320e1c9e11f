"""What one more positive adds to expected utility, by parts against u - U(t + 1, k)."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.basics.utility_shape import slope_positive, under_tangent, under_the_rate
from verify.library.posteriors.adjacent_cells import WITH_MEAN, bracket, by_parts
from verify.trusted.language.statements import Model


def _by_parts_against_the_utility(proof: Proof) -> None:
    proof.let({"v(x)": "l2 - u(x, t + 1)"}, L="slope(t + 1)", low="U(t + 1, k)", high="U(t + 1, k + 1)")
    proof.use(slope_positive, t="t + 1")
    proof.have("h(1, t + 1, k) > 0 and h(1, t + 1, k + 1) > 0")
    proof.have("0 < m <= 1")
    with proof.pointwise("h(u(p, t + 1), t + 1, k) >= 0"):
        proof.use(under_tangent, t="t + 1")
    with proof.pointwise("h(v(p), t + 1, k) >= 0") as room:
        with proof.case("p == 1"):
            pass
        proof.use(under_the_rate, t="t + 1")
    with proof.pointwise("h(u(p, t + 1) - L*p, t + 1, k + 1) <= 0") as tangent:
        proof.done([proof.use(under_tangent, t="t + 1")])
    proof.have("low >= 0", by=[])
    proof.have("low <= l2", by=[room])
    proof.have("high <= L*m", by=[tangent])
    proof.at("forall j in 1..T: u(0, j) == 0", "t + 1")
    proof.have("L <= l2*L", by=["u(0, t + 1) == 0", "L <= v(0)*L"])

    proof.let({"b(x)": "v(x)*(L + G*low/l2)"})
    with proof.show(
        "forall p in [0, 1]: 0 < p < 1 implies (1 - p)*diff(u(p, t + 1) - low, p) <= b(p) "
        "and (1 - p)*diff(u(p, t + 1) - low, p) <= b(p) + G*(u(p, t + 1) - low)"
    ):
        proof.use(under_tangent, t="t + 1")
        proof.use(under_the_rate, t="t + 1")
        bounds = proof.algebra(
            "d <= (l2 - x)*(c + G*y/l2) and d <= (l2 - x)*(c + G*y/l2) + G*(x - y)",
            ["d <= (l2 - x)*c", "0 <= x <= l2", "0 <= y <= l2", "G >= 0", "l2 > 0"],
            d="(1 - p)*diff(u(p, t + 1), p)",
            x="u(p, t + 1)",
            y="low",
            c="L",
        )
        proof.done([bounds])
    parts = proof.use(by_parts, f="p -> u(p, t + 1) - low", b="p -> b(p)")
    proof.have("D*(high - low) <= (l2 - high)*(L + G*low/l2)", by=[parts])

    names = {"x": "high", "y": "low", "c": "L", "d": "D", "a": "m"}
    proof.algebra(
        "(x - y)*(d + c + G) <= (l2 - y)*c*(1 + G*a)",
        [
            "d*(x - y) <= (l2 - x)*(c + G*y/l2)",
            "x <= c*a",
            "c <= l2*c",
            "y <= l2",
            "G >= 0",
            "l2 > 0",
            "a > 0",
        ],
        **names,
    )
    proof.use(bracket)
    proof.algebra(
        "1 + G*a <= a*e*(d + c + G)",
        ["1 + G*a <= a*e*(d + (1 - a)*G)", "a > 0", "e >= 0", "c >= 0", "G >= 0"],
        e="K",
        **names,
    )
    proof.algebra(
        "x - y <= c*(l2 - y)*a*e",
        ["(x - y)*w <= (l2 - y)*c*z", "z <= a*e*w", "w > 0", "y <= l2", "c >= 0"],
        w="D + L + G",
        z="1 + G*m",
        e="K",
        **names,
    )


utility_gap = Claim(
    "library/utility-gap",
    kind="extension",
    title="The most that one more positive adds to expected utility",
    model=Model(prior="g-decaying", signal="1 - (1 - p)^gamma", utility="decaying(l1, l2)"),
    where=WITH_MEAN,
    given=["gamma >= 1", "k <= t", "1 <= t"],
    shows="U(t + 1, k + 1) - U(t + 1, k) <= slope(t + 1)*(l2 - U(t + 1, k))*m*K",
    expected="proved",
    proof=_by_parts_against_the_utility,
)

CLAIMS = [utility_gap]
