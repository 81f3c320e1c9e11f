"""What a policy that follows a price spends and gains, for any chances to stay and to rise."""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.finite_tables import cellwise
from verify.library.over_time.history_weights import CHANCES
from verify.library.over_time.policies import (
    CELLS,
    FOLLOWS_PRICE,
    SPLIT_CELL,
    SPLIT_COSTS,
    SPLITS_BUDGET,
    VALUES,
    all_of,
    costs,
    example,
    feasible,
    flow,
    later,
    scaled,
    share,
    total,
    treats,
)
from verify.library.over_time.stopping_costs import GAIN
from verify.library.over_time.weak_duality import CASHED, FIRST_VALUE, TRIANGLE, accounting, value_bound

_SHARES = f"{CELLS} 0 <= a(t, k) <= 1"


def _stay_feasible(proof: Proof) -> None:
    def within(t: str, k: str) -> None:
        known = [proof.at(_SHARES, t, k), proof.at(scaled("a(t, k)"), t, k), f"m({t}, {k}) >= 0"]
        proof.have(f"0 <= x({t}, {k}) <= m({t}, {k})", by=known)

    def source(before: object, cell: str, move: str) -> None:
        known = [proof.at(before, cell), proof.at(CHANCES, "t", cell)]
        proof.have(f"(m(t, {cell}) - x(t, {cell}))*{move}(t, {cell}) >= 0", by=known)

    with proof.show("forall k in 0..1: 0 <= x(1, k) <= m(1, k)"):
        with proof.case("k < 1"):
            proof.have("k == 0")
            within("1", "k")
        proof.have("k == 1")
        within("1", "k")
    with proof.induction(feasible()) as before:
        proof.intro()
        with proof.show("m(t + 1, k) >= 0"):
            proof.at(flow(), "t", "k")
            with proof.case("k > t"):
                source(before, "k - 1", "rise")
            source(before, "k", "stay")
            with proof.case("k < 1"):
                pass
            source(before, "k - 1", "rise")
        within("t + 1", "k")


shares_are_feasible = Claim(
    "price/shares-are-feasible",
    kind="extension",
    title="Treating shares of cells is a policy",
    functions=["m(t, k)", "x(t, k)", "a(t, k)", *TRIANGLE],
    given=["T >= 1", "m(1, 0) >= 0", "m(1, 1) >= 0", CHANCES, _SHARES, flow(), scaled("a(t, k)")],
    shows=feasible(),
    expected="proved",
    proof=_stay_feasible,
    example=example("T m x stay rise", {"a(1, 1)": "1/2", "a(t, k)": "0"}),
)

_MIXED = "rho*a(t, k) + (1 - rho)*b(t, k)"
_DIFFER_ONCE = f"{CELLS} t != t0 implies a(t, k) == b(t, k)"

_LEAVES = costs("C", "a(t, k)")
_TREATS = costs("D", "b(t, k)")


def _mix(proof: Proof) -> None:
    proof.let({"V(t, k)": "rho*C(t, k) + (1 - rho)*D(t, k)"})
    same = "forall t in t0 + 1..T + 1: forall k in 0..t: C(t, k) == D(t, k)"
    with proof.induction(same, downward=True) as below:
        proof.intro()
        known = [proof.at(fact, "t", "k") for fact in (_LEAVES[1], _TREATS[1], _DIFFER_ONCE)]
        proof.done([*known, proof.at(below, "k"), proof.at(below, "k + 1")])
    with cellwise(proof, "x(t, k)", "==", CASHED) as each:
        known = [proof.at(fact, "t", "k") for fact in (_LEAVES[1], _TREATS[1], scaled(_MIXED))]
        with proof.case("t < t0"):
            proof.done([*known, proof.at(_DIFFER_ONCE, "t", "k")])
        proof.done([*known, proof.at(same, "t + 1", "k"), proof.at(same, "t + 1", "k + 1")])
    proof.done([each, proof.use(accounting, V="t, k -> V(t, k)")])


_COSTS = {"C(t, k)": "0", "D(1, 1)": "1", "D(t, k)": "0"}

mixed_spending = Claim(
    "price/mixed-spending",
    kind="extension",
    title="Spending is linear in one time's shares",
    integers=["t0"],
    functions=["m(t, k)", "x(t, k)", "a(t, k)", "b(t, k)", "C(t, k)", "D(t, k)", *TRIANGLE],
    given=["1 <= t0 <= T", _DIFFER_ONCE, *_LEAVES, *_TREATS, flow(), scaled(_MIXED)],
    shows=f"{total('x(t, k)')} == rho*(m(1, 0)*C(1, 0) + m(1, 1)*C(1, 1)) "
    "+ (1 - rho)*(m(1, 0)*D(1, 0) + m(1, 1)*D(1, 1))",
    expected="proved",
    proof=_mix,
    example=example("T t0 rho m x stay rise", {"a(t, k)": "0", "b(1, 1)": "1", "b(t, k)": "0"} | _COSTS),
)


def _split_one_cell(proof: Proof) -> None:
    proof.let({"a(t, k)": share(), "b(t, k)": share(k0="k0 - 1")})
    leaves, takes = treats(), treats(k0="k0 - 1")
    for fact in SPLIT_COSTS:
        proof.at(fact, "k0")
        proof.at(fact, "k0 - 1")
    with proof.show(
        f"{CELLS} {takes} and not {leaves} implies gain(t, k) == 0 and t == t0 and k == k0"
    ) as gap:
        proof.have("gain(t, k) == 0")
        with proof.case("t < t0"):
            proof.have(leaves)
        with proof.case("t > t0"):
            pass
        proof.have("t == t0")
        with proof.case("k > k0"):
            proof.have(leaves)
        proof.have("k > k0 - 1")
    with proof.show(f"{CELLS} {leaves} implies {takes}") as nested:
        with proof.case("gain(t, k) > 0"):
            pass
        with proof.case("t < t0"):
            pass
    with proof.show(_DIFFER_ONCE):
        proof.at(nested, "t", "k")
        with proof.case(leaves):
            pass
        with proof.case(takes):
            proof.at(gap, "t", "k")
    with proof.show(f"{CELLS} 0 <= {_MIXED} <= 1"):
        proof.algebra(
            "0 <= rho*a and 0 <= (1 - rho)*b and 0 <= rho*(1 - a) and 0 <= (1 - rho)*(1 - b)",
            ["0 <= rho <= 1", "0 <= a <= 1", "0 <= b <= 1"],
            a="a(t, k)",
            b="b(t, k)",
        )
    proof.use(shares_are_feasible, a=f"t, k -> {_MIXED}")
    tables = {"a": "a(t, k)", "b": "b(t, k)", "C": "C(k0, t, k)", "D": "C(k0 - 1, t, k)"}
    proof.use(mixed_spending, **{name: f"t, k -> {text}" for name, text in tables.items()})
    with proof.show(FOLLOWS_PRICE[0]):
        proof.at(nested, "t", "k")
        proof.done([proof.at(SPLITS_BUDGET, "t", "k"), "a(t, k) == 1", "b(t, k) == 1"])
    with proof.show(FOLLOWS_PRICE[1]):
        for rule in (takes, leaves):
            with proof.show(f"not {rule}"):
                for reason in ("gain(t, k) < 0", "t > t0"):
                    with proof.case(reason):
                        pass
        proof.at(SPLITS_BUDGET, "t", "k")
        masses = {name: f"{name}(t, k)" for name in "abmx"}
        proof.algebra("x == 0", ["x == (rho*a + (1 - rho)*b)*m", "a == 0", "b == 0"], **masses)


split_cell = Claim(
    "price/split-cell",
    kind="extension",
    title="Splitting one tied cell mixes two rules",
    integers=["t0", "k0"],
    functions=["m(t, k)", "x(t, k)", "gain(t, k)", "C(j, t, k)", *TRIANGLE],
    where={"spent(j)": "m(1, 0)*C(j, 1, 0) + m(1, 1)*C(j, 1, 1)"},
    given=[
        SPLIT_CELL,
        "0 <= rho <= 1",
        "m(1, 0) >= 0",
        "m(1, 1) >= 0",
        CHANCES,
        *SPLIT_COSTS,
        flow(),
        SPLITS_BUDGET,
    ],
    shows=all_of(
        feasible(), *FOLLOWS_PRICE, f"{total('x(t, k)')} == rho*spent(k0) + (1 - rho)*spent(k0 - 1)"
    ),
    expected="proved",
    proof=_split_one_cell,
    example=example("T t0 k0 rho m x C stay rise", {"gain(t, k)": "-1", "gain(1, 1)": "0"}),
)


def _attain_bound(proof: Proof) -> None:
    proof.let({"net(t, k)": "g(t, k) - l"})
    with proof.show(f"{CELLS} V(t, k) >= net(t, k) and V(t, k) >= {later('V')}"):
        proof.at(VALUES[1], "t", "k")
    bound = proof.use(value_bound, m="t, k -> m2(t, k)", x="t, k -> x2(t, k)", g="t, k -> net(t, k)")
    with cellwise(proof, "x(t, k)*net(t, k)", "==", CASHED) as each:
        best = proof.at(VALUES[1], "t", "k")
        with proof.case("gain(t, k) > 0"):
            proof.done([best, proof.at(FOLLOWS_PRICE[0], "t", "k")])
        with proof.case("gain(t, k) < 0"):
            proof.done([best, proof.at(FOLLOWS_PRICE[1], "t", "k")])
        proof.done([best, "gain(t, k) == 0"])
    attained = proof.have(f"{total('x(t, k)*net(t, k)')} == {FIRST_VALUE}", by=[each, proof.use(accounting)])
    starts = [f"m2(1, {k}) == m(1, {k})" for k in "01"]
    proof.have(
        f"{total('x2(t, k)*net(t, k)')} <= {total('x(t, k)*net(t, k)')}", by=[bound, attained, *starts]
    )
    proof.algebra("l*a <= l*b", ["l >= 0", "a <= b"], a=total("x2(t, k)"), b=total("x(t, k)"))


priced_is_best = Claim(
    "price/following-a-price-is-best",
    kind="extension",
    title="No cheaper policy beats a priced one",
    integers=["t0", "k0"],
    functions=["m(t, k)", "x(t, k)", "m2(t, k)", "x2(t, k)", "V(t, k)", "g(t, k)", *TRIANGLE],
    where=GAIN,
    given=[
        "T >= 1 and l >= 0",
        *VALUES,
        flow(),
        *FOLLOWS_PRICE,
        "m2(1, 0) == m(1, 0) and m2(1, 1) == m(1, 1)",
        flow("m2", "x2"),
        feasible("m2", "x2"),
        f"{total('x2(t, k)')} <= {total('x(t, k)')}",
    ],
    shows=f"{total('x2(t, k)*g(t, k)')} <= {total('x(t, k)*g(t, k)')}",
    expected="proved",
    proof=_attain_bound,
    example=example("T l t0 k0 m x m2 x2 V g stay rise"),
)

CLAIMS = [split_cell, shares_are_feasible, mixed_spending, priced_is_best]
