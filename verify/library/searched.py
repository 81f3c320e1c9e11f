"""The lemmas that a statement with no script draws on, by its model."""

from collections.abc import Callable, Iterator
from typing import Any

from verify.claims.claim import Claim
from verify.library.cells import cell_sums, geometric_tails, masses, totals
from verify.library.closed_forms import (
    beta_integrals,
    beta_posteriors,
    beta_quantities,
    beta_statics,
    tail_priors,
)
from verify.library.one_time import (
    best_time,
    budget_shares,
    budget_statics,
    changed_dynamics,
    cutoffs,
    late_times,
    prices,
    welfare_bounds,
)
from verify.library.over_time import optimum_bounds, optimum_facts
from verify.library.posteriors import adjacent_cells, means, risks, tail_caps, utilities
from verify.library.ranking import binomial_counts, ordered_pairs, risk_bounds
from verify.library.stating import following
from verify.prover.model.opaque import View, opaque_quantities
from verify.prover.model.stock import Stock
from verify.trusted.model.problem import Problem

# Steps towards other lemmas, which a goal would match to no purpose.
_STEPS = {
    *(prices.row, prices.cell_surplus, prices.worth_sign, prices.below_every_price, prices.at_some_price),
    *(prices.mixed_budgets, welfare_bounds.at_most_a_level, welfare_bounds.at_least_a_level),
    *(welfare_bounds.cell_total, best_time.some_leader, best_time.picked_out, totals.binomial_mean),
    *(masses.mass_sign, risk_bounds.signs, risk_bounds.no_observations, tail_caps.capped),
    optimum_bounds.share_of_a_cell,
}
_WHOLE_MODULES = (
    *(masses, totals, tail_caps, means, risks, utilities, cutoffs, prices, budget_statics, welfare_bounds),
    *(best_time, risk_bounds, beta_quantities, optimum_bounds),
)
SEARCHED: list[Claim] = [
    *(claim for module in _WHOLE_MODULES for claim in module.CLAIMS if claim not in _STEPS),
    *(cell_sums.tails_fall, cell_sums.cutoff_range, budget_shares.spent, budget_shares.cutoff_share),
    *(geometric_tails.neighbours, geometric_tails.next_tail, geometric_tails.tail_bound),
    *(beta_posteriors.posterior_mean, beta_posteriors.utility, beta_posteriors.mass),
    *(tail_priors.utility, tail_priors.mass, tail_priors.cell_share, tail_priors.next_cell),
    *(ordered_pairs.survivors, binomial_counts.one_more_observation, adjacent_cells.density_falls),
    *(optimum_facts.sign, late_times.rising_utility),
    *(each for family in late_times.FAMILIES for each in (family.no_later_gain, family.early_best)),
]
_FOR_A_MOVING_PRIOR = [*beta_integrals.FORMS, *beta_statics.STATICS]


_MAX_ADVISED = 6


def _for(problem: Problem) -> list[Claim]:
    moving = _FOR_A_MOVING_PRIOR if View(problem).prior_moves else ()
    changed = () if problem.setting.standard_dynamics else changed_dynamics.FACTS
    return [*SEARCHED, *moving, *changed]


def scripts(problem: Problem) -> Iterator[Callable[[Any], None]]:
    if opaque_quantities(problem):
        yield following(*_for(problem))


def nearest(problem: Problem) -> list[Claim]:
    """The lemmas that fit the model, and share most of their quantities with the statement."""
    stock = Stock(View(problem), _for(problem))
    return stock.nearest(opaque_quantities(problem))[:_MAX_ADVISED]
