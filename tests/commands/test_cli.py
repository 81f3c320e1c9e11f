"""What every command shares: help, signals, pipes and output paths."""

import os
import signal
import subprocess
import sys

import pytest

from proofs_check.commands.common import certificate_name, require_writable
from verify import InputError

COMMAND = [sys.executable, "-m", "proofs_check"]
SLEEPERS = """
import os, time
from verify import Claim

def wait(proof):
    os.write(2, b"%d\\n" % os.getpid())
    time.sleep(600)

CLAIMS = [Claim(name, "1 + x > x", proof=wait) for name in "ab"]
"""


@pytest.mark.parametrize("words", [["check"], ["check", "x > 0"], ["eval"], ["fit"], ["allocate"]])
def test_short_help(run, words):
    assert run(*words, "-h").stdout.startswith("Usage:")


def test_a_formula_may_still_begin_with_minus_h(run):
    assert "-2" in run("eval", "-h", "--at", "h=2").stdout
    assert "-3" in run("eval", "-h-1", "--at", "h=2").stdout


@pytest.mark.skipif(sys.platform != "linux", reason="workers die with their parent on Linux")
@pytest.mark.parametrize(("how", "code"), [(signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_a_signal_ends_the_workers_too(tmp_path, how, code):
    (tmp_path / "claims.py").write_text(SLEEPERS)
    words = [*COMMAND, "audit", "--from", tmp_path / "claims.py", "--jobs", "2"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        while not (line := process.stderr.readline()).strip().isdigit():
            assert line
        process.send_signal(how)
        _, errors = process.communicate(timeout=60)  # a worker that lived on would keep the pipes open
    assert (process.returncode, "terminated" in errors) == (code, how == signal.SIGTERM)


@pytest.mark.skipif(os.name != "posix", reason="needs a shell")
def test_output_that_nobody_reads_is_no_error():
    closed = subprocess.run(
        ["sh", "-c", '"$@" >&-', "-", *COMMAND, "fit", "0.07", "0.05"], capture_output=True
    )
    assert (closed.returncode, closed.stderr) == (0, b"")
    reader, writer = os.pipe()
    os.close(reader)
    words = ["allocate", "--horizon", "2", "--budget", "0.1", "--certificate", "/dev/stdout"]
    assert subprocess.run([*COMMAND, *words], stdout=writer, stderr=subprocess.PIPE).stderr == b""
    os.close(writer)


def test_no_output_overwrites_an_input_or_another_output(tmp_path):
    (source := tmp_path / "claims.py").touch()
    (tmp_path / "link").symlink_to(source)
    with pytest.raises(InputError, match="also an input"):
        require_writable(tmp_path / "link", inputs=[source])
    with pytest.raises(InputError, match="also another output"):
        require_writable(tmp_path / "new", tmp_path / ".." / tmp_path.name / "new")


def test_long_ids_get_files_of_their_own(tmp_path):
    for claim_id in ("定理" * 200 + "1", "定理" * 200 + "2", "a/b"):
        (tmp_path / certificate_name(claim_id)).touch()
    assert len(list(tmp_path.iterdir())) == 3 and (tmp_path / "a+b.json").exists()
