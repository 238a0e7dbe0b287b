"""Functions of many variables, with their means, variances and Sobol indices."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from case import Interval, Point, Truth, Variation, exact
from truth.factors import (Factor, box_of, conditioning_of, peak_of, product_formula,
                           squared_radius)
from truth.heat import decay
from truth.quadrature import NODES, WEIGHTS, Array, graded_rule


@dataclass(frozen=True)
class Function:
    formula: str
    value: Callable[[Point], Decimal]
    truth: Truth  # Its values are those at the notable points.

    def known_at(self, points: list[Point]) -> Truth:
        return replace(self.truth, values={point: self.value(point) for point in points})

    def noting(self, *points: Point) -> "Function":
        return replace(self, truth=self.known_at([*self.truth.values, *points]))

    def with_corners(self) -> "Function":
        """Notes the centre, the ends of the diagonal, and a corner far from both."""
        box = self.truth.box
        return self.noting(*(tuple(side.at(parts[k % 2]) for k, side in enumerate(box))
                             for parts in [(0.5, 0.5), (0, 0), (1, 1), (0, 1)]))

    def written(self, template: str) -> "Function":
        """The template changes no value."""
        return replace(self, formula=template.format(self.formula))

    def affine(self, scale: float, offset: float = 0) -> "Function":
        """offset + scale * f"""
        a, b, old = exact(scale), exact(offset), self.truth
        truth = replace(
            old, values={point: b + a * value for point, value in old.values.items()},
            mean=b + a * old.mean, magnitude=abs(b) + abs(a) * old.magnitude,
            absolute_mean=abs(b) + abs(a) * (old.absolute_mean or old.magnitude),
            conditioning=old.conditioning * abs(scale) / (abs(scale) + abs(offset)),
            variation=old.variation and replace(old.variation,
                                                deviation=abs(a) * old.variation.deviation))
        formula = (f"{offset}+" if offset else "") + f"{scale}*({self.formula})"
        return Function(formula, lambda point: b + a * self.value(point), truth)


@dataclass(frozen=True)
class Moments:
    mean: float
    variance: float
    alone: list[float]  # For each axis, the variance of the mean over all the others.
    total: list[float]  # The mean of the variance along it.
    absolute_mean: float = 0  # Only if the sign changes.


def from_moments(
    formula: str, factors: list[Factor], value: Callable[[Point], float], moments: Moments
) -> Function:
    """The factors give the box, the peak and the widths."""
    variation = Variation(exact(math.sqrt(moments.variance)),
                          [part / moments.variance for part in moments.alone],
                          [part / moments.variance for part in moments.total])
    peak = peak_of(factors)
    truth = Truth(box_of(factors), {peak: exact(value(peak))}, exact(moments.mean),
                  exact(abs(value(peak))), conditioning_of(factors), variation,
                  absolute_mean=exact(moments.absolute_mean or abs(moments.mean)))
    return Function(formula, lambda point: exact(value(point)), truth)


def covariance(table: Array, rule: Array) -> Array:
    """Of the rows."""
    centred = table - (table @ rule)[:, None]
    return np.asarray((centred * rule) @ centred.T)


def moments_of(
    factors: list[Factor], weights: Array, means: dict[Factor, Array],
    covariances: dict[Factor, Array],
) -> Moments:
    """Of a weighted sum of products, from those of its terms along each axis."""
    squares = {factor: np.outer(mean, mean) for factor, mean in means.items()}
    seconds = {factor: squares[factor] + covariances[factor] for factor in means}

    def share(axis: int, before: dict[Factor, Array], after: dict[Factor, Array]) -> float:
        others = [before[f] for f in factors[:axis]] + [after[f] for f in factors[axis + 1:]]
        return float(weights @ math.prod(others, start=covariances[factors[axis]]) @ weights)

    axes = range(len(factors))
    # The variance as a telescoping sum, which does not cancel.
    return Moments(float(weights @ np.prod([means[f] for f in factors], axis=0)),
                   sum(share(axis, squares, seconds) for axis in axes),
                   [share(axis, squares, squares) for axis in axes],
                   [share(axis, seconds, seconds) for axis in axes])


def sum_of_products(
    formula: str, factors: list[Factor], weights: Array, terms: Callable[[Factor, Array], Array]
) -> Function:
    """The sum over k of weights[k] times the product over the axes of terms(factor, x)[k]."""
    means, sizes, covariances = {}, {}, {}
    for factor in set(factors):
        nodes, rule = factor.rule()
        table = terms(factor, nodes)
        means[factor], sizes[factor] = table @ rule, np.abs(table) @ rule
        covariances[factor] = covariance(table, rule)

    def value(point: Point) -> float:
        columns = [terms(f, np.array([x]))[:, 0] for f, x in zip(factors, point)]
        return float(weights @ np.prod(columns, axis=0))

    size = float(np.abs(weights) @ np.prod([sizes[f] for f in factors], axis=0))
    moments = replace(moments_of(factors, weights, means, covariances), absolute_mean=size)
    return from_moments(formula, factors, value, moments)


def product(factors: list[Factor], formula: str = "") -> Function:
    """`formula` is another way to write it."""
    return sum_of_products(formula or product_formula(factors), factors, np.ones(1),
                           lambda factor, x: factor.values(x)[None, :])


def mixture(heights: list[float], peaks: list[list[Factor]], formula: str) -> Function:
    """A weighted sum of smooth products, the highest first. Each peak is notable."""
    columns = list(zip(*peaks))
    joined = {column: replace(column[0], width=min(f.width for f in column),
                              breaks=tuple(f.peak for f in column)) for column in columns}
    parts = {factor: column for column, factor in joined.items()}
    return sum_of_products(
        formula, [joined[column] for column in columns], np.array(heights, dtype=float),
        lambda factor, x: np.array([f.values(x) for f in parts[factor]]),
    ).noting(*map(peak_of, peaks))


def radial_quotient(factors: list[Factor]) -> Function:
    """(1 - exp(-r^2))/r^2, which is 0/0 at the peak, is the mean of exp(-s r^2) over 0 < s < 1.
    The rule is exact to rounding while r^2 < 16."""
    s, weights = (NODES + 1) / 2, WEIGHTS / 2
    radius = squared_radius(factors)
    return sum_of_products(f"-expm1(-{radius})/{radius}", factors, weights,
                           lambda f, x: decay(s, ((x - f.peak) / f.width) ** 2))


def ball_integral(dim: int, power: float) -> float:
    """Of (1 - r^2)^power over the unit ball."""
    return math.exp(dim / 2 * math.log(math.pi) + math.lgamma(power + 1)
                    - math.lgamma(power + 1 + dim / 2))


def ball_formula(factors: list[Factor], power: int) -> str:
    radius = squared_radius(factors)
    return f"max(0,1-{radius})^{power}" if power else f"({radius}<1)"


def ball(factors: list[Factor], power: int) -> Function:
    """(1 - r^2)^power in a ball inside the box. Each marginal has that form too."""
    dim, parts = len(factors), [f.width / f.side.length for f in factors]
    part = math.prod(parts)
    mean, second = (part * ball_integral(dim, p) for p in (power, 2 * power))
    marginal = ball_integral(dim - 1, power) ** 2 * ball_integral(1, 2 * power + dim - 1)
    chord = ball_integral(1, power) ** 2 * ball_integral(dim - 1, 2 * power + 1)

    def value(point: Point) -> float:
        squared = sum(((x - f.peak) / f.width) ** 2 for f, x in zip(factors, point))
        return (1 - squared) ** power if squared < 1 else 0

    moments = Moments(mean, second - mean**2, [part**2 / p * marginal - mean**2 for p in parts],
                      [second - part * p * chord for p in parts])
    return from_moments(ball_formula(factors, power), factors, value, moments)


def oblique_slab(centre: float, width: float) -> Function:
    """|x + y - centre| < width on the unit square."""
    ends = [centre - width, centre + width]
    x, weights = graded_rule(0, 1, [(end - shift, width) for end in ends for shift in (0, 1)])
    chords = np.clip(ends[1] - x, 0, 1) - np.clip(ends[0] - x, 0, 1)
    mean = float(weights @ chords)
    variance, alone = mean * (1 - mean), float(weights @ (chords - mean) ** 2)
    axis = Factor(Interval(0, 1), "", np.ones_like, centre / 2, width)
    return from_moments(f"(abs(x+y-{centre})<{width})", [axis, axis],
                        lambda point: float(abs(sum(point) - centre) < width),
                        Moments(mean, variance, 2 * [alone], 2 * [variance - alone]))


def exponential(side: Interval, dim: int, rate: float) -> Function:
    """exp(rate * sum of x), to the digits of quad."""
    a, lower, upper = exact(rate), exact(side.lower), exact(side.upper)
    mean, second = (((k * upper).exp() - (k * lower).exp()) / (k * (upper - lower))
                    for k in (a, 2 * a))
    variance, own = second**dim - mean ** (2 * dim), second - mean**2
    variation = Variation(variance.sqrt(), dim * [float(own * mean ** (2 * dim - 2) / variance)],
                          dim * [float(own * second ** (dim - 1) / variance)])
    centre = side.at(0.5)
    truth = Truth(dim * [side], {dim * (centre,): (a * dim * exact(centre)).exp()}, mean**dim,
                  (a * dim * upper).exp(), dim * rate * max(-side.lower, side.upper), variation,
                  in_double=False, absolute_mean=mean**dim)
    return Function(f"exp({rate}*sum(i,x[i]))", lambda x: (a * sum(map(exact, x))).exp(), truth)
