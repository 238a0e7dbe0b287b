"""A removable 0/0: across axes, along diagonals, or at one point. It is often at a node."""

from random import Random

import draw
import pose
from case import Case
from truth import factors, functions, pairs


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim, kind = draw.train_dimension(random, precision, most=20), random.randrange(4)
    name = random.choice(["sin", "tanh"])

    def factor(least: float) -> factors.Factor:
        centre = side.at(random.choice([0, 0.5, 0.5, 1, random.random()]))
        width = draw.magnitude(random, least * side.length, 4 * least * side.length)
        return factors.quotient(name, side, centre, width)

    if kind == 0:
        function = functions.radial_quotient(draw.axes(dim, lambda: factor(0.3 * dim**0.5)))
    elif kind == 1 and dim > 1:
        link = factors.quotient(name, side, 0, draw.magnitude(random, side.length, 2 * side.length))
        function = pairs.chain(link, factors.one(side), dim, 1)
    else:
        function = functions.product(draw.axes(dim, lambda: factor(0.05 * dim)))
    return pose.train(random, function, precision)
