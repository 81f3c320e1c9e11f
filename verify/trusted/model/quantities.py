"""Every quantity of the model, defined once. Sizes are shares of the initial pool.

The kernel, the evaluators and the sympy view all read this table. `expect` integrates against the prior;
s, u, shape, observations and survival are the model's own functions. Outside its ranges a quantity has no
value.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, conjuncts
from verify.trusted.model.dynamics import Dynamics


@dataclass(frozen=True)
class Quantity:
    signature: str
    definition: str  # empty for the model's own functions, and for what only an algorithm can compute
    ranges: str
    meaning: str
    total: bool = True  # it has a value throughout its ranges; if not, that is checked on the definition

    @cached_property
    def name(self) -> str:
        return self.signature.partition("(")[0]

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(filter(None, self.signature.partition("(")[2].removesuffix(")").split(", ")))

    def macro_under(self, dynamics: Dynamics) -> Macro:
        return Macro(self.parameters, _under(self.definition, dynamics))

    def conditions_under(self, dynamics: Dynamics) -> list[Term]:
        return conjuncts(_under(self.ranges, dynamics)) if self.ranges else []


@lru_cache(maxsize=1024)
def _under(text: str, dynamics: Dynamics) -> Term:
    """A formula of the table, with these observations and this survival written in."""
    own = {"observations": Macro(("t",), dynamics.observations), "survival": Macro(("p",), dynamics.survival)}
    return expand(parse(text), own, bare=False)


_TIME = "integer(t) and 1 <= t"
_CELL = f"{_TIME} and integer(k) and 0 <= k <= observations(t)"
_OCCUPIED = f"{_CELL} and n(t, k) > 0"
_SUFFIX = f"{_TIME} and integer(k) and 0 <= k <= observations(t) + 1"
_ALIVE = f"{_TIME} and alive(t) > 0"
_BUDGET = "0 < B <= 1"
_HORIZON = f"1 <= T and {_BUDGET}"
_WHOLE_HORIZON = f"integer(T) and {_HORIZON}"
_COUNT = "integer(m) and 0 <= m"
_PAIR = f"{_COUNT} and 0 <= x <= 1 and 0 <= y <= 1"
_BOTH_ACTIVE = "survival(p1)^(t - 1)*survival(p2)^(t - 1)"

_TABLE = [
    Quantity("s(x)", "", "0 <= x <= 1", "signal rate", total=False),
    Quantity(
        "u(x, t)", "", f"0 <= x <= 1 and {_TIME} and t <= T", "utility of treating at time t", total=False,
    ),
    Quantity("observations(t)", "", _TIME, "signals shown by time t"),
    Quantity("survival(x)", "", "0 <= x <= 1", "chance to survive one step", total=False),
    Quantity("shape(x)", "", "0 <= x <= 1", "a multiple of the prior's density", total=False),
    Quantity(
        "P(x)", "shape(x)/integral(shape(p), p, 0, 1)", "0 <= x <= 1", "the prior's density", total=False,
    ),
    Quantity(
        "slope(t)", "diff(u(p, t), p, 0)", f"{_TIME} and t <= T", "the utility's slope at 0", total=False,
    ),
    # One cell: those active at time t with k positive observations.
    Quantity(
        "h(f, t, k)", "expect(survival(p)^(t - 1)*s(p)^k*(1 - s(p))^(observations(t) - k)*f(p))", _CELL,
        "integral of f along one history with k positives", total=False,
    ),
    Quantity("n(t, k)", "binomial(observations(t), k)*h(1, t, k)", _CELL, "mass of the cell"),
    Quantity("E(f, t, k)", "h(f(p), t, k)/h(1, t, k)", _OCCUPIED, "posterior mean of f", total=False),
    Quantity("mu(t, k)", "E(p, t, k)", _OCCUPIED, "posterior mean of p"),
    Quantity("U(t, k)", "E(u(p, t), t, k)", f"{_OCCUPIED} and t <= T", "posterior mean utility"),
    Quantity("stilde(t, k)", "E(survival(p)*s(p), t, k)", _OCCUPIED, "chance to survive and be positive"),
    # The whole active pool.
    Quantity("alive(t)", "expect(survival(p)^(t - 1))", _TIME, "mass still active"),
    Quantity(
        "pool(f, t)", "expect(survival(p)^(t - 1)*f(p))/alive(t)", _ALIVE, "mean of f in the pool",
        total=False,
    ),
    Quantity("mean(t)", "pool(p, t)", _ALIVE, "mean of p in the pool"),
    Quantity("var(t)", "pool(p^2, t) - mean(t)^2", _ALIVE, "variance of p in the pool"),
    # Spending the whole budget at one time, from the most positives down.
    Quantity(
        "tail(t, k)", "sum(n(t, j), j, k, observations(t))", _SUFFIX, "mass with at least k positives",
    ),
    Quantity(
        "treated(t, k)", "min(B, tail(t, k)) - min(B, tail(t, k + 1))", f"{_CELL} and {_BUDGET}",
        "mass treated in the cell",
    ),
    Quantity(
        "W(t)", "sum(treated(t, j)*if(n(t, j) > 0, U(t, j), 0), j, 0, observations(t))",
        f"{_TIME} and t <= T and {_BUDGET}",
        "one-time welfare",
    ),
    Quantity(
        "cutoff(t)", "sum(if(tail(t, j) >= B, 1, 0), j, 1, observations(t))", f"{_TIME} and {_BUDGET}",
        "fewest positives among those treated",
    ),
    Quantity(
        "best_time()",
        "sum(if(forall j in 1..T: j == i or W(j) < W(i) or j > i and W(j) <= W(i), i, 0), i, 1, T)",
        _WHOLE_HORIZON, "earliest time with the greatest one-time welfare",
    ),
    Quantity("tstar_general(gamma)", "(gamma + 1)*ln(1/B)", _BUDGET, "t* for general utilities"),
    Quantity(
        "tstar(G, gamma)", "T/2 + (G/4 + (gamma + 1/gamma)/4 + 1)*(tstar_general(gamma) + 1)", _HORIZON,
        "t* for fully effective treatments", total=False,
    ),
    # Ranking two individuals with p1 <= p2.
    Quantity(
        "chance(m, j, x)", "binomial(m, j)*s(x)^j*(1 - s(x))^(m - j)",
        f"{_COUNT} and integer(j) and 0 <= j <= m and 0 <= x <= 1", "chance of j positives in m observations",
    ),
    Quantity(
        "misrank(m, x, y)", "sum(sum(chance(m, i, x)*chance(m, j, y), j, 0, i - 1), i, 0, m)", _PAIR,
        "chance that x shows more positives than y",
    ),
    Quantity("tie(m, x, y)", "sum(chance(m, i, x)*chance(m, i, y), i, 0, m)", _PAIR, "chance of a tie"),
    Quantity(
        "ordered(f)", "expect(expect(if(p1 <= p2, 1, 0)*f(p1, p2), p2), p1)", "",
        "integral of f over pairs with p1 <= p2", total=False,
    ),
    Quantity(
        "pair(f, t)",
        f"ordered({_BOTH_ACTIVE}*f(p1, p2))/ordered({_BOTH_ACTIVE})",
        _ALIVE, "mean of f over active pairs, given p1 <= p2", total=False,
    ),
    Quantity(
        "strict_risk(t)", "pair(misrank(observations(t), p1, p2), t)", _ALIVE,
        "ranking risk; ties count as correct",
    ),
    Quantity(
        "risk(t)", "pair(misrank(observations(t), p1, p2) + tie(observations(t), p1, p2)/2, t)", _ALIVE,
        "ranking risk; ties count half",
    ),
    Quantity(
        "normal_misrank(m, a, b)",
        "if(a*(1 - a) + b*(1 - b) > 0, normal_cdf(-abs(b - a)*sqrt(m/(a*(1 - a) + b*(1 - b)))), "
        "if(a == b, 1/2, 0))",
        "m >= 0", "normal approximation of the chance to misrank signal rates a and b",
    ),
    Quantity(
        "normal_risk(t)", "pool(of(pool(normal_misrank(observations(t), s(p), s(x)), t), x), t)", _ALIVE,
        "normal approximation of the ranking risk",
    ),
    # Over-time allocation. An algorithm computes these; kernel/optimum.py defines the first for proofs.
    Quantity("optimum()", "", _WHOLE_HORIZON, "best welfare over all over-time policies"),
    Quantity("algorithm_1()", "", _WHOLE_HORIZON, "welfare that the paper's algorithm returns"),
]  # fmt: skip

QUANTITIES = {quantity.name: quantity for quantity in _TABLE}
MODEL_FUNCTIONS = ("s", "u", "shape", "observations", "survival")
YIELDING = ("observations", "survival", "best_time")  # a statement may declare these names for itself
COMPUTED = tuple(q.name for q in _TABLE if not q.definition and q.name not in MODEL_FUNCTIONS)
