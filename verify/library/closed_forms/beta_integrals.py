"""Under a Beta prior whose parameters move: the closed forms again, from Euler's integral.

Where a statement binds a or b, the prior's means are integrals, and these lemmas give their values.
"""

from functools import partial

from verify.claims.script import Proof
from verify.library.closed_forms.beta_posteriors import product_of_ratios
from verify.library.stating import fact
from verify.trusted.language.statements import Instance, Model

BETA = Model("beta(a, b)")
_POSITIVE = ["x > 0", "y > 0"]
_SHAPE = "p^(x - 1)*(1 - p)^(y - 1)"
_CELL = "(1 - p)^(t - 1)*p^k*(1 - p)^(t - k)"
_INTEGRALS = {
    "cell(i, j)": f"integral({_CELL}*p^i*(1 - p)^j*{_SHAPE}, p, 0, 1)",
    "whole(i, j)": f"integral(p^i*(1 - p)^j*{_SHAPE}, p, 0, 1)",
}
_of_numbers = partial(fact, model=Model())
_closed_form = partial(fact, model=BETA, given=_POSITIVE)


def moved(quantity: str, x: str = "x", y: str = "y") -> str:
    """The quantity under the prior Beta(x, y)."""
    return f"subs(subs({quantity}, a, {x}), b, {y})"


def _recurrence(proof: Proof) -> None:
    for value in ("x", "y", "x + y"):
        proof.rule("gamma-positive", x=value)
        proof.rule("gamma-step", x=value)
    proof.rule("gamma-positive", x="x + y + 1")
    values = {"X": "Gamma(x)", "Y": "Gamma(y)", "Z": "Gamma(x + y)", "W": "Gamma(x + y + 1)"}
    proof.algebra("X*Y/Z > 0", ["X > 0", "Y > 0", "Z > 0"], **values)
    for z, this, other in (("x", "X", "Y"), ("y", "Y", "X")):
        proof.algebra(
            f"(x + y)*V*{other}/W == {z}*X*Y/Z",
            [f"V == {z}*{this}", "W == (x + y)*Z", "Z > 0", "W > 0"],
            V=f"Gamma({z} + 1)",
            **values,
        )


recurrence = _of_numbers(
    "beta-function/recurrence",
    title="The Beta function is positive, and steps by ratios",
    given=_POSITIVE,
    shows="Beta(x, y) > 0 and (x + y)*Beta(x + 1, y) == x*Beta(x, y) "
    "and (x + y)*Beta(x, y + 1) == y*Beta(x, y)",
    proof=_recurrence,
)


def _rising(proof: Proof) -> None:
    for index, (moment, start) in enumerate((("Beta(x + i, y)", "x"), ("Beta(x, y + i)", "y"))):
        following = moment.replace("i", "i + 1")
        with proof.show(f"forall i in 0..m - 1: (x + y + i)*{following} == ({start} + i)*{moment}"):
            proof.use(recurrence, **{"xy"[index]: f"{start} + i"})
        proof.use(product_of_ratios, f=f"i -> {moment}", c=f"i -> {start} + i", d="i -> x + y + i")
    for value in ("x + y", "x + y + m"):
        proof.rule("gamma-positive", x=value)


rising = _of_numbers(
    "beta-function/rising-factorials",
    title="Whole steps of the Beta function are ratios of rising factorials",
    integers=["m"],
    given=[*_POSITIVE, "m >= 0"],
    shows="Beta(x + m, y) == Beta(x, y)*prod((x + i)/(x + y + i), i, 0, m - 1) "
    "and Beta(x, y + m) == Beta(x, y)*prod((y + i)/(x + y + i), i, 0, m - 1)",
    proof=_rising,
)


def _euler(proof: Proof) -> None:
    proof.use(recurrence)
    known = proof.rule("beta-integral", a="x", b="y")
    with proof.show(f"forall p in [0, 1]: 0 < p < 1 implies {_SHAPE} == w(p) and w(p) >= 0"):
        proof.at(_INSIDE, "p")
    same = proof.rule("fundamental-exact", f="z -> 0", g=f"p -> {_SHAPE}", a="0", b="1")
    proof.done([known, same])


_INSIDE = f"forall p in [0, 1]: 0 < p < 1 implies w(p) == {_SHAPE}"

euler = _of_numbers(
    "beta-function/euler-integral",
    title="Euler's integral, however its integrand is written",
    functions=["w(p)"],
    given=[*_POSITIVE, _INSIDE],
    shows="integrable(w(p)) and integral(w(p), p, 0, 1) == Beta(x, y)",
    proof=_euler,
    example=Instance({"x": "1", "y": "1"}, {"w(p)": "1"}),
)


def _joined(proof: Proof, integrand: str, of_p: list[str], of_rest: list[str]) -> None:
    """Learn the integral, given the exponents of p and of 1 - p in its factors."""
    x, y = (f"{' + '.join(f'({each})' for each in powers)} + 1" for powers in (of_p, of_rest))
    with proof.show(f"forall p in [0, 1]: 0 < p < 1 implies {integrand} == p^({x} - 1)*(1 - p)^({y} - 1)"):
        for base, powers in (("p", of_p), ("1 - p", of_rest)):
            for count in range(1, len(powers)):
                proof.rule("power-sum", x=base, a=" + ".join(powers[:count]), b=powers[count])
            factors = "*".join(f"({base})^({power})" for power in powers)
            proof.have(f"{factors} == ({base})^({' + '.join(powers)})")
        sides = {"e": "*".join(f"p^({each})" for each in of_p), "f": f"p^({x} - 1)"}
        sides |= {"g": "*".join(f"(1 - p)^({each})" for each in of_rest), "z": f"(1 - p)^({y} - 1)"}
        proof.algebra("e*g == f*z", ["e == f", "g == z"], **sides)
    proof.use(euler, w=f"p -> {integrand}", x=x, y=y)


cell_integral = _of_numbers(
    "beta-function/cell-integral",
    title="A cell's moments under a Beta density",
    where=_INTEGRALS,
    given=[*_POSITIVE, "0 <= k <= t", "t >= 1", "i >= 0", "j >= 0"],
    shows="cell(i, j) == Beta(x + k + i, y + 2*t - k - 1 + j)",
    proof=lambda proof: _joined(
        proof, f"{_CELL}*p^i*(1 - p)^j*{_SHAPE}", ["k", "i", "x - 1"], ["t - 1", "t - k", "j", "y - 1"]
    ),
    example=Instance({"x": "1", "y": "1", "t": "1", "k": "1", "i": "1", "j": "1"}),
)
whole_integral = _of_numbers(
    "beta-function/moment-integral",
    title="The moments of a Beta density",
    where=_INTEGRALS,
    given=[*_POSITIVE, "i >= 0", "j >= 0"],
    shows="whole(i, j) == Beta(x + i, y + j)",
    proof=lambda proof: _joined(proof, f"p^i*(1 - p)^j*{_SHAPE}", ["i", "x - 1"], ["j", "y - 1"]),
    example=Instance({"x": "1", "y": "1", "i": "1", "j": "1"}),
)

_IN_A_CELL = ("cell({}, {})", "x + k", "y + 2*t - k - 1")
_IN_THE_POOL = ("whole({}, t - 1 + {})", "x", "y + t - 1")


def _integral(proof: Proof, place: tuple[str, str, str], i: str = "0", j: str = "0") -> str:
    """Learn that the moment, which is returned, is positive and a value of the Beta function."""
    moment, x, y = place
    if place == _IN_A_CELL:
        proof.use(cell_integral, i=i, j=j)
    else:
        proof.use(whole_integral, i=i, j=f"t - 1 + {j}")
    proof.use(recurrence, x=f"{x} + {i}", y=f"{y} + {j}")
    text = moment.format(i, j)
    proof.algebra("v > 0", ["v == w", "w > 0"], v=text, w=f"Beta({x} + {i}, {y} + {j})")
    return text


def _start(proof: Proof, place: tuple[str, str, str]) -> dict[str, str]:
    proof.let(_INTEGRALS)
    proof.use(whole_integral, i="0", j="0")
    proof.use(recurrence)
    proof.algebra("v > 0", ["v == w", "w > 0"], v="whole(0, 0)", w="Beta(x, y)")
    names = {"Z": "whole(0, 0)", "M": _integral(proof, place)}
    proof.algebra("M/Z > 0", ["M > 0", "Z > 0"], **names)
    return names


def _moments(proof: Proof, place: tuple[str, str, str], count: int) -> list[str]:
    """Learn the first moments of p, and return their texts."""
    names, (_, x, y), found, value = _start(proof, place), place, [], "1"
    before = names["M"]
    for i in range(count):
        moment, ratio = _integral(proof, place, str(i + 1)), f"({x} + {i})/({x} + {y} + {i})"
        betas = {"v": f"Beta({x} + {i}, {y})", "w": f"Beta({x} + {i + 1}, {y})"}
        parts = {"N": moment, "L": before, "c": f"{x} + {i}", "d": f"{x} + {y} + {i}"}
        proof.algebra("N == L*c/d", ["L == v", "N == w", "d*w == c*v", "d > 0"], **betas, **parts)
        steps = {"N": moment, "L": before, "r": ratio, "q": value, **names}
        proof.algebra("N == M*q*r", ["N == L*r", "L == M*q"], **steps)
        value, before = f"{value}*{ratio}", moment
        proof.algebra("(N/Z)/(M/Z) == q", ["N == M*q", "M > 0", "Z > 0"], N=moment, q=value, **names)
        found.append(f"({moment}/whole(0, 0))/({names['M']}/whole(0, 0))")
    return found


def _occupied(proof: Proof) -> None:
    names = _start(proof, _IN_A_CELL)
    proof.algebra("c*(M/Z) > 0", ["c >= 1", "M/Z > 0"], c="binomial(t, k)", **names)


occupied = _closed_form(
    "moving-beta/occupied", title="Every cell has mass", shows=f"{moved('n(t, k)')} > 0", proof=_occupied
)


def _weight(proof: Proof) -> None:
    _start(proof, _IN_A_CELL)


weight = _closed_form(
    "moving-beta/weight", title="Every history has weight", shows=f"{moved('h(1, t, k)')} > 0", proof=_weight
)
active = _closed_form(
    "moving-beta/active",
    title="Some are always active",
    shows=f"{moved('alive(t)')} > 0",
    proof=lambda proof: _start(proof, _IN_THE_POOL),
)

_SIZE = "(x + y + 2*t - 1)"
posterior_mean = _closed_form(
    "moving-beta/posterior-mean",
    title="The posterior mean",
    shows=f"{moved('mu(t, k)')} == (x + k)/{_SIZE}",
    proof=lambda proof: _moments(proof, _IN_A_CELL, 1),
)


def _rise(proof: Proof) -> None:
    first, second = _moments(proof, _IN_A_CELL, 2)
    proof.algebra(
        "e - f == c*(d - c)/(d*(d + 1))",
        ["e == c/d", "f == c/d*(c + 1)/(d + 1)", "d > 0"],
        e=first,
        f=second,
        c="x + k",
        d=_SIZE,
    )


rise = _closed_form(
    "moving-beta/rise",
    title="The chance to rise",
    shows=f"{moved('stilde(t, k)')} == (x + k)*(y + 2*t - k - 1)/({_SIZE}*({_SIZE} + 1))",
    proof=_rise,
)
pool_mean = _closed_form(
    "moving-beta/pool-mean",
    title="The pool's mean",
    shows=f"{moved('mean(t)')} == x/(x + y + t - 1)",
    proof=lambda proof: _moments(proof, _IN_THE_POOL, 1),
)


def _variance(proof: Proof) -> None:
    first, second = _moments(proof, _IN_THE_POOL, 2)
    proof.algebra(
        "f - e^2 == c*(d - c)/(d^2*(d + 1))",
        ["e == c/d", "f == c/d*(c + 1)/(d + 1)", "d > 0"],
        e=first,
        f=second,
        c="x",
        d="x + y + t - 1",
    )


pool_variance = _closed_form(
    "moving-beta/pool-variance",
    title="The pool's variance",
    shows=f"{moved('var(t)')} == x*(y + t - 1)/((x + y + t - 1)^2*(x + y + t))",
    proof=_variance,
)

SURVIVING = "prod(({1} + i)/({0} + {1} + i), i, 0, {2} - 1)"  # for Beta({0}, {1}) and {2} steps


def _alive(proof: Proof) -> None:
    names = _start(proof, _IN_THE_POOL)
    proof.use(rising, m="t - 1")
    values = {"v": "Beta(x, y)", "w": "Beta(x, y + t - 1)", "r": SURVIVING.format("x", "y", "t - 1")}
    proof.algebra("M/Z == r", ["Z == v", "M == w", "w == v*r", "Z > 0"], **names, **values)


alive = _closed_form(
    "moving-beta/alive",
    title="The active mass",
    shows=f"{moved('alive(t)')} == {SURVIVING.format('x', 'y', 't - 1')}",
    proof=_alive,
)

UNTREATED = SURVIVING.format(*_IN_A_CELL[1:], "T - t")


def _utility(proof: Proof) -> None:
    names, (_, x, y) = _start(proof, _IN_A_CELL), _IN_A_CELL
    names |= {"N": _integral(proof, _IN_A_CELL, j="T - t"), "r": UNTREATED}
    proof.use(rising, x=x, y=y, m="T - t")
    betas = {"v": f"Beta({x}, {y})", "w": f"Beta({x}, {y} + T - t)"}
    proof.algebra("N == M*r", ["M == v", "N == w", "w == v*r"], **names, **betas)
    proof.algebra("((M - N)/Z)/(M/Z) == 1 - r", ["N == M*r", "M > 0", "Z > 0"], **names)


utility = _closed_form(
    "moving-beta/utility",
    title="The expected utility",
    shows=f"{moved('U(t, k)')} == 1 - {UNTREATED}",
    proof=_utility,
)

FORMS = [occupied, weight, active, posterior_mean, rise, pool_mean, pool_variance, alive, utility]
CLAIMS = [recurrence, rising, euler, cell_integral, whole_integral, *FORMS]
