"""Our proof that no function meets the hypotheses of Lemma E.2."""

from verify import Proof

_WHOLE = "integral(b(x), x, -inf, inf)"


def no_such_function(proof: Proof) -> None:
    """Where b is positive, it is at least as large on a stretch to the left that outweighs its integral."""
    with proof.show("forall y: b(y) == 0"):
        proof.have("b(y) >= 0")
        with proof.case("b(y) > 0"):
            proof.let(start=f"y - (abs({_WHOLE}) + 1)/b(y)")
            proof.have("start <= y")
            with proof.show("nonincreasing(b(x), x, start, y)"):
                pass
            proof.rule("monotone-bounded", f="x -> b(x)", a="start", b="y")
            proof.rule("bounded-integrable", f="x -> b(x)", a="start", b="y")
            stretch = proof.rule("fundamental", f="x -> b(y)*x", g="x -> b(x)", a="start", b="y")
            whole = proof.rule("line-positive", f="x -> b(x)", a="start", b="y")
            proof.done([stretch, whole])
    proof.rule("line-vanishing", f="x -> b(x)")
