"""State, prove, refute and evaluate claims about the model. Heavy modules load on first use.

>>> from verify import check
>>> from verify.symbols import k, mu, t
>>> print(check(mu(t + 1, k) <= mu(t, k)).verdict)
proved
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from verify.claims.claim import Claim
from verify.claims.in_sympy import to_sympy
from verify.claims.model import Instance, Model
from verify.trusted.errors import InputError, ProofFailed, Rejected, VerifyError
from verify.trusted.language.statements import Statement
from verify.trusted.language.verdicts import Verdict

if TYPE_CHECKING:
    from verify.claims.script import Proof
    from verify.exposition.readable import ReadableProof
    from verify.judge.extremes import Extreme, maximize, minimize
    from verify.judge.findings import Audit, Finding
    from verify.judge.hearing import audit, check
    from verify.judge.hypotheses import Need, needed
    from verify.judge.recheck import recheck
    from verify.search.exploring.points import Point
    from verify.search.exploring.sweeps import Sweep, sweep
    from verify.search.results import SearchResult
    from verify.symbolic.calculator import evaluate
    from verify.symbolic.evaluation import Evaluation
    from verify.symbolic.membership import (
        least_G,
        prior_belongs,
        signal_belongs,
        standing_assumptions,
        utility_belongs,
    )
    from verify.symbolic.model import SymbolicModel
    from verify.trusted.certificate import Checked

_HOMES = {
    "Audit": "verify.judge.findings",
    "Checked": "verify.trusted.certificate",
    "Evaluation": "verify.symbolic.evaluation",
    "Extreme": "verify.judge.extremes",
    "Finding": "verify.judge.findings",
    "Need": "verify.judge.hypotheses",
    "Point": "verify.search.exploring.points",
    "Proof": "verify.claims.script",
    "ReadableProof": "verify.exposition.readable",
    "SearchResult": "verify.search.results",
    "Sweep": "verify.search.exploring.sweeps",
    "SymbolicModel": "verify.symbolic.model",
    "audit": "verify.judge.hearing",
    "check": "verify.judge.hearing",
    "evaluate": "verify.symbolic.calculator",
    "least_G": "verify.symbolic.membership",
    "maximize": "verify.judge.extremes",
    "minimize": "verify.judge.extremes",
    "needed": "verify.judge.hypotheses",
    "prior_belongs": "verify.symbolic.membership",
    "recheck": "verify.judge.recheck",
    "signal_belongs": "verify.symbolic.membership",
    "standing_assumptions": "verify.symbolic.membership",
    "sweep": "verify.search.exploring.sweeps",
    "utility_belongs": "verify.symbolic.membership",
}

__all__ = [
    "Audit",
    "Checked",
    "Claim",
    "Evaluation",
    "Extreme",
    "Finding",
    "InputError",
    "Instance",
    "Model",
    "Need",
    "Point",
    "Proof",
    "ProofFailed",
    "ReadableProof",
    "Rejected",
    "SearchResult",
    "Statement",
    "Sweep",
    "SymbolicModel",
    "Verdict",
    "VerifyError",
    "audit",
    "check",
    "evaluate",
    "least_G",
    "maximize",
    "minimize",
    "needed",
    "prior_belongs",
    "recheck",
    "signal_belongs",
    "standing_assumptions",
    "sweep",
    "to_sympy",
    "utility_belongs",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'verify' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
