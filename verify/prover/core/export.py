"""A theorem's derivation, in the form that a certificate holds."""

from collections.abc import Iterator
from typing import Any

from verify.trusted.kernel import rules
from verify.trusted.kernel.formulas import TRUE
from verify.trusted.kernel.normal import Form, Node, Poly
from verify.trusted.kernel.rules import RULES, Theorem


class _Writer:
    def __init__(self) -> None:
        self.terms: list[Any] = []
        self.steps: list[Any] = []
        self.forms: dict[Form, int] = {}
        self.theorems: dict[Node, list[tuple[frozenset[Node], int]]] = {}
        self.shortcuts: dict[Theorem, Theorem] = {}

    def form(self, form: Form) -> int:
        if isinstance(form, Poly) and len(form.atoms) == 1 and form == next(iter(form.atoms)).poly:
            (form,) = form.atoms
        if form not in self.forms:
            entry: list[Any]
            if isinstance(form, Poly):
                entry = ["poly", [[str(c), *map(self.form, m)] for m, c in sorted(form.terms.items())]]
            else:
                entry = [form.op, form.name, *map(self.form, form.args)]
            self.forms[form] = len(self.terms)
            self.terms.append(entry)
        return self.forms[form]

    def write(self, conclusion: Theorem) -> int:
        stack = [conclusion]
        while stack:
            if self._position(stack[-1]) is not None:
                stack.pop()
                continue
            if (theorem := self.shortcuts.get(stack[-1])) is None:
                theorem = self.shortcuts[stack[-1]] = _shortened(stack[-1])
            if missing := [premise for premise in premises(theorem) if self._position(premise) is None]:
                stack += reversed(missing)
            elif self._position(theorem) is None:
                arguments = map(self._argument, RULES[theorem.rule][1], theorem.arguments)
                self.steps.append([theorem.rule, *arguments])
                self.theorems.setdefault(theorem.formula, []).append(
                    (theorem.assumptions, len(self.steps) - 1)
                )
        return self._position(conclusion) or 0

    def _position(self, theorem: Theorem) -> int | None:
        """Any step with this formula will do, unless it assumes more."""
        found = self.theorems.get(theorem.formula, ())
        return next((position for assumed, position in found if assumed <= theorem.assumptions), None)

    def _argument(self, kind: str, value: Any) -> Any:
        match kind:
            case "theorem":
                return self._position(value)
            case "formula" | "poly":
                return self.form(value)
            case "theorems" | "polys":
                return [self._argument(kind[:-1], item) for item in value]
            case "statement":
                return value.to_json()
            case "substitution":
                return {
                    name: self.form(image) if isinstance(image, Poly) else [self.form(image[1]), *image[0]]
                    for name, image in sorted(value.items())
                }
        return value


def _shortened(theorem: Theorem) -> Theorem:
    """The same formula, from no more assumptions, without a detour in the last steps."""
    for shorter in _alternatives(theorem):
        if shorter.formula == theorem.formula and shorter.assumptions <= theorem.assumptions:
            return _shortened(shorter)
    return theorem


def _alternatives(theorem: Theorem) -> Iterator[Theorem]:
    if theorem.rule != "assume" and theorem.formula in theorem.assumptions:
        yield rules.assume(theorem.formula)
    for premise in premises(theorem):
        yield from (premise, *premises(premise))
    match theorem.rule, theorem.arguments:
        case "weaken", (Theorem(rule="weaken") as inner, wider):
            yield rules.weaken(inner.arguments[0], wider)
        case "resolve", (Theorem(rule="resolve") as inner, denials):
            yield rules.resolve(inner.arguments[0], [*inner.arguments[1], *denials])
        case "resolve", (clause, denials) if any(denial.formula == TRUE for denial in denials):
            yield rules.resolve(clause, [denial for denial in denials if denial.formula != TRUE])
        case "discharge", (denial, Theorem(rule="combine", arguments=(weights, facts))):
            # The facts that contradict a denial often add up to the very thing denied.
            rest = [
                (weight, fact) for weight, fact in zip(weights, facts, strict=True) if fact.formula != denial
            ]
            if rest:
                yield rules.combine(*map(list, zip(*rest, strict=True)))


def premises(theorem: Theorem) -> Iterator[Theorem]:
    for kind, value in zip(RULES[theorem.rule][1], theorem.arguments, strict=True):
        yield from [value] if kind == "theorem" else value if kind == "theorems" else ()


def exported(theorem: Theorem) -> dict[str, Any]:
    writer = _Writer()
    last = writer.write(theorem)
    return {"terms": writer.terms, "steps": writer.steps[: last + 1]}
