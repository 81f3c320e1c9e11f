"""Terms in Coq's own notation, for people to read."""

import re
import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from verify.coq.reading import NotExportable, spelled_out
from verify.trusted.language import builtins, terms
from verify.trusted.language.macros import Macro
from verify.trusted.language.terms import INF, MINUS_INF, Term
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import Setting

WIDTH = 110

# The model's own functions and numbers, as the fields of Coq's record.
FIELDS = {
    "s": "signal", "u": "utility", "shape": "density", "observations": "observations",
    "survival": "survival", "T": "horizon", "B": "budget",
}  # fmt: skip
_CALLS = {
    "abs": "Rabs", "pi": "PI", "if": "If",
    "%optimum": "best_welfare", "%best_arriving": "best_arriving", "%best_treated": "best_treated",
}  # fmt: skip
_KEYWORDS = (
    "as at by cofix else end exists exists2 fix for forall fun if IF in let match mod return then using "
    "where with Prop Set SProp Type Axiom CoFixpoint Definition Fixpoint "
    "Hypothesis Parameter Theorem Variable"
)
_OURS = "M R Prior prior model the_prior line_integral line_integrable power False True mixture atom beta"
RESERVED = frozenset(
    (
        *_KEYWORDS.split(),
        *_OURS.split(),
        *FIELDS.values(),
        *_CALLS.values(),
        *builtins.CALLS,
        *builtins.BINDERS,
    )
)

# Coq's notation: the symbol, its level, and the levels that its two sides may have.
_INFIX = {
    "implies": ("->", 99, 98, 99), "or": ("\\/", 85, 84, 85), "and": ("/\\", 80, 79, 80),
    "<": ("<", 70, 69, 69), "<=": ("<=", 70, 69, 69), ">": (">", 70, 69, 69), ">=": (">=", 70, 69, 69),
    "==": ("=", 70, 69, 69), "!=": ("<>", 70, 69, 69), "+": ("+", 50, 50, 49), "-": ("-", 50, 50, 49),
    "*": ("*", 40, 40, 39), "/": ("/", 40, 40, 39), "^": ("^", 30, 29, 29),
}  # fmt: skip
ARGUMENT, CONJUNCT, PREMISE, ANYTHING = 9, 79, 98, 200

Name = tuple[str, str]  # "var" or "call", and the name in the statement


def identifier(text: str, taken: Iterable[str]) -> str:
    name = re.sub(r"[^A-Za-z0-9]", "_", text.partition("'")[0])[:120]
    name, used = name if name[:1].isalpha() else f"x{name}", {*taken, *RESERVED}
    while name in used:
        name += "'"
    return name


def comment(text: str) -> str:
    """Text that stays a comment: Coq would take a bracket with a star, or a quotation mark, for its own."""
    plain = text.replace('"', "'").replace("(*", "( *").replace("*)", "* )")
    return wrapped(f"(* {plain.encode('ascii', 'backslashreplace').decode()} *)", 0, 3)


def wrapped(text: str, indent: int, hanging: int = 2) -> str:
    return textwrap.fill(
        text, WIDTH, initial_indent=" " * indent, subsequent_indent=" " * (indent + hanging),
        break_long_words=False, break_on_hyphens=False,
    )  # fmt: skip


def function_type(arity: int) -> str:
    return " -> ".join("R" * (arity + 1))


@dataclass(frozen=True)
class Printer:
    """`names` gives the Coq text of each variable and unspecified function that is in scope."""

    names: Mapping[Name, str] = field(default_factory=dict)
    setting: Setting | None = None
    hidden: frozenset[str] = frozenset()  # the quantities in use, which no variable may be called
    abbreviations: Mapping[str, Macro] = field(default_factory=dict)
    prior: str = "prior"

    def knowing(self, kind: str, name: str) -> "Printer":
        chosen = identifier(name, {*self.names.values(), *self.hidden})
        return replace(self, names={**self.names, (kind, name): chosen})

    def binding(self, name: str) -> "Printer":
        """Under a binder, where an abbreviation that mentions its variable would mean something else."""
        unmoved = {
            head: macro
            for head, macro in self.abbreviations.items()
            if name not in macro.free and not (self.setting and name in self.setting.reads(macro.body))
        }
        return replace(self.knowing("var", name), abbreviations=unmoved)

    def function(self, parameters: Iterable[str], body: Term) -> str:
        inner, names = self, []
        for parameter in parameters:
            inner = inner.binding(parameter)
            names.append(inner.names["var", parameter])
        return f"fun {' '.join(names)} : R => {inner.text(body)}" if names else self.text(body)

    def model(self) -> str:
        """The record M, with the variables that are in scope here."""
        assert self.setting is not None
        plain, fields = replace(self, abbreviations={}), [f"the_prior := {self.prior}"]
        for name, label in FIELDS.items():
            if macro := self.setting.functions.get(name):
                value = plain.function(macro.parameters, macro.body).replace(" : R =>", " =>", 1)
            elif name in QUANTITIES:
                value = self.names.get(("call", name), f"fun{' _' * len(QUANTITIES[name].parameters)} => 0")
            else:
                value = self.names["var", name]
            fields.append(f"{label} := {value}")
        return f"{{| {'; '.join(fields)} |}}"

    def text(self, term: Term, context: int = ANYTHING) -> str:
        written, level = self._written(term)
        return f"({written})" if level > context else written

    def _written(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        for head, macro in reversed(list(self.abbreviations.items())):
            if (values := _arguments_of(macro, term)) is not None:
                return self._applied(self.names["macro", head], values)
        if op == "num":
            return str(term.value).replace("/", " / "), 0 if str(term.value).isdigit() else 40
        if op == "var":
            return self.names["var", term.name], 10 if " " in self.names["var", term.name] else 0
        if op == "and" and {args[0].op, args[1].op} <= {"<", "<="} and args[0].args[1] == args[1].args[0]:
            return f"{self.text(args[0])} {args[1].op} {self.text(args[1].args[1], 69)}", 70
        if op in _INFIX:
            symbol, level, left, right = _INFIX[op]
            return f"{self.text(args[0], left)} {symbol} {self.text(args[1], right)}", level
        if op in ("neg", "not"):
            return ("- " if op == "neg" else "~ ") + self.text(args[0], 10), 50 if op == "neg" else 75
        return self._applied(self._head(term.name), args) if op == "call" else self._binder(term)

    def _applied(self, head: str, args: Iterable[Term]) -> tuple[str, int]:
        text = " ".join([head, *(self.text(arg, ARGUMENT) for arg in args)])
        return text, 10 if " " in text else 0

    def _head(self, name: str) -> str:
        if ("call", name) in self.names:
            return self.names["call", name]
        if name in QUANTITIES:
            return f"{FIELDS.get(name, name)} M"
        return f"atomless {self.prior}" if name == "atomless" else _CALLS.get(name, name)

    def _binder(self, term: Term) -> tuple[str, int]:
        op, ends = term.op, term.args[1:]
        endless = [end in (INF, MINUS_INF) for end in ends]
        if op == "of":
            return self.function(*terms.function_parts(term)).replace(" : R =>", " =>", 1), ANYTHING
        if op in terms.SHAPES and any(endless):
            return self._written(spelled_out(term))
        rebinds = self.setting is not None and self.setting.rebinds(term)
        if self.setting is not None and rebinds and term.name in self.setting.prior.parameters:
            term, rebinds = self.setting.write_out(term), False
        inner = self.binding(term.name)
        name, body = (
            inner.names["var", term.name],
            inner.text(term.args[0], CONJUNCT if op[:6] == "exists" else ANYTHING),
        )
        body = f"(let M := {inner.model()} in {body})" if rebinds else body
        if op == "subs":
            return f"let {name} := {self.text(ends[0])} in {body}", ANYTHING
        if op in terms.QUANTIFIERS:
            low, high = (
                [] if none else [self.text(end, 69)] for end, none in zip(ends, endless, strict=True)
            )
            guards = [f"integer {name}"] if op.endswith("_int") else []
            guards += [" <= ".join([*low, name, *high])] if low or high else []
            joint = " -> " if op.startswith("forall") else " /\\ "
            return f"{op.removesuffix('_int')} {name} : R, {joint.join([*guards, body])}", ANYTHING
        if any(endless) and ends != (MINUS_INF, INF):
            raise NotExportable("an integral with one infinite end has no definition in Coq")
        head = f"line_{op}" if any(endless) else f"{op} {self.prior}" if op in terms.OVER_PRIOR else op
        return self._applied(f"{head} (fun {name} => {body})", () if any(endless) else ends)


def _arguments_of(macro: Macro, term: Term) -> list[Term] | None:
    """Those at which the macro is this very term."""
    found: dict[str, Term] = {}

    def fits(pattern: Term, part: Term) -> bool:
        if pattern.op == "var" and pattern.name in macro.parameters:
            return found.setdefault(pattern.name, part) == part
        alike = (pattern.op, pattern.name, len(pattern.args)) == (part.op, part.name, len(part.args))
        return alike and all(map(fits, pattern.args, part.args))

    if macro.body.size < 4 or not fits(macro.body, term) or len(found) < len(macro.parameters):
        return None
    values = [found[name] for name in macro.parameters]
    return values if macro(*values) == term else None
