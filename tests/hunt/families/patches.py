"""Data on one face that jumps, at its rim or inside it. Most often it is Dirichlet data."""

from random import Random

import draw
import draw_media
import pose
from case import Case
from truth import problems


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    dim = draw.dimension(random, precision, least=2)
    kind = random.choice(3 * [draw_media.plain] + [draw_media.walled])
    loads = draw_media.loads_on(random, draw_media.throughout(random, dim, lambda: kind(random)))
    reaction = random.choice([0, 0, 0, draw.magnitude(random, 1, 1e4)])
    problem = problems.definite(draw_media.with_held_face(random, loads), reaction)
    return pose.solve(random, problem, precision)
