"""What the families of scattered samples share."""

from random import Random

import draw
from case import Interval, Point
from truth import factors, functions, ridges


def model(random: Random, side: Interval, dim: int) -> functions.Function:
    """Smooth, and broad enough for few samples to show how much it varies."""
    if random.random() < 0.4:
        def slope() -> factors.Factor:
            width = draw.magnitude(random, 0.5 * side.length, 3 * dim * side.length)
            return ridges.slope(side, width)

        return ridges.ridge(draw.axes(dim, slope), random.choice([1, 0.5, ridges.LOGARITHM]))
    shape = random.choice([factors.gaussian, factors.lorentzian, factors.wave])
    least = 0.25 * dim ** 0.5
    return functions.product(draw.axes(dim, lambda: draw.placed(random, shape, side, least, dim)))


def uniform_rows(random: Random, side: Interval, dim: int, count: int) -> list[Point]:
    return [tuple(side.at(random.random()) for _ in range(dim)) for _ in range(count)]
