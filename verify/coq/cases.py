"""One case of a claim, a counterexample above all, as a statement with its proof by evaluation."""

from functools import cache

from flint import fmpq

from verify.coq.encoding import Encoded
from verify.coq.evaluating import Evaluation, needs_enclosures, never_negative, univariate
from verify.coq.gallina import CONJUNCT, Printer, wrapped
from verify.coq.library import uses_prior
from verify.coq.reading import NotExportable, all_of
from verify.coq.stating import Stated, conclusion
from verify.trusted.exact.instances import concrete_setting, read_functions
from verify.trusted.kernel.normal import variable
from verify.trusted.language.macros import Macro, expand
from verify.trusted.language.parser import parse_expression
from verify.trusted.language.statements import Instance
from verify.trusted.language.terms import ZERO, Term, apply, bind, call, called, conjunction, substitute, var


class Case:
    """The hypotheses hold, the conclusion is defined, and it is true, or with `fails` false."""

    def __init__(self, stated: Stated, instance: Instance, fails: bool) -> None:
        self.stated, self.fails = stated, fails
        reading = stated.reading
        if "optimum" in called(reading.formula):
            raise NotExportable("Coq cannot evaluate optimum()")
        self._member, _ = concrete_setting(reading.problem, instance)
        self._values = {name: parse_expression(instance.values.get(name, "0")) for name in stated.variables}
        self._functions = self._chosen_functions(instance)
        self._claim = apply("not", reading.conclusion) if fails else reading.conclusion
        self._prior: list[Term] = []  # what the statement says of the prior's density
        self._atoms: list[tuple[fmpq, fmpq]] = []
        self._shape = ZERO
        evaluation = self._source() if uses_prior(stated.written) else Evaluation()
        parts = all_of([*reading.hypotheses, *reading.defined, self._claim])
        written = expand(reading.problem.setting.write_out(parts), self._functions, bare=False)
        closed = all_of([*self._prior, substitute(written, self._values)])
        self.needs_enclosures = needs_enclosures(evaluation.of(closed, {}))
        self._moments = evaluation.degree + 1
        self.encoded = Encoded(closed, keep_shapes=True)

    def _chosen_functions(self, instance: Instance) -> dict[str, Macro]:
        chosen = dict(self._member.functions)
        for name, given in read_functions(instance.functions, self.stated.reading.problem.functions).items():
            parameters = tuple(f"{each}'" for each in self.stated.reading.problem.functions[name])
            body = given.elsewhere(*map(var, parameters)) if given.elsewhere else ZERO
            for point, entry in given.table.items():
                here = (
                    apply("==", var(x), parse_expression(str(at)))
                    for x, at in zip(parameters, point, strict=True)
                )
                body = call("if", conjunction(here), entry.body, body)
            chosen[name] = Macro(parameters, body)
        if missing := self.stated.functions.keys() - chosen.keys():
            raise NotExportable(f"the case does not say what {min(missing)} is")
        return {
            name: macro.with_private_parameters()
            for name, macro in chosen.items()
            if name in self.stated.functions
        }

    def _source(self) -> Evaluation:
        prior = self._member.prior
        if prior.shape is not None:
            self._shape = substitute(prior.shape, {k: v for k, v in self._values.items() if k != "p"})
            density = univariate(Evaluation().of(self._shape, {"p": variable("p")}), "p")
            if density is None or not never_negative(density):
                raise NotExportable("Coq evaluates under a polynomial density, or under atoms, only")
            self._prior = [bind("prior_density", "p", self._shape)]
            return Evaluation(
                cache(lambda n: density.left_shift(n).integral()(1) / density.integral()(1)), density
            )
        if not prior.components or any(component.family != "atom" for component in prior.components):
            raise NotExportable("Coq evaluates under a polynomial density, or under atoms, only")
        self._atoms = [(self._rational(c.weight), self._rational(c.parameters[0])) for c in prior.components]
        return Evaluation(lambda n: sum((weight * x**n for weight, x in self._atoms), fmpq()))

    def _rational(self, term: Term) -> fmpq:
        if (value := Evaluation().of(substitute(term, self._values), {}).value) is None:
            raise NotExportable(f"the prior has the irrational number {term}")
        return value

    def _arguments(self) -> dict[str, str]:
        """The Coq text of each function and variable, in the order of the claim's `forall`."""
        plain, names = Printer(), self.stated.printer.names
        found = {
            names["call", name]: plain.function(
                self._functions[name].parameters, substitute(self._functions[name].body, self._values)
            )
            for name in self.stated.functions
        }
        return found | {names["var", name]: plain.text(value) for name, value in self._values.items()}

    def definition(self, name: str) -> str:
        reading, (printer, lines) = self.stated.reading, self.stated.abbreviated()
        opening = [f"Definition {name} : Prop :=", "  exists prior : Prior," * self.stated.has_prior]
        opening += [wrapped(f"{Printer().text(term)} /\\", 2) for term in self._prior]
        if self._atoms:
            mean = "".join(f"{w.p} / {w.q} * f ({x.p} / {x.q}) + (" for w, x in self._atoms)
            opening.append(
                wrapped(f"(forall f, expect prior f = {mean[:-1]}0{')' * (len(self._atoms) - 1)}) /\\", 2)
            )
        opening.append(
            wrapped(" ".join(f"let {x} := {value} in" for x, value in self._arguments().items()), 2, 0)
        )
        lines += [wrapped(f"{printer.text(term, CONJUNCT)} /\\", 2) for term in reading.hypotheses]
        return (
            "\n".join(filter(None, [*opening, *lines, *conclusion(printer, reading.defined, self._claim)]))
            + ".\n"
        )

    def proof(self, term: str) -> str:
        """Of the definition, given the name of the encoded term."""
        finish = "by_enclosure" if self.needs_enclosures else "by_evaluation"
        meaning = "(V no_functions (fun _ => 0))"
        if self._atoms:
            atoms = "; ".join(f"({w.p} # {w.q}, {x.p} # {x.q})" for w, x in self._atoms)
            found = f"destruct (true_with_atoms [{atoms}]%Q {self._moments} {term}) as [P [D V]]"
            return f"{found}; [{finish}|]. exists P. split; [exact D | exact_no_check {meaning}]."
        if self._prior:
            shape = Encoded(self._shape).text()
            found = f"destruct (true_with_density ({shape}) {self._moments} {term}) as [P V]"
        else:
            found = f"destruct (true_without_prior {term}) as [P V]"
        return (
            f"{found}; [{finish}|]. {'exists P. ' if self.stated.has_prior else ''}exact_no_check {meaning}."
        )

    def refutation(self, counterexample: str) -> str:
        """A proof that the claim is false, from that of its counterexample."""
        reading = self.stated.reading
        met = [f"H{index}" for index in range(len(reading.hypotheses))]
        parts = [*(["P"] if self.stated.has_prior else []), *(["_"] if self._prior or self._atoms else [])]
        pattern = [*parts, *met, *["_"] * len(reading.defined), "N"]
        applied = " ".join(["S", *parts[:1], *(f"({value})" for value in self._arguments().values()), *met])
        last = f"{'(proj2 ' * len(reading.defined)}({applied}){')' * len(reading.defined)}"
        opened = (
            f"destruct {counterexample} as ({' & '.join(pattern)})"
            if pattern[1:]
            else f"pose proof {counterexample} as N"
        )
        return f"intro S. {opened}. exact (N {last})."
