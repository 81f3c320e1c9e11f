"""The same claims in a model with other observations or another survival.

Each claim is stated anew in that model and judged anew. Its script is only a hint: every lemma that it cites
is carried over too, and must be proved there.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from proofs_check.catalogue import Catalogue, root
from proofs_check.notes import Carrying
from verify import Claim, Model, VerifyError
from verify.judge.findings import index
from verify.trusted.exact.decide import decide
from verify.trusted.kernel.translate import translate
from verify.trusted.language.parser import parse
from verify.trusted.language.terms import COMPARISONS, ONE, Term, called, subterms, var
from verify.trusted.model.problem import elaborate
from verify.trusted.model.quantities import COMPUTED
from verify.trusted.model.setting import parse_model

SUFFIX = "@other-dynamics"
_COUNTS = {text: f"{text[:-1]}observations(t)" for text in ("k < t", "k <= t", "0 <= k < t", "0 <= k <= t")}
_HINTS = {"witness": ("fails", "undefined"), "example": ("holds", "fails")}
_TIME, _STAYS = var("t"), parse("1 - mu(t, k) - stilde(t, k)")


@dataclass(frozen=True)
class Carried:
    """`withheld` says why a claim cannot be stated in the model. `unchanged` claims do not mention it."""

    catalogue: Catalogue
    withheld: Mapping[str, str]
    unchanged: frozenset[str]


def carry(catalogue: Catalogue, names: Sequence[str], dynamics: Model) -> Carried:
    """The named claims, or else all the results, with their parts and the repairs of the results."""
    parse_model(dynamics)
    selected = catalogue.select(names)
    named = {catalogue.resolve(name) for name in names}
    heads = [c for c in selected if c.kind == "result" or c.id in named or catalogue.files]
    heads += [c for c in selected if c.kind == "repair" and c.mends in {head.id for head in heads}]
    carrier = _Carrier(catalogue, dynamics, index(heads or selected))
    claims = index(map(carrier.claim, heads or selected))
    unchanged = frozenset(name for name, claim in carrier.chosen.items() if carrier.is_unchanged(claim))
    return Carried(Catalogue(claims, files=catalogue.files), carrier.withheld, unchanged)


def renamed(certificate: dict[str, Any], carried: Sequence[str]) -> dict[str, Any]:
    """The certificate under ids of its own, since these statements are not the paper's."""

    def name(old: str) -> str:
        return old + SUFFIX * (old in carried)

    def entry(old: Mapping[str, Any]) -> dict[str, Any]:
        new = {**old, "id": name(old["id"])}
        if "parts" in old:
            new["parts"] = list(map(name, old["parts"]))
        if "proof" in old:
            steps = [[s[0], name(s[1]), *s[2:]] if s[0] == "lemma" else s for s in old["proof"]["steps"]]
            new["proof"] = {**old["proof"], "steps": steps}
        return new

    return {**certificate, "id": name(certificate["id"]), "claims": list(map(entry, certificate["claims"]))}


def spelled_out(claim: Claim, dynamics: Model) -> list[str]:
    """The parts of a formula that seem to write by hand what these dynamics change."""
    problem, setting = elaborate(claim.statement), parse_model(dynamics)
    parts = [part for formula in (problem.conclusion, *problem.given) for part in subterms(formula)]
    found = [part for part in parts if part == _STAYS]
    if setting.survival != parse(Model.survival):
        found += filter(_is_survival, parts)
    if setting.observations != _TIME:
        found += (each for part in parts for each in _counting_to_t(part))
    return list(dict.fromkeys(map(str, found)))


def _is_survival(term: Term) -> bool:
    if term.op == "^" and term.args[1].free & {"t", "T"} and term.args[0].op == "-":
        return term.args[0].args[0] == ONE and "s" not in called(term.args[0])
    return term.op == "-" and term.args[0] == ONE and term.args[1].name in ("p", "p1", "p2", "mean")


def _counting_to_t(term: Term) -> Iterator[Term]:
    is_count = term.op == "call" and term.name in ("binomial", "chance", "misrank", "tie")
    is_range = term.op in ("sum", "prod", "forall_int", "exists_int") and term.name in ("k", "j", "i")
    if is_count and "t" in term.args[0].free:
        yield term
    elif is_range and "t" in term.args[2].free and "observations" not in called(term.args[2]):
        yield parse(f"{term.name} <= {term.args[2]}")
    elif term.op in COMPARISONS | {"^"} and "t" in term.args[1].free and not called(term.args[1]):
        is_power = term.op == "^" and len(term.args[1].free - {"T"}) > 1
        yield from [term] if is_power or (term.op != "^" and term.args[0] == var("k")) else ()


class _Carrier:
    def __init__(self, catalogue: Catalogue, dynamics: Model, chosen: Mapping[str, Claim]) -> None:
        self.dynamics, self.chosen = dynamics, chosen
        self.notes = {note.result: note for note in catalogue.noted(Carrying)}
        self.withheld: dict[str, str] = {}
        self._claims: dict[str, Claim] = {}

    def claim(self, claim: Claim) -> Claim:
        if claim.id not in self._claims:
            self._claims[claim.id] = self._carried(claim)
        return self._claims[claim.id]

    def _carried(self, claim: Claim) -> Claim:
        is_chosen = claim.id in self.chosen
        if not is_chosen and self.is_unchanged(claim):
            return claim
        note = self.notes.get(root(claim.id)) if is_chosen else None
        if note is not None and claim.id.count("/") > 1 and note.is_possible:
            note = None  # a part of a repair is a formula of ours, and no note speaks of it
        name = claim.id if is_chosen else claim.id + SUFFIX
        bare = replace(claim, id=name, cites=(), reading="", comment=note.remark if note else "")
        if note is not None and not note.is_possible:
            self.withheld[name] = "not judged"
        if claim.parts:
            bare = replace(bare, comment="") if claim.kind == "repair" else bare
            return replace(bare, parts=[self.claim(part) for part in claim.parts])
        if name in self.withheld:
            return bare
        stated = self._stated(bare, note.rewriting if note else {})
        if is_chosen and note is None and (parts := spelled_out(stated, self.dynamics)):
            self.withheld[name] = (
                f"not judged: {parts[0][:60]} seems to spell out the paper's dynamics, where "
                "observations(t) or survival(p) would follow the model's"
            )
            return bare
        if self.is_unchanged(claim):
            return replace(bare, comment=bare.comment or "It does not mention the dynamics.")
        script = claim.proof if stated.shows == claim.shows else None
        hints = {name: _if_of_use(stated, name) for name in _HINTS}
        return replace(stated, proof=script and partial(_run, script, self), **hints)

    def _stated(self, claim: Claim, rewriting: Mapping[str, str]) -> Claim:
        shows = claim.shows
        for old, new in rewriting.items():
            shows = shows.replace(old, new)
        model = replace(claim.model, observations=self.dynamics.observations, survival=self.dynamics.survival)
        counts = _COUNTS if parse_model(model).observations != _TIME else {}
        return replace(
            claim, shows=shows, given=[counts.get(text, text) for text in claim.given], model=model
        )

    def is_unchanged(self, claim: Claim) -> bool:
        """It says the very same in both models."""
        if claim.parts:
            return all(map(self.is_unchanged, claim.parts))
        old, new = elaborate(claim.statement), elaborate(self._stated(claim, {}).statement)
        if any(called(formula) & set(COMPUTED) for formula in (old.conclusion, *old.given)):
            return False

        def meaning(problem: Any) -> list[Any]:
            own = [
                each for each in problem.setting.hypotheses if each not in problem.setting.dynamics.hypotheses
            ]
            formulas = (problem.conclusion, *problem.given, *problem.ranges, *own)
            return [translate(problem.setting.write_out(formula)) for formula in formulas]

        return meaning(old) == meaning(new)


def _if_of_use(claim: Claim, hint: str) -> Any:
    """The old witness or example, if it still is one."""
    case = getattr(claim, hint)
    with suppress(VerifyError):
        if case is not None and decide(elaborate(claim.statement), case).status in _HINTS[hint]:
            return case
    return None


def _run(script: Any, carrier: _Carrier, proof: Any) -> None:
    script(_Citing(proof, carrier))


class _Citing:
    """A Proof whose lemmas are those of the other model."""

    def __init__(self, proof: Any, carrier: _Carrier) -> None:
        self._proof, self._carrier = proof, carrier

    def __getattr__(self, name: str) -> Any:
        return getattr(self._proof, name)

    def use(self, claim: Claim, /, **values: str) -> Any:
        return self._proof.use(self._carrier.claim(claim), **values)
