"""A statement's own definitions, and its binders of the model's variables.

The quantities read T, B and the model's parameters. A binder of such a name gives them its value, and so does
a parameter of a definition. Renaming that binder would change the meaning, so what needs it is refused.
"""

from collections.abc import Mapping, Sequence

from verify.trusted.errors import InputError
from verify.trusted.language import builtins
from verify.trusted.language.macros import Macro, within_limits
from verify.trusted.language.parser import parse, parse_signature
from verify.trusted.language.terms import BINDERS, Term, bind, called, subterms, var
from verify.trusted.model.setting import OPEN_UTILITY, PRIOR, Setting


def abbreviations_of(
    definitions: Sequence[tuple[str, str]], functions: frozenset[str], setting: Setting
) -> dict[str, Macro]:
    """Each definition may use those before it."""
    macros: dict[str, Macro] = {}
    for head, text in definitions:
        name, parameters = parse_signature(head)
        written = parse(text, functions.union(macros))
        if written.is_formula:
            raise InputError(f"the definition of {name} must be an expression, not a statement")
        private = {parameter: var(f"{parameter}'") for parameter in parameters}
        body = written_in_full(written, macros, setting, private)
        for parameter in parameters:
            if parameter in setting.reads(body) & setting.variables:
                _require_unnamed(parameter, body, name)
                body = bind("subs", parameter, body, private[parameter])
        macros[name] = Macro(tuple(term.name for term in private.values()), body)
    return macros


def _require_unnamed(parameter: str, body: Term, name: str) -> None:
    if parameter in body.free:
        raise InputError(f"{name} has the parameter {parameter}, and uses a definition that has its own")


def written_in_full(
    term: Term, macros: Mapping[str, Macro], setting: Setting, renamed: Mapping[str, Term] | None = None
) -> Term:
    """The term with its abbreviations expanded, and its free variables `renamed`."""

    def walk(node: Term, bound: frozenset[str]) -> Term:
        if node.op in BINDERS:
            _check_sight(node, macros)
            inner = walk(node.args[0], bound | {node.name})
            return node.with_args([inner, *(walk(arg, bound) for arg in node.args[1:])])
        if node.op == "var" and node.name in bound:
            return node
        if node.op == "var" and renamed and node.name in renamed:
            return renamed[node.name]
        args = [walk(arg, bound) for arg in node.args]
        macro = macros.get(node.name)
        if macro is None or node.op == "var" and macro.parameters:
            return node.with_args(args) if args else node
        if len(args) != len(macro.parameters):
            raise InputError(f"{node.name} takes {len(macro.parameters)} argument(s), not {len(args)}")
        _check_arguments(node.name, macro, args, setting)
        applied = within_limits(macro(*args))
        for name in sorted(_rebound(setting, applied) - _rebound(setting, macro.body, *args)):
            raise InputError(f"in {node.name}, a bound name would clash with the model's {name}: rename it")
        return applied

    return within_limits(walk(term, frozenset())) if macros or renamed else term


def _rebound(setting: Setting, *terms: Term) -> set[str]:
    holders = filter(setting.has_rebinder, terms)
    return {part.name for term in holders for part in subterms(term) if setting.rebinds(part)}


def _check_sight(binder: Term, macros: Mapping[str, Macro]) -> None:
    """Abbreviations cannot see a bound variable: with F = x^2, diff(F, x) would silently be 0."""
    for name in sorted((binder.args[0].free - {binder.name} | called(binder.args[0])) & macros.keys()):
        if binder.name in macros[name].free:
            raise InputError(
                f"{name} depends on {binder.name}, which is bound where {name} is used: "
                f"make {binder.name} a parameter of {name}, or bind another name"
            )


def _check_arguments(name: str, macro: Macro, arguments: list[Term], setting: Setting) -> None:
    for binder in subterms(macro.body):
        if binder.op in BINDERS and binder.name in setting.variables:
            for parameter, argument in zip(macro.parameters, arguments, strict=True):
                named = argument.free if setting.rebinds(binder) else frozenset()
                if parameter in binder.args[0].free and binder.name in named | setting.reads(argument):
                    raise InputError(
                        f"{name} gives {binder.name} a value of its own, so its argument {argument} "
                        f"cannot depend on {binder.name}"
                    )


def check_binders(formula: Term, setting: Setting) -> None:
    """A new value can reach only what the model defines by a formula."""
    for binder in filter(setting.rebinds, subterms(formula)):
        name, body = binder.name, binder.args[0]
        reads, kinds = (
            setting.reads(body),
            {part.name if part.op == "call" else part.op for part in subterms(body)},
        )
        if builtins.BINDERS[binder.op].kind in ("prior", "function"):
            raise InputError(f"{name} belongs to the model: integrate over another name")
        if OPEN_UTILITY in reads and name in setting.utility.parameters | {"T"}:
            raise InputError(f"a class of utilities does not say how they depend on {name}: choose one")
        if name in setting.prior.parameters and PRIOR in reads:
            if not setting.prior.components:
                raise InputError(f"a class of priors does not say how they depend on {name}: choose one")
            for kind in sorted(kinds & {"atomless", "prior_density"}):
                raise InputError(f"{kind} cannot stand where {name} is bound: say it outside")
