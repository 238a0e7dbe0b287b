"""Random choices that the families share. Numbers have few digits, to keep commands short."""

import math
from collections.abc import Callable
from random import Random

from case import DOUBLE, QUAD, SINGLE, Interval, Point, Precision
from truth.factors import Factor, box_of, peak_of

Shape = Callable[[Interval, float, float], Factor]


def magnitude(random: Random, least: float, most: float) -> float:
    """Uniform in the logarithm."""
    return float(f"{math.exp(random.uniform(math.log(least), math.log(most))):.2g}")


def precision(random: Random) -> Precision:
    return random.choices([SINGLE, DOUBLE, QUAD], [5, 13, 2])[0]


def dimension(random: Random, working: Precision, least: int = 1, most: int = 100) -> int:
    """Mostly low, and always in quad, which is slow."""
    choices = [1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 8, 10, 20, 50, 100]
    return random.choice([d for d in choices if least <= d <= (2 if working is QUAD else most)])


def train_dimension(random: Random, working: Precision, least: int = 1, most: int = 60) -> int:
    """Mostly beyond the reach of a sparse fit."""
    choices = [1, 2, 3, 4, 4, 5, 6, 7, 8, 10, 12, 16, 20, 30, 40, 60]
    return random.choice([d for d in choices if least <= d <= (5 if working is QUAD else most)])


def disguise(random: Random, working: Precision) -> str:
    """Often one that hides how a positive function splits. A square would underflow in single."""
    return random.choice(["{}", "{}", "abs({})", "max(0,{})" if working is SINGLE
                          else "sqrt(({})^2)"])


def side(random: Random) -> Interval:
    return random.choice([Interval(-1, 1), Interval(0, 1), Interval(-3, 2), Interval(1, 1.5)])


def axes(dim: int, factor: Callable[[], Factor]) -> list[Factor]:
    """Up to three different factors, the last of which fills the remaining axes."""
    different = [factor() for _ in range(min(dim, 3))]
    return different + (dim - len(different)) * different[-1:]


def placed(random: Random, shape: Shape, interval: Interval, least: float, most: float) -> Factor:
    """With a width between those parts of the length."""
    width = magnitude(random, least * interval.length, most * interval.length)
    return shape(interval, interval.at(random.uniform(0.1, 0.9)), width)


def inner_point(random: Random, box: list[Interval]) -> Point:
    """Where every estimate claims to hold."""
    return tuple(interval.at(random.uniform(0.03, 0.97)) for interval in box)


def probes(random: Random, factors: list[Factor]) -> list[Point]:
    """The peak, and a point that keeps equal axes equal, so that their integrals are shared."""
    other = inner_point(random, box_of(factors))
    return [peak_of(factors), tuple(other[factors.index(factor)] for factor in factors)]
