"""The middle of the printed proof of Theorem 4.5: from the third bound to one in a single cell's terms."""

from proofs_check.paper.steps.general_timing.context import AT_CUTOFF, GAINS, GAINS_READING, step

CONTEXT = [AT_CUTOFF, GAINS]

failures = step(
    "failures-are-worth-more",
    title="Survivors lose what the failures were worth",
    shows="E((1 - p)*u(p, t + 1), t, k) <= U(t, k) - E(p*u(p, t + 1), t, k) "
    "<= U(t, k) - U(t + 1, k + 1)*mu(t, k)",
)

without_decay = step(
    "bound-without-decay",
    title="The third bound with U in place of λ₁",
    reading=GAINS_READING,
    given=CONTEXT,
    shows="gain <= (rising - failing)*(U(t + 1, k + 1) - U(t, k))",
)

more_rise_than_fail = step(
    "more-rise-than-fail",
    title="A gain needs more to rise than to fail",
    given=CONTEXT,
    shows="rising >= failing",
)

fourth_bound = step(
    "fourth-bound",
    title="The fourth bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_4",
    reading=GAINS_READING,
    given=CONTEXT,
    shows="gain <= rising*(U(t + 1, k + 1) - U(t + 1, k)) - failing*(l1 - U(t + 1, k))",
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

fifth_bound = step(
    "fifth-bound",
    title="The fifth bound on the gain",
    label="eq:_proof_upper_bound_W_t_step_5",
    reading=GAINS_READING,
    given=[*CONTEXT, "k < t"],
    shows="gain <= n(t + 1, k + 1)*(k + 1)/(t + 1)*"
    "((U(t + 1, k + 1) - U(t + 1, k)) - (t - k)/(k + 1)*mu(t, k + 1)*(l1 - U(t + 1, k)))",
    comment="The substitution has the right direction only if λ₁ ≥ U(t + 1, k), which the proof does not "
    "check. Otherwise the bound without decay gives the same conclusion.",
)

STEPS = [failures, without_decay, more_rise_than_fail, fourth_bound, rising_share, staying_share, fifth_bound]
