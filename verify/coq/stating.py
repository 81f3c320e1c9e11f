"""A claim, or one case of it, as a definition in Statements.v."""

from dataclasses import replace

from verify.coq.encoding import SLOTS, Encoded, functions_in
from verify.coq.gallina import CONJUNCT, PREMISE, Printer, comment, wrapped
from verify.coq.library import quantified, uses_prior
from verify.coq.reading import Reading
from verify.trusted.kernel.optimum import with_programme
from verify.trusted.language.terms import Term, called
from verify.trusted.model.quantities import QUANTITIES


class Stated:
    """The claim for all its variables. `encoded` is the same formula as data."""

    def __init__(self, reading: Reading) -> None:
        self.reading, problem = reading, reading.problem
        setting = problem.setting
        self.written = setting.write_out(with_programme(reading.formula, setting))
        self.encoded = Encoded(self.written)
        open_functions = functions_in(self.written)
        names = set().union(
            *map(called, reading.parts), *(called(m.body) for m in problem.abbreviations.values())
        )
        quantities = frozenset(names & QUANTITIES.keys() - open_functions.keys())
        self.has_model = bool(quantities)
        self.has_prior = self.has_model or uses_prior(self.written)
        self.functions = open_functions
        self.variables = sorted(
            {*self.encoded.variables, *reading.formula.free, *(setting.variables if quantities else ())}
        )
        printer = Printer(setting=setting, hidden=quantities)
        for name in self.functions:
            printer = printer.knowing("call", name)
        for name in self.variables:
            printer = printer.knowing("var", name)
        self.printer = printer

    def definition(self, name: str) -> str:
        reading = self.reading
        opening = quantified(self.printer, self.has_prior, self.functions, self.variables)
        printer, lines = self.abbreviated()
        lines += [wrapped(f"{printer.text(term, PREMISE)} ->", 2) for term in reading.hypotheses]
        lines += conclusion(printer, reading.defined, reading.conclusion)
        return "\n".join(filter(None, [f"Definition {name} : Prop :=", wrapped(opening, 2), *lines])) + ".\n"

    def abbreviated(self) -> tuple[Printer, list[str]]:
        """The lines that name the model and the abbreviations, and a printer that uses them."""
        printer = self.printer
        lines = [f"  let M := {printer.model()} in".replace("; ", ";\n" + " " * 14)] if self.has_model else []
        for head, macro in self.reading.problem.abbreviations.items():
            known = {name for kind, name in printer.names if kind == "call"} | printer.hidden
            unknown = (called(macro.body) & {*QUANTITIES, *self.reading.problem.functions}) - known
            needs_prior = uses_prior(macro.body) and not self.has_prior
            if macro.body.size >= 4 and macro.free <= set(self.variables) and not unknown and not needs_prior:
                value, printer = (
                    printer.function(macro.parameters, macro.body),
                    printer.knowing("macro", head),
                )
                printer = replace(printer, abbreviations={**printer.abbreviations, head: macro})
                lines.append(wrapped(f"let {printer.names['macro', head]} := {value} in", 2))
        return printer, lines

    def from_validity(self) -> str:
        """A proof that the definition follows, if the encoded term is valid for every prior."""
        variables = {name: f"v{index}" for index, name in enumerate(self.variables)}
        functions = {f"f{index}": arity for index, arity in enumerate(self.functions.values())}
        padded = (f"fun {' '.join(SLOTS)} => {f} {' '.join(SLOTS[:arity])}" for f, arity in functions.items())
        tables = f"(fun i => nth i [{'; '.join(padded)}] (no_functions O))"
        values = f"(fun i => nth i [{'; '.join(variables[name] for name in self.encoded.variables)}] 0)"
        opening = "intros V P" if self.has_prior else "destruct some_prior as [P]. intros V"
        return (
            f"{' '.join([opening, *functions, *variables.values()])}. exact_no_check (V P {tables} {values})."
        )


def conclusion(printer: Printer, defined: tuple[Term, ...], claim: Term) -> list[str]:
    lines = [wrapped(f"{printer.text(term, CONJUNCT)} /\\", 2) for term in defined]
    last = wrapped(printer.text(claim, CONJUNCT + 1), 2)
    return [f"  {comment('it is defined')}", *lines, f"  {comment('and true')}", last] if lines else [last]
