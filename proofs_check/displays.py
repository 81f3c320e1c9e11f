"""The account of the displayed formulas: each is a claim, a definition, or not a precise statement."""

from dataclasses import dataclass

from verify import InputError

ROLES = ("claim", "definition", "imprecise")


@dataclass(frozen=True)
class Display:
    """One displayed formula, under the `result` (or section) in whose statement or proof it stands.

    `label` is its TeX label, or a short description. `claim` is the id of the claim that audits it.
    """

    result: str
    label: str
    role: str
    claim: str = ""
    reason: str = ""

    def __post_init__(self) -> None:
        name = f"the display '{self.label}' of {self.result}"
        if self.role not in ROLES:
            raise InputError(f"{name}: the role must be one of {', '.join(ROLES)}")
        if self.role == "claim" and not self.claim:
            raise InputError(f"{name} needs the id of its claim")
        if self.role == "imprecise" and not self.reason:
            raise InputError(f"{name} needs the reason why it is not a precise statement")
