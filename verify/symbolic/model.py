"""The model in sympy. Every expression here is made from the table of quantities.

>>> view = SymbolicModel(Model(prior="beta(a,b)"))
>>> view.expression("alive(t)")
Integral(p**(a - 1)*(1 - p)**(b - 1)*(1 - p)**(t - 1)/beta(a, b), (p, 0, 1))
>>> view.closed_form("mean(t)")
a/(a + b + t - 1)
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import sympy

from verify.symbolic.algebra.beta_integrals import NoClosedForm, pieces_of
from verify.symbolic.algebra.conversion import Conversion, WrittenOut
from verify.symbolic.algebra.variables import symbol
from verify.symbolic.calculator import evaluate
from verify.symbolic.reading import Formula, options, read, read_head, read_option, read_statement, symbols_of
from verify.trusted.errors import InputError
from verify.trusted.exact.instances import is_class
from verify.trusted.language.parser import parse, parse_expression
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import INTEGRANDS, Term, bind, call, substitute, var
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import parse_model

_WEIGHT = "survival(p)^(t - 1)*s(p)^k*(1 - s(p))^(observations(t) - k)"
_RECURSION = "n(t + 1, k) == n(t, k)*(1 - mu(t, k) - stilde(t, k)) + n(t, k - 1)*stilde(t, k - 1)"
# With m signals by time t, and d more in the next step.
_GENERAL_RECURSION = (
    "n(t + 1, k) == sum(if(j <= k <= j + d, "
    "binomial(m, j)*binomial(d, k - j)*h(survival(p)*s(p)^(k - j)*(1 - s(p))^(d - k + j), t, j), 0), j, 0, m)"
)


class SymbolicModel(WrittenOut):
    """A model as sympy objects, in the symbols that it was given in. Each result can go back into `check`.

    `values` puts numbers or expressions in place of variables.
    """

    def __init__(self, model: Model | None = None, values: Mapping[Formula, Formula] | None = None) -> None:
        self.model = Model() if model is None else model
        setting, own = parse_model(self.model), symbols_of(options(self.model))
        images = {
            read_head(name): Conversion(own | symbols_of([text])).convert(parse_expression(text), {})
            for name, text in ((name, read(value)) for name, value in (values or {}).items())
        }
        super().__init__(setting, images, own)

    def _view(self, known: Iterable[Term], *texts: str) -> WrittenOut:
        return WrittenOut(self.setting, self.values, self._own | symbols_of(texts), known)

    @property
    def signal(self) -> sympy.Lambda:
        """p -> s(p). A class gives an unspecified function."""
        return self.quantity("s")

    @property
    def utility(self) -> sympy.Lambda:
        """(p, t) -> u(p, t)."""
        return self.quantity("u")

    @property
    def prior(self) -> sympy.Lambda:
        """p -> the prior's density. An atom is a DiracDelta, and a class an unspecified function P."""
        p, components = self._own.get("p", symbol("p")), self.setting.prior.components
        if not components:
            return sympy.Lambda(p, sympy.Function("P", real=True)(p))
        return sympy.Lambda(p, sum(self._parameter(c.weight) * self.density(c, p) for c in components))

    def posterior(self, t: Formula = None, k: Formula = None) -> sympy.Lambda:
        """p -> the density of p among those active at time t with k positives."""
        view, cell = self._cell(t, k)
        p = self._own.get("p", symbol("p"))
        weight, mass = (
            self.setting.write_out(substitute(parse(text), cell)) for text in (_WEIGHT, "h(1, t, k)")
        )
        return sympy.Lambda(p, self.prior(p) * view.convert(weight, {"p": p}) / view.convert(mass, {"p": p}))

    def _cell(self, t: Formula, k: Formula) -> tuple[WrittenOut, dict[str, Term]]:
        texts = {name: name if value is None else read(value) for name, value in (("t", t), ("k", k))}
        read_statement("n({t}, {k})".format(**texts), model=self.model).problem  # noqa: B018 (refuses a cell out of range)
        return self._view((), *texts.values()), {name: parse_expression(text) for name, text in texts.items()}

    def distribution(self, t: Formula = None, k: Formula = None) -> Any:
        """The posterior as a variable of sympy.stats: a Beta where it is one."""
        from sympy import stats

        components, (view, cell) = self.setting.prior.components, self._cell(t, k)
        p, name = self._own.get("p", symbol("p")), "P"
        atoms = [c for c in components if c.family == "atom"]
        if not components or "s" not in self.setting.functions or 0 < len(atoms) < len(components):
            raise InputError("sympy.stats needs one signal, and one prior with a density or with atoms alone")
        weight = self.setting.write_out(substitute(parse(_WEIGHT), cell))
        if atoms:
            masses: dict[Any, Any] = {}
            for atom in atoms:
                place = self._parameter(atom.parameters[0])
                masses[place] = masses.get(place, 0) + self._parameter(atom.weight) * view.convert(
                    weight, {"p": place}
                )
            if (total := sum(masses.values())) == 0:
                raise InputError("nobody is in that cell, so it has no posterior")
            return stats.FiniteRV(name, {place: mass / total for place, mass in masses.items()})
        if len(components) == 1:
            try:
                (i, j, _, m), *others = pieces_of(
                    view.convert(components[0].shape, {"p": p}) * view.convert(weight, {"p": p}), p
                )
                if m == 0 and not others:
                    return stats.Beta(name, sympy.expand_mul(i + 1), sympy.expand_mul(j + 1))
            except NoClosedForm:
                pass
        x = sympy.Symbol(name)
        return stats.ContinuousRV(x, self.posterior(t, k)(x), sympy.Interval(0, 1))

    def quantity(self, name: str) -> sympy.Lambda:
        """A quantity as a function of its parameters. An integrand stays an unspecified function f."""
        if (name := getattr(name, "in_language", name)) not in QUANTITIES:
            raise InputError(f"unknown quantity '{name}': choose from {', '.join(QUANTITIES)}")
        quantity = QUANTITIES[name]
        names = ["p" if x == "x" and not quantity.definition else x for x in quantity.parameters]
        arguments = [var(x) for x in names]
        if inner := INTEGRANDS.get(name):
            arguments[0] = call("f", *map(var, inner))
            for x in reversed(inner):
                arguments[0] = bind("of", x, arguments[0])
            names = names[1:]
        # A parameter may share its name with one of the model's, as the a of normal_misrank does.
        reads = self.setting.reads(call(name, *arguments))
        scope = {
            f"{x}'": symbol(x + "_" * (x in reads)) if x in reads else self._own.get(x, symbol(x))
            for x in names
        }
        use = substitute(call(name, *arguments), {x: var(f"{x}'") for x in names})
        view = self._view(quantity.conditions_under(self.setting.dynamics))
        return sympy.Lambda(tuple(scope.values()), view.convert(self.setting.write_out(use), scope))

    def expression(self, text: Formula, *, where: Mapping[Formula, Formula] | None = None) -> sympy.Basic:
        """An expression or a formula, written out down to its defining sums and integrals."""
        texts = read_statement(
            str(text) if isinstance(text, Term) else text, model=self.model, where=where, whole=True
        )
        problem = texts.problem
        term = problem.conclusion if texts.is_formula else problem.conclusion.args[0]
        return self._view(problem.hypotheses, *texts.all).convert(self.setting.write_out(term), {})

    def closed_form(
        self, expression: Formula, *, where: Mapping[Formula, Formula] | None = None
    ) -> sympy.Expr:
        """With its Beta integrals and polynomial sums done. `evaluate` also says where it holds."""
        if isinstance(expression, sympy.Rel):
            sides = [self.closed_form(side, where=where) for side in expression.args]
            return expression.func(*sides, evaluate=False)
        texts = read_statement(expression, model=self.model, where=where)
        used = {*texts.problem.variables, *self.setting.variables}
        numbers = {name: value for name, value in self.values.items() if value.is_number and name in used}
        found = evaluate(expression, self.model, numbers, where=where)
        if found.exact is None and found.closed_form is None:
            return self.expression(expression, where=where)
        closed = sympy.sympify(found)
        images = {x: self.values[x.name] for x in closed.free_symbols if x.name in self.values}
        return closed.subs(images, simultaneous=True) if images else closed

    def recursion(self) -> sympy.Eq:
        """How the masses n(t, k), the paper's N_k^t over N, pass from one time to the next."""
        if self.setting.standard_dynamics:
            return Conversion(self._own).convert(parse(_RECURSION), {})
        counts = {"m": parse("observations(t)"), "d": parse("observations(t + 1) - observations(t)")}
        return Conversion(self._own).convert(substitute(parse(_GENERAL_RECURSION), counts), {})

    def g_decaying(self, G: Formula = "G") -> Any:
        """The condition that the prior is G-decaying."""
        if not self.setting.prior.has_density:
            raise InputError(
                "only a prior with a density can be G-decaying: choose one, or the class any-density"
            )
        bound, conditions = read(G), parse_model(Model(prior="g-decaying")).prior.hypotheses
        chosen = [
            substitute(c, {"G": parse_expression(bound)}) for c in conditions if c.op != "prior_density"
        ]
        return self._condition(chosen, bound)

    def utility_class(self, name: str) -> Any:
        """The condition that the utility is in a class, such as standard or decaying(l1, l2)."""
        model = replace(Model(*map(str, options(self.model))), utility=read_option("utility", name))
        if not is_class(utility := parse_model(model).utility):
            raise InputError(f"{name} is one utility, and not a class such as standard or decaying(l1, l2)")
        return self._condition(utility.hypotheses)

    def _condition(self, formulas: Iterable[Term], *texts: str) -> Any:
        """In the model's own functions, written out where they are concrete."""
        view = self._view((), *texts)
        parts = [view.convert(self.setting.write_out(formula), {}) for formula in formulas]
        return sympy.And(*parts)
