"""Quantifiers over real and integer ranges. The body must be defined on the whole range."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from verify.trusted.errors import Undecided, Undefined
from verify.trusted.exact import functions
from verify.trusted.exact.balls import between
from verify.trusted.exact.forms import ZERO, End, TooLarge, Value, levels
from verify.trusted.exact.region import Region

MAX_CASES = 20_000
_SAMPLE_ROUNDS = 3

Body = Callable[[Value], bool]


def throughout(body: Body, low: End, high: End, region: Region) -> bool:
    """Whether the body is true on the closed range. Every piece is visited, since any may be undefined."""
    if (length := region.compare(low, high)) <= 0:
        return length < 0 or body(low)
    results = [body(end) for end in (low, high) if end is not None]
    pieces = region.pieces(low, high, body)
    results += [body(piece.high) for piece, _ in pairwise(pieces)]
    return all(results) and all(piece.result for piece in pieces)


def for_all_reals(body: Body, defined: Body, low: End, high: End, region: Region) -> bool:
    """`defined` returns True or raises, and asks for fewer signs than `body`."""
    try:
        return throughout(body, low, high, region)
    except TooLarge:
        raise
    except Undecided:
        if levels(low) | levels(high) or region.compare(low, high) <= 0:
            raise
        points = [low, high]
        for _ in range(_SAMPLE_ROUNDS):
            points = [x for a, b in pairwise(points) for x in (a, between(a, b))] + [high]
        if not _fails_somewhere(body, [x for x in points if x is not None]):
            raise
    return not throughout(defined, low, high, region)


def for_all_integers(body: Body, defined: Body, low: End, high: End, region: Region) -> bool:
    first = None if low is None else -functions.floor(-low, region)
    last = None if high is None else functions.floor(high, region)
    if first is not None and last is not None and last - first < MAX_CASES:
        cases = [first + step for step in range(int((last - first).p) + 1)]
        region.spend(len(cases))
        result, doubt = True, None
        for case in cases:
            try:
                result &= body(case) if result else defined(case)
            except TooLarge:
                raise
            except Undecided as error:
                defined(case)
                doubt = error
        if result and doubt is not None:
            raise doubt
        return result
    # Too many to list: what holds for all reals in the range holds for its integers.
    start = first if first is not None else last if last is not None else ZERO
    cases = [start + step * way for step in range(30) for way in (1, -1)]
    cases = [x for x in cases if (first is None or first <= x) and (last is None or x <= last)]
    failed = _fails_somewhere(body, cases)
    try:
        if throughout(defined if failed else body, first, last, region):
            return not failed
    except Undefined:
        pass
    raise Undecided(f"a quantifier ranges over more than {MAX_CASES} integers")


def _fails_somewhere(body: Body, points: Sequence[Value]) -> bool:
    for point in points:
        try:
            if not body(point):
                return True
        except TooLarge:
            raise
        except Undecided:
            continue
    return False
