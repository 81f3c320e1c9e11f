"""The files of a project, and the Makefile that checks them."""

import re
from dataclasses import dataclass, field

from verify.coq.library import MODEL_IMPORT, axioms_file, model_file, theories

MARK = "# A Coq project written by proofs-check. `make` checks it, and prints what Coq assumed."
REPORT = "Assumptions.out"
_PART_SIZE = 400_000  # characters; each file costs a second to start, and files are checked in parallel
_CASES_IN_A_PART = 8

_README = """\
# A Coq project written by proofs-check

`make -j2` checks it with Coq 8.16, and prints what `Print Assumptions` reports.

| File | Holds | To believe the theorems |
| --- | --- | --- |
| `Language.v` | Powers, sums, derivatives, integrals, and what a prior is | Read it |
| `Model.v` | The quantities of the model | Read it |
| `Statements.v` | Each claim, with its hypotheses and the conditions under which it is defined | Read it |
| `Theorems.v` | One theorem for each claim, with any axiom that it takes as a hypothesis | Read it |
| `Axioms.v` | The statement of each axiom of the kernel | Read those that a theorem takes |
| `library/` | The proofs of the axioms, a checker with its proof of soundness, and priors | Coq checks it |
| `proofs/` | The generated proofs | Coq checks it |
"""


@dataclass
class Text:
    """The generated text, by the file that it goes in."""

    statements: list[str] = field(default_factory=list)
    terms: list[str] = field(default_factory=list)
    links: list[str] = field(default_factory=list)
    theorems: list[str] = field(default_factory=list)
    modules: set[str] = field(default_factory=set)  # those of the library that have the axioms in use
    parts: dict[str, list[list[str]]] = field(default_factory=dict)  # by the module that they import

    def add_proof(self, text: str) -> str:
        return self._add("Checker", text, sum(map(len, self.parts.get("Checker", [[]])[-1])) > _PART_SIZE)

    def add_case(self, text: str, enclosures: bool) -> str:
        tool = "Enclosure" if enclosures else "Evaluation"
        return self._add(tool, text, len(self.parts.get(tool, [[]])[-1]) >= _CASES_IN_A_PART)

    def _add(self, tool: str, text: str, full: bool) -> str:
        parts = self.parts.setdefault(tool, [[]])
        parts += [[]] if full else []
        parts[-1].append(text)
        return f"By{tool}{len(parts)}"


def files(text: Text, theorems: list[str]) -> dict[str, str]:
    parts = {
        f"By{tool}{number}": _file(
            f"From Audit Require Import {tool}.\n{MODEL_IMPORT}\nFrom Audit Require Statements Terms.", part
        )
        for tool, each in text.parts.items()
        for number, part in enumerate(each, start=1)
    }
    checker = "Checker" if "Checker" in text.parts else "Syntax"
    linked = " ".join(["Axioms", "Terms", *sorted(text.modules), *parts])
    every = "".join(f"(conj (@Theorems.{name})\n  " for name in theorems) + "I" + ")" * len(theorems)
    written = {
        "Language.v": theories()["Language"],
        "Model.v": model_file(),
        "Axioms.v": axioms_file(),
        "Statements.v": _file(f"(* The claims. Theorems.v proves them. *)\n{MODEL_IMPORT}", text.statements),
        "Theorems.v": _file(
            f"From Audit Require {' '.join(['Axioms', 'Statements', 'Links', *parts])}.", text.theorems
        ),
        "Assumptions.v": _file(
            "From Audit Require Theorems.",
            [
                f"Definition every_theorem :=\n  {every}.\n",
                'Redirect "Assumptions" Print Assumptions every_theorem.\n',
            ],
        ),
        "proofs/Terms.v": _file("From Audit Require Import Syntax.", text.terms),
        "proofs/Links.v": _file(
            f"From Audit Require Import {checker}.\nFrom Audit Require {linked}.", text.links
        ),
        **{f"proofs/{name}.v": part for name, part in parts.items()},
        **{f"library/{name}.v": theory for name, theory in theories().items() if name != "Language"},
    }
    return {**written, "Makefile": _makefile(written), "README.md": _README, "_CoqProject": "-Q . Audit\n"}


def _file(head: str, items: list[str]) -> str:
    return "\n".join([f"{head}\n", *items])


def _makefile(sources: dict[str, str]) -> str:
    compiled = {path.rpartition("/")[2].removesuffix(".v"): f"{path}o" for path in sources}
    rules = []
    for path, source in sources.items():
        lines = re.findall(r"^From Audit Require (?:Import |Export )?([\w ]+)\.$", source, re.MULTILINE)
        rules.append(" ".join([f"{path}o:", *(compiled[name] for line in lines for name in line.split())]))
    return (
        f"{MARK}\nCOQC ?= coqc\n\n.PHONY: all library clean\n.DELETE_ON_ERROR:\n\n"
        f"all: Assumptions.vo\n\t@cat {REPORT}\n\n"
        "# Every axiom, whether or not a theorem uses it.\n"
        f"library: {' '.join(path for name, path in compiled.items() if name.startswith('AxiomsOf'))}\n\n"
        "%.vo: %.v\n\t$(COQC) -q -noglob -Q . Audit $<\n\n"
        f"clean:\n\trm -f {REPORT} .*.cache *.vo* */*.vo* .*.aux */.*.aux\n\n" + "\n".join(rules) + "\n"
    )
