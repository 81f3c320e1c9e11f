"""Proved lemmas about the model and the optimum, by subject. They load on first use.

A proof script cites one with `proof.use(lemma(NAME))`. Like any claim, it is judged before it is relied on.

>>> from verify.library import lemma
>>> lemma("utility-rises-with-the-count").shows
'U(t, k + 1) >= U(t, k)'
"""

from difflib import get_close_matches
from importlib import import_module

from verify.claims.claim import Claim
from verify.trusted.errors import InputError

__all__ = ["lemma", "lemmas"]

# Each has a list CLAIMS. Reports keep this order, so add a module at the end.
_MODULES = (
    "closed_forms.beta_density",
    "posteriors.adjacent_cells",
    "closed_forms.beta_posteriors",
    "ranking.binomial_counts",
    "basics.binomial_tail",
    "one_time.budget_shares",
    "cells.cell_flows",
    "cells.cell_sums",
    "one_time.tail_prior_gain",
    "one_time.one_step_change",
    "one_time.one_time_welfare",
    "ranking.ordered_pairs",
    "over_time.clearing_price",
    "over_time.finite_tables",
    "over_time.history_weights",
    "over_time.loop_counts",
    "over_time.priced_policies",
    "over_time.single_crossing",
    "over_time.staircase_form",
    "over_time.staircase_policies",
    "over_time.stopping_costs",
    "over_time.stopping_thresholds",
    "over_time.two_runs",
    "basics.real_functions",
    "cells.geometric_tails",
    "one_time.tail_prior_bounds",
    "closed_forms.tail_priors",
    "basics.utility_shape",
    "one_time.waiting_gain",
    "over_time.weak_duality",
    "posteriors.monotone",
    "posteriors.failure",
    "posteriors.utility_gap",
)
# These serve statements that have no script. An audit of the paper judges only those that it cites.
_STOCK = (
    "posteriors.tail_caps",
    "cells.masses",
    "cells.totals",
    "posteriors.reweighting",
    "posteriors.means",
    "posteriors.risks",
    "posteriors.utilities",
    "one_time.cutoffs",
    "one_time.greedy",
    "one_time.prices",
    "one_time.budget_statics",
    "one_time.welfare_bounds",
    "one_time.best_time",
    "ranking.risk_bounds",
    "closed_forms.beta_quantities",
    "closed_forms.beta_integrals",
    "closed_forms.beta_statics",
    "one_time.one_more_signal",
    "one_time.late_times",
    "one_time.changed_dynamics",
    "over_time.history_counts",
    "over_time.optimum_facts",
    "over_time.optimum_bounds",
)


def lemmas() -> dict[str, Claim]:
    """Every lemma, by its id."""
    return _claims_of(_MODULES + _STOCK)


def stock_ids() -> frozenset[str]:
    """The ids of the lemmas that are there for a user's statements, and not for the paper's."""
    return frozenset(_claims_of(_STOCK))


def _claims_of(modules: tuple[str, ...]) -> dict[str, Claim]:
    return {claim.id: claim for name in modules for claim in import_module(f"{__name__}.{name}").CLAIMS}


def lemma(name: str) -> Claim:
    """A lemma by its id, such as "library/tails-fall", or by the name after the slash, in any case."""
    if not isinstance(name, str):
        raise InputError(f"a lemma is named by text, not by {type(name).__name__}")
    known, wanted = lemmas(), "-".join(name.lower().replace("_", " ").split())
    found = [each for each in known if wanted in (each.lower(), _short(each))]
    if len(found) == 1:
        return known[found[0]]
    if found:
        raise InputError(f"several lemmas are named '{name}': choose {' or '.join(found)}")
    near = get_close_matches(_short(wanted[:200]), map(_short, known))
    close = [each for each in known if _short(each) in near]
    hint = f"did you mean {' or '.join(close)}?" if close else "verify.library.lemmas() lists them"
    raise InputError(f"unknown lemma '{name[:200]}': {hint}")


def _short(lemma_id: str) -> str:
    return lemma_id.rpartition("/")[2].lower()
