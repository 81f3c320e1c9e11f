"""The printed proof of Lemma 5.2."""

from dataclasses import replace

from proofs_check.paper.citation import citing
from proofs_check.paper.lemma_5_2.statement import covers, linear
from verify import Claim, Proof
from verify.library.over_time.candidates import CANDIDATES, UPDATES, over_candidates
from verify.library.over_time.loop_counts import bit_strings, cells_after, range_length
from verify.library.over_time.policies import example

_LEMMA = "Proof of Lemma 5.2 (lem:iterate_policies)"

three_starts = replace(
    covers,
    id="lemma-5.2/three-starts",
    kind="step",
    title="A start above 2 treats nobody new",
    source=_LEMMA,
    proof=citing(covers),
)


def _multiply(proof: Proof) -> None:
    proof.done([proof.use(bit_strings), proof.use(range_length, a="1", b="T")])


candidates = Claim(
    "lemma-5.2/candidates",
    kind="step",
    title="There are 3T·2^(T-1) candidates",
    source=_LEMMA,
    reading="The loops run over th, over q(1) and over T - 1 bits.",
    where=CANDIDATES,
    given=["T >= 1"],
    shows=f"{over_candidates('1')} == 3*T*2^(T - 1)",
    expected="proved",
    proof=_multiply,
    example=example("T"),
)

two_runs = replace(
    linear,
    id="lemma-5.2/two-runs",
    kind="step",
    title="Two runs give the lines in rho",
    source=_LEMMA,
    proof=citing(linear),
)


def _one_run(proof: Proof) -> None:
    proof.done([proof.use(cells_after, i="th")])


one_run = Claim(
    "lemma-5.2/one-run",
    kind="step",
    title="A run takes at most T² updates",
    source=f"{_LEMMA}, and Algorithm 2 (alg:simulate_trajectory)",
    integers=["th"],
    where=UPDATES,
    given=["1 <= th <= T"],
    shows="updates(th) <= T^2",
    expected="proved",
    proof=_one_run,
    example=example("T th"),
)

CLAIMS = [three_starts, candidates, two_runs, one_run]
