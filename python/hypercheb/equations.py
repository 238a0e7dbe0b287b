"""Equations on a box, with the operator −Σ ∂_i(a_i ∂_i u) + Σ b_i ∂_i u + c u, by default −Δu."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from . import _core
from ._keywords import Axis, Box, Breakpoints, ByAxis, ByFace, Datum, Robin
from ._numbers import Constant, Path
from ._request import Request
from .field import Field
from .results import Eigenpairs, told


def poisson(
    problem: Path | None = None,
    *,
    dim: int | None = None,
    box: Box | None = None,
    source: Datum | None = None,
    diffusion: ByAxis | None = None,
    drift: ByAxis | None = None,
    reaction: Datum | None = None,
    dirichlet: ByFace | None = None,
    neumann: ByFace | None = None,
    robin: Robin | None = None,
    periodic: bool | Axis | Sequence[Axis] | None = None,
    breakpoint: Breakpoints | None = None,
    let: Mapping[str, Constant] | None = None,
    vectorized: bool = True,
    tolerance: float | None = None,
    at: Any = None,
    flux: str | Sequence[str] | None = None,
    exact: Datum | None = None,
    max_samples: int | None = None,
    precision: str | None = None,
    check_rounding: bool = False,
    method: str | None = None,
    level: int | None = None,
    shape: str | None = None,
    max_degree: int | None = None,
    weights: Sequence[float] | None = None,
    points: str | None = None,
    oversampling: float | None = None,
    seed: int | None = None,
) -> Field:
    """Solves −Σ ∂_i(a_i ∂_i u) + Σ b_i ∂_i u + c u = f on a box.

    >>> u = hc.poisson(dim=10, source=1)
    >>> round(u(np.zeros(10)), 9)
    0.120065997
    >>> u = hc.poisson(box=[(0, 1), (0, 2)], neumann=0, dirichlet={"x1_min": 0, "x1_max": 5})
    >>> u.gradient([0.3, 1]).round(9) + 0
    array([5., 0.])

    Each datum is a number, a formula, a field, or a callable that takes points (count × dim). A
    formula is much the fastest, since it is split into products and a callable must be sampled.

    Args:
        problem: A problem file in TOML. The keywords override it.
        dim: The number of variables.
        box: (lower, upper) for every axis, or such a pair for each. The default is (−1, 1).
        source: f, by default 0.
        diffusion: a, by default 1: one datum for every axis, a list, or a dict by axis. In a
            formula, ``i`` is the axis.
        drift: b, in the same way; by default 0.
        reaction: c, of either sign; by default 0.
        dirichlet: u on every face that has no other condition, by default 0; or a dict by face,
            with keys such as "x1_min" and "x2_max".
        neumann: The outward derivative, in the same way.
        robin: (alpha, beta, g) for alpha·u + beta·∂u/∂ν = g, in the same way.
        periodic: The axes that close on themselves, or True for all.
        breakpoint: Where a callable jumps or bends: places on every axis, or a dict by axis.
        let: Constants for formulas, by name.
        vectorized: False if the callables take one point, and return one value.
        tolerance: Relative to the largest value seen. The default is 1e-10, and in single 1e-4.
        at: Points that the estimate must cover, even beside an edge.
        flux: The faces for :attr:`Field.fluxes`.
        exact: The solution, if it is known, for :attr:`Accuracy.true_error`.
        max_samples: The most evaluations of data that does not split into products.
        precision: "single", "double" or "quad".
        check_rounding: Repeat the work in the next higher precision, to measure rounding.
        method: "separated", the default; or "hybrid", which needs ``level``, and takes the other
            keywords of a set as :func:`fit` does.
    """
    return told(Field(_core.poisson(_request(locals()))))


def heat(
    problem: Path | None = None,
    *,
    initial: Datum | None = None,
    time: Constant | Sequence[Constant] | None = None,
    dim: int | None = None,
    box: Box | None = None,
    source: Datum | None = None,
    diffusion: ByAxis | None = None,
    drift: ByAxis | None = None,
    reaction: Datum | None = None,
    dirichlet: ByFace | None = None,
    neumann: ByFace | None = None,
    robin: Robin | None = None,
    periodic: bool | Axis | Sequence[Axis] | None = None,
    breakpoint: Breakpoints | None = None,
    let: Mapping[str, Constant] | None = None,
    vectorized: bool = True,
    tolerance: float | None = None,
    at: Any = None,
    flux: str | Sequence[str] | None = None,
    exact: Datum | None = None,
    max_samples: int | None = None,
    precision: str | None = None,
    check_rounding: bool = False,
) -> Field:
    """Solves the heat equation: the equation of :func:`poisson`, with ∂u/∂t added on the left.

    >>> u = hc.heat(dim=1, box=(0, "pi"), initial="sin(x)", time=[1, 2])
    >>> np.log(u(np.pi / 2)).round(8), u.output_names
    (array([-1., -2.]), ['t=1', 't=2'])

    The source, the data of the faces and ``exact`` may depend on the time: a formula through ``t``,
    and a callable through an argument of that name, ``f(X, t)``, with a time for each point.

    Args:
        initial: u at t = 0, by default 0.
        time: When u is wanted. Several times are the outputs of the result, in that order.

    The other keywords are those of :func:`poisson`.
    """
    return told(Field(_core.heat(_request(locals(), has_time=True))))


def eigen(
    problem: Path | None = None,
    *,
    count: int | None = None,
    dim: int | None = None,
    box: Box | None = None,
    diffusion: ByAxis | None = None,
    drift: ByAxis | None = None,
    reaction: Datum | None = None,
    dirichlet: ByFace | None = None,
    neumann: ByFace | None = None,
    robin: Robin | None = None,
    periodic: bool | Axis | Sequence[Axis] | None = None,
    breakpoint: Breakpoints | None = None,
    let: Mapping[str, Constant] | None = None,
    vectorized: bool = True,
    tolerance: float | None = None,
    precision: str | None = None,
) -> Eigenpairs:
    """Finds the lowest eigenvalues of the operator of :func:`poisson`, and its modes.

    >>> found = hc.eigen(dim=2, box=(0, "pi"), count=4)
    >>> found.eigenvalues.round(8)
    array([2., 5., 5., 8.])

    Args:
        count: How many, with multiplicity. The default is 1.

    The other keywords are those of :func:`poisson`. The data of each face must be 0.
    """
    return told(Eigenpairs(_core.eigen(_request(locals()))))


def _request(keywords: dict[str, Any], has_time: bool = False) -> Request:
    return Request({**keywords, "problem": None, "input": keywords["problem"]}, has_time)
