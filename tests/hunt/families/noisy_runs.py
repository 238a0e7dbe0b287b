"""Scattered samples with noise from a millionth of the variation to all of it, some replicated."""

from random import Random

import draw
import pose
import tabulated
from case import Case


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.dimension(random, precision, most=8)
    function = tabulated.model(random, side, dim)
    rows = tabulated.uniform_rows(random, side, dim, random.randint(10 * dim, 10 * dim + 40))
    rows += random.choice([[], [], rows, rows[:5] * 4])
    assert function.truth.variation is not None
    noise = draw.magnitude(random, 1e-6, 1) * float(function.truth.variation.deviation)
    return pose.fit_data(random, function, rows, precision, noise)
