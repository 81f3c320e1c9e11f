"""What the guards and binders on the way to a quantity say about its range."""

from collections.abc import Iterable, Sequence

from verify.trusted.language.terms import INF, MINUS_INF, Term, apply, conjuncts, substitute, var
from verify.trusted.model.demands import Guard, Scope, Walk
from verify.trusted.model.linear import can_hold

_INFINITE = (MINUS_INF, INF)


class Path:
    """The facts at the end of a path. Each binder gets a name of its own, so that outer facts still hold."""

    def __init__(self, steps: Sequence[Guard | Scope], walk: Walk) -> None:
        self.setting, self.integers = walk.setting, walk.integers
        self.facts: list[Term] = []
        self.ends: dict[str, list[Term]] = {}
        self.names: dict[str, Term] = {}
        self.rebound: set[str] = set()
        for step in steps:
            if isinstance(step, Guard):
                self.facts += self._renamed(conjuncts(step.formula))
            elif not (step.at_a_point and step.ends[0] == var(step.binder.name)):
                self._enter(step)

    def _enter(self, scope: Scope) -> None:
        name, own = scope.binder.name, var(f"{scope.binder.name}'{len(self.ends)}")
        low, high = ([*self._renamed([end]), far][0] for end, far in zip(scope.ends, _INFINITE, strict=True))
        self.facts += [apply("<=", a, b) for a, b in ((low, own), (own, high)) if not {a, b} & {*_INFINITE}]
        self.ends[own.name], self.names[name] = [low, high], own
        if name in scope.integers:
            self.integers |= {own.name}
        if self.setting.rebinds(scope.binder):
            self.rebound.add(name)

    def _renamed(self, terms: Iterable[Term]) -> list[Term]:
        """A new name cannot reach what a quantity reads, so such a term is left out."""
        plain = [term for term in terms if not self.setting.has_rebinder(term)]
        return [substitute(term, self.names) for term in plain if not self.setting.reads(term) & self.rebound]

    def gives(self, condition: Term, known: Sequence[Term]) -> bool:
        return any(
            goal in (*self.facts, *known)
            or can_hold([apply("not", goal), *self.facts, *known], self.integers) is False
            for goal in self._renamed([condition])
        )

    def stays_open(self, conditions: Iterable[Term], known: Sequence[Term]) -> bool:
        """Whether some case is left, if these linear conditions are to hold all along each binder."""
        wanted = self._renamed(conditions)
        for name, ends in reversed(self.ends.items()):
            moving = [condition for condition in wanted if name in condition.free]
            if moving and {*ends} & {*_INFINITE}:
                return False
            wanted += [substitute(condition, {name: end}) for condition in moving for end in ends]
        return can_hold([*wanted, *self.facts, *known], self.integers) is True
