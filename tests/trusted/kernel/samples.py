"""Random terms and worlds. Few names are used, so that bound and free variables keep clashing."""

from dataclasses import replace

from verify.trusted.language.parser import parse
from verify.trusted.language.terms import BINDERS, rewrite

from .reference import World

NUMBERS = ["-2", "-1", "-1/2", "0", "1/2", "1", "2", "3"]
PRIORS = [
    "uniform",
    "beta(2,1)",
    "atom(0)",
    "atom(1/2)",
    "atom(1/2)/2 + uniform/2",
    "atom(0)/3 + 2*atom(1)/3",
]
# Each has a value on the whole line. Between them they have kinks, jumps, spikes, poles and infinite slopes.
FUNCTIONS = [
    "0", "1", "x", "1 - x", "x - 1/2", "x^2", "-x^2", "x^3", "abs(x)", "-abs(x - 1/2)", "min(x, 1/2)",
    "if(x >= 1/2, 1, 0)", "if(x == 1/2, 1, 0)", "if(x > 0, 1, 0)", "if(x > 0, 1/x, 0)", "sqrt(abs(x))",
    "max(0, 1 - abs(x))", "if(0 < x < 1, x*(1 - x), 0)", "1/2 - x", "min(x, 0)", "1 + x^2",
    "x*sign(x) - abs(x)",
]  # fmt: skip
OF_TWO = ["j*x", "x^2 + j", "abs(x - j)", "if(x > j, 1, 0)", "j^2 - x^3"]

NAMES = ["x", "y", "j"]
# Names that the kernel makes for itself. No statement can have them, but a certificate can.
INNER_NAMES = {"x": "#1", "y": "%0", "j": "#2"}

PLAIN = [
    "(A + A)", "(A - A)", "(A*A)", "(A*A)", "(A/A)", "(1/A)", "(A^2)", "(A^N)", "(A^L)", "abs(A)",
    "min(A, A)", "max(A, A)", "sqrt(A)", "ln(A)", "exp(L)", "if(C, A, A)", "sign(A)", "binomial(A, N)",
    "binomial(L, L)", "floor(L)", "f(A)", "g(A)", "normal_cdf(L)",
]  # fmt: skip
BINDING = [
    "sum(A, V, L, L)", "sum(A, V, 0, 2)", "prod(A, V, L, L)", "expect(A, V)", "integral(A, V, L, L)",
    "diff(A, V, L)",
]  # fmt: skip
COMPARING = ["A < A", "A <= A", "A == A", "A != A", "A >= A", "A > A"]
COMPOUND = [
    "(F and F)", "(F or F)", "(F implies F)", "(not F)", "integer(L)", "(forall V in [L, L]: F)",
    "(exists V in [L, L]: F)", "(forall V in L..L: F)", "(exists V in L..L: F)", "(forall V: C)",
    "nondecreasing(A, V, L, L)", "nonincreasing(A, V, L, L)", "continuous(A, V, L, L)", "bounded(A, V, L, L)",
    "integrable(A, V, L, L)", "differentiable(A, V, L)", "prior_density(A, V)", "atomless()",
]  # fmt: skip


def text(random, kind, depth):
    """A expression, F formula, C comparison, N number, V variable, L either of those two."""
    if kind == "N":
        return f"({random.choice(NUMBERS)})"
    if kind == "V":
        return random.choice(NAMES)
    if kind == "L" or (kind == "A" and (depth <= 0 or random.random() < 0.15)):
        return text(random, random.choice("VVN"), 0)
    if kind == "A":
        pattern = random.choice(PLAIN + BINDING)
    elif kind == "C" or depth <= 0 or random.random() < 0.4:
        pattern, depth = random.choice(COMPARING), depth + (kind == "F")
    else:
        pattern = random.choice(COMPOUND)
    return "".join(text(random, c, depth - 1) if c in "AFCNVL" else c for c in pattern)


def term(random, kind, depth, names=None):
    def renamed(part):
        is_named = part.op == "var" or part.op in BINDERS
        return replace(part, name=names.get(part.name, part.name)) if is_named else part

    found = parse(text(random, kind, depth))
    return rewrite(found, renamed) if names else found


def world(random):
    return World(
        {name: random.choice(NUMBERS) for name in (*NAMES, *INNER_NAMES.values())},
        {f"{name}(x)": random.choice(FUNCTIONS) for name in "fg"},
        random.choice(PRIORS),
    )
