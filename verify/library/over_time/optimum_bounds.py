"""The optimum beside the one-time welfare, the budget and the horizon."""

from verify.claims.script import Proof
from verify.library.cells import masses
from verify.library.one_time import best_time, cutoffs, prices, welfare_bounds
from verify.library.one_time.budget_shares import spent
from verify.library.one_time.budget_statics import budget_statics
from verify.library.over_time import optimum_facts
from verify.library.over_time.optimum_facts import ANY, as_functions, best_policy, tables
from verify.library.over_time.policies import CELLS
from verify.library.posteriors.utilities import ANY_UTILITY, AT_MOST_ONE, NOT_HARMFUL, RISING
from verify.library.stating import Script, fact, following
from verify.trusted.language.statements import Model

_NEVER_HARMFUL, _NEVER_ABOVE_ONE = (f"forall t in 1..T: {text}" for text in (NOT_HARMFUL, AT_MOST_ONE))


def _share_of_a_cell(proof: Proof) -> None:
    proof.use(cutoffs.treated_range)
    proof.have("h(1, t, k) >= 0 and binomial(t, k) >= 1")
    cell = {"x": "treated(t, k)", "c": "binomial(t, k)", "m": "h(1, t, k)", "v": "h(u(p, t), t, k)"}
    share = "if(c*m > 0, x/m, 0)"
    wanted = f"0 <= {share} <= c and {share}*m == x and {share}*v == x*if(c*m > 0, v/m, 0)"
    with proof.case("h(1, t, k) > 0"):
        proof.algebra(wanted, ["0 <= x <= c*m", "m > 0", "c*m > 0"], **cell)
    proof.algebra(wanted, ["0 <= x <= c*m", "m == 0", "c > 0"], **cell)


_SHARE = {
    "share(j)": "if(n(t, j) > 0, treated(t, j)/h(1, t, j), 0)",
    "worth(j)": "if(n(t, j) > 0, U(t, j), 0)",
}

share_of_a_cell = fact(
    "optimum/treated-histories",
    title="The treated mass of a cell, as a number of histories",
    model=ANY_UTILITY,
    where=_SHARE,
    shows="0 <= share(k) <= binomial(t, k) and share(k)*h(1, t, k) == treated(t, k) "
    "and share(k)*h(u(p, t), t, k) == treated(t, k)*worth(k)",
    proof=_share_of_a_cell,
)


def _above_one_time(proof: Proof) -> None:
    proof.let(_SHARE)
    with proof.show("forall k in 0..t: 0 <= share(k) <= binomial(t, k)"):
        proof.use(share_of_a_cell)
    with proof.termwise("sum(share(k)*h(1, t, k), k, 0, t) == sum(treated(t, k), k, 0, t)", "k") as cost:
        proof.use(share_of_a_cell)
    proof.have("sum(share(k)*h(1, t, k), k, 0, t) <= B", by=[cost, proof.use(spent)])
    with proof.termwise(
        "sum(share(k)*h(u(p, t), t, k), k, 0, t) == sum(treated(t, k)*worth(k), k, 0, t)", "k"
    ) as earned:
        proof.use(share_of_a_cell)
    defined = proof.have("W(t) == sum(treated(t, k)*worth(k), k, 0, t)")
    proof.done([proof.use(optimum_facts.one_time, r="t", y="k -> share(k)"), earned, defined])


above_one_time = fact(
    "optimum/at-least-one-time",
    title="Spending over time does at least as well as at any one time",
    model=ANY_UTILITY,
    shows="optimum() >= W(t)",
    proof=following(script=_above_one_time),
)
above_at_once = fact(
    "optimum/at-least-at-once",
    title="Spending over time does at least as well as at once",
    model=ANY_UTILITY,
    shows="optimum() >= W(1)",
    proof=following(above_one_time),
)


def _within_budget(proof: Proof) -> None:
    with proof.show(f"{CELLS} h(u(p, t) - 1, t, k) <= 0"):
        proof.at(_NEVER_ABOVE_ONE, "t")
    proof.use(optimum_facts.dual, l="1", V="t, k -> 0")


within_budget = fact(
    "optimum/within-the-budget",
    title="If no one gains more than 1, the optimum is at most the budget",
    model=ANY,
    given=[_NEVER_ABOVE_ONE],
    shows="optimum() <= B",
    proof=_within_budget,
)


def _below_everyone(proof: Proof) -> None:
    proof.let({"worth(t, k)": "h(u(p, t), t, k)", "V(t, k)": "if(t <= T, worth(t, k), 0)"})
    with proof.show(f"{CELLS} V(t, k) >= worth(t, k) and V(t, k) >= V(t + 1, k) + V(t + 1, k + 1)"):
        proof.at(_NEVER_HARMFUL, "t")
        proof.have("V(t, k) == worth(t, k)")
        with proof.case("t == T"):
            proof.have("V(t + 1, k) + V(t + 1, k + 1) == 0")
            proof.have("worth(t, k) >= 0")
        split = proof.have("worth(t + 1, k) + worth(t + 1, k + 1) == h((1 - p)*u(p, t + 1), t, k)", by=[])
        with proof.pointwise("h((1 - p)*u(p, t + 1), t, k) <= worth(t, k)") as fades:
            proof.at(_NEVER_HARMFUL, "t + 1", "p")
            proof.done([proof.have("(1 - p)*u(p, t + 1) <= u(p, t)")])
        proof.done([split, fades, "V(t, k) == worth(t, k)"])
    proof.done([proof.use(optimum_facts.dual, l="0", V="t, k -> V(t, k)", theta="1")])


below_everyone = fact(
    "optimum/below-treating-all",
    title="No policy does better than treating everyone at once",
    model=Model(signal="any", utility="monotone"),
    given=[_NEVER_HARMFUL],
    shows="optimum() <= expect(u(p, 1))",
    proof=_below_everyone,
)
below_failures = fact(
    "optimum/below-the-failures",
    title="No more are saved than would fail",
    shows="optimum() <= 1 - alive(T)",
    proof=lambda proof: proof.use(below_everyone),
)


def _whole_budget(proof: Proof) -> None:
    proof.use(masses.alive_at_first, t="1")
    proof.done(
        [proof.use(above_at_once), proof.use(below_everyone), proof.use(welfare_bounds.everyone, t="1")]
    )


whole_budget = fact(
    "optimum/of-a-budget-for-everyone",
    title="A budget for everyone is best spent at once",
    model=below_everyone.model,
    given=[_NEVER_HARMFUL, "B == 1"],
    shows="optimum() == W(1)",
    proof=following(script=_whole_budget),
)


def _below_the_sum(proof: Proof) -> None:
    best_policy(proof)
    with proof.show(f"{CELLS} h(1, t, k) >= 0"):
        pass
    surplus = "sum(binomial(t, j)*max(h(u(p, t) - l, t, j), 0), j, 0, t)"
    with proof.show(f"forall t in 1..T: exists l in [0, inf]: W(t) == l*B + {surplus}"):
        proof.at(_NEVER_HARMFUL, "t")
        proof.use(prices.at_some_price, m="1", n0="0", theta="1")
    proof.use(
        optimum_facts.time_by_time, best="optimum()", c="t -> W(t)", **as_functions("w", "x"), **tables()
    )


below_the_sum = fact(
    "optimum/below-the-sum-over-times",
    title="No policy does better than the whole budget at every time",
    model=RISING,
    given=[_NEVER_HARMFUL],
    shows="optimum() <= sum(W(t), t, 1, T)",
    proof=_below_the_sum,
)


def _times_the_best(last: str) -> Script:
    def script(proof: Proof) -> None:
        proof.use(best_time.best_range)
        with proof.termwise(f"sum(W(t), t, 1, {last}) <= sum(W(best_time()), t, 1, {last})", "t") as terms:
            proof.use(best_time.best_is_best)
        count = proof.rule("sum-telescope", f="t -> t*W(best_time())", a="1", b=last)
        found = [terms, count, proof.use(below_the_sum)]
        if last != "T":
            found += [
                proof.rule("sum-split", f="t -> W(t)", a="1", m=last, b="T"),
                proof.rule("sum-single", f="t -> W(t)", a="T"),
                proof.use(welfare_bounds.at_the_end, t="T"),
            ]
        proof.done(found)

    return script


times_the_best = fact(
    "optimum/within-the-horizon-times-one-time",
    title="The optimum is at most T times the best one-time welfare",
    model=RISING,
    given=[_NEVER_HARMFUL],
    shows="optimum() <= T*W(best_time())",
    proof=following(script=_times_the_best("T")),
)
steps_times_the_best = fact(
    "optimum/within-the-steps-times-one-time",
    title="With a full effect, it is at most T - 1 times that",
    model=Model(signal="increasing"),
    shows="optimum() <= (T - 1)*W(best_time())",
    proof=following(script=_times_the_best("T - 1")),
)


def _one_useful_time(proof: Proof) -> None:
    proof.use(best_time.best_range)
    proof.use(steps_times_the_best)
    proof.use(above_at_once)
    with proof.case("T == 1"):
        proof.use(prices.welfare_sign, t="1")
        proof.algebra(
            "x == y", ["x <= (T - 1)*z", "T == 1", "x >= y >= 0"], x="optimum()", y="W(1)", z="W(best_time())"
        )
    proof.use(best_time.before_the_end)
    proof.use(best_time.named_best, r="1", t="best_time()")
    proof.algebra(
        "x == y", ["x <= (T - 1)*z", "T == 2", "x >= y >= z"], x="optimum()", y="W(1)", z="W(best_time())"
    )


one_useful_time = fact(
    "optimum/of-a-short-horizon",
    title="With one step or none, there is nothing to spread",
    model=Model(signal="increasing"),
    given=["T <= 2"],
    shows="optimum() == W(1)",
    proof=following(script=_one_useful_time),
)


def _above_a_lottery(proof: Proof) -> None:
    proof.use(masses.alive_at_first, t="1")
    proof.use(above_at_once)
    proof.use(welfare_bounds.above_the_mean, t="1")
    proof.algebra("min(B, a)*m == B*m", ["B <= a"], a="alive(1)", m="mean(1)")


above_a_lottery = fact(
    "optimum/above-the-mean-risk",
    title="Each unit of budget is worth at least the prior's mean risk",
    model=Model(signal="increasing"),
    given=["T >= 2"],
    shows="optimum() >= B*mean(1)",
    proof=following(script=_above_a_lottery),
)


def _longer_horizon(proof: Proof) -> None:
    longer = "forall i in T..H: subs(optimum(), T, i) >= optimum()"
    with proof.induction(longer):
        proof.use(optimum_facts.one_more_step, T="i")
    proof.at(longer, "H")


longer_horizon = fact(
    "optimum/rises-with-the-horizon",
    title="A longer horizon never lowers the optimum",
    integers=["H"],
    given=["T <= H"],
    shows="subs(optimum(), T, H) >= optimum()",
    proof=following(script=_longer_horizon),
)

CLAIMS = [
    share_of_a_cell,
    above_one_time,
    above_at_once,
    within_budget,
    below_everyone,
    below_failures,
    whole_budget,
    below_the_sum,
    times_the_best,
    steps_times_the_best,
    one_useful_time,
    above_a_lottery,
    longer_horizon,
    *budget_statics(optimum_facts.mixed_budgets, "optimum", "optimum()", ()),
]
