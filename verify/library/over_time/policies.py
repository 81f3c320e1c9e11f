"""The vocabulary of over-time policies, prices, and the threshold form.

A policy is a pair of tables. m(t, k) is the mass that reaches the cell (t, k) active and untreated,
and x(t, k) is the part of it that is treated there.
"""

import re

from verify.trusted.language.statements import Instance, Model

STANDARD = Model(signal="increasing", utility="standard")

CELLS = "forall t in 1..T: forall k in 0..t:"
EARLIER_CELLS = "forall t in 1..T - 1: forall k in 0..t:"

# The chances to survive and show a negative, and to survive and show a positive.
MOVES = {"stay(t, k)": "1 - mu(t, k) - stilde(t, k)", "rise(t, k)": "stilde(t, k)"}
NO_EMPTY_CELLS = f"{CELLS} n(t, k) > 0 and mu(t, k) > 0"
NOISY_SIGNAL = "forall p in [0, 1]: 0 < p < 1 implies 0 < s(p) < 1"


def all_of(*formulas: str) -> str:
    return " and ".join(f"({formula})" for formula in formulas)


def total(term: str) -> str:
    return f"sum(sum({term}, k, 0, t), t, 1, T)"


def later(table: str, before: str = "") -> str:
    """What a table of values per person gives to someone who is left for the next step."""
    return f"(stay(t, k)*{table}({before}t + 1, k) + rise(t, k)*{table}({before}t + 1, k + 1))"


def flow(m: str = "m", x: str = "x") -> str:
    """How those who are left untreated move on to the next cells."""
    return (
        f"forall t in 1..T - 1: forall k in 0..t + 1: {m}(t + 1, k) == "
        f"if(k <= t, ({m}(t, k) - {x}(t, k))*stay(t, k), 0) "
        f"+ if(k >= 1, ({m}(t, k - 1) - {x}(t, k - 1))*rise(t, k - 1), 0)"
    )


def scaled(treated: str) -> str:
    return f"{CELLS} x(t, k) == ({treated})*m(t, k)"


def start(m: str = "m") -> str:
    return f"{m}(1, 0) == n(1, 0) and {m}(1, 1) == n(1, 1)"


def feasible(m: str = "m", x: str = "x") -> str:
    return f"{CELLS} 0 <= {x}(t, k) <= {m}(t, k)"


def policy(m: str = "m", x: str = "x") -> list[str]:
    return [start(m), flow(m, x), feasible(m, x)]


def ends_at_zero(table: str, before: str = "") -> str:
    return f"forall k in 0..T + 1: {table}({before}T + 1, k) == 0"


_FED = "k <= t and m(t, k) > x(t, k) or k >= 1 and m(t, k - 1) > x(t, k - 1)"
OCCUPIED = (
    "forall t in 1..T - 1: forall k in 0..t + 1: "
    f"(m(t + 1, k) > 0 implies {_FED}) and ({_FED} implies m(t + 1, k) > 0)"
)


def values(table: str = "V", gain: str = "gain", before: str = "") -> list[str]:
    """The best value per person when a treatment costs a price. The recursion has exactly one solution."""
    return [
        ends_at_zero(table, before),
        f"{CELLS} {table}({before}t, k) == {later(table, before)} + max({gain}({before}t, k), 0)",
    ]


# What treating now, at the price l, adds to waiting.
GAIN = {"gain(t, k)": f"U(t, k) - l - {later('V')}"}
VALUES = values()

# Ties go to earlier times and then to more positives. The cell (t0, k0) is where they stop.
AHEAD = "(t < t0 or t == t0 and k > k0)"
BEHIND = "(t > t0 or t == t0 and k < k0)"
SPLIT_CELL = "1 <= t0 <= T and 0 <= k0 <= t0"
FOLLOWS_PRICE = [
    f"{CELLS} gain(t, k) > 0 or gain(t, k) == 0 and {AHEAD} implies x(t, k) == m(t, k)",
    f"{CELLS} gain(t, k) < 0 or gain(t, k) == 0 and {BEHIND} implies x(t, k) == 0",
]
OPTIMAL_PATH = [NO_EMPTY_CELLS, "l >= 0", *VALUES, SPLIT_CELL, *policy(), *FOLLOWS_PRICE]


def treats(gain: str = "gain(t, k)", k0: str = "k0", t0: str = "t0") -> str:
    """The rule that follows the price, and breaks ties for treatment in the cells ahead of (t0, k0)."""
    return f"({gain} > 0 or {gain} == 0 and (t < {t0} or t == {t0} and k > {k0}))"


def share(gain: str = "gain(t, k)", k0: str = "k0") -> str:
    return f"if({treats(gain, k0)}, 1, 0)"


def costs(table: str, treated: str, before: str = "") -> list[str]:
    """The chance to be treated, now or later, under the rule that treats this share of each cell."""
    return [
        ends_at_zero(table, before),
        f"{CELLS} {table}({before}t, k) == {treated} + (1 - {treated})*{later(table, before)}",
    ]


# The same recursions at every price, and for every cell at which the ties may stop.
ALL_VALUES = [f"forall l in [0, inf]: {line}" for line in values(before="l, ")]
ALL_COSTS = [
    f"forall l in [0, inf]: forall t0 in 1..T: forall k0 in -1..t0: {line}"
    for line in costs("C", share("gain(l, t, k)"), "l, t0, k0, ")
]
CLEARS = (
    "exists l in [0, inf]: exists t0 in 1..T: exists k0 in 0..t0: "
    "spent(l, t0, k0) < B <= spent(l, t0, k0 - 1)"
)

# The two rules that leave and that treat the cell (t0, k0), and the policy that leaves the share rho of it.
SPLIT_COSTS = [f"forall j in k0 - 1..k0: {line}" for line in costs("C", share(k0="j"), "j, ")]
SPLITS_BUDGET = scaled(f"rho*{share()} + (1 - rho)*{share(k0='k0 - 1')}")

# Only the top occupied cell is treated. After the first line, j is the top occupied cell at time i.
ONLY_THE_TOP = "forall t in 2..T: forall k in 0..t: forall c in k + 1..t: x(t, k) > 0 implies m(t, c) == 0"
NONE_ABOVE = "forall k in j + 1..i: m(i, k) == 0"
AFTER_ALL = (
    "x(i, j) == m(i, j) and (forall k in 0..j - 1: x(i, k) == 0) implies "
    "(forall k in 0..i + 1: (k > j implies m(i + 1, k) == 0) and (k != j implies x(i + 1, k) == 0))"
)
AFTER_SOME = (
    "x(i, j) < m(i, j) implies "
    "(forall k in 0..i + 1: (k > j + 1 implies m(i + 1, k) == 0) and (k != j + 1 implies x(i + 1, k) == 0))"
)

# The threshold form: q(t) is the threshold, and th the one time at which a cell is split.
THRESHOLDS = "forall t in 1..T: q(t) == sum(if(m(t, k) > 0 and x(t, k) == 0, 1, 0), k, 0, t)"
IN_RANGE = "forall t in 1..T: integer(q(t)) and 0 <= q(t) <= t + 1"
STEPS = "forall t in 1..T - 1: 0 <= q(t + 1) - q(t) - if(t == th, 1, 0) <= 1"
TREATS_FROM_THRESHOLD = (
    f"{CELLS} (k < q(t) implies x(t, k) == 0) "
    "and (k > q(t) or k == q(t) and t != th implies x(t, k) == m(t, k))"
)
FORM = f"exists th in 1..T: {all_of(STEPS, TREATS_FROM_THRESHOLD)}"

RULE = "l, t0, k0"


def of_rule(text: str) -> str:
    """The same formula, about the tables of the rule (l, t0, k0)."""
    text = re.sub(r"\b([mxq])\(", rf"\1({RULE}, ", text).replace("gain(", "gain(l, ")
    return re.sub(r"\brho\b", f"rho({RULE})", text)


_BRACKET = f"spent({RULE}) < B <= spent({RULE} - 1)"
_RHO = f"rho == if({_BRACKET}, (spent({RULE} - 1) - B)/(spent({RULE} - 1) - spent({RULE})), 0)"
ALL_POLICIES = [
    f"forall l in [0, inf]: forall t0 in 1..T: forall k0 in 0..t0: {of_rule(line)}"
    for line in (_RHO, start(), flow(), SPLITS_BUDGET, THRESHOLDS)
]
BEST_HAS_FORM = of_rule(
    all_of(
        feasible(),
        f"{total('x(t, k)')} == B",
        f"{total('x2(t, k)*U(t, k)')} <= {total('x(t, k)*U(t, k)')}",
        IN_RANGE,
        FORM,
    )
)

# Uniform prior, s = p, full effect, T = 2 and B = 1/4: treat half of those who show a positive at once.
_VALUES = {"T": "2", "B": "1/4", "l": "2/3", "t0": "1", "k0": "1", "th": "1", "rho": "1/2"}
_MASSES = {(1, 0): "1/2", (1, 1): "1/2", (2, 0): "1/4", (2, 1): "1/8", (2, 2): "1/24"}
_TABLES = {
    "m": {f"m({t}, {k})": mass for (t, k), mass in _MASSES.items()},
    "x": {"x(1, 1)": "1/4", "x(t, k)": "0"},
    "m2": {"m2(t, k)": "1/2", "m2(2, 0)": "1/4", "m2(2, 1)": "1/6", "m2(2, 2)": "1/12"},
    "x2": {"x2(2, 2)": "1/12", "x2(t, k)": "0"},
    "C": {"C(0, 1, 1)": "1", "C(j, t, k)": "0"},
    "N": {"N(t, k)": "1/2", "N(2, 0)": "1/4", "N(2, 1)": "1/12", "N(2, 2)": "0"},
    "D": {"D(t, k)": "0", "D(1, 1)": "1/2", "D(2, 1)": "1/12", "D(2, 2)": "1/12"},
    "V": {"V(t, k)": "0"},
    "q": {"q(1)": "1", "q(2)": "3"},
    "g": {"g(1, 0)": "1/3", "g(1, 1)": "2/3", "g(t, k)": "0"},
    "stay": {"stay(1, 0)": "1/2", "stay(t, k)": "1/6"},
    "rise": {"rise(t, k)": "1/6"},
}


def example(names: str, tables: dict[str, str] | None = None, **values: str) -> Instance:
    """The named variables, tables and model members of one small allocation, with any others."""
    chosen = names.split()
    members = {"prior": "beta(1,1)", "signal": "p", "utility": "fully-effective"}
    return Instance(
        {name: _VALUES[name] for name in chosen if name in _VALUES} | values,
        {key: text for name in chosen for key, text in _TABLES.get(name, {}).items()} | (tables or {}),
        **{name: text for name, text in members.items() if name in chosen},
    )
