"""Poisson problems, with their solutions at some points and their means."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from case import Interval, Point, Truth, exact
from truth.factors import Factor, box_of, conditioning_of, one, peak_of, product_formula
from truth.functions import ball_formula, ball_integral
from truth.heat import HeatIntegral, HeldEnd, Impulse, Load, Rod, Spread
from truth.quadrature import graded_rule


@dataclass(frozen=True)
class Equation:
    flags: dict[str, list[str]]
    truth: Truth

    def affine(self, scale: float, offset: float = 0) -> "Equation":
        """offset + scale * u, where only a source drives u. An offset needs no reaction."""
        a, b, old = exact(scale), exact(offset), self.truth
        truth = replace(
            old, values={point: b + a * value for point, value in old.values.items()},
            mean=b + a * old.mean, magnitude=abs(b) + abs(a) * old.magnitude)
        source = f"{scale}*({self.flags['--source'][0]})"
        return Equation({**self.flags, "--source": [source], "--dirichlet": [repr(offset)]}, truth)

    def on_source(self, level: float) -> "Equation":
        """With a constant added to the source. It needs Dirichlet faces, and no reaction."""
        if level == 0:
            return self
        a, old = exact(level), self.truth
        added = unit_source(old.box, list(old.values)).truth
        truth = replace(
            old, values={point: u + a * added.values[point] for point, u in old.values.items()},
            mean=old.mean + a * added.mean, magnitude=old.magnitude + a * added.magnitude)
        return Equation({**self.flags, "--source": [f"{level}+{self.flags['--source'][0]}"]}, truth)


def truth_of(factors: list[Factor], values: dict[Point, float], mean: float) -> Truth:
    return Truth(box_of(factors), {point: exact(value) for point, value in values.items()},
                 exact(mean), exact(max(abs(value) for value in [mean, *values.values()])),
                 conditioning_of(factors))


def heat_truth(
    loads: list[Load], factors: list[Factor], points: list[Point], reaction: float = 0
) -> Truth:
    depths = [min(x - f.side.lower, f.side.upper - x) for p in points for f, x in zip(factors, p)]
    finest = min(length for length in depths + [f.width for f in factors] if length > 0)
    u = HeatIntegral(loads, finest, reaction)
    return truth_of(factors, {point: u.value(point) for point in points}, u.mean())


def product_source(
    factors: list[Factor], points: list[Point], reaction: float = 0, formula: str = "",
    insulated: bool = False,
) -> Equation:
    """u = 0 on the boundary, but for the last axis if it is insulated."""
    loads: list[Load] = [Spread(Rod(factor.side), factor) for factor in factors]
    flags = {"--source": [formula or product_formula(factors)]}
    if reaction:
        flags["--reaction"] = [repr(reaction)]
    if insulated:
        loads[-1] = Spread(Rod(factors[-1].side, insulated=True), factors[-1])
        flags["--neumann"] = [f"x{len(factors)}_{end}:0" for end in ("min", "max")]
    return Equation(flags, heat_truth(loads, factors, points, reaction))


def unit_source(box: list[Interval], points: list[Point], reaction: float = 0) -> Equation:
    """The centre, where the solution is largest, is among its points."""
    ones = {side: one(side) for side in box}
    factors = [ones[side] for side in box]
    return product_source(factors, [peak_of(factors), *points], reaction)


def reaction_layer(box: list[Interval], points: list[Point], reaction: float) -> Equation:
    """u = 1 on the boundary, with no source. That is 1 - c*v, where v has the source 1."""
    v = unit_source(box, points, reaction).truth
    c = exact(reaction)
    reach = max(max(-side.lower, side.upper) for side in box)
    truth = Truth(box, {point: 1 - c * value for point, value in v.values.items()}, 1 - c * v.mean,
                  Decimal(1), reach * math.sqrt(reaction))
    return Equation({"--dirichlet": ["1"], "--reaction": [repr(reaction)]}, truth)


def held_face(factors: list[Factor], points: list[Point], formula: str = "") -> Equation:
    """u is the product on the face x1_min, and 0 on the others. The first factor is 1."""
    loads: list[Load] = [HeldEnd(Rod(factors[0].side))]
    loads += [Spread(Rod(factor.side), factor) for factor in factors[1:]]
    truth = replace(heat_truth(loads, factors, points), magnitude=Decimal(1))
    return Equation({"--dirichlet": ["x1_min:" + (formula or product_formula(factors))]}, truth)


def ball_source(factors: list[Factor], power: int, points: list[Point]) -> Equation:
    """(1 - r^2/R^2)^power in a ball inside the box, with points not much nearer its centre than R.

    Outside the ball it acts as its mass at the centre, by Newton's theorem. Inside, the shells
    beyond the point act with the potential that they have at their own radius.
    """
    dim, radius, centre = len(factors), factors[0].width, peak_of(factors)
    mass = radius**dim * ball_integral(dim, power)
    green = HeatIntegral([Impulse(Rod(f.side), f.peak) for f in factors], radius)

    def value(point: Point) -> float:
        r, outside = math.dist(point, centre) / radius, mass * green.value(point)
        if r >= 1:
            return outside
        s, weights = graded_rule(r, 1, [])
        gap = np.log(s / r) if dim == 2 else (r ** (2 - dim) - s ** (2 - dim)) / (dim - 2)
        return outside - radius**2 * float(weights @ ((1 - s * s) ** power * s ** (dim - 1) * gap))

    # The integral of u is that of f*T, and T + r^2/(2 dim) is harmonic if T has the source 1.
    torsion = float(unit_source(box_of(factors), [centre]).truth.values[centre])
    moment = radius ** (dim + 2) * (ball_integral(dim, power) - ball_integral(dim, power + 1))
    mean = (mass * torsion - moment / (2 * dim)) / math.prod(f.side.length for f in factors)
    truth = truth_of(factors, {point: value(point) for point in points}, mean)
    return Equation({"--source": [ball_formula(factors, power)]}, truth)
