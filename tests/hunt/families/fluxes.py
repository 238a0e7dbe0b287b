"""Fluxes through several faces, with each kind of condition."""

from random import Random

import draw
import draw_media
import pose
from case import Case
from truth import problems


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    media = draw_media.throughout(random, draw.dimension(random, precision),
                                  lambda: draw_media.walled(random))
    reaction = random.choice([0, 0, draw.magnitude(random, 1, 1e6)])
    problem = problems.definite(draw_media.loads_on(random, media), reaction)
    return pose.solve(random, problem, precision, fluxes=4)
