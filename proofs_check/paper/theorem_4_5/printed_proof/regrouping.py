"""Arguments that the two cases of the printed proof of Theorem 4.5 share."""

from proofs_check.paper.theorem_4_5.printed_proof.context import AT_CUTOFF, NOTATION
from proofs_check.paper.theorem_4_5.printed_proof.opening import decay
from verify import Proof
from verify.claims.script import Fact
from verify.library.cells import cell_flows, cell_sums
from verify.library.one_time import one_step_change, one_time_welfare

_SURVIVING = "sum(n(t, j)*E((1 - p)*u(p, t + 1), t, j), j, k + 1, t)"


def at_the_cutoff(proof: Proof) -> None:
    """Take up the proof's notation, and learn that the cells around the cutoff are occupied."""
    proof.let(NOTATION)
    proof.have("0 <= k <= t", by=[proof.use(cell_sums.cutoff_range), AT_CUTOFF])
    for time, count in (("t", "k"), ("t + 1", "k"), ("t + 1", "k + 1")):
        proof.use(one_time_welfare.occupied, t=time, k=count)


def loses_at_first_rate(proof: Proof) -> None:
    """Learn that each cell above the cutoff loses λ₁ for each failure."""
    with proof.show(one_step_change.LOSES_AT_RATE.replace("rate", "l1")):
        proof.use(one_time_welfare.occupied, k="i")
        proof.use(decay, k="i")


def carried_in_two_ways(proof: Proof) -> list[Fact]:
    """The value above the cutoff at t + 1, by where each individual was at t."""
    with proof.termwise(f"sum(n(t, j)*carried(j), j, k + 1, t) == {_SURVIVING}") as cells:
        for time, count in (("t", "j"), ("t + 1", "j"), ("t + 1", "j + 1")):
            proof.use(one_time_welfare.occupied, t=time, k=count)
        proof.use(cell_flows.carried_forward, k="j")
        proof.algebra("m*x == m*y", ["x == y"], m="n(t, j)", x="carried(j)", y="E((1 - p)*u(p, t + 1), t, j)")
    risers = "n(t, i)*stilde(t, i)*U(t + 1, i + 1)"
    return [
        cells,
        proof.use(cell_flows.flow_of_means, f="p -> u(p, t + 1)"),
        proof.rule("sum-shift", f=f"i -> {risers}", a="k", b="t", m="-1"),
        *cell_sums.first_apart(proof, risers, "k", "t"),
    ]


def decayed(proof: Proof) -> list[Fact]:
    """The value above the cutoff gains the risers', and loses at least λ₁ for each failure."""
    loses_at_first_rate(proof)
    return [
        proof.use(one_step_change.loss, rate="l1"),
        proof.use(cell_flows.flow_of_means, f="p -> u(p, t + 1)"),
    ]


def times(proof: Proof, factor: str, left: str, right: str) -> Fact:
    """A known equation, multiplied by a factor."""
    return proof.algebra("c*x == c*y", ["x == y"], c=factor, x=left, y=right)
