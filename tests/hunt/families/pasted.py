"""Special functions and `if`, in the spellings of papers, NumPy and MATLAB."""

from random import Random

import draw
import pose
from case import Case
from truth import equations, functions, special
from truth.factors import Factor

# With the least width of each: the rule of the truth must follow those that oscillate.
SHAPES = [(special.sinc, 0.03), (special.airy_disc, 0.01), (special.bessel_peak, 1e-3),
          (special.bessel_cusp, 1e-3), (special.gamma_peak, 1e-3), (special.arch, 1e-3),
          (special.shelf, 1e-3)]


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.dimension(random, precision, most=10)

    def factor() -> Factor:
        shape, least = random.choice(SHAPES)
        return draw.placed(random, shape, side, least, 1)

    axes = draw.axes(dim, factor)
    # The branch that is not taken is NaN, and joins all the axes.
    template = random.choice(["{}", "if(x1 > 9, sqrt(sum(i, x[i]) - 99), {})"])
    function = functions.product(axes).written(template)
    if random.random() < 0.6:
        return random.choice([pose.fit, pose.train])(random, function, precision)
    equation = equations.product_source(axes, draw.probes(random, axes), formula=function.formula)
    return pose.poisson(random, equation, precision)
