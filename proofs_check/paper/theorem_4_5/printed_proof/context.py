"""What the printed proof of Theorem 4.5 has at hand, and its notation."""

import re
from collections.abc import Sequence
from typing import Any

from verify import Claim, Instance, Model

DECAYING = Model("g-decaying", "1 - (1 - p)^gamma", "decaying(l1)")
TWICE_DECAYING = Model("g-decaying", "1 - (1 - p)^gamma", "decaying(l1, l2)")

AT_CUTOFF = "k == cutoff(t)"
SPENT = "B <= alive(t + 1)"
GAINS = "gain > 0"

SPENT_READING = "The proof spends the whole budget at both times, so the pool at t + 1 must be as large as B."
GAINS_READING = "From here on the proof argues under the assumption that waiting one step gains welfare."

NOTATION = {
    "gain": "W(t + 1) - W(t)",
    "rising": "n(t, k)*stilde(t, k)",
    "failing": "sum(n(t, j)*mu(t, j), j, k + 1, t)",
    "value_above(r)": "sum(n(r, j)*U(r, j), j, k + 1, r)",
    "staying(j)": "1 - mu(t, j) - stilde(t, j)",
    "carried(j)": "(1 - mu(t, j) - stilde(t, j))*U(t + 1, j) + stilde(t, j)*U(t + 1, j + 1)",
    "C": "2 + gamma + 1/gamma + G",
    "tw": "tstar_general(gamma)",
}


def example(**values: str) -> Instance:
    """A case in which waiting gains and the cutoff moves from 1 to 2, unless `values` change that."""
    return Instance(
        {"G": "100", "gamma": "2", "l1": "1", "T": "8", "t": "2", "k": "1", "B": "1/500", **values},
        prior="beta(1,101)",
        utility="fully-effective",
    )


def step(name: str, shows: str, given: Sequence[str] = (), model: Model = DECAYING, **details: Any) -> Claim:
    """A step of the proof, under Assumption 4.2, with the notation that it uses."""
    words = set(re.findall(r"\w+", " ".join([shows, *given])))
    if GAINS in given and "witness" not in details:
        details.setdefault("example", example())
    label = details.pop("label", "")
    return Claim(
        f"theorem-4.5/{name}",
        shows,
        ["gamma > 1", *given],
        model,
        where={head: text for head, text in NOTATION.items() if head.partition("(")[0] in words},
        kind="step",
        source="Proof of Theorem 4.5" + (f" ({label})" if label else ""),
        **{"expected": "proved", **details},
    )
