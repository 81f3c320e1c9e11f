"""The examples in the README and docs/ run, and print what the pages say.

A `console` block holds `$ command` lines, each followed by lines that its output must have, in order; `...`
stands for anything. A `pycon` block is a doctest. A `python` block is run, and is also saved if its first
line is a comment that names a file. A `sh` block is not run: it installs things, or audits the whole paper.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from verify.trusted.model.quantities import QUANTITIES

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_session(text):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        done = subprocess.run(
            command, shell=True, capture_output=True, text=True, env=os.environ | {"PATH": path}
        )
        output = " ".join((done.stdout + done.stderr).split())
        assert "Traceback" not in output, f"{command}\n{done.stderr}"
        assert done.returncode == 0 or shown.strip(), f"{command}\n{done.stderr}"
        position = 0
        for piece in re.split(r"\n|\.\.\.", shown):
            position = output.find(wanted := " ".join(piece.split()), position)
            assert position >= 0, f"{command}\ndoes not print: {wanted}\n{done.stdout}{done.stderr}"
            position += len(wanted)


def run_doctest(text, names, title):
    test = doctest.DocTestParser().get_doctest(text, names, title, title, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(test, clear_globs=False).failed == 0
    names.update(test.globs)


@each_page
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for block in MarkdownIt().parse(page.read_text()):
        if block.info == "console":
            run_session(block.content)
        elif block.info == "pycon":
            run_doctest(block.content, names, page.name)
        elif block.info == "python":
            if file := re.match(r"# (\w+\.py)\n", block.content):
                Path(file[1]).write_text(block.content)
            exec(compile(block.content, page.name, "exec"), names)


@each_page
def test_the_links_lead_somewhere(page):
    inline = [
        child
        for token in MarkdownIt().enable("table").parse(page.read_text())
        for child in token.children or ()
    ]
    targets = [child.attrs.get("href") or child.attrs.get("src") or "" for child in inline]
    assert [t for t in targets if ":" not in t and not (page.parent / t.partition("#")[0]).exists()] == []


def test_every_quantity_is_documented():
    text = (ROOT / "docs" / "model.md").read_text()
    assert [name for name in QUANTITIES if f"`{name}(" not in text] == []
