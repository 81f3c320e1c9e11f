"""The cutoff and the mass treated in each cell: where they lie, and how they move with t and B."""

from verify.claims.script import Proof
from verify.library.cells import masses
from verify.library.cells.cell_sums import cutoff_brackets, cutoff_range, cutoff_reaches, tails_fall
from verify.library.cells.geometric_tails import MODEL, power_of_cutoff
from verify.library.one_time.budget_shares import cutoff_share, treated_shares
from verify.library.stating import Script, fact, following


def _above_cutoff(proof: Proof) -> None:
    proof.use(cutoff_range)
    proof.use(cutoff_brackets, k="cutoff(t)")


above_cutoff = fact(
    "library/tails-above-the-cutoff",
    title="Those above the cutoff do not fill the budget",
    given=["k > cutoff(t)"],
    shows="tail(t, k) < B",
    proof=following(tails_fall, cutoff_range, script=_above_cutoff),
)
up_to_cutoff = fact(
    "library/tails-up-to-the-cutoff",
    title="Those at or above a positive cutoff fill the budget",
    given=["1 <= k <= cutoff(t)"],
    shows="tail(t, k) >= B",
    proof=following(cutoff_range, cutoff_reaches),
)
at_cutoff = fact(
    "library/tail-at-the-cutoff",
    title="Those at or above the cutoff take all that is spent",
    given=["k <= cutoff(t)"],
    shows="tail(t, k) >= min(B, alive(t))",
    proof=following(cutoff_range, up_to_cutoff, masses.full_tail, script=lambda proof: _at_cutoff(proof)),
)


def _at_cutoff(proof: Proof) -> None:
    with proof.case("k == 0"):
        proof.use(masses.full_tail)
    proof.use(up_to_cutoff)


cutoff_from_below = fact(
    "library/cutoff-from-below",
    title="A tail that fills the budget is at or below the cutoff",
    given=["tail(t, k) >= B"],
    shows="cutoff(t) >= k",
    proof=following(above_cutoff, cutoff_range),
)
cutoff_from_above = fact(
    "library/cutoff-from-above",
    title="A tail that does not fill the budget is above the cutoff",
    given=["k >= 1", "tail(t, k) < B"],
    shows="cutoff(t) < k",
    proof=following(up_to_cutoff, cutoff_range),
)


def _everyone(proof: Proof) -> None:
    proof.use(masses.tail_in_pool, k="1")
    proof.use(cutoff_from_above, k="1")


everyone = fact(
    "library/cutoff-of-an-ample-budget",
    title="A budget beyond the pool reaches the lowest cell",
    given=["B > alive(t)"],
    shows="cutoff(t) == 0",
    proof=following(cutoff_range, script=_everyone),
)


def _top_only(proof: Proof) -> None:
    proof.use(masses.top_tail, k="t")
    proof.use(cutoff_from_below, k="t")


top_only = fact(
    "library/cutoff-of-a-small-budget",
    title="A budget within the top cell reaches no other",
    given=["B <= n(t, t)"],
    shows="cutoff(t) == t",
    proof=following(cutoff_range, script=_top_only),
)


def _more_budget(proof: Proof) -> None:
    proof.let(c="subs(cutoff(t), B, x)")
    proof.use(cutoff_range)
    proof.use(cutoff_range, B="x")
    with proof.case("c <= 0"):
        pass
    proof.use(up_to_cutoff, k="c", B="x")
    proof.use(cutoff_from_below, k="c")


more_budget = fact(
    "library/cutoff-falls-with-the-budget",
    title="More budget never raises the cutoff",
    given=["B <= x"],
    shows="subs(cutoff(t), B, x) <= cutoff(t)",
    proof=following(script=_more_budget),
)


def _later(proof: Proof) -> None:
    proof.use(cutoff_range)
    proof.use(cutoff_range, t="r")
    proof.use(above_cutoff, k="cutoff(t) + 1")
    proof.use(masses.later_tail, k="cutoff(t) + 1", j="cutoff(t) + 1 + r - t")
    proof.use(cutoff_from_above, t="r", k="cutoff(t) + 1 + r - t")


later_cutoff = fact(
    "library/cutoff-over-time",
    title="The cutoff rises by at most one a step",
    integers=["r"],
    given=["t < r"],
    shows="cutoff(r) <= cutoff(t) + r - t",
    proof=following(script=_later),
)


def _logarithmic(proof: Proof) -> None:
    proof.have("alive(t) <= 1")
    power_of_cutoff(proof, "1")
    proof.algebra("ln(x) >= 1 - 1/x", ["x > 0"], x="1 + 1/gamma")
    names = {"c": "cutoff(t)", "x": "ln(1/B)", "y": "ln(1 + 1/gamma)"}
    proof.algebra("(gamma + 1)*y >= 1", ["y >= 1 - 1/(1 + 1/gamma)", "gamma > 0"], **names)
    proof.algebra("c <= c*g*y <= g*x", ["c*y <= x", "g*y >= 1", "c >= 0", "g > 0"], g="gamma + 1", **names)


logarithmic = fact(
    "library/cutoff-is-logarithmic",
    title="Under a non-increasing prior, the cutoff is logarithmic in the budget",
    model=MODEL,
    shows="cutoff(t)*ln(1 + 1/gamma) <= ln(1/B) and cutoff(t) <= (gamma + 1)*ln(1/B)",
    proof=_logarithmic,
)

treated_range = fact(
    "library/treated-within-the-cell",
    title="No more are treated than a cell holds",
    shows="0 <= treated(t, k) <= n(t, k)",
    proof=lambda proof: proof.use(treated_shares),
)


def _by_tails(formula: str, given: list[str]) -> Script:
    def script(proof: Proof) -> None:
        proof.use(masses.tail_range, k="k + 1")
        proof.use(masses.mass_sign)
        tails = {"a": "tail(t, k)", "b": "tail(t, k + 1)", "m": "n(t, k)"}
        proof.algebra(formula, ["a == m + b", "m >= 0", "b >= 0", "B > 0", *given], **tails)

    return script


treated_in_budget = fact(
    "library/treated-within-the-budget",
    title="No cell takes more than the budget",
    shows="0 <= treated(t, k) <= B",
    proof=_by_tails("0 <= min(B, a) - min(B, b) <= B", []),
)
treated_in_full = fact(
    "library/treated-in-full",
    title="A cell whose tail fits the budget is treated in full",
    given=["tail(t, k) <= B"],
    shows="treated(t, k) == n(t, k)",
    proof=lambda proof: proof.use(treated_shares),
)
untreated = fact(
    "library/left-untreated",
    title="A cell below a tail that fills the budget is not treated",
    given=["tail(t, k + 1) >= B"],
    shows="treated(t, k) == 0",
    proof=lambda proof: proof.use(treated_shares),
)
treated_above = fact(
    "library/treated-above-the-cutoff",
    title="Above the cutoff, all are treated",
    given=["k > cutoff(t)"],
    shows="treated(t, k) == n(t, k)",
    proof=following(above_cutoff, treated_in_full),
)
treated_below = fact(
    "library/untreated-below-the-cutoff",
    title="Below the cutoff, none are treated",
    given=["k < cutoff(t)"],
    shows="treated(t, k) == 0",
    proof=following(up_to_cutoff, untreated, cutoff_range),
)


def _some_at_the_cutoff(proof: Proof) -> None:
    proof.use(cutoff_share)
    proof.use(above_cutoff, k="k + 1")
    proof.use(masses.cell_beside_tail, j="k + 1")


some_at_the_cutoff = fact(
    "library/some-are-treated-at-the-cutoff",
    title="If the cutoff's cell is occupied, some in it are treated",
    given=["k == cutoff(t)", "n(t, k) > 0"],
    shows="treated(t, k) > 0",
    proof=following(script=_some_at_the_cutoff),
)
treated_with_ample_budget = fact(
    "library/all-are-treated",
    title="A budget that covers the pool treats every cell",
    given=["B >= alive(t)"],
    shows="treated(t, k) == n(t, k)",
    proof=following(masses.tail_in_pool, treated_in_full),
)


def _served_first(proof: Proof) -> None:
    proof.use(masses.empty_tail, k="k + 1")
    _by_tails("min(B, a) - min(B, b) == min(B, m)", ["b == 0"])(proof)


treated_at_the_top = fact(
    "library/treated-at-the-top",
    title="The top cell is served first",
    given=["k == t"],
    shows="treated(t, k) == min(B, n(t, k))",
    proof=_served_first,
)
treated_with_more = fact(
    "library/treated-rises-with-the-budget",
    title="More budget treats no fewer in any cell",
    given=["B <= x"],
    shows="treated(t, k) <= subs(treated(t, k), B, x)",
    proof=_by_tails("min(B, a) - min(B, b) <= min(x, a) - min(x, b)", ["B <= x"]),
)

CLAIMS = [
    above_cutoff,
    up_to_cutoff,
    at_cutoff,
    cutoff_from_below,
    cutoff_from_above,
    everyone,
    top_only,
    more_budget,
    later_cutoff,
    logarithmic,
    treated_range,
    treated_in_budget,
    treated_in_full,
    untreated,
    treated_above,
    treated_below,
    some_at_the_cutoff,
    treated_with_ample_budget,
    treated_at_the_top,
    treated_with_more,
]
