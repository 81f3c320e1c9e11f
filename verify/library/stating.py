"""Short ways to state a lemma, and to prove it from others."""

from collections.abc import Callable
from functools import partial
from typing import Any

from verify.claims.claim import Claim
from verify.claims.script import Proof
from verify.trusted.language.statements import Instance, Model

Script = Callable[[Proof], None]

ANY_SIGNAL = Model(signal="any")
NOISY = Model("atomless", "1 - (1 - p)^gamma")  # every cell is occupied
LINEAR_DYNAMICS: dict[str, Any] = {"observations": "m*t + n0", "survival": "(1 - p)^theta"}

fact = partial(Claim, kind="extension", model=ANY_SIGNAL, expected="proved")


def of_function(name: str, f: str = "p", values: str = "t=2 k=1", **fields: Any) -> Claim:
    """A lemma about any f, with an example under the uniform prior."""
    signal = None if fields.get("model", ANY_SIGNAL).signal == "p" else "p"
    numbers = dict(pair.split("=") for pair in values.split())
    example = Instance(numbers, {"f(p)": f}, prior="uniform", signal=signal)
    return fact(name, functions=["f(p)"], example=example, **fields)


def following(*lemmas: Claim, script: Callable[[Proof], Any] | None = None) -> Callable[[Any], None]:
    """A proof that keeps the quantities opaque, and finds the instances of these lemmas that it needs."""

    def run(proof: Any) -> None:
        from verify.prover.model.scripts import run_opaquely

        run_opaquely(proof, lemmas, script)

    return run
