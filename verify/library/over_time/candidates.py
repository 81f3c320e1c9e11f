"""The vocabulary of the search over threshold policies, for one candidate: a time th and thresholds q."""

from verify.library.over_time.policies import STEPS, scaled

VALID = [
    "1 <= th <= T",
    "forall t in 1..T: integer(q(t)) and q(t) >= 0",
    STEPS,
]


def backup(table: str, threshold: str, first: str) -> str:
    """One simulated run, from the time `first`."""
    return (
        f"forall t in {first}..T - 1: forall k in 0..t + 1: {table}(t + 1, k) == "
        f"if(k <= t, {table}(t, k)*if(k < {threshold}, 1, 0)*stay(t, k), 0) "
        f"+ if(k >= 1, {table}(t, k - 1)*if(k - 1 < {threshold}, 1, 0)*rise(t, k - 1), 0)"
    )


RAISED = "q(t) + if(t == th, 1, 0)"
# N is the run in which the cell q(th) is all treated. D follows that cell if it is not.
FIRST_RUN = backup("N", "q(t)", "1")
SEED = "forall t in 1..th: forall k in 0..t: D(t, k) == if(t == th and k == q(t), N(t, k), 0)"
SECOND_RUN = backup("D", RAISED, "th")
RUNS = [FIRST_RUN, SEED, SECOND_RUN]

# The policy itself leaves the share rho of that cell.
SHARE = "if(k >= q(t), 1, 0) - if(t == th and k == q(t), rho, 0)"
CANDIDATE = scaled(SHARE)


def at_threshold(table: str) -> str:
    return f"if(q(t) <= t, {table}(t, q(t)), 0)"


SPENDING = {
    "reach(t)": at_threshold("N"),
    "extra(t)": at_threshold("D"),
    "Emax": "if(q(1) == 0, N(1, 1), 0) + sum(reach(t), t, 1, T)",
    "DeltaE": "reach(th) - sum(if(t > th, extra(t), 0), t, 1, T)",
}


def welfare(utility: str) -> dict[str, str]:
    """A candidate's total utility, from its two runs."""
    return {
        "worth(t)": at_threshold(utility),
        "welfare": "(1 - rho)*reach(th)*worth(th) "
        "+ sum(if(t != th, (reach(t) + rho*extra(t))*worth(t), 0), t, 1, T) "
        f"+ if(q(1) == 0, N(1, 1)*{utility}(1, 1), 0)",
    }


# The work of the two loops.
CANDIDATES = {"bit_strings": "prod(sum(1, bit, 0, 1), t, 1, T - 1)"}
UPDATES = {"updates(first)": "sum(sum(1, k, 0, t), t, first + 1, T)"}


def over_candidates(work: str) -> str:
    return f"sum(sum(bit_strings*({work}), q1, 0, 2), th, 1, T)"
