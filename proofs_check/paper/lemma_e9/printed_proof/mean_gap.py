"""The printed proof of Lemma E.9, second half: bound the gap by the mean, and the mean from below."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.lemma_e9 import step_proofs
from proofs_check.paper.lemma_e9.printed_proof.by_parts import (
    CONTEXT,
    FIRST_CELL,
    MEAN_BOUNDS,
    MEANS,
    RESULT,
    step,
)
from verify import Instance, Model

_NUMBERS = {
    "D": MEANS["D"],
    "A": "gamma*t + t + 1",
    "M": "A + (k + 1)*(G + 1)",
    "rung(j)": "gamma*(t - j) + gamma + t + 1",
    "S": "sum(1/rung(j), j, 1, k + 1)",
    "bracket(x)": "1/x + G/(1 - x)",
}
_WHERE = {**MEANS, **_NUMBERS, "gap": "(m - mu(t + 1, k))/(m*(1 - m))"}
_PLUGGED_IN = "M/(D + G)*(1/(k + 1) + 1/(A + (k + 1)*G))"
_LEMMA_BOUND = "1/(k + 1) + (2 + gamma + 1/gamma + G)/D"
_NO_PRIOR = ["G >= 0", *CONTEXT]

GAP = step(
    "lemma-E.9/gap-in-terms-of-the-mean",
    title="The gap, bounded in terms of the mean",
    where=_WHERE,
    shows="gap <= bracket(m)/(D + G)",
    proof=partial(step_proofs.gap, bounds=MEAN_BOUNDS),
)

ENDS = step(
    "lemma-E.9/bracket-is-largest-at-an-end",
    title="The bracket is largest at an end",
    model=Model(),
    where=_NUMBERS,
    given=["G >= 0", "0 < a <= x <= b < 1"],
    shows="bracket(x) <= bracket(a) or bracket(x) <= bracket(b)",
)

LARGEST_MEAN = step(
    "lemma-E.9/largest-mean-is-similar",
    title="A large mean gives a similar bound",
    where=_WHERE,
    shows=f"bracket(m)/(D + G) <= {_LEMMA_BOUND}",
    reading="The proof treats only the smallest mean. For the other case to give the lemma, the bound in "
    "terms of the mean must never exceed the lemma's.",
    expected="refuted",
    witness=Instance({"G": "10", "gamma": "2", "t": "46", "k": "45"}, prior="beta(1, 11)"),
    comment="The case that the proof leaves to the reader fails: for a large mean, its intermediate bound is "
    "weaker than the lemma. The lemma itself is true.",
)

ONE_RUNG = step(
    "lemma-E.9/one-more-positive",
    title="One more positive adds to the mean",
    shows="m >= mu(t + 1, k) + (1 - (G + 1)*m)/D",
    proof=partial(step_proofs.one_rung, bounds=MEAN_BOUNDS),
)

ALL_RUNGS = step(
    "lemma-E.9/all-positives",
    title="Those gains, added up",
    where=_WHERE,
    shows="m >= mu(t + 1, 0) + S - (G + 1)*sum(mu(t + 1, j)/rung(j), j, 1, k + 1)",
    proof=partial(step_proofs.all_rungs, each=ONE_RUNG),
)

MEANS_RISE = step(
    "lemma-E.9/means-rise-with-k",
    title="The means are non-negative and rise with k",
    shows="0 <= mu(t + 1, k) <= m",
)

NAIVE_SUM = step(
    "lemma-E.9/naive-bound-on-the-sum",
    title="The sum is at least k + 1 smallest terms",
    model=Model(),
    where=_NUMBERS,
    shows="S >= (k + 1)/A",
    proof=step_proofs.naive_sum,
)

MEAN_FROM_SUM = step(
    "lemma-E.9/mean-from-the-sum",
    title="A lower bound on the mean, by a sum",
    where=_WHERE,
    shows="m >= S/(1 + (G + 1)*S)",
    proof=partial(step_proofs.mean_from_sum, added_up=ALL_RUNGS, rise=MEANS_RISE, naive=NAIVE_SUM),
)

SMALLEST_MEAN = step(
    "lemma-E.9/smallest-mean",
    title="A lower bound on the mean",
    where=_WHERE,
    shows="m >= (k + 1)/M",
    proof=partial(step_proofs.smallest_mean, from_sum=MEAN_FROM_SUM, naive=NAIVE_SUM),
)

PLUGGED_IN = step(
    "lemma-E.9/smallest-mean-plugged-in",
    title="The gap, with the smallest mean plugged in",
    where=_WHERE,
    shows=f"gap <= {_PLUGGED_IN}",
    expected="refuted",
    witness=Instance({**FIRST_CELL, "G": "100"}, prior="0.8*beta(1, 101) + 0.2*beta(1, 1)"),
    comment="A factor G is lost from the second term, and the displayed bound is false. It is more than a "
    "typo: the last step needs the bound without that factor.",
)

LOST_FACTOR = step(
    "lemma-E.9/with-the-lost-factor",
    kind="repair",
    mends=PLUGGED_IN.id,
    title="The bracket at the smallest mean",
    model=Model(),
    where=_NUMBERS,
    given=_NO_PRIOR,
    shows="bracket((k + 1)/M)/(D + G) == M/(D + G)*(1/(k + 1) + G/(A + (k + 1)*G))",
    comment="This is what plugging in gives: G, not 1, over the second denominator.",
)

NOT_A_TYPO = step(
    "lemma-E.9/lost-factor-is-no-typo",
    kind="remark",
    title="With the factor, the last step fails",
    model=Model(),
    where=_NUMBERS,
    given=["G == 10", "gamma == 2", "t == 46", "k == 45"],
    shows=f"bracket((k + 1)/M)/(D + G) > {_LEMMA_BOUND}",
    comment="Restoring the factor G does not mend the proof: the bound then exceeds the lemma's.",
)

SIMPLIFIED = step(
    "lemma-E.9/last-simplification",
    title="The printed bound implies the lemma's",
    model=Model(),
    where=_NUMBERS,
    given=_NO_PRIOR,
    shows=f"{_PLUGGED_IN} <= {_LEMMA_BOUND}",
    reading="The last display is the lemma again, so the step is the comparison of the two bounds.",
)

CLAIMS = [
    GAP,
    ENDS,
    LARGEST_MEAN,
    ONE_RUNG,
    ALL_RUNGS,
    MEANS_RISE,
    MEAN_FROM_SUM,
    NAIVE_SUM,
    SMALLEST_MEAN,
    PLUGGED_IN,
    LOST_FACTOR,
    NOT_A_TYPO,
    SIMPLIFIED,
]
DISPLAYS = [
    Display(RESULT, "eq:_proof_ub_diff_mu_in_terms_of_mu", "claim", GAP.id),
    Display(RESULT, "the gain from one more positive", "claim", ONE_RUNG.id),
    Display(RESULT, "those gains, added up", "claim", ALL_RUNGS.id),
    Display(RESULT, "the lower bound on the mean, by S", "claim", MEAN_FROM_SUM.id),
    Display(RESULT, "the lower bound on the mean, in closed form", "claim", SMALLEST_MEAN.id),
    Display(RESULT, "the gap, with the smallest mean plugged in", "claim", PLUGGED_IN.id),
    Display(RESULT, "the last simplification", "claim", SIMPLIFIED.id),
]
