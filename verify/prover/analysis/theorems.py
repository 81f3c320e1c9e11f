"""General theorems. Each is proved from the axioms when it is first needed, and then instantiated."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from verify.prover.core.context import Context, Session
from verify.prover.core.derived import detach, keyed
from verify.prover.scripts.frames import Frame
from verify.prover.scripts.script import Script
from verify.trusted.kernel import rules
from verify.trusted.kernel.building import Function, substitute
from verify.trusted.kernel.formulas import TRUE
from verify.trusted.kernel.normal import Node, Poly
from verify.trusted.kernel.rules import Theorem
from verify.trusted.kernel.translate import translate
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Statement
from verify.trusted.model.problem import elaborate

WORK = 60_000


@dataclass
class General:
    """A formula in arbitrary reals and functions f and g. Without a script, it is proved unaided."""

    text: str
    script: Callable[[Script], object] | None = None
    _proved: list[Theorem] = field(default_factory=list)

    @cached_property
    def conclusion(self) -> Node:
        written = parse(self.text)
        return translate(written.args[1] if written.op == "implies" else written)  # type: ignore[no-any-return]

    @cached_property
    def premise(self) -> Node:
        written = parse(self.text)
        return translate(written.args[0]) if written.op == "implies" else TRUE  # type: ignore[no-any-return]

    def theorem(self, asking: Session) -> Theorem:
        if not self._proved:
            # In a session of its own, so that the proof does not depend on what asked for it first.
            session = Session(asking.tactic, asking.sharpen, WORK, unaided=self.script is None, general=True)
            written = parse(self.text)
            problem = elaborate(Statement("0 == 0", functions=("f(x)", "g(x)")))
            proof = Script(problem, Frame(Context(session), translate(written), written, WORK))
            if written.op == "implies":
                proof.frame.written = written.args[1]
                proof.frame.keep(self.conclusion)
            if self.script is not None:
                self.script(proof)
            self._proved.append(proof.frame.close())
        return self._proved[0]

    def instance(self, session: Session, **values: Poly | Function) -> Theorem:
        return rules.instantiate(self.theorem(session), keyed(values))

    def concluding(self, **values: Poly | Function) -> Node:
        return substitute(self.conclusion, keyed(values))

    def applied(
        self,
        context: Context,
        prove: Callable[[Node], Theorem | None] | None = None,
        /,
        **values: Poly | Function,
    ) -> Theorem | None:
        """The conclusion for these values, if `prove` gives the premises."""
        clause = self.instance(context.session, **values)
        return (
            None
            if clause.formula == TRUE
            else detach(clause, self.concluding(**values), prove or context.side)
        )

    def cited(self, proof: Script, **values: str) -> Theorem:
        return proof.cite(self.theorem(proof.frame.context.session), self.conclusion, self.text, values)


def proved_by(text: str) -> Callable[[Callable[[Script], object]], General]:
    return lambda script: General(text, script)


def _by_mean_value(proof: Script, comparison: str) -> None:
    proof.obtain("c", proof.rule("mean-value"))
    proof.have(f"diff(f(x), x, c) {comparison} 0")
    proof.have(f"diff(f(x), x, c)*(b - a) {comparison} 0")


_SLOPE = (
    "continuous(f(x), x, a, b) and (forall x in [a, b]: a < x < b implies differentiable(f(x), x)) "
    "and (forall x in [a, b]: a < x < b implies diff(f(x), x) {} 0)"
)


@proved_by(f"a <= b and {_SLOPE.format('>=')} implies f(a) <= f(b)")
def RISING(proof: Script) -> None:
    with proof.case("a == b"):
        proof.rule("congruence", x="a", y="b")
    _by_mean_value(proof, ">=")


@proved_by(f"a < b and {_SLOPE.format('>')} implies f(a) < f(b)")
def STRICTLY_RISING(proof: Script) -> None:
    _by_mean_value(proof, ">")


@proved_by("integer(b) implies (a + 1 - b)*binomial(a + 1, b) == (a + 1)*binomial(a, b)")
def BINOMIAL_UP(proof: Script) -> None:
    proof.done([proof.rule("binomial-pascal", b="b - 1"), proof.rule("binomial-step", b="b - 1")])


@proved_by("integer(b) implies (b + 1)*binomial(a + 1, b + 1) == (a + 1)*binomial(a, b)")
def BINOMIAL_ABSORPTION(proof: Script) -> None:
    proof.done([proof.rule("binomial-pascal"), proof.rule("binomial-step")])
