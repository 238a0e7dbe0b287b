"""Powers and the logarithm of 1 + r, where r is a sum of a term for each axis, none negative.

(1 + r)^-p is the integral over t > 0 of t^(p-1) exp(-t) exp(-t r) / Gamma(p), and exp(-t r) is a
product. With exp(-t r) - 1 in its place, the integral gives roots and the logarithm too. A term is
a Factor of any size, whose `peak` is where it vanishes.
"""

import math
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from case import Face, Interval, Known, Point, Snapshot, Solution, exact, volume
from truth.factors import Factor, box_of, conditioning_of, over_axes, scaled
from truth.functions import Function, covariance, from_moments, moments_of
from truth.laplace import Load
from truth.media import Medium
from truth.problems import Problem
from truth.quadrature import Array

LOGARITHM = 0  # In place of a power.


def slope(side: Interval, width: float) -> Factor:
    return Factor(side, scaled(side.lower, width), lambda x: (x - side.lower) / width, side.lower,
                  width)


def square(side: Interval, centre: float, width: float) -> Factor:
    return Factor(side, scaled(centre, width) + "^2", lambda x: ((x - centre) / width) ** 2, centre,
                  width)


def kink(side: Interval, centre: float, width: float) -> Factor:
    return Factor(side, "abs" + scaled(centre, width), lambda x: np.abs(x - centre) / width, centre,
                  width)


def jump(side: Interval, edge: float, width: float) -> Factor:
    """As high as a slope of that width."""
    height = float(f"{side.length / width:.2g}")
    return Factor(side, f"{height}*({{x}}>={edge})", lambda x: height * (x >= edge), side.lower,
                  width, (edge,))


def base_formula(terms: list[Factor]) -> str:
    return f"(1+{over_axes('sum', [term.formula for term in terms])})"


def total(terms: list[Factor], point: Point) -> float:
    return math.fsum(term.values(np.array(x)) for term, x in zip(terms, point, strict=True))


def farthest(terms: list[Factor]) -> Point:
    """The corner where r is largest."""
    return tuple(max(term.side.lower, term.side.upper, key=lambda x: total([term], (x,)))
                 for term in terms)


def transform(terms: list[Factor], power: float, base: float = 1) -> tuple[Array, Array]:
    """Times and weights for (base + r)^-power: trapezoids in u, where ln t = u - exp(-u) + c."""
    top, spacing = base + total(terms, farthest(terms)), 0.2 / math.sqrt(1 + power / 8)
    u = -5.5 + spacing * np.arange((5.5 + math.log(top * (50 + 3 * power))) / spacing)
    logs = u - np.exp(-u) - math.log(top)
    weights = spacing * (1 + np.exp(-u)) * np.exp(power * logs - base * np.exp(logs))
    return np.exp(logs), weights / (-1 if power == LOGARITHM else math.gamma(power))


def exponents(term: Factor, times: Array) -> tuple[Array, Array]:
    """-t times the term, a row for each time, and the weights of the columns."""
    nodes, rule = term.rule()
    return -np.outer(times, term.values(nodes)), rule


def log_mean(table: Array, rule: Array) -> Array:
    """Of the exponential of each row, to all its digits even if that mean is near 1."""
    change = np.expm1(table) @ rule
    return np.where(change > -0.5, np.log1p(np.maximum(change, -0.5)), np.log(np.exp(table) @ rule))


def mean(terms: list[Factor], power: float, base: float = 1) -> float:
    times, weights = transform(terms, power, base)
    logs = {term: log_mean(*exponents(term, times)) for term in set(terms)}
    summed = np.sum([count * logs[term] for term, count in Counter(terms).items()], axis=0)
    if power > 0:
        return float(weights @ np.exp(summed))
    return float(weights @ np.expm1(summed)) + outer(base - 1, power)


def outer(r: float, power: float) -> float:
    return math.log1p(r) if power == LOGARITHM else math.exp(-power * math.log1p(r))


def ridge(terms: list[Factor], power: float) -> Function:
    """(1 + r)^-power, for a power above -1."""
    times, weights = transform(terms, power)
    tables = {term: exponents(term, times) for term in set(terms)}
    moments = moments_of(
        terms, weights, {term: np.exp(table) @ rule for term, (table, rule) in tables.items()},
        {term: covariance(np.expm1(table), rule) for term, (table, rule) in tables.items()})
    formulas = {LOGARITHM: "log{}", -0.5: "sqrt{}", 1: "1/{}"}
    function = from_moments(
        formulas.get(power, f"{{}}^({-power})").format(base_formula(terms)), terms,
        lambda point: outer(total(terms, point), power), replace(moments, mean=mean(terms, power)))
    truth = replace(function.truth, conditioning=max(1, power) * (2 + conditioning_of(terms)),
                    magnitude=max(exact(1), function.value(farthest(terms))))
    return replace(function, truth=truth)


@dataclass(frozen=True)
class Manufactured:
    """u = exp(-fade * t) (1 + r)^-power, where the terms are slopes (degree 1) or squares (2)."""

    terms: list[Factor]
    degree: int
    power: float  # Above -1, and not 0.
    fade: float = 0

    def rise(self, term: Factor, x: float) -> float:
        return self.degree * (x - term.peak) ** (self.degree - 1) / term.width**self.degree

    def rise_formula(self, term: Factor) -> str:
        return (f"(1/{term.width})" if self.degree == 1
                else f"(2*{scaled(term.peak, term.width)}/{term.width})")

    def formula(self, order: int = 0) -> str:
        """Of u, or of that derivative with respect to r."""
        factors = [f"({-self.power - k})" for k in range(order)]
        factors += [f"exp(-{self.fade}*t)"] if self.fade else []
        return "*".join([*factors, f"{base_formula(self.terms)}^({-self.power - order})"])

    def derivative_formula(self, face: Face) -> str:
        """Outward."""
        rise = self.rise_formula(self.terms[face.axis]).format(x=f"x{face.axis + 1}")
        return f"({face.outward})*{rise}*{self.formula(1)}"

    def source(self, reaction: float) -> str:
        rises = over_axes("sum", [self.rise_formula(term) + "^2" for term in self.terms])
        bends = over_axes("sum", [f"2/{term.width}^2" for term in self.terms])
        return (f"({reaction}-{self.fade})*{self.formula()}-{rises}*{self.formula(2)}"
                + (f"-{bends}*{self.formula(1)}" if self.degree == 2 else ""))

    def snapshot(self, time: float, points: list[Point], faces: list[Face]) -> Snapshot:
        terms, power, height = self.terms, self.power, math.exp(-self.fade * time)
        box, largest = box_of(terms), max(1, outer(total(terms, farthest(terms)), power))
        moved = largest * (2 * (len(box) + 8) + max(1, power) * conditioning_of(terms))

        def known(value: float, unit: float = 1) -> Known:
            return Known(exact(height * value), exact(2e-14 * abs(value)), exact(moved * unit))

        def gradient(point: Point) -> list[Known]:
            steepness = -power * outer(total(terms, point), power + 1)
            return [known(steepness * self.rise(term, x), 1 / term.side.length)
                    for term, x in zip(terms, point)]

        def flux(face: Face) -> Known:
            term, x = terms[face.axis], face.place(box)
            others = terms[:face.axis] + terms[face.axis + 1:]
            area = float(volume(box_of(others)))
            steepness = -power * mean(others, power + 1, 1 + total([term], (x,)))
            return known(face.outward * steepness * self.rise(term, x) * area,
                         area / term.side.length)

        return Snapshot({point: known(outer(total(terms, point), power)) for point in points},
                        {point: gradient(point) for point in points},
                        [flux(face) for face in faces], known(mean(terms, power)))

    def problem(self, words: list[str], reaction: float, times: list[float]) -> Problem:
        """`words` state the faces that are not Dirichlet."""
        words = ["heat" if times else "poisson", "--source", self.source(reaction),
                 "--reaction", repr(reaction), "--dirichlet", self.formula(), *words]
        words += ["--initial", replace(self, fade=0).formula()] if times else []
        words += [word for time in times for word in ("--time", repr(time))]
        box = box_of(self.terms)
        return Problem(words, [Load(Medium(side)) for side in box], lambda points, faces: Solution(
            box, [self.snapshot(time, points, faces) for time in times or [0]]))
