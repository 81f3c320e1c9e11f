"""What a stopping rule spends, and how the best rule changes with the price.

Here the chances to stay and to rise, and the utility g of each cell, are arbitrary tables.
"""

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.over_time.history_weights import CHANCES, one_step
from verify.library.over_time.policies import (
    CELLS,
    EARLIER_CELLS,
    MOVES,
    NO_EMPTY_CELLS,
    STANDARD,
    all_of,
    costs,
    ends_at_zero,
    example,
    later,
    values,
)
from verify.library.over_time.weak_duality import TRIANGLE

ALL_CELLS = "forall t in 1..T + 1: forall k in 0..t:"

_LESS = costs("C", "a(t, k)")
_MORE = costs("D", "b(t, k)")
_NESTED = f"{CELLS} 0 <= a(t, k) <= b(t, k) <= 1"
_ORDERED = f"{ALL_CELLS} 0 <= C(t, k) <= D(t, k) <= 1"
_WAITING = f"{CELLS} 0 <= {later('C')} <= {later('D')} < 1"


def _compare_costs(proof: Proof) -> None:
    def after_waiting(below: object) -> None:
        proof.at(CHANCES, "t", "k")
        proof.at(below, "k")
        proof.at(below, "k + 1")
        proof.algebra(
            "0 <= a*w + b*x <= a*y + b*z < 1",
            ["a >= 0", "b >= 0", "a + b < 1", "0 <= w <= y <= 1", "0 <= x <= z <= 1"],
            a="stay(t, k)",
            b="rise(t, k)",
            w="C(t + 1, k)",
            x="C(t + 1, k + 1)",
            y="D(t + 1, k)",
            z="D(t + 1, k + 1)",
        )

    with proof.induction(_ORDERED, downward=True) as below:
        proof.intro()
        after_waiting(below)
        for fact in (_LESS[1], _MORE[1], _NESTED):
            proof.at(fact, "t", "k")
        proof.algebra(
            "0 <= (1 - a)*x and (1 - b)*(1 - y) <= (1 - a)*(1 - x) and 0 <= (1 - b)*(1 - y)",
            ["0 <= a <= b <= 1", "0 <= x <= y < 1"],
            a="a(t, k)",
            b="b(t, k)",
            x=later("C"),
            y=later("D"),
        )
    with proof.show(_WAITING):
        after_waiting(proof.at(_ORDERED, "t + 1"))


more_treated = Claim(
    "price/treating-more-costs-more",
    kind="extension",
    title="Treating in more cells costs more",
    reading="C and D are the chances to be treated, now or later, when the shares a and b of each cell are.",
    functions=["a(t, k)", "b(t, k)", "C(t, k)", "D(t, k)", *TRIANGLE],
    given=["T >= 1", CHANCES, _NESTED, *_LESS, *_MORE],
    shows=all_of(_ORDERED, _WAITING),
    expected="proved",
    proof=_compare_costs,
    example=example(
        "T stay rise", {"a(t, k)": "0", "b(t, k)": "1", "C(t, k)": "0", "D(t, k)": "if(t <= 2, 1, 0)"}
    ),
)

GAIN = {"gain(t, k)": f"g(t, k) - l - {later('V')}"}
_NOT_NEGATIVE = f"{CELLS} g(t, k) >= 0"
_FADES = f"{EARLIER_CELLS} {later('g')} <= g(t, k)"
FADING = [_NOT_NEGATIVE, _FADES]


def _treat_at_once(proof: Proof) -> None:
    bellman = values()[1]
    with proof.show("forall k in 0..T: gain(T, k) >= 0 and V(T, k) == g(T, k)"):
        zeros = [proof.at(ends_at_zero("V"), cell) for cell in ("k", "k + 1")]
        proof.have("gain(T, k) == g(T, k)", by=zeros)
        proof.at(_NOT_NEGATIVE, "T", "k")
        proof.have("gain(T, k) >= 0")
        proof.done([proof.at(bellman, "T", "k")])
    at_once = f"{CELLS} gain(t, k) >= 0 and V(t, k) == g(t, k)"
    with proof.induction(at_once, downward=True) as below:
        proof.intro()
        known = [proof.at(below, "k"), proof.at(below, "k + 1"), proof.at(_FADES, "t", "k")]
        proof.have("gain(t, k) >= 0", by=known)
        proof.done([proof.at(bellman, "t", "k")])
    with proof.show(f"{CELLS} gain(t, k) >= 0"):
        proof.at(at_once, "t", "k")


free_treatment = Claim(
    "price/free-treatment",
    kind="extension",
    title="A free treatment is given at once",
    functions=["g(t, k)", "V(t, k)", *TRIANGLE],
    where={"gain(t, k)": f"g(t, k) - {later('V')}"},
    given=["T >= 1", *FADING, *values()],
    shows=f"{CELLS} gain(t, k) >= 0",
    expected="proved",
    proof=_treat_at_once,
    example=example("T g V stay rise", {"V(1, 0)": "1/3", "V(1, 1)": "2/3"}),
)

_FADING_IN_THE_MODEL = [text.replace("g(", "U(") for text in FADING]


def _fade(proof: Proof) -> None:
    def not_negative(t: str) -> None:
        proof.at("forall t in 1..T: u(0, t) == 0", t)
        proof.at("forall t in 1..T: nondecreasing(u(p, t))", t, "0", "p")
        proof.have(f"u(p, {t}) >= 0")

    with proof.show(_FADING_IN_THE_MODEL[0]):
        proof.at(NO_EMPTY_CELLS, "t", "k")
        proof.use(one_step)
        with proof.pointwise("h(u(p, t), t, k) >= 0"):
            not_negative("t")
    with proof.show(_FADING_IN_THE_MODEL[1]):
        for t, k in (("t", "k"), ("t + 1", "k"), ("t + 1", "k + 1")):
            proof.at(NO_EMPTY_CELLS, t, k)
            proof.use(one_step, t=t, k=k)
        gains = {
            "x": "h(u(p, t + 1), t + 1, k)",
            "y": "h(u(p, t + 1), t + 1, k + 1)",
            "z": "h(u(p, t), t, k)",
        }
        with proof.pointwise("{x} + {y} <= {z}".format(**gains)):
            not_negative("t + 1")
            proof.at("forall t in 1..T - 1: forall p in [0, 1]: u(p, t + 1) <= u(p, t)", "t", "p")
            proof.done([proof.have("(1 - p)*u(p, t + 1) <= u(p, t)")])
        weight = {"w": "h(1, t, k)"}
        for move, cell, gain in (("stay", "k", "x"), ("rise", "k + 1", "y")):
            terms = {"a": f"{move}(t, k)", "c": f"h(1, t + 1, {cell})", "x": gains[gain], **weight}
            inverses = {"v": f"1/{terms['c']}", "e": "1/h(1, t, k)"}
            proof.algebra("a*x*v == x*e", ["c == a*w", "c*v == 1", "w*e == 1", "w > 0"], **terms, **inverses)
        proof.algebra("x/w + y/w <= z/w", ["x + y <= z", "w > 0"], **weight, **gains)


utility_fades = Claim(
    "price/utility-fades",
    kind="extension",
    title="Waiting never raises the utility to be had",
    model=STANDARD,
    where=MOVES,
    given=[NO_EMPTY_CELLS],
    shows=all_of(*_FADING_IN_THE_MODEL),
    expected="proved",
    proof=_fade,
    example=example("T prior signal utility"),
)

_SHARES = f"{CELLS} a(t, k) == if(gain(t, k) > 0, 1, 0)"
_SAVING = {"saving(t, k)": f"1 - {later('C')}"}
_SAVES = f"{CELLS} saving(t, k) > 0"
_NO_SWITCH = f"{CELLS} gain(t, k)/saving(t, k) > 0 implies gain(t, k)/saving(t, k) >= d"


def _raise_price(proof: Proof) -> None:
    linear = f"{ALL_CELLS} V2(t, k) == V(t, k) - d*C(t, k)"
    within = f"{CELLS} gain(t, k) > 0 implies gain(t, k) >= d*saving(t, k)"
    cell = {"g": "gain(t, k)", "w": "saving(t, k)"}
    with proof.show(within):
        proof.at(_SAVES, "t", "k")
        proof.algebra("g/w > 0", ["g > 0", "w > 0"], **cell)
        proof.at(_NO_SWITCH, "t", "k")
        proof.algebra("g >= d*w", ["g/w >= d", "w > 0"], **cell)

    def shifted(below: object) -> None:
        proof.have(
            "gain2(t, k) == gain(t, k) - d*saving(t, k)", by=[proof.at(below, "k"), proof.at(below, "k + 1")]
        )
        proof.at(_SAVES, "t", "k")
        proof.algebra("d*w > 0", ["d > 0", "w > 0"], w="saving(t, k)")
        proof.at(within, "t", "k")

    with proof.induction(linear, downward=True) as below:
        proof.intro()
        shifted(below)
        known = [
            proof.at(fact, "t", "k") for fact in (values()[1], values("V2", "gain2")[1], _LESS[1], _SHARES)
        ]
        with proof.case("gain(t, k) > 0"):
            proof.have("gain2(t, k) >= 0")
            proof.done([*known, proof.at(below, "k"), proof.at(below, "k + 1")])
        proof.have("gain2(t, k) < 0")
        proof.done([*known, proof.at(below, "k"), proof.at(below, "k + 1")])
    with proof.show(_SIGNS_KEPT):
        shifted(proof.at(linear, "t + 1"))
        with proof.show("gain(t, k)/saving(t, k) == d implies gain(t, k) > 0 and gain2(t, k) <= 0"):
            proof.algebra("g == d*w", ["g/w == d", "w > 0"], **cell)


_SIGNS_KEPT = (
    f"{CELLS} (gain(t, k) > 0 implies gain2(t, k) >= 0) and (gain(t, k) <= 0 implies gain2(t, k) <= 0) "
    "and (gain(t, k)/saving(t, k) == d implies gain(t, k) > 0 and gain2(t, k) <= 0)"
)

higher_price = Claim(
    "price/higher-price",
    kind="extension",
    title="The best rule lasts until the first tie",
    reading="V and V2 are the best values at the prices l and l + d. Waiting saves `saving` of a treatment, "
    "so a cell is tied once the price has risen by gain/saving.",
    functions=["g(t, k)", "V(t, k)", "V2(t, k)", "a(t, k)", "C(t, k)", *TRIANGLE],
    where=GAIN | _SAVING | {"gain2(t, k)": f"g(t, k) - l - d - {later('V2')}"},
    given=["T >= 1", "d > 0", *values(), *values("V2", "gain2"), _SHARES, *_LESS, _SAVES, _NO_SWITCH],
    shows=_SIGNS_KEPT,
    expected="proved",
    proof=_raise_price,
    example=example(
        "T g V stay rise",
        {"V(1, 1)": "1/6", "V2(t, k)": "0", "a(1, 1)": "1", "a(t, k)": "0", "C(1, 1)": "1", "C(t, k)": "0"},
        l="1/2",
        d="1/6",
    ),
)

CLAIMS = [more_treated, free_treatment, utility_fades, higher_price]
