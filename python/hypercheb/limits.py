"""The memory budget, which each large job is checked against before it allocates."""

from . import _core
from ._numbers import text_of
from .errors import InputError


def memory_budget() -> float:
    """In bytes. The default is 80% of what the machine, its control group and ulimit allow."""
    return _core.memory_budget()


def set_memory_budget(size: float) -> None:
    """Sets it for the whole process, in bytes. A job that needs more is a LimitError."""
    if isinstance(size, str):
        raise InputError(f"`size` needs a number of bytes, such as 4e9, not {size!r}")
    _core.set_memory_budget(float(text_of(size, "size")))
