"""The heat equation: initial data, and sources and boundary data that vary in time."""

from random import Random

import draw
import draw_media
import pose
from case import Case
from truth import flows, problems, spectra
from truth.media import Medium


def medium(random: Random) -> Medium:
    return random.choice([
        draw_media.plain(random), draw_media.plain(random), draw_media.walled(random),
        draw_media.sealed(random), draw_media.layered(random, 100),
        draw_media.drifting(random, 100)])


def signal(random: Random, time: float) -> flows.Signal:
    scale = time * draw.magnitude(random, 0.02, 2)
    return random.choice([flows.STEADY, flows.sine(draw_media.rounded(1 / scale)),
                          flows.fading(draw_media.rounded(scale)),
                          flows.pulse(draw_media.rounded(time * random.uniform(0.2, 0.9), 4))])


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    media = draw_media.throughout(random, draw.dimension(random, precision), lambda: medium(random))
    loads, kind = draw_media.loads_on(random, media), random.choice(["initial", "source", "face"])
    if kind == "face" and not (media[0].periodic or media[-1].periodic):
        loads = draw_media.with_held_face(random, loads)
    # Up to a few lifetimes of the slowest mode.
    rate = sum(spectra.decay_bound(m)[1] for m in media) + media[0].side.length**-2
    parts = [draw.magnitude(random, random.choice([1e-5, 0.1]), 4)
             for _ in range(random.choice([1, 1, 2, 3]))]
    times = sorted({draw_media.rounded(part / rate) for part in parts})
    reaction = random.choice([0, 0, draw_media.rounded(random.uniform(-1.5, 1) * rate)])
    problem = problems.heat(loads, times, None if kind == "initial" else signal(random, times[-1]),
                            kind == "initial" or random.random() < 0.3, reaction)
    return pose.solve(random, problem, precision)
