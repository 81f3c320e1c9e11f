"""Theorem 5.1 as it is printed, with thresholds that stop at T."""

from verify import Claim, Model
from verify.library.over_time.policies import MOVES, STANDARD, example

_POLICY = "q1, q2, th, rho"

at_most_T = Claim(
    "theorem-5.1/thresholds-at-most-T",
    kind="remark",
    title="The theorem as printed, with q(t) ≤ T",
    source="Section 5.1, Theorem 5.1 (thm:opt_over_time_allocation), the range of q",
    reading="Written out for T = 2, and weakened: some policy of the printed form, within the budget, does "
    "as well as spending everything at t = 1. first and second are the masses treated at the two times.",
    model=STANDARD,
    where={
        **MOVES,
        "share(t, k, q, th, rho)": "if(k >= q, 1, 0) - if(k == q and t == th, rho, 0)",
        "first(k, q1, th, rho)": "n(1, k)*share(1, k, q1, th, rho)",
        f"second(k, {_POLICY})": "share(2, k, q2, th, rho)*sum((n(1, j) - first(j, q1, th, rho))"
        "*(if(k == j, stay(1, j), 0) + if(k == j + 1, rise(1, j), 0)), j, 0, 1)",
    },
    given=["T == 2"],
    shows="exists th in 1..2: exists q1 in 0..T: exists q2 in 0..T: exists rho in [0, 1]: "
    "0 <= q2 - q1 - if(th == 1, 1, 0) <= 1 "
    f"and sum(first(k, q1, th, rho), k, 0, 1) + sum(second(k, {_POLICY}), k, 0, 2) <= B "
    f"and sum(first(k, q1, th, rho)*U(1, k), k, 0, 1) + sum(second(k, {_POLICY})*U(2, k), k, 0, 2) >= W(1)",
    expected="refuted",
    witness=example("T B prior signal utility"),
    comment="As printed the theorem is false. With q(T) ≤ T the policy must treat those with T positives at "
    "the last step, where a fully effective treatment is worth nothing. The thresholds must reach T + 1. "
    "For the uniform prior with T = 4 and B = 0.1, the printed form gives at most 0.08741, against 0.09.",
)

by_hand = Claim(
    "theorem-5.1/by-hand",
    kind="special-case",
    title="The counterexample to q(t) ≤ T, in numbers",
    source=at_most_T.source,
    reading="The best policy of the printed form has q = (1, 2), and treats the share f of those with a "
    "positive at t = 1. It must then treat all who reach two positives.",
    model=Model("uniform"),
    given=["T == 2", "B == 1/4", "f == 2/5"],
    shows="f*n(1, 1) + (1 - f)*n(2, 2) == B "
    "and f*n(1, 1)*U(1, 1) + (1 - f)*n(2, 2)*U(2, 2) == 2/15 < W(1) == 1/6",
    expected="proved",
)

CLAIMS = [at_most_T, by_hand]
