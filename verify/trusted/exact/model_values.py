"""What a shortcut may ask of the evaluator that calls it."""

from typing import Any, Protocol

from verify.trusted.exact.forms import Value
from verify.trusted.exact.measure import Measure
from verify.trusted.exact.region import Region
from verify.trusted.language.terms import Term
from verify.trusted.model.setting import Setting


class ModelValues(Protocol):
    setting: Setting
    region: Region
    values: dict[str, Any]
    tails: dict[int, list[Value]]

    @property
    def measure(self) -> Measure: ...
    def exact(self, term: Term) -> Value: ...
    def quantity(self, name: str, *args: Any) -> Value: ...
