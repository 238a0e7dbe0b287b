"""What every result with a file has in common. A pickle holds that file, and lasts as long."""

from __future__ import annotations

import tempfile
from pathlib import Path as FilePath
from typing import Any, TypeVar

from . import _core
from ._numbers import Path, path_of
from ._printing import Printable

Kind = TypeVar("Kind", bound="Stored")


class Stored(Printable):
    """A result that never changes, so threads may share it."""

    def __init__(self, core: Any) -> None:
        self._core = core

    def save(self, path: Path) -> None:
        """Writes the file that the command line would. It appears whole or not at all."""
        self._core.save(path_of(path))

    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            path = FilePath(folder, "result.h5")
            self.save(path)
            return type(self)._restore, (path.read_bytes(),)

    @classmethod
    def _restore(cls: type[Kind], contents: bytes) -> Kind:
        """Pickles name this method, so its name stays."""
        with tempfile.TemporaryDirectory() as folder:
            path = FilePath(folder, "result.h5")
            path.write_bytes(contents)
            return cls(_core.load(path_of(path)))

    def __copy__(self: Kind) -> Kind:
        return self

    def __deepcopy__(self: Kind, memo: object) -> Kind:
        return self
