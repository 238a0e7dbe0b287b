"""Runs the examples of each page in order, checks what they print, and follows the page's links."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from manual import BLOCK, PAGES, blocks
from printed import mismatch
from programs import PROGRAMS, SOURCE, has_feature

# These build the project or need a cluster; other tests cover them.
ELSEWHERE = re.compile(r"\./run |meson |pkg-config|mpirun|srun|reproduce (?!paper|study)")

# Runs each line of its input, a block in JSON, in one namespace. A NUL and a code end each reply.
NOTEBOOK = r"""
import json, sys, traceback
names = {"__name__": "__main__"}
for line in sys.stdin:
    code = 0
    try:
        exec(compile(json.loads(line), "<example>", "exec"), names)
    except Exception as error:
        traceback.print_exception(type(error), error, error.__traceback__.tb_next)
        code = 2
    print(f"\0{code}")
"""
MERGED = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}


def examples(page):
    for block in blocks(page.read_text()):
        is_code = block.language in ["sh", "python"] and not ELSEWHERE.search(block.text)
        lacks_quad = re.search(r"\bquad\b", block.text) and not has_feature("QUAD")
        if block.file or (is_code and not lacks_quad):
            yield block


def run_python(notebook, text):
    print(json.dumps(text), file=notebook.stdin, flush=True)
    printed = ""
    for line in notebook.stdout:
        last, is_over, code = line.partition("\0")
        printed += last
        if is_over:
            return int(code), printed
    pytest.fail(f"Python ended with {notebook.wait()} in\n{text}\n{printed}")


def allowed_codes(shown):
    """An example may fail only if the page shows the message that says so."""
    if re.search(r"[eE]rror: ", shown):
        return [2, 3]
    return [0, 1] if "warning: " in shown else [0]


def run_examples(found):
    environment = {**os.environ, "PATH": f"{PROGRAMS}:{os.environ['PATH']}", "PYTHONUTF8": "1"}
    with subprocess.Popen([sys.executable, "-u", "-c", NOTEBOOK], stdin=subprocess.PIPE,
                          env=environment, **MERGED) as notebook:
        for file, language, text, shown in found:
            if file:
                Path(file).write_text(text)
                continue
            if language == "python":
                code, printed = run_python(notebook, text)
            else:
                done = subprocess.run(["bash", "-ec", text], env=environment, **MERGED)
                code, printed = done.returncode, done.stdout
            assert code in allowed_codes(shown or ""), f"{text}\n{printed}"
            if shown is not None and (fault := mismatch(shown, printed)):
                pytest.fail(f"{fault}\n\n{text}\n{printed}", pytrace=False)


@pytest.mark.parametrize("page", [p for p in PAGES if any(examples(p))],
                         ids=lambda p: str(p.relative_to(SOURCE)))
def test_the_examples_run(page):
    Path("docs").symlink_to(SOURCE / "docs")
    run_examples(examples(page))


def test_python_blocks_share_their_names_and_both_streams_keep_their_order():
    run_examples([
        (None, "python", "import sys\nx = 2\nprint(1)\nprint(x, file=sys.stderr)", "1\n2"),
        (None, "sh", "echo 3 > three; echo a >&2; echo b", "a\nb"),
        (None, "python", "print(x * int(open('three').read()), end='')", "6"),
        (None, "python", "1 / 0", "...\nZeroDivisionError: division by zero"),
    ])


@pytest.mark.parametrize("language, text, shown", [
    ("sh", "echo 1", "2"), ("sh", "echo 1; false", "1"), ("python", "print(1)", "2"),
    ("python", "1 / 0", None), ("python", "raise SystemExit", None),
])
def test_a_wrong_example_fails(language, text, shown):
    with pytest.raises((AssertionError, pytest.fail.Exception)):
        run_examples([(None, language, text, shown)])


def anchors(page):
    """Those that GitHub gives the headings."""
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", BLOCK.sub("", page.read_text())):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            assert not anchor or anchor in anchors(target), (page.name, file, anchor)
