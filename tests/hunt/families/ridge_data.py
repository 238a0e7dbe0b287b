"""A ridge as the solution of `poisson` or `heat`, so that none of the data splits."""

from random import Random

import draw
import pose
from case import QUAD, Case, Face
from truth import ridges
from truth.factors import Factor


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    is_heat, degree = random.random() < 0.2 and precision is not QUAD, random.choice([1, 2])
    dim = draw.train_dimension(random, precision, least=4, most=8 if is_heat else 20)

    def term() -> Factor:
        if degree == 2:
            return draw.placed(random, ridges.square, side, 0.5, dim**0.5)
        return ridges.slope(side, draw.magnitude(random, side.length, 2 * dim * side.length))

    u = ridges.Manufactured(draw.axes(dim, term), degree, random.choice([1, 1, 2, 0.5, -0.5]),
                            draw.magnitude(random, 0.1, 3) if is_heat else 0)
    words, first, last = pose.train_budget(precision), Face(0, 0), Face(dim - 1, 1)
    if random.random() < 0.4:
        words += ["--neumann", f"{last.name}:{u.derivative_formula(last)}"]
    if random.random() < 0.3:
        data = f"3*{u.formula()}+0.5*{u.derivative_formula(first)}"
        words += ["--robin", f"{first.name}:3,0.5,{data}"]
    times = [draw.magnitude(random, 1e-3, 1)] if is_heat else []
    return pose.solve(random, u.problem(words, random.choice([0, 0, 5]), times), precision)
