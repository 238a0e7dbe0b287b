"""The programs that come with the package. Studies are their work: each step is a process."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import warnings
from decimal import Decimal
from pathlib import Path
from typing import Any, NoReturn

from . import _core
from .errors import ConvergenceError, Error, FileError, InputError

PROGRAM = os.path.normpath(Path(_core.__file__).parent / _core.program)
_ERRORS: dict[int, type[Error]] = {1: ConvergenceError, 2: InputError, 3: FileError}


def main() -> NoReturn:
    """The command ``hypercheb``, which becomes the real program."""
    for ignored_by_python in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(PROGRAM, [PROGRAM, *sys.argv[1:]])


def run(command: str, flags: list[str], files: list[str]) -> Any:
    """The JSON that a command prints, with every digit. It passes on what else the command says."""
    words = [PROGRAM, command, "--json", *flags, *files]
    pipe = subprocess.PIPE
    with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=pipe, stderr=pipe) as child:
        try:
            printed, told = (text.decode("utf-8", "replace") for text in child.communicate())
        except BaseException:
            child.terminate()  # It stops its steps, and keeps those that have finished.
            child.wait()
            raise
    error_mark = f"hypercheb {command}: error: "
    if child.returncode not in (0, 1) or not printed or error_mark in told:
        message = told.replace(error_mark, "").strip()
        ended = f"hypercheb {command} ended with the code {child.returncode}"
        raise _ERRORS.get(child.returncode, Error)(message or ended)
    if told:
        warnings.warn(told.strip().removeprefix("warning: "), stacklevel=3)
    return json.loads(printed, parse_float=Decimal)
