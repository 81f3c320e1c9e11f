"""Finite sums and products, by halves, and charged for as their numbers grow."""

from collections.abc import Callable

from flint import fmpq

from verify.trusted.exact.forms import ONE, TooLarge, Value, size_in_bits, terms_of, total
from verify.trusted.exact.functions import within_size
from verify.trusted.exact.region import Region

MAX_SUMMANDS = 200_000
_BLOCK = 32
_LONG = 2_000
_NODES_PER_STEP = 40
_BITS_PER_STEP = 1_000


def is_sprawling(function: Callable[[Value], Value], indices: range) -> bool:
    """Whether there are many terms, within the limit, and the first ones do not combine."""
    if not _LONG < indices.stop - indices.start <= MAX_SUMMANDS + 1:
        return False
    return len(terms_of(total(function(fmpq(index)) for index in indices[: 2 * _BLOCK]))) > _BLOCK // 4


def accumulate(
    op: str, function: Callable[[Value], Value], indices: range, nodes: int, region: Region
) -> Value:
    """The sum or the product of a function whose formula has this many nodes."""
    if indices.stop - indices.start > MAX_SUMMANDS + 1:
        raise TooLarge(f"a {op} has more than {MAX_SUMMANDS} terms")
    region.spend(max(len(indices) - 1, 0) * (1 + nodes // _NODES_PER_STEP))

    def over(part: range) -> Value:
        if op == "sum" and len(part) <= _BLOCK:
            return total(function(fmpq(index)) for index in part)
        if len(part) <= 1:
            return function(fmpq(part[0])) if part else ONE
        left, right = over(part[: len(part) // 2]), over(part[len(part) // 2 :])
        a, b = len(terms_of(left)), len(terms_of(right))
        region.spend((size_in_bits(left) + size_in_bits(right)) // _BITS_PER_STEP)
        region.spend((a + b) // 2 if op == "sum" else max(a * b - 1, 0))
        return within_size(left + right if op == "sum" else left * right)

    return over(indices)
