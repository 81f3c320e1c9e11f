"""A claim's formulas in symbols that a reader of the paper expects."""

from collections.abc import Iterable

from verify import Claim
from verify.exposition import Line, Role
from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.parser import parse, parse_signature
from verify.trusted.language.terms import BINDERS, Term, apply, call, rewrite, subterms, var
from verify.trusted.model.problem import elaborate

# What the paper writes for the names in our formulas.
_PAPERS = {
    "star": "t_star", "th": "t_hat", "later": "t_prime", "tw": "t_wu", "Emax": "E_max", "DeltaE": "Delta_E",
    "ell": "C_approx", "price": "c", "rate": "r",
}  # fmt: skip
_SPARE = "ACDFHJKLMQSVXYZ"
_GREEK = {"alpha", "beta", "gamma", "delta", "epsilon", "theta", "rho", "sigma", "lambda", "Delta"}
_WRITTEN_OUT = 7  # an abbreviation of ours with no more symbols than this is not worth a letter


class Notation:
    """A user's names stay. Ours become the paper's symbols, are written out, or get a spare letter."""

    def __init__(self, claim: Claim, lines: Iterable[Line] = (), is_ours: bool = True) -> None:
        self.problem = problem = elaborate(claim.statement)
        self._own = frozenset({*problem.functions, *problem.abbreviations})
        self.where: dict[str, tuple[Term, Term]] = {}
        for signature, text in problem.statement.where:
            name, parameters = parse_signature(signature)
            self.where[name] = call(name, *map(var, parameters)) if parameters else var(name), self.read(text)
        defined = [line.formula.args for line in lines if line.role == Role.DEFINITION]
        definitions = self.where | {head.name: (head, body) for head, body in defined}
        formulas = [problem.conclusion, *problem.hypotheses, *(line.formula for line in lines)]
        taken = {part.name for formula in formulas for part in subterms(formula)} | set(definitions)
        self._symbols = {old: new for old, new in _PAPERS.items() if is_ours and new not in taken}
        if is_ours and claim.model.prior.startswith("beta(a, b") and not {"alpha", "beta"} & taken:
            self._symbols |= {"a": "alpha", "b": "beta"}
        self._inlined: dict[str, Macro] = {}
        spare = (letter for letter in _SPARE if letter not in taken)
        for name, (head, body) in definitions.items() if is_ours else ():
            if len(name.rstrip("0123456789")) == 1 or name in _GREEK or name in self._symbols:
                continue
            if body.size <= _WRITTEN_OUT:
                macro = Macro(tuple(arg.name for arg in head.args), expand(body, self._inlined))
                self._inlined[name] = macro.with_private_parameters()
            else:
                self._symbols[name] = next(spare, name)

    def read(self, text: str) -> Term:
        return parse(text, self._own)

    def is_written_out(self, definition: Term) -> bool:
        return definition.args[0].name in self._inlined

    def __call__(self, term: Term) -> Term:
        def renamed(part: Term) -> Term:
            is_named = part.op in ("var", "call") or part.op in BINDERS
            name = self._symbols.get(part.name, part.name) if is_named else part.name
            return Term(part.op, part.args, name, part.value)

        return rewrite(expand(term, self._inlined), renamed)

    def definitions(self, formulas: Iterable[Term]) -> list[Term]:
        """Those of the statement's abbreviations that the formulas need."""
        needed = {part.name for formula in formulas for part in subterms(formula)}
        found = []
        for name, (head, body) in reversed(self.where.items()):
            if name in needed:
                needed |= {part.name for part in subterms(body)}
                found += [] if name in self._inlined else [self(apply("==", head, body))]
        return found[::-1]
