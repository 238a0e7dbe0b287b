"""Turns a problem into a case: a method, a tolerance, and the points to tell the command of."""

import math
from random import Random

import draw
import draw_media
from case import (DOUBLE, QUAD, Case, Divergent, Interval, Point, Precision, RandomTruth, Truth,
                  exact)
from truth import problems, spectra
from truth.equations import Equation
from truth.functions import Function
from truth.media import Medium

TRAIN_SAMPLES = 300_000


def box_flags(box: list[Interval]) -> list[str]:
    sides = box[:1] if len(set(box)) == 1 else box
    return ["--box", ",".join(f"{side.lower}:{side.upper}" for side in sides)]


def opening(command: str, box: list[Interval], precision: Precision) -> list[str]:
    return [command, "--dim", str(len(box)), *box_flags(box), "--precision", precision.name]


def budget(random: Random, precision: Precision) -> list[str]:
    """Many cases are hopeless, and would spend the default to no purpose."""
    return ["--max-samples", str(random.choice([3000] if precision is QUAD else [5000, 20000]))]


def train_budget(precision: Precision) -> list[str]:
    return ["--max-samples", str(TRAIN_SAMPLES // (10 if precision is QUAD else 1))]


def method_flags(random: Random, share: float) -> list[str]:
    """That share of the cases name a method, and half as many a cover."""
    method = random.choice(["auto", "sparse", "train", "train", "train"])
    words = ["--method", method] if random.random() < share else []
    if "sparse" not in words and random.random() < share / 2:
        words += ["--cover", random.choice(["box", "bulk", "bulk", "bulk"])]
    return words


def total_degree(random: Random, dim: int, members: int) -> list[str]:
    """A set of at most so many members."""
    levels = [level for level in range(2, 41) if math.comb(dim + level, dim) <= members]
    return ["--shape", "total", "--level", str(random.choice(levels or [1]))]


def is_covered(point: Point, box: list[Interval]) -> bool:
    """By the estimate of `poisson`, without --at."""
    return all(0.025 <= (x - side.lower) / side.length <= 0.975 for x, side in zip(point, box))


def asked(
    random: Random, function: Function, precision: Precision, flags: list[str], share: float
) -> Case:
    """The notable points are all told, or all hidden. `share` is that of `method_flags`."""
    box, notable = function.truth.box, list(function.truth.values)
    words = [*opening("fit", box, precision), "--function", function.formula, *flags]
    told, atypical = (notable, []) if random.random() < 0.4 else ([], notable)
    typical = [draw.inner_point(random, box) for _ in range(2)]
    words += method_flags(random, share)
    if "sparse" in words and not function.truth.bounded:  # Its nodes would meet the pole.
        words[words.index("sparse")] = "auto"
    # A warning of `eval` at one point must not excuse another.
    if atypical and ("bulk" in words or function.truth.on_jump):
        atypical = [random.choice(atypical)]
    hidden = atypical + typical
    return Case(words, precision, function.known_at(told + hidden), told, hidden, atypical=atypical)


def fit(random: Random, function: Function, precision: Precision) -> Case:
    if random.random() < 0.2:
        flags = total_degree(random, len(function.truth.box), 1000)
        return asked(random, function, precision, flags, share=0)
    flags = ["--tolerance", str(random.choice(precision.tolerances)), *budget(random, precision)]
    return asked(random, function, precision, flags, share=0.3)


def train(random: Random, function: Function, precision: Precision) -> Case:
    """A fit with the budget that a train needs, and often with the method named."""
    flags = [*tolerance_flags(random, precision), *train_budget(precision)]
    return asked(random, function, precision, flags, share=0.6)


def divergent(random: Random, formula: str, box: list[Interval], precision: Precision) -> Case:
    words = [*opening("fit", box, precision), "--function", formula, *budget(random, precision)]
    return Case(words + method_flags(random, 0.6), precision, Divergent(), [], [])


def fit_data(
    random: Random, function: Function, rows: list[Point], precision: Precision, noise: float = 0
) -> Case:
    """`noise` is the standard deviation of a normal error in each value."""
    box = function.truth.box
    values = [function.value(row) + exact(random.gauss(0, noise) if noise else 0) for row in rows]
    lines = [",".join([*map(repr, row), f"{y:.36g}"]) + "\n" for row, y in zip(rows, values)]
    points = [*function.truth.values, *(draw.inner_point(random, box) for _ in range(4))]
    return Case([*opening("fit", box, precision), "--data", "data.csv"], precision,
                function.known_at(points), points[:1], points[1:], {"data.csv": "".join(lines)})


def poisson(random: Random, equation: Equation, precision: Precision) -> Case:
    """The last point of the truth is an inner one, and stays hidden."""
    box, points = equation.truth.box, list(equation.truth.values)
    # In quad, a layer takes seconds even at a loose tolerance, and a singular edge up to a minute.
    if precision is QUAD and equation.truth.in_double and len(box) > 1:
        precision = DOUBLE
    words = opening("poisson", box, precision)
    words += [word for flag, texts in equation.flags.items() for t in texts for word in (flag, t)]
    is_slow = precision is QUAD and equation.truth.in_double
    tolerance = precision.tolerances[0] if is_slow else random.choice(precision.tolerances)
    words += ["--tolerance", str(tolerance), *budget(random, precision)]
    if len(box) <= 6 and random.random() < 0.15:
        words += ["--method", "hybrid", *total_degree(random, len(box), 300)]
    told = points[:-1] if random.random() < 0.5 else []
    hidden = [point for point in points if point not in told and is_covered(point, box)]
    return Case(words, precision, equation.truth, told, hidden)


def stochastic(random: Random, median: str, source: str, shape: Truth) -> Case:
    """So long a correlation leaves one constant mode: a = median * exp(sigma y), y normal."""
    variance = draw.magnitude(random, 1e-6, 0.5)
    words = ["stochastic", *box_flags(shape.box), "--median", median, "--source", source,
             "--distribution", "lognormal", "--variance", str(variance), "--covariance", "gaussian",
             "--correlation-length", "1e4", "--modes", "1", "--level", str(random.randint(1, 3)),
             "--method", random.choice(["sparse", "sparse", "full"])]
    truth = RandomTruth(shape, math.exp(variance / 2), math.exp(variance) * math.expm1(variance))
    points = list(shape.values)
    return Case(words, DOUBLE, truth, points[:1], points[1:])


def tolerance_flags(random: Random, precision: Precision, in_double: bool = True) -> list[str]:
    """Often the default. Quad is slow, so it gets a tight one only where the truth can tell."""
    if precision is QUAD:
        return ["--tolerance", str(random.choice(precision.tolerances[:2 if in_double else None]))]
    tolerance = random.choice(precision.tolerances)
    return [] if random.random() < 0.3 else ["--tolerance", str(tolerance)]


def solve(
    random: Random, problem: problems.Problem, precision: Precision, fluxes: int = 1,
    in_double: bool = True,
) -> Case:
    """Asks for values and gradients at an inner point and two awkward ones, and for some fluxes."""
    command, *flags = problem.words
    inner = [draw_media.inner_point(random, problem.loads) for _ in range(2)]
    awkward = [draw_media.awkward_point(random, problem.loads, precision) for _ in range(2)]
    told, hidden = [inner[0], *awkward], inner[1:] if command == "poisson" else []
    faces = draw_media.faces(random, problem.loads, fluxes)
    words = [*opening(command, problem.box, precision), *flags, "--gradient",
             *(word for face in faces for word in ("--flux", face.name)),
             *tolerance_flags(random, precision, in_double)]
    return Case(words, precision, problem.solve(told + hidden, faces), told, hidden)


def eigen(
    random: Random, media: list[Medium], count: int, reaction: float, precision: Precision
) -> Case:
    words = [*opening("eigen", [medium.side for medium in media], precision), "--count", str(count),
             *problems.operator_flags(media, reaction), *problems.face_flags(media, {}),
             *tolerance_flags(random, precision)]
    return Case(words, precision, spectra.spectrum(media, count, reaction), [], [])
