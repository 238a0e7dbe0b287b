"""Eigenvalues: of an axis in closed form or by shooting, and of a box as their sums."""

import math
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from case import Known, Spectrum, exact
from truth.media import DIRICHLET, NEUMANN, PHASE, Medium, Numbers
from truth.quadrature import Array

SECTIONS = 32  # Into which a round of shots cuts a bracket.


def waves(medium: Medium, count: int) -> tuple[Array, Array]:
    """k and p of the first modes sin(k*(x - lower) + p) of -u'', with no Robin end."""
    n, unit = np.arange(count), np.pi / medium.side.length
    if medium.periodic:
        return 2 * unit * ((n + 1) // 2), np.where(n % 2, 0, np.pi / 2)
    phase = 0 if medium.ends[0] == DIRICHLET else np.pi / 2
    return unit * (n + medium.ends.count(DIRICHLET) / 2), np.full(count, phase)


def has_waves(medium: Medium) -> bool:
    allowed = {DIRICHLET} if medium.drift else {DIRICHLET, NEUMANN}
    return medium.is_piecewise_constant and len(medium.edges()) == 2 and {*medium.ends} <= allowed


def transfers(medium: Medium, lower: float, upper: float, trials: Array) -> Numbers:
    """[step, row, column, trial] for (u, a u') across a stratum. No step holds two zeros of u."""
    a = medium.diffusion.at(lower)
    s = medium.reaction.at(lower) - medium.weight(lower) * trials
    b, c = medium.smooth_parts(np.linspace(lower, upper, 9))
    fastest = abs(b).max() / a + math.sqrt((abs(s).max() + abs(c).max() + abs(medium.pull)) / a)
    count = 1 + int(1.5 * fastest * (upper - lower) / PHASE)
    h = np.array((upper - lower) / count)
    x = lower + h * np.arange(count)[:, None, None]
    first = np.ones((count, 2, len(trials))) * [[1], [0]]
    u, slope, _ = medium.advance(a, s, x, h, first, (1 - first) / a)
    return np.stack([u, a * slope], axis=1)


def count_below(medium: Medium, trials: Array) -> Numbers:
    """By Sturm's theorem, from the zeros of the solution that meets the lower condition."""
    (alpha, beta), side = medium.ends[0], medium.side
    state = np.outer([beta, alpha * medium.diffusion.at(side.lower)], np.ones_like(trials))
    zeros = np.zeros(len(trials), dtype=int)
    for lower, upper in pairwise(medium.edges()):
        for matrix in transfers(medium, lower, upper, trials):
            state = (matrix * state).sum(1)
            zeros += state[0] < 0
            state /= np.where(state[0] < 0, -1, 1) * abs(state).max(0)
    alpha, beta = medium.ends[1]
    misfit = alpha * state[0] + beta * state[1] / medium.diffusion.levels[-1]
    return np.asarray(zeros + (misfit < 0))


def shoot(medium: Medium, count: int) -> Array:
    span = min(medium.diffusion.levels) / medium.side.length**2
    while list(count_below(medium, np.array([-span, span])).clip(0, count)) != [0, count]:
        span *= 8
    lower, width = np.full(count, -span), 2 * span
    for _ in range(12):
        width /= SECTIONS
        trials = lower[:, None] + width * np.arange(1, SECTIONS)
        below = count_below(medium, trials.ravel()).reshape(trials.shape)
        lower += width * (below <= np.arange(count)[:, None]).sum(1)
    return lower


@lru_cache(maxsize=64)
def eigenvalues(medium: Medium, count: int) -> Array:
    if not has_waves(medium):
        return shoot(medium, count)
    x = medium.side.lower
    a = medium.diffusion.at(x) / medium.weight(x)
    return a * waves(medium, count)[0] ** 2 + medium.speed**2 + medium.reaction.at(x)


def decay_bound(medium: Medium) -> tuple[float, float]:
    """Data evolves to no more than about exp(head - rate*t): the head, and the rate."""
    if not medium.drift:
        return 1, float(eigenvalues(medium, 1)[0])
    if medium.periodic:
        return 0, 0
    still = replace(medium, drift=0)
    peclet = abs(medium.drift) * medium.side.length / medium.diffusion.levels[0]
    return 1 + peclet / 2, medium.speed**2 + float(eigenvalues(still, 1)[0])


def spectrum(media: list[Medium], count: int, reaction: float = 0) -> Spectrum:
    sums, size, moved = np.array([float(reaction)]), abs(reaction), 0.0
    for medium in media:
        own = eigenvalues(medium, count)
        sums = np.sort(np.add.outer(sums, own), axis=None)[:count]
        # The parts of an eigenvalue may cancel, and rounding moves the edges of a stratum.
        c = medium.smooth_parts(np.array([medium.side.lower, medium.side.upper]))[1]
        part = abs(own[0]) + abs(c).max() + abs(medium.pull) - min(0, *medium.reaction.levels)
        size += part + min(medium.diffusion.levels) / medium.side.length**2
        moved = max(moved, medium.reach / np.diff(medium.edges()).min())
    sizes = size + sums - sums[0]
    return Spectrum([Known(exact(value), exact(2e-14 * scale), exact((16 + 4 * moved) * scale))
                     for value, scale in zip(sums, sizes)])
