"""Periodic and insulated axes: among others, with a reaction and a drift, or with mean zero."""

from dataclasses import replace
from random import Random

import draw
import draw_media
import pose
from case import Case
from truth import problems
from truth.laplace import Load


def generate(random: Random) -> Case:
    precision, kind = draw.precision(random), random.choice(["walls", "reaction", "mean zero"])
    dim = draw.dimension(random, precision, least=2 if kind == "walls" else 1)
    reaction = draw.magnitude(random, 0.01, 1000) if kind == "reaction" else 0

    def source() -> Load:
        medium = draw_media.sealed(random)
        if medium.periodic and reaction and random.random() < 0.5:
            drift = draw_media.rounded(random.uniform(-5, 5) * reaction**0.5)
            medium = replace(medium, drift=drift)
        return draw_media.brick(random, medium)

    rest = Load(draw_media.sealed(random))
    if kind == "walls":
        loads = [Load(draw_media.walled(random)), *draw_media.axes(random, dim - 1, source, rest)]
    else:
        loads = draw_media.axes(random, dim, source, rest)
    problem = problems.closed(loads) if kind == "mean zero" else problems.definite(loads, reaction)
    return pose.solve(random, problem, precision)
