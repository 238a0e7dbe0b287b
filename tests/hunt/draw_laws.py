"""Random laws and functions of them, and the command that fits one."""

import math
from collections.abc import Callable
from random import Random

import numpy as np

import draw
import pose
from case import QUAD, Case, Point, Precision, UnderLaws
from truth import laws
from truth.laws import Law, Moments, Shape


def law(random: Random) -> Law:
    place, size = random.choice([0, 1, -2, 20]), draw.magnitude(random, 0.1, 5)
    alpha, beta = (random.choice([0.5, 0.8, 1, 1.5, 2, 3.7, 12]) for _ in range(2))
    a = round(random.uniform(-3, 2), 1)
    return random.choice([
        laws.normal(place, size), laws.normal(place, size),
        laws.normal(place, size, a, a + random.choice([1, 4, 20])),
        laws.lognormal(a, draw.magnitude(random, 0.05, 1)), laws.loguniform(size, 100 * size),
        laws.beta(1, 1, place, place + size), laws.beta(alpha, beta, place, place + size),
        laws.gamma(alpha, size),
        laws.triangular(place, place + round(random.uniform(0.1, 0.9), 1) * size, place + size)])


def shape(random: Random, own: Law) -> Shape:
    """It is positive, and follows the mean and the spread of the law."""
    mean, variance = own.moments(lambda x: x, None)
    m, s = float(f"{mean:.4g}"), float(f"{math.sqrt(variance):.2g}")
    c, a = float(f"{own.draw(random):.5g}"), draw.magnitude(random, 0.1, 1.5)
    t = f"(({{}}-({m}))/{s})"
    shapes = [Shape(f"(1+{t}^2)", lambda x: 1 + ((x - m) / s) ** 2),
              Shape(f"(1+abs({{}}-({c}))/{s})", lambda x: 1 + abs(x - c) / s, c),
              Shape(f"(1+({{}}>{c}))", lambda x: 1.0 + (x > c), c),
              Shape(f"(1+max({{}}-({m + 4 * s}),0)/{s})",
                    lambda x: 1 + np.maximum(x - (m + 4 * s), 0) / s, m + 4 * s),
              Shape(f"(1+1/(1+{a}*{t}^2))", lambda x: 1 + 1 / (1 + a * ((x - m) / s) ** 2))]
    if own.is_logarithmic:
        return random.choice([*shapes, *3 * [Shape(f"{{}}^{2 * a}", lambda x: x ** (2 * a))]])
    k = a / 8 if own.text.startswith("gamma") else a  # So that the variance exists.
    return random.choice([*shapes, *2 * [
        Shape(f"exp({k}*{t})", lambda x: np.exp(k * (x - m) / s)),
        Shape(f"(2+cos({a}*{t}))", lambda x: 2 + np.cos(a * (x - m) / s))]])


def fit(
    random: Random, inputs: list[Law], formula: str, value: Callable[[Point], float],
    moments: Moments, precision: Precision, quantiles: dict[float, float] | None = None,
) -> Case:
    """The variables are v1, v2, and so on. Each quantile is asked for as a threshold too."""
    words = ["fit", "--precision", precision.name, "--function", formula]
    for q, own in enumerate(inputs, 1):
        words += ["--variable", f"v{q}={own.text}"]
    for level, threshold in (quantiles or {}).items():
        words += ["--quantile", str(level), "--exceeds", repr(threshold)]
    words += [*pose.tolerance_flags(random, precision), "--method",
              random.choice(["auto", "auto", "sparse", "train"]),
              "--max-samples", "10000" if precision is QUAD else "100000"]
    points = [tuple(own.draw(random) for own in inputs) for _ in range(2)]
    truth = UnderLaws({point: value(point) for point in points}, moments.mean, moments.variance,
                      moments.first, moments.total, quantiles or {})
    return Case(words, precision, truth, points[:1], points[1:])
