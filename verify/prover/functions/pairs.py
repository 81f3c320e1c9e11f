"""What is known about two atoms together."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from verify.prover.core.context import Context
from verify.prover.core.derived import congruent, new_name, polys
from verify.prover.core.lemmas import applied
from verify.prover.functions import elementary
from verify.trusted.kernel import functions
from verify.trusted.kernel.building import make
from verify.trusted.kernel.formulas import relation
from verify.trusted.kernel.normal import Node, variable
from verify.trusted.kernel.rules import Theorem

MAX_ATOMS = 24


def pair_facts(context: Context, atoms: Sequence[Node]) -> Iterator[Theorem | None]:
    plain = [atom for atom in atoms if atom.args and not atom.binds and atom.op != "indicator"][:MAX_ATOMS]
    for first, second in permutations(plain, 2):
        if (first.op, first.name) != (second.op, second.name):
            continue
        different = [i for i, (a, b) in enumerate(zip(first.args, second.args, strict=False)) if a != b]
        if len(different) != 1 or len(first.args) != len(second.args):
            continue
        (index,) = different
        low, high = polys(first)[index], polys(second)[index]
        if first < second and (same := context.prove(relation("==", low - high))) is not None:
            name = new_name(first, second)
            args = [variable(name) if i == index else arg for i, arg in enumerate(first.args)]
            yield congruent(make(first.op, first.name, args), name, low, high, same)
        elif first.op in ("ln", "exp"):
            yield elementary.ordered(context, first, second)
        elif first.op == "pow" and index == 0:
            values = {"x": low, "y": high, "a": polys(first)[1]}
            yield applied(context, "power-increasing", **values) or applied(
                context, "power-monotone", **values
            )
        elif (
            first.op == "pow"
            and functions.whole_number(high - low) is None
            and context.side(relation(">=", high - low))
        ):
            yield applied(context, "power-sum", x=polys(first)[0], a=low, b=high - low)
