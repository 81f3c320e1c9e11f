"""The optimum over time, as the value of a linear programme, and the two facts that define it.

A policy treats x(t, k) of the w(t, k) histories that reach a cell untreated. One history costs f(t, k) and
earns g(t, k), which in the model are h(1, t, k) and h(u(p, t), t, k). The atom `optimum` holds T, B and both
tables, so it stands for another number in every other model. `best_arriving` and `best_treated` are the w and
x of one best policy. A `table` is a number that encodes its body's values at the integers.
"""

from collections.abc import Collection

from verify.trusted.errors import Rejected
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import Term, bind, call, called, rewrite, var
from verify.trusted.model.setting import Setting

ATOM_PREFIX = "%"  # no name in a statement starts so
ATOMS = {"optimum": "PPPP", "best_arriving": "PPPPPP", "best_treated": "PPPPPP"}

_WELFARE = "sum(sum({x}(t, k)*g(t, k), k, 0, t), t, 1, T)"
_FEASIBLE = (
    "{w}(1, 0) == 1 and {w}(1, 1) == 1 "
    "and (forall t in 1..T - 1: forall k in 0..t + 1: {w}(t + 1, k) == "
    "if(k <= t, {w}(t, k) - {x}(t, k), 0) + if(k >= 1, {w}(t, k - 1) - {x}(t, k - 1), 0)) "
    "and (forall t in 1..T: forall k in 0..t: 0 <= {x}(t, k) <= {w}(t, k)) "
    "and sum(sum({x}(t, k)*f(t, k), k, 0, t), t, 1, T) <= B"
)
_HORIZON = "integer(T) and T >= 1"
FACTS = {
    "optimum-greatest": f"{_HORIZON} and {_FEASIBLE} implies {_WELFARE} <= optimum()".format(w="w", x="x"),
    "optimum-attained": f"{_HORIZON} and B >= 0 implies {_FEASIBLE} and {_WELFARE} == optimum()".format(
        w="best_arriving", x="best_treated"
    ),
}


def fact(name: str) -> Term:
    return _with_tables(parse(FACTS[name]), "f(t, k)", "g(t, k)", ATOMS)


def with_programme(term: Term, setting: Setting) -> Term:
    """Each optimum() with all that it depends on."""
    if "optimum" not in called(term):
        return term
    if setting.observations != var("t"):
        raise Rejected("the kernel knows optimum() for one observation a step only")
    return _with_tables(term, "h(1, t, k)", "h(u(p, t), t, k)", {"optimum"})


def _with_tables(term: Term, costs: str, earnings: str, names: Collection[str]) -> Term:
    tables = [bind("of", "t", bind("of", "k", parse(text))) for text in (costs, earnings)]

    def filled(part: Term) -> Term:
        if part.op == "call" and part.name in names:
            return call(ATOM_PREFIX + part.name, var("T"), var("B"), *tables, *part.args)
        return part

    return rewrite(term, filled)
