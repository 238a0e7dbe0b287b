"""Thousands of scattered samples, often sorted or noisy, and mostly with a tolerance."""

from dataclasses import replace
from random import Random

import draw
import pose
import tabulated
from case import DOUBLE, SINGLE, Case


def generate(random: Random) -> Case:
    precision, side = random.choice([SINGLE, DOUBLE, DOUBLE]), draw.side(random)
    dim = draw.dimension(random, precision, most=8)
    function = tabulated.model(random, side, dim)
    rows = tabulated.uniform_rows(random, side, dim, random.randint(5100, 7000))
    if random.random() < 0.3:
        rows.sort()
    noise = random.choice([0, 0, 1e-4]) * float(function.truth.magnitude)
    case = pose.fit_data(random, function, rows, precision, noise)
    tolerance = random.choice([0, *precision.tolerances[:3]])
    return replace(case, words=case.words + (["--tolerance", str(tolerance)] if tolerance else []))
