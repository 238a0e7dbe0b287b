"""One axis far longer than the lengths on which the answer varies."""

from random import Random

import draw
import pose
from case import SINGLE, Case, Interval
from truth import equations, factors, functions


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    length = draw.magnitude(random, 10, 1e3 if precision is SINGLE else 1e6)
    short = factors.one(Interval(0, 1))
    if random.random() < 0.4:
        line = Interval(-length, length)
        shape = random.choice([factors.gaussian, factors.lorentzian, factors.cusp])
        centre = random.choice([-1, 1]) * draw.magnitude(random, 1, 0.9 * length)
        axes = [shape(line, centre, 1)] + (draw.dimension(random, precision, most=3) - 1) * [short]
        return pose.fit(random, functions.product(axes), precision)
    dim, line = draw.dimension(random, precision, least=2, most=10), Interval(0, length)
    along = random.choice(2 * [factors.one(line)] + [factors.gaussian(line, line.at(0.37), 1)])
    axes = (dim - 1) * [short] + [along]
    peak, other = draw.probes(random, axes)
    points = [(*peak[:-1], draw.magnitude(random, 0.1, 2)), peak, other]
    return pose.poisson(random, equations.product_source(axes, points), precision)
