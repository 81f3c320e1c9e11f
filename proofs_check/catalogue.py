"""Finding claims: those of the paper, or those in a user's file."""

import difflib
import importlib
import pkgutil
import re
import runpy
import sys
import traceback
from collections.abc import Iterable, Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from proofs_check.displays import Display
from proofs_check.notes import Caveat, Note, NoteKind
from verify import Claim, InputError, library
from verify.judge.findings import index

_READ_FIRST = ("statement", "readings", "repair")
_NUMBERED = re.compile(r"(?:theorem|lemma|proposition)-(\w)\.(\d+)")


@dataclass(frozen=True)
class Catalogue:
    """Claims by id, in reading order, each followed by its parts."""

    claims: Mapping[str, Claim]
    displays: tuple[Display, ...] = ()
    files: tuple[Path, ...] = ()  # where they came from, if not from the paper
    notes: tuple[Note, ...] = ()

    def noted(self, kind: type[NoteKind], result: str | None = None) -> list[NoteKind]:
        return [note for note in self.notes if isinstance(note, kind) and result in (None, note.result)]

    def resolve(self, name: str) -> str:
        """The id of a claim or of a group of claims, from any case or from a bare number such as E.8."""
        ids = dict.fromkeys([*self.claims, *map(root, self.claims)])
        if name in ids:
            return name
        wanted = "-".join(name.lower().split()).rstrip("/")
        for known in ids:
            if wanted == known.lower() or (
                is_numbered(root(known)) and wanted == known.lower().split("-", 1)[1]
            ):
                return known
        # The number identifies a result, even where a proposition is miscalled a lemma.
        number = wanted.partition("-")[2]
        close = [
            known for known in ids if is_numbered(root(known)) and known.lower().split("-", 1)[1] == number
        ]
        close = close or difflib.get_close_matches(name[:200], ids, n=3)
        hint = f"did you mean {' or '.join(close)}?" if close else "`proofs-check list` prints the ids"
        raise InputError(f"unknown id '{name[:200]}': {hint}")

    def select(self, names: Iterable[str]) -> list[Claim]:
        """The named claims with all that is filed under them or mends them; with no names, every claim."""
        heads = [f"{self.resolve(name)}/" for name in names] or [""]
        chosen = index(claim for name, claim in self.claims.items() if f"{name}/".startswith(tuple(heads)))
        while repairs := [c for c in self.claims.values() if c.mends in chosen and c.id not in chosen]:
            chosen |= index(repairs)
        return [claim for name, claim in self.claims.items() if name in chosen]


def root(claim_id: str) -> str:
    """The result, or the group of remarks, that a claim is filed under."""
    return claim_id.partition("/")[0]


def is_numbered(claim_id: str) -> bool:
    return _NUMBERED.fullmatch(claim_id) is not None


@cache
def paper() -> Catalogue:
    """Every claim of the paper, the extensions, and the library's lemmas."""
    modules = sorted(_modules("proofs_check.paper"), key=_reading_order) + _modules("proofs_check.extensions")
    # Within a result or a group, the steps of a printed proof come last.
    steps = [module for module in modules if ".printed_proof" in module.__name__]
    stated = [module for module in modules if module not in steps]
    claims = [*_listed(stated), *library.lemmas().values(), *_listed(steps)]
    displays = [display for module in modules for display in getattr(module, "DISPLAYS", ())]
    extensions = {root(claim.id) for claim in claims if claim.kind == "extension"}

    def place(name: str) -> tuple[Any, ...]:
        numbered = _NUMBERED.fullmatch(root(name))
        if numbered:
            return 0, numbered[1], int(numbered[2]), "/" in name
        return 1 + (root(name) in extensions), root(name).lower(), 0, "/" in name

    notes = [note for module in modules for note in getattr(module, "NOTES", ())]
    notes.sort(key=lambda note: place(note.result) if isinstance(note, Caveat) else ())
    return Catalogue(
        index(sorted(claims, key=lambda claim: place(claim.id))),
        tuple(sorted(displays, key=lambda display: place(display.result))),
        notes=tuple(notes),
    )


def _modules(package: str) -> list[ModuleType]:
    found = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
    return [importlib.import_module(module.name) for module in found]


def _reading_order(module: ModuleType) -> int:
    name = module.__name__.rpartition(".")[2]
    return _READ_FIRST.index(name) if name in _READ_FIRST else len(_READ_FIRST)


def _listed(modules: Iterable[ModuleType]) -> list[Claim]:
    return [claim for module in modules for claim in getattr(module, "CLAIMS", ())]


def paper_claim(name: str) -> Claim:
    """A claim of the paper by its id, to judge or to cite as a lemma."""
    catalogue = paper()
    found = catalogue.resolve(name)
    if found not in catalogue.claims:
        members = ", ".join(claim.id for claim in catalogue.select([found]))
        raise InputError(f"{found} is a group of claims: name one of {members}")
    return catalogue.claims[found]


def load(paths: Sequence[Path] | None) -> Catalogue:
    """The claims of Python files, which are run; with no files, those of the paper."""
    if not paths:
        return paper()
    claims: list[Claim] = []
    displays: list[Display] = []
    for path in dict.fromkeys(paths):
        names = _run(path)
        if not (found := claims_in(names)):
            raise InputError(f"{path} has no claims: define Claim objects, or a list of them named CLAIMS")
        _refuse_borrowed_ids(path, found)
        claims += found
        displays += names.get("DISPLAYS", ())
    return Catalogue(index(claims), tuple(displays), tuple(paths))


def _refuse_borrowed_ids(path: Path, claims: list[Claim]) -> None:
    """A variant that keeps its id would be reported as a verdict on the paper."""
    for name, claim in index(claims).items():
        if is_numbered(root(name)) and paper().claims.get(name, claim) is not claim:
            raise InputError(f"in {path}: {name} is the id of a claim of the paper, so give yours another")


def claims_in(names: Mapping[str, Any]) -> list[Claim]:
    """A module's list CLAIMS or, without one, each Claim at its top level that is not borrowed from ours."""
    if "CLAIMS" in names:
        listed = names["CLAIMS"]
        if not (isinstance(listed, list | tuple) and all(isinstance(item, Claim) for item in listed)):
            raise InputError("CLAIMS must be a list of Claim objects")
        return list(listed)
    return [claim for claim in top_level(names) if paper().claims.get(claim.id) is not claim]


def top_level(names: Mapping[str, Any]) -> list[Claim]:
    """Claims in a list, tuple or dict count too: one that is passed over would look like one that passed."""
    found: list[Claim] = []
    for value in names.values():
        members = value.values() if isinstance(value, dict) else value
        items = members if isinstance(value, dict | list | tuple) else [value]
        found += [item for item in items if isinstance(item, Claim)]
    return found


def _run(path: Path) -> Mapping[str, Any]:
    if not path.is_file():
        raise InputError(f"cannot read {path}: there is no such file")
    location, home = path.resolve(), Path(__file__).resolve().parent
    try:
        if location.is_relative_to(home):
            parts = location.relative_to(home.parent).with_suffix("").parts
            return vars(importlib.import_module(".".join(parts)))
        if str(location.parent) not in sys.path:
            sys.path.append(str(location.parent))  # so that it can import its neighbours
        with redirect_stdout(sys.stderr):  # standard output is for the findings
            return runpy.run_path(str(location), run_name="<claims>")
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        where = "".join(
            [f", line {frame.lineno}" for frame in frames if frame.filename == str(location)][-1:]
        )
        raise InputError(f"cannot load {path}{where}: {type(error).__name__}: {error}") from None
