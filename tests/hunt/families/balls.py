"""Balls and round compact bumps, which never split into products."""

import math
from random import Random

import draw
import pose
from case import Case
from truth import equations, factors, functions


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    is_fit, power = random.random() < 0.5, random.choice([0, 0, 1, 2, 4])
    dim = draw.dimension(random, precision, most=50 if is_fit else 8)
    part = draw.magnitude(random, 0.003 if dim <= 3 else 0.05, 0.3)
    radius = float(f"{part * side.length:.2g}")
    axes = draw.axes(dim, lambda: factors.slab(
        side, side.at(random.uniform(0.04 + 1.1 * part, 0.96 - 1.1 * part)), radius))
    level = random.choice([0, 0, 1])
    if is_fit:
        return pose.fit(random, functions.ball(axes, power).affine(2, level), precision)
    centre, other = draw.probes(random, axes)
    near = (round(centre[0] + 0.6 * radius, 6), *centre[1:])
    if math.dist(other, centre) < radius:
        other = (side.at(0.03), *centre[1:])
    equation = equations.ball_source(axes, power, [near, other])
    return pose.poisson(random, equation.on_source(level), precision)
