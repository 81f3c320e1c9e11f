"""The value of an expression."""

from collections.abc import Mapping
from fractions import Fraction

from verify.allocate.computed import COMPUTED
from verify.logic.claims import Model
from verify.numeric import evaluate as numeric


def evaluate(
    expression: str,
    model: Model = Model(),  # noqa: B008 (frozen)
    at: Mapping[str, str | int | float | Fraction] | None = None,
    digits: int = 15,
) -> numeric.Evaluation:
    """A closed form, with the exact fraction and `digits` correct digits where there is a number.

    A float in `at` is read as it prints: 0.1 is 1/10.
    """
    values = {name: str(value) for name, value in (at or {}).items()}
    return numeric.evaluate(expression, model, values, digits, COMPUTED)
