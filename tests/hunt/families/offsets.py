"""Smooth variation on top of a large constant, or on a box far from the origin."""

from random import Random

import draw
import pose
from case import SINGLE, Case, Interval
from truth import equations, factors, functions


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    dim = draw.dimension(random, precision, most=6)
    far = random.choice([-1, 1]) * draw.magnitude(random, 10, 1e4 if precision is SINGLE else 1e10)
    side, offset = random.choice(2 * [(draw.side(random), far)] + [(Interval(far, far + 2), 0)])
    shape = random.choice([factors.gaussian, factors.wave])
    axes = draw.axes(dim, lambda: draw.placed(random, shape, side, 0.1 * dim, 0.5 * dim))
    if random.random() < 0.7:
        return pose.fit(random, functions.product(axes).affine(1, offset), precision)
    equation = equations.product_source(axes, draw.probes(random, axes))
    return pose.poisson(random, equation.affine(1, offset), precision)
