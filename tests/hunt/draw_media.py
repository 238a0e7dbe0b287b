"""Random media, data and points for the families of the general operator."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from random import Random
from typing import TypeVar

import draw
from case import SINGLE, Face, Interval, Point, Precision, exact
from truth.flows import area
from truth.laplace import Load
from truth.media import DIRICHLET, NEUMANN, End, Medium, Steps, indicator
from truth.problems import held_face

Axis = TypeVar("Axis")


def rounded(number: float, digits: int = 2) -> float:
    return float(f"{number:.{digits}g}")


def moved(place: float, distance: float) -> float:
    return float(exact(place) + Decimal(f"{distance:.2g}"))


def side(random: Random) -> Interval:
    if random.random() < 0.5:
        return draw.side(random)
    lower = random.choice([0, round(random.uniform(-2, 2), 1)])
    return Interval(lower, moved(lower, draw.magnitude(random, 0.4, 4)))


def plain(random: Random) -> Medium:
    return Medium(side(random))


def end(random: Random) -> End:
    return random.choice([DIRICHLET, NEUMANN, (draw.magnitude(random, 0.1, 1000), 1)])


def walled(random: Random) -> Medium:
    """With any conditions, but not insulated at both ends."""
    ends = end(random), end(random)
    return Medium(side(random), (DIRICHLET, NEUMANN) if ends == (NEUMANN, NEUMANN) else ends)


def sealed(random: Random) -> Medium:
    """Periodic or insulated."""
    medium = plain(random)
    return random.choice(2 * [replace(medium, periodic=True)]
                         + [replace(medium, ends=(NEUMANN, NEUMANN))])


def breaks(random: Random, interval: Interval) -> tuple[float, float]:
    """Around a stratum that may be thin."""
    width = draw.magnitude(random, random.choice([0.003, 0.2]), 0.6)
    start = random.uniform(0.05, 0.95 - width)
    return interval.at(start), interval.at(start + width)


def steps(random: Random, interval: Interval, level: float, other: float) -> Steps:
    """One jump between the levels, or two."""
    places = breaks(random, interval)
    first, second = random.sample([level, other], 2)
    return random.choice([Steps((first, second), places[:1]), Steps((level, other, level), places)])


def layered(random: Random, contrast: float) -> Medium:
    medium = random.choice([plain, plain, walled])(random)
    other = draw.magnitude(random, 1 / contrast, contrast)
    return replace(medium, diffusion=steps(random, medium.side, 1, other))


def well(random: Random) -> Medium:
    """With a reaction that jumps, to either sign."""
    medium = random.choice([plain, walled])(random)
    height = random.choice([draw.magnitude(random, 1, 1e4), -draw.magnitude(random, 1, 100)])
    return replace(medium, reaction=steps(random, medium.side, 0,
                                          rounded(height / medium.side.length**2)))


def drifting(random: Random, most: float) -> Medium:
    """With a Peclet number from 1 to `most`."""
    interval, a = side(random), random.choice([1, 1, draw.magnitude(random, 1e-3, 10)])
    drift = random.choice([-1, 1]) * draw.magnitude(random, 1, most) * a / interval.length
    return Medium(interval, diffusion=Steps((a,)), drift=rounded(drift))


def pulled(random: Random) -> Medium:
    """Ornstein and Uhlenbeck's, with a barrier pull*y^2/2 of up to 8 at the farther end."""
    interval, part = side(random), random.choice([0.5, random.uniform(0.3, 0.7)])
    far = max(part, 1 - part) * interval.length
    pull = random.choice([1, 1, 1, -1]) * 2 * draw.magnitude(random, 0.2, 8) / far**2
    return Medium(interval, centre=interval.at(part), pull=rounded(pull))


def potential(random: Random) -> Medium:
    """With a linear or a quadratic reaction."""
    interval, height = side(random), draw.magnitude(random, 1, 1000)
    if random.random() < 0.5:
        return Medium(interval, centre=interval.lower, tilt=rounded(height / interval.length**3))
    return Medium(interval, centre=interval.at(random.uniform(0.2, 0.8)),
                  spring=rounded(height / interval.length**4))


def brick(random: Random, medium: Medium) -> Load:
    return Load(medium, indicator(*breaks(random, medium.side)))


def loaded(random: Random, medium: Medium) -> Load:
    """With the data 1, or data that jumps."""
    jumping = Load(medium, steps(random, medium.side, random.choice([0, 0, -0.5]), 1))
    return random.choice([Load(medium), jumping])


def axes(random: Random, dim: int, special: Callable[[], Axis], rest: Axis) -> list[Axis]:
    """Up to three special axes, first or last, and the rest alike."""
    few = [special() for _ in range(random.randint(1, min(dim, 3)))]
    return (few + (dim - len(few)) * [rest])[::random.choice([1, -1])]


def throughout(random: Random, dim: int, special: Callable[[], Medium]) -> list[Medium]:
    """One special medium on every axis, or some among plain ones."""
    if random.random() < 0.4:
        return dim * [special()]
    return axes(random, dim, special, plain(random))


def loads_on(random: Random, media: list[Medium]) -> list[Load]:
    """The data may jump along the first and the last axis."""
    return [loaded(random, medium) if axis in (0, len(media) - 1) and medium.is_piecewise_constant
            else Load(medium) for axis, medium in enumerate(media)]


def with_held_face(random: Random, loads: list[Load]) -> list[Load]:
    axis = random.choice([0, len(loads) - 1])
    held = Load(loads[axis].medium, held=random.randrange(2))
    return [*loads[:axis], held, *loads[axis + 1:]]


def inner_point(random: Random, loads: list[Load]) -> Point:
    """Equal axes stay equal, so that their flows are shared. It is on no jump."""
    margin = 0.03 if len(loads) < 10 else 0.25
    places = {load: load.medium.side.at(random.uniform(margin, 1 - margin))
              for load in dict.fromkeys(loads)}
    return tuple(moved(places[load], 1e-3 * (places[load] in load.edges)) for load in loads)


def awkward(random: Random, load: Load, precision: Precision) -> float:
    """Near a jump or an end, or on an end that is not held."""
    edges, interval = load.edges, load.medium.side
    place = random.choice(edges + 2 * edges[1:-1])
    depth = draw.magnitude(random, 1e-5 if precision is SINGLE else 1e-7, 2e-3) * interval.length
    if place in edges[1:-1]:
        x = moved(place, random.choice([-depth, depth]))
    else:
        is_upper = place == interval.upper
        is_on = load.held != is_upper and random.random() < 0.3
        x = place if is_on else moved(place, -depth if is_upper else depth)
    return awkward(random, load, precision) if x in edges[1:-1] else x


def awkward_point(random: Random, loads: list[Load], precision: Precision) -> Point:
    """Awkward along up to three axes, most often those that differ."""
    point = list(inner_point(random, loads))
    choices = sorted({*map(loads.index, loads), *random.choices(range(len(loads)), k=2)})
    for axis in random.sample(choices, min(len(choices), random.choice([1, 2, 2, 3]))):
        point[axis] = awkward(random, loads[axis], precision)
    return tuple(point)


def faces(random: Random, loads: list[Load], count: int) -> list[Face]:
    """Those with a flux that is finite, and within the range of single. Next to a held face it may
    be infinite."""
    held, box = held_face(loads), [load.medium.side for load in loads]
    found = [Face(held.axis, 1 - held.end)] if held else [
        Face(axis, end) for axis in sorted({*map(loads.index, loads), len(loads) - 1})
        for end in (0, 1) if not loads[axis].medium.periodic]
    found = [face for face in found if 1e-20 < area(box, face) < 1e20]
    return random.sample(found, min(count, len(found)))
