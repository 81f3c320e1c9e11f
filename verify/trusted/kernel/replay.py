"""Running a saved proof through the rules.

A proof is {"terms": [...], "steps": [...]}. A term is ["poly", [[coefficient, atom...]...]] or
[op, name, argument...], and a step is [rule, argument...]. Each refers to earlier ones by position.
"""

import re
from typing import Any

from flint import fmpq

from verify.trusted.errors import InputError, LimitError, Rejected
from verify.trusted.kernel.building import BINDERS, PLAIN, make
from verify.trusted.kernel.normal import Form, Node, Poly, metered, scaled_product, spend, total
from verify.trusted.kernel.rules import RULES, Rules, Theorem
from verify.trusted.language.statements import Statement

MAX_STEPS = 200_000
MAX_SIZE = 5_000_000

_MALFORMED = "it is not a well-formed use of a rule"
_NAME = re.compile(r"[A-Za-z%#][A-Za-z0-9_%']*")
_RATIONAL = re.compile(r"-?[0-9]{1,40000}(/[1-9][0-9]{0,40000})?")


class Replay:
    """The last theorem of a proof, and the claims that it cites."""

    @metered()
    def __init__(self, proof: Any, rules: Rules = RULES) -> None:
        if not isinstance(proof, dict) or set(proof) != {"terms", "steps"}:
            raise InputError("a proof in the file is malformed")
        terms, steps = _list(proof["terms"]), _list(proof["steps"])
        if len(terms) + len(steps) > MAX_STEPS:
            raise LimitError(f"the proof is too long: the limit is {MAX_STEPS} terms and steps")
        self.rules = rules
        self.forms: list[Form] = []
        self.theorems: list[Theorem] = []
        self.lemmas: dict[str, Statement] = {}
        try:
            for entry in terms:
                self.forms.append(self._form(_list(entry, 2)))
                if self.forms[-1].size > MAX_SIZE:
                    raise LimitError("a term in the proof is too large")
            for step in steps:
                self.theorems.append(self._step(_list(step, 2)))
        except LimitError:
            raise
        except (Rejected, InputError) as error:
            raise Rejected(f"the proof fails at step {len(self.theorems)}: {error}") from None
        except RecursionError:
            raise LimitError("a term in the proof is nested too deeply") from None
        self.conclusion: Theorem = _item(self.theorems, len(self.theorems) - 1, Theorem)

    def _form(self, entry: list[Any]) -> Form:
        op, name, *positions = entry
        if op == "poly" and not positions:
            return total(self._monomial(_list(term, 1)) for term in _list(name))
        _check(isinstance(op, str))
        if op in PLAIN:
            _check(name == "")
        else:
            _check(op in ("var", "call", *BINDERS) and not (op == "call" and _name(name).startswith("#")))
            _name(name)
        kinds = PLAIN[op][0] if op in PLAIN else {"var": "", "call": "P*", **BINDERS}[op]
        kinds = kinds[0] * len(positions) if kinds.endswith("*") else kinds
        _check(len(kinds) == len(positions))
        args = [
            _item(self.forms, i, Poly if k == "P" else Node) for i, k in zip(positions, kinds, strict=True)
        ]
        return make(op, name, args)  # type: ignore[no-any-return]

    def _monomial(self, term: list[Any]) -> Poly:
        _check(isinstance(term[0], str) and _RATIONAL.fullmatch(term[0]) is not None)
        return scaled_product(fmpq(term[0]), (), [_item(self.forms, position, Poly) for position in term[1:]])

    def _step(self, step: list[Any]) -> Theorem:
        _check(isinstance(step[0], str) and step[0] in self.rules)
        rule, kinds = self.rules[step[0]]
        _check(len(step) == 1 + len(kinds))
        arguments = [self._argument(kind, value) for kind, value in zip(kinds, step[1:], strict=True)]
        if step[0] == "lemma" and self.lemmas.setdefault(arguments[0], arguments[1]) != arguments[1]:
            raise Rejected(f"two different statements are cited as {arguments[0]}")
        return rule(*arguments)

    def _argument(self, kind: str, value: Any) -> Any:
        match kind:
            case "theorem":
                theorem = _item(self.theorems, value, Theorem)
                spend(1 + (len(theorem.assumptions) + len(theorem.formula.args)) // 8)
                return theorem
            case "formula" | "poly":
                return _item(self.forms, value, Node if kind == "formula" else Poly)
            case "theorems" | "polys":
                return [self._argument(kind[:-1], item) for item in _list(value)]
            case "name":
                return _name(value)
            case "statement":
                return Statement.from_json(value)
            case "substitution":
                _check(isinstance(value, dict))
                return {name: self._image(name, image) for name, image in value.items()}
        _check(isinstance(value, str))
        return value

    def _image(self, name: str, image: Any) -> Any:
        """A variable is replaced by a polynomial, and "f()" by [body, parameter...]."""
        if not name.endswith("()"):
            return _item(self.forms, image, Poly)
        body, *parameters = _list(image, 1)
        _check(len(set(map(_name, parameters))) == len(parameters))
        return tuple(parameters), _item(self.forms, body, Poly)


def _check(well_formed: bool) -> None:
    if not well_formed:
        raise Rejected(_MALFORMED)


def _list(value: Any, shortest: int = 0) -> list[Any]:
    _check(isinstance(value, list) and len(value) >= shortest)
    return value  # type: ignore[no-any-return]


def _name(value: Any) -> str:
    _check(isinstance(value, str) and _NAME.fullmatch(value) is not None)
    return value  # type: ignore[no-any-return]


def _item(items: list[Any], position: Any, kind: type) -> Any:
    if type(position) is int and 0 <= position < len(items) and isinstance(item := items[position], kind):
        return item
    raise Rejected(_MALFORMED)
