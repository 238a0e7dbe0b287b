"""Sums and products over inputs with every kind of law, with kinks and jumps, also in a tail."""

import math
from random import Random

import numpy as np

import draw
import draw_laws
from case import Case, Point
from truth import laws


def generate(random: Random) -> Case:
    precision = draw.precision(random)
    inputs = [draw_laws.law(random) for _ in range(draw.dimension(random, precision, most=10))]
    shapes = [draw_laws.shape(random, own) for own in inputs]
    parts = [own.moments(shape.value, shape.kink) for own, shape in zip(inputs, shapes)]
    is_sum = random.random() < 0.3
    terms = [shape.formula.format(f"v{q}") for q, shape in enumerate(shapes, 1)]

    def value(point: Point) -> float:
        values = [float(shape.value(np.array(x))) for shape, x in zip(shapes, point)]
        return sum(values) if is_sum else math.prod(values)

    if not any(variance > 1e-20 for _, variance in parts):
        return generate(random)
    formula = draw.disguise(random, precision).format(("+" if is_sum else "*").join(terms))
    moments = laws.of_sum(parts) if is_sum else laws.of_product(parts)
    return draw_laws.fit(random, inputs, formula, value, moments, precision)
