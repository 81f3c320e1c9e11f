"""The model's quantities, and the binders that sympy lacks, as sympy classes made from the two tables.

A quantity reads T, B and the model's parameters without naming them. It counts the paper's ones among its
free symbols, or else sympy would take its derivative in them for 0, and a substitution would do nothing.
"""

from typing import Any

import sympy
from sympy.logic.boolalg import Boolean

from verify.symbolic.algebra.bounded import Library, replaced
from verify.symbolic.algebra.by_arb import ByArb
from verify.symbolic.algebra.from_sympy import from_sympy
from verify.symbolic.algebra.variables import symbol
from verify.symbolic.typeset import latex
from verify.trusted.errors import InputError
from verify.trusted.language.builtins import BINDERS, CALLS
from verify.trusted.language.meanings import builtin
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import (
    INTEGRANDS,
    PROPERTIES,
    QUANTIFIERS,
    Term,
    call,
    fresh_name,
    subterms,
    var,
)
from verify.trusted.model.problem import ALWAYS_INTEGERS
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import parse_model

_THE_PAPERS = Model("beta(a, b)/2 + beta(1, G + 1)/2", "1 - (1 - p)^gamma")
_LONGEST_EXPANSION = 200


class If(ByArb, sympy.Function):
    """If(condition, a, b), in place of a Piecewise under a second binder.

    sympy would lift that out of the inner binder, though its condition mentions the inner variable. Nor
    does its `evalf` settle a condition on an integral.
    """

    in_language, is_commutative = "if", True

    @classmethod
    def eval(cls, condition: Any, yes: sympy.Expr, no: sympy.Expr) -> sympy.Expr | None:
        return yes if condition is sympy.true else no if condition is sympy.false else None

    def _eval_derivative(self, x: sympy.Symbol) -> sympy.Expr:
        return If(self.args[0], *(branch.diff(x) for branch in self.args[1:]))

    def _eval_rewrite_as_Piecewise(self, condition: Any, yes: Any, no: Any, **_: Any) -> sympy.Expr:
        return sympy.Piecewise((yes, condition), (no, True))

    def _as_piecewise(self, printer: Any, exp: str | None = None) -> str:
        text = printer._print(self._eval_rewrite_as_Piecewise(*self.args))
        return text if exp is None else rf"\left({text}\right)^{{{exp}}}"

    _latex = _pythoncode = _mpmathcode = _numpycode = _as_piecewise


def _function(variables: Any, body: Any) -> sympy.Lambda:
    """A Lambda that keeps its variable's name even if it is the identity, and that no Piecewise can leave."""

    def chained(*cases: Any) -> Any:
        return If(cases[0][1], cases[0][0], chained(*cases[1:])) if cases else sympy.nan

    body = replaced(body, {sympy.Piecewise: chained}) if body.has(sympy.Piecewise) else body
    return sympy.Expr.__new__(sympy.Lambda, sympy.Tuple(*variables), body)


def _checked(value: Any) -> Any:
    if isinstance(value, str | bool):
        raise InputError(f"{value!r} is not a sympy expression: write the whole formula in sympy, or as text")
    return sympy.sympify(value, strict=True)


class _Word:
    """What all of these share. A first argument that is a Lambda binds its variables."""

    in_language: str
    reads: frozenset[str] = frozenset()
    args: tuple[Any, ...]
    func: Any

    @property
    def free_symbols(self) -> set[Any]:
        return set(map(symbol, self.reads)).union(*(argument.free_symbols for argument in self.args))

    def _eval_subs(self, old: Any, new: Any) -> Any:
        if isinstance(old, sympy.Symbol) and old.name in self.reads and old != new:
            return WORDS["subs"](self, old, new)
        if not (self.args and isinstance(function := self.args[0], sympy.Lambda)):
            return None
        variables, body = list(function.variables), function.expr
        if not {x.name for x in variables} & {x.name for x in old.free_symbols}:
            if (changed := body._subs(old, new)) != body:
                for index, x in enumerate(variables):
                    if x.name in (taken := {y.name for y in new.free_symbols}):
                        variables[index] = symbol(
                            fresh_name(x.name, taken | {y.name for y in body.free_symbols})
                        )
                        changed = (body := body._subs(x, variables[index]))._subs(old, new)
            body = changed
        return self.func(_function(variables, body), *(other._subs(old, new) for other in self.args[1:]))

    def _eval_derivative(self, x: sympy.Symbol) -> None:
        return None

    def _eval_evalf(self, precision: int) -> Any:
        done = self.doit()  # type: ignore[attr-defined]
        return None if done.has(self.func) or not done.is_number else done._eval_evalf(precision)

    def _sympystr(self, printer: Any) -> str:
        shown = list(self.args)
        if shown and isinstance(function := shown[0], sympy.Lambda):
            usual = tuple(map(str, function.variables)) == INTEGRANDS.get(self.in_language)
            if usual or self.in_language in BINDERS:
                shown[:1] = [function.expr, *(() if usual else function.variables)]
        return f"{self.in_language}({', '.join(map(printer._print, shown))})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        try:
            text = latex(from_sympy(self))
        except InputError:
            name = self.in_language.replace("_", r"\_")
            text = rf"\operatorname{{{name}}}\left({', '.join(map(printer._print, self.args))}\right)"
        return text if exp is None else rf"\left({text}\right)^{{{exp}}}"


class Quantity(_Word, sympy.Function):
    is_commutative, is_number = True, False

    def __new__(cls, *arguments: Any, **options: Any) -> Any:
        quantity = QUANTITIES[cls.in_language]
        if len(arguments) != len(quantity.parameters):
            raise InputError(f"write {quantity.signature}, with {len(quantity.parameters)} argument(s)")
        values = list(map(_checked, arguments))
        if usual := INTEGRANDS.get(cls.in_language):
            if not isinstance(body := values[0], sympy.Lambda):
                own = {x.name: x for x in body.free_symbols}
                values[0] = _function([own.get(name, symbol(name)) for name in usual], body)
            elif body is sympy.S.IdentityFunction:
                values[0] = _function([symbol("p")], symbol("p"))
            else:
                values[0] = _function(body.variables, body.expr)
        return super().__new__(cls, *values, **options)

    def doit(self, **hints: Any) -> Any:
        """Its definition, if that is the same in every model. SymbolicModel writes out the others."""
        done = super().doit(**hints)
        if (body := _without_a_model(self.in_language)) is None or not isinstance(done, Quantity):
            return done
        return _plain(body, dict(zip(QUANTITIES[self.in_language].parameters, done.args, strict=True)))

    def diff(self, *symbols: Any, **options: Any) -> Any:
        """Also in a symbol of one's own that has a parameter's name."""
        named = [x[0] if isinstance(x, tuple | sympy.Tuple) else x for x in symbols]
        if any(getattr(x, "name", "") in self.reads for x in named):
            return sympy.Derivative(self, *symbols, evaluate=False)
        return super().diff(*symbols, **options)


def _without_a_model(name: str) -> Term | None:
    use = call(name, *map(var, QUANTITIES[name].parameters))
    if not QUANTITIES[name].definition or name in INTEGRANDS:
        return None
    body = parse_model(Model("any", "any", "any")).write_out(use)
    is_plain = all(
        part.op not in BINDERS and part.name not in QUANTITIES or part.op == "var" for part in subterms(body)
    )
    return body if is_plain else None


def _plain(term: Term, values: dict[str, Any]) -> Any:
    if (entry := builtin(term)) is not None:
        return entry.sympy(Library(), *(_plain(arg, values) for arg in term.args))
    return values.get(term.name, symbol(term.name)) if term.op == "var" else sympy.Rational(term.value)


class _Binder(_Word):
    def __new__(cls, body: Any, *rest: Any, **_: Any) -> Any:
        """As in the statement language: the body, the variable, and then the range or the point."""
        name, body, others = cls.in_language, _checked(body), list(map(_checked, rest))
        is_rebuilt = isinstance(body, sympy.Lambda)
        if body is sympy.S.IdentityFunction:
            variables, body = [symbol("p")], symbol("p")
        elif is_rebuilt:
            variables, body = body.variables, body.expr
        elif others:
            variables, others = others[:1], others[1:]
        else:
            variables = [next((x for x in body.free_symbols if x.name == "p"), symbol("p"))]
            if name in PROPERTIES and "p" not in {x.name for x in body.free_symbols}:
                raise InputError(
                    f"{name}({body}) has no p in it: write {name}(EXPRESSION, VARIABLE, LOW, HIGH)"
                )
            others = [sympy.S.Zero, sympy.S.One] * (name in PROPERTIES)
        if not others and name in QUANTIFIERS:
            others = [-sympy.oo, sympy.oo]
        elif not others and BINDERS[name].kind == "point":
            others = list(variables)
        if len(variables) != 1 or not variables[0].is_Symbol or len(others) != BINDERS[name].arity - 1:
            ends = {3: ", LOW, HIGH", 2: ", VALUE"}.get(BINDERS[name].arity, "")
            raise InputError(f"write {name}(EXPRESSION, SYMBOL{ends})")
        is_whole = variables[0].is_integer or variables[0].name in ALWAYS_INTEGERS
        if name in ("forall", "exists") and is_whole and not is_rebuilt:
            cls = WORDS[f"{name}_int"]
        return sympy.Basic.__new__(cls, _function(variables, body), *others)

    def doit(self, **hints: Any) -> Any:
        """A substitution is made, and a quantifier over a few integers is written out."""
        function, *ends = (
            argument.doit(**hints) if index else argument for index, argument in enumerate(self.args)
        )
        (x,), body = function.variables, function.expr
        if self.in_language == "subs":
            return body.doit(**hints).subs(x, ends[0])
        finite = self.in_language.endswith("_int") and all(end.is_Integer for end in ends)
        if finite and ends[1] - ends[0] < _LONGEST_EXPANSION:
            join = sympy.And if self.in_language.startswith("forall") else sympy.Or
            return join(*(body.subs(x, j).doit(**hints) for j in range(ends[0], ends[1] + 1)))
        return self.func(function, *ends)


class Value(_Binder, sympy.Expr):
    is_commutative, is_number = True, False


class _Truth(Boolean):
    def __bool__(self) -> bool:
        raise TypeError(f"{self} has no truth value until it is checked: join formulas with &, | and ~")


class Property(_Binder, _Truth):
    pass


class Predicate(_Word, _Truth):
    def __new__(cls, *arguments: Any) -> Any:
        if len(arguments) != CALLS[cls.in_language].arity:
            raise InputError(f"{cls.in_language} takes {CALLS[cls.in_language].arity} argument(s)")
        return sympy.Basic.__new__(cls, *map(_checked, arguments))


def _word(name: str, base: type, doc: str, reads: frozenset[str] = frozenset()) -> Any:
    members = {"in_language": name, "reads": reads, "__doc__": doc, "__module__": "verify.symbols"}
    return type(base)(name, (base,), members)


def _words() -> dict[str, Any]:
    setting, words = parse_model(_THE_PAPERS), {}
    for name, quantity in QUANTITIES.items():
        reads = setting.reads(call(name, *map(var, quantity.parameters))) & setting.variables
        words[name] = _word(name, Quantity, f"{quantity.signature}: {quantity.meaning}.", reads)
    of_the_prior = setting.reads(parse("expect(1)")) & setting.variables
    for name, binder in BINDERS.items():
        if name not in ("sum", "prod", "integral", "diff", "of"):  # sympy has these
            reads = of_the_prior if name == "expect" else frozenset()
            words[name] = _word(
                name, Property if binder.formula else Value, f"The statement language's {name}.", reads
            )
    for name in (name for name, entry in CALLS.items() if entry.formula):
        words[name] = _word(name, Predicate, f"The statement language's {name}.")
    return words


WORDS = _words()
