"""Constant drift, with Peclet numbers from 1 to 1000."""

from random import Random

import draw
import draw_media
import pose
from case import Case
from truth import problems


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    media = draw_media.throughout(random, draw.dimension(random, precision),
                                  lambda: draw_media.drifting(random, 1000))
    loads = draw_media.loads_on(random, media)
    if random.random() < 0.25:
        loads = draw_media.with_held_face(random, loads)
    reaction = random.choice([0, 0, draw.magnitude(random, 1, 100)])
    return pose.solve(random, problems.definite(loads, reaction), precision)
