"""The printed proof of Lemma E.3."""

from functools import partial

from proofs_check.displays import Display
from proofs_check.paper.lemma_e3.our_proof import CROSS, FIRST, SECOND
from proofs_check.paper.lemma_e3.readings import equal_parameters
from proofs_check.paper.lemma_e3.statement import (
    ATOMLESS,
    FUNCTIONS,
    LIKELIHOODS,
    LOSS,
    lemma,
    one_observation,
    ordered_ratios,
)
from verify import Claim, Instance, Proof
from verify.library.ranking.ordered_pairs import best_choice, either_order, mixture_of_losses

_step = partial(Claim, kind="step", source="Proof of Lemma E.3 (lem:bayes_opt_ranking)")

_POSTERIOR = {
    "posterior_loss(d)": LOSS["posterior_loss(d)"],
    "Z": "expect(expect(like(p1, x1)*like(p2, x2), p2), p1)",
    "first_higher": "expect(expect(if(p1 > p2, 1, 0)*like(p1, x1)*like(p2, x2), p2), p1)/Z",
    "second_higher": "expect(expect(if(p1 <= p2, 1, 0)*like(p1, x1)*like(p2, x2), p2), p1)/Z",
}
_posterior_step = partial(_step, model=ATOMLESS, functions=FUNCTIONS[:1], where=_POSTERIOR)
_LIKELIHOOD = {"like(p, x)": one_observation().functions["like(p, x)"]}


def _positive_evidence(proof: Proof) -> None:
    """Learn that each factor of Z is positive."""
    for first, second in (("x1", "x2"), ("x2", "x1")):
        own, other = f"expect(like(p, {first}))", f"expect(like(p, {second}))"
        with proof.show(f"{own} > 0"):
            proof.suppose_not()
            proof.algebra("a*b <= 0", ["a <= 0", "b >= 0"], a=own, b=other)


independent_posteriors = _posterior_step(
    "lemma-E.3/independent-posteriors",
    title="The two posteriors are independent",
    functions=[*FUNCTIONS[:1], "f(p)", "g(p)"],
    given=[*LIKELIHOODS, "bounded(f(p)) and bounded(g(p))", "Z > 0"],
    shows="expect(expect(f(p1)*g(p2)*like(p1, x1)*like(p2, x2), p2), p1)/Z "
    "== expect(f(p)*like(p, x1))/expect(like(p, x1))*(expect(g(p)*like(p, x2))/expect(like(p, x2)))",
    expected="proved",
    proof=_positive_evidence,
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


def _loss_of_a_choice(proof: Proof) -> None:
    _positive_evidence(proof)
    orders = [proof.use(either_order, f=FIRST, g=SECOND), proof.rule("expect-swap", f=SECOND, g=FIRST)]
    proof.let(in_order="ordered(like(p1, x1)*like(p2, x2))", best="if(second_higher >= first_higher, 1, -1)")
    proof.have("posterior_loss(-1) == in_order", by=orders)
    mixture_of_losses(proof, "d")
    names = {
        "x": "posterior_loss(d)",
        "up": "posterior_loss(1)",
        "down": "posterior_loss(-1)",
        "v": "in_order",
    }
    proof.algebra(
        "x/z == (1 + d)/2*up/z + (1 - d)/2*v/z",
        ["x == (1 + d)/2*up + (1 - d)/2*down", "down == v", "z > 0"],
        z="Z",
        **names,
    )
    total = proof.have("first_higher + second_higher == 1", by=["Z > 0"])
    proof.have(
        "(1 + d)/2*first_higher + (1 - d)/2*second_higher == 1/2 + d*(first_higher - second_higher)/2",
        by=[total],
    )
    proof.algebra(
        "if(v/z >= up/z, 1, -1)*y >= 0",
        ["y == v - up", "z > 0"],
        y="ordered(like(p1, x1)*like(p2, x2) - like(p1, x2)*like(p2, x1))",
        z="Z",
        **names,
    )
    with proof.show("best == 1 or best == -1"), proof.case("second_higher >= first_higher"):
        proof.have("best == 1", by=[])
    proof.use(best_choice, c="best", f=FIRST, g=SECOND)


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
    proof=_loss_of_a_choice,
    example=Instance({"x1": "0", "x2": "1", "d": "-1"}, _LIKELIHOOD, prior="uniform"),
)


def _change_of_variables(proof: Proof) -> None:
    proof.done([proof.use(either_order, f=FIRST, g=SECOND)])


change_of_variables = _posterior_step(
    "lemma-E.3/change-of-variables",
    title="Both chances as one integral over θ1 ≤ θ2",
    given=[*LIKELIHOODS, "Z > 0"],
    shows="second_higher - first_higher == ordered(like(p1, x1)*like(p2, x2) - like(p1, x2)*like(p2, x1))/Z",
    expected="proved",
    proof=_change_of_variables,
    example=Instance({"x1": "0", "x2": "1"}, _LIKELIHOOD, prior="uniform"),
)

_DISTINCT = "forall a in [0, 1]: forall b in [a, 1]: a < b implies"


def _same_sign(proof: Proof, forward: str, backward: str) -> None:
    """The difference is half the integral over all pairs of a function with one sign off the diagonal."""
    proof.let({**CROSS, "oriented(a, b)": "(if(a <= b, 1, 0) - if(b <= a, 1, 0))*cross(a, b)"})
    proof.let(whole="expect(expect(oriented(p1, p2), p2), p1)")
    _positive_evidence(proof)
    facts = [
        proof.use(either_order, f=FIRST, g=SECOND),
        proof.rule("expect-swap", f=SECOND, g=FIRST),
        proof.rule("expect-swap", f=FIRST, g=SECOND),
    ]
    proof.have("whole == 2*Z*(second_higher - first_higher)", by=[*facts, "Z > 0"])

    def settle(relation: str) -> None:
        with proof.show(f"{_DISTINCT} cross(a, b) {relation} 0") as signed:
            proof.at(forward, "a", "b")
            proof.at(backward, "a", "b")
        # The diagonal, where the function is 0, is filled in with a value of the same sign.
        filler = {">": "1", "<": "-1", "==": "0"}[relation]
        with proof.pointwise(f"whole {relation} 0", "p1"):
            diagonal = proof.rule("expect-point", x="p1")
            filled = f"expect(oriented(p1, p2) + {filler}*if(p2 == p1, 1, 0), p2) {relation} 0"
            with proof.pointwise(filled, "p2") as inner:
                with proof.case("p1 < p2"):
                    proof.done([proof.at(signed, "p1", "p2")])
                with proof.case("p1 > p2"):
                    proof.done([proof.at(signed, "p2", "p1")])
                proof.have("p1 == p2")
            proof.done([diagonal, inner])
        proof.algebra(
            f"x {relation} 0",
            [f"w {relation} 0", "w == 2*z*x", "z > 0"],
            x="second_higher - first_higher",
            w="whole",
            z="Z",
        )

    for relation in "><":
        with proof.case(f"S(x2) {relation} S(x1)"):
            settle(relation)
    proof.have("S(x2) == S(x1)")
    settle("==")


same_sign = _posterior_step(
    "lemma-E.3/same-sign",
    title="The difference has the statistic's sign",
    reading="The condition holds at all θ1 < θ2, for the two sample points in either order.",
    functions=FUNCTIONS,
    given=[*LIKELIHOODS, "Z > 0", ordered_ratios("x1", "x2"), ordered_ratios("x2", "x1")],
    shows="sign(second_higher - first_higher) == sign(S(x2) - S(x1))",
    expected="proved",
    proof=lambda proof: _same_sign(proof, ordered_ratios("x1", "x2"), ordered_ratios("x2", "x1")),
    example=one_observation(x1="0", x2="1"),
)

_display = partial(Display, lemma.id)

CLAIMS = [independent_posteriors, pointwise_minimiser, loss_of_a_choice, change_of_variables, same_sign]

DISPLAYS = [
    _display("the ranking loss", "definition"),
    _display("eq:bayes_opt_ranking_suff_condition", "claim", equal_parameters.id),
    _display("the Bayes risk", "definition"),
    _display("the minimiser of the Bayes risk", "claim", pointwise_minimiser.id),
    _display("the minimiser as a sign", "claim", loss_of_a_choice.id),
    _display("the change of variables", "claim", change_of_variables.id),
    _display("the two signs agree", "claim", same_sign.id),
]
