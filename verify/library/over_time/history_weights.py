"""The weights of histories, with and without the failures after some time."""

from collections.abc import Callable

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.policies import CELLS, MOVES, NO_EMPTY_CELLS, example
from verify.library.over_time.single_crossing import SIGNS, keeps_sign
from verify.trusted.language.statements import Model

MONOTONE = Model(signal="increasing", utility="monotone")
CHANCES = f"{CELLS} stay(t, k) >= 0 and rise(t, k) >= 0 and stay(t, k) + rise(t, k) < 1"
BOTH_HAPPEN = "forall t in 1..T - 1: forall k in 0..t: stay(t, k) > 0 and rise(t, k) > 0"


def _bounded(*names: str) -> Callable[[Proof], None]:
    def script(proof: Proof) -> None:
        for name in names:
            proof.rule("monotone-bounded", f=f"p -> {name}(p)", a="0", b="1")

    return script


one_step = Claim(
    "stopping/one-step",
    kind="extension",
    title="A history's weight, one step on",
    model=Model(signal="increasing"),
    where=MOVES,
    given=["n(t, k) > 0"],
    shows="h(1, t, k) > 0 and h(1, t + 1, k) == stay(t, k)*h(1, t, k) "
    "and h(1, t + 1, k + 1) == rise(t, k)*h(1, t, k) and stay(t, k) >= 0 and rise(t, k) >= 0",
    expected="proved",
    proof=_bounded("s"),
    example=example("prior signal", t="1", k="0"),
)


def _chances(proof: Proof) -> None:
    with proof.show(CHANCES):
        proof.at(NO_EMPTY_CELLS, "t", "k")
        proof.use(one_step)
    with proof.show(BOTH_HAPPEN):
        proof.at(NO_EMPTY_CELLS, "t", "k")
        proof.use(one_step)
        for move, cell in (("stay", "k"), ("rise", "k + 1")):
            proof.at(NO_EMPTY_CELLS, "t + 1", cell)
            proof.use(one_step, t="t + 1", k=cell)
            proof.algebra(
                "c > 0",
                ["b == c*a", "a > 0", "b > 0"],
                a="h(1, t, k)",
                b=f"h(1, t + 1, {cell})",
                c=f"{move}(t, k)",
            )


chances = Claim(
    "stopping/chances",
    kind="extension",
    title="Failing, staying and rising can all happen",
    model=Model(signal="increasing"),
    where=MOVES,
    given=[NO_EMPTY_CELLS],
    shows=f"({CHANCES}) and ({BOTH_HAPPEN})",
    expected="proved",
    proof=_chances,
    example=example("T prior signal"),
)

# The weight of a history to (t, k), if nobody failed after time i.
SPARED = {
    "spared(i, t, k, p)": "(1 - p)^(i - 1)*s(p)^k*(1 - s(p))^(t - k)",
    "M(i, t, k)": "expect(spared(i, t, k, p))",
    "H(i, t, k)": "expect(spared(i, t, k, p)*(u(p, i) - l))",
    "Z(t, k)": "H(t, t, k)",
}


def _spare(proof: Proof) -> None:
    proof.use(one_step)
    with proof.pointwise("M(i, t, k) >= h(1, t, k) + if(i < t, 1, 0)*h(p, t, k)"):
        with proof.case("i >= t"):
            proof.have("i == t")
        proof.have("(1 - p)^(t - 1 - i) <= 1")
        proof.rule("power-sum", x="1 - p", a="i - 1", b="t - 1 - i")
        proof.have("(1 - p)^(t - 2) <= (1 - p)^(i - 1)")
        margin = proof.have("(1 - p)^(t - 1)*(1 + p) <= (1 - p)^(i - 1)")
        proof.done([margin])


more_are_spared = Claim(
    "stopping/more-are-spared",
    kind="extension",
    title="A history weighs more without failures",
    model=Model(signal="increasing"),
    integers=["i"],
    where=SPARED,
    given=["1 <= i <= t", "n(t, k) > 0"],
    shows="M(i, t, k) >= h(1, t, k) + if(i < t, 1, 0)*h(p, t, k)",
    expected="proved",
    proof=_spare,
    example=example("prior signal", i="1", t="2", k="0"),
)

covariance = Claim(
    "stopping/covariance",
    kind="extension",
    title="Two rising functions covary",
    functions=["w(p)", "f(p)", "g(p)"],
    given=["bounded(w(p))", "forall p in [0, 1]: w(p) >= 0", "nondecreasing(f(p))", "nondecreasing(g(p))"],
    shows="expect(w(p)*f(p))*expect(w(p)*g(p)) <= expect(w(p))*expect(w(p)*f(p)*g(p))",
    expected="proved",
    proof=_bounded("f", "g"),
    example=example("prior", {"w(p)": "1", "f(p)": "p", "g(p)": "p"}),
)


def _treat_earlier(proof: Proof) -> None:
    proof.use(one_step)
    proof.use(more_are_spared)
    proof.have("h(p, t, k) > 0")
    proof.have("M(i, t, k) > h(1, t, k)")
    falls = "forall j in i..t: forall p in [0, 1]: u(p, j) <= u(p, i)"
    with proof.induction(falls) as so_far:
        proof.intro()
        proof.at("forall t in 1..T - 1: forall p in [0, 1]: u(p, t + 1) <= u(p, t)", "j", "p")
        proof.at(so_far, "p")
    proof.let(X="expect(spared(i, t, k, p)*(u(p, t) - l))")
    proof.at("forall t in 1..T: nondecreasing(u(p, t))", "i")
    proof.at("forall t in 1..T: nondecreasing(u(p, t))", "t")
    with proof.pointwise("X <= H(i, t, k)"):
        proof.done([proof.at(falls, "t", "p")])
    survives = "(1 - p)^(t - i)"
    same = [f"expect(spared(i, t, k, p)*{survives}*{f}) == h({f}, t, k)" for f in ("1", "(u(p, t) - l)")]
    for equation in same:
        with proof.pointwise(equation):
            proof.done([proof.rule("power-sum", x="1 - p", a="i - 1", b="t - i")])
    related = proof.use(covariance, w="p -> spared(i, t, k, p)", f=f"p -> -{survives}", g="p -> u(p, t) - l")
    proof.have("Z(t, k)*M(i, t, k) <= h(1, t, k)*X", by=[related, *same])
    values = {"z": "Z(t, k)", "m": "M(i, t, k)", "c": "h(1, t, k)", "x": "X"}
    for sign in SIGNS:
        with proof.show(f"Z(t, k) {sign} implies H(i, t, k) - Z(t, k) {sign}"):
            proof.algebra(f"x - z {sign}", ["z*m <= c*x", "0 < c < m", f"z {sign}"], **values)


earlier_is_better = Claim(
    "stopping/earlier-is-better",
    kind="extension",
    title="Hindsight would treat earlier",
    reading="If treating in (t, k) is worth its price, it was worth more at time i for all who were to show "
    "that history, even counting those who fail in between.",
    model=MONOTONE,
    integers=["i"],
    where=SPARED,
    given=["1 <= i < t <= T", "n(t, k) > 0", "mu(t, k) > 0"],
    shows=keeps_sign("Z(t, k)", "H(i, t, k) - Z(t, k)"),
    expected="proved",
    proof=_treat_earlier,
    example=example("T prior signal utility", i="1", t="2", k="0", l="0"),
)


def _one_more_positive(proof: Proof) -> None:
    for cell in ("k", "k + 1"):
        proof.use(one_step, k=cell)
        proof.have(f"h(p, t, {cell}) >= 0")
        proof.have(f"M(i, t, {cell}) > 0", by=[proof.use(more_are_spared, k=cell)])
    proof.at("forall t in 1..T: nondecreasing(u(p, t))", "i")
    related = proof.use(covariance, w="p -> spared(i, t - 1, k, p)", f="p -> s(p)", g="p -> u(p, i) - l")
    proof.have("H(i, t, k)*M(i, t, k + 1) <= H(i, t, k + 1)*M(i, t, k)", by=[related])
    values = {"x": "H(i, t, k)", "y": "H(i, t, k + 1)", "a": "M(i, t, k)", "b": "M(i, t, k + 1)"}
    proof.algebra(keeps_sign("x", "y"), ["x*b <= y*a", "a > 0", "b > 0"], **values)


higher_is_better = Claim(
    "stopping/higher-is-better",
    kind="extension",
    title="One more positive keeps a gain a gain",
    model=Model(signal="increasing", utility="increasing"),
    integers=["i"],
    where=SPARED,
    given=["1 <= i <= t <= T", "n(t, k) > 0", "n(t, k + 1) > 0"],
    shows=keeps_sign("H(i, t, k)", "H(i, t, k + 1)"),
    expected="proved",
    proof=_one_more_positive,
    example=example("T l prior signal utility", i="1", t="2", k="0"),
)

CLAIMS = [one_step, chances, more_are_spared, covariance, earlier_is_better, higher_is_better]
