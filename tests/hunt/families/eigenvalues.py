"""The lowest eigenvalues, often multiple, under each kind of coefficient and condition."""

from random import Random

import draw
import draw_media
import pose
from case import Case
from truth.media import Medium


def medium(random: Random) -> Medium:
    return random.choice([
        draw_media.plain(random), draw_media.walled(random), draw_media.sealed(random),
        draw_media.layered(random, 1000), draw_media.well(random), draw_media.pulled(random),
        draw_media.drifting(random, 1000), draw_media.potential(random)])


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    media = draw_media.throughout(random, draw.dimension(random, precision), lambda: medium(random))
    reaction = random.choice([0, 0, random.choice([-1, 1]) * draw.magnitude(random, 1, 1000)])
    return pose.eigen(random, media, random.choice([1, 2, 3, 5, 10, 20]), reaction, precision)
