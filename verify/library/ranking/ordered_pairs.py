"""Integrals over two independent draws from the prior, split by which of them is the higher."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.trusted.language.statements import Instance, Model

_lemma = partial(Claim, kind="extension", expected="proved")
_ATOMLESS = Model(prior="atomless")
_BOUNDED = "bounded(f(p)) and bounded(g(p))"
_ONE_OBSERVATION = {"f(p)": "1 - p", "g(p)": "p"}


@contextmanager
def pairwise(proof: Proof, left: str, relation: str, right: str) -> Iterator[Any]:
    """A block that compares ordered(left) with ordered(right) by their integrands, at p1 <= p2."""
    inner = [f"expect(if(p1 <= p2, 1, 0)*({side}), p2)" for side in (left, right)]
    with (
        proof.pointwise(f"ordered({left}) {relation} ordered({right})", "p1") as fact,
        proof.pointwise(f" {relation} ".join(inner), "p2"),
    ):
        with proof.case("p1 > p2"):
            proof.done([proof.have("if(p1 <= p2, 1, 0) == 0")])
        counted = proof.have("if(p1 <= p2, 1, 0) == 1")
        with proof.show(f"{left} {relation} {right}") as compared:
            yield fact
        proof.done([counted, compared])


def _prove_either_order(proof: Proof) -> None:
    proof.let({"twice(x, y)": "if(x <= y, 1, 0) + if(y <= x, 1, 0) - 1"})
    with proof.pointwise("expect(f(x)*expect(twice(x, p)*g(p)), x) == 0", "x") as diagonal:
        proof.rule("expect-point", x="x")
        null = proof.rule("expect-null", f="p -> if(p == x, 1, 0)", g="p -> g(p)")
        with proof.pointwise("expect(twice(x, p)*g(p)) == expect(if(p == x, 1, 0)*g(p))") as same:
            for case in ("p < x", "p > x"):
                with proof.case(case):
                    pass
            proof.have("p == x")
        proof.done([null, same])
    proof.done([diagonal, proof.rule("expect-swap", f="p -> g(p)", g="p -> f(p)")])


either_order = _lemma(
    "library/either-order",
    title="Without atoms, one draw is the higher",
    model=_ATOMLESS,
    functions=["f(p)", "g(p)"],
    given=[_BOUNDED],
    shows="ordered(f(p1)*g(p2)) + ordered(g(p1)*f(p2)) == expect(f(p))*expect(g(p))",
    proof=_prove_either_order,
    example=Instance({}, _ONE_OBSERVATION, prior="uniform"),
)


def _prove_likelier_order(proof: Proof) -> None:
    with pairwise(proof, "f(p1)*g(p2)", ">=", "g(p1)*f(p2)") as compared:
        with proof.case("p1 == p2"):
            pass
        proof.at(_FAVOURS_SECOND, "p1", "p2")
    proof.done([compared, proof.rule("expect-swap", f="p -> g(p)", g="p -> f(p)")])


_FAVOURS_SECOND = "forall a in [0, 1]: forall b in [a, 1]: a < b implies f(a)*g(b) >= g(a)*f(b)"
_LOSS = {"posterior_loss(d)": "expect(expect(if(d*(p2 - p1) < 0, 1, 0)*f(p1)*g(p2), p2), p1)"}

likelier_order = _lemma(
    "library/likelier-order",
    title="A rising ratio g/f favours the second draw",
    functions=["f(p)", "g(p)"],
    where=_LOSS,
    given=[_BOUNDED, _FAVOURS_SECOND],
    shows="posterior_loss(1) <= posterior_loss(-1)",
    proof=_prove_likelier_order,
    example=Instance({}, _ONE_OBSERVATION, prior="uniform"),
)


def mixture_of_losses(proof: Proof, choice: str) -> None:
    """Learn the posterior loss of a choice that is 1 or -1, from the losses of those two."""
    mixture = f"(1 + {choice})/2*posterior_loss(1) + (1 - {choice})/2*posterior_loss(-1)"
    with proof.show(f"posterior_loss({choice}) == {mixture}"):
        with proof.case(f"{choice} == 1") as chosen:
            proof.done([chosen])
        proof.done([proof.have(f"{choice} == -1")])


def _prove_best_choice(proof: Proof) -> None:
    proof.rule("expect-swap", f="p -> g(p)", g="p -> f(p)")
    proof.have("posterior_loss(-1) - posterior_loss(1) == ordered(f(p1)*g(p2) - g(p1)*f(p2))")
    for choice in "cd":
        mixture_of_losses(proof, choice)
    proof.let(gap="posterior_loss(-1) - posterior_loss(1)")
    proof.have("-1 <= d <= 1", by=["d == 1 or d == -1"])
    proof.algebra("c*x >= 0", ["x == y", "c*y >= 0"], x="gap", y="ordered(f(p1)*g(p2) - g(p1)*f(p2))")
    with proof.case("c == 1"):
        proof.algebra("(c - d)*x >= 0", ["c == 1", "d <= 1", "c*x >= 0"], x="gap")
    proof.algebra("(c - d)*x >= 0", ["c == -1", "d >= -1", "c*x >= 0"], x="gap")


best_choice = _lemma(
    "library/best-choice",
    title="Ranking with the likelihood ratio is best",
    functions=["f(p)", "g(p)"],
    where=_LOSS,
    given=[_BOUNDED, "c == 1 or c == -1", "d == 1 or d == -1", "c*ordered(f(p1)*g(p2) - g(p1)*f(p2)) >= 0"],
    shows="posterior_loss(c) <= posterior_loss(d)",
    proof=_prove_best_choice,
    example=Instance({"c": "1", "d": "-1"}, _ONE_OBSERVATION, prior="uniform"),
)

survivors = _lemma(
    "library/survivors",
    title="The share 1 - mean of the pool survives",
    shows="alive(t + 1) == alive(t)*(1 - mean(t))",
)


def _prove_active_pairs(proof: Proof) -> None:
    proof.done([proof.use(either_order, f="p -> (1 - p)^(t - 1)", g="p -> (1 - p)^(t - 1)")])


active_pairs = _lemma(
    "library/active-pairs",
    title="Half of the active pairs are in order",
    model=_ATOMLESS,
    shows="ordered((1 - p1)^(t - 1)*(1 - p2)^(t - 1)) == alive(t)^2/2",
    proof=_prove_active_pairs,
    example=Instance({"t": "2"}, prior="uniform"),
)

CLAIMS = [either_order, likelier_order, best_choice, survivors, active_pairs]
