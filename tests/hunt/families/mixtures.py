"""Two to four peaks, written so that they split into products or do not."""

from random import Random

import draw
import pose
from case import Case
from truth import factors, functions


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.train_dimension(random, precision)
    shape = random.choice(3 * [factors.gaussian] + [factors.lorentzian])
    # Like widths leave each peak a share of the integral in many dimensions.
    part = draw.magnitude(random, 0.12 if dim > 10 else 0.04, 0.3)
    peaks = [draw.axes(dim, lambda: draw.placed(random, shape, side, part, part * (1 + 2 / dim)))
             for _ in range(random.choice([2, 2, 3, 4]))]
    heights = [1, *(draw.magnitude(random, 0.02, 1) for _ in peaks[1:])]
    is_radial = shape is factors.gaussian and random.random() < 0.7
    formula = "+".join(
        f"{height}*" + (f"exp(-{factors.squared_radius(axes)})" if is_radial
                        else factors.product_formula(axes)) for height, axes in zip(heights, peaks))
    function = functions.mixture(heights, peaks, formula)
    return pose.train(random, function.written(draw.disguise(random, precision)), precision)
