"""Steps, thin slabs and small bricks, along the axes or oblique."""

from random import Random

import draw
import pose
from case import Case
from truth import equations, factors, functions


def generate(random: Random) -> Case:
    precision, side = draw.precision(random), draw.side(random)
    if random.random() < 0.1:
        centre, width = round(random.uniform(0.2, 1.8), 3), draw.magnitude(random, 1e-4, 0.1)
        return pose.fit(random, functions.oblique_slab(centre, width), precision)

    def jump() -> factors.Factor:
        if random.random() < 0.3:
            return factors.step(side, side.at(random.uniform(0.06, 0.99)))
        return draw.placed(random, factors.slab, side, 3e-4, 0.2)

    dim = draw.dimension(random, precision, most=20)
    rough = random.randint(1, min(dim, 3))
    rest = random.choice([factors.one(side), draw.placed(random, factors.wave, side, dim, 2 * dim)])
    axes = [jump() for _ in range(rough)] + (dim - rough) * [rest]
    level = random.choice([0, 0, 1])
    if random.random() < 0.5:
        return pose.fit(random, functions.product(axes).affine(3, level), precision)
    equation = equations.product_source(axes, draw.probes(random, axes))
    return pose.poisson(random, equation.on_source(level), precision)
