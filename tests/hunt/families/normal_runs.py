"""Samples from a normal law, which leave the ends and the corners of the box nearly empty."""

from random import Random

import draw
import pose
import tabulated
from case import Case


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.dimension(random, precision, most=8)
    deviation = 0.5 / random.choice([2, 3, 3, 4])

    def coordinate() -> float:
        part = random.gauss(0.5, deviation)
        return side.at(part) if 0 < part < 1 else coordinate()

    count = random.randint(15 * dim, 15 * dim + 60)
    rows = [tuple(coordinate() for _ in range(dim)) for _ in range(count)]
    function = tabulated.model(random, side, dim).with_corners()
    return pose.fit_data(random, function, rows, precision)
