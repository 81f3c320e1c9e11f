"""The audit of "The Hidden Cost of Waiting for Accurate Predictions" (Shirali, Procaccia and Abebe)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from proofs_check.catalogue import paper_claim
    from proofs_check.review import audit_paper

_HOMES = {"audit_paper": "proofs_check.review", "paper_claim": "proofs_check.catalogue"}

__all__ = ["audit_paper", "paper_claim"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'proofs_check' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)
