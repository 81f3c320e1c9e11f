"""What Evaluation.v will make of a closed formula, so that a case beyond it is refused before Coq runs."""

from collections.abc import Callable, Mapping
from math import comb
from typing import Any

from flint import fmpq, fmpq_poly

from verify.coq.reading import NotExportable
from verify.trusted.errors import LimitError
from verify.trusted.kernel import formulas, functions
from verify.trusted.kernel.building import bind, for_all, make, substitute
from verify.trusted.kernel.formulas import FALSE, TRUE, all_of, negation
from verify.trusted.kernel.normal import ONE, ZERO, Form, Node, Poly, constant, product, total, variable
from verify.trusted.kernel.translate import translate
from verify.trusted.language import meanings, terms
from verify.trusted.language.terms import INF, MINUS_INF, Term, var

MAX_DEGREE = 128
MAX_WORK = 50_000  # terms of polynomials made; Coq's fractions are much slower than ours
_ENCLOSED = {"and", "or", ">", ">=", "!=", "inv", "abs", "exp", "ln", "pi", "pow"}
_SPARE_DEGREES = 6
_X = fmpq_poly([0, 1])

Values = Mapping[str, Poly]


def never_negative(p: fmpq_poly) -> bool:
    """On [0, 1], by the signs of its Bernstein coefficients."""
    n, c = p.degree() + _SPARE_DEGREES, p.coeffs() + [0] * _SPARE_DEGREES
    return all(sum(c[j] * comb(n - j, k - j) for j in range(k + 1)) >= 0 for k in range(n + 1))


def univariate(p: Poly, name: str) -> fmpq_poly | None:
    if not p.atoms <= variable(name).atoms:
        return None
    return sum((c * _X ** len(m) for m, c in p.terms.items()), fmpq_poly())


def _at(p: fmpq_poly, x: Poly) -> Poly:
    return total(x**n * c for n, c in enumerate(p.coeffs()) if c)


def needs_enclosures(left: Form) -> bool:
    """Whether what evaluation left is for interval arithmetic. What is beyond that too is refused."""
    for part in left.atoms if isinstance(left, Poly) else [left]:
        if part == FALSE:
            raise NotExportable("the conditions that the kernel asks for definedness fail in this case")
        if part.op not in _ENCLOSED:
            what = {"forall": "a quantifier over the reals", "==": "an equation between irrational numbers"}
            raise NotExportable(f"Coq cannot evaluate {what.get(part.op, f'this use of {part.op}')}")
        for arg in part.args:
            needs_enclosures(arg)
    return left != TRUE


class Evaluation:
    """Under a prior with these moments and this density. `degree` is the highest moment asked for."""

    def __init__(self, moment: Callable[[int], fmpq] | None = None, density: fmpq_poly | None = None) -> None:
        self._moment, self._density = moment, density
        self.degree = self._work = 0

    def of(self, term: Term, values: Values) -> Any:
        try:
            result = self._anew(term, values)
        except LimitError:
            raise NotExportable("its numbers are too large to evaluate in Coq") from None
        self._work += len(result.terms) * (1 + result.bits // 64) if isinstance(result, Poly) else 1
        if self._work > MAX_WORK:
            raise NotExportable("it is too large to evaluate in Coq")
        return result

    def _anew(self, term: Term, values: Values) -> Any:
        if term.op in ("num", "var"):
            return values[term.name] if term.op == "var" else translate(term)
        if term.op in terms.BINDERS:
            return self._binder(term, values)
        if meanings.builtin(term) and (definition := meanings.definition(term)) is not None:
            return self.of(definition, values)
        args = [self.of(arg, values) for arg in term.args]
        if term.op == "^" and (count := functions.whole_number(args[1])) is not None:
            if abs(count) > MAX_DEGREE and args[0].atoms:
                raise NotExportable(
                    f"it has a power of degree {abs(count)}, and the limit in Coq is {MAX_DEGREE}"
                )
            if args[0].atoms:
                return (args[0] if count >= 0 else functions.inverse(args[0])) ** abs(count)
        if term.name == "if":
            return args[2] + functions.indicator(args[0]) * (args[1] - args[2])
        if term.name == "atomless" and self._density is not None:
            return TRUE
        if term.op in terms.CONNECTIVES:
            return (
                formulas.implication(args[:1], args[1]) if term.op == "implies" else make(term.op, "", args)
            )
        generic = translate(term.with_args(var(f"%{index}") for index in range(len(args))))
        return substitute(generic, {f"%{index}": arg for index, arg in enumerate(args)})

    def _binder(self, term: Term, values: Values) -> Any:
        op, x = term.op, f"%x{len(values)}"
        ends: list[Any] = [None if end in (INF, MINUS_INF) else self.of(end, values) for end in term.args[1:]]

        def body(value: Poly) -> Any:
            return self.of(term.args[0], {**values, x: value, term.name: value})

        if op == "subs":
            return body(ends[0])
        if op in ("sum", "prod", "forall_int", "exists_int"):
            low, high = (None if end is None else functions.whole_number(end) for end in ends)
            if low is None or high is None:
                raise NotExportable(
                    f"Coq cannot evaluate a {op.removesuffix('_int')} whose ends are not fixed"
                )
            join: Any = {"sum": total, "prod": product, "forall_int": all_of, "exists_int": formulas.any_of}[
                op
            ]
            return join([body(constant(index)) for index in range(low, high + 1)])
        inner = body(variable(x))
        if op in ("forall", "exists"):
            inner = inner if op == "forall" else negation(inner)
            if ends == [None, None] and inner == formulas.relation(">=", -variable(x)):
                return FALSE if op == "forall" else TRUE
            settled = (
                TRUE
                if ends == [ZERO, ONE] and _true_on_unit(inner, x)
                else for_all(x, ends[0], ends[1], inner)
            )
            return settled if op == "forall" else negation(settled)
        if None in ends:
            raise NotExportable(f"Coq cannot evaluate {op} over an infinite range")
        if op in ("expect", "integral"):
            return total(self._integrated(op, x, m, ends) * c for m, c in inner.terms.items())
        p = univariate(inner, x)
        if p is not None and op == "diff":
            return _at(p.derivative(), ends[0])
        if p is not None and self._evident(op, p, ends == [ZERO, ONE]):
            return TRUE
        if op in terms.SHAPES:
            raise NotExportable(f"Coq cannot show by evaluation that a function of this case is {op}")
        return bind(op, x, inner, *ends)

    def _integrated(self, op: str, x: str, atoms: tuple[Node, ...], ends: list[Poly]) -> Poly:
        inside = [atom for atom in atoms if x in atom.free]
        outside, n = product(atom.poly for atom in atoms if x not in atom.free), len(inside)
        if any(atom.op != "var" for atom in inside) or op == "expect" and self._moment is None:
            raise NotExportable(f"Coq evaluates {op} of polynomials only")
        if op == "integral" or self._moment is None:
            return outside * (ends[1] ** (n + 1) - ends[0] ** (n + 1)) * fmpq(1, n + 1)
        self.degree = max(self.degree, n)
        return outside * self._moment(n)

    def _evident(self, op: str, p: fmpq_poly, on_unit: bool) -> bool:
        if op == "prior_density":
            mass, density = p.integral()(1), self._density
            return density is not None and mass > 0 and p * density.integral()(1) == density * mass
        slope = p.derivative()
        signed = {
            "nondecreasing": slope,
            "nonincreasing": -slope,
            "concave": -slope.derivative(),
            "integrable": 0 * p,
        }
        return (
            on_unit and never_negative(signed[op])
            if op in signed
            else op in ("differentiable", "continuous", "bounded")
        )


def _true_on_unit(formula: Node, x: str) -> bool:
    if formula.op in ("and", "or"):
        parts = [_true_on_unit(part, x) for part in formulas.members(formula.op, formula)]
        return all(parts) if formula.op == "and" else any(parts)
    p = univariate(formulas.side(formula), x) if formula.op == ">=" else None
    return p is not None and never_negative(p)
