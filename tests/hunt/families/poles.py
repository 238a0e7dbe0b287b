"""Poles just outside the box, and singular ends and inner places: bounded, integrable or not."""

from random import Random

import draw
import pose
from case import SINGLE, Case, Interval
from truth import factors, ridges
from truth.singular import Singularity, singular

# Each is a power, and a count of logarithms.
BOUNDED = [(0.5, 0), (0.5, 0), (0.1, 0), (1.5, 0), (1, 1), (0.5, 1)]
INTEGRABLE = [(-0.5, 0), (-0.5, 1), (0, 1), (-0.25, 0), (-0.8, 0)]
DIVERGENT = [(-1, 0), (-1.5, 0), (-2, 0)]


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), random.choice([Interval(0, 1), draw.side(random)])
    dim = random.choice([1, draw.train_dimension(random, precision, most=12)])
    if random.random() < 0.2:
        gap = draw.magnitude(random, 1e-3 if precision is SINGLE or dim > 1 else 1e-8, 0.05)
        function = ridges.ridge(dim * [ridges.slope(side, gap)], random.choice([0.5, 1, 2]))
        return pose.train(random, function.with_corners(), precision)
    place = side.at(random.choice([0, 0, 0, 1, 0.5, random.uniform(0.1, 0.9)]))
    power, logs = random.choice(BOUNDED + 2 * INTEGRABLE + DIVERGENT)
    singularity, count = Singularity(side, place, power, logs), random.choice([1, min(dim, 3)])
    rest = draw.axes(dim - count, lambda: draw.placed(random, factors.gaussian, side, 0.5, 2))
    if power <= -1:
        formula = factors.product_formula(count * [singularity.factor()] + rest)
        return pose.divergent(random, formula, dim * [side], precision)
    return pose.train(random, singular(singularity, count, rest), precision)
