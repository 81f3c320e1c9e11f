"""From the entries of certificates to the files of a Coq project."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from hashlib import blake2b
from typing import Any

from verify.coq import layout
from verify.coq.cases import Case
from verify.coq.encoding import SLOTS, Encoded
from verify.coq.evaluating import Evaluation, needs_enclosures
from verify.coq.gallina import comment, identifier
from verify.coq.library import axiom_name, axioms, proved_axioms, uses_prior
from verify.coq.reading import NotExportable, read, read_as_vacuous
from verify.coq.stating import Stated
from verify.coq.steps import Fact, Steps
from verify.trusted.errors import Rejected
from verify.trusted.kernel.definedness import sequent
from verify.trusted.kernel.formulas import FALSE
from verify.trusted.kernel.replay import Replay
from verify.trusted.language.parser import parse_formula
from verify.trusted.language.statements import Instance, Statement
from verify.trusted.model.problem import elaborate
from verify.trusted.model.quantities import QUANTITIES


@dataclass(frozen=True)
class Exported:
    """A claim's theorem in Theorems.v. `hypotheses` are the axioms without a Coq proof that it takes."""

    id: str
    verdict: str
    kind: str  # proof, counterexample, case or parts
    theorem: str
    proposition: str
    hypotheses: tuple[str, ...] = ()
    steps: int = 0


@dataclass(frozen=True)
class Project:
    files: Mapping[str, str]
    exported: Mapping[str, Exported]
    refused: Mapping[str, str]  # the reason, by id


def export(entries: Mapping[str, Any], subjects: Iterable[str]) -> Project:
    """The subjects with all that they rest on. Nothing here is believed: Coq checks what is written."""
    builder = _Builder(entries)
    for subject in subjects:
        builder.add(subject)
    return Project(
        layout.files(builder.text, [each.theorem for each in builder.exported.values()]),
        builder.exported,
        builder.refused,
    )


@dataclass(frozen=True)
class _Cited:
    """What a proof may cite: its term, and how to say that it is valid, given the hypotheses by name."""

    encoded: Encoded
    name: str
    hypotheses: tuple[str, ...] = ()

    @property
    def validity(self) -> str:
        return " ".join([f"Links.{self.name}_valid", *map(_assumed, self.hypotheses)])


def _assumed(axiom: str) -> str:
    return f"assumed_{axiom_name(axiom)}"


def _binders(hypotheses: Iterable[str]) -> str:
    return "".join(f" ({_assumed(axiom)} : Axioms.{axiom_name(axiom)})" for axiom in hypotheses)


@dataclass
class _Builder:
    entries: Mapping[str, Any]
    text: layout.Text = field(default_factory=layout.Text)
    exported: dict[str, Exported] = field(default_factory=dict)
    refused: dict[str, str] = field(default_factory=dict)
    cited: dict[Fact, _Cited] = field(default_factory=dict)
    names: set[str] = field(default_factory=lambda: set(QUANTITIES))

    def add(self, claim: str) -> Exported | None:
        if claim not in self.exported and claim not in self.refused:
            self.refused[claim] = "it rests on itself"
            try:
                self.exported[claim] = self._exported(claim)
                del self.refused[claim]
            except (NotExportable, Rejected) as error:
                self.refused[claim] = str(error)
        return self.exported.get(claim)

    def _name(self, text: str) -> str:
        """Generated names add a suffix with two underscores, which no claim's name has."""
        name = identifier(re.sub(r"[^A-Za-z0-9]+", "_", text).strip("_"), self.names)
        self.names.add(name)
        return name

    def _exported(self, claim: str) -> Exported:
        if (entry := self.entries.get(claim)) is None:
            raise NotExportable("it has no certificate")
        if entry["verdict"] == "ill-posed":
            raise NotExportable("it is ill-posed, and in Coq every expression has a value")
        if "parts" in entry:
            return self._by_parts(entry)
        return self._proof(entry) if "proof" in entry else self._case(entry)

    def _beneath(self, claim: str) -> Exported:
        if (found := self.add(claim)) is None:
            reason = self.refused[claim]
            raise NotExportable(
                reason if reason.startswith("it rests on ") else f"it rests on {claim}: {reason}"
            )
        return found

    def _theorem(self, name: str, proposition: str, hypotheses: tuple[str, ...], proof: str) -> None:
        self.text.theorems.append(
            f"Theorem {name}{_binders(hypotheses)} : {proposition}.\nProof. {proof} Qed.\n"
        )

    def _by_parts(self, entry: Any) -> Exported:
        claim, verdict = entry["id"], entry["verdict"]
        names = [part for part in entry["parts"] if self.entries.get(part, {}).get("verdict") == verdict]
        if verdict == "refuted":  # one false part is enough
            names = [part for part in names if self.add(part)][:1] or names[:1]
        parts = [self._beneath(part) for part in names]
        name = self._name(f"{claim} fails" if verdict == "refuted" else claim)
        hypotheses = tuple(sorted({axiom for part in parts for axiom in part.hypotheses}))
        body = " /\\\n  ".join(
            f"({part.proposition})" if " " in part.proposition else part.proposition for part in parts
        ).replace("Statements.", "")
        self.text.statements.append(
            f"{comment(f'{claim} is {verdict} by its parts.')}\nDefinition {name} : Prop :=\n  {body}.\n"
        )
        proofs = [f"({' '.join([part.theorem, *map(_assumed, part.hypotheses)])})" for part in parts]
        joined = "".join(f"(conj {proof} " for proof in proofs[:-1]) + proofs[-1] + ")" * (len(proofs) - 1)
        self._theorem(name, f"Statements.{name}", hypotheses, f"exact {joined}.")
        return Exported(claim, verdict, "parts", name, f"Statements.{name}", hypotheses)

    def _proof(self, entry: Any) -> Exported:
        claim, verdict, statement = entry["id"], entry["verdict"], Statement.from_json(entry["statement"])
        problem = elaborate(statement)
        reading, replay = read(problem), Replay(entry["proof"])
        asked, shown = sequent(problem), replay.conclusion
        goals = (FALSE, asked.vacuity) if verdict == "vacuous" else (asked.goal,)
        if shown.formula not in goals or not shown.assumptions <= set(asked.hypotheses):
            raise NotExportable(
                "its proof is of an earlier release's reading of the statement: prove it again"
            )
        if verdict == "vacuous":
            reading = read_as_vacuous(problem, shown.formula == FALSE)
        stated = Stated(reading)
        steps = Steps(replay.theorems, stated.encoded, lambda fact: self._cite(fact).encoded)
        facts, name = [self.cited[fact] for fact in steps.facts], self._name(claim)
        hypotheses = tuple(sorted({axiom for fact in facts for axiom in fact.hypotheses}))
        self.text.statements.append(
            f"{comment(f'{claim} is {verdict}: {statement.shows}')}\n{stated.definition(name)}"
        )
        self.text.terms.append(f"Definition {name}_ : term :=\n  {stated.encoded.text()}.\n")
        listed = f"[{'; '.join(f'Terms.{fact.name}' for fact in facts)}]"
        part = self.text.add_proof(
            f"{comment(claim)}\n{steps.text(f'{name}_')}"
            f"Lemma {name}__checked : check {listed} {name}__table {name}__steps Terms.{name}_ = Accepted.\n"
            "Proof. vm_cast_no_check (eq_refl Accepted). Qed.\n"
            f"Lemma {name}__stated : (forall P, valid P Terms.{name}_) -> Statements.{name}.\n"
            f"Proof. {stated.from_validity()} Qed.\n"
        )
        valid = (
            "".join(f"(Forall_cons _ ({fact.validity} P) " for fact in facts)
            + "(Forall_nil _)"
            + ")" * len(facts)
        )
        self.text.links.append(
            f"Lemma {name}__valid{_binders(hypotheses)} P : valid P Terms.{name}_.\n"
            f"Proof. exact (check_sound P {listed} _ _ _ {valid} {part}.{name}__checked). Qed.\n"
        )
        cited = _Cited(stated.encoded, f"{name}_", hypotheses)
        if verdict == "proved":
            self.cited["lemma", claim] = cited
        self._theorem(
            name, f"Statements.{name}", hypotheses, f"exact ({part}.{name}__stated ({cited.validity}))."
        )
        return Exported(claim, verdict, "proof", name, f"Statements.{name}", hypotheses, len(replay.theorems))

    def _case(self, entry: Any) -> Exported:
        claim, verdict, statement = entry["id"], entry["verdict"], Statement.from_json(entry["statement"])
        stated, fails = Stated(read(elaborate(statement))), verdict == "refuted"
        case = Case(stated, Instance.from_json(entry["witness" if fails else "example"]), fails)
        general, kind = self._name(claim), "counterexample" if fails else "case"
        name = self._name(f"{claim} {kind}")
        # A mixture gives no hypothesis on the prior, so the claim's own Coq statement would say too much.
        prior = stated.reading.problem.setting.prior
        denied = fails and (not prior.components or prior.family in ("beta", "density"))
        claimed = f"{stated.definition(general)}\n" if denied else ""
        self.text.statements.append(
            f"{comment(f'{claim} is {verdict}: {statement.shows}')}\n{claimed}{case.definition(name)}"
        )
        text = (
            f"{comment(claim)}\nDefinition {name}_ : term :=\n  {case.encoded.text()}.\n"
            f"Lemma {name}__found : Statements.{name}.\nProof. {case.proof(f'{name}_')} Qed.\n"
        )
        if denied:
            text += f"Lemma {name}__refutes : ~ Statements.{general}.\n"
            text += f"Proof. {case.refutation(f'{name}__found')} Qed.\n"
        part = self.text.add_case(text, case.needs_enclosures)
        proposition, proof = f"Statements.{name}", f"{part}.{name}__found"
        if denied:
            proposition += f" /\\ ~ Statements.{general}"
            proof = f"(conj {proof} {part}.{name}__refutes)"
        self._theorem(name, proposition, (), f"exact {proof}.")
        return Exported(claim, verdict, kind, name, proposition)

    def _cite(self, fact: Fact) -> _Cited:
        rule, what = fact
        if fact not in self.cited and rule == "lemma":
            self._beneath(what)
            if fact not in self.cited:
                raise NotExportable(f"it rests on {what}, which is settled by one case and has no proof")
        elif fact not in self.cited:
            self.cited[fact] = self._axiom(what) if rule == "axiom" else self._computation(what)
        return self.cited[fact]

    def _axiom(self, axiom: str) -> _Cited:
        term, proved = axioms()[axiom], proved_axioms().get(axiom)
        cited = _Cited(Encoded(term), f"axiom__{axiom_name(axiom)}", () if proved else (axiom,))
        functions = [
            f"(fun {' '.join(SLOTS[:n])} => F {i}%nat {' '.join(SLOTS[:n].ljust(len(SLOTS), '0'))})"
            for i, n in enumerate(cited.encoded.functions.values())
        ]
        values = [f"(e {i}%nat)" for i in range(len(cited.encoded.variables))]
        proof = " ".join(
            [".".join(proved) if proved else _assumed(axiom), *["P"] * uses_prior(term), *functions, *values]
        )
        self.text.modules |= set(proved[:1] if proved else ())
        self.text.terms.append(f"Definition {cited.name} : term :=\n  {cited.encoded.text()}.\n")
        self.text.links.append(
            f"Lemma {cited.name}_valid{_binders(cited.hypotheses)} P : valid P Terms.{cited.name}.\n"
            f"Proof. intros F e. exact_no_check ({proof}). Qed.\n"
        )
        return cited

    def _computation(self, text: str) -> _Cited:
        term = parse_formula(text)
        enclosed = needs_enclosures(Evaluation().of(term, {}))
        cited = _Cited(Encoded(term), f"computed__{blake2b(text.encode(), digest_size=6).hexdigest()}")
        self.text.terms.append(
            f"{comment(text)}\nDefinition {cited.name} : term :=\n  {cited.encoded.text()}.\n"
        )
        part = self.text.add_case(
            f"Lemma {cited.name} : forall P, valid P Terms.{cited.name}.\n"
            f"Proof. apply true_for_any_prior. {'by_enclosure' if enclosed else 'by_evaluation'}. Qed.\n",
            enclosed,
        )
        self.text.links.append(f"Definition {cited.name}_valid := {part}.{cited.name}.\n")
        return cited
