"""Every error that the library raises on purpose."""


class VerifyError(Exception):
    """Base class of the errors below."""


class InputError(VerifyError, ValueError):
    """The input is malformed, out of range or past a stated limit."""


class LimitError(InputError):
    """The work asked for is past a stated limit."""


class Undefined(VerifyError):
    """An expression has no value here: a division by zero, an empty cell, a divergent integral."""


class Undecided(VerifyError):
    """Rigorous evaluation could not settle a value or a comparison."""


class Rejected(VerifyError):
    """The kernel does not accept a proof step or a certificate."""


class ProofFailed(VerifyError):
    """A tactic left a goal open."""
