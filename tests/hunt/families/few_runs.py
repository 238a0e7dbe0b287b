"""Scattered samples of a model that could be run only a few times for each variable."""

from random import Random

import draw
import pose
import tabulated
from case import Case


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.dimension(random, precision, most=20)
    rows = tabulated.uniform_rows(random, side, dim, random.randint(2 * dim + 6, 5 * dim + 30))
    return pose.fit_data(random, tabulated.model(random, side, dim), rows, precision)
