"""Section 4: what the prose says about the best time, beside the two theorems."""

from functools import partial

from proofs_check.paper.remarks.timing import our_proof
from verify import Claim, Instance, Model

_remark = partial(Claim, kind="remark", model=Model("g-decaying", "1 - (1 - p)^gamma"), expected="proved")
_repair = partial(_remark, kind="repair")

_INFORMAL = "Section 4, the informal theorem (thm:informal_one_time_allocation)"
_TRENDS = "Section 4.2, last paragraph, and the opening of Section 5"
_THRESHOLD = {"threshold(g, x)": "(t - x)/(1 + (2 + gamma + 1/gamma + g)*(x + 1)/(2*t - x + 1))"}

none_later = _remark(
    "remark-timing/no-gain-now-none-later",
    title="No gain at t + 1 means none later",
    source="Proof of Theorem 4.5, last paragraph",
    reading="As printed, the premise is that the gain itself, not its upper bound, is at most 0. If the "
    "upper bound is meant, as the sentence before suggests, the remark is true: see its repairs.",
    model=Model("g-decaying", "1 - (1 - p)^gamma", "decaying(l1, l2)"),
    integers=["later"],
    given=["gamma > 1", "l1 >= l2", "W(t + 1) <= W(t)", "later > t"],
    shows="W(later) <= W(t)",
    expected="refuted",
    witness=Instance(
        {"G": "20", "gamma": "3", "l1": "1", "l2": "1", "T": "10", "B": "1/20", "t": "1", "later": "3"},
        prior="beta(1,21)",
        utility="fully-effective",
    ),
    comment="Welfare can fall from one step to the next and then rise above where it started. What carries "
    "over to later times is the failure of the theorem's necessary condition.",
)

none_later_repaired = _repair(
    "remark-timing/condition-fails-for-good",
    mends=none_later.id,
    title="Once the condition fails, no later time gains",
    model=none_later.model,
    integers=["later"],
    where={**_THRESHOLD, "tw": "tstar_general(gamma)"},
    given=["gamma > 1", "l1 >= l2", "t >= tw", "slope(t + 1) < l1/l2*threshold(G, tw)", "later > t"],
    shows=none_later.shows,
    proof=our_proof.none_later,
)

none_later_in_case_2 = _repair(
    "remark-timing/second-condition-fails-for-good",
    mends=none_later.id,
    title="The same for λ₁-decaying utilities",
    model=Model("g-decaying", "1 - (1 - p)^gamma", "decaying(l1)"),
    integers=["later"],
    where={"tw": "tstar_general(gamma)"},
    given=["gamma > 1", "t >= tw", "slope(t + 1) < l1*(t - tw)/(tw + 1)", "later > t"],
    shows=none_later.shows,
    proof=our_proof.none_later_in_case_2,
)

best_before_bound = _remark(
    "remark-timing/best-before-the-bound",
    title="Some time before t* is best",
    source=_INFORMAL,
    reading="With the t* and the hypotheses of Theorem 4.3: each time is matched by one before t*.",
    given=["gamma > 1"],
    shows="exists j in 1..t: j < tstar(G, gamma) and W(j) >= W(t)",
    proof=our_proof.best_before_bound,
)

informal_theorem = _remark(
    "remark-timing/a-fraction-in-the-limit",
    title="t* is a fraction of a long horizon",
    source=_INFORMAL,
    reading="The paper calls the statement informal. We read it as: for a fixed prior, signal and budget, "
    "t*/T tends to 1/2.",
    given=["gamma > 1", "epsilon > 0", "epsilon*T > (G + gamma + 1/gamma + 4)*(tstar_general(gamma) + 1)/4"],
    shows="tstar(G, gamma) < (1/2 + epsilon)*T",
)

fraction_of_horizon = _remark(
    "remark-timing/fraction-of-the-horizon",
    title="Theorem 4.3 shows that waiting rarely goes past halfway",
    source="Section 4.1, after Theorem 4.3",
    reading="The text says that the theorem implies this. For it to limit the wait at all, t* must be less "
    "than T, and we ask no more. Whether the best time itself is early is another question.",
    given=["gamma > 1"],
    shows="tstar(G, gamma) < T",
    expected="refuted",
    witness=Instance({"G": "0", "gamma": "2", "T": "24", "B": "1/10"}, prior="beta(1,1)"),
    comment="Theorem 4.3 does not imply that waiting rarely goes past halfway: t* is T/2 plus a term that "
    "can carry it beyond the horizon. That is so for 24 steps, the uniform prior, γ = 2 and a budget of 10%.",
)

long_horizon = _repair(
    "remark-timing/fraction-of-a-long-horizon",
    mends=fraction_of_horizon.id,
    title="t* is within a long enough horizon",
    given=["gamma > 1", "T > (G + gamma + 1/gamma + 4)*(tstar_general(gamma) + 1)/2"],
    shows=fraction_of_horizon.shows,
)

# A statement has one prior and one budget, so the second of each is written out.
_OTHER_PRIOR = {
    "above(r, j)": "sum(binomial(r, i)*h((1 - p)^d, r, i), i, j, r)/expect((1 - p)^d)",
    "other(r)": "sum((min(B, above(r, j)) - min(B, above(r, j + 1)))"
    "*h((1 - p)^d*u(p, r), r, j)/h((1 - p)^d, r, j), j, 0, r)",
}
_OTHER_BUDGET = {"other(r)": "sum((min(b, tail(r, j)) - min(b, tail(r, j + 1)))*U(r, j), j, 0, r)"}
_BEST_TIMES = [
    "1 <= t <= T and 1 <= t2 <= T",
    "forall r in 1..T: r == t or W(r) < W(t)",
    "forall r in 1..T: r == t2 or other(r) < other(t2)",
]
_of_the_optimum = partial(
    _remark,
    source=_TRENDS,
    model=Model("beta(1, G + 1)", "1 - (1 - p)^gamma"),
    integers=["t2"],
    shows="t <= t2",
    expected="refuted",
)

earlier_with_inequality = _of_the_optimum(
    "remark-timing/earlier-with-inequality",
    title="More inequality makes the best time earlier",
    reading="Read of the best time itself, as in the opening of Section 5. Of the bound t*, as Section 4 "
    "mostly puts it, the remark is true. The best time is t under Beta(1, G + 1), and t2 under the less "
    "unequal Beta(1, G + d + 1), whose welfare is other(r).",
    where=_OTHER_PRIOR,
    given=["gamma > 1", "G >= 0", "d > 0", *_BEST_TIMES],
    witness=Instance({"G": "2", "d": "1", "gamma": "2", "T": "7", "B": "1/8", "t": "2", "t2": "1"}),
    comment="More inequality lowers the bound t*, but it can make the best time later. With T = 7, γ = 2 and "
    "B = 1/8, the best time is 1 for G = 3 and 2 for G = 2.",
)

earlier_with_budget = _of_the_optimum(
    "remark-timing/earlier-with-budget",
    title="More budget makes the best time earlier",
    reading="Read of the best time itself, as in the opening of Section 5. Of the bound t*, as Section 4 "
    "mostly puts it, the remark is true. The best time is t for the budget B, and t2 for the smaller budget "
    "b, whose welfare is other(r).",
    where=_OTHER_BUDGET,
    given=["gamma > 1", "G >= 0", "0 < b < B", *_BEST_TIMES],
    witness=Instance({"G": "13", "gamma": "2", "T": "8", "B": "1/5", "b": "1/8", "t": "2", "t2": "1"}),
    comment="A larger budget lowers the bound t*, but it can make the best time later. With T = 8, γ = 2 and "
    "G = 13, the best time is 1 for B = 1/8 and 2 for B = 1/5.",
)

bound_and_inequality = _repair(
    "remark-timing/bound-falls-with-inequality",
    mends=earlier_with_inequality.id,
    title="More inequality makes the bounds earlier",
    source=_INFORMAL,
    reading="A smaller G lowers the t* of Theorem 4.3, and raises the threshold of Theorem 4.5.",
    where={**_THRESHOLD, "tw": "tstar_general(gamma)"},
    given=["gamma > 1", "d > 0"],
    shows="tstar(G, gamma) < tstar(G + d, gamma) "
    "and (t >= tw implies threshold(G, tw) >= threshold(G + d, tw))",
    proof=our_proof.bound_and_inequality,
)

bound_and_budget = _repair(
    "remark-timing/bound-falls-with-budget",
    mends=earlier_with_budget.id,
    title="More budget makes the bounds earlier",
    source=_INFORMAL,
    reading="Against a smaller budget b, both t* are lower, and both thresholds of Theorem 4.5 are higher.",
    where={**_THRESHOLD, "tw": "tstar_general(gamma)", "tb": "(gamma + 1)*ln(1/b)"},
    given=["gamma > 1", "0 < b < B"],
    shows="tw < tb and tstar(G, gamma) < T/2 + (G/4 + (gamma + 1/gamma)/4 + 1)*(tb + 1) and "
    "(t >= tb implies threshold(G, tw) >= threshold(G, tb) and (t - tw)/(tw + 1) >= (t - tb)/(tb + 1))",
    proof=our_proof.bound_and_budget,
)

CLAIMS = [
    none_later,
    none_later_repaired,
    none_later_in_case_2,
    best_before_bound,
    informal_theorem,
    fraction_of_horizon,
    long_horizon,
    earlier_with_inequality,
    bound_and_inequality,
    earlier_with_budget,
    bound_and_budget,
]
