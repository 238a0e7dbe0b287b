"""A reaction that varies: wells and barriers that jump, slopes and parabolas."""

from random import Random

import draw
import draw_media
import pose
from case import Case
from truth import problems, spectra
from truth.laplace import Load


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    dim = draw.dimension(random, precision)
    if random.random() < 0.4:
        held = Load(draw_media.potential(random), held=random.randrange(2))
        others = draw_media.loads_on(random, (dim - 1) * [draw_media.plain(random)])
        return pose.solve(random, problems.definite([*others, held]), precision)
    media = draw_media.throughout(random, dim, lambda: draw_media.well(random))
    # Deep wells need a constant to keep the operator definite.
    lowest = float(spectra.spectrum(media, 1).eigenvalues[0].value)
    reaction = 0 if lowest > 0.1 else draw_media.rounded(1 - 1.3 * lowest)
    problem = problems.definite(draw_media.loads_on(random, media), reaction)
    return pose.solve(random, problem, precision)
