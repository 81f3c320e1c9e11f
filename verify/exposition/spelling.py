"""From the kernel's normal forms back to formulas in the paper's quantities.

A spelling is found by guesswork, and then checked: its own normal form must be the one that it stands for.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any

from verify.exposition.lines import CONTRADICTION
from verify.exposition.polynomials import Writer, primitive, quotient, tidied
from verify.trusted.errors import VerifyError
from verify.trusted.kernel import optimum
from verify.trusted.kernel.building import Function, body_at, substitute
from verify.trusted.kernel.definedness import normal_form
from verify.trusted.kernel.formulas import (
    FALSE,
    RELATIONS,
    any_of,
    integer,
    members,
    negation,
    relation,
    side,
)
from verify.trusted.kernel.normal import ZERO, Form, Monomial, Node, Poly, monomial, total, variable
from verify.trusted.language import terms
from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.terms import INF, MINUS_INF, OPPOSITE, Term, apply, bind, call, var
from verify.trusted.model.problem import Problem
from verify.trusted.model.quantities import QUANTITIES

WEIGHT = "weight"
_CELL_QUANTITIES = ("h", "n", "E", "mu", "U", "stilde")
_MIRRORED = {">": "<", ">=": "<=", "==": "==", "!=": "!="}
_LETTERS = {"prior": "pqxyz", "whole": "jimlr", "real": "xyzwv"}


class Unspellable(VerifyError):
    """No formula of the statement language was found for a normal form."""


def weight_definition(problem: Problem) -> Macro:
    """The chance, given p, to be active at time t with one particular history of k positives."""
    integral = QUANTITIES["h"].macro_under(problem.setting.dynamics)(
        bind("of", "p", terms.ONE), var("t"), var("k")
    )
    return Macro(("t", "k", integral.name), tidied(integral.args[0]))


def letter(kind: str, taken: frozenset[str] | set[str]) -> str:
    free = [name for name in _LETTERS[kind] if name not in taken]
    return free[0] if free else terms.fresh_name(_LETTERS[kind][0], taken)


class Speller:
    def __init__(
        self, problem: Problem, macros: Mapping[str, Macro], functions: Sequence[Macro] = ()
    ) -> None:
        self.problem, self.macros, self._functions = problem, dict(macros), functions
        self._weighs = WEIGHT not in {*macros, *problem.functions, *problem.variables}
        self._abbreviations = {m.body: var(name) for name, m in macros.items() if not m.parameters}
        if self._weighs:
            self.macros[WEIGHT] = weight_definition(problem).with_private_parameters()
        self._known: dict[Form, Term] = {}
        self.opened_at: dict[Node, tuple[str, str]] = {}  # where a `forall`'s body is known, and its letter
        self.invented: dict[str, Macro] = {}  # names for products of powers that are no cell's weight
        self._met: set[Term] = set()
        self._quantities: dict[Poly, Term] = {}  # those that a longer polynomial may contain
        self._cells: dict[Node, tuple[Term, ...]] = {}  # the integral h(1, t, k), and its t and k
        self._stand_ins: dict[Node, Term] = {}
        self._stand_in_of: dict[Term, Poly] = {}
        self._writer = Writer(self._atom, self._familiar)
        for name in self._abbreviations.values():
            self.learn(name)

    def form(self, term: Term) -> Any:
        return normal_form(expand(term, self.macros), self.problem.setting)

    def form_if_any(self, term: Term) -> Form | None:
        """A hint may be about anything."""
        with suppress(VerifyError, KeyError, TypeError):
            return self.form(term)  # type: ignore[no-any-return]
        return None

    def abbreviated(self, term: Term) -> Term:
        if term.args and term in self._abbreviations:
            return self._abbreviations[term]
        inside = term.op in terms.BINDERS and any(term.name in body.free for body in self._abbreviations)
        return term.with_args(map(self.abbreviated, term.args)) if term.args and not inside else term

    def learn(self, term: Term) -> None:
        """Prefer this spelling, of the term and of each of its parts."""
        if term in self._met:
            return
        self._met.add(term)
        for arg in term.args:
            self.learn(arg)
        if term.op in ("of", "inf", "num") or term == MINUS_INF or (form := self.form_if_any(term)) is None:
            return
        if isinstance(form, Poly) and not form.atoms:
            return
        if form not in self._known or (term.size < self._known[form].size and isinstance(form, Poly)):
            self._known[form] = term
        if term.op in ("call", "var") and isinstance(form, Poly) and form.atoms and _atom_of(form) is None:
            self._quantities.setdefault(form, term)
        if term.op in terms.COMPARISONS:
            opposite = OPPOSITE[term.op]
            self._known.setdefault(negation(form), apply(opposite, *term.args))
        if term.op == "var" and term.name in self.macros:
            self.learn(self.macros[term.name].body)
        if term.op == "call" and term.name in _CELL_QUANTITIES:
            cell = term.args[-2:]
            if mass := _atom_of(self.form(call("h", bind("of", "p", terms.ONE), *cell))):
                self._cells.setdefault(mass, cell)

    def insist(self, formula: Node, term: Term) -> None:
        """Spell the formula this way, though a part of the term has the same normal form."""
        if self.form(term) == formula:
            self._known[formula] = term

    def knows(self, formula: Node) -> bool:
        return formula in self._known

    def formula(self, formula: Node) -> Term:
        """A spelling that has been checked."""
        try:
            term = self._formula(formula)
            if _unordered(self.form(term)) == _unordered(formula):
                return term
        except (VerifyError, KeyError) as error:
            raise Unspellable(str(error)) from None
        raise Unspellable(f"{term} is not the formula that was derived")

    def number(self, poly: Poly) -> Term:
        if poly in self._known:
            return self._known[poly]
        return self._writer.term(self._folded(poly))

    def instance(self, term: Term, images: Mapping[str, Poly | Function]) -> Term:
        """A lemma's or an axiom's formula at the values that the proof gives it."""
        values = {name: self.number(image) for name, image in images.items() if isinstance(image, Poly)}
        functions = {}
        for key, image in images.items():
            if not isinstance(image, Poly) and key[:-2] in terms.called(term) - set(QUANTITIES):
                functions[key[:-2]] = self.function(*image).with_private_parameters()
        return self.abbreviated(tidied(expand(terms.substitute(term, values), functions, bare=False)))

    def function(self, parameters: tuple[str, ...], body: Poly) -> Macro:
        for known in self._functions:
            if (
                len(known.parameters) == len(parameters)
                and self.form_if_any(known(*map(var, parameters))) == body
            ):
                return known
        taken = set(body.free)
        plain: dict[str, str] = {}
        for parameter in parameters:
            taken.add(plain.setdefault(parameter, letter("prior", taken)))
        return Macro(
            tuple(plain.values()), self.number(substitute(body, {a: variable(b) for a, b in plain.items()}))
        )

    def learn_case(self, quantified: Node, value: Poly) -> None:
        """Spell the body of a known `forall` or `exists` at a value as the whole is spelled."""
        if (term := self._known.get(quantified)) is not None and term.op in terms.QUANTIFIERS:
            self.learn(tidied(terms.substitute(term.args[0], {term.name: self.number(value)})))

    def conditions(self, formulas: Sequence[Node], names: Sequence[str]) -> Term:
        """Assumptions on some variables, with their ranges written as such."""
        parts = [part for formula in formulas for part in members("and", formula)]
        parts = [p for p in parts if p.op != ">=" or relation(">", side(p)) not in parts]
        written = []
        for part in parts:
            term = self.formula(part)
            for name in reversed(names):
                if part.op in (">", ">=") and (bound := self._bound(part, name)) is not None:
                    is_upper, end = bound
                    term = apply(_MIRRORED[part.op], *((var(name), end) if is_upper else (end, var(name))))
                    break
            written.append(term)
        return _chained(written)

    def _bound(self, comparison: Node, name: str) -> tuple[bool, Term] | None:
        """Whether the comparison bounds the variable from above, and by what."""
        parts = side(comparison).coefficients(max(variable(name).atoms))
        slope = parts[1].value if len(parts) == 2 and name not in parts[0].free else None
        return None if slope is None else (slope < 0, self.number(parts[0] * (-1 / slope)))

    def is_cell_mass(self, formula: Node) -> bool:
        return formula.op == ">" and _atom_of(side(formula)) in self._cells

    # Formulas

    def _formula(self, formula: Node) -> Term:
        if formula == FALSE:
            return CONTRADICTION
        if formula in self._known:
            return self._known[formula]
        if formula.op in RELATIONS:
            return self._comparison(formula.op, side(formula))
        if formula.op == "and":
            return _chained([self._formula(part) for part in members("and", formula)])
        if formula.op == "or":
            return self._cases(members("or", formula))
        if formula.op == "forall":
            return self._quantified(formula, "forall")
        if formula.op == "not":
            inner = negation(formula)
            return (
                self._quantified(inner, "exists")
                if inner.op == "forall"
                else apply("not", self._formula(inner))
            )
        return self._application(formula)

    def _comparison(self, op: str, poly: Poly) -> Term:
        poly = primitive(self._folded(primitive(poly)))
        if op in ("==", "!="):
            poly = self._writer.oriented(poly)
        high = Poly({m: c for m, c in poly.terms.items() if c > 0})
        left, right = self._writer.term(high), self._writer.term(high - poly)
        sides = apply(op, left, right) if high.atoms else apply(_MIRRORED[op], right, left)
        whole = self._writer.factored(poly)
        return apply(op, whole, terms.ZERO) if whole is not None and whole.size + 2 < sides.size else sides

    def _cases(self, cases: tuple[Node, ...]) -> Term:
        start = next((i for i in range(len(cases)) if any_of(cases[i:]) in self._known), len(cases) - 1)
        conclusion = self._formula(any_of(cases[start:]))
        premises = [self._formula(negation(case)) for case in cases[:start]]
        return apply("implies", _chained(premises), conclusion) if premises else conclusion

    def _quantified(self, formula: Node, word: str) -> Term:
        probe = variable("%")
        opened = members("or", body_at(formula, probe))
        whole = negation(integer(probe)) in opened
        unit = any(case.op == ">" and side(case) == probe - 1 for case in opened)
        name = letter("whole" if whole else "prior" if unit else "real", formula.free | set(self.macros))
        name, shown = self.opened_at.get(formula, (name, name))
        x, ends, rest = variable(name), [MINUS_INF, INF], []
        cases = members("or", body_at(formula, x))
        for case in cases:
            if case == negation(integer(x)) and case != cases[-1]:
                continue
            bound = self._bound(negation(case), name) if case.op == ">" and case != cases[-1] else None
            if bound is not None and ends[bound[0]] in (INF, MINUS_INF):
                ends[bound[0]] = bound[1]
            else:
                rest.append(case)
        body = any_of(rest) if word == "forall" else negation(any_of(rest))
        written = terms.substitute(self._formula(body), {name: var(shown)})
        return bind(word + "_int" * whole, shown, written, *ends)

    # Numbers

    def _familiar(self, poly: Poly) -> Term | None:
        return self._known.get(poly)

    def _stand_in(self, term: Term) -> Poly:
        """An atom that is written as the term."""
        if term not in self._stand_in_of:
            self._stand_in_of[term] = atom = variable(f"%%{len(self._stand_in_of)}")
            self._stand_ins[max(atom.atoms)] = term
        return self._stand_in_of[term]

    def _folded(self, poly: Poly) -> Poly:
        """The polynomial in fewer and more familiar atoms."""
        for quantity, term in sorted(
            [*self._quantities.items(), *self._weights(poly)], key=lambda q: -q[0].size
        ):
            pivot = max(quantity.terms, key=lambda atoms: (sum(atom.size for atom in atoms), atoms))
            if poly.atoms.issuperset(pivot):
                poly = min(poly, _divided(poly, quantity, pivot, self._stand_in(term)), key=_length)
        poly = self._regrouped(poly)
        for atom in sorted(atom for atom in poly.atoms if atom.op == "inv"):
            divisor = self._writer.oriented(side(atom)) if side(atom) not in self._known else side(atom)
            if len(divisor.terms) > 1:
                over = self._stand_in(apply("/", terms.ONE, self.number(divisor))) * (
                    divisor.leading / side(atom).leading
                )
                poly = total(part * over**power for power, part in enumerate(poly.coefficients(atom)))
        return poly

    def _weights(self, poly: Poly) -> list[tuple[Poly, Term]]:
        names = {name for atom in poly.atoms if atom.op == "pow" for name in side(atom).free}
        found = [
            (body_at(mass, variable(name)), call(WEIGHT, *cell, var(name)))
            for mass, cell in self._cells.items()
            for name in sorted(names - mass.free)
            if self._weighs and not name.endswith("()")
        ]
        found += [
            (self.form(weight := call(symbol, var(name))), weight)
            for symbol, macro in self.invented.items()
            for name in sorted(names - macro.free)
            if not name.endswith("()")
        ]
        return [(weight, term) for weight, term in found if len(weight.terms) == 1 and len(weight.atoms) > 1]

    def _regrouped(self, poly: Poly) -> Poly:
        """The normal form spreads an integral or a sum over the terms inside it. This gathers them again."""
        groups: dict[tuple[Any, ...], Poly] = {}
        rest = []
        for atoms, coefficient in poly.terms.items():
            linear = [atom for atom in atoms if atom.op in ("expect", "sum", "integral")]
            if len(linear) != 1:
                rest.append(monomial(atoms) * coefficient)
                continue
            name = letter("whole" if linear[0].op == "sum" else "prior", linear[0].free | set(self.macros))
            operator, body, outside = self._opened(linear[0], name, quotient(atoms, tuple(linear)) or ())
            groups[operator, name, outside] = groups.get((operator, name, outside), ZERO) + body * coefficient
        for (operator, name, outside), body in groups.items():
            inside = self._writer.oriented(body)
            if inside not in self._known and inside.terms[min(inside.terms, key=lambda m: (len(m), m))] < 0:
                inside = -inside  # p*(1 - p), and not p*(p - 1)
            whole = self._stand_in(_applied(operator, name, self.number(inside)))
            rest.append(monomial(outside) * whole * (body.leading / inside.leading))
        return total(rest)

    def _opened(self, atom: Node, name: str, outside: Monomial) -> tuple[tuple[Any, ...], Poly, Monomial]:
        """The operator, what it is applied to, and the factors that stay outside."""
        body = body_at(atom, variable(name))
        if atom.op != "expect":
            return (atom.op, *map(self.number, atom.args[1:])), body, outside  # type: ignore[arg-type]
        fits = [
            (rest, mass)
            for mass in self._cells
            if name not in mass.free
            and (rest := quotient(max(body.terms), max(body_at(mass, variable(name)).terms))) is not None
        ]
        if not fits:
            self._name_powers(monomial(each for each in max(body.terms) if each.op == "pow"), name)
            return ("expect",), body, outside
        rest, mass = min(fits, key=lambda fit: len(fit[0]))
        inverse = next((a for a in outside if a.op == "inv" and side(a) == mass.poly), None)
        if inverse is None:
            return ("h", *self._cells[mass]), monomial(rest), outside
        return ("E", *self._cells[mass]), monomial(rest), quotient(outside, (inverse,)) or ()

    def _name_powers(self, powers: Poly, name: str) -> None:
        is_local = any(not each.endswith("()") for each in powers.free - {name, *self.problem.variables})
        if (
            len(powers.atoms) > 2
            and not is_local
            and all(powers != known for known, _ in self._weights(powers))
        ):
            symbol = terms.fresh_name("w", {*self.macros, *self.problem.variables, *self.problem.functions})
            self.invented[symbol] = Macro((name,), self.number(powers))
            self.macros[symbol] = self.invented[symbol].with_private_parameters()

    def _atom(self, atom: Node) -> Term:
        if atom in self._stand_ins:
            return self._stand_ins[atom]
        if atom.op == "var":
            return var(atom.name)
        if atom.poly in self._known:
            return self._known[atom.poly]
        if atom.op == "inv":
            return apply("/", terms.ONE, self.number(side(atom)))
        if atom.op == "pow":
            return apply("^", *map(self.number, atom.args))  # type: ignore[arg-type]
        if atom.op == "indicator":
            return call("if", self._formula(atom.args[0]), terms.ONE, terms.ZERO)  # type: ignore[arg-type]
        if atom.op == "expect":
            name = letter("prior", atom.free | set(self.macros))
            operator, body, _ = self._opened(atom, name, ())
            return _applied(operator, name, self.number(body))
        return self._of_the_optimum(atom) if atom.op in optimum.ATOMS else self._application(atom)

    def _of_the_optimum(self, atom: Node) -> Term:
        """Without its tables, which must be the model's at that horizon."""
        (own,) = normal_form(call("optimum"), self.problem.setting).atoms
        values: dict[str, Any] = dict(zip("TB", atom.args, strict=False))
        if any(substitute(own.args[i], values) != atom.args[i] for i in (2, 3)):  # type: ignore[type-var]
            raise Unspellable("the optimum of another model")
        term = call(atom.op, *map(self.number, atom.args[4:]))  # type: ignore[arg-type]
        moved = [name for name in values if values[name] != variable(name)]
        if len(moved) == 2 and any(values[a].free & {b} for a, b in ("TB", "BT")):
            raise Unspellable("a horizon and a budget that depend on each other")
        for name in moved:
            term = bind("subs", name, term, self.number(values[name]))
        return term

    def _application(self, node: Node) -> Term:
        rest = [self.number(arg) for arg in node.args[node.binds :]]  # type: ignore[arg-type]
        if not node.binds:
            return call(node.name if node.op == "call" else node.op, *rest)
        # An abbreviation cannot see a bound variable, so none that it mentions is bound.
        taken = node.free.union(self.macros, *(macro.free for macro in self.macros.values()))
        name = letter("whole" if node.op in ("sum", "prod") else "prior", taken)
        ends = [MINUS_INF, INF] if node.op.startswith("line_") else rest
        return bind(node.op.removeprefix("line_"), name, self.number(body_at(node, variable(name))), *ends)


def _atom_of(poly: Poly) -> Node | None:
    return next((atom for atom in poly.atoms if len(poly.atoms) == 1 and atom.poly == poly), None)


def _applied(operator: tuple[Any, ...], name: str, body: Term) -> Term:
    op, *rest = operator
    return call(op, bind("of", name, body), *rest) if op in ("h", "E") else bind(op, name, body, *rest)


def _length(poly: Poly) -> int:
    return sum(2 + sum(min(atom.size, 12) for atom in atoms) for atoms in poly.terms)


def _divided(poly: Poly, quantity: Poly, pivot: Monomial, name: Poly) -> Poly:
    """The polynomial with `name` for `quantity`, so that no term is a multiple of the pivot."""
    for _ in range(4):
        parts = {rest: c for m, c in poly.terms.items() if (rest := quotient(m, pivot)) is not None}
        if not parts:
            break
        poly -= Poly(parts) * (quantity - name) * (1 / quantity.terms[pivot])
    return poly


def _chained(parts: list[Term]) -> Term:
    """A conjunction, with x >= 0 turned round where that makes 0 <= x <= 1."""
    for index, (part, following) in enumerate(zip(parts, parts[1:], strict=False)):
        if part.op in (">", ">=") and following.op in ("<", "<=") and part.args[0] == following.args[0]:
            parts[index] = apply(_MIRRORED[part.op], *part.args[::-1])
    return reduce(lambda a, b: apply("and", a, b), parts) if parts else terms.conjunction([])


def _unordered(formula: Node) -> Any:
    """Equal for formulas that differ only in the order of their cases and conjuncts."""
    if formula.op in ("and", "or", "not", "forall"):
        return formula.op, frozenset(map(_unordered, formula.args))  # type: ignore[arg-type]
    return formula.digest
