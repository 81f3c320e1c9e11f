"""A sympy object as a term. What has no exact counterpart in the statement language is refused."""

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import reduce
from typing import Any

import sympy
from sympy import S
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.function import AppliedUndef

from verify.symbolic import ordering
from verify.symbolic.algebra.assumptions import PROPERTIES, assumptions, name_of
from verify.symbolic.algebra.deltas import sifted
from verify.symbolic.latex.grammar import derivative, filled
from verify.symbolic.ordering import Facts
from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.builtins import BINDERS, CALLS
from verify.trusted.language.macros import within_limits
from verify.trusted.language.parser import MAX_NESTING, parse
from verify.trusted.language.terms import (
    INF,
    INTEGRANDS,
    MINUS_INF,
    ONE,
    QUANTIFIERS,
    ZERO,
    Term,
    apply,
    bind,
    call,
    conjunction,
    fresh_name,
    function_parts,
    num,
    subterms,
    var,
)
from verify.trusted.language.tokens import MAX_DIGITS
from verify.trusted.model.linear import is_whole
from verify.trusted.model.problem import ALWAYS_INTEGERS
from verify.trusted.model.quantities import QUANTITIES

_LONGEST_CHAIN = 40
_HIGHEST_ORDER = 20
_ROUNDED = 15  # a float that needs this many digits is likely a rounded fraction


def _built_ins() -> dict[Any, str]:
    """The sympy functions that the table of built-ins names outright."""
    found = {}
    for name, entry in CALLS.items():
        if not entry.formula and not entry.conditions and entry.arity:
            arguments = sympy.symbols(f"x:{entry.arity}")
            if (applied := entry.sympy(sympy, *arguments)).args == arguments:
                found[applied.func] = name
    return found


_BUILT_INS = _built_ins()
_OTHERS = {
    sympy.erf: "2*normal_cdf(sqrt(2)*x) - 1", sympy.erfc: "2*normal_cdf(-sqrt(2)*x)",
    sympy.sinh: "(exp(x) - exp(-x))/2", sympy.cosh: "(exp(x) + exp(-x))/2",
    sympy.tanh: "(exp(2*x) - 1)/(exp(2*x) + 1)", sympy.loggamma: "ln(Gamma(x))",
    sympy.frac: "x - floor(x)", sympy.Mod: "x - y*floor(x/y)", sympy.KroneckerDelta: "if(x == y, 1, 0)",
    sympy.Heaviside: "if(x > 0, 1, if(x < 0, 0, y))",
    sympy.re: "x", sympy.conjugate: "x", sympy.im: "0*x", sympy.UnevaluatedExpr: "x",
}  # fmt: skip
_SETS = {
    S.Reals: "x == x", S.Integers: "integer(x)", S.Naturals: "integer(x) and x >= 1",
    S.Naturals0: "integer(x) and x >= 0",
}  # fmt: skip
_CONSTANTS = {
    S.Pi: "pi()",
    S.Exp1: "exp(1)",
    S.GoldenRatio: "(1 + sqrt(5))/2",
    S.true: "0 == 0",
    S.false: "0 == 1",
}
_ADVICE = {
    "RandomSymbol": "it may be a Model's prior; write its mean with expect(...) or E(..., t, k)",
    "DiracDelta": "it may only be a factor in an integral; an atom of the prior is written 'atom(x)'",
    "Indexed": "write a sequence as a Function, and declare it in `functions`",
    "Lambda": "apply it to its arguments",
    "NaN": "sympy has met an undefined value, such as 0/0",
    "ComplexInfinity": "sympy has met a division by zero",
    "ImaginaryUnit": "all values are real",
}


class Reader:
    """Symbols are matched by name. `symbols` collects those that occur free."""

    def __init__(self, root: sympy.Basic) -> None:
        self.symbols: list[sympy.Basic] = []
        self.notes: list[str] = []
        self.crossing = False  # the limits of a sum or a product may cross, for all that `facts` say
        self._root, self._depth = root, 0
        self._bound: dict[Any, str] = {}

    def term(self, node: Any, facts: Facts = ()) -> Term:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise LimitError(f"the expression is nested too deeply: the limit is {MAX_NESTING} levels")
        found = within_limits(self._node(node, facts))
        self._depth -= 1
        return found

    def arrow(self, function: sympy.Lambda, facts: Facts) -> str:
        """A function as a proof script takes it."""
        names, body = function_parts(self._lambda(function, facts))
        return f"{', '.join(names)} -> {body}"

    def _all(self, nodes: Iterable[Any], facts: Facts) -> list[Term]:
        return [self.term(node, facts) for node in nodes]

    def _node(self, node: Any, facts: Facts) -> Term:
        if node.is_Symbol and isinstance(node, sympy.Symbol):
            return self._symbol(node)
        if node.is_Number and node.is_finite:
            return self._number(node)
        if node in (S.Infinity, S.NegativeInfinity):
            return INF if node > 0 else MINUS_INF
        if node in _CONSTANTS:
            return parse(_CONSTANTS[node])
        if name := getattr(node, "in_language", None):
            return self._of_the_language(name, node.args, facts)
        if node.is_Add:
            return self._sum(node, facts)
        if node.is_Mul or node.is_Pow:
            return self._product(node, facts)
        if isinstance(node, sympy.logic.boolalg.Boolean):
            return self._formula(node, facts)
        if isinstance(node, sympy.Piecewise):
            return self._piecewise(node.args, facts)
        if isinstance(node, ExprWithLimits):
            return self._over(node, node.function, node.limits, facts)
        if isinstance(node, sympy.Derivative | sympy.Subs):
            return self._pointwise(node, facts)
        return self._function(node, facts)

    def _symbol(self, symbol: sympy.Symbol) -> Term:
        if symbol in self._bound:
            return var(self._bound[symbol])
        if symbol.is_Dummy:
            raise InputError(f"the Dummy {symbol} is free: symbols are matched by name, so use a Symbol")
        if (name := name_of(symbol)) not in self._bound.values():
            self.symbols.append(symbol)
        return var(name)

    def _number(self, number: Any) -> Term:
        if number.is_Float:
            text = repr(float(number)) if number._prec <= 53 and 1e-300 < abs(number) < 1e300 else str(number)
            if len(re.sub(r"\D", "", text.partition("e")[0]).strip("0")) >= _ROUNDED:
                self.notes.append(
                    f"the float {text} is read as it prints: a fraction is sympy.Rational(1, 3)"
                )
            return parse(text)
        if max(abs(number.p), number.q).bit_length() > 3 * MAX_DIGITS:
            raise LimitError(f"a number is too large: the limit is {MAX_DIGITS} digits")
        top = apply("neg", num(-number.p)) if number.p < 0 else num(number.p)
        return top if number.q == 1 else apply("/", top, num(number.q))

    def _sum(self, node: sympy.Add, facts: Facts) -> Term:
        # To order terms, sympy works out those that it takes for numbers.
        costly = any(
            part.has(ExprWithLimits, sympy.gamma, sympy.Pow) and part.is_number for part in _factors(node)
        )
        parts = node.args if costly else node.as_ordered_terms()
        signed = [("+", self.term(parts[0], facts))]
        for part in parts[1:]:
            first, *rest = sympy.Mul.make_args(part)
            if negative := first.is_Number and first.is_negative:
                part = sympy.Mul(*([] if first == -1 else [-first]), *rest, evaluate=False)
            signed.append(("-" if negative else "+", self.term(part, facts)))
        return _chain(signed, "+")

    def _product(self, node: Any, facts: Facts) -> Term:
        top, bottom, negative = [], [], False
        for factor in node.as_ordered_factors() if node.is_Mul else [node]:
            if factor.is_Rational:
                negative ^= bool(factor < 0)
                top += [self._number(S(abs(factor.p)))] * (abs(factor.p) != 1)
                bottom += [self._number(S(factor.q))] * (factor.q != 1)
            elif not factor.is_Pow:
                top.append(self.term(factor, facts))
            elif factor.exp.is_Rational and factor.exp < 0:
                bottom.append(self._power(factor.base, -factor.exp, facts))
            else:
                top.append(self._power(factor.base, factor.exp, facts))
        first, *rest = top or [ONE]
        result = _chain([("*", part) for part in (apply("neg", first) if negative else first, *rest)], "*")
        return apply("/", result, _chain([("*", part) for part in bottom], "*")) if bottom else result

    def _power(self, base: Any, exponent: Any, facts: Facts) -> Term:
        x = self.term(base, facts)
        return (
            x
            if exponent == 1
            else call("sqrt", x)
            if exponent == S.Half
            else apply("^", x, self.term(exponent, facts))
        )

    def _function(self, node: Any, facts: Facts) -> Term:
        function, kind = node.func, type(node).__name__
        if function == sympy.factorial and node.args[0].is_integer is False:
            return call("Gamma", self.term(node.args[0] + 1, facts))
        if function in (sympy.rf, sympy.ff):
            return self._factorial_power(node, facts)
        if function == sympy.harmonic:
            j = sympy.Dummy("j")
            return self.term(sympy.Sum(j ** -(*node.args, 1)[1], (j, 1, node.args[0])), facts)
        if function == sympy.polygamma and node.args[0].is_Integer and 0 <= node.args[0] < _HIGHEST_ORDER:
            return derivative(
                parse("ln(Gamma(z))"), "z", int(node.args[0]) + 1, self.term(node.args[1], facts)
            )
        if isinstance(node, AppliedUndef):
            if kind == "Expect" and isinstance(node.args[0], sympy.Lambda):
                return self._of_the_language("expect", node.args, facts)
            self.symbols.append(node)
            return call(kind, *self._all(node.args, facts))
        if function in (sympy.Min, sympy.Max):
            return reduce(lambda a, b: call(_BUILT_INS[function], a, b), self._all(node.args, facts))
        if function in _BUILT_INS:
            name = "log" if function == sympy.log and len(node.args) == 2 else _BUILT_INS[function]
            return call(name, *self._all(node.args, facts))
        if function in _OTHERS and len(node.args) <= 2:
            return filled(_OTHERS[function], **dict(zip("xy", self._all(node.args, facts), strict=False)))
        known = ", ".join(sorted(function.__name__ for function in _BUILT_INS))
        advice = _ADVICE.get(kind, f"write it with powers, Sum, Product, Integral, Piecewise and {known}")
        raise InputError(f"sympy's {kind} has no counterpart in a statement: {advice}")

    def _factorial_power(self, node: Any, facts: Facts) -> Term:
        """A product where the count is plainly natural. Otherwise Gamma, which has no value at its poles."""
        x, count = node.args
        rising, j = node.func == sympy.rf, sympy.Dummy("j")
        last = self.term(count - 1, facts)
        if (count.is_integer or is_whole(last, ALWAYS_INTEGERS)) and (
            count.is_nonnegative or ordering.in_order(ZERO, last, facts)
        ):
            with self._binding(j) as name:
                return bind("prod", name, self.term(x + j if rising else x - j, facts), ZERO, last)
        self.crossing = True
        top, bottom = (x + count, x) if rising else (x + 1, x + 1 - count)
        return filled("Gamma(x)/Gamma(y)", x=self.term(top, facts), y=self.term(bottom, facts))

    def _formula(self, node: Any, facts: Facts) -> Term:
        if node.is_Relational:
            return self._comparison(node, facts)
        if isinstance(node, sympy.And | sympy.Or):
            # sympy has forgotten the order, and a guard must come before what it guards.
            op, parts = type(node).__name__.lower(), sorted(self._all(node.args, facts), key=_riskiness)
            return _chain([(op, part) for part in parts], op)
        if isinstance(node, sympy.Not):
            return apply("not", self.term(node.args[0], facts))
        if isinstance(node, sympy.Implies):
            premise = self.term(node.args[0], facts)
            return apply("implies", premise, self.term(node.args[1], facts + ordering.linear([premise])))
        if isinstance(node, sympy.Equivalent):
            parts = self._all(node.args, facts)
            return conjunction(
                apply("implies", a, b) for a, b in zip(parts, parts[1:] + parts[:1], strict=True)
            )
        if isinstance(node, sympy.Xor | sympy.ITE):
            return self.term(node.to_nnf(simplify=False), facts)
        if isinstance(node, sympy.Contains):
            x, members = node.args
            if members in _SETS:
                return filled(_SETS[members], x=self.term(x, facts))
            if isinstance(members, sympy.Interval | sympy.FiniteSet | sympy.Union | sympy.Range):
                return self.term(members.as_relational(x), facts)
        if isinstance(node, sympy.AppliedPredicate) and str(node.function.name) in PROPERTIES:
            return filled(PROPERTIES[str(node.function.name)], x=self.term(node.arguments[0], facts))
        raise InputError(
            f"sympy's {node} has no counterpart in a statement: write comparisons, with And, Or, Not, Implies"
        )

    def _comparison(self, node: Any, facts: Facts) -> Term:
        left, right = self._all(node.args, facts)
        if node.rel_op in ("==", "!=") and (whole := _floored(left, right)) is not None:
            return call("integer", whole) if node.rel_op == "==" else apply("not", call("integer", whole))
        low, high = (left, right) if node.rel_op[0] == "<" else (right, left)
        if node.rel_op[0] in "<>" and (low == MINUS_INF) != (high == INF):  # as `solve` writes them
            finite = high if low == MINUS_INF else low
            return apply("==", finite, finite)
        return apply(node.rel_op, left, right)

    def _piecewise(self, cases: Sequence[Any], facts: Facts) -> Term:
        if not cases:
            return parse("0/0")  # sympy's value is nan
        value, condition = cases[0]
        if condition == S.true:
            return self.term(value, facts)
        test = self.term(condition, facts)
        chosen = self.term(value, facts + ordering.linear([test]))
        return within_limits(call("if", test, chosen, self._piecewise(cases[1:], facts)))

    @contextmanager
    def _binding(self, symbol: Any) -> Iterator[str]:
        if not isinstance(symbol, sympy.Symbol):
            raise InputError(f"only a symbol can be bound or differentiated in, not {symbol}")
        if symbol.is_Dummy:
            taken = {
                *(x.name for x in self._root.atoms(sympy.Symbol) if not x.is_Dummy),
                *self._bound.values(),
            }
            name = fresh_name(symbol.name if symbol.name in ("j", "x") else "z", taken)
        else:
            name = name_of(symbol)
        outer = self._bound
        self._bound = {**outer, symbol: name}
        yield name
        self._bound = outer

    def _under(self, op: str, symbol: Any, body: Any, ends: Sequence[Term], facts: Facts) -> Term:
        with self._binding(symbol) as name:
            inner = self.term(body, ordering.inside(facts, op, name, ends))
        if op == "subs" and (inner.op, inner.name, inner.args[1:]) == ("diff", name, (var(name),)):
            return bind("diff", name, inner.args[0], *ends)
        if op in QUANTIFIERS and (assumed := assumptions(sympy.Symbol(name, **symbol.assumptions0))):
            guards = [
                part for part in assumed if not (op.endswith("_int") and part == call("integer", var(name)))
            ]
            if guards:
                inner = apply("implies" if op.startswith("forall") else "and", conjunction(guards), inner)
        return bind(op, name, inner, *ends)

    def _over(self, node: Any, body: Any, limits: Sequence[Any], facts: Facts) -> Term:
        *inner, (symbol, *ends) = limits
        op = (
            "sum"
            if isinstance(node, sympy.Sum)
            else "prod"
            if isinstance(node, sympy.Product)
            else "integral"
        )
        if len(ends) != 2 or (op != "integral" and any(end.is_infinite for end in ends)):
            raise InputError(f"{node} needs both of its limits, and only an Integral may have infinite ones")
        body, (low, high) = node.func(body, *inner) if inner else body, ends
        if op == "integral":
            if any(delta.has(symbol) for delta in body.atoms(sympy.DiracDelta)):
                return self.term(sifted(body, symbol, low, high), facts)
            return self._under(op, symbol, body, self._all(ends, facts), facts)
        if isinstance(high, sympy.Max) and low - 1 in high.args:  # how `to_sympy` keeps a range from crossing
            last = sympy.Max(*(end for end in high.args if end != low - 1), evaluate=False)
            return self._under(op, symbol, body, self._all((low, last), facts), facts)
        first, last = self._all(ends, facts)
        usual = self._under(op, symbol, body, (first, last), facts)
        if (high + 1 - low).is_nonnegative or ordering.in_order(first, last, facts):
            return usual
        self.crossing = True
        self.notes.append(
            f"sympy's {type(node).__name__} runs backwards where its limits cross, and so does this one: "
            f"the second part falls away if {low} <= {high + 1} is assumed"
        )
        crossed = self._under(op, symbol, body, self._all((high + 1, low - 1), facts), facts)
        return apply("-" if op == "sum" else "/", usual, crossed)

    def _pointwise(self, node: Any, facts: Facts) -> Term:
        if isinstance(node, sympy.Subs):
            if len(node.variables) > 1:
                raise InputError(f"write {node} with one variable in each Subs")
            return self._under("subs", node.variables[0], node.expr, self._all(node.point, facts), facts)
        result = self.term(node.expr, _without(facts, node))
        for symbol, order in node.variable_count:
            if not (isinstance(symbol, sympy.Symbol) and order.is_Integer and order <= _HIGHEST_ORDER):
                raise InputError(f"{node} must be in a symbol, and of an order up to {_HIGHEST_ORDER}")
            point = self.term(symbol)
            result = derivative(result, point.name, int(order), point)
        return result

    def _of_the_language(self, name: str, arguments: Sequence[Any], facts: Facts) -> Term:
        """One of the vocabulary: a quantity, a binder or a predicate."""
        if name in BINDERS:
            function, *ends = arguments
            return self._under(name, function.variables[0], function.expr, self._all(ends, facts), facts)
        if name in INTEGRANDS:
            return call(name, self._lambda(arguments[0], facts), *self._all(arguments[1:], facts))
        return call(name, *self._all(arguments, facts))

    def _lambda(self, function: sympy.Lambda, facts: Facts, done: int = 0) -> Term:
        if done == len(function.variables):
            return self.term(function.expr, facts)
        with self._binding(function.variables[done]) as name:
            return bind("of", name, self._lambda(function, ordering.inside(facts, "of", name, ()), done + 1))


def from_sympy(expression: Any, facts: Facts = ()) -> Term:
    return Reader(expression).term(expression, facts)


def unknown_functions(expression: Any, declared: Container[str]) -> list[Any]:
    tables = (declared, QUANTITIES, CALLS, ("Expect",))
    applied = sorted(expression.atoms(AppliedUndef), key=str)
    return [each for each in applied if not any(each.func.__name__ in table for table in tables)]


def _factors(total: sympy.Add) -> list[Any]:
    return [factor for part in total.args for factor in sympy.Mul.make_args(part)]


def _without(facts: Facts, slope: sympy.Derivative) -> Facts:
    """A derivative looks at the points nearby too."""
    names = {getattr(symbol, "name", "") for symbol, _ in slope.variable_count}
    return tuple(fact for fact in facts if not fact.free & names)


def _chain(parts: list[tuple[str, Term]], op: str) -> Term:
    """Operands, each after its operator. The parser limits a chain, so a long one goes in brackets."""
    if len(parts) > _LONGEST_CHAIN:
        groups = [parts[start : start + _LONGEST_CHAIN] for start in range(0, len(parts), _LONGEST_CHAIN)]
        return _chain([(op, _chain(group, op)) for group in groups], op)
    (sign, first), *rest = parts
    return reduce(
        lambda left, part: apply(part[0], left, part[1]), rest, apply("neg", first) if sign == "-" else first
    )


def _floored(left: Term, right: Term) -> Term | None:
    return right if left == call("floor", right) else left if right == call("floor", left) else None


def _riskiness(formula: Term) -> int:
    """How many of its parts may lack a value."""
    return sum(
        part.op in ("/", "^", "call", *BINDERS) and part.name != "integer" for part in subterms(formula)
    )
