"""The value of an expression."""

from collections.abc import Mapping
from fractions import Fraction

from verify.symbolic import evaluation as numeric
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.language.statements import Model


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
