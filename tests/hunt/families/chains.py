"""Sums and products of terms in two variables, which are neighbours or far apart."""

from random import Random

import draw
import pose
from case import Case
from truth import factors, pairs


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.train_dimension(random, precision, least=2)
    stride = random.choice([1, 1, min(2, dim - 1), dim // 2, dim // 2, dim - 1])
    shape = random.choice([factors.gaussian, factors.gaussian, factors.lorentzian, factors.wave])
    link = shape(side, 0, draw.magnitude(random, 0.7 * side.length, 3 * side.length))
    if random.random() < 0.3:
        function = pairs.pair_sum(link, dim, stride)
    else:
        peak = draw.placed(random, factors.gaussian, side, 0.3, 1)
        function = pairs.chain(link, random.choice([factors.one(side), peak]), dim, stride)
    return pose.train(random, function.with_corners(), precision)
