"""Sources that jump, and very narrow ones, at points near the jump or the peak."""

from random import Random

import draw
import draw_media
import pose
from case import SINGLE, Case
from truth import problems
from truth.laplace import Load


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    dim, is_peak = draw.dimension(random, precision), random.random() < 0.2

    def source() -> Load:
        medium = draw_media.plain(random)
        if not is_peak:
            return draw_media.brick(random, medium)
        width = draw.magnitude(random, 1e-3 if precision is SINGLE else 1e-5, 0.01)
        return Load(medium, peak=(medium.side.at(random.uniform(0.1, 0.9)),
                                  draw_media.rounded(width * medium.side.length)))

    loads = draw_media.axes(random, dim, source, Load(draw_media.plain(random)))
    if dim <= 10 and not is_peak and random.random() < 0.3:
        loads = dim * [source()]
    return pose.solve(random, problems.definite(loads), precision)
