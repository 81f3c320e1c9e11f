"""Without loss of generality: of variables that a symmetry of the facts exchanges, one is the least."""

from collections.abc import Callable, Iterator, Sequence

from verify.prover.core.derived import discharged
from verify.prover.core.known import Known, required
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import substitute
from verify.trusted.kernel.formulas import FALSE, relation
from verify.trusted.kernel.normal import Node, Poly, variable
from verify.trusted.kernel.rules import Theorem

Refuter = Callable[[Sequence[Theorem]], Theorem | None]
Renaming = dict[str, Poly]


def in_order(
    facts: Sequence[Theorem], refute: Refuter, settled: frozenset[str] = frozenset()
) -> Theorem | None:
    """What `refute` gives for the facts, with as much order among the variables as symmetry allows."""
    formulas = list(dict.fromkeys(fact.formula for fact in facts))
    names = sorted(
        name
        for name in frozenset().union(*(f.free for f in formulas))
        if not name.endswith("()") and name not in settled
    )
    orbits = ((name, dict(_symmetries(formulas, names, name))) for name in names)
    first, orbit = next(((name, orbit) for name, orbit in orbits if orbit), ("", {}))
    if not orbit:
        return refute(facts)
    premises = [*formulas, *(relation(">=", variable(other) - variable(first)) for other in orbit)]
    if (falsum := in_order(list(map(rules.assume, premises)), refute, settled | {first})) is None:
        return None
    general = discharged(premises, falsum)

    def least(champion: str, beaten: list[Known], rest: list[str]) -> Theorem:
        if not rest:
            bounds = [required(known.proving(relation(">=", known.poly))) for known in beaten]
            renamed = general if champion == first else rules.instantiate(general, orbit[champion])
            return rules.resolve(renamed, [*facts, *bounds])
        gap = variable(rest[0]) - variable(champion)
        stays, falls = Known.assumed(">=", gap), Known.assumed(">", -gap)
        one = least(champion, [*beaten, stays], rest[1:])
        other = least(rest[0], [falls, *(known + falls for known in beaten)], rest[1:])
        denial = rules.discharge(stays.theorem.formula, one)
        return rules.resolve(denial, [rules.discharge(falls.theorem.formula, other)])

    result = least(first, [], list(orbit))
    return result if result.formula == FALSE else None


def _symmetries(formulas: Sequence[Node], names: Sequence[str], first: str) -> Iterator[tuple[str, Renaming]]:
    """For each variable that can take the place of `first`, the renaming: an exchange, or else a rotation."""

    def keeps(renaming: Renaming) -> bool:
        return all(substitute(formula, renaming) in formulas for formula in formulas)

    swaps = {other: {first: variable(other), other: variable(first)} for other in names if other != first}
    swaps = {other: swap for other, swap in swaps.items() if keeps(swap)}
    turns = [
        dict(zip(names, map(variable, [*names[i:], *names[:i]]), strict=True)) for i in range(len(names))
    ]
    if first == names[0] and len(swaps) < len(names) - 1 and keeps(turns[1]):
        return iter(zip(names[1:], turns[1:], strict=True))
    return iter(swaps.items())
