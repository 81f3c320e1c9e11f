"""Policies that count histories, as the optimum's definition does, and ways to make one from others.

w(t, k) histories reach a cell untreated, and x(t, k) of them are treated there.
"""

from functools import partial

from verify.claims.script import Proof
from verify.library.over_time.finite_tables import cellwise, one_term
from verify.library.over_time.policies import CELLS, all_of, total
from verify.library.stating import fact
from verify.trusted.language.statements import Instance, Model

_of_tables = partial(fact, model=Model())


def counted(w: str = "w", x: str = "x", horizon: str = "T") -> list[str]:
    """Where the histories start, how the untreated branch, and that no more are treated than arrive."""
    return [
        f"{w}(1, 0) == 1 and {w}(1, 1) == 1",
        f"forall t in 1..{horizon} - 1: forall k in 0..t + 1: {w}(t + 1, k) == {_arriving(w, x, 't')}",
        f"forall t in 1..{horizon}: forall k in 0..t: 0 <= {x}(t, k) <= {w}(t, k)",
    ]


def _arriving(w: str, x: str, t: str, k: str = "k") -> str:
    stayed, rose = (f"{w}({t}, {count}) - {x}({t}, {count})" for count in (k, f"{k} - 1"))
    return f"if({k} <= {t}, {stayed}, 0) + if({k} >= 1, {rose}, 0)"


def _example(names: str, **values: str) -> Instance:
    """No one is treated, over one step."""
    tables = {f"{name}(t, k)": "0" if name.startswith("x") else "1" for name in names.split()}
    return Instance({"T": "1", **values}, tables)


def _untreated(proof: Proof) -> None:
    with proof.show(counted("all", "no_one")[1]):
        proof.rule("binomial-pascal", a="t", b="k - 1")
        with proof.case("k == 0"):
            pass
        with proof.case("k == t + 1"):
            proof.have("binomial(t, k) == 0")


NO_ONE = {"all(t, k)": "binomial(t, k)", "no_one(t, k)": "0"}

untreated = _of_tables(
    "histories/treating-no-one",
    title="Treating no one is a policy",
    where=NO_ONE,
    shows=all_of(*counted("all", "no_one")),
    proof=_untreated,
)


def _at_most_all(proof: Proof) -> None:
    proof.let(NO_ONE)
    proof.use(untreated)
    rows = "forall i in 1..T: forall j in 0..i: w(i, j) <= binomial(i, j)"
    with proof.show("forall j in 0..1: w(1, j) <= binomial(1, j)"):
        for count in "01":
            with proof.case(f"j == {count}"):
                proof.rule("congruence", f="z -> w(1, z) - binomial(1, z)", x="j", y=count)
    with proof.induction(rows) as before:
        proof.intro()
        steps = [proof.at(counted(*tables)[1], "i", "j") for tables in (("w", "x"), ("all", "no_one"))]
        for count, guard in (("j", "j <= i"), ("j - 1", "j >= 1")):
            with proof.show(
                f"if({guard}, w(i, {count}) - x(i, {count}), 0) <= if({guard}, all(i, {count}), 0)"
            ) as part:
                with proof.case(f"not {guard}"):
                    pass
                proof.done([proof.at(before, count), proof.at(counted()[2], "i", count)])
            steps.append(part)
        proof.done(steps)
    proof.intro()
    proof.done([proof.at(rows, "t", "k"), proof.at(counted()[2], "t", "k")])


at_most_all = _of_tables(
    "histories/no-more-than-there-are",
    title="A policy treats no more histories than there are",
    functions=["w(t, k)", "x(t, k)"],
    given=["T >= 1", *counted()],
    shows=f"{CELLS} 0 <= x(t, k) <= binomial(t, k)",
    proof=_at_most_all,
    example=_example("w x"),
)

MIXTURE = {
    "mixed_w(t, k)": "v*w1(t, k) + w*w2(t, k) + (1 - v - w)*binomial(t, k)",
    "mixed_x(t, k)": "v*x1(t, k) + w*x2(t, k)",
}


def _mixture(proof: Proof) -> None:
    proof.let(NO_ONE)
    proof.use(untreated)
    parts = (("w1", "x1"), ("w2", "x2"), ("all", "no_one"))
    with proof.show(counted("mixed_w", "mixed_x")[1]):
        proof.done([proof.at(counted(*part)[1], "t", "k") for part in parts])
    with proof.show(counted("mixed_w", "mixed_x")[2]):
        proof.done([proof.at(counted(*part)[2], "t", "k") for part in parts])


mixture = _of_tables(
    "histories/mixture",
    title="A mixture of two policies and of treating no one is a policy",
    functions=[f"{name}(t, k)" for name in ("w1", "x1", "w2", "x2")],
    where=MIXTURE,
    given=["v >= 0", "w >= 0", "v + w <= 1", *counted("w1", "x1"), *counted("w2", "x2")],
    shows=all_of(*counted("mixed_w", "mixed_x")),
    proof=_mixture,
    example=_example("w1 x1 w2 x2", v="1/2", w="1/2"),
)

LONGER = {
    "longer_w(t, k)": f"if(t <= T, w(t, k), {_arriving('w', 'x', 'T')})",
    "longer_x(t, k)": "if(t <= T, x(t, k), 0)",
}


def _longer(proof: Proof) -> None:
    _, flow, within = counted("longer_w", "longer_x", "T + 1")
    with proof.show(flow):
        proof.have("if(t <= T, 1, 0) == 1")
        with proof.case("t < T"):
            proof.done([proof.at(counted()[1], "t", "k"), proof.have("if(t + 1 <= T, 1, 0) == 1")])
        same = proof.rule("congruence", f=f"z -> {_arriving('w', 'x', 'z')}", x="t", y="T")
        proof.done([same, proof.have("if(t + 1 <= T, 1, 0) == 0")])
    with proof.show(within):
        with proof.case("t <= T"):
            proof.done([proof.at(counted()[2], "t", "k")])
        left = []
        for count, guard in (("k", "k <= T"), ("k - 1", "k >= 1")):
            with proof.show(f"if({guard}, w(T, {count}) - x(T, {count}), 0) >= 0") as part:
                with proof.case(f"not {guard}"):
                    pass
                proof.done([proof.at(counted()[2], "T", count)])
            left.append(part)
        proof.done(left)


longer = _of_tables(
    "histories/one-idle-step",
    title="A policy stays one if a step with no treatment is added",
    functions=["w(t, k)", "x(t, k)"],
    where=LONGER,
    given=["T >= 1", *counted()],
    shows=all_of(*counted("longer_w", "longer_x", "T + 1")),
    proof=_longer,
    example=_example("w x"),
)


def _idle_total(proof: Proof) -> None:
    with cellwise(proof, "longer_x(t, k)*g(t, k)", ">=", "x(t, k)*f(t, k)") as earlier:
        proof.done([proof.at(_SIGN, "t", "k"), proof.at(_GAINS, "t", "k")])
    term = "z -> sum(longer_x(z, k)*g(z, k), k, 0, z)"
    last = [
        proof.rule("sum-split", f=term, a="1", m="T", b="T + 1"),
        proof.rule("sum-single", f=term, a="T + 1"),
    ]
    proof.done([earlier, *last])


_SIGN, _GAINS = f"{CELLS} x(t, k) >= 0", f"{CELLS} g(t, k) >= f(t, k)"

idle_total = _of_tables(
    "histories/total-with-an-idle-step",
    title="An idle step adds nothing, and higher rewards no less",
    functions=["x(t, k)", "f(t, k)", "g(t, k)"],
    where={"longer_x(t, k)": LONGER["longer_x(t, k)"]},
    given=["T >= 1", _SIGN, _GAINS],
    shows=f"sum(sum(longer_x(t, k)*g(t, k), k, 0, t), t, 1, T + 1) >= {total('x(t, k)*f(t, k)')}",
    proof=_idle_total,
    example=_example("x f g"),
)

# Treating y(k) histories at the time r alone. Those left then branch freely.
_LEFT = "sum((binomial(r, j) - y(j))*binomial(t - r, k - j), j, 0, r)"
ONCE = {
    "once_x(t, k)": "if(t == r, y(k), 0)",
    "once_w(t, k)": f"if(t <= r, binomial(t, k), {_LEFT})",
}
_SHARES = "forall k in 0..r: 0 <= y(k) <= binomial(r, k)"
_SPREAD = {"spread(t, k)": "sum(z(j)*binomial(t - r, k - j), j, 0, r)"}
_BRANCHES = "spread(t + 1, k) == if(k <= t, spread(t, k), 0) + if(k >= 1, spread(t, k - 1), 0)"
_ROW = Instance({"r": "1", "t": "1", "k": "1"}, {"z(j)": "1"})


def _branches(proof: Proof) -> None:
    with proof.termwise("spread(t + 1, k) == spread(t, k) + spread(t, k - 1)") as pascal:
        proof.done([proof.rule("binomial-pascal", a="t - r", b="k - j - 1")])
    with proof.case("k == 0"):
        with proof.termwise("spread(t, k - 1) == 0") as none:
            proof.done([proof.have("binomial(t - r, k - 1 - j) == 0")])
        proof.done([pascal, none])
    with proof.case("k == t + 1"):
        with proof.termwise("spread(t, k) == 0") as none:
            proof.done([proof.have("binomial(t - r, k - j) == 0")])
        proof.done([pascal, none])
    proof.done([pascal])


branches = _of_tables(
    "histories/free-branching",
    title="Histories that no one treats branch as Pascal's triangle does",
    integers=["r"],
    functions=["z(j)"],
    where=_SPREAD,
    given=["0 <= r <= t", "0 <= k <= t + 1"],
    shows=_BRANCHES,
    proof=_branches,
    example=_ROW,
)


def _before_branching(proof: Proof) -> None:
    with proof.termwise("spread(t, k) == sum(if(j == k, z(j), 0), j, 0, r)") as terms:
        with proof.case("j == k"):
            proof.done([proof.have("binomial(t - r, k - j) == 1")])
        with proof.case("j < k"):
            proof.done([proof.have("binomial(t - r, k - j) == 0")])
        proof.done([proof.have("binomial(t - r, k - j) == 0")])
    proof.done([terms, proof.use(one_term, f="j -> z(j)", a="0", b="r", c="k")])


before_branching = _of_tables(
    "histories/before-branching",
    title="Before they branch, the histories are as they were left",
    integers=["r"],
    functions=["z(j)"],
    where=_SPREAD,
    given=["t == r", "0 <= k <= r"],
    shows="spread(t, k) == z(k)",
    proof=_before_branching,
    example=_ROW,
)


def _once(proof: Proof) -> None:
    proof.let({**NO_ONE, "left(t, k)": _LEFT})
    proof.use(untreated)
    remaining = "j -> binomial(r, j) - y(j)"
    _, flow, within = counted("once_w", "once_x")
    with proof.show(flow):
        with proof.case("t < r"):
            proof.done([proof.at(counted("all", "no_one")[1], "t", "k")])
        steps = [proof.use(branches, z=remaining), proof.have("once_w(t + 1, k) == left(t + 1, k)")]
        for count, guard in (("k", "k <= t"), ("k - 1", "k >= 1")):
            kept = f"once_w(t, {count}) - once_x(t, {count})"
            with proof.show(f"if({guard}, {kept}, 0) == if({guard}, left(t, {count}), 0)") as part:
                with proof.case(f"not {guard}"):
                    pass
                with proof.case("t > r"):
                    pass
                same = proof.rule("congruence", f=f"z -> binomial(z, {count})", x="t", y="r")
                proof.done([same, proof.use(before_branching, z=remaining, k=count)])
            steps.append(part)
        proof.done(steps)
    with proof.show(within):
        with proof.case("t < r"):
            pass
        with proof.case("t == r"):
            same = proof.rule("congruence", f="z -> binomial(z, k)", x="t", y="r")
            proof.done([same, proof.at(_SHARES, "k")])
        with proof.termwise("left(t, k) >= 0") as some:
            proof.at(_SHARES, "j")
            with proof.show("binomial(t - r, k - j) >= 0"):
                for outside in ("k < j", "k - j > t - r"):
                    with proof.case(outside):
                        pass
            proof.algebra(
                "a*b >= 0", ["a >= 0", "b >= 0"], a="binomial(r, j) - y(j)", b="binomial(t - r, k - j)"
            )
        proof.done([some])


once = _of_tables(
    "histories/treating-once",
    title="Treating at one time alone is a policy",
    integers=["r"],
    functions=["y(k)"],
    where=ONCE,
    given=["r >= 1", _SHARES],
    shows=all_of(*counted("once_w", "once_x")),
    proof=_once,
    example=Instance({"r": "1", "T": "2"}, {"y(k)": "k"}),
)

once_total = _of_tables(
    "histories/total-of-one-time",
    title="The total of a policy that treats at one time",
    integers=["r"],
    functions=["y(k)", "f(t, k)"],
    where={"once_x(t, k)": ONCE["once_x(t, k)"]},
    given=["1 <= r <= T"],
    shows=f"{total('once_x(t, k)*f(t, k)')} == sum(y(k)*f(r, k), k, 0, r)",
    proof=lambda proof: proof.done(
        [proof.use(one_term, f="t -> sum(y(k)*f(t, k), k, 0, t)", a="1", b="T", c="r")]
    ),
    example=Instance({"r": "1", "T": "2"}, {"y(k)": "k", "f(t, k)": "1"}),
)

FIRST_POSITIVE = {"first_w(t, k)": "if(k <= 1, 1, 0)", "first_x(t, k)": "if(k == 1, 1, 0)"}


def _first_positive(proof: Proof) -> None:
    for formula in counted("first_w", "first_x")[1:]:
        with proof.show(formula):
            for count in "012":
                with proof.case(f"k == {count}"):
                    pass


first_positive = _of_tables(
    "histories/first-positive",
    title="Treating everyone at the first positive is a policy",
    where=FIRST_POSITIVE,
    shows=all_of(*counted("first_w", "first_x")),
    proof=_first_positive,
)


def _first_positive_total(proof: Proof) -> None:
    with proof.termwise(f"{total('first_x(t, k)*f(t, k)')} == sum(f(t, 1), t, 1, T)", "t"):
        proof.done([proof.use(one_term, f="k -> f(t, k)", a="0", b="t", c="1")])


first_positive_total = _of_tables(
    "histories/total-at-the-first-positive",
    title="The total of that policy",
    functions=["f(t, k)"],
    where=FIRST_POSITIVE,
    shows=f"{total('first_x(t, k)*f(t, k)')} == sum(f(t, 1), t, 1, T)",
    proof=_first_positive_total,
    example=_example("f"),
)

CLAIMS = [
    untreated,
    at_most_all,
    mixture,
    longer,
    idle_total,
    branches,
    before_branching,
    once,
    once_total,
    first_positive,
    first_positive_total,
]
