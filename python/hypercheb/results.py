"""The results that are more than one function."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._numbers import Array, Numbers
from ._printing import Printable, listing, short
from ._stored import Stored
from .errors import tell, with_keywords
from .field import Field


class Eigenpairs(Stored):
    """The lowest eigenvalues of an operator, and its modes."""

    def __init__(self, core: _core.Field) -> None:
        super().__init__(core)
        #: An output for each eigenvalue, with the mean square 1 and an accuracy of its own.
        self.modes = Field(core)

    @property
    def eigenvalues(self) -> Array:
        """Ascending, each as often as its multiplicity."""
        return np.asarray(self._core.eigenvalues()["values"])

    @property
    def error_estimates(self) -> Array:
        """The estimate of the absolute error of each eigenvalue."""
        return np.asarray(self._core.eigenvalues()["error_estimates"])

    @property
    def error_estimate(self) -> Numbers:
        """The largest of those."""
        return self.error_estimates.max()

    @property
    def converged(self) -> bool:
        """Whether the eigenvalues met the tolerance."""
        return bool(self._core.eigenvalues()["converged"])

    @property
    def warnings(self) -> list[str]:
        """All that one must know before trusting the eigenvalues or the modes."""
        own = [with_keywords(text) for text in self._core.eigenvalues()["warnings"]]
        return list(dict.fromkeys(own + self.modes.warnings))

    def plot(self, *arguments: Any, **keywords: Any) -> Any:
        """Draws the modes, as :meth:`Field.plot` does."""
        return self.modes.plot(*arguments, **keywords)

    def _lines(self) -> list[tuple[str, object]]:
        return [
            ("eigenvalues", listing(self.eigenvalues)),
            ("error estimate", short(self.error_estimate)),
            ("converged", self.converged),
        ]


class Moments(Stored):
    """The mean and the variance of the solution of a problem with a random coefficient."""

    def __init__(self, core: _core.Field) -> None:
        super().__init__(core)
        found = core.collocation()
        assert found is not None
        #: A function of x. Its estimate is ``accuracy.relative_l2_error``.
        self.mean = Field(core).output("mean")
        #: A function of x too, with such an estimate.
        self.variance = Field(core).output("variance")
        #: Those of the Karhunen-Loève modes that were kept.
        self.eigenvalues: Array = found["eigenvalues"]
        #: Their share of the random field's variance. The estimates leave out the rest.
        self.captured_variance: float = found["captured_variance"]
        #: The least value that the coefficient can take.
        self.least_coefficient: float = found["least_coefficient"]
        #: The number of deterministic problems that were solved.
        self.solves: int = found["solves"]
        #: All that one must know before trusting the two functions.
        self.warnings: list[str] = [with_keywords(text) for text in found["warnings"]]

    def plot(self, *arguments: Any, **keywords: Any) -> Any:
        """Draws the mean, as :meth:`Field.plot` does."""
        return self.mean.plot(*arguments, **keywords)

    def _lines(self) -> list[tuple[str, object]]:
        lines: list[tuple[str, object]] = []
        for name, moment in [("mean", self.mean), ("variance", self.variance)]:
            lines.append((f"integral of the {name}", moment.integral))
            lines.append(("  relative L2 error", short(moment.accuracy.relative_l2_error)))
        modes = f"{len(self.eigenvalues)}, with {self.captured_variance:.1%} of the variance"
        return lines + [("modes", modes), ("solves", self.solves)]


@dataclass(frozen=True, repr=False, eq=False)
class HydrogenSpectrum(Printable):
    """Computed eigenvalues of the hydrogen atom, beside the exact ones."""

    #: Descending, each as often as its multiplicity. Each is below the exact one.
    eigenvalues: Array
    #: 4/(2n + dim − 3)², for the level n of each.
    exact: Array
    #: 1 − computed / exact
    relative_errors: Array
    #: The level n of each.
    levels: list[int]
    #: Those of the layers of the mesh.
    radii: Array
    #: The size of the space.
    unknowns: int
    #: All that one must know before trusting the eigenvalues.
    warnings: list[str]

    def _lines(self) -> list[tuple[str, object]]:
        return [
            ("eigenvalues", listing(self.eigenvalues)),
            ("largest relative error", short(self.relative_errors.max())),
            ("unknowns", self.unknowns),
        ]


Result = TypeVar("Result", Field, Eigenpairs, Moments, HydrogenSpectrum)


def told(result: Result) -> Result:
    """The result, after its warnings have been given."""
    tell(result.warnings)
    return result
