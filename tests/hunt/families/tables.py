"""Samples of smooth functions: scattered or on a grid, with few levels, and with repeated rows."""

from itertools import product
from random import Random

import draw
import pose
from case import QUAD, Case, Interval, Point
from truth import factors, functions


def design(random: Random, side: Interval, dim: int, most: int) -> list[Point]:
    if random.random() < 0.5:
        count = random.randint(15 * dim, max(most, 15 * dim))
        return [tuple(side.at(random.random()) for _ in range(dim)) for _ in range(count)]
    top = max(2, min(25, int(most ** (1 / dim))))
    counts = [random.choice([2, top, top, random.randint(2, top)]) for _ in range(dim)]
    counts[0] = max(counts[0], 5 if dim == 1 else 2)
    return list(product(*([side.at(k / (count - 1)) for k in range(count)] for count in counts)))


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.dimension(random, precision, most=6)
    shape = random.choice([factors.gaussian, factors.lorentzian, factors.wave])
    # Broad enough for the sparsest design to show how much the function varies.
    least = 0.1 if dim == 1 else 0.25 * dim
    axes = draw.axes(dim, lambda: draw.placed(random, shape, side, least, dim))
    rows = design(random, side, dim, 60 if precision is QUAD else 250)
    rows += random.choice([[], [], rows, 2 * rows, random.choices(rows, k=len(rows) // 2)])
    random.shuffle(rows)
    function = functions.product(axes).affine(1, random.choice([0, 0, 0, 300]))
    return pose.fit_data(random, function, rows, precision)
