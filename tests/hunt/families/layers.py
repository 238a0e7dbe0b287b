"""Boundary layers: in a function, in a source, and from a strong reaction."""

from random import Random

import draw
import pose
from case import SINGLE, Case
from truth import equations, factors, functions


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    dim, kind = draw.dimension(random, precision, most=20), random.randrange(4)
    width = draw.magnitude(random, 1e-4 if precision is SINGLE else 1e-7, 0.05) * side.length
    width = float(f"{width:.2g}")
    flat = dim * [factors.one(side)]
    axes = [factors.layer(side, width), *flat[1:]]
    if kind == 0:
        return pose.fit(random, functions.product(axes).affine(1, random.choice([0, 1])), precision)
    centre, other = draw.probes(random, flat)
    depth = random.choice([0, 0.5, 3]) * width
    points = [(side.at(depth / side.length), *centre[1:]), centre, other]
    reaction = float(f"{width**-2:.2g}")
    if kind == 1:
        equation = equations.reaction_layer(dim * [side], points, reaction)
    elif kind == 2:
        equation = equations.product_source(flat, points, reaction)
    else:
        equation = equations.product_source(axes, [(side.at(5 * width / side.length), *centre[1:]),
                                                   centre, other])
    return pose.poisson(random, equation, precision)
