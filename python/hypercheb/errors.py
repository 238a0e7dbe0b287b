"""The exceptions and warnings. Misuse raises; a numerical outcome warns."""

from __future__ import annotations

import inspect
import re
import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of all that hypercheb raises. Each message names the place and the remedy."""


class InputError(Error, ValueError):
    """An argument, a formula or a table that has no meaning."""


class FileError(Error, OSError):
    """A file that is damaged, of the wrong kind or version, unreadable or unwritable."""


class LimitError(Error, MemoryError):
    """A job that is well posed, but larger than the memory budget or a fixed limit."""


class ConvergenceError(Error, ArithmeticError):
    """An iteration that ended with nothing fit to return."""


class AccuracyWarning(UserWarning):
    """A tolerance was missed, or there is another reason to doubt a number."""


class TableWarning(UserWarning):
    """A table could have been read in another way: a column was left out, or the box guessed."""


# The library's names of options, where Python has another.
_KEYWORDS = {"check_points": "at", "variable": "variables", "memory_budget": "set_memory_budget"}


def with_keywords(message: str) -> str:
    """A message of the library, with each option that it names spelt as in Python."""
    message = re.sub(r"`(\w+)=([a-z-]+)`", r"`\1='\2'`", message)
    return re.sub(r"`(\w+)`", lambda found: f"`{_KEYWORDS.get(found[1], found[1])}`", message)


def tell(messages: Iterable[str], category: type[Warning] = AccuracyWarning) -> None:
    """Warns at the line of the caller who is nearest outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(with_keywords(message), category, stacklevel=level)
