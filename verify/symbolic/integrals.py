"""The Integral in our results. sympy's own quadrature and search are slow and unsure at singular ends."""

from typing import Any

import mpmath
import sympy
from flint import fmpq
from sympy import S

from verify.symbolic.beta_integrals import NoClosedForm, beta_mean, pieces_of
from verify.symbolic.bounded import Gamma, replaced
from verify.symbolic.from_sympy import from_sympy
from verify.symbolic.tidying import tidy
from verify.symbolic.variables import informed, outward
from verify.trusted.errors import InputError, Undecided, Undefined
from verify.trusted.exact.evaluator import Evaluator
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.model.setting import parse_model

_GUARD_BITS = 10


class Integral(sympy.Integral):
    is_number = False  # or sympy would run a quadrature just to print it

    def _eval_evalf(self, precision: int) -> Any:
        """Correct digits from Arb. Where it has none, the integral stays as it is."""
        if self.free_symbols:
            return None
        try:
            term = parse(str(from_sympy(self)))
            value = Evaluator(parse_model(Model())).value(term, bits=precision + _GUARD_BITS)
        except (InputError, Undecided):
            return None
        except Undefined:
            return S.NaN
        if isinstance(value, fmpq):
            return sympy.Rational(int(value.p), int(value.q))._eval_evalf(precision)
        return sympy.Float._new(
            mpmath.libmp.from_man_exp(*map(int, value.mid().man_exp()), precision, "n"), precision
        )

    def doit(self, **hints: Any) -> Any:
        """A Beta integral gets the value that it has where it converges. Others are left to sympy."""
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
