"""Indefinite operators in up to three dimensions, between eigenvalues or very near one."""

import math
from dataclasses import replace
from random import Random

import draw
import draw_media
import pose
from case import SINGLE, Case
from truth import problems, spectra
from truth.media import DIRICHLET, NEUMANN


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    media = [draw_media.plain(random) for _ in range(draw.dimension(random, precision, most=3))]
    media[-1] = random.choice(3 * [media[-1]] + [replace(media[-1], ends=(NEUMANN, DIRICHLET)),
                                                 draw_media.sealed(random)])
    if random.random() < 0.3:
        media = len(media) * media[-1:]
    levels = [float(known.value) for known in spectra.spectrum(media, 60).eigenvalues]
    target = levels[random.randrange(1, 12 * len(media))]
    least, reaction = 1e-3 if precision is SINGLE else 1e-7, -target
    while min(abs(1 + level / reaction) for level in levels) < least / 2:
        gap = draw.magnitude(random, random.choice([least, 0.01]), 0.1)
        reaction = draw_media.rounded(-target * (1 + random.choice([-gap, gap])),
                                      3 - int(math.log10(gap)))
    problem = problems.indefinite(draw_media.loads_on(random, media), reaction)
    return pose.solve(random, problem, precision)
