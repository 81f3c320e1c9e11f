"""Terms as data for the checker: values of the type `term` in Syntax.v."""

from collections import Counter
from functools import lru_cache

from verify.coq.reading import NotExportable, spelled_out
from verify.trusted.kernel.optimum import ATOM_PREFIX
from verify.trusted.language import meanings, terms
from verify.trusted.language.terms import INF, MINUS_INF, Term

SLOTS = "abcdgh"  # every call in Syntax.v has these arguments
MAX_ARITY = len(SLOTS)

# By the name of a term's operator or built-in, and of the kernel's node.
OPS = {
    "+": "Add", "-": "Sub", "*": "Mul", "/": "Div", "neg": "Neg", "inv": "Inv", "^": "Pow", "pow": "Pow",
    "abs": "Abs", "indicator": "Ind", "binomial": "Binom", "exp": "Exp", "ln": "Ln", "floor": "Floor",
    "normal_cdf": "Cdf", "Gamma": "Gam", "pi": "Pi", "<": "Less", "<=": "AtMost", "==": "Equal",
    "!=": "Unequal", ">": "More", ">=": "AtLeast", "integer": "Whole", "atomless": "Atomless", "not": "Not",
    "and": "And", "or": "Or", "implies": "Implies",
}  # fmt: skip
BINDERS = {
    "sum": "Sum", "prod": "Prod", "expect": "Expect", "integral": "Integral", "line_integral": "Line",
    "diff": "Diff", "subs": "Subs", "forall": "All", "exists": "Any", "prior_density": "Density",
    "differentiable": "Differentiable", "bounded": "Bounded", "continuous": "Continuous",
    "integrable": "Integrable", "line_integrable": "LineIntegrable", "nondecreasing": "Nondecreasing",
    "nonincreasing": "Nonincreasing", "concave": "Concave", "convex": "Convex",
}  # fmt: skip

PROGRAMME = ("optimum", "best_arriving", "best_treated")  # its parts, in the order of Syntax.v

Scope = tuple[str | None, ...]  # the variables, innermost first
_NOUGHT = 0


def named(table: dict[str, str], name: str) -> str:
    if name not in table:
        raise NotExportable(f"{name} has no definition in Coq")
    return table[name]


def within_arity(name: str, args: list[int]) -> list[int]:
    if len(args) > MAX_ARITY:
        raise NotExportable(f"{name} has {len(args)} arguments, and the limit in Coq is {MAX_ARITY}")
    return args


def functions_in(written: Term) -> dict[str, int]:
    """The unspecified functions of a written-out term, with their numbers of arguments."""
    calls = (part for part in terms.subterms(written) if part.op == "call" and not meanings.builtin(part))
    found = {part.name: len(part.args) for part in calls if not part.name.startswith(ATOM_PREFIX)}
    return dict(sorted(found.items()))


class Encoded:
    """One written-out term. Its variables and functions are numbered in alphabetical order."""

    def __init__(self, written: Term, keep_shapes: bool = False) -> None:
        self._spelled = frozenset() if keep_shapes else terms.SHAPES
        self.variables, self.functions = sorted(written.free), functions_in(written)
        self._nodes: dict[tuple[str, tuple[int, ...]], int] = {("nought", ()): _NOUGHT}
        self._encode = lru_cache(maxsize=None)(self._anew)
        self._root = self._encode(written, tuple(self.variables))

    def text(self) -> str:
        """With each part that occurs twice written once."""
        uses = Counter(child for _, children in self._nodes for child in children)
        written: list[str] = []
        shared = []
        for (head, children), number in self._nodes.items():
            text = " ".join([head, *(written[child] for child in children)])
            if uses[number] > 1 and len(text) > 12:
                shared.append(f"let x{number} := {text} in")
                text = f"x{number}"
            written.append(f"({text})" if " " in text else text)
        return "\n  ".join([*shared, written[self._root]])

    def _node(self, head: str, *children: int) -> int:
        return self._nodes.setdefault((head, children), len(self._nodes))

    def _op(self, name: str, *children: int) -> int:
        return self._node(f"Op {named(OPS, name)}", *(*children, _NOUGHT, _NOUGHT)[:2])

    def _whole(self, value: int) -> int:
        return self._node(f"Int {value}" if value >= 0 else f"Int ({value})")

    def _anew(self, term: Term, scope: Scope) -> int:
        if term.op == "num":
            top, bottom = term.value.numerator, term.value.denominator
            return self._whole(top) if bottom == 1 else self._op("/", self._whole(top), self._whole(bottom))
        if term.op == "var":
            return self._node(f"Var {scope.index(term.name)}")
        if term.op in terms.BINDERS:
            return self._binder(spelled_out(term) if term.op in self._spelled else term, scope)
        if meanings.builtin(term) and (definition := meanings.definition(term)) is not None:
            return self._encode(definition, scope)
        if term.name.startswith(ATOM_PREFIX):
            return self._programme(term, scope)
        args = [self._encode(arg, scope) for arg in term.args]
        if term.op == "call" and not meanings.builtin(term):
            position = list(self.functions).index(term.name)
            return self._node(
                f"Call {position}", *within_arity(term.name, args), *[_NOUGHT] * (MAX_ARITY - len(args))
            )
        if term.name == "if":
            condition, then, otherwise = args
            jump = self._op("*", self._op("indicator", condition), self._op("-", then, otherwise))
            return self._op("+", otherwise, jump)
        return self._op(term.name or term.op, *args)

    def _programme(self, term: Term, scope: Scope) -> int:
        tables = map(terms.function_parts, term.args[2:4])
        bodies = [self._encode(body, (*reversed(names), *scope)) for names, body in tables]
        numbers = [self._encode(arg, scope) for arg in (*term.args[:2], *term.args[4:])]
        part = PROGRAMME.index(term.name.removeprefix(ATOM_PREFIX))
        return self._node(f"Programme {part}", *bodies, *(*numbers, _NOUGHT, _NOUGHT)[:4])

    def _binder(self, term: Term, scope: Scope) -> int:
        op, body = term.op, self._encode(term.args[0], (term.name, *scope))
        ends = [None if end in (INF, MINUS_INF) else end for end in term.args[1:]]
        if op in terms.QUANTIFIERS:
            x, (low, high) = (
                self._node("Var 0"),
                (None if e is None else self._encode(e, (None, *scope)) for e in ends),
            )
            sides = [
                self._op("<=", a, b) for a, b in ((low, x), (x, high)) if a is not None and b is not None
            ]
            guards = [self._op("integer", x)] if op.endswith("_int") else []
            guards += [self._op("and", *sides)] if len(sides) == 2 else sides
            for guard in reversed(guards):
                body = self._op("implies" if op.startswith("forall") else "and", guard, body)
            op, ends = op.removesuffix("_int"), []
        elif ends == [None, None]:
            op, ends = f"line_{op}", []
        elif None in ends:
            raise NotExportable("an integral with one infinite end has no definition in Coq")
        rest = [self._encode(end, scope) for end in ends if end is not None]
        return self._node(f"Bind {named(BINDERS, op)}", body, *(*rest, _NOUGHT, _NOUGHT)[:2])
