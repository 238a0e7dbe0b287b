"""-div(a grad u) = f on the unit square, with u = 0 around it and with a and f constant in strata
along x1. Each term of a sine series in x2 is a sum of exponentials in each stratum."""

from dataclasses import dataclass

import numpy as np

from case import Interval, Point, Truth, exact
from truth.quadrature import Array

FREQUENCIES = np.pi * np.arange(1, 1200, 2)


@dataclass(frozen=True)
class Strata:
    edges: Array  # From 0 to 1.
    coefficients: Array
    sources: Array

    def amplitudes(self, levels: Array) -> Array:
        """[k, j] of the exponentials that fall from the lower and the upper edge of stratum j.

        The value and the flux are continuous, and the value is 0 at both ends.
        """
        count = len(self.sources)
        decays = np.exp(-np.outer(FREQUENCIES, np.diff(self.edges)))
        matrix = np.zeros((len(FREQUENCIES), 2 * count + 2, count, 2))
        right = np.zeros(matrix.shape[:2])
        for j, a in enumerate(self.coefficients):
            lower = np.stack([np.ones_like(FREQUENCIES), decays[:, j]], axis=1)
            for edge, sign, values in (j, 1, lower), (j + 1, -1, lower[:, ::-1]):
                matrix[:, 2 * edge, j] = sign * values
                matrix[:, 2 * edge + 1, j] = sign * a * values * [-1, 1]
                right[:, 2 * edge] -= sign * levels[:, j]
        rows = [0, *range(2, 2 * count + 1)]  # The ends have no condition on the flux.
        square = matrix[:, rows].reshape(-1, 2 * count, 2 * count)
        solution: Array = np.linalg.solve(square, right[:, rows, None])
        return solution.reshape(-1, count, 2)

    def truth(self, points: list[Point]) -> Truth:
        levels = np.outer(4 / FREQUENCIES**3, self.sources / self.coefficients)
        amplitudes = self.amplitudes(levels)

        def value(x: float, y: float) -> float:
            j = int(np.searchsorted(self.edges, x)) - 1
            decays = np.exp(-np.outer(FREQUENCIES, [x - self.edges[j], self.edges[j + 1] - x]))
            terms = levels[:, j] + (amplitudes[:, j] * decays).sum(1)
            return float(np.sin(FREQUENCIES * y) @ terms)

        widths = np.diff(self.edges)
        areas = -np.expm1(-np.outer(FREQUENCIES, widths)) / FREQUENCIES[:, None]
        mean = (2 / FREQUENCIES) @ (levels @ widths + (amplitudes.sum(2) * areas).sum(1))
        values = {point: exact(value(*point)) for point in points}
        return Truth(2 * [Interval(0, 1)], values, exact(mean), max(values.values()), 1)
