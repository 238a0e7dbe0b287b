"""Powers of the distance from an end or an inner place, perhaps times its logarithm."""

import math
from dataclasses import dataclass

import numpy as np

from case import Interval, Point, Truth, exact
from truth.factors import Factor, box_of, conditioning_of, peak_of, product_formula, scaled
from truth.functions import Function, covariance, from_moments, moments_of


@dataclass(frozen=True)
class Singularity:
    """d^power (-ln d)^logs, where d is the distance from the place in units of the side."""

    side: Interval
    place: float
    power: float
    logs: int = 0  # Or 1.

    @property
    def reaches(self) -> list[float]:
        ends = self.side.lower, self.side.upper
        return [abs(end - self.place) / self.side.length for end in ends if end != self.place]

    def at(self, x: float) -> float:
        d = abs(x - self.place) / self.side.length
        return math.pow(d, self.power) * (-math.log(d)) ** self.logs if d else 0

    def moment(self, order: int) -> float:
        """The mean of the function, or of its square."""
        a, mean = 1 + order * self.power, 0.0
        for reach in self.reaches:
            log = 1 / a - math.log(reach)
            mean += math.pow(reach, a) / a * [1, log, log * log + 1 / (a * a)][order * self.logs]
        return mean

    def factor(self) -> Factor:
        d = scaled(self.place, self.side.length)
        d = d if self.place == self.side.lower else f"(abs{d})"
        powers = {0: "1", 0.5: f"sqrt{d}", -0.5: f"1/sqrt{d}", -1: f"1/{d}"}
        formula = powers.get(self.power, f"{d}^({self.power})") + self.logs * f"*(-log{d})"
        peak = max((self.side.at(k / 20) for k in range(21)), key=self.at)
        return Factor(self.side, f"({formula})", np.vectorize(self.at, [float]), peak,
                      self.side.length)


def singular(singularity: Singularity, count: int, rest: list[Factor]) -> Function:
    """It is on the first `count` axes, with a power above -1. The other factors are positive."""
    rough, mean = singularity.factor(), singularity.moment(1)
    axes = count * [rough] + rest
    rules = {factor: factor.rule() for factor in set(rest)}
    tables = {f: (f.values(nodes)[None, :], rule) for f, (nodes, rule) in rules.items()}
    means = {rough: np.array([mean]), **{f: table @ rule for f, (table, rule) in tables.items()}}

    def value(point: Point) -> float:
        return math.prod(float(f.values(np.array(x))) for f, x in zip(axes, point))

    if singularity.power <= 0:
        size = exact(math.prod(means[factor][0] for factor in axes))
        truth = Truth(box_of(axes), {}, size, size, conditioning_of(axes), bounded=False)
        return Function(product_formula(axes), lambda point: exact(value(point)), truth)
    covariances = {rough: np.array([[singularity.moment(2) - mean**2]]),
                   **{f: covariance(table, rule) for f, (table, rule) in tables.items()}}
    moments = moments_of(axes, np.ones(1), means, covariances)
    function = from_moments(product_formula(axes), axes, value, moments)
    return function.noting((singularity.place, *peak_of(axes)[1:]))
