"""The `proofs-check` command."""

import gc
import io
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from proofs_check.commands.common import BAD_INPUT, FAILURE, INTERRUPTED, TERMINATED
from verify import Rejected, VerifyError

_COMMANDS = (
    "audit",
    "list",
    "show",
    "check",
    "eval",
    "sweep",
    "maximize",
    "minimize",
    "recheck",
    "coq",
    "allocate",
    "timing",
    "ranking",
    "simulate",
    "fit",
    "figures",
)
# A formula or a number may begin with a minus sign, so these take no short options.
_TAKE_A_FORMULA = {"check", "eval", "sweep", "maximize", "minimize", "fit"}

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"proofs-check {version('cost-of-waiting')}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """A machine audit of "The Hidden Cost of Waiting for Accurate Predictions" (ICLR 2025).

    Exit codes: 0 success; 1 refuted, vacuous, ill-posed, an unexpected verdict or a rejected certificate;
    2 bad input; 3 `check` ended tested or undecided; 130 interrupted; 143 terminated.
    """


def _with_exit_codes(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def run(**options: Any) -> None:
        try:
            try:
                command(**options)
            finally:
                sys.stdout.flush()
        except VerifyError as error:
            print(f"error: {error}", file=sys.stderr)
            raise typer.Exit(FAILURE if isinstance(error, Rejected) else BAD_INPUT) from None
        except RecursionError:
            print("error: the input is nested too deeply", file=sys.stderr)
            raise typer.Exit(BAD_INPUT) from None
        except MemoryError:
            print("error: the work ran out of memory", file=sys.stderr)
            raise typer.Exit(BAD_INPUT) from None
        except KeyboardInterrupt:
            print("interrupted", file=sys.stderr)
            raise typer.Exit(INTERRUPTED) from None
        except BrokenPipeError:  # the reader has gone, as `head` does
            _discard_output()
            raise typer.Exit(FAILURE) from None
        except OSError as error:  # such as a full disk, which must not read as "refuted"
            print(f"error: {error}", file=sys.stderr)
            _discard_output()
            raise typer.Exit(BAD_INPUT) from None

    return run


def _discard_output() -> None:
    """Python would complain again when it flushes at exit."""
    with suppress(io.UnsupportedOperation):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _FormulaCommand(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """A bare -h asks for help, unless h is given a value."""
        words = args[: args.index("--")] if "--" in args else args
        if "-h" in words and not any(word.replace(" ", "").startswith(("h=", "--at=h=")) for word in words):
            args = ["--help"]
        return super().parse_args(ctx, args)


for _name in _COMMANDS:
    _settings = {"ignore_unknown_options": True, "help_option_names": ["--help"]}
    _how: Any = {"cls": _FormulaCommand, "context_settings": _settings} if _name in _TAKE_A_FORMULA else {}
    app.command(_name, **_how)(_with_exit_codes(import_module(f"proofs_check.commands.{_name}").command))


def _terminate(*_: Any) -> None:
    """The first SIGTERM is taken as Ctrl-C, and a second one ends the process at once."""
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    raise KeyboardInterrupt


def main() -> None:
    sys.set_int_max_str_digits(0)  # exact fractions can be long; the parser has its own limits
    gc.set_threshold(50_000, 20, 100)  # proofs are millions of long-lived objects, not worth rescanning
    # A stream that was closed, as by >&-, is None.
    sys.stdout, sys.stderr = (stream or io.StringIO() for stream in (sys.stdout, sys.stderr))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    before = signal.signal(signal.SIGTERM, _terminate)
    try:
        app(prog_name="proofs-check")
    except (SystemExit, KeyboardInterrupt):
        if signal.getsignal(signal.SIGTERM) is _terminate:
            raise
        print("terminated", file=sys.stderr)
        raise SystemExit(TERMINATED) from None
    finally:
        signal.signal(signal.SIGTERM, before)
        gc.freeze()  # spares Python a last look at every object before it exits
