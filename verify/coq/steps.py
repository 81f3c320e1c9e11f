"""A replayed proof as data for the checker: the table and the steps of Checker.v."""

from collections.abc import Callable, Iterable
from typing import Any

from verify.coq.encoding import BINDERS, OPS, PROGRAMME, Encoded, named, within_arity
from verify.trusted.kernel.building import body_at, fresh
from verify.trusted.kernel.formulas import side
from verify.trusted.kernel.normal import ZERO, Form, Poly, variable
from verify.trusted.kernel.rules import Theorem

_SIGNS = {">": "Positive", ">=": "Nonnegative", "==": "Zero", "!=": "Nonzero"}
_CHUNK = 100  # Coq reads a list recursively, so a long one is cut up

# The rules whose arguments carry over one for one.
_PLAIN = {
    "assume": "Assume", "discharge": "Discharge", "resolve": "Resolve", "weaken": "Weaken",
    "conjoin": "Conjoin", "conjunct": "Conjunct", "specialize": "Specialize", "generalize": "Generalize",
    "induction": "Induction", "indicator": "Indicate", "square": "Square", "multiply": "Multiply",
    "eliminate": "Eliminate",
}  # fmt: skip
CITING = ("axiom", "lemma", "compute")

Fact = tuple[str, str]  # a citing rule, and the name of what it cites


def _list(items: Iterable[object]) -> str:
    return f"[{'; '.join(map(str, items))}]"


def _refs(positions: Iterable[int]) -> str:
    listed = list(positions)
    return "".join(f"(Ref {position} " for position in listed) + "Fin" + ")" * len(listed)


class Steps:
    """`facts` lists what the proof cites, in the order in which the checker is to be given it."""

    def __init__(self, theorems: list[Theorem], goal: Encoded, encoded: Callable[[Fact], Encoded]) -> None:
        self.facts: list[Fact] = []
        self._encoded = encoded
        self._variables = {name: index for index, name in enumerate(goal.variables)}
        self._functions = {str(name): index for index, name in enumerate(goal.functions)}
        self._positions: dict[str, int] = {}
        self._entries: list[str] = []
        self._earlier = {theorem: position for position, theorem in enumerate(theorems, start=1)}
        self._nought = self._form(ZERO)
        self._steps = [self._step(theorem) for theorem in theorems]

    def text(self, name: str) -> str:
        return _chunked(f"{name}_table", "entry", self._entries) + _chunked(
            f"{name}_steps", "step", self._steps
        )

    def _variable(self, name: str) -> int:
        return self._variables.setdefault(name, len(self._variables))

    def _function(self, name: str) -> int:
        return self._functions.setdefault(str(name), len(self._functions))

    def _form(self, form: Form) -> int:
        if form.digest not in self._positions:
            entry = self._entry(form)
            self._entries.append(entry)
            self._positions[form.digest] = len(self._entries)
        return self._positions[form.digest]

    def _entry(self, form: Form) -> str:
        if isinstance(form, Poly):
            summands = [
                f"(Term {c.p if c.p >= 0 else f'({c.p})'} {c.q} {_refs(map(self._form, atoms))} "
                for atoms, c in sorted(form.terms.items())
            ]
            return f"Polynomial {''.join(summands)}Nil{')' * len(summands)}"
        if form.op == "var":
            return f"Named {self._variable(form.name)}"
        if form.op in PROGRAMME:
            numbers = [*map(self._form, form.args[:2] + form.args[4:]), self._nought, self._nought][:4]
            parts = [PROGRAMME.index(form.op), *map(self._table, form.args[2:4]), *numbers]
            return f"Planned {' '.join(map(str, parts))}"
        args = [self._form(arg) for arg in form.args]
        if form.op in ("and", "or"):
            return f"Joined {'true' if form.op == 'and' else 'false'} {_refs(args)}"
        if form.op == "call":
            return f"Called {self._function(form.name)} {_refs(within_arity(form.name, args))}"
        if form.binds:
            head = f"Bound {named(BINDERS, form.op)} {self._variable(form.name)}"
            args = [*args, self._nought, self._nought][:3]
        else:
            head, args = f"Applied {named(OPS | _SIGNS, form.op)}", [*args, self._nought, self._nought][:2]
        return " ".join([head, *map(str, args)])

    def _table(self, table: Any) -> str:
        """The two variables and the body of a cost or a gain."""
        (outer,) = table.atoms
        (inner,) = outer.args[0].atoms
        return f"{self._variable(outer.name)} {self._variable(inner.name)} {self._form(inner.args[0])}"

    def _argument(self, value: Any) -> str:
        if isinstance(value, Theorem):
            return str(self._earlier[value])
        if isinstance(value, list | tuple):
            return _refs(int(self._argument(item)) for item in value)
        return str(self._variable(value) if isinstance(value, str) else self._form(value))

    def _applied(self, head: str, *arguments: Any) -> str:
        return " ".join([head, *map(self._argument, arguments)])

    def _step(self, theorem: Theorem) -> str:
        rule, arguments = theorem.rule, theorem.arguments
        if rule in CITING:
            return self._citation((rule, arguments[0]))
        if rule == "instantiate":
            return self._instance(*arguments)
        if rule == "combine":
            weights, premises = arguments
            sides = [side(premise.formula) for premise in premises]
            return self._applied(
                "Combine", premises, weights, [Poly({max(p.terms): p.leading}) for p in sides]
            )
        if rule == "differentiate":
            return self._applied("Differentiate", *arguments, theorem.formula)
        if rule == "regularity":
            goal, x = arguments[0], fresh(arguments[0].free)
            body = body_at(goal, variable(x))
            return self._applied(f"Regularity {BINDERS[goal.op]}", body, x, *goal.args[1:], theorem.formula)
        return self._applied(named(_PLAIN, rule), *arguments)

    def _citation(self, fact: Fact) -> str:
        if fact not in self.facts:
            self.facts.append(fact)
        cited = self._encoded(fact)
        variables, functions = map(self._variable, cited.variables), map(self._function, cited.functions)
        return f"Cite {self.facts.index(fact)} {_list(variables)}%nat {_list(functions)}%nat"

    def _instance(self, premise: Theorem, values: dict[str, Any]) -> str:
        images = "Same"
        for name, value in sorted(item for item in values.items() if item[0] in premise.formula.free):
            if isinstance(value, Poly):
                images = f"(Put {self._variable(name)} {self._form(value)} {images})"
            else:
                parameters = within_arity(name, list(map(self._variable, value[0])))
                function = self._function(name.removesuffix("()"))
                images = f"(Define {function} {_list(parameters)}%nat {self._form(value[1])} {images})"
        return f"Instantiate {self._earlier[premise]} {images}"


def _chunked(name: str, kind: str, items: list[str]) -> str:
    text, rest = "", "nil"
    for start in reversed(range(0, len(items), _CHUNK)):
        chunk, label = items[start : start + _CHUNK], f"{name}_{start}" if start else name
        lines = "".join(f"\n  (more_{kind} ({item})" for item in chunk)
        text += f"Definition {label} : list {kind} :={lines} {rest}{')' * len(chunk)}.\n"
        rest = label
    return text
