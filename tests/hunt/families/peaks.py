"""Narrow peaks, alone or on a level, written so that they split into products or do not."""

import math
from random import Random

import draw
import pose
from case import Case
from truth import equations, factors, functions, ridges

GAUSSIANS = ["exp(-{})", "exp(-sqrt({})^2)", "2^(-abs({})/log(2))"]


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.dimension(random, precision)
    shape = random.choice(3 * [factors.gaussian] + [factors.lorentzian, factors.bump, factors.cusp])
    # Many dimensions hide a broad peak as well as few hide a narrow one.
    least = 0.1 if dim > 10 else 0.02 if dim > 3 else 1e-3
    axes = draw.axes(dim, lambda: draw.placed(random, shape, side, least, 0.1 * math.log(dim + 2)))
    formula = ""
    if shape is factors.gaussian:
        formula = random.choice(GAUSSIANS).format(factors.squared_radius(axes))
    height, level = random.choice([(1, 0), (1, 0), (-50, 0), (100, 1), (0.1, 1)])
    if random.random() < 0.45:
        equation = equations.product_source(axes, draw.probes(random, axes), formula=formula)
        return pose.poisson(random, equation.affine(height).on_source(level), precision)
    if shape is factors.lorentzian and dim <= 20 and random.random() < 0.6:
        function = ridges.ridge([ridges.square(side, f.peak, f.width) for f in axes], 1)
    else:
        function = functions.product(axes, formula)
    return pose.fit(random, function.affine(height, level), precision)
