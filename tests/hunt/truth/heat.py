"""Solutions of -Laplace(u) + c*u = f from the heat kernel K of the box, a product over the axes.

For a product f, u is the integral over t of exp(-c*t) times the product of the factors, each
evolved by its own heat equation. K is a sum of images for short times, and of modes for long ones.
"""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cache
from typing import Protocol

import numpy as np

from case import Interval, Point
from truth.factors import Factor
from truth.quadrature import Array, graded_rule

# In units of the squared length. Until then, the images left out are below exp(-100); from then
# on, the modes left out are below exp(-50).
SHORT = 1 / 400
MODES = np.arange(46)
SPACING = 0.125  # Of the trapezoidal rule in ln t; 0.2 is off by 2e-12 in 50 dimensions.


def decay(times: Array, rates: Array) -> Array:
    """exp(-t * rate), a row for each time. Underflow would be slow."""
    return np.asarray(np.exp(-np.minimum(np.outer(times, rates), 300)))


def free_kernel(t: Array, distances: Array) -> Array:
    return np.asarray(decay(1 / (4 * t), distances**2) / np.sqrt(4 * np.pi * t)[:, None])


def erf(x: Array) -> Array:
    result, near = np.ones_like(x), x < 6.5
    result[near] = list(map(math.erf, x[near].tolist()))
    return result


def erfc(x: Array) -> Array:
    result, near = np.zeros_like(x), x < 6.5
    result[near] = list(map(math.erfc, x[near].tolist()))
    return result


@dataclass(frozen=True)
class Rod:
    """One axis, with u = 0 at both ends, or with both insulated."""

    side: Interval
    insulated: bool = False

    @property
    def frequencies(self) -> Array:
        return MODES * (np.pi / self.side.length)

    def modes(self, x: Array) -> Array:
        """Orthonormal, a row for each."""
        angles = np.outer(self.frequencies, x - self.side.lower)
        shapes = np.cos(angles) if self.insulated else np.sin(angles)
        return np.asarray(shapes * np.sqrt(np.where(MODES, 2, 1) / self.side.length)[:, None])

    def series(self, t: Array, coefficients: Array, x: float | None) -> Array:
        """At x, or with None the mean."""
        if x is None:
            nodes, weights = graded_rule(self.side.lower, self.side.upper, [])
            shapes = self.modes(nodes) @ weights / self.side.length
        else:
            shapes = self.modes(np.array([x]))[:, 0]
        return decay(t, self.frequencies**2) @ (coefficients * shapes)

    def images(self, t: Array, x: float, offsets: Array) -> Array:
        """K(t, x, x + offset) for short times."""
        mirrored = (free_kernel(t, 2 * (x - self.side.lower) + offsets)
                    + free_kernel(t, 2 * (self.side.upper - x) - offsets))
        return free_kernel(t, offsets) + (mirrored if self.insulated else -mirrored)


class Load(Hashable, Protocol):
    """What the data is along one axis."""

    @property
    def rod(self) -> Rod: ...

    def coefficients(self) -> Array:
        """In the modes."""

    def early(self, t: Array, x: float | None) -> Array:
        """Evolved for short times: at x, or with None the mean."""


@dataclass(frozen=True)
class Spread:
    """A factor of the data."""

    rod: Rod
    factor: Factor

    def coefficients(self) -> Array:
        nodes, weights = self.factor.rule()
        return self.rod.modes(nodes) @ (weights * self.factor.values(nodes)) * self.rod.side.length

    def early(self, t: Array, x: float | None) -> Array:
        return self.early_mean(t) if x is None else self.early_value(t, x)

    def early_value(self, t: Array, x: float) -> Array:
        side = self.rod.side
        features = [(place - x, width) for place, width in self.factor.features()]
        offsets, weights = graded_rule(side.lower - x, side.upper - x,
                                       [*features, (0, math.sqrt(t[0]))])
        return self.rod.images(t, x, offsets) @ (weights * self.factor.values(x + offsets))

    def early_mean(self, t: Array) -> Array:
        """Of what starts at a depth d, the part erf(d / 2 sqrt(t)) has not left by that end. Taking
        what has left from the whole would cancel, for a thin layer."""
        mean, side = np.zeros_like(t), self.rod.side
        if self.rod.insulated:
            nodes, weights = self.factor.rule()
            return np.full_like(t, weights @ self.factor.values(nodes))
        for end, inward in [(side.lower, 1), (side.upper, -1)]:
            features = [(inward * (place - end), width) for place, width in self.factor.features()]
            depths, weights = graded_rule(0, side.length / 2, [*features, (0, math.sqrt(t[0]))])
            near, far = (np.outer(0.5 / np.sqrt(t), d) for d in (depths, side.length - depths))
            kept = erf(near) - erfc(far)
            mean += kept @ (weights * self.factor.values(end + inward * depths)) / side.length
        return mean


@dataclass(frozen=True)
class HeldEnd:
    """Dirichlet data at the lower end, which enters through the normal derivative of K."""

    rod: Rod

    def coefficients(self) -> Array:
        return self.rod.frequencies * math.sqrt(2 / self.rod.side.length)

    def early(self, t: Array, x: float | None) -> Array:
        if x is None:
            return (np.pi * t) ** -0.5 / self.rod.side.length
        depth = x - self.rod.side.lower
        return free_kernel(t, np.array([depth]))[:, 0] * depth / t


@dataclass(frozen=True)
class Impulse:
    """Dirac's delta, for values only."""

    rod: Rod
    place: float

    def coefficients(self) -> Array:
        return self.rod.modes(np.array([self.place]))[:, 0]

    def early(self, t: Array, x: float | None) -> Array:
        assert x is not None
        return self.rod.images(t, x, np.array([self.place - x]))[:, 0]


class HeatIntegral:
    """`finest` is the least length that matters: a width, or a point's distance from a face."""

    def __init__(self, loads: list[Load], finest: float, reaction: float = 0):
        slowest = reaction + sum(
            (np.pi / load.rod.side.length) ** 2 for load in loads if not load.rod.insulated)
        # Before this time nothing moves, and only the t^(-1/2) of a held end's mean counts.
        self.still = 1e-15 * min(finest**2, 1 / slowest)
        start = self.still * (1e-15 if isinstance(loads[0], HeldEnd) else 1)
        end = (40 + len(loads)) / slowest
        self.times = start * np.exp(SPACING * np.arange(math.log(end / start) / SPACING))
        self.weights = SPACING * self.times * np.exp(-reaction * self.times)
        self.loads = loads
        self.evolved = cache(self.evolve)

    def evolve(self, load: Load, x: float | None) -> Array:
        short = self.times < SHORT * load.rod.side.length**2
        late = load.rod.series(self.times[~short], load.coefficients(), x)
        floor = 0 if isinstance(load, HeldEnd) else self.still
        times, places = np.unique(np.maximum(self.times[short], floor), return_inverse=True)
        return np.concatenate([load.early(times, x)[places], late])

    def value(self, point: Point) -> float:
        factors = [self.evolved(load, x) for load, x in zip(self.loads, point, strict=True)]
        return float(self.weights @ np.prod(factors, axis=0))

    def mean(self) -> float:
        return float(self.weights @ np.prod([self.evolved(load, None) for load in self.loads], 0))
