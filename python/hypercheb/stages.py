"""The hybrid Galerkin method of De Luigi, Dumont and Maire (2010), a stage at a time.

>>> indices = hc.generate_indices(3, level=5)
>>> quadrature = hc.build_quadrature(indices)
>>> system = hc.assemble(quadrature, "f1")
>>> u = hc.solve(system)
>>> indices.array.shape, quadrature.points.shape, system.matrix.shape
((62, 3), (155, 3), (62, 62))
>>> np.allclose(system.matrix @ u.expansion.coefficients, system.load)
True
>>> np.isclose(u.conditioning.kappa, np.linalg.cond(system.matrix))
True
"""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._keywords import Box, ByFace, Datum, Robin
from ._numbers import Array, Constant, Path, described, path_of
from ._printing import short
from ._request import Request
from ._stored import Stored
from .errors import InputError, LimitError
from .field import Field
from .results import told


class _Stage(Stored):
    @property
    def precision(self) -> str:
        """"single", "double" or "quad"."""
        return str(self._core.precision())

    @property
    def parameters(self) -> dict[str, str]:
        """The settings of this stage and the earlier ones."""
        return dict(self._core.parameters())

    def _settings(self) -> list[tuple[str, object]]:
        shown = [item for item in self.parameters.items() if item[0] != "problem_file"]
        return [*shown, ("precision", self.precision)]


class Indices(_Stage):
    """The basis: a set of L multi-indices."""

    @property
    def size(self) -> int:
        """L"""
        return int(self._core.size())

    @property
    def array(self) -> Array:
        """The multi-indices (L × dim), in the order of the coefficients."""
        return np.asarray(self._core.array())

    def _lines(self) -> list[tuple[str, object]]:
        return [*self._settings(), ("size", self.size)]


class Rule:
    """The linear map from the values at M points of [−1, 1]^dim to L Chebyshev coefficients."""

    def __init__(self, core: _core.Quadrature, axis: int | None = None) -> None:
        self._core: Any = core
        self._axis = axis

    @property
    def indices(self) -> Array:
        """The multi-indices (L × dim)."""
        return np.asarray(self._core.part(self._axis, "indices"))

    @property
    def points(self) -> Array:
        """The points (M × dim)."""
        return np.asarray(self._core.part(self._axis, "points"))

    @property
    def weights(self) -> Array:
        """α (M): ``weights @ values`` is the integral of the fit."""
        return np.asarray(self._core.part(self._axis, "alpha"))

    @property
    def coefficient_weights(self) -> Array:
        """λ (M × L): ``values @ coefficient_weights`` are the coefficients of the fit."""
        return np.asarray(self._core.part(self._axis, "lambda"))

    @property
    def load_weights(self) -> Array:
        """μ (M × L): ``values @ load_weights`` integrates the fit times each basis function."""
        return np.asarray(self._core.part(self._axis, "mu"))

    @property
    def gram_kappa(self) -> float:
        """κ(B) of the Gram matrix; 1 for interpolation, which has none."""
        return float(self._core.part(self._axis, "gram_kappa"))


class Quadrature(Rule, _Stage):
    """The rule that fits data inside the box, with those for its faces."""

    def face(self, axis: int) -> Rule:
        """The rule for the two faces across an axis, counted from 0, in the other variables."""
        dim = self._core.part(None, "shape")[2]
        if not isinstance(axis, (int, np.integer)) or not 0 <= axis < dim:
            raise InputError(f"there is no axis {axis!r}; they are numbered 0 to {dim - 1}")
        return Rule(self._core, int(axis))

    def _lines(self) -> list[tuple[str, object]]:
        samples, size, _ = self._core.part(None, "shape")
        kappa = short(self.gram_kappa)
        return [*self._settings(), ("size", size), ("samples", samples), ("gram kappa", kappa)]


class System(_Stage):
    """A c = β, with both sides divided by the volume of the box. A is symmetric and indefinite."""

    @property
    def indices(self) -> Array:
        """The multi-index (L × dim) of each row and column."""
        return np.asarray(self._core.part("indices"))

    @property
    def load(self) -> Array:
        """β (L)"""
        return np.asarray(self._core.part("load"))

    @property
    def blocks(self) -> list[tuple[Array, Array]]:
        """For each class of parity, its rows of A and its block. All else is zero."""
        return [(np.array(members), block) for members, block in self._core.part("blocks")]

    @property
    def matrix(self) -> Array:
        """A (L × L), dense. With only Neumann faces, the constant's row and column are zero."""
        load = self.load
        if load.itemsize * len(load) ** 2 > _core.memory_budget():
            raise LimitError(f"a dense matrix of size {len(load)} is over the budget; use `blocks`")
        matrix = np.full((len(load), len(load)), type(load[0])(0), dtype=load.dtype)
        for members, block in self.blocks:
            matrix[np.ix_(members, members)] = block
        return matrix

    def _lines(self) -> list[tuple[str, object]]:
        return [*self._settings(), ("size", len(self.load))]


def _core_of(stage: object, kind: type[_Stage], maker: str) -> Any:
    if not isinstance(stage, kind):
        raise InputError(f"this stage takes the result of {maker}(), not {described(stage)}")
    return stage._core


def generate_indices(
    dim: int,
    level: int,
    *,
    shape: str | None = None,
    max_degree: int | None = None,
    weights: Sequence[float] | None = None,
    precision: str | None = None,
) -> Indices:
    """Stage 1: chooses the basis.

    Args:
        dim: The number of variables.
        level: The bound on the size of a multi-index m.
        shape: What that size is: "cross", the default and the paper's, has ∏ max(1, m_q);
            "hyperbolic" ∏ (1 + m_q); "total" Σ m_q; and "tensor" max m_q.
        max_degree: A cap on each m_q.
        weights: w_q·m_q takes the place of m_q in the shape.
        precision: The default of the next stage.
    """
    return Indices(_core.generate_indices(Request(locals())))


def build_quadrature(
    indices: Indices,
    *,
    points: str | None = None,
    oversampling: float | None = None,
    seed: int | None = None,
    precision: str | None = None,
) -> Quadrature:
    """Stage 2: builds the rules that fit data, inside the box and on its faces.

    Args:
        indices: From :func:`generate_indices`.
        points: "halton", the default and the paper's, or another kind that :func:`fit` takes.
        oversampling: The points for each unknown in least squares, by default 2.5.
        seed: Which points of their kind.
        precision: "single", "double" or "quad", for this stage and the later ones.
    """
    request = Request({**locals(), "indices": None})
    core = _core_of(indices, Indices, "generate_indices")
    return Quadrature(_core.build_quadrature(core, request))


def assemble(
    quadrature: Quadrature,
    problem: Path | None = None,
    *,
    integrals: str | None = None,
    basis: str | None = None,
    knots: int | None = None,
    box: Box | None = None,
    source: Datum | None = None,
    reaction: Constant | None = None,
    dirichlet: ByFace | None = None,
    neumann: ByFace | None = None,
    robin: Robin | None = None,
    let: Mapping[str, Constant] | None = None,
    vectorized: bool = True,
) -> System:
    """Stage 3: assembles the system of −Δu + c u = f.

    Args:
        quadrature: From :func:`build_quadrature`.
        problem: The paper's "f1", "f2" or "f3", or a problem file. The keywords of
            :func:`poisson` override a file, or state the problem without one.
        integrals: "exact", the default, or "monomial" to study cancellation.
        basis: "chebyshev", the default, or "legendre", which changes only κ and the rounding.
        knots: Those of the spline in f2, by default 7.
    """
    if isinstance(problem, os.PathLike):
        problem = os.fsdecode(path_of(problem))
    keywords = {**locals(), "quadrature": None}
    core = _core_of(quadrature, Quadrature, "build_quadrature")
    request = Request({**keywords, "precision": quadrature.precision}, infers_dim=False)
    return System(_core.assemble(core, request))


def solve(system: System) -> Field:
    """Stage 4: solves a system, and measures its conditioning.

    The result has :attr:`Field.expansion` and :attr:`Field.conditioning`, but no error estimate;
    ``poisson(method="hybrid")`` gives one. A system that is singular is an InputError.
    """
    return told(Field(_core.solve(_core_of(system, System, "assemble"))))
