"""A rising function of a sum of normal inputs, which is normal itself: so are its quantiles."""

import math
from random import Random
from statistics import NormalDist

import numpy as np

import draw
import draw_laws
from case import Case, Point
from truth import laws
from truth.laws import Moments, Shape


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    weights = [draw.magnitude(random, 0.03, 1)
               for _ in range(draw.dimension(random, precision, most=20))]
    s, a = math.hypot(*weights), draw.magnitude(random, 0.2, 2.5)
    c = round(random.uniform(3, 6), 1)
    shape = random.choice(2 * [
        Shape(f"exp({a}*{{0}})", lambda z: np.exp(a * z)),
        Shape(f"atan({a / 4}*{{0}})", lambda z: np.arctan(a / 4 * z)),
        Shape("{0}+{0}^3", lambda z: z + z**3),
    ] + [Shape(f"{{0}}+({{0}}>{c})", lambda z: z + (z > c), c)])
    ridge = "((" + "+".join(f"{w}*v{q}" for q, w in enumerate(weights, 1)) + f")/{s})"

    def rising(z: float) -> float:
        return float(shape.value(np.array(z)))

    def value(point: Point) -> float:
        return rising(sum(w * x for w, x in zip(weights, point)) / s)

    levels = random.sample([0.001, 0.05, 0.5, 0.9, 0.99], 2)
    standard = laws.normal(0, 1)
    return draw_laws.fit(
        random, len(weights) * [standard], shape.formula.format(ridge), value,
        Moments(*standard.moments(shape.value, shape.kink), [], []), precision,
        {level: rising(NormalDist().inv_cdf(level)) for level in levels})
