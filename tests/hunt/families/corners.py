"""A constant source, at points on and near faces, edges and corners, also of long boxes."""

from random import Random

import draw
import draw_media
import pose
from case import Case, Interval
from truth import problems
from truth.laplace import Load
from truth.media import Medium


def generate(random: Random) -> Case:
    precision, kind = draw.precision(random), random.choice([draw_media.plain, draw_media.walled])
    media = draw_media.throughout(random, draw.dimension(random, precision), lambda: kind(random))
    if len(media) > 1 and random.random() < 0.15:
        media[-1] = Medium(Interval(0, draw.magnitude(random, 10, 1e4)))
    reaction = random.choice([0, 0, draw.magnitude(random, 1, 1e8)])
    return pose.solve(random, problems.definite([Load(m) for m in media], reaction), precision)
