"""Proofs of Lemma E.3 and Proposition E.4, and of the steps of their printed proofs."""

from proofs_check.extensions.binomial_counts import ordered_counts
from proofs_check.extensions.ordered_pairs import best_choice, either_order, mixture_of_losses, pairwise
from verify import Proof

_DISTINCT = "forall a in [0, 1]: forall b in [a, 1]: a < b implies"
_FIRST, _SECOND = "p -> like(p, x1)", "p -> like(p, x2)"
_CROSS = {"cross(a, b)": "like(a, x1)*like(b, x2) - like(a, x2)*like(b, x1)"}


def by_statistic(proof: Proof) -> None:
    """The integrand has the rule's sign, but for a null set on which it is bounded."""
    proof.let(_CROSS)
    with pairwise(proof, "rule*cross(p1, p2)", ">=", "-K^2*exception(p1, p2)") as bounded_below:
        with proof.case("p1 == p2"):
            pass
        for first, second in (("x1", "x2"), ("x2", "x1")):
            factors = {"a": f"like(p1, {first})", "b": f"like(p2, {second})"}
            proof.algebra("0 <= a*b <= K^2", ["0 <= a <= K", "0 <= b <= K"], **factors)
        with proof.case("S(x2) >= S(x1)"), proof.case("cross(p1, p2) >= 0"):
            pass
        with proof.case("cross(p1, p2) >= 0"):
            pass
    proof.have("rule*ordered(cross(p1, p2)) >= 0", by=[bounded_below, "ordered(exception(p1, p2)) == 0"])
    proof.use(best_choice, c="rule", f=_FIRST, g=_SECOND)


def by_count(proof: Proof) -> None:
    proof.let(rule="if(y2 >= y1, 1, -1)")
    with pairwise(proof, "rule*(like(p1, y1)*like(p2, y2) - like(p1, y2)*like(p2, y1))", ">=", "0"):
        proof.have("s(p1) <= s(p2)")
        with proof.case("y2 >= y1"):
            proof.done([proof.use(ordered_counts, a="s(p1)", b="s(p2)", i="y1", j="y2")])
        proof.done([proof.use(ordered_counts, a="s(p1)", b="s(p2)", i="y2", j="y1")])
    proof.use(best_choice, c="rule", f="p -> like(p, y1)", g="p -> like(p, y2)")


def positive_evidence(proof: Proof) -> None:
    """Learn that each factor of Z is positive."""
    for first, second in (("x1", "x2"), ("x2", "x1")):
        own, other = f"expect(like(p, {first}))", f"expect(like(p, {second}))"
        with proof.show(f"{own} > 0"):
            proof.suppose_not()
            proof.algebra("a*b <= 0", ["a <= 0", "b >= 0"], a=own, b=other)


def loss_of_a_choice(proof: Proof) -> None:
    positive_evidence(proof)
    orders = [proof.use(either_order, f=_FIRST, g=_SECOND), proof.rule("expect-swap", f=_SECOND, g=_FIRST)]
    proof.let(in_order="ordered(like(p1, x1)*like(p2, x2))", best="if(second_higher >= first_higher, 1, -1)")
    proof.have("posterior_loss(-1) == in_order", by=orders)
    mixture_of_losses(proof, "d")
    names = {
        "x": "posterior_loss(d)",
        "up": "posterior_loss(1)",
        "down": "posterior_loss(-1)",
        "v": "in_order",
    }
    proof.algebra(
        "x/z == (1 + d)/2*up/z + (1 - d)/2*v/z",
        ["x == (1 + d)/2*up + (1 - d)/2*down", "down == v", "z > 0"],
        z="Z",
        **names,
    )
    total = proof.have("first_higher + second_higher == 1", by=["Z > 0"])
    proof.have(
        "(1 + d)/2*first_higher + (1 - d)/2*second_higher == 1/2 + d*(first_higher - second_higher)/2",
        by=[total],
    )
    proof.algebra(
        "if(v/z >= up/z, 1, -1)*y >= 0",
        ["y == v - up", "z > 0"],
        y="ordered(like(p1, x1)*like(p2, x2) - like(p1, x2)*like(p2, x1))",
        z="Z",
        **names,
    )
    with proof.show("best == 1 or best == -1"), proof.case("second_higher >= first_higher"):
        proof.have("best == 1", by=[])
    proof.use(best_choice, c="best", f=_FIRST, g=_SECOND)


def change_of_variables(proof: Proof) -> None:
    proof.done([proof.use(either_order, f=_FIRST, g=_SECOND)])


def same_sign(proof: Proof, forward: str, backward: str) -> None:
    """The difference is half the integral over all pairs of a function with one sign off the diagonal."""
    proof.let({**_CROSS, "oriented(a, b)": "(if(a <= b, 1, 0) - if(b <= a, 1, 0))*cross(a, b)"})
    proof.let(whole="expect(expect(oriented(p1, p2), p2), p1)")
    positive_evidence(proof)
    facts = [
        proof.use(either_order, f=_FIRST, g=_SECOND),
        proof.rule("expect-swap", f=_SECOND, g=_FIRST),
        proof.rule("expect-swap", f=_FIRST, g=_SECOND),
    ]
    proof.have("whole == 2*Z*(second_higher - first_higher)", by=[*facts, "Z > 0"])

    def settle(relation: str) -> None:
        with proof.show(f"{_DISTINCT} cross(a, b) {relation} 0") as signed:
            proof.at(forward, "a", "b")
            proof.at(backward, "a", "b")
        # The diagonal, where the function is 0, is filled in with a value of the same sign.
        filler = {">": "1", "<": "-1", "==": "0"}[relation]
        with proof.pointwise(f"whole {relation} 0", "p1"):
            diagonal = proof.rule("expect-point", x="p1")
            filled = f"expect(oriented(p1, p2) + {filler}*if(p2 == p1, 1, 0), p2) {relation} 0"
            with proof.pointwise(filled, "p2") as inner:
                with proof.case("p1 < p2"):
                    proof.done([proof.at(signed, "p1", "p2")])
                with proof.case("p1 > p2"):
                    proof.done([proof.at(signed, "p2", "p1")])
                proof.have("p1 == p2")
            proof.done([diagonal, inner])
        proof.algebra(
            f"x {relation} 0",
            [f"w {relation} 0", "w == 2*z*x", "z > 0"],
            x="second_higher - first_higher",
            w="whole",
            z="Z",
        )

    for relation in "><":
        with proof.case(f"S(x2) {relation} S(x1)"):
            settle(relation)
    proof.have("S(x2) == S(x1)")
    settle("==")


def sufficient_count(proof: Proof) -> None:
    proof.let(
        {"seen(m)": "sum(o(j), j, 1, m)", "chain(m)": "prod(o(j)*s(x) + (1 - o(j))*(1 - s(x)), j, 1, m)"}
    )
    claim = "integer(seen(i)) and 0 <= seen(i) <= i and chain(i) == s(x)^seen(i)*(1 - s(x))^(i - seen(i))"
    with proof.induction(f"forall i in 0..t: {claim}") as before:
        last = proof.rule("product-last", f="j -> o(j)*s(x) + (1 - o(j))*(1 - s(x))", a="1", b="i + 1")

        def observe(value: str) -> None:
            count = f"seen(i) + {value}"
            observed = proof.have(f"o(i + 1) == {value}")
            total = proof.have(f"seen(i + 1) == {count}", by=[observed])
            proof.rule("integer-congruence", x=count, y="seen(i + 1)")
            same = proof.rule("congruence", f="y -> s(x)^y*(1 - s(x))^(i + 1 - y)", x="seen(i + 1)", y=count)
            step = proof.have(
                f"chain(i + 1) == s(x)^({count})*(1 - s(x))^(i + 1 - ({count}))", by=[before, last, observed]
            )
            proof.have("0 <= seen(i + 1) <= i + 1", by=[total, before])
            proof.have("chain(i + 1) == s(x)^seen(i + 1)*(1 - s(x))^(i + 1 - seen(i + 1))", by=[step, same])

        proof.at("forall j in 1..t: o(j) == 0 or o(j) == 1", "i + 1")
        with proof.case("o(i + 1) == 0"):
            observe("0")
        observe("1")
    proof.at(f"forall i in 0..t: {claim}", "t")


def same_order_if_strict(proof: Proof, strictly: str) -> None:
    with proof.case("b < a"):
        proof.at(strictly, "b", "a")


def as_a_power(proof: Proof) -> None:
    proof.have("s(a) <= s(b)")
    proof.have("odds_ratio > 0")
    power = "y2 - y1"
    proof.rule("power-product", x="odds_ratio", y="s(a)*(1 - s(b))", a=power)
    proof.rule("congruence", f=f"x -> x^({power})", x="odds_ratio*s(a)*(1 - s(b))", y="s(b)*(1 - s(a))")
    proof.rule("power-product", x="s(a)", y="1 - s(b)", a=power)
    proof.rule("power-product", x="s(b)", y="1 - s(a)", a=power)
    proof.let(up=f"s(b)^({power})*(1 - s(a))^({power})", down=f"s(a)^({power})*(1 - s(b))^({power})")
    proof.let(common="s(a)^y1*s(b)^y1*(1 - s(a))^(t - y2)*(1 - s(b))^(t - y2)")
    proof.algebra(
        "r*b == r*w", ["b == w"], r=f"odds_ratio^({power})", b=f"(s(a)*(1 - s(b)))^({power})", w="down"
    )
    proof.have(f"up == odds_ratio^({power})*down")
    splits = [
        proof.rule("power-sum", x=base, a=shared, b=power)
        for x in "ab"
        for base, shared in ((f"s({x})", "y1"), (f"1 - s({x})", "t - y2"))
    ]
    proof.have("like(a, y1)*like(b, y2) == common*up", by=splits)
    proof.have("like(a, y2)*like(b, y1) == common*down", by=splits)
    proof.algebra(
        "x == r*y",
        ["x == c*v", "y == c*w", "v == r*w"],
        x="like(a, y1)*like(b, y2)",
        y="like(a, y2)*like(b, y1)",
        r=f"odds_ratio^({power})",
        c="common",
        v="up",
        w="down",
    )
    proof.algebra(
        "(x >= y implies r >= 1) and (r >= 1 implies x >= y)",
        ["x == r*y", "y > 0"],
        x="like(a, y1)*like(b, y2)",
        y="like(a, y2)*like(b, y1)",
        r=f"odds_ratio^({power})",
    )


def condition_is_met_if_strict(proof: Proof, strictly: str) -> None:
    proof.at(strictly, "a", "b")
    with proof.case("y2 >= y1"):
        proof.use(ordered_counts, a="s(a)", b="s(b)", i="y1", j="y2")
    rising = proof.rule("power-increasing", x="s(a)", y="s(b)", a="y1 - y2")
    falling = proof.rule("power-increasing", x="1 - s(b)", y="1 - s(a)", a="y1 - y2")
    gap = proof.have(
        "s(a)^y2*s(b)^y2*(1 - s(a))^(t - y1)*(1 - s(b))^(t - y1)"
        "*(s(b)^(y1 - y2)*(1 - s(a))^(y1 - y2) - s(a)^(y1 - y2)*(1 - s(b))^(y1 - y2)) > 0",
        by=[rising, falling],
    )
    splits = [
        proof.rule("power-sum", x=base, a=shared, b="y1 - y2")
        for x in "ab"
        for base, shared in ((f"s({x})", "y2"), (f"1 - s({x})", "t - y1"))
    ]
    proof.have("like(a, y1)*like(b, y2) < like(a, y2)*like(b, y1)", by=[gap, *splits])
