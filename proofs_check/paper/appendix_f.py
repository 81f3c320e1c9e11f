"""What Lemmas F.1 to F.4 share: the optimal path, and inferences about neighbouring cells."""

from verify import Claim, Instance

ON_THE_PATH = (
    "The optimal path is that of the optimal policy in Theorem 5.1; where policies tie, other optimal ones "
    "need not obey the lemma. It is stated for every policy that follows a price and breaks ties towards "
    "earlier times, then more positives. Every cell is occupied and can fail, as under a prior without "
    "point masses and a strictly increasing signal. m is the paper's n, and x is the mass treated."
)
TABLES = ["V(t, k)", "m(t, k)", "x(t, k)"]
EXAMPLE_NAMES = "T l t0 k0 V m x prior signal utility"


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
