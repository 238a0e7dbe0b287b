"""Controls, to the digits of quad: an exponential under smooth coefficients, also in time."""

from random import Random

import draw
import draw_media
import pose
from case import Case
from truth.manufactured import Exponential


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw_media.side(random)
    dim, kind = draw.dimension(random, precision), random.choice(["steady", "heat", "isotropic"])
    rate, growth = (draw.magnitude(random, 0.2 / (dim * side.length), 3 / (dim * side.length))
                    for _ in range(2))
    u = Exponential(side, dim, rate, draw.magnitude(random, 0.1, 3) if kind == "heat" else 0)
    words = u.isotropic(growth) if kind == "isotropic" else u.separable(
        *(draw.magnitude(random, 0.1, most) for most in (3, 3, 30)))
    if random.random() < 0.5:
        words += ["--neumann", f"x{dim}_max:{rate}*{u.formula}"]
    if random.random() < 0.5:
        words += ["--robin", f"x1_min:3,0.5,(3-0.5*{rate})*{u.formula}"]
    times = sorted({draw.magnitude(random, 1e-3, 1) for _ in range(random.randint(1, 2))})
    problem = u.problem(words, times if kind == "heat" else [])
    return pose.solve(random, problem, precision, fluxes=2, in_double=False)
