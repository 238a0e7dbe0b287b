"""Poisson problems and approximation on boxes of high dimension, with sparse Chebyshev bases.

>>> import hypercheb as hc
>>> u = hc.poisson(dim=10, source=1)  # The mean exit time from a cube.
>>> round(u(0), 9), u.converged
(0.120065997, True)

Start with :func:`fit`, :func:`fit_data`, :func:`poisson` or :func:`reproduce`. Their keywords are
the flags of the command line. Whatever puts a number in doubt is an :class:`AccuracyWarning`.
"""

from . import _core
from .companions import hydrogen, stochastic
from .equations import eigen, heat, poisson
from .errors import (
    AccuracyWarning,
    ConvergenceError,
    Error,
    FileError,
    InputError,
    LimitError,
    TableWarning,
)
from .field import Field
from .files import load
from .fitting import fit, fit_data, points
from .limits import memory_budget, set_memory_budget
from .records import Accuracy, Conditioning, Estimate, Expansion
from .results import Eigenpairs, HydrogenSpectrum, Moments
from .stages import (
    Indices,
    Quadrature,
    Rule,
    System,
    assemble,
    build_quadrature,
    generate_indices,
    solve,
)
from .studies import Cell, Change, Differences, Study, diff, reproduce

__version__: str = _core.version

__all__ = [
    "Accuracy", "AccuracyWarning", "Cell", "Change", "Conditioning", "ConvergenceError",
    "Differences", "Eigenpairs", "Error", "Estimate", "Expansion", "Field", "FileError",
    "HydrogenSpectrum", "Indices", "InputError", "LimitError", "Moments", "Quadrature", "Rule",
    "Study", "System", "TableWarning", "assemble", "build_quadrature", "diff", "eigen", "fit",
    "fit_data", "generate_indices", "heat", "hydrogen", "load", "memory_budget", "points",
    "poisson", "reproduce", "set_memory_budget", "solve", "stochastic",
]
