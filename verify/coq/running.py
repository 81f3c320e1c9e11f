"""Writing a project to a directory, and having Coq check it."""

import os
import re
import shutil
import signal
import subprocess
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from verify.coq.layout import MARK, REPORT
from verify.coq.project import Project
from verify.trusted.errors import InputError
from verify.trusted.files import write_whole

INSTALL = "on Debian or Ubuntu, run `apt-get install make coq libcoq-interval`"

# The axioms of Coq's own library: the reals, classical logic, and machine numbers for interval arithmetic.
_COQS_OWN = re.compile(
    r"(ClassicalDedekindReals|Classical_Prop|ClassicalEpsilon|FunctionalExtensionality|PropExtensionality"
    r"|PrimInt63|Uint63|Sint63|PrimFloat|FloatAxioms)\.\w+"
)


@dataclass(frozen=True)
class Outcome:
    accepted: bool
    assumptions: tuple[str, ...] = ()  # what Print Assumptions reports, by name
    complaint: str = ""


def require_coq() -> None:
    for program in ("coqc", "make"):
        if shutil.which(program) is None:
            raise InputError(f"{program} is not installed: {INSTALL}")


def require_room(directory: Path) -> None:
    """A project goes in a directory that is empty, or that holds an earlier project."""
    makefile = directory / "Makefile"
    if directory.exists() and not directory.is_dir():
        raise InputError(f"{directory} is not a directory")
    ours = makefile.is_file() and makefile.read_bytes().startswith(MARK.encode())
    if directory.is_dir() and any(directory.iterdir()) and not ours:
        raise InputError(
            f"{directory} holds other files: give an empty directory, or one with an earlier project"
        )


def write(project: Project, directory: Path) -> None:
    """A file that has not changed is left alone, so that `make` does not check the library again."""
    require_room(directory)
    for name in sorted(project.files, key=lambda name: name != "Makefile"):
        path, text = directory / name, project.files[name].encode()
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the directory {path.parent}: {error.strerror}") from None
        if not path.is_file() or path.read_bytes() != text:
            write_whole(path, text)
    for path in directory.glob("proofs/By*.v*"):
        if f"proofs/{path.stem}.v" not in project.files:
            path.unlink()


def run(
    directory: Path,
    jobs: int = 1,
    every_axiom: bool = False,
    started: Callable[[str], None] = lambda file: None,
) -> Outcome:
    """Run `make`. `started` is told of each file as Coq begins on it."""
    require_coq()
    # An outer make's flags, such as -n or -i, must not reach this one.
    environment = {
        name: value for name, value in os.environ.items() if name not in ("MAKEFLAGS", "MFLAGS", "COQC")
    }
    lines = []
    with subprocess.Popen(
        ["make", f"-j{jobs}", "Assumptions.vo", *["library"] * every_axiom],
        cwd=directory, env=environment, text=True, errors="replace", start_new_session=True,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
    ) as make:  # fmt: skip
        try:
            for line in make.stdout or ():
                if line.startswith("coqc "):
                    started(line.split()[-1])
                elif not line.startswith("make"):
                    lines.append(line)
        except BaseException:
            with suppress(ProcessLookupError):
                os.killpg(make.pid, signal.SIGTERM)
            raise
    if make.returncode:
        complaint = "".join(lines).strip() or f"make exited with {make.returncode}"
        if "logical path" in complaint and "Interval" in complaint:
            raise InputError(f"these proofs need Coq's Interval library: {INSTALL}")
        return Outcome(False, complaint=complaint[:4000])
    report = (directory / REPORT).read_text()
    names = tuple(
        sorted(
            name for name in re.findall(r"^(\S+)", report, re.MULTILINE) if name not in ("Axioms:", "Closed")
        )
    )
    if foreign := [name for name in names if not _COQS_OWN.fullmatch(name)]:
        return Outcome(
            False, names, f"the theorems assume {', '.join(foreign)}, which Coq's library does not"
        )
    return Outcome(True, names)
