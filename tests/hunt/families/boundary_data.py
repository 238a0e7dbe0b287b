"""Peaks and patches in the Dirichlet data of one face."""

from random import Random

import draw
import pose
from case import Case
from truth import equations, factors


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim = draw.dimension(random, precision, least=2, most=10)
    shape = random.choice([factors.gaussian, factors.gaussian, factors.slab, factors.bump])
    least = 1e-3 if dim < 4 else 0.03
    face = draw.axes(dim - 1, lambda: draw.placed(random, shape, side, least, 0.3))
    formula = ""
    if shape is factors.gaussian and random.random() < 0.5:
        terms = ["0"] + [factors.scaled(f.peak, f.width) + "^2" for f in face]
        formula = f"exp(-sqrt{factors.over_axes('sum', terms)}^2)"
    axes = [factors.one(side), *face]
    peak, other = draw.probes(random, axes)
    points = [(side.at(draw.magnitude(random, 0.002, 0.1)), *peak[1:]),
              (side.at(0.03), *peak[1:]), other]
    return pose.poisson(random, equations.held_face(axes, points, formula), precision)
