"""State, prove, refute and evaluate claims about the model. Heavy modules load on first use."""

from verify.errors import InputError, ProofFailed, Rejected, VerifyError
from verify.logic.claims import Claim, Instance, Model, Statement
from verify.logic.verdicts import Verdict

__all__ = [
    "Claim",
    "InputError",
    "Instance",
    "Model",
    "ProofFailed",
    "Rejected",
    "Statement",
    "Verdict",
    "VerifyError",
]
