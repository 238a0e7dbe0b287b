"""Costly functions behind a program, which get few checks: smooth, kinked, or large in a corner.

Each feature is broad, since nothing can find a narrow one in a program.
"""

import re
import shlex
import sys
from random import Random

import draw
import pose
from case import DOUBLE, SINGLE, Case, Interval
from truth import factors, functions, ridges

PROGRAM = """import sys
from math import cos, exp, log, prod, sqrt
def over(join, first, last, term):
    return join(map(term, range(first, last + 1)))
for line in list(sys.stdin)[1:]:
    x = [0, *map(float, line.split(","))]
    print(float({}))
"""


def in_python(formula: str) -> str:
    formula = re.sub(r"(sum|prod)\(i,(\d+),(\d+),", r"over(\1,\2,\3,lambda i:", formula)
    return re.sub(r"\bx(\d+)", r"x[\1]", formula).replace("^", "**")


def product(random: Random, side: Interval, dim: int) -> functions.Function:
    shape = random.choice([factors.gaussian, factors.lorentzian, factors.wave, factors.cusp])
    return functions.product(
        draw.axes(dim, lambda: draw.placed(random, shape, side, 0.15 * dim, dim)))


def ridge(random: Random, side: Interval, dim: int) -> functions.Function:
    shape = random.choice([None, None, ridges.square, ridges.kink, ridges.jump])

    def term() -> factors.Factor:
        width = draw.magnitude(random, 0.3 * dim * side.length, 3 * dim * side.length)
        place = side.at(random.uniform(0.2, 0.8))
        return shape(side, place, width) if shape else ridges.slope(side, width)

    return ridges.ridge(draw.axes(dim, term), random.choice([1, 2, 0.5, -0.5, ridges.LOGARITHM]))


def generate(random: Random) -> Case:
    precision, side = random.choice([SINGLE, DOUBLE, DOUBLE]), draw.side(random)
    dim = draw.dimension(random, precision, most=20)
    function = random.choice([product, ridge])(random, side, dim).with_corners()
    box = function.truth.box
    points = [*function.truth.values, *(draw.inner_point(random, box) for _ in range(40))]
    flags = ["--model", shlex.join([sys.executable, "-S", "model.py"]),
             "--max-samples", str(random.choice([100, 400, 2000, 2000]))]
    if random.random() < 0.15:
        flags += pose.total_degree(random, dim, 60)
    else:
        flags += ["--tolerance", str(random.choice(precision.tolerances[:3]))]
    return Case([*pose.opening("fit", box, precision), *flags], precision,
                function.known_at(points), [], points,
                {"model.py": PROGRAM.format(in_python(function.formula))})
