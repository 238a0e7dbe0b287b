"""Values, squares and volumes near or beyond the ends of the range."""

from random import Random

import draw
import pose
from case import SINGLE, Case, Interval
from truth import equations, factors, functions


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    dim, is_fit = draw.dimension(random, precision), random.random() < 0.6
    values, lengths = (22, 4) if precision is SINGLE else (190, 30)
    scale = float(f"1e{random.choice([-1, 1]) * random.randint(values // 2, values)}")
    # Half of the volumes nearly undo the scale, so that the integral is in range.
    exponent = random.randint(-lengths, lengths)
    if random.random() < 0.5:
        exponent = max(-lengths, min(lengths, round((2 if scale < 1 else -2) * values / dim)))
    side = Interval(0, float(f"1e{exponent}"))
    varying = [draw.placed(random, factors.wave, side, 0.3, 2) for _ in range(min(dim, 2))]
    axes = varying + (dim - len(varying)) * [factors.one(side)]
    if is_fit:
        return pose.fit(random, functions.product(axes).affine(scale), precision)
    equation = equations.product_source(axes, draw.probes(random, axes))
    return pose.poisson(random, equation.affine(scale), precision)
