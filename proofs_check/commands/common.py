"""What the commands share: options, output, and progress on standard error."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, redirect_stdout, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import quote

import typer

from verify import InputError, Model

if TYPE_CHECKING:
    from rich.console import Console

FORMAT = 1
SUCCESS, FAILURE, BAD_INPUT, UNSETTLED, INTERRUPTED, TERMINATED = 0, 1, 2, 3, 130, 143
PIPED_WIDTH = 100
MOST_JOBS_BY_DEFAULT = 8
EVAL_SECONDS, CHECK_SECONDS = 60, 120
_LONGEST_NAME = 250
_LOOKALIKES = {
    "pi": "pi()",
    "e": "exp(1)",
    "mu_k": "mu(t,k)",
    "U_k": "U(t,k)",
    "N_k": "n(t,k)",
    "n_k": "n(t,k)",
    "W": "W(t)",
}

Prior = Annotated[
    str,
    typer.Option(
        "--prior",
        metavar="PRIOR",
        help="beta(a,b), atom(x), density(EXPR), a mixture such as 0.9*beta(1,40)+0.1*atom(0.5), "
        "or a class such as any or g-decaying.",
    ),
]
Signal = Annotated[
    str,
    typer.Option(
        "--signal",
        metavar="SIGNAL",
        help="An expression in p, such as 1-(1-p)^2, noisy(epsilon), or a class: increasing, concave.",
    ),
]
Utility = Annotated[
    str,
    typer.Option(
        "--utility",
        metavar="UTILITY",
        help="fully-effective, risky(c), partial(a), reduction(r), an expression in p, t and T, "
        "or a class: standard, decaying(l1,l2).",
    ),
]
Observations = Annotated[
    str,
    typer.Option(
        "--observations", metavar="EXPR", help="How many signals a person has shown by time t, such as 2*t+1."
    ),
]
Survival = Annotated[
    str,
    typer.Option(
        "--survival", metavar="EXPR", help="The chance to survive one step, such as (1-p)^2 or 1-p/2."
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document instead.")]
Seed = Annotated[
    int, typer.Option("--seed", min=0, max=2**63, metavar="N", help="The same seed gives the same output.")
]
Effort = Annotated[
    int, typer.Option("--effort", min=1, max=100_000, metavar="N", help="Search N times as long.")
]
Jobs = Annotated[
    int | None, typer.Option("--jobs", min=1, max=256, metavar="N", help="The number of worker processes.")
]
Cluster = Annotated[
    str | None,
    typer.Option("--cluster", metavar="ADDRESS", help="Work on the Dask cluster whose scheduler is there."),
]
Timeout = Annotated[
    float | None,
    typer.Option(
        "--timeout",
        metavar="SECONDS",
        help=f"Stop by the clock; inf is never. By default {EVAL_SECONDS} for a value, and {CHECK_SECONDS} "
        "times the effort for a verdict.",
    ),
]
Needed = Annotated[bool, typer.Option("--needed", help="Also drop each hypothesis in turn, and search.")]
Sources = Annotated[
    list[Path] | None,
    typer.Option(
        "--from", metavar="FILE.py", help="Run this Python file and take its claims, not the paper's."
    ),
]


def cores() -> int:
    """The default number of workers."""
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(usable, MOST_JOBS_BY_DEFAULT)


def search_options(
    effort: int, seed: int, jobs: int, cluster: str | None, report: Callable[[str, int, int], None]
) -> dict[str, Any]:
    return {"effort": effort, "seed": seed, "jobs": jobs, "cluster": cluster, "progress": report}


def console(stderr: bool = False) -> "Console":
    """A console that reads no markup, so that a user's text stays text. Style with rich.text.Text."""
    from rich.console import Console

    fixed = (sys.stderr if stderr else sys.stdout).isatty() or "COLUMNS" in os.environ
    width = None if fixed else PIPED_WIDTH
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def print_json(document: Mapping[str, Any], model: Model | None = None) -> None:
    """The document alone on standard output, with the format and the model that it is about."""
    about = {} if model is None else {"model": model.to_json()}
    print(json.dumps({"format": FORMAT, **about, **document}, indent=2, allow_nan=False))


def note_lookalikes(variables: Iterable[str]) -> None:
    """`pi > 3` is refuted at pi = 0, which is right and is not what was meant."""
    for name in sorted(_LOOKALIKES.keys() & variables):
        print(f"note: {name} is a free variable here; did you mean {_LOOKALIKES[name]}?", file=sys.stderr)


def require_writable(*paths: Path | None, inputs: Iterable[Path] | None = None) -> None:
    """Refuse a bad output path before the work, not after it. No output may overwrite an input or another."""
    taken = {_identity(path): "an input" for path in inputs or ()}
    for path in filter(None, paths):
        if (identity := _identity(path)) in taken and (path.is_file() or not path.exists()):
            raise InputError(f"cannot write {path}: it is also {taken[identity]} of this command")
        taken[identity] = "another output"
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a directory")
        if not path.parent.is_dir():
            raise InputError(f"cannot write {path}: the directory {path.parent} does not exist")


def _identity(path: Path) -> object:
    """The same for two names of one file."""
    try:
        status = path.stat()
    except OSError:
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def certificate_name(claim_id: str) -> str:
    """The file of a claim's certificate. A name too long for a file system is cut, and ends in a digest."""
    name = quote(claim_id, safe="/", errors="backslashreplace").replace("/", "+")
    if len(name) > _LONGEST_NAME:
        from hashlib import blake2b

        name = f"{name[: _LONGEST_NAME - 17]}~{blake2b(name.encode(), digest_size=8).hexdigest()}"
    return f"{name}.json"


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """Yields `report(stage, done, total)`: a bar on a terminal, and a line now and then in a log.

    What a user's proof prints meanwhile goes to standard error too, so that JSON stays alone.
    """
    with redirect_stdout(sys.stderr), _bar() if sys.stderr.isatty() else nullcontext(_logger()) as report:
        yield report


@contextmanager
def _bar() -> Iterator[Callable[[str, int, int], None]]:
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
    )
    # No refresh thread: worker processes are forked while the bar is up.
    with Progress(
        *columns, console=console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    ) as bar:
        task = bar.add_task("Starting", total=None)
        yield lambda stage, done, total: bar.update(
            task, description=stage, completed=done, total=total, refresh=True
        )


def _logger(every: float = 5) -> Callable[[str, int, int], None]:
    from time import monotonic

    last = monotonic()

    def report(stage: str, done: int, total: int) -> None:
        nonlocal last
        if monotonic() - last >= every:
            last = monotonic()
            with suppress(BrokenPipeError):  # nobody reads the log, but the findings are still wanted
                print(f"{stage}: {done}/{total}", file=sys.stderr, flush=True)

    return report
