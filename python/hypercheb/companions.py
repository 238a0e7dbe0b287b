"""The problems of two companion works: a random coefficient, and the hydrogen atom."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence

from . import _core
from ._keywords import Box, Datum
from ._numbers import Constant, Path, path_of
from ._request import Request
from .results import HydrogenSpectrum, Moments, told


def stochastic(
    problem: Path | None = None,
    *,
    box: Box | None = None,
    source: Datum | None = None,
    mean: Datum | None = None,
    median: Datum | None = None,
    reaction: Datum | None = None,
    let: Mapping[str, Constant] | None = None,
    vectorized: bool = True,
    distribution: str | None = None,
    covariance: str | None = None,
    correlation_length: float | Sequence[float] | None = None,
    variance: float | None = None,
    modes: int | None = None,
    level: int | None = None,
    method: str | None = None,
    growth: float | None = None,
    cells: int | None = None,
    preconditioner: str | None = None,
    combine: str | None = None,
    samples: int | None = None,
    seed: int | None = None,
) -> Moments:
    """Solves −div(a ∇u) + c u = f with a random coefficient a, and u = 0 on a rectangle's edges.

    >>> u = hc.stochastic(mean=8, source=1, modes=5, level=2)
    >>> round(u.mean([0, 0]), 3), u.variance([0, 0]) > 0
    (0.037, True)

    Args:
        problem: A problem file in TOML. Without one, ``mean`` and ``source`` are by default those
            of Bieri's example: 8 + sin(π(x1 + x2)) and 2 exp(x1 + 2 x2).
        box: (lower, upper) for both axes, or such a pair for each. The default is (−1, 1).
        source: f: a number, a formula, a field or a callable.
        mean: The mean of a.
        median: Its median, instead.
        reaction: c ≥ 0, by default 0.
        let: Constants for formulas, by name.
        vectorized: False if the callables take one point, and return one value.
        distribution: "uniform", the default, or "lognormal".
        covariance: "exponential", the default, or "gaussian".
        correlation_length: One, or one for each axis; by default 1.
        variance: V, by default 1. A lognormal a has Var ln a = V, and a uniform one Var a = V/3.
        modes: The terms of the Karhunen-Loève expansion, by default 20.
        level: That of the finest mesh and the largest Smolyak rule, by default 3.
        method: "sparse", the default, "full" or "monte-carlo".
        growth: How fast the Gauss rules grow with the level, by default 1.
        cells: Across the shorter side of the mesh of level 0, by default 10.
        preconditioner: "multigrid", the default, "wavelets" or "hats".
        combine: For the sparse variance: "variances", the default, or "second-moments".
        samples: Of Monte Carlo, by default 1000.
        seed: Of Monte Carlo, by default 1.
    """
    problem = None if problem is None else os.fsdecode(path_of(problem))
    return told(Moments(_core.stochastic(Request(locals(), infers_dim=False))))


def hydrogen(
    dim: int = 3,
    *,
    order: int = 8,
    count: int | None = None,
    simplex: str | None = None,
    shells: str | None = None,
    centre: str | None = None,
    radial_order: int | None = None,
    first_radius: float | None = None,
    growth: float | None = None,
    layers: int | None = None,
    max_iterations: int | None = None,
) -> HydrogenSpectrum:
    """Finds the largest λ of Δu + 2u/r = λu, with prismatic elements on an exponential grid.

    >>> hc.hydrogen(3, order=12).eigenvalues.round(2)
    array([1.  , 0.25, 0.25, 0.25, 0.25])

    Args:
        dim: The dimension of space, from 2.
        order: The polynomial degree on each facet of the simplex.
        count: The number of eigenvalues; by default those of the first two levels.
        simplex: "regular", the default, or "paper".
        shells: "flat", the default, or "spherical".
        centre: "collapsed", the default, or "cone".
        radial_order: The polynomial degree across each layer.
        first_radius: The size of the innermost simplex.
        growth: The ratio of each layer's thickness to the one before.
        layers: Their number. By default these four suit the eigenfunctions.
        max_iterations: The most cycles of one Lanczos run, by default 1000.
    """
    return told(HydrogenSpectrum(**_core.hydrogen(Request(locals()))))
