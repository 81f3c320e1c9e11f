"""A theorem's derivation, in the form that a certificate holds."""

from collections.abc import Iterator
from typing import Any

from verify.trusted.kernel.normal import Form, Node, Poly
from verify.trusted.kernel.rules import RULES, Theorem


class _Writer:
    def __init__(self) -> None:
        self.terms: list[Any] = []
        self.steps: list[Any] = []
        self.forms: dict[Form, int] = {}
        self.theorems: dict[tuple[Node, frozenset[Node]], int] = {}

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

    def write(self, conclusion: Theorem) -> None:
        stack = [conclusion]
        while stack:
            theorem = stack[-1]
            missing = [p for p in premises(theorem) if _key(p) not in self.theorems]
            if missing and _key(theorem) not in self.theorems:
                stack += reversed(missing)
            elif _key(stack.pop()) not in self.theorems:
                arguments = map(self._argument, RULES[theorem.rule][1], theorem.arguments)
                self.steps.append([theorem.rule, *arguments])
                self.theorems[_key(theorem)] = len(self.steps) - 1

    def _argument(self, kind: str, value: Any) -> Any:
        match kind:
            case "theorem":
                return self.theorems[_key(value)]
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


def _key(theorem: Theorem) -> tuple[Node, frozenset[Node]]:
    return theorem.formula, theorem.assumptions


def premises(theorem: Theorem) -> Iterator[Theorem]:
    for kind, value in zip(RULES[theorem.rule][1], theorem.arguments, strict=True):
        yield from [value] if kind == "theorem" else value if kind == "theorems" else ()


def exported(theorem: Theorem) -> dict[str, Any]:
    writer = _Writer()
    writer.write(theorem)
    return {"terms": writer.terms, "steps": writer.steps[: writer.theorems[_key(theorem)] + 1]}
