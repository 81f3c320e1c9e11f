"""What Lemmas F.1 to F.4 share: the optimal path, and inferences about neighbouring cells."""

from collections.abc import Sequence

from proofs_check.notes import Amendment
from verify import Claim, Instance
from verify.library.over_time.policies import CELLS, MOVES, NO_EMPTY_CELLS, STANDARD, policy, total

ON_THE_PATH = (
    "The optimal path is that of the optimal policy in Theorem 5.1; where policies tie, other optimal ones "
    "need not obey the lemma. It is stated for every policy that follows a price and breaks ties towards "
    "earlier times, then more positives. Every cell is occupied and can fail, as under a prior without "
    "point masses and a strictly increasing signal. m is the paper's n, and x is the mass treated."
)
TABLES = ["V(t, k)", "m(t, k)", "x(t, k)"]
EXAMPLE_NAMES = "T l t0 k0 V m x prior signal utility"
STEP_2 = "theorem-5.1/step-2-reason-alone"

# Under a flat utility every policy that spends the budget is optimal. These two waste no treatment.
_LOWEST_FIRST = {"m(2, 0)": "0", "m(2, 1)": "5/96", "x(1, 0)": "1/4", "x(2, 1)": "5/96"}
_LOWEST_LATER = {"m(2, 0)": "1/32", "m(2, 1)": "5/48", "x(2, 0)": "1/32"}


def on_every_path(lemma: Claim, given: Sequence[str] = (), **values: str) -> Claim:
    """The lemma as printed, for every optimal policy. With `values`, the witness treats nobody at t = 1."""
    masses = {"m(1, 0)": "1/4", "m(1, 1)": "3/4", "m(2, 2)": "11/96", "x(t, k)": "0"}
    return Claim(
        f"{lemma.id}/on-every-optimal-path",
        kind="remark",
        title="The lemma for every optimal policy",
        source=lemma.source,
        reading="No treatment is worth more than 1, and this policy spends the budget B and gains B. So it "
        "is optimal. m is the paper's n, and x is the mass treated.",
        model=STANDARD,
        integers=list(values),
        functions=TABLES[1:],
        where=MOVES,
        given=[
            NO_EMPTY_CELLS,
            *policy(),
            f"{CELLS} U(t, k) <= 1",
            f"{total('x(t, k)')} == B == {total('x(t, k)*U(t, k)')}",
            *given,
        ],
        shows=lemma.shows,
        expected="refuted",
        witness=Instance(
            {"T": "2", "B": "1/32" if values else "29/96", **values},
            masses | (_LOWEST_LATER if values else _LOWEST_FIRST),
            prior="density(if(p >= 1/2, 1, 0))",
            signal="p",
            utility="min(1, 2*p)",
        ),
        comment="Where the utility is flat it does not matter who is treated, so the lemma holds for some "
        "optimal policy and not for all.",
    )


def on_some_path(result: str, conclusion: str) -> Amendment:
    return Amendment(
        result, f"On [-the-] {{+some+}} optimal path, {conclusion}.", f"{result}/on-every-optimal-path"
    )


def _fed_by(cell: int) -> str:
    sources = f"left{cell} > 0 or left{cell - 1} > 0"
    return f"next{cell} >= 0 and (next{cell} > 0 implies {sources}) and ({sources} implies next{cell} > 0)"


def from_lemma_f1(name: str, title: str, source: str, given: str, shows: str, left: str) -> Claim:
    """An inference about five neighbouring cells, at one time and the next. `left` is an example."""
    masses = {f"left{cell}": mass for cell, mass in enumerate(left)}
    masses |= {f"next{cell}": str(int(left[cell]) + int(left[cell - 1])) for cell in range(1, 5)}
    return Claim(
        name,
        kind="step",
        title=title,
        source=source,
        reading="left0 to left4 are the untreated masses n-bar in the cells k - 2 to k + 2, and next1 to "
        "next4 the masses one step later. The hypotheses that link them are Lemma F.1.",
        given=[*(f"left{cell} >= 0" for cell in range(5)), *map(_fed_by, range(1, 5)), given],
        shows=shows,
        expected="proved",
        example=Instance(masses),
    )
