"""The heat flow along one axis, from its Laplace transform U, which solves (s + L) U = data.

Each number comes with its size: the sum of the moduli of the terms that may have cancelled in it.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from truth.media import ONE, PHASE, ZERO, Medium, Numbers, Steps
from truth.quadrature import Array

Sized = tuple[Numbers, Numbers]

# On the contour, exp(s*t) is at most exp(GROWTH). The rule is off by exp(-DECAY).
GROWTH, DECAY = 2.0, 46
MARCH = 64  # Taylor steps. What lies beyond them is below rounding when it reaches the end.


@dataclass(frozen=True)
class Load:
    """What the data is along one axis."""

    medium: Medium
    data: Steps = ONE
    held: int | None = None  # Instead, the condition at this end (0 or 1) has the data 1.
    # Instead, a Gaussian of this centre and width, far from the ends of a plain medium.
    peak: tuple[float, float] | None = None

    @property
    def edges(self) -> list[float]:
        return self.medium.edges(*self.data.breaks, *(self.peak or ())[:1])

    @property
    def delay(self) -> float:
        """A Gaussian is an impulse that has spread for this long."""
        return self.peak[1] ** 2 / 4 if self.peak else 0


class Exponentials:
    """U in each stratum: a level, and exponentials that fall from its lower and its upper edge."""

    def __init__(self, load: Load, s: Numbers):
        medium, self.load, self.edges = load.medium, load, load.edges
        data = load.data if load.held is None and not load.peak else ZERO
        self.a, weight, c, f = (np.array([function(x) for x in self.edges[:-1]]) for function in (
            medium.diffusion.at, medium.weight, medium.reaction.at, data.at))
        c, b = c + np.outer(s, weight), medium.drift
        fast = abs(b) + np.sqrt(b * b + 4 * self.a * c)
        rates = [2 * c / fast, fast / (2 * self.a)][::-1 if b < 0 else 1]
        self.roots, self.levels = np.stack([-rates[0], rates[1]], axis=2), f * weight / c
        self.amplitudes, self.sizes = self.solve()

    def shapes(self, j: int, x: float) -> Numbers:
        return np.asarray(np.exp(self.roots[:, j] * [x - self.edges[j], x - self.edges[j + 1]]))

    def trace(self, j: int, end: int) -> Sized:
        """U and U' at an edge of stratum j, as rows on the amplitudes and a last 1."""
        rows = np.zeros((2, len(self.roots), 2 * len(self.a) + 1), dtype=complex)
        shapes = self.shapes(j, self.edges[j + end])
        rows[:, :, 2 * j:2 * j + 2] = shapes, shapes * self.roots[:, j]
        rows[0, :, -1] = self.levels[:, j]
        return rows[0], rows[1]

    def conditions(self) -> list[Numbers]:
        """U and a U' are continuous, but for an impulse."""
        load, count, rows = self.load, len(self.a), []
        for j in range(0 if load.medium.periodic else 1, count):
            i = (j - 1) % count
            before, after = self.trace(i, 1), self.trace(j, 0)
            rows += [after[0] - before[0], self.a[j] * after[1] - self.a[i] * before[1]]
            if load.peak and self.edges[j] == load.peak[0]:
                rows[-1][:, -1] += load.peak[1] * math.sqrt(math.pi)
        for end, (alpha, beta) in enumerate(() if load.medium.periodic else load.medium.ends):
            value, slope = self.trace(end * (count - 1), end)
            rows.append(alpha * value + (2 * end - 1) * beta * slope)
            rows[-1][:, -1] -= load.held == end
        return rows

    def solve(self) -> Sized:
        """The sizes are Skeel's bound, which holds after a step of refinement."""
        rows = np.stack(self.conditions(), axis=1)
        rows /= abs(rows[:, :, :-1]).max(2, keepdims=True)
        matrix, right = rows[:, :, :-1], -rows[:, :, -1:]
        inverse = np.linalg.inv(matrix)
        x = inverse @ right
        x += inverse @ (right - matrix @ x)
        sizes = abs(inverse) @ (abs(matrix) @ abs(x))
        return x.reshape(self.roots.shape), sizes.reshape(self.roots.shape)

    def at(self, x: float, order: int) -> Sized:
        j = min(bisect_right(self.edges, x), len(self.a)) - 1
        shapes = self.shapes(j, x) * self.roots[:, j] ** order
        level = self.levels[:, j] * (order == 0)
        return (level + (self.amplitudes[:, j] * shapes).sum(1),
                abs(level) + (self.sizes[:, j] * abs(shapes)).sum(1))

    def integral(self) -> Sized:
        widths, falls = np.diff(self.edges), self.roots * [1, -1]
        areas = np.expm1(falls * widths[:, None]) / falls
        return (self.levels @ widths + (self.amplitudes * areas).sum((1, 2)),
                abs(self.levels) @ widths + (self.sizes * abs(areas)).sum((1, 2)))


class March:
    """The solution of (s + L) H = 0 that is 1 at one end and 0 at the other, with a = 1."""

    def __init__(self, medium: Medium, end: int, s: Numbers):
        self.medium, self.s, self.outward = medium, s, 2 * end - 1
        self.end = medium.side.upper if end else medium.side.lower
        self.step = np.minimum(medium.side.length / MARCH, PHASE / np.sqrt(abs(s)))
        states, area = [(0 * s, 1 + 0 * s)], 0 * s
        for left in range(MARCH, 0, -1):
            u, slope, part = self.advance(left * self.step, self.step, *states[-1])
            states.append((u, slope))
            area += self.outward * part
        self.states, self.area = np.array(states[::-1]) / u, area / u

    def advance(
        self, depth: Numbers, step: Numbers, u: Numbers, slope: Numbers
    ) -> tuple[Numbers, Numbers, Numbers]:
        x = self.end - self.outward * depth
        return self.medium.advance(1, self.s, x, self.outward * step, u, slope)

    def at(self, x: float) -> list[Numbers]:
        """H, H' and H''."""
        depth = abs(x - self.end)
        k = np.minimum(np.ceil(depth / self.step), MARCH).astype(int)
        is_near = depth <= MARCH * self.step * (1 + 1e-12)
        start = self.states[k, :, np.arange(len(k))].T * is_near
        u, slope, _ = self.advance(k * self.step, (k * self.step - depth) * is_near, *start)
        b, c = self.medium.smooth_parts(np.array(x))
        return [u, slope, b * slope + (c + self.s) * u]


class Series:
    """U between Dirichlet ends, where b and c are polynomials. It is H for a held end. The data 1
    needs c = 0, and then U is (1 - H - H)/s, with an H for each end."""

    def __init__(self, load: Load, s: Numbers):
        ends = [0, 1] if load.held is None else [load.held]
        self.marches = [March(load.medium, end, s) for end in ends]
        self.level, self.factor = (1 / s, -1 / s) if load.held is None else (0 * s, 1 + 0 * s)
        self.length = load.medium.side.length
        self.rate = np.sqrt(abs(s)) + 1 / self.length
        self.found: dict[float, list[list[Numbers]]] = {}

    def combine(self, level: Numbers, parts: list[Numbers], sizes: list[Numbers]) -> Sized:
        """Rounding adds up along a march."""
        return (level + self.factor * sum(parts),
                abs(level) + MARCH / 4 * abs(self.factor) * sum(sizes))

    def at(self, x: float, order: int) -> Sized:
        if x not in self.found:
            self.found[x] = [march.at(x) for march in self.marches]
        found = self.found[x]
        sizes = [(abs(h[0]) + abs(h[1]) / self.rate) * self.rate**order for h in found]
        return self.combine(self.level * (order == 0), [h[order] for h in found], sizes)

    def integral(self) -> Sized:
        areas = [march.area for march in self.marches]
        return self.combine(self.level * self.length, areas, [abs(area) for area in areas])


def contour(times: Array, speed: float) -> tuple[Numbers, Numbers]:
    """Nodes s, and a matrix that takes U(s) to a number whose real part is u, at times within a
    factor of about 5. It is the midpoint rule on the parabola Re sqrt(s + speed^2) = speed + gap,
    on which the exponentials of a drift are bounded."""
    gap = GROWTH / times.max() / (speed + math.sqrt(speed**2 + GROWTH / times.max()))
    step = 2 * math.pi * gap / DECAY
    z = gap + 1j * np.arange(step / 2, math.sqrt((DECAY + GROWTH) / times.min()), step)
    s = z * (z + 2 * speed)
    return s, np.exp(np.outer(times, s)) * (z + speed) * (2 * step / math.pi)


class Flow:
    """exp(shift*t) times the evolved load, at panels of times. The shift keeps the late digits."""

    def __init__(self, load: Load, panels: Array, shift: float):
        self.load, self.lost = load, math.exp(-shift * load.delay)
        nodes, self.kernels = zip(*(contour(t + load.delay, load.medium.speed) for t in panels))
        self.cuts = np.cumsum([len(s) for s in nodes])[:-1]
        s = np.concatenate(nodes) - shift
        self.transform: Exponentials | Series = (
            Exponentials(load, s) if load.medium.is_piecewise_constant else Series(load, s))

    @cached_property
    def moduli(self) -> list[Array]:
        return [abs(kernel) for kernel in self.kernels]

    def invert(self, values: Numbers, sizes: Numbers) -> Sized:
        def apply(matrices: list[Numbers], vector: Numbers) -> Numbers:
            pairs = zip(matrices, np.split(vector, self.cuts))
            return np.asarray(self.lost * np.concatenate([m @ part for m, part in pairs]).real)

        return apply(list(self.kernels), values), apply(self.moduli, sizes)

    def at(self, x: float | None, order: int) -> Sized:
        """That derivative at x, or with None the mean."""
        if x is not None:
            return self.invert(*self.transform.at(x, order))
        return self.invert(*(part / self.load.medium.side.length
                             for part in self.transform.integral()))
