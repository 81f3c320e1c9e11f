"""Proofs of the remarks on the model."""

from verify import Proof
from verify.library.ranking.ordered_pairs import survivors


def expected_positives(proof: Proof) -> None:
    total = proof.rule("sum-telescope", f="j -> (1 - p)^(j - 1)", a="1", b="T")
    with proof.termwise(
        "sum(p*(1 - p)^(j - 1), j, 1, T) == sum((1 - p)^(j - 1) - (1 - p)^j, j, 1, T)"
    ) as terms:
        pass
    proof.done([total, terms])


def chance_to_fail(proof: Proof) -> None:
    total = proof.rule("sum-telescope", f="j -> (1 - p)^(j - t)", a="t", b="T - 1")
    with proof.termwise(
        "sum(p*(1 - p)^(j - t), j, t, T - 1) == sum((1 - p)^(j - t) - (1 - p)^(j + 1 - t), j, t, T - 1)"
    ) as terms:
        pass
    proof.done([total, terms])


def constant_at_zero(proof: Proof) -> None:
    proof.algebra(
        "later > now",
        ["later - a*min(B, x) > now - b*min(B, y)", "a == b", "B <= x", "B <= y"],
        later="W(t + 1)",
        now="W(t)",
        a="u(0, t + 1)",
        b="u(0, t)",
        x="tail(t + 1, 0)",
        y="tail(t, 0)",
    )


def some_survive(proof: Proof) -> None:
    """Learn that the pool's mean is below 1, which keeps the update's denominator from 0."""
    proof.have("1 - mean(t) > 0", by=[proof.use(survivors), "alive(t) > 0", "alive(t + 1) > 0"])


def pair_update(proof: Proof) -> None:
    some_survive(proof)
    proof.have("(1 - mean(t))^2 > 0", by=["1 - mean(t) > 0"])


def mean_falls(proof: Proof) -> None:
    some_survive(proof)
    proof.have("var(t) >= 0")
    proof.have("mean(t + 1) == mean(t) - var(t)/(1 - mean(t))", by=["1 - mean(t) > 0"])
    proof.algebra(
        "m1 <= m", ["m1 == m - v/(1 - m)", "v >= 0", "m < 1"], m1="mean(t + 1)", m="mean(t)", v="var(t)"
    )


def treatment_keeps_posteriors(proof: Proof) -> None:
    proof.let({"like(i, j)": "(1 - p)^(i - 1)*s(p)^j*(1 - s(p))^(i - j)"})
    with proof.show("forall j in 0..1: m(1, j) == w(1, j)*like(1, j)"):
        with proof.case("j <= 0"):
            proof.have("j == 0")
        proof.have("j == 1")
    with proof.induction("forall i in 1..t: forall j in 0..i: m(i, j) == w(i, j)*like(i, j)") as before:
        proof.intro()
        facts = [
            proof.have(
                "m(i + 1, j) == (1 - p)*((1 - s(p))*kept(i, j)*m(i, j) + s(p)*kept(i, j - 1)*m(i, j - 1))"
            ),
            proof.have("w(i + 1, j) == kept(i, j)*w(i, j) + kept(i, j - 1)*w(i, j - 1)"),
        ]
        for source, rate in (("j", "1 - s(p)"), ("j - 1", "s(p)")):
            with proof.show(
                f"(1 - p)*({rate})*kept(i, {source})*m(i, {source}) "
                f"== kept(i, {source})*w(i, {source})*like(i + 1, j)"
            ) as carried:
                with proof.case(f"0 <= {source} <= i"):
                    proof.done([proof.at(before, source)])
                proof.done([proof.have(f"if(0 <= {source} <= i, 1, 0) == 0")])
            facts.append(carried)
        proof.done(facts)
    proof.at("forall i in 1..t: forall j in 0..i: m(i, j) == w(i, j)*like(i, j)", "t")
