"""Gathering one claim's own evidence. Whatever is found here goes through the kernel's certificate check."""

import traceback
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from verify.claims.claim import Claim
from verify.judge.evidence import Evidence
from verify.judge.stored import StoredProof
from verify.prover import prove
from verify.search.counterexample import find_example, search
from verify.trusted.allocation.computed import COMPUTED
from verify.trusted.certificate import check_entry, has_one_case
from verify.trusted.errors import InputError, Rejected, VerifyError
from verify.trusted.exact.decide import decide
from verify.trusted.language.statements import MEMBERS, Instance
from verify.trusted.language.verdicts import Verdict
from verify.trusted.model.problem import Problem, elaborate

_COUNTEREXAMPLES = {"fails": Verdict.REFUTED, "undefined": Verdict.ILL_POSED}
# Efforts. Most statements fall to one of these two, at a fraction of the cost of a whole search.
_GLANCE, _QUICK_PROOF = 0.02, 0.1


class Inquiry:
    """The ways to settle a claim. Its hints choose which is tried first, and never what comes of it.

    `checkpoint` gets the evidence before each step that may take long, in case that step is cut short.
    """

    def __init__(
        self,
        claim: Claim,
        effort: int,
        seed: int,
        evidence: Evidence | None = None,
        checkpoint: Callable[[Evidence], None] = lambda evidence: None,
    ) -> None:
        self.claim, self.effort, self.seed, self.checkpoint = claim, effort, seed, checkpoint
        self.problem: Problem = elaborate(claim.statement)
        self.found = evidence or Evidence()

    @property
    def closed(self) -> bool:
        return self.found.checked is not None or bool(self.found.conflict) or self.found.interrupted

    def gather(self, stored: StoredProof | None = None, cross_check: bool = True) -> Evidence:
        """Without `cross_check`, mpmath is not asked about the claim's stored witness."""
        claim = self.claim
        if claim.witness is not None:
            self._try_witness(claim.witness, "the stored witness", claim.expected, cross_check)
        if stored is not None and not self.closed:
            self._try_stored(stored)
        if claim.example is not None and not self.closed:
            self._try_example(claim.example)
        believed = claim.proof is not None or claim.expected in (Verdict.PROVED, Verdict.VACUOUS)
        if not self.closed and not believed:
            self._try_quickly()
        if not self.closed and not believed:
            self.look_for_counterexample(effort=1)
        if not self.closed:
            self._try_proving(self.effort)
        return self.found

    def _try_quickly(self) -> None:
        self.look_for_counterexample(_GLANCE)
        if self.closed:
            return
        if self.found.example is not None:
            self._try_proving(_QUICK_PROOF)
        else:
            self._try_proof(Verdict.VACUOUS, _QUICK_PROOF)
        self.found.open_goal = ""

    def look_for_counterexample(self, effort: float, **workers: Any) -> Evidence:
        result = search(self.problem, effort=effort, seed=self.seed, hints=self._hints(), **workers)
        self.found.search, self.found.effort = result, effort
        self.found.example = self.found.example or result.example
        for instance, likely in ((result.witness, Verdict.REFUTED), (result.undefined_at, Verdict.ILL_POSED)):
            if instance is not None and self.found.witness is None:
                self._try_witness(instance, "the search's witness", likely)
        self.checkpoint(self.found)
        return self.found

    def _hints(self) -> tuple[Instance, ...]:
        return tuple(filter(None, [self.found.example]))

    def _try_example(self, example: Instance) -> None:
        """An example that leaves some variables open is completed by a search."""
        try:
            decision = decide(self.problem, example, COMPUTED)
            if decision.status == "inadmissible" and (whole := self._completed(example)) is not None:
                example, decision = whole, decide(self.problem, whole, COMPUTED)
        except InputError as error:
            self.found.remarks.append(f"the given example cannot be read ({error})")
            return
        if decision.status == "holds":
            self.found.example = example
        elif decision.status in _COUNTEREXAMPLES:
            self._try_witness(example, "the given example", _COUNTEREXAMPLES[decision.status])
        else:
            self.found.remarks.append(
                f"the given example is of no use ({decision.status}: {decision.detail})"
            )

    def _completed(self, part: Instance) -> Instance | None:
        statement = self.problem.statement
        if not set(part.values) <= set(self.problem.variables) or part.functions:
            return None
        members = {name: text for name in MEMBERS if (text := getattr(part, name))}
        pins = [f"{name} == ({value})" for name, value in part.values.items()]
        model = replace(statement.model, **members)
        whole = find_example(elaborate(replace(statement, given=(*statement.given, *pins), model=model)))
        return whole and replace(whole, **members)

    def _try_witness(
        self, witness: Instance, name: str, likely: str | None, cross_check: bool = True
    ) -> None:
        """Deciding a witness can be dear, so the kernel is asked first, for the `likely` verdict."""
        found, guess = self.found, Verdict.ILL_POSED if likely == Verdict.ILL_POSED else Verdict.REFUTED
        if found.checked is None and self._submit(guess, witness=witness.to_json()):
            status, detail = "fails" if guess == Verdict.REFUTED else "undefined", found.checked.detail  # type: ignore[attr-defined]
        else:
            try:
                decision = decide(self.problem, witness, COMPUTED)
            except InputError as error:
                found.remarks.append(f"{name} cannot be read ({error})")
                return
            status, detail = decision.status, decision.detail
            if status not in _COUNTEREXAMPLES:
                found.remarks.append(f"{name} is no counterexample ({status}: {detail})")
                return
            if found.checked is not None:
                found.conflict = f"a proof was accepted, and yet {detail}"
            else:
                self._submit(_COUNTEREXAMPLES[status], witness=witness.to_json())
        found.witness = witness
        self.checkpoint(found)
        if cross_check:
            from verify.symbolic.second_path.confirmation import confirm

            second = confirm(self.problem, witness, computed=COMPUTED, status=status)
            found.confirmation = second.detail
            if second.agrees is False and not found.conflict:
                found.conflict = f"{detail}, but mpmath disagrees: {second.detail}"

    def _try_stored(self, stored: StoredProof) -> None:
        fields = {name: stored.entry[name] for name in ("proof", "example") if name in stored.entry}
        if self._submit(Verdict.PROVED if "example" in fields else Verdict.VACUOUS, **fields):
            self.found.lemmas = stored.lemmas
            self.found.example = Instance.from_json(fields["example"]) if "example" in fields else None
        self.found.open_goal = ""

    def _try_proving(self, effort: float) -> None:
        claim, found = self.claim, self.found
        if claim.expected == Verdict.VACUOUS and self._try_proof(Verdict.VACUOUS, effort):
            return
        found.example = found.example or find_example(self.problem)
        if found.example is not None and has_one_case(self.problem):
            self._submit(Verdict.PROVED, example=found.example.to_json())
        elif claim.obligation and claim.proof is None:
            return  # the automatic tactics are known to fall short
        elif found.example is not None:
            self._try_proof(Verdict.PROVED, effort, example=found.example.to_json())
        elif claim.expected != Verdict.VACUOUS and not self._try_proof(Verdict.VACUOUS, effort):
            self._prove_without_example()

    def _prove_without_example(self) -> None:
        """Only an instance shows that a proof is not of an empty case, so look harder for one."""
        self.found.open_goal = ""
        if self.found.search is None:
            self.look_for_counterexample(effort=1)
        if self.closed:
            return
        if self.found.example is not None:
            self._try_proof(Verdict.PROVED, self.effort, example=self.found.example.to_json())
        elif self.claim.proof is not None and self._run_tactics(self.effort, vacuous=False) is not None:
            self.found.remarks.append("the proof goes through, so give the claim an `example`")

    def _try_proof(self, verdict: Verdict, effort: float, **fields: Any) -> bool:
        proved = self._run_tactics(effort, vacuous=verdict == Verdict.VACUOUS)
        if proved is None or not self._submit(verdict, proof=proved.proof, **fields):
            return False
        self.found.lemmas, self.found.open_goal = tuple(proved.lemmas), ""
        return True

    def _run_tactics(self, effort: float, vacuous: bool) -> Any:
        from verify.library.tactics import ModelLibrary

        try:
            return prove(self.claim, vacuous=vacuous, effort=effort, library=ModelLibrary(self.claim.id))
        except VerifyError as error:
            self.found.open_goal = str(error)
        except Exception as error:  # a script is anyone's code, and its slip must not stop the other claims
            place = traceback.extract_tb(error.__traceback__)[-1]
            self.found.open_goal = (
                f"the proof raised {type(error).__name__}: {error} (in {place.name}, line {place.lineno})"
            )
        return None

    def _submit(self, verdict: Verdict, **fields: Any) -> bool:
        entry = {
            "id": self.claim.id,
            "verdict": verdict.value,
            "statement": self.claim.statement.to_json(),
            **fields,
        }
        try:
            self.found.checked = check_entry(entry, COMPUTED)
        except (Rejected, InputError) as error:
            if "witness" not in fields:
                self.found.open_goal = f"the kernel rejects the evidence: {error}"
            return False
        self.found.entry = entry
        return True
