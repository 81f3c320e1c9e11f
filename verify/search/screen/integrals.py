"""Integrals along the line and against the prior, and the model's quantities that they make dear."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from flint import arb, fmpq

from verify.errors import Undecided
from verify.logic.macros import Macro
from verify.logic.parser import parse
from verify.logic.terms import COMPARISONS, INF, MINUS_INF, Term, subterms
from verify.model.priors import Component, Prior
from verify.search.algebra import Affine, minus
from verify.search.screen import nodes as rules
from verify.search.screen.nodes import NEGLIGIBLE, Nodes, summed
from verify.search.screen.numbers import FUNCTIONS, ONE, ZERO, Array, Doubtful, Number, floating, sign, whole
from verify.search.screen.values import Closure, Expressions, Scope

ROUGH = 0.01
_RATES = tuple(map(parse, ("1 - p", "s(p)", "1 - s(p)")))
_UNIT, _UTILITY = parse("h(1, 1, 1)").args[0], parse("h(u(p, t), 1, 1)").args[0]


class Integrals(Expressions):
    """`formulas` are looked through for the points at which an integrand has a kink or a jump."""

    def __init__(
        self, values: Scope, functions: Mapping[str, Macro], prior: Prior, formulas: Iterable[Term]
    ) -> None:
        super().__init__(values, functions)
        self.prior, self.formulas = prior, formulas

    @cached_property
    def cuts(self) -> tuple[float, ...]:
        macros = [macro for name, macro in self.functions.items() if name != "shape"]
        kinks = [kink for macro in macros for kink in _kinks(macro.body, macro.parameters[0])]
        shapes = [c.shape for c in self.prior.components if c.family == "density"]
        kinks += [kink for term in (*shapes, *self.formulas) for kink in _kinks(term, "p")]
        found = set()
        for slope, rest in kinks:
            if slope.free | rest.free <= self.values.keys():
                if rate := floating(self.value(slope, self.values)):
                    found.add(-floating(self.value(rest, self.values)) / rate)
        return tuple(sorted(found))

    def forget_cuts(self) -> None:
        """After a function has been added."""
        if self.__dict__.pop("cuts", None) is not None:
            self.known.clear()
            for name in ("nodes", "_log_rates"):
                self.__dict__.pop(name, None)

    @cached_property
    def nodes(self) -> Nodes:
        parts = []
        for component in self.prior.components:
            if (weight := self.value(component.weight, self.values)) > 0:
                parts.append((float(arb(weight).log()), self._nodes_of(component)))
        return rules.mixed(parts)

    def _nodes_of(self, component: Component) -> Nodes:
        self.spend(15 if component.family == "atom" else 70)
        if component.family == "density":
            return rules.density(lambda p, q: self._on(component.shape, p, q), self.cuts)
        x, y = (self.value(component.parameters[index], self.values) for index in (0, -1))
        if component.family == "atom":
            return rules.atom(floating(x), floating(1 - x))
        return rules.beta(floating(x), floating(y), self.cuts)

    def _on(self, term: Term, p: Array, q: Array) -> Array:
        with self.outermost(), self.along(p, q):
            return floating(self.value(term, self.values | {"p": p})) + np.zeros(len(p))

    def integral(self, term: Term, scope: Scope) -> Number:
        function = self.function(term, scope)
        if term.op == "expect":
            with self.along(self.nodes.p, self.nodes.q) as p:
                return self._total(floating(function(p)), np.exp(self.nodes.log_weight), self.nodes)
        low, high = (
            None if end in (INF, MINUS_INF) else floating(self.value(end, scope)) for end in term.args[1:]
        )
        finite = type(low) is type(high) is float and low != high
        nodes = rules.flat(tuple((cut - low) / (high - low) for cut in self.cuts) if finite else ())
        with self.along(nodes.p, nodes.q) as p:
            q = self.complements[id(p)][1]
            if finite and (low, high) == (0, 1):
                x, stretch = p, 1.0
            elif low is not None and high is not None:
                x, stretch = low * q + high * p, high - low
            elif low is None and high is None:
                x, stretch = p / q - q / p, 1 / p**2 + 1 / q**2
            else:
                x, stretch = low + p / q if high is None else high - p / q, 1 / q**2
            return self._total(floating(function(x)) * stretch, np.exp(nodes.log_weight), nodes)

    def _total(self, heights: Any, weights: Array, nodes: Nodes, noise: float = 0.0) -> Number:
        """Called with the variable of integration still bound."""
        self.spend(20 + np.size(heights) // 200)
        terms = heights * weights.reshape((-1,) + (1,) * (self.depth - 1))
        if terms.size > len(weights) or np.iscomplexobj(terms):
            return terms.sum(axis=0)
        terms = terms.ravel()
        found = summed(terms, nodes, noise)
        if type(heights) is Array and nodes.excess[0] and nodes.excess[-1]:
            size = float(abs(terms).sum())
            unsettled = max(abs(terms[0]), abs(terms[-1])) > NEGLIGIBLE * size
            if unsettled or abs(terms @ nodes.excess) > ROUGH * size:
                raise Doubtful("an integral may diverge")
        return found

    def computed(self, name: str, args: tuple[Any, ...]) -> Number:
        shortcut = {"h": self._history, "tail": self._tail, "W": self._welfare}.get(name)
        return shortcut(*args) if shortcut else super().computed(name, args)

    @cached_property
    def _log_rates(self) -> list[Array]:
        return [np.log(self._on(rate, self.nodes.p, self.nodes.q)) for rate in _RATES]

    def _history(self, function: Closure, time: Number, count: Number) -> Number:
        """h(f, t, k) through logarithms, so that nothing underflows."""
        t, k = whole(time), whole(count)
        if (t, k) not in self.known:
            self.spend(30 + len(self.nodes.p) // 50)
            logs = self.nodes.log_weight
            for exponent, log_rate in zip((t - 1, k, t - k), self._log_rates, strict=True):
                logs = logs + float(exponent) * log_rate if exponent else logs
            if math.isnan(shift := float(logs.max())) or shift == math.inf:
                raise Doubtful("a history has no probability")
            weights, noise = np.exp(logs - shift), 1e-15 * (abs(shift) + t)
            mass = ZERO if shift == -math.inf else summed(weights, self.nodes, noise)
            self.known[t, k] = weights, arb(shift).exp(), noise, mass
        weights, scale, noise, mass = self.known[t, k]
        if mass is ZERO:
            return ZERO
        if not mass.rad() < ROUGH * mass:
            raise Undecided("the posterior is too sharp")
        if function.term == _UNIT:
            return mass * scale
        with self.along(self.nodes.p, self.nodes.q) as p:
            found = self._total(floating(self.apply(function, p)), weights, self.nodes, noise)
        return found * (float(scale) if type(found) is Array else scale)

    def _tail(self, t: Number, k: Number) -> Number:
        self.spend(2 * max(whole(t) - whole(k), 0))
        total = ZERO
        for j in range(whole(t), whole(k) - 1, -1):
            if ("tail", t.p, j) not in self.known:
                self.known["tail", t.p, j] = total + self._mass(t, fmpq(j))
            total = self.known["tail", t.p, j]
        return total

    def _mass(self, t: Number, k: Number) -> Number:
        return FUNCTIONS["binomial"](t, k) * self._history(Closure(_UNIT, {}), t, k)

    def _welfare(self, t: Number) -> Number:
        """W(t), looking only at the cells that the budget reaches."""
        left, welfare = self.values["B"], ZERO
        utility = Closure(_UTILITY, self.values | {"t": t})
        for k in map(fmpq, range(whole(t), -1, -1)):
            self.spend(15)
            if left <= 0:
                break
            if sign(mass := self._mass(t, k)):
                share = FUNCTIONS["min"](ONE, FUNCTIONS["max"](ZERO, left / mass))
                welfare += share * FUNCTIONS["binomial"](t, k) * self._history(utility, t, k)
                left -= mass
        return welfare


@lru_cache(maxsize=1024)
def _kinks(term: Term, name: str) -> list[tuple[Term, Term]]:
    """Each plain a*name + b at whose root the term changes its formula."""
    split, found = Affine(name, lambda part: part.free), []
    for part in subterms(term):
        if name in part.free and (part.op in COMPARISONS or part.name in ("min", "max", "abs")) and part.args:
            line = split(minus(*part.args) if len(part.args) == 2 else part.args[0])
            if line and not any(inner.op == "call" for side in line for inner in subterms(side)):
                found.append(line)
    return found
