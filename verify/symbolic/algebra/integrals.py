"""The sums and integrals in our results: sympy's, with sure digits and with Beta integrals done at once."""

from typing import Any

import sympy
from sympy import S

from verify.symbolic.algebra.beta_integrals import MAX_WRITTEN_OUT, NoClosedForm, beta_mean, pieces_of
from verify.symbolic.algebra.bounded import Gamma, replaced
from verify.symbolic.algebra.by_arb import ByArb, number
from verify.symbolic.algebra.tidying import tidy
from verify.symbolic.algebra.variables import informed, outward


class Sum(ByArb, sympy.Sum):
    def doit(self, **hints: Any) -> Any:
        """A short sum is written out first: sympy's general form of an inner one may have poles."""
        *inner, (index, low, high) = self.limits
        if not ((high - low).is_Integer and -1 <= high - low < MAX_WRITTEN_OUT):
            return super().doit(**hints)
        body = self.func(self.function, *inner) if inner else self.function
        return sympy.Add(*(body.subs(index, low + step).doit(**hints) for step in range(high - low + 1)))


class Integral(ByArb, sympy.Integral):
    def doit(self, **hints: Any) -> Any:
        """A Beta integral gets the value that it has where it converges. Others are left to sympy."""
        if (found := number(self, 8)) is not None and found.is_Rational:
            return found
        *inner, (x, *ends) = self.limits
        body = (self.func(self.function, *inner) if inner else self.function).doit(**hints)
        if ends == [0, 1]:
            images = {y: informed(y.name) for y in body.free_symbols - {x} if not y.is_Dummy}
            known = replaced(body.rewrite(sympy.beta, sympy.gamma), {sympy.gamma: Gamma, **images})
            try:
                found = tidy(beta_mean(pieces_of(known, x), S.One, S.One))
                return outward(found, {y.name: y for y in images})
            except NoClosedForm:
                pass
        return sympy.Integral(body, (x, *ends)).doit(**hints)
