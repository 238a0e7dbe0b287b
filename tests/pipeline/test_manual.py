"""Runs the examples of each page in order, and follows its links."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from manual import BLOCK, PAGES
from programs import PROGRAMS, SOURCE, has_feature

# These build the project or need a cluster; other tests cover them.
ELSEWHERE = re.compile(r"\./run |meson |pkg-config|mpirun|srun|reproduce (?!paper|study)")


def examples(page):
    for name, language, text in BLOCK.findall(page.read_text()):
        needs_quad = "quad " in text + " " and not has_feature("QUAD")
        if name or (language in ["sh", "python"] and not ELSEWHERE.search(text) and not needs_quad):
            yield name, language, text


@pytest.mark.parametrize("page", [p for p in PAGES if any(examples(p))], ids=lambda p: p.name)
def test_the_examples_run(page):
    Path("docs").symlink_to(SOURCE / "docs")
    environment = {**os.environ, "PATH": f"{PROGRAMS}:{os.environ['PATH']}"}
    for name, language, text in examples(page):
        if name:
            Path(name).write_text(text)
            continue
        words = ["bash", "-ec", text] if language == "sh" else [sys.executable, "-c", text]
        done = subprocess.run(words, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, text + done.stderr


def test_every_link_leads_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)[^)]*\)", BLOCK.sub("", page.read_text())):
            assert (page.parent / target).exists(), (page.name, target)
