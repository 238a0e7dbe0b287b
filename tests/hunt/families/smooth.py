"""Controls, with nothing hidden: an exponential, and products of broad factors."""

from dataclasses import replace
from random import Random

import draw
import pose
from case import Case
from truth import equations, factors, functions


def manufactured(random: Random, u: functions.Function, rate: float) -> equations.Equation:
    """The exponential as a solution, with each kind of condition."""
    box, reaction = u.truth.box, random.choice([0, 1, 25])
    flags = {"--source": [f"({reaction}-Q*{rate}^2)*{u.formula}"], "--reaction": [str(reaction)],
             "--dirichlet": [u.formula]}
    if random.random() < 0.5:
        flags["--neumann"] = [f"x{len(box)}_max:{rate}*{u.formula}"]
    if random.random() < 0.5:
        flags["--robin"] = [f"x1_min:3,0.5,(3-0.5*{rate})*{u.formula}"]
    truth = u.known_at([draw.inner_point(random, box) for _ in range(2)])
    return equations.Equation(flags, replace(truth, variation=None))


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim, is_fit = draw.dimension(random, precision), random.random() < 0.5
    if random.random() < 0.5:
        rate = draw.magnitude(random, 0.2 / (dim * side.length), 3 / (dim * side.length))
        u = functions.exponential(side, dim, rate)
        if is_fit:
            return pose.fit(random, u, precision)
        return pose.poisson(random, manufactured(random, u, rate), precision)
    shape = random.choice([factors.gaussian, factors.lorentzian, factors.wave])
    axes = draw.axes(dim, lambda: draw.placed(random, shape, side, 0.3 * dim, dim))
    if is_fit:
        return pose.fit(random, functions.product(axes), precision)
    equation = equations.product_source(axes, draw.probes(random, axes), random.choice([0, 0, 4]),
                                        insulated=dim > 1 and random.random() < 0.3)
    return pose.poisson(random, equation, precision)
