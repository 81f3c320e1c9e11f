"""A bound in the place of a function: a tangent, a Taylor polynomial, Bernoulli's, or a hypothesis."""

from collections.abc import Iterator
from math import factorial

from verify.prover.analysis.guidance import SIGN, Attempts, denied, descend, oriented, via
from verify.prover.analysis.theorems import RISING, General, proved_by
from verify.prover.core.context import Context
from verify.prover.core.derived import is_relation, keyed, nested, polys
from verify.prover.core.known import Known
from verify.prover.core.samples import Points, samples
from verify.prover.scripts.script import Script
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.formulas import side
from verify.trusted.kernel.normal import ONE, Node, Poly
from verify.trusted.kernel.rules import Theorem

BOUNDING = "bounding a function"
MAX_BOUNDS = 5
MAX_TRIED = 3


def _exp_series(x: str, order: int) -> str:
    return " + ".join(f"({x})^{i}/{factorial(i)}" for i in range(order + 1))


def _ln_series(x: str, order: int) -> str:
    return " + ".join(f"(1 - {x})^{i}/{i}" for i in range(1, order + 1))


# In each, x is the argument, a the exponent, and y the argument of another such function.
BOUNDS = {
    op: list(map(General, texts))
    for op, texts in {
        "exp": [
            "exp(x) > 0",
            "x <= 0 implies exp(x) <= 1",
            "exp(x) >= 1 + x",
            "x < 1 implies exp(x)*(1 - x) <= 1",
            "exp(x) >= exp(y)*(1 + x - y)",
            *(f"exp(x) >= {_exp_series('x', order)}" for order in (3, 5)),
            f"exp(x)*({_exp_series('-x', 3)}) <= 1",
        ],
        "ln": [
            "x >= 1 implies ln(x) >= 0",
            "0 < x <= 1 implies ln(x) <= 0",
            "0 < y <= x implies ln(x) >= ln(y)",
            "0 < x <= y implies ln(x) <= ln(y)",
            "x > 0 implies ln(x) <= x - 1",
            "x > 0 implies x*ln(x) >= x - 1",
            "x > 0 and y > 0 implies y*ln(x) <= y*ln(y) + x - y",
            "x > 0 and y > 0 implies x*ln(x) >= x*ln(y) + x - y",
            "x >= 1 implies (x + 1)*ln(x) >= 2*(x - 1)",
            "0 < x <= 1 implies (x + 1)*ln(x) <= 2*(x - 1)",
            "x >= 1 implies 2*x*ln(x) <= x^2 - 1",
            "0 < x <= 1 implies 2*x*ln(x) >= x^2 - 1",
            f"x > 0 implies ln(x) + {_ln_series('x', 3)} <= 0",
        ],
        "pow": [
            "x > 0 implies x^a > 0",
            "x >= 1 and a >= 0 implies x^a >= 1",
            "0 <= x <= 1 and a >= 0 implies x^a <= 1",
            "x >= 0 and a >= 1 implies x^a >= 1 + a*(x - 1)",
            "x >= 0 and 0 <= a <= 1 implies x^a <= 1 + a*(x - 1)",
            "x > 0 and a <= 0 implies x^a >= 1 + a*(x - 1)",
            "x > 0 and 0 <= a <= 1 implies x^a*(x + a - a*x) >= x",
            "x > 0 and y > 0 and a >= 1 implies y*x^a >= y^a*(y + a*(x - y))",
            "x > 0 and y > 0 and 0 <= a <= 1 implies y*x^a <= y^a*(y + a*(x - y))",
        ],
        "normal_cdf": ["normal_cdf(x) > 0", "normal_cdf(x) < 1"],
    }.items()
}


@proved_by("integer(x) and integer(a) and x >= 0 implies binomial(x, a) <= 2^x")
def _ROW_SUM(proof: Script) -> None:
    claim = "forall r in a - x + i..a: binomial(i, r) <= 2^i"
    with proof.show("forall r in a - x..a: binomial(0, r) <= 1"):
        with proof.case("r == 0"):
            pass
        proof.done([proof.rule("binomial-outside", a="0", b="r")])
    with proof.induction(f"forall i in 0..x: {claim}") as before:
        proof.intro()
        laws = [proof.rule("binomial-pascal", a="i", b="r - 1"), proof.rule("power-sum", x="2", a="i", b="1")]
        proof.done([proof.at(before, "r"), proof.at(before, "r - 1"), *laws])
    proof.at(proof.learned[-1], "x", "a")


_SERIES = "sum({0}^j/factorial(j), j, 0, {1})"
_SERIES_SLOPE = General(
    f"integer(a) and a >= 0 and x > 0 implies sum(j*x^(j - 1)/factorial(j), j, 0, a) "
    f"<= {_SERIES.format('x', 'a')} - x^a/factorial(a)"
)


@proved_by(f"integer(a) and a >= 0 and x >= 0 implies {_SERIES.format('x', 'a')} <= exp(x)")
def _EXP_SERIES(proof: Script) -> None:
    """The series over exp(x) falls from 1."""
    series = _SERIES.format("z", "a")
    with proof.show(
        f"forall z in [0, x]: differentiable({series}, z) and (z > 0 implies diff({series}, z) <= {series})"
    ):
        rule = proof.rule("derivative-sum", f="j, y -> y^j/factorial(j)", a="0", b="a", c="z")
        with proof.case("z == 0"):
            pass
        with proof.termwise(
            "sum(diff(y^j/factorial(j), y, z), j, 0, a) <= sum(j*z^(j - 1)/factorial(j), j, 0, a)"
        ) as same:
            pass
        facts = [rule, same, _SERIES_SLOPE.cited(proof, x="z"), proof.have("z^a/factorial(a) >= 0")]
        proof.have(f"diff({series}, z) <= {series}", facts)
    everywhere, ratio = proof.learned[-1], f"-{series}*exp(-z)"
    with proof.show(f"forall z in [0, x]: differentiable({ratio}, z)"):
        proof.at(everywhere, "z")
    proof.rule("differentiable-continuous", f=f"z -> {ratio}", a="0", b="x")
    with proof.show(f"forall z in [0, x]: 0 < z < x implies diff({ratio}, z) >= 0"):
        proof.at(everywhere, "z")
    falls = RISING.cited(proof, f=f"z -> {ratio}", a="0", b="x")
    with proof.termwise("sum(0^j/factorial(j), j, 1, a) == 0") as rest:
        pass
    start = proof.rule("sum-split", f="j -> 0^j/factorial(j)", a="0", m="0", b="a")
    proof.done(
        [
            proof.have(f"{_SERIES.format('x', 'a')}*exp(-x) <= 1", [falls, rest, start]),
            proof.rule("exp-sum", y="-x"),
        ]
    )


BOUNDS["binomial"] = [_ROW_SUM]
BOUNDS["sum"] = [_EXP_SERIES]
BOUNDS["prod"] = [
    General("integer(a) and a >= 1 implies factorial(a) >= exp(1 - a)*a^a"),
    General("integer(a) and a >= 1 implies factorial(a) <= exp(1 - a)*a^(a + 1)"),
]


def _slopes(points: Points, poly: Poly, atom: Node, bound: Poly) -> tuple[Poly, Poly] | None:
    """The weights, for the goal and for the bound, that cancel the atom; if both seem to be at least 0."""
    own, given = poly.coefficients(atom), bound.coefficients(atom)
    if len(own) != 2 or len(given) != 2 or any(atom in nested(part) for part in (*own, *given)):
        return None
    return next(
        (
            (given[1] * s, own[1] * s)
            for s in (1, -1)
            if all(-1 not in points.signs(c[1] * s) for c in (own, given))
        ),
        None,
    )


def remainder(points: Points, goal: Node, atom: Node, bound: Node) -> Poly | None:
    """What must be at least 0 for the goal to follow from this bound on the atom."""
    for signed in (side(bound), -side(bound)) if bound.op == "==" else (side(bound),):
        if (weights := _slopes(points, side(goal), atom, signed)) is not None:
            return side(goal) * weights[0] - signed * weights[1]
    return None


def through(context: Context, goal: Node, atom: Node, fact: Theorem, move: str) -> Theorem | None:
    """The goal, by the fact's bound on the atom."""
    own, given = (
        oriented(context, side(f).coefficients(atom)[1], strict)
        for f, strict in ((goal, False), (fact.formula, True))
    )
    if own is None or given is None:
        return None
    if fact.formula.op == ">" and goal.op == ">":
        own = oriented(context, own.poly) or own
    target = Known.of(denied(goal)) * given
    for sign in (1, -1) if fact.formula.op == "==" else (1,):
        if atom not in (target.poly + side(fact.formula) * own.poly * sign).atoms:
            return via(
                context,
                goal,
                (target + Known.of(fact) * sign * own).theorem,
                move,
                0.45 if move == BOUNDING else 0.7,
            )
    return None


def _instances(goal: Node, atom: Node) -> Iterator[tuple[General, dict[str, Poly]]]:
    alike = [
        other
        for other in sorted(side(goal).atoms - {atom})
        if (other.op, other.args[1:]) == (atom.op, atom.args[1:])
    ]
    values = dict(zip("xa", polys(atom), strict=False)) if atom.op in BOUNDS else {}
    if atom.binds and values:
        bases = [polys(inner)[0] for inner in sorted(polys(atom)[0].atoms) if inner.op == "pow"]
        values = {"x": bases[0] if bases and atom.name not in bases[0].free else ONE, "a": polys(atom)[2]}
    for bound in BOUNDS.get(atom.op, ()):
        for more in [{"y": polys(other)[0]} for other in alike[:3]] if "y" in bound.conclusion.free else [{}]:
            yield bound, values | more


def by_bounds(context: Context, goal: Node) -> Attempts:
    session, points, options = context.session, samples(context, goal), []
    if session.general or session.moves.count(BOUNDING) >= MAX_BOUNDS or not points.sees(side(goal)):
        return
    for atom in sorted(side(goal).atoms):
        for bound, values in _instances(goal, atom) if atom.free else ():
            session.spend(15)
            formula = bound.concluding(**values)
            if is_relation(formula) and points.allow(substitute(bound.premise, keyed(values))):
                rest = remainder(points, goal, atom, formula)
                if rest is not None and -1 not in points.signs(rest):
                    options.append((sum(a.op != "var" for a in nested(rest)), rest.size, atom, bound, values))
    for *_, atom, bound, values in sorted(options, key=lambda option: option[:2])[
        : MAX_TRIED - (BOUNDING in session.moves)
    ]:
        fact = bound.applied(context, lambda premise: descend(context, premise, SIGN, 0.3), **values)
        yield fact and through(context, goal, atom, fact, BOUNDING)
