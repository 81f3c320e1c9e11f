"""The printed proof of Lemma E.3."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.bayes_ranking import (
    ATOMLESS,
    FUNCTIONS,
    LIKELIHOODS,
    LOSS,
    equal_parameters,
    lemma,
    one_observation,
    ordered_ratios,
)
from proofs_check.paper.proofs import bayes_ranking as proofs
from verify import Claim, Instance

_step = partial(Claim, kind="step", source="Proof of Lemma E.3 (lem:bayes_opt_ranking)")

_POSTERIOR = {
    "posterior_loss(d)": LOSS["posterior_loss(d)"],
    "Z": "expect(expect(like(p1, x1)*like(p2, x2), p2), p1)",
    "first_higher": "expect(expect(if(p1 > p2, 1, 0)*like(p1, x1)*like(p2, x2), p2), p1)/Z",
    "second_higher": "expect(expect(if(p1 <= p2, 1, 0)*like(p1, x1)*like(p2, x2), p2), p1)/Z",
}
_posterior_step = partial(_step, model=ATOMLESS, functions=FUNCTIONS[:1], where=_POSTERIOR)
_LIKELIHOOD = {"like(p, x)": one_observation().functions["like(p, x)"]}

independent_posteriors = _posterior_step(
    "lemma-E.3/independent-posteriors",
    title="The two posteriors are independent",
    functions=[*FUNCTIONS[:1], "f(p)", "g(p)"],
    given=[*LIKELIHOODS, "bounded(f(p)) and bounded(g(p))", "Z > 0"],
    shows="expect(expect(f(p1)*g(p2)*like(p1, x1)*like(p2, x2), p2), p1)/Z "
    "== expect(f(p)*like(p, x1))/expect(like(p, x1))*(expect(g(p)*like(p, x2))/expect(like(p, x2)))",
    expected="proved",
    proof=proofs.positive_evidence,
    example=Instance({"x1": "0", "x2": "1"}, {**_LIKELIHOOD, "f(p)": "p", "g(p)": "p^2"}, prior="uniform"),
)

pointwise_minimiser = _step(
    "lemma-E.3/pointwise-minimiser",
    title="Least posterior loss gives least risk",
    reading="The pair of samples is coded by one point p of [0, 1], with any law. f and g are the posterior "
    "losses of the pointwise best rule and of another.",
    functions=["f(p)", "g(p)"],
    given=["bounded(f(p)) and bounded(g(p))", "forall p in [0, 1]: f(p) <= g(p)"],
    shows="expect(f(p)) <= expect(g(p))",
    expected="proved",
    example=Instance({}, {"f(p)": "p^2", "g(p)": "p"}, prior="uniform"),
)

loss_of_a_choice = _posterior_step(
    "lemma-E.3/posterior-loss",
    title="The posterior loss, and its minimiser",
    reading="The loss of each choice d is the printed mixture, and d = 1 is best just when the second "
    "parameter is at least as likely to be the higher.",
    given=[*LIKELIHOODS, "Z > 0", "d == 1 or d == -1"],
    shows="posterior_loss(d)/Z == (1 + d)/2*first_higher + (1 - d)/2*second_higher "
    "== 1/2 + d*(first_higher - second_higher)/2 "
    "and posterior_loss(if(second_higher >= first_higher, 1, -1)) <= posterior_loss(d)",
    expected="proved",
    proof=proofs.loss_of_a_choice,
    example=Instance({"x1": "0", "x2": "1", "d": "-1"}, _LIKELIHOOD, prior="uniform"),
)

change_of_variables = _posterior_step(
    "lemma-E.3/change-of-variables",
    title="Both chances as one integral over θ1 ≤ θ2",
    given=[*LIKELIHOODS, "Z > 0"],
    shows="second_higher - first_higher == ordered(like(p1, x1)*like(p2, x2) - like(p1, x2)*like(p2, x1))/Z",
    expected="proved",
    proof=proofs.change_of_variables,
    example=Instance({"x1": "0", "x2": "1"}, _LIKELIHOOD, prior="uniform"),
)

same_sign = _posterior_step(
    "lemma-E.3/same-sign",
    title="The difference has the statistic's sign",
    reading="The condition holds at all θ1 < θ2, for the two sample points in either order.",
    functions=FUNCTIONS,
    given=[*LIKELIHOODS, "Z > 0", ordered_ratios("x1", "x2"), ordered_ratios("x2", "x1")],
    shows="sign(second_higher - first_higher) == sign(S(x2) - S(x1))",
    expected="proved",
    proof=lambda proof: proofs.same_sign(proof, ordered_ratios("x1", "x2"), ordered_ratios("x2", "x1")),
    example=one_observation(x1="0", x2="1"),
)

CLAIMS = [independent_posteriors, pointwise_minimiser, loss_of_a_choice, change_of_variables, same_sign]

_display = partial(Display, lemma.id)

DISPLAYS = [
    _display("the ranking loss", "definition"),
    _display("eq:bayes_opt_ranking_suff_condition", "claim", equal_parameters.id),
    _display("the Bayes risk", "definition"),
    _display("the minimiser of the Bayes risk", "claim", pointwise_minimiser.id),
    _display("the minimiser as a sign", "claim", loss_of_a_choice.id),
    _display("the change of variables", "claim", change_of_variables.id),
    _display("the two signs agree", "claim", same_sign.id),
]
