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
    from verify.saved import recheck
    from verify.values import evaluate

_HOMES = {
    "Audit": "verify.findings",
    "Finding": "verify.findings",
    "Proof": "verify.logic.script",
    "audit": "verify.judge",
    "check": "verify.judge",
    "evaluate": "verify.values",
    "needed": "verify.hypotheses",
    "recheck": "verify.saved",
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
    "Verdict",
    "VerifyError",
    "audit",
    "check",
    "evaluate",
    "needed",
    "recheck",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'verify' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
