"""What a normal form means, worked out without the kernel.

A normal form is spelled out as a statement, with an explicit `if` for each convention such as 1/0 = 0.
The exact evaluator then decides it, quantifiers and integrals included. The two share no arithmetic.
"""

from fractions import Fraction
from functools import lru_cache, reduce

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.exact.instances import read_functions
from verify.trusted.kernel.normal import Poly
from verify.trusted.language import terms
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import INF, MINUS_INF, Term, apply, bind, call, num, substitute, var
from verify.trusted.model.setting import parse_model

WORK = 40_000
LAST_INTEGER = num(6)  # where an unbounded range of integers is cut; induction is true of the cut ranges too

TOTAL = {
    "inv": "if(a == 0, 0, 1/a)",
    "pow": "if(a > 0 or a == 0 and b >= 0 or a < 0 and integer(b), a^b, 0)",
    "ln": "if(a > 0, ln(a), 0)",
    "Gamma": "if(a > 0 or not integer(a), Gamma(a), 0)",
    "binomial": "if(integer(b), binomial(a, b), 0)",
}


def folded(op, parts, empty):
    """A balanced tree, so that a long sum is not a deep one."""
    if len(parts) <= 2:
        return reduce(lambda a, b: apply(op, a, b), parts) if parts else empty
    half = len(parts) // 2
    return apply(op, folded(op, parts[:half], empty), folded(op, parts[half:], empty))


@lru_cache(maxsize=None, typed=True)
def spelled(form):
    if isinstance(form, Poly):
        products = [
            folded("*", [num(Fraction(int(c.p), int(c.q))), *map(spelled, atoms)], None)
            for atoms, c in form.terms.items()
        ]
        return folded("+", products, terms.ZERO)
    op, args = form.op, [spelled(arg) for arg in form.args]
    if op == "forall":
        return _universal(form)
    if form.binds:
        return _binder(op, form.name, *args)
    if op in ("var", "call"):
        return Term(op, tuple(args), form.name)
    if op in ("and", "or"):
        return folded(op, args, parse("0 == 0" if op == "and" else "0 == 1"))
    if op in terms.COMPARISONS:
        return apply(op, args[0], terms.ZERO)
    if op == "not":
        return apply(op, *args)
    if op == "indicator":
        return call("if", *args, terms.ONE, terms.ZERO)
    if op in TOTAL:
        return substitute(parse(TOTAL[op]), dict(zip("ab", args, strict=False)))
    return call(op, *args)


def _binder(op, name, body, *rest):
    if op in ("sum", "prod"):
        rest = apply("neg", call("floor", apply("neg", rest[0]))), call("floor", rest[1])
    if op.startswith("line_"):
        op, rest = op.removeprefix("line_"), (MINUS_INF, INF)
    term = bind(op, name, body, *rest)
    return call("if", bind("differentiable", name, body, *rest), term, terms.ZERO) if op == "diff" else term


def _universal(form):
    """A case `c*x + r > 0` is true beyond its root, so only the rest of the line needs a visit."""
    name, body = form.name, form.args[0]
    whole, ends = False, {}
    for case in body.args if body.op == "or" else [body]:
        whole |= spelled(case) == apply("not", call("integer", apply("*", terms.ONE, var(name))))
        if case.op == ">":
            moving = {m: c for m, c in case.args[0].terms.items() if any(name in atom.free for atom in m)}
            if [[atom.op for atom in m] for m in moving] == [["var"]]:
                (slope,) = moving.values()
                root = Poly({m: -c / slope for m, c in case.args[0].terms.items() if m not in moving})
                ends.setdefault("high" if slope > 0 else "low", spelled(root))
    low, high = ends.get("low", MINUS_INF), ends.get("high", LAST_INTEGER if whole else INF)
    return bind("forall_int" if whole else "forall", name, spelled(body), low, high)


class World:
    """A prior, and a value for each variable and unspecified function."""

    def __init__(self, values, functions=None, prior="uniform", model=None):
        self.values, self.functions = values, functions or {}
        self.model = model or Model(prior)

    def __repr__(self):
        return f"World({self.values}, {self.functions}, {self.model.prior})"

    def outcome(self, formula):
        """True, False or "undefined" for a formula as written; None if the evaluator cannot tell."""
        declared = {head.name: head.args for head in map(parse, self.functions)}
        functions = read_functions(self.functions, declared)
        try:
            return Evaluator(parse_model(self.model), self.values, functions, max_work=WORK).truth(formula)
        except Undefined:
            return "undefined"
        except Undecided:
            return None

    def holds(self, form):
        """The truth of a normal form. None also where a divergent integral leaves it open."""
        found = self.outcome(spelled(form))
        return None if found == "undefined" else found
