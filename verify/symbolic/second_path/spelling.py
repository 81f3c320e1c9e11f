"""A statement written out for floating point, with its ranges and the places where it is not smooth."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from verify.trusted.language import meanings
from verify.trusted.language.terms import (
    BINDERS,
    COMPARISONS,
    POINTWISE,
    Term,
    apply,
    bind,
    substitute,
    subterms,
)
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import Setting

# (term, *needs): the term, where each formula among the needs is true and each expression has a value.
PROVIDED = "provided"


def written_out(term: Term, setting: Setting, variables: Iterable[str]) -> Term:
    """A range that needs a variable outside `variables`, such as an open horizon, is left out."""
    return setting.write_out(_with_ranges(term, setting, frozenset(variables)))


def _with_ranges(term: Term, setting: Setting, known: frozenset[str]) -> Term:
    if term.op in BINDERS:
        body = _with_ranges(term.args[0], setting, known | {term.name})
        rest = [_with_ranges(arg, setting, known) for arg in term.args[1:]]
        if setting.rebinds(term) and term.args[0].op != "of":
            body = _provided(body, setting.asked_of(term.name))
        if term.op in POINTWISE and body != term.args[0]:
            # Around a derivative's point, a quantity's formula extends past its ranges.
            return _provided(term.with_args([term.args[0], *rest]), [bind("subs", term.name, body, *rest)])
        return term.with_args([body, *rest])
    checked = term.with_args(_with_ranges(arg, setting, known) for arg in term.args)
    if term.op != "call" or term.name not in QUANTITIES:
        return checked
    quantity = QUANTITIES[term.name]
    values = dict(zip(quantity.parameters, term.args, strict=True))
    needs = (substitute(condition, values) for condition in quantity.conditions_under(setting.dynamics))
    return _provided(checked, [need for need in needs if need.free <= known])


def _provided(term: Term, needs: Iterable[Term]) -> Term:
    return apply(PROVIDED, term, *listed) if (listed := list(needs)) else term


@lru_cache(maxsize=1024)
def switches(term: Term) -> tuple[Term, ...]:
    """Expressions at whose zeros the term may jump, bend or blow up. Powers are left to the quadrature."""
    return tuple(dict.fromkeys(_all_switches(term)))


def _all_switches(term: Term) -> Iterator[Term]:
    for part in subterms(term):
        if part.op in COMPARISONS:
            yield apply("-", *part.args)
        elif part.op != "^" and meanings.builtin(part):
            edges = (edge for edge in subterms(meanings.smooth(part)) if edge.op in COMPARISONS)
            yield from (apply("-", *edge.args) for edge in edges if edge.free)
