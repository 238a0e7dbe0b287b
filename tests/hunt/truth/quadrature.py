"""Composite Gauss rules whose panels shrink towards features."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

NODES, WEIGHTS = np.polynomial.legendre.leggauss(16)  # type: ignore[no-untyped-call]


def graded_rule(
    lower: float, upper: float, features: Iterable[tuple[float, float]]
) -> tuple[Array, Array]:
    """Nodes and weights. A panel ends at each feature (place, width), and is that wide there."""
    ends = [np.linspace(lower, upper, 25)]
    for place, width in features:
        steps = width * 2.5 ** np.arange(max(1, np.log((upper - lower) / width) / np.log(2.5)))
        ends += [place - steps, np.array([place]), place + steps]
    edges = np.unique(np.clip(np.concatenate(ends), lower, upper))
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + NODES)).ravel(), (half * WEIGHTS).ravel()
