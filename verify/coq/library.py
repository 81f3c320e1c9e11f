"""The Coq files that every project has: those written by hand, and those written from the tables."""

import re
from functools import cache
from importlib.resources import files

from verify.coq.encoding import Encoded
from verify.coq.gallina import FIELDS, WIDTH, Printer, comment, function_type, identifier, wrapped
from verify.trusted.kernel import optimum
from verify.trusted.kernel.axioms import AXIOMS
from verify.trusted.language import builtins, terms
from verify.trusted.language.parser import parse
from verify.trusted.language.statements import Model
from verify.trusted.language.terms import Term
from verify.trusted.model.quantities import QUANTITIES
from verify.trusted.model.setting import parse_model

MODEL_IMPORT = 'Set Warnings "-notation-overridden".\nFrom Audit Require Import Model.'
_MODEL = """\
(* The paper's model. Sizes are shares of the initial pool, and `expect` is the mean under the prior. *)
From Audit Require Export Language.

Set Warnings "-notation-overridden".
Notation "x ^ a" := (power x a) : R_scope.

Record model := {
  the_prior : Prior;       (* of the probability p to fail in a step *)
  signal : R -> R;         (* s(p), the chance of a positive observation *)
  utility : R -> R -> R;   (* u(p, t), the gain from treating at time t *)
  density : R -> R;        (* shape(p), a multiple of the prior's density where a hypothesis says so *)
  observations : R -> R;   (* signals shown by time t *)
  survival : R -> R;       (* the chance to survive one step *)
  horizon : R;             (* T *)
  budget : R               (* B *)
}.
"""


@cache
def theories() -> dict[str, str]:
    """The files written by hand, by module name."""
    found = (path for path in files("verify.coq").joinpath("theories").iterdir() if path.name.endswith(".v"))
    return dict(sorted((path.name.removesuffix(".v"), path.read_text()) for path in found))


@cache
def axioms() -> dict[str, Term]:
    """All that the rule `axiom` may cite."""
    return {name: parse(text) for name, text in AXIOMS.items()} | {
        name: optimum.fact(name) for name in optimum.FACTS
    }


def axiom_name(axiom: str) -> str:
    return identifier(axiom, ())


@cache
def proved_axioms() -> dict[str, tuple[str, str]]:
    """For each axiom that has a proof, its module and its theorem. Coq checks that it is one."""
    pattern = r"^Theorem (\w+) : Axioms\.([\w']+)\.$"
    proofs = {
        stated: (module, theorem)
        for module, text in theories().items()
        for theorem, stated in re.findall(pattern, text, re.MULTILINE)
    }
    return {axiom: proofs[axiom_name(axiom)] for axiom in axioms() if axiom_name(axiom) in proofs}


def uses_prior(written: Term) -> bool:
    return any(part.op in terms.OVER_PRIOR or part.name == "atomless" for part in terms.subterms(written))


def quantified(printer: Printer, prior: bool, functions: dict[str, int], variables: list[str]) -> str:
    """The opening `forall`, in the order in which `Encoded` numbers things."""
    groups = ["(prior : Prior)"] if prior else []
    groups += [
        f"({printer.names['call', name]} : {function_type(arity)})" for name, arity in functions.items()
    ]
    groups += [f"({' '.join(printer.names['var', name] for name in variables)} : R)"] if variables else []
    return f"forall {' '.join(groups)}," if groups else ""


def model_file() -> str:
    lines = [_MODEL, comment("Functions that are defined by others.")]
    for name, entry in builtins.CALLS.items():
        if entry.definition:
            lines.append(_definition(name, Printer(), entry.parameters, parse(entry.definition)))
    fields = {("var", name): f"{FIELDS[name]} M" for name in ("T", "B")}
    for name, quantity in QUANTITIES.items():
        if quantity.definition or name == "optimum":
            body = optimum.with_programme(
                parse(quantity.definition or quantity.signature), parse_model(Model())
            )
            printer = Printer(fields, hidden=frozenset(terms.called(body) - {"f"}), prior="(the_prior M)")
            lines += ["", comment(quantity.meaning), _definition(name, printer, quantity.parameters, body)]
    return "\n".join(lines) + "\n"


def _definition(name: str, printer: Printer, parameters: tuple[str, ...], body: Term) -> str:
    head = ["(M : model)"] if name in QUANTITIES else []
    if name in terms.INTEGRANDS:
        printer, parameters = printer.knowing("call", "f"), parameters[1:]
        head.append(f"(f : {function_type(len(terms.INTEGRANDS[name]))})")
    for parameter in parameters:
        printer = printer.knowing("var", parameter)
    head += [f"({' '.join(printer.names['var', each] for each in parameters)} : R)"] if parameters else []
    opening, text = f"Definition {name} {' '.join(head)} :=", f"{printer.text(body)}."
    return f"{opening} {text}" if len(opening) + len(text) < WIDTH else f"{opening}\n{wrapped(text, 2)}"


def axioms_file() -> str:
    lines = [comment("The kernel's axioms, as statements. None is assumed here."), MODEL_IMPORT]
    for name, term in axioms().items():
        printer, encoded = Printer(), Encoded(term)
        for kind, names in (("call", encoded.functions), ("var", encoded.variables)):
            for each in names:
                printer = printer.knowing(kind, each)
        opening = quantified(printer, uses_prior(term), encoded.functions, encoded.variables)
        lines += ["", wrapped(f"Definition {axiom_name(name)} : Prop := {opening} {printer.text(term)}.", 0)]
    return "\n".join(lines) + "\n"
