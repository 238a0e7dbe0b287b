"""Powers, roots and logarithms of a sum over the axes, whose corners are far from typical."""

from random import Random

import draw
import pose
from case import Case
from truth import ridges
from truth.factors import Factor


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.train_dimension(random, precision)
    power = random.choice([1, 1, 2, 0.5, -0.5, ridges.LOGARITHM, dim + 1])
    least = 0.5 * dim if power > 2 else random.choice([0.5, 0.2 * dim])
    is_round = power <= 2 and random.random() < 0.35

    def term() -> Factor:
        if is_round:
            return draw.placed(random, ridges.square, side, 0.4 * least**0.5, least**0.5)
        return ridges.slope(side, draw.magnitude(random, least * side.length,
                                                 5 * least * side.length))

    function = ridges.ridge(draw.axes(dim, term), power).with_corners()
    if random.random() < 0.2:
        function = function.affine(-3, random.choice([0, 1, 100]))
    return pose.train(random, function, precision)
