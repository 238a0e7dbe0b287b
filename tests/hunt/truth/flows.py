"""Solutions as integrals over time of products of flows along the axes.

A part of a solution answers a query with three numbers: the answer, a bound on the error of that,
and how far rounding the input may move it, in epsilons.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, reduce

import numpy as np

from case import Face, Interval, Known, Point, Snapshot, exact
from truth.laplace import Flow, Load
from truth.quadrature import NODES, WEIGHTS, Array
from truth.spectra import decay_bound, waves

# For each axis, a place and the order of a derivative there. The place None asks for the mean.
Query = list[tuple[float | None, int]]
Part = Callable[[Query], Array]

NOISE = 1e-15  # The error of a number, beside its size.
ALIAS = 1e-19  # That of the contour's rule, beside the flow near its data.
LIFETIMES = 48
# The ends of panels in ln t, back from the last time. Many axes make the late decay steep.
PANELS = np.concatenate([np.arange(0, 8, 0.5), np.arange(8, 75, 1.4)])


@dataclass(frozen=True)
class Signal:
    """The factor in t of a source or of boundary data. It is about 1 at most."""

    formula: str
    function: Callable[[Array], object]
    scale: float = math.inf  # The time in which it varies.
    breaks: tuple[float, ...] = ()


STEADY = Signal("1", np.ones_like)


def sine(frequency: float) -> Signal:
    return Signal(f"sin({frequency}*t)", lambda t: np.sin(frequency * t), 1 / frequency)


def fading(scale: float) -> Signal:
    return Signal(f"exp(-t/{scale})", lambda t: np.exp(-t / scale), scale)


def pulse(end: float) -> Signal:
    return Signal(f"(t<{end})", lambda t: t < end, breaks=(end,))


def lifetime(loads: list[Load], reaction: float) -> float:
    heads, rates = zip(*(decay_bound(load.medium) for load in loads))
    return float((LIFETIMES + sum(heads)) / (reaction + sum(rates)))


def time_rule(loads: list[Load], end: float, more: list[float]) -> tuple[Array, Array]:
    """Gauss panels in ln t, a row for each. A drifting front passes in a unit of speed*sqrt(t)."""
    speed = max(load.medium.speed for load in loads)
    fronts = (np.arange(0.6, speed * math.sqrt(end), 0.6) / (speed or 1)) ** 2
    ends = np.concatenate([end * np.exp(-PANELS), fronts, more])
    edges = np.unique(ends[(ends > 0) & (ends <= end)])
    half = np.log(edges[1:] / edges[:-1])[:, None] / 2
    times = edges[:-1, None] * np.exp(half * (1 + NODES))
    return times, times * half * WEIGHTS


def multiply(left: Array, right: Array) -> Array:
    """Rows of values, errors and sensitivities."""
    errors = left[1:] * (abs(right[0]) + right[1]) + abs(left[0]) * right[1:]
    return np.vstack([left[0] * right[0], errors])


def conditioning(load: Load) -> float:
    """Rounding moves the edges of the narrowest stratum."""
    widths = [*np.diff(load.edges), *(load.peak or ())[1:]]
    return float(2 + load.medium.reach / min(widths))


def aliasing(load: Load, t: Array, x: float | None, order: int) -> Array:
    """The contour's rule adds a faint copy of the flow from up to 60 sqrt(a t) away."""
    a, side = load.medium.diffusion.levels, load.medium.side
    if load.held is not None:
        depth = side.length if x is None else abs(x - (side.lower, side.upper)[load.held])
        t = np.maximum(t, (depth / 60) ** 2 / max(a))
    steepness = (min(a) * t) ** -0.5 + 1 / side.length + 2 * load.medium.speed / min(a) ** 0.5
    return np.asarray(ALIAS * steepness**order / (1 if load.held is None else t))


def weighted(loads: list[Load], reaction: float, panels: Array, weights: Array) -> Part:
    """The sum over the times of the weights times the evolved product."""
    shifts = {load: 0 if load.medium.drift else decay_bound(load.medium)[1] for load in set(loads)}
    flows = {load: Flow(load, panels, shift) for load, shift in shifts.items()}
    t, rates = panels.ravel(), [reaction, *(shifts[load] for load in loads)]
    weights = weights.ravel() * np.exp(-math.fsum(rates) * t)
    exponent = 8 + np.abs(rates).sum() * t
    start = np.array([weights, NOISE * exponent * abs(weights), 2 * exponent * abs(weights)])

    @cache
    def factor(load: Load, x: float | None, order: int) -> Array:
        values, sizes = flows[load].at(x, order)
        moved = conditioning(load) * abs(values)
        if x is not None:
            moved += 2 * load.medium.reach * abs(flows[load].at(x, order + 1)[0])
        return np.array([values, NOISE * sizes + aliasing(load, t, x, order), moved])

    def part(query: Query) -> Array:
        rows = reduce(multiply, (factor(load, *q) for load, q in zip(loads, query)), start)
        # Before the first time the product is no more singular than t^(-1/2).
        early = 2 * abs(rows[0, :len(NODES)]).sum() if len(t) > 1 else 0
        return np.asarray(rows.sum(1) + [0, early, 0])

    return part


def steady(loads: list[Load], reaction: float = 0, end: float | None = None) -> Part:
    """The solution for a source or a held face, which is the integral of its flow up to `end`."""
    return weighted(loads, reaction, *time_rule(loads, end or lifetime(loads, reaction), []))


def released(loads: list[Load], reaction: float, time: float) -> Part:
    """From initial data."""
    return weighted(loads, reaction, np.array([[time]]), np.ones(1))


def driven(loads: list[Load], reaction: float, time: float, signal: Signal) -> Part:
    """Duhamel's integral. The error of a signal is beside 1, and grows with its phase."""
    count = int(time / signal.scale / 4)
    more = [*np.linspace(0, time, count + 2), *(time - place for place in signal.breaks)]
    panels, weights = time_rule(loads, time, more)
    part = weighted(loads, reaction, panels, weights * np.asarray(signal.function(time - panels)))
    phase = 1 + time / signal.scale
    return lambda query: part(query) * [1, phase, phase]


def without_mean(loads: list[Load]) -> Part:
    """For the source less its mean, where nothing leaves the box. What is left decays as the
    slowest mode that is not constant."""
    end = LIFETIMES / min(waves(load.medium, 2)[0][1] for load in loads) ** 2
    whole = steady(loads, end=end)
    mean = math.prod(np.diff(load.edges) @ load.data.levels / load.medium.side.length
                     for load in loads)
    constant = end * mean * np.array([-1, NOISE * len(loads), 0])
    return lambda query: np.asarray(whole(query) + constant * all(n == 0 for _, n in query))


def mode_terms(load: Load, count: int, x: float | None, order: int) -> tuple[Array, Array]:
    """The terms of the data's sine series, differentiated at x or averaged, and their sizes."""
    (k, phase), side = waves(load.medium, count), load.medium.side

    def mean(lower: float, upper: float) -> Array:
        middle, half = (lower + upper) / 2 - side.lower, (upper - lower) / 2
        return np.asarray(np.sin(k * middle + phase) * np.sinc(k * half / np.pi))

    shares = np.diff(load.edges) * load.data.levels / side.length
    parts = [share * mean(*ends) for share, *ends in zip(shares, load.edges, load.edges[1:])]
    shapes = (mean(side.lower, side.upper) if x is None
              else k**order * np.sin(k * (x - side.lower) + phase + order * np.pi / 2))
    return np.where(k, 2, 1) * sum(parts) * shapes, 2 * abs(shares).sum() * k**order


def indefinite(loads: list[Load], reaction: float) -> Part:
    """For any negative c, in plain media. The flow is integrated up to a time T, and each mode adds
    the rest, exp(-(lambda + c) T)/(lambda + c). Few modes are left by then."""
    end = -2 / reaction
    early = steady(loads, reaction, end)
    counts = [int(math.sqrt(LIFETIMES / end) * load.medium.side.length / np.pi) + 3
              for load in loads]
    squares = [waves(load.medium, count)[0] ** 2 for load, count in zip(loads, counts)]
    gaps = reduce(np.add.outer, squares) + reaction
    rests, moved = np.exp(-gaps * end) / gaps, sum(map(conditioning, loads))

    def part(query: Query) -> Array:
        terms, sizes = (reduce(np.multiply.outer, factors) * rests for factors in zip(
            *(mode_terms(load, count, *q) for load, count, q in zip(loads, counts, query))))
        size = abs(sizes).sum() + abs(terms * reaction / gaps).sum()
        return np.asarray(early(query) + [terms.sum(), 2 * NOISE * size, moved * size])

    return part


def snapshot(
    parts: list[Part], loads: list[Load], points: list[Point], faces: list[Face]
) -> Snapshot:
    """The sum of the parts. Axes with equal `loads` must be alike in each of them."""
    box = [load.medium.side for load in loads]

    def known(query: Query, factor: float = 1) -> Known:
        value, doubt, sensitivity = np.sum([part(query) for part in parts], axis=0)
        return Known(exact(factor * value), exact(abs(factor) * doubt),
                     exact(abs(factor) * sensitivity))

    def gradient(point: Point) -> list[Known]:
        keys = list(zip(loads, point))
        slopes = {key: known([(x, int(i == keys.index(key))) for i, x in enumerate(point)])
                  for key in set(keys)}
        return [slopes[key] for key in keys]

    def flux(face: Face) -> Known:
        query: Query = [(None, 0) for _ in box]
        query[face.axis] = (face.place(box), 1)
        return known(query, face.outward * area(box, face))

    return Snapshot({point: known([(x, 0) for x in point]) for point in points},
                    {point: gradient(point) for point in points}, [flux(face) for face in faces],
                    known([(None, 0) for _ in box]))


def area(box: list[Interval], face: Face) -> float:
    return math.prod(side.length for axis, side in enumerate(box) if axis != face.axis)
