"""State, prove, refute and evaluate claims about the model. Heavy modules load on first use.

>>> from verify import check
>>> print(check("mu(t + 1, k) <= mu(t, k)").verdict)
proved
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from verify.errors import InputError, ProofFailed, Rejected, VerifyError
from verify.logic.claims import Claim, Instance, Model, Statement
from verify.logic.verdicts import Verdict

if TYPE_CHECKING:
    from verify.findings import Audit, Finding
    from verify.hypotheses import needed
    from verify.judge import audit, check
    from verify.logic.script import Proof
    from verify.model.symbolic import SymbolicModel
    from verify.numeric.membership import (
        least_G,
        prior_belongs,
        signal_belongs,
        standing_assumptions,
        utility_belongs,
    )
    from verify.saved import recheck
    from verify.values import evaluate

_HOMES = {
    "Audit": "verify.findings",
    "Finding": "verify.findings",
    "Proof": "verify.logic.script",
    "SymbolicModel": "verify.model.symbolic",
    "audit": "verify.judge",
    "check": "verify.judge",
    "evaluate": "verify.values",
    "least_G": "verify.numeric.membership",
    "needed": "verify.hypotheses",
    "prior_belongs": "verify.numeric.membership",
    "recheck": "verify.saved",
    "signal_belongs": "verify.numeric.membership",
    "standing_assumptions": "verify.numeric.membership",
    "utility_belongs": "verify.numeric.membership",
}

__all__ = [
    "Audit",
    "Claim",
    "Finding",
    "InputError",
    "Instance",
    "Model",
    "Proof",
    "ProofFailed",
    "Rejected",
    "Statement",
    "SymbolicModel",
    "Verdict",
    "VerifyError",
    "audit",
    "check",
    "evaluate",
    "least_G",
    "needed",
    "prior_belongs",
    "recheck",
    "signal_belongs",
    "standing_assumptions",
    "utility_belongs",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'verify' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
