"""Kinks and jumps along many axes: in a product such as the g-function, or in a ridge."""

from dataclasses import replace
from random import Random

import draw
import pose
from case import Case
from truth import factors, functions, ridges


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    is_product, has_jumps = random.random() < 0.65, random.random() < 0.4
    dim = draw.train_dimension(random, precision, most=60 if is_product else 20)

    def factor() -> factors.Factor:
        place = side.at(random.choice([0.5, random.uniform(0.1, 0.9), random.uniform(0.1, 0.9)]))
        if not is_product:
            width = draw.magnitude(random, 0.2 * dim * side.length, 2 * dim * side.length)
            return (ridges.jump if has_jumps else ridges.kink)(side, place, width)
        if has_jumps:
            return factors.stair(side, place, random.choice([0.2, 0.5, 0.9]))
        return factors.vee(side, place, random.choice([0, 0.5, 1, 4.5, 9, 99]))

    axes = draw.axes(dim, factor)
    if is_product:
        function = functions.product(axes).written(draw.disguise(random, precision))
    else:
        function = ridges.ridge(axes, random.choice([1, -0.5, ridges.LOGARITHM]))
    if axes[0].breaks and random.random() < 0.5:
        point = (axes[0].breaks[0], *factors.peak_of(axes[1:]))
        truth = replace(function.noting(point).truth, on_jump=(point,) if has_jumps else ())
        function = replace(function, truth=truth)
    return pose.train(random, function, precision)
