"""Random diffusion with smooth data, narrow sources and thin barriers."""

from random import Random

import numpy as np

import draw
import pose
from case import Case, Interval, Point
from truth import equations, factors
from truth.strata import Strata

UNIT = Interval(0, 1)


def grid(random: Random, count: int) -> list[Point]:
    """Evenly spread, so that its root mean square stands for the L2 norm."""
    first, second = ([UNIT.at((k + random.uniform(0.2, 0.8)) / count) for k in range(count)]
                     for _ in range(2))
    return [(x, y) for x in first for y in second]


def generate(random: Random) -> Case:
    if random.random() < 0.4:
        shape = random.choice([factors.gaussian, factors.slab, factors.wave])
        least = 0.3 if shape is factors.wave else 0.002
        axes = draw.axes(2, lambda: draw.placed(random, shape, UNIT, least, 0.4))
        truth = equations.product_source(axes, grid(random, 4)).truth
        return pose.stochastic(random, "1", factors.product_formula(axes), truth)
    stratum = draw.placed(random, factors.slab, UNIT, 0.001, 0.09)
    inside, edges = stratum.formula.format(x="x"), np.array([0, *stratum.breaks, 1])
    if random.random() < 0.3:
        strata = Strata(edges, np.ones(3), np.array([0.0, 1, 0]))
        return pose.stochastic(random, "1", inside, strata.truth(grid(random, 6)))
    contrast, beyond = draw.magnitude(random, 1e-4, 1e3), random.choice([0, 1])
    strata = Strata(edges, np.array([1, contrast, 1]), np.array([1.0, beyond, beyond]))
    source = "1" if beyond else f"x<{stratum.breaks[0]:.12g}"
    return pose.stochastic(random, f"1+({contrast}-1)*{inside}", source,
                           strata.truth(grid(random, 6)))
