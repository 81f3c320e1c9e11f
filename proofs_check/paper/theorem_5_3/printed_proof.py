"""The printed proof of Theorem 5.3."""

from verify import Claim, Proof
from verify.library.over_time.candidates import UPDATES
from verify.library.over_time.loop_counts import cells_after
from verify.library.over_time.policies import example


def _all_cells(proof: Proof) -> None:
    proof.done([proof.use(cells_after, i="0")])


utilities = Claim(
    "theorem-5.3/utility-table",
    kind="step",
    title="The total utility takes O(T²) steps",
    source="Proof of Theorem 5.3 (thm:alg_1_is_optimal)",
    reading="One posterior mean for each cell.",
    where=UPDATES,
    given=["T >= 1"],
    shows="updates(0) <= 2*T^2",
    expected="proved",
    proof=_all_cells,
    example=example("T"),
)

CLAIMS = [utilities]
