"""Named abbreviations, and their expansion."""

from collections.abc import Mapping
from dataclasses import dataclass

from verify.trusted.errors import InputError, LimitError
from verify.trusted.language.parser import NO_NAMES, Names, parse, parse_signature
from verify.trusted.language.terms import (
    BINDERS,
    Term,
    function_parts,
    rename_bound,
    substitute,
    subterms,
    var,
)

MAX_SIZE = 200_000
MAX_HEIGHT = 200
FUNCTION_PARAMETER = "f"


@dataclass(frozen=True)
class Macro:
    """`name(parameters) = body`. If the first argument is a function, the body calls it f."""

    parameters: tuple[str, ...]
    body: Term

    @property
    def free(self) -> frozenset[str]:
        return self.body.free - set(self.parameters)

    def with_private_parameters(self) -> "Macro":
        """The same macro, with parameters that cannot capture a variable of another one."""
        private = {name: var(f"{name}'") for name in self.parameters}
        return Macro(tuple(term.name for term in private.values()), substitute(self.body, private))

    def __call__(self, *arguments: Term) -> Term:
        values = dict(zip(self.parameters, arguments, strict=True))
        if not arguments or arguments[0].op != "of":
            return substitute(self.body, values)
        function = Macro(*function_parts(values.pop(self.parameters[0])))
        # The function's own variables must escape the substitution of the other arguments.
        private = {name: var(f"{name}''") for name in values}
        body = expand(substitute(self.body, private), {FUNCTION_PARAMETER: function}, bare=False)
        return substitute(body, {private[name].name: value for name, value in values.items()})


def expand(term: Term, macros: Mapping[str, Macro], bare: bool = True) -> Term:
    """Replace each use of a macro by its body, once. With `bare`, `c` stands for `c()` too."""
    if not macros:
        return term
    outer = frozenset().union(*(macro.free for macro in macros.values()))

    def walk(node: Term, bound: frozenset[str]) -> Term:
        if node.calls.isdisjoint(macros) and (not bare or node.free.isdisjoint(macros)):
            return node
        if node.op in BINDERS:
            if node.name in outer:
                used = {part.name for part in subterms(node.args[0]) if part.op in ("call", "var")}
                node = rename_bound(node, frozenset().union(*(macros[m].free for m in used if m in macros)))
            inner = walk(node.args[0], bound | {node.name})
            return node.with_args([inner, *(walk(arg, bound) for arg in node.args[1:])])
        args = [walk(arg, bound) for arg in node.args]
        macro = macros.get(node.name)
        if macro is None or (node.op == "var" and (not bare or macro.parameters or node.name in bound)):
            return node.with_args(args) if args else node
        if len(args) != len(macro.parameters):
            raise InputError(f"{node.name} takes {len(macro.parameters)} argument(s), not {len(args)}")
        return within_limits(macro(*args))

    return within_limits(walk(term, frozenset()))


def within_limits(term: Term) -> Term:
    if term.size > MAX_SIZE or term.height > MAX_HEIGHT:
        raise LimitError("the statement is too large once its definitions are written out")
    return term


def define(
    definitions: Mapping[str, str], earlier: Mapping[str, Macro] | None = None, own: Names = NO_NAMES
) -> dict[str, Macro]:
    """Macros from `{"f(x)": "x^2", "c": "f(3)"}`; each may use those before it, and the `own` functions."""
    macros = dict(earlier or {})
    for head, text in definitions.items():
        name, parameters = parse_signature(head)
        macro = Macro(parameters, parse(text, own.union(macros))).with_private_parameters()
        body = expand(macro.body, macros)
        if body.is_formula:
            raise InputError(f"the definition of {name} must be an expression, not a statement")
        macros[name] = Macro(macro.parameters, body)
    return macros
