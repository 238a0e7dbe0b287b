"""Mean exit times of Ornstein-Uhlenbeck processes, and of some that are pushed outwards."""

from random import Random

import draw
import draw_media
import pose
from case import Case
from truth import problems
from truth.laplace import Load


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    dim, medium = draw.dimension(random, precision), draw_media.pulled(random)
    media = dim * [medium]
    if random.random() < 0.3:
        media = draw_media.axes(random, dim, lambda: medium, draw_media.plain(random))
    return pose.solve(random, problems.definite([Load(m) for m in media]), precision)
