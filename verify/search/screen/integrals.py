"""Integrals along the line and against the prior."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from flint import arb

from verify.search.algebra import Affine, minus
from verify.search.screen import nodes as rules
from verify.search.screen.nodes import NEGLIGIBLE, Nodes, error_share
from verify.search.screen.numbers import Array, Doubtful, Number, floating
from verify.search.screen.values import Expressions, Scope
from verify.trusted.language.terms import COMPARISONS, INF, MINUS_INF, Term, subterms
from verify.trusted.model.priors import Component
from verify.trusted.model.setting import Setting

ROUGH = 0.01
_OF_THE_POPULATION = ("cuts", "nodes", "cells")


class Integrals(Expressions):
    """`formulas` are looked through for the points at which an integrand has a kink or a jump.

    With `coarse`, the prior gives way to a few dozen narrow bumps: a different prior, on which double
    integrals are cheap and exact.
    """

    def __init__(
        self,
        values: Scope,
        setting: Setting,
        formulas: Iterable[Term],
        coarse: bool = False,
        checks_ranges: bool = True,
    ) -> None:
        super().__init__(values, setting, checks_ranges)
        self.prior, self.formulas, self.coarse = setting.prior, formulas, coarse
        self.cells: dict[Any, Any] = {}  # what is known of the histories: it depends on neither T nor B
        self.finer: list[float] = []  # more cuts, around the peak of a sharp posterior

    @cached_property
    def cuts(self) -> tuple[float, ...]:
        macros = [macro for name, macro in self.functions.items() if name not in ("shape", "observations")]
        kinks = [kink for macro in macros for kink in _kinks(macro.body, macro.parameters[0])]
        shapes = [c.shape for c in self.prior.components if c.family == "density"]
        kinks += [kink for term in (*shapes, *self.formulas) for kink in _kinks(term, "p")]
        found = set(self.finer)
        for slope, rest in kinks:
            known = slope.free | rest.free <= self.values.keys()
            if known and (rate := floating(self.value(slope, self.values))):
                found.add(-floating(self.value(rest, self.values)) / rate)
        return tuple(sorted(found))

    def forget_cuts(self) -> None:
        """After a function or a cut has been added."""
        if self.__dict__.pop("cuts", None) is not None:
            self.known.clear()
            self.cells.clear()
            self.__dict__.pop("nodes", None)

    @contextmanager
    def rebound(self, name: str, x: Number) -> Iterator[None]:
        setting = self.setting
        moved = name in setting.prior.parameters | setting.signal.parameters | setting.dynamics.parameters
        kept = {key: vars(self).pop(key) for key in _OF_THE_POPULATION if moved and key in vars(self)}
        self.cells = {} if moved else self.cells
        try:
            with super().rebound(name, x):
                yield
        finally:
            for key in _OF_THE_POPULATION if moved else ():
                vars(self).pop(key, None)
            vars(self).update(kept)

    @cached_property
    def nodes(self) -> Nodes:
        parts = []
        for component in self.prior.components:
            if (weight := self.value(component.weight, self.values)) > 0:
                nodes = self._nodes_of(component)
                thin = self.coarse and component.family != "atom"
                parts.append((float(arb(weight).log()), rules.thinned(nodes) if thin else nodes))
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
        with self.outermost(), self.unchecked(), self.along(p, q):
            return floating(self.value(term, self.values | {"p": p})) + np.zeros(len(p))

    def diagonal(self, gap: Array) -> Array | None:
        """For a comparison of two draws from the prior: the pairs of points of which it holds on one half."""
        if not self.coarse or self.depth != 2 or gap.shape != (len(self.nodes.p),) * 2:
            return None
        nodes = self.nodes
        if not gap.any() or not np.array_equal(gap, -gap.T):
            return None
        return (nodes.p[:, None] == nodes.p) & (nodes.spread[:, None] | nodes.spread)

    def ends(self, binder: Term, scope: Scope) -> list[Any]:
        """As floats; None is infinite."""
        return [
            None if end in (INF, MINUS_INF) else floating(self.value(end, scope)) for end in binder.args[1:]
        ]

    def integral(self, term: Term, scope: Scope) -> Number:
        function = self.function(term, scope)
        if term.op == "expect":
            with self.along(self.nodes.p, self.nodes.q) as p:
                return self._total(floating(function(p)), np.exp(self.nodes.log_weight), self.nodes)
        low, high = self.ends(term, scope)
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

    def _total(self, heights: Any, weights: Any, nodes: Nodes, noise: float = 0.0) -> Number:
        """Called with the variable of integration still bound."""
        self.spend(20 + np.size(heights) // 200)
        terms = heights * weights.reshape((-1,) + (1,) * (self.depth - 1))
        if terms.size > len(weights) or np.iscomplexobj(terms):
            return np.atleast_1d(terms.sum(axis=0))
        terms = terms.ravel()
        if not math.isfinite(size := float(abs(terms).sum())):
            raise Doubtful("an integrand is not finite")
        roughness = abs(float(terms @ nodes.excess)) / size if size else 0.0
        ends = max(abs(terms[end] * nodes.excess[end]) for end in (0, -1))
        if roughness > ROUGH or ends > NEGLIGIBLE * size:
            raise Doubtful("an integral may diverge")
        return arb(float(terms.sum()), size * (error_share(roughness, nodes) + noise) + 1e-250)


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
