"""Results from files."""

from __future__ import annotations

from typing import Any

from . import _core
from ._numbers import Path, path_of
from .field import Field
from .results import Eigenpairs, Moments, told
from .stages import Indices, Quadrature, System


def load(path: Path) -> Any:
    """Opens a file from ``save``, from the command line or from C++, and repeats its warnings.

    Returns:
        What was saved, in its own precision: a :class:`Field`, :class:`Eigenpairs`,
        :class:`Moments`, :class:`Indices`, :class:`Quadrature` or :class:`System`.

    >>> hc.poisson(dim=2, source=1).save("u.h5")
    >>> round(hc.load("u.h5")(0), 8)
    0.29468541
    """
    core = _core.load(path_of(path))
    if isinstance(core, _core.Field):
        if core.eigenvalues() is not None:
            return told(Eigenpairs(core))
        return told(Field(core)) if core.collocation() is None else told(Moments(core))
    if isinstance(core, _core.Indices):
        return Indices(core)
    return Quadrature(core) if isinstance(core, _core.Quadrature) else System(core)
