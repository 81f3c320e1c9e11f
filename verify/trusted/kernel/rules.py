"""The rules of inference. Each makes a theorem from earlier ones, or raises Rejected."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, wraps
from typing import Any, ParamSpec

from verify.trusted.errors import Rejected
from verify.trusted.kernel import arithmetic, calculus, functions, optimum
from verify.trusted.kernel.axioms import AXIOMS
from verify.trusted.kernel.building import Function, bind, body_at, for_all, fresh, substitute
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.formulas import (
    RELATIONS,
    all_of,
    any_of,
    implication,
    members,
    negation,
    relation,
    side,
)
from verify.trusted.kernel.normal import ZERO, Node, Poly, product, total, variable
from verify.trusted.kernel.translate import translate
from verify.trusted.language.parser import parse_formula
from verify.trusted.language.statements import Statement
from verify.trusted.model.problem import elaborate

Arguments = ParamSpec("Arguments")
Judgement = tuple[Node, frozenset[Node]]
NOTHING: frozenset[Node] = frozenset()


@dataclass(frozen=True, eq=False, slots=True)
class Theorem:
    """`formula` holds wherever the `assumptions` do. It remembers the step that made it."""

    formula: Node
    assumptions: frozenset[Node]
    rule: str
    arguments: tuple[Any, ...]


# name: (the rule, the kinds of its arguments in a certificate)
Rules = dict[str, tuple[Callable[..., Theorem], tuple[str, ...]]]
RULES: Rules = {}


def _rule(*kinds: str) -> Callable[[Callable[Arguments, Judgement]], Callable[Arguments, Theorem]]:
    def register(function: Callable[Arguments, Judgement]) -> Callable[Arguments, Theorem]:
        @wraps(function)
        def apply(*arguments: Arguments.args, **named: Arguments.kwargs) -> Theorem:
            return Theorem(*function(*arguments, **named), function.__name__, arguments)

        RULES[function.__name__] = (apply, kinds)
        return apply

    return register


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise Rejected(complaint)


def _joint(theorems: Sequence[Theorem]) -> frozenset[Node]:
    return NOTHING.union(*(theorem.assumptions for theorem in theorems))


def _relations(theorems: Sequence[Theorem]) -> list[str]:
    ops = [theorem.formula.op for theorem in theorems]
    _require(all(op in RELATIONS for op in ops), "the premises must be comparisons")
    return ops


# Logic


@_rule("formula")
def assume(formula: Node) -> Judgement:
    """A formula holds under the assumption of itself."""
    return formula, frozenset([formula])


@_rule("formula", "theorem")
def discharge(assumption: Node, theorem: Theorem) -> Judgement:
    """From B under the assumption A, conclude `not A or B` without it."""
    return implication([assumption], theorem.formula), theorem.assumptions - {assumption}


@_rule("theorem", "theorems")
def resolve(clause: Theorem, denials: Sequence[Theorem]) -> Judgement:
    """Strike from a disjunction each case whose negation is known."""
    denied = {case for denial in denials for case in members("or", negation(denial.formula))}
    return any_of(c for c in members("or", clause.formula) if c not in denied), _joint([clause, *denials])


@_rule("theorem", "formula")
def weaken(theorem: Theorem, wider: Node) -> Judgement:
    """Add cases to a disjunction, or reorder them. Anything follows from the empty one."""
    _require(set(members("or", theorem.formula)) <= set(members("or", wider)), "a case would be lost")
    return wider, theorem.assumptions


@_rule("theorems")
def conjoin(theorems: Sequence[Theorem]) -> Judgement:
    """From each of several formulas, conclude their conjunction."""
    return all_of(theorem.formula for theorem in theorems), _joint(theorems)


@_rule("theorem", "formula")
def conjunct(theorem: Theorem, part: Node) -> Judgement:
    """From a conjunction, conclude one of its parts."""
    _require(part in members("and", theorem.formula), "that is not a part of the conjunction")
    return part, theorem.assumptions


@_rule("theorem", "poly")
def specialize(theorem: Theorem, value: Poly) -> Judgement:
    """From `forall x: A(x)`, conclude A of any value."""
    _require(theorem.formula.op == "forall", "the premise must be universal")
    return body_at(theorem.formula, value), theorem.assumptions


@_rule("theorem", "name")
def generalize(theorem: Theorem, name: str) -> Judgement:
    """From A(x), conclude `forall x: A(x)`, if no assumption mentions x."""
    _require(all(name not in assumption.free for assumption in theorem.assumptions), f"{name} is constrained")
    return bind("forall", name, theorem.formula), theorem.assumptions


@_rule("theorem", "substitution")
def instantiate(theorem: Theorem, values: Mapping[str, Poly | Function]) -> Judgement:
    """Replace variables and unspecified functions in a theorem that has no assumptions."""
    _require(not theorem.assumptions, "only a theorem without assumptions can be instantiated")
    return substitute(theorem.formula, values), NOTHING


@_rule("formula", "name")
def induction(claim: Node, name: str) -> Judgement:
    """If A(0), and A(n) gives A(n + 1) for each integer n >= 0, then A(n) for each of them."""
    base = substitute(claim, {name: ZERO})
    step = implication([claim], substitute(claim, {name: variable(name) + 1}))
    premises = [base, for_all(name, ZERO, None, step, whole=True)]
    return implication(premises, for_all(name, ZERO, None, claim, whole=True)), NOTHING


@_rule("formula")
def indicator(condition: Node) -> Judgement:
    """`if(A, 1, 0)` is 1 where A holds and 0 elsewhere."""
    value = functions.indicator(condition)
    cases = [(condition, value - 1), (negation(condition), value)]
    return all_of(implication([case], relation("==", poly)) for case, poly in cases), NOTHING


# Arithmetic


@_rule("poly")
def square(poly: Poly) -> Judgement:
    """A square is at least 0."""
    return relation(">=", poly * poly), NOTHING


@_rule("theorems")
def multiply(theorems: Sequence[Theorem]) -> Judgement:
    """The sign of a product, from the signs of its factors."""
    ops = set(_relations(theorems))
    _require(not {">=", "!="} <= ops or "==" in ops, "the product has no known sign")
    op = next(op for op in ("==", ">=", "!=", ">") if op in ops | {">"})
    return relation(op, product(side(theorem.formula) for theorem in theorems)), _joint(theorems)


@_rule("polys", "theorems")
def combine(weights: Sequence[Poly], theorems: Sequence[Theorem]) -> Judgement:
    """The sign of a sum of inequalities times positive numbers and of equations times anything."""
    ops = _relations(theorems)
    _require(len(weights) == len(ops) and "!=" not in ops, "each premise needs a sign and a weight")
    for weight, op in zip(weights, ops, strict=True):
        _require(op == "==" or (weight.value is not None and weight.value > 0), "a weight must be positive")
    parts = (side(theorem.formula) * weight for weight, theorem in zip(weights, theorems, strict=True))
    return relation(next((op for op in (">", ">=") if op in ops), "=="), total(parts)), _joint(theorems)


@_rule("theorem", "theorem", "poly", "theorem")
def eliminate(fact: Theorem, equation: Theorem, unknown: Poly, sign: Theorem) -> Judgement:
    """Solve c*x + r == 0 for the atom x, put it into a comparison, and clear c, whose sign is known."""
    op, kind = _relations([fact, equation])
    _require(kind == "==" and len(unknown.atoms) == 1, "this needs an equation and an atom")
    (atom,) = unknown.atoms
    linear, powers = side(equation.formula).coefficients(atom), side(fact.formula).coefficients(atom)
    _require(len(linear) == 2, "the equation must be linear in the atom")
    rest, slope = linear
    if sign.formula == relation(">", -slope):
        rest, slope = -rest, -slope
    elif sign.formula != relation(">", slope):
        _require(sign.formula == relation("!=", slope), "the coefficient must be known not to vanish")
        if len(powers) % 2 == 0 and op in (">", ">="):
            powers.append(ZERO)  # an even power of the coefficient keeps the direction
    result, scale = powers[-1], slope
    for index, coefficient in enumerate(reversed(powers[:-1])):
        scale = scale * slope if index else scale
        result = coefficient * scale - result * rest
    return relation(op, result), _joint([fact, equation, sign])


@_rule("text")
def compute(text: str) -> Judgement:
    """Closed arithmetic with no quantifier, decided in fractions and balls."""
    term = parse_formula(text)
    _require(arithmetic.confirms(term), "the computation does not confirm it")
    return translate(term), NOTHING


# Analysis


@_rule("poly", "name", "poly")
def differentiate(poly: Poly, name: str, point: Poly) -> Judgement:
    """The sum, product and chain rules, at a point that each denominator, base and logarithm allows."""
    conditions: list[Node] = []
    slope = substitute(calculus.derivative(poly, name, conditions), {name: point})
    facts = [
        bind("differentiable", name, poly, point),
        relation("==", bind("diff", name, poly, point) - slope),
    ]
    return implication(
        (substitute(condition, {name: point}) for condition in conditions), all_of(facts)
    ), NOTHING


@_rule("formula")
def regularity(goal: Node) -> Judgement:
    """A function is continuous, or Borel and bounded, if its parts are and it keeps clear of their poles."""
    _require(goal.op in ("continuous", "bounded"), "the goal must be continuity or boundedness")
    x = fresh(goal.free)
    low, high = goal.args[1:]
    assert isinstance(low, Poly) and isinstance(high, Poly)
    body = body_at(goal, variable(x))
    if goal.op == "continuous":
        return implication(calculus.continuity(body, x, low, high), goal), NOTHING
    return implication(calculus.boundedness(body, {x: (low, high)}), goal), NOTHING


# Citation


@_rule("text")
def axiom(name: str) -> Judgement:
    """A theorem from the table of general mathematics, or a fact that defines the optimum."""
    _require(name in AXIOMS or name in optimum.FACTS, f"there is no axiom '{name}'")
    return _axiom(name), NOTHING


@lru_cache
def _axiom(name: str) -> Node:
    return translate(parse_formula(AXIOMS[name]) if name in AXIOMS else optimum.fact(name))  # type: ignore[no-any-return]


@_rule("text", "statement")
def lemma(claim_id: str, statement: Statement) -> Judgement:
    """Another claim. The proof counts only once that very statement is proved, without a circle."""
    return sequent(elaborate(statement)).formula, NOTHING
