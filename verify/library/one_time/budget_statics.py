"""How the one-time welfare and the optimum move with the budget: both rise, and ever more slowly."""

from collections.abc import Sequence
from functools import partial

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.library.one_time.prices import mixed_budgets
from verify.library.stating import fact, following


def budget_statics(mixed: Claim, name: str, value: str, given: Sequence[str]) -> list[Claim]:
    """What follows from `mixed`, which says that v*at(x) + w*at(y) <= value if v*x + w*y <= B."""
    lemma = partial(fact, model=mixed.model, where=mixed.where)

    def ratio(proof: Proof) -> None:
        proof.use(mixed, v="B/x", w="0", y="x")
        proof.algebra("B*X <= x*Z", ["B/x*X <= Z", "x > 0"], X="at(x)", Z=value)

    def chord(proof: Proof) -> None:
        proof.use(mixed, v="(y - B)/(y - x)", w="(B - x)/(y - x)")
        values = {"X": "at(x)", "Y": "at(y)", "Z": value}
        mixture = "(y - B)/(y - x)*X + (B - x)/(y - x)*Y <= Z"
        proof.algebra("(y - B)*X + (B - x)*Y <= (y - x)*Z", [mixture, "x < y"], **values)

    def subadditive(proof: Proof) -> None:
        for part in "xy":
            proof.use(diminishing, B=part, x="B")
        values = {"X": "at(x)", "Y": "at(y)", "Z": value}
        proof.algebra("Z <= X + Y", ["x*Z <= B*X", "y*Z <= B*Y", "B == x + y", "B > 0"], **values)

    diminishing = lemma(
        f"library/{name}-per-budget-falls",
        title=f"The {name} per unit of budget never rises",
        given=[*given, "B <= x"],
        shows=f"B*at(x) <= x*{value}",
        proof=following(script=ratio),
    )
    return [
        lemma(
            f"library/{name}-rises-with-the-budget",
            title=f"More budget never lowers the {name}",
            given=[*given, "x <= B"],
            shows=f"at(x) <= {value}",
            proof=following(script=lambda proof: proof.use(mixed, v="1", w="0", y="x")),
        ),
        diminishing,
        lemma(
            f"library/{name}-is-concave",
            title=f"The {name} is concave in the budget",
            given=[*given, "0 <= w <= 1", "B == w*x + (1 - w)*y"],
            shows=f"w*at(x) + (1 - w)*at(y) <= {value}",
            proof=following(script=lambda proof: proof.use(mixed, v="w", w="1 - w")),
        ),
        lemma(
            f"library/{name}-above-its-chord",
            title=f"Between two budgets, the {name} is above its chord",
            given=[*given, "x <= B <= y", "x < y"],
            shows=f"(y - B)*at(x) + (B - x)*at(y) <= (y - x)*{value}",
            proof=following(script=chord),
        ),
        lemma(
            f"library/{name}-is-subadditive",
            title=f"Two budgets together add no more {name} than each alone",
            given=[*given, "B == x + y"],
            shows=f"{value} <= at(x) + at(y)",
            proof=following(script=subadditive),
        ),
    ]


CLAIMS = budget_statics(mixed_budgets, "welfare", "W(t)", mixed_budgets.given[:1])
