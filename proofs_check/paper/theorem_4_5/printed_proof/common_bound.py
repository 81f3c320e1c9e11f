"""The middle of the printed proof of Theorem 4.5: from the third bound to one in a single cell's terms."""

from proofs_check.paper.theorem_4_5.printed_proof.context import AT_CUTOFF, GAINS, GAINS_READING, step
from proofs_check.paper.theorem_4_5.printed_proof.higher_cutoff import newcomers, third_bound
from proofs_check.paper.theorem_4_5.printed_proof.regrouping import at_the_cutoff
from verify import Proof
from verify.claims.script import Fact
from verify.library.cells import cell_flows
from verify.library.one_time import one_step_change

CONTEXT = [AT_CUTOFF, GAINS]

failures = step(
    "failures-are-worth-more",
    title="Survivors lose what the failures were worth",
    shows="E((1 - p)*u(p, t + 1), t, k) <= U(t, k) - E(p*u(p, t + 1), t, k) "
    "<= U(t, k) - U(t + 1, k + 1)*mu(t, k)",
    proof=lambda proof: proof.use(one_step_change.failures),
)

substitution = step(
    "utility-in-place-of-the-rate",
    title="U(t + 1, k + 1) may stand for λ₁",
    reading="The bound on the survivors' utility holds with that rate in every cell above k.",
    given=["0 <= k <= t"],
    shows="forall i in k + 1..t: E((1 - p)*u(p, t + 1), t, i) <= U(t, i) - U(t + 1, k + 1)*mu(t, i)",
    proof=lambda proof: proof.use(one_step_change.rate_of_risers),
)


def _without_decay(proof: Proof) -> None:
    proof.use(one_step_change.rate_of_risers)
    proof.use(one_step_change.at_todays_price, rate="U(t + 1, k + 1)")


without_decay = step(
    "bound-without-decay",
    title="The third bound with U in place of λ₁",
    reading=GAINS_READING,
    given=CONTEXT,
    shows="gain <= (rising - failing)*(U(t + 1, k + 1) - U(t, k))",
    proof=_without_decay,
)


def _more_rise_than_fail(proof: Proof) -> None:
    at_the_cutoff(proof)
    proof.use(newcomers)
    proof.have("(rising - failing)*(U(t + 1, k + 1) - U(t, k)) > 0", by=[proof.use(without_decay), GAINS])
    proof.algebra("x >= 0", ["x*y > 0", "y > 0"], x="rising - failing", y="U(t + 1, k + 1) - U(t, k)")


more_rise_than_fail = step(
    "more-rise-than-fail",
    title="A gain needs more to rise than to fail",
    given=CONTEXT,
    shows="rising >= failing",
    proof=_more_rise_than_fail,
)


def lowered_to(proof: Proof, price: str) -> list[Fact]:
    """The third bound, and that it grows if U(t, k) gives way to a lower price."""
    at_the_cutoff(proof)
    proof.use(more_rise_than_fail)
    proof.use(one_step_change.ordered)
    values = {"x": "rising - failing", "a": "U(t, k)", "b": price}
    return [proof.use(third_bound), proof.algebra("x*a >= x*b", ["x >= 0", "a >= b"], **values)]


fourth_bound = step(
    "fourth-bound",
    title="The fourth bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_4",
    reading=GAINS_READING,
    given=CONTEXT,
    shows="gain <= rising*(U(t + 1, k + 1) - U(t + 1, k)) - failing*(l1 - U(t + 1, k))",
    proof=lambda proof: proof.done(lowered_to(proof, "U(t + 1, k)")),
)

rising_share = step(
    "rising-share",
    title="Those who rise are (k + 1)/(t + 1) of a cell",
    label="eq:_proof_N_s_identity",
    shows="rising == binomial(t, k)*alive(t)*pool((1 - p)*s(p)*s(p)^k*(1 - s(p))^(t - k), t) "
    "== binomial(t, k)*alive(t + 1)*pool(s(p)^(k + 1)*(1 - s(p))^(t - k), t + 1) "
    "== (k + 1)/(t + 1)*n(t + 1, k + 1)",
)

staying_share = step(
    "staying-share",
    title="The rest of the cell was there already",
    label="eq:_proof_N_kp1_t_lb",
    shows="n(t, k + 1) >= (t - k)/(t + 1)*n(t + 1, k + 1)",
)


def in_one_cell(proof: Proof, worth: str, cost: str) -> Fact:
    """The risers' gain at `worth` each, less the failures' loss at a `cost` that is not negative."""
    proof.use(cell_flows.next_cell_fails)
    proof.use(staying_share)
    proof.have("rising == (k + 1)/(t + 1)*n(t + 1, k + 1)", by=[proof.use(rising_share)])
    proof.have("mu(t, k + 1) >= 0")
    cells = {"S": "rising", "F": "failing", "x": "n(t + 1, k + 1)", "y": "n(t, k + 1)", "m": "mu(t, k + 1)"}
    proof.algebra("F >= (t - k)/(t + 1)*x*m", ["F >= y*m", "y >= (t - k)/(t + 1)*x", "m >= 0"], **cells)
    return proof.algebra(
        "S*v - F*c <= x*(k + 1)/(t + 1)*(v - (t - k)/(k + 1)*m*c)",
        ["S == (k + 1)/(t + 1)*x", "F >= (t - k)/(t + 1)*x*m", "c >= 0", "k >= 0", "t >= 0"],
        v=worth,
        c=cost,
        **cells,
    )


def _fifth_bound(proof: Proof) -> None:
    at_the_cutoff(proof)
    proof.let(low="U(t + 1, k)", high="U(t + 1, k + 1)")
    with proof.case("l1 >= low"):
        proof.done([proof.use(fourth_bound), in_one_cell(proof, "high - low", "l1 - low")])
    proof.use(one_step_change.ordered)
    proof.use(cell_flows.failing_mass)
    proof.use(cell_flows.rising_mass)
    proof.use(newcomers)
    values = {"S": "rising", "F": "failing", "a": "high", "b": "U(t, k)", "c": "low"}
    free = proof.algebra("(S - F)*(a - b) <= S*(a - c)", ["S >= 0", "F >= 0", "c <= b <= a"], **values)
    costless = in_one_cell(proof, "high - low", "0")
    negative = proof.algebra(
        "x*(k + 1)/(t + 1)*(t - k)/(k + 1)*m*c <= 0",
        ["x > 0", "m >= 0", "c <= 0", "0 <= k <= t"],
        x="n(t + 1, k + 1)",
        m="mu(t, k + 1)",
        c="l1 - low",
    )
    proof.done([proof.use(without_decay), free, costless, negative])


fifth_bound = step(
    "fifth-bound",
    title="The fifth bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_5",
    reading=GAINS_READING,
    given=[*CONTEXT, "k < t"],
    shows="gain <= n(t + 1, k + 1)*(k + 1)/(t + 1)*"
    "((U(t + 1, k + 1) - U(t + 1, k)) - (t - k)/(k + 1)*mu(t, k + 1)*(l1 - U(t + 1, k)))",
    proof=_fifth_bound,
    comment="The substitution has the right direction only if λ₁ ≥ U(t + 1, k), which the proof does not "
    "check. Otherwise the bound without decay gives the same conclusion.",
)

STEPS = [
    failures,
    substitution,
    without_decay,
    more_rise_than_fail,
    fourth_bound,
    rising_share,
    staying_share,
    fifth_bound,
]
