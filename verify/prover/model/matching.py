"""The values of a lemma's variables that turn its quantities into those at hand."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from verify.prover.core.derived import nested, polys
from verify.prover.model.opaque import is_symbol, symbols
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.normal import Node, Poly, variable

UNKNOWN = "?"  # starts the name of a lemma's variable, which keeps it apart from those of the goal

Values = dict[str, Poly]
Shape = tuple[str, frozenset[str]]


@lru_cache(maxsize=2**14)
def shape(atom: Node) -> Shape:
    """Only atoms of one shape can match."""
    return (atom.op, symbols(atom)) if atom.binds else (atom.name, frozenset())


def unknowns(form: Poly | Node) -> list[str]:
    return sorted(name for name in form.free if name.startswith(UNKNOWN))


def solve(pairs: Sequence[tuple[Poly, Poly]], values: Values) -> Values | None:
    """More values, from the pairs whose pattern is linear in one unknown. None if a pair plainly differs."""
    values = dict(values)
    while pairs:
        later = []
        for pattern, ground in pairs:
            left = substitute(pattern, values)
            if not (names := unknowns(left)):
                if left != ground:
                    return None
            elif len(names) == 1 and (value := _root(left - ground, names[0])) is not None:
                if any(name.startswith("#") for name in value.free):
                    return None
                values[names[0]] = value
            else:
                later.append((pattern, ground))
        pairs = later if len(later) < len(pairs) else ()
    return values


def _root(poly: Poly, name: str) -> Poly | None:
    (atom,) = variable(name).atoms
    parts = poly.coefficients(atom)
    if len(parts) != 2 or not (slope := parts[1].value) or name in parts[0].free:
        return None
    return parts[0] * (-1 / slope)


@lru_cache(maxsize=2**14)
def _arguments(atom: Node) -> dict[tuple[str, int], Poly]:
    """Those of the atom and of the quantities inside it. Of two uses of a quantity, the smaller counts."""
    inner = sorted(
        (each for each in nested(atom) if atom.binds and each.op == "call" and is_symbol(each.name)),
        key=lambda each: (-each.size, each),
    )
    own = {("", index): arg for index, arg in enumerate(polys(atom)) if index or not atom.binds}
    return own | {(each.name, index): arg for each in inner for index, arg in enumerate(polys(each))}


def match(pattern: Node, ground: Node, values: Values) -> Values | None:
    wanted, found = _arguments(pattern), _arguments(ground)
    return solve([(wanted[key], found[key]) for key in wanted if key in found], values)


def matches(
    patterns: Sequence[Node], present: Mapping[Shape, Sequence[Node]], values: Values, misses: int
) -> Iterator[Values]:
    """Each way to match the patterns in turn, with at most that many of them left unmatched."""
    if not patterns:
        yield values
        return
    first, rest = patterns[0], patterns[1:]
    settled = set(unknowns(first)) <= values.keys()
    for ground in present.get(shape(first), ()):
        if (more := match(first, ground, values)) is not None:
            yield from matches(rest, present, more, misses)
            if settled:
                return
    if misses:
        yield from matches(rest, present, values, misses - 1)
