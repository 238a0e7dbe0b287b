"""Diffusion that jumps: -div(a grad u), or a coefficient for each axis."""

from dataclasses import replace
from random import Random

import draw
import draw_media
import pose
from case import SINGLE, Case
from truth import problems


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    dim, contrast = draw.dimension(random, precision), 100 if precision is SINGLE else 1e4
    if random.random() < 0.7:
        media = dim * [draw_media.plain(random)]
        # With two layered axes, a is the product of their coefficients.
        for axis in random.sample(range(dim), min(dim, random.choice([1, 1, 1, 2]))):
            media[axis] = replace(draw_media.layered(random, contrast), isotropic=True)
    else:
        media = draw_media.throughout(random, dim, lambda: draw_media.layered(random, contrast))
    loads = draw_media.loads_on(random, media)
    if random.random() < 0.2:
        loads = draw_media.with_held_face(random, loads)
    return pose.solve(random, problems.definite(loads), precision)
