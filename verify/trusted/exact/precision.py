"""The lock on precision, for importers of this path."""

from verify.trusted.precision import LOCK, working_precision

__all__ = ["LOCK", "working_precision"]
