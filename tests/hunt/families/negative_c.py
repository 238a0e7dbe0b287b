"""A negative reaction that leaves the operator definite, perhaps barely."""

import math
from random import Random

import draw
import draw_media
import pose
from case import SINGLE, Case
from truth import problems, spectra


def generate(random: Random) -> Case:
    precision, kind = draw.precision(random), random.choice([draw_media.plain, draw_media.walled])
    media = draw_media.throughout(random, draw.dimension(random, precision), lambda: kind(random))
    lowest = float(spectra.spectrum(media, 1).eigenvalues[0].value)
    gap = draw.magnitude(random, random.choice([0.02, 1e-3 if precision is SINGLE else 1e-7]), 0.9)
    reaction = draw_media.rounded((gap - 1) * lowest, 3 - int(math.log10(gap)))
    loads = draw_media.loads_on(random, media)
    if random.random() < 0.2:
        loads = draw_media.with_held_face(random, loads)
    return pose.solve(random, problems.definite(loads, reaction), precision)
