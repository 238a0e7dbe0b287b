"""Sums and products of a link between each variable and the one `stride` places after it.

A link is a Factor in the difference of the two. It is even, positive, and broad beside the side.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from case import Point
from truth.factors import Factor, conditioning_of, one, product_formula
from truth.functions import Function, Moments, from_moments
from truth.problems import product
from truth.quadrature import Array

NODES, WEIGHTS = np.polynomial.legendre.leggauss(48)  # type: ignore[no-untyped-call]
RULE = WEIGHTS / 2


def nodes_of(factor: Factor) -> Array:
    return np.asarray(factor.side.lower + factor.side.length * (1 + NODES) / 2)


def table_of(link: Factor) -> Array:
    return link.values(np.subtract.outer(nodes_of(link), nodes_of(link)))


def links_formula(loop: str, link: Factor, stride: int) -> str:
    return f"{loop}(i,1,Q-{stride},{link.formula.format(x=f'x[i]-x[i+{stride}]')})"


def links_at(link: Factor, stride: int, point: Point) -> Array:
    return link.values(np.subtract(point[:-stride], point[stride:]))


def arrivals(joints: list[Array], weights: Array) -> list[Array]:
    """For each variable of a path, the integral over those before it, at its own nodes."""
    found = [np.ones_like(weights)]
    for joint in joints:
        found.append((weights * found[-1]) @ joint)
    return found


def path_moments(joints: list[Array], own: Array) -> Moments:
    """By transfer matrices. `own` is the factor of each variable, and each joint is symmetric."""
    squares, once, twice = [joint**2 for joint in joints], RULE * own, RULE * own**2
    left, right = arrivals(joints, once), arrivals(joints[::-1], once)[::-1]
    left2, right2 = arrivals(squares, twice), arrivals(squares[::-1], twice)[::-1]
    mean, second = float(once @ left[-1]), float(twice @ left2[-1])
    # A variable that is joined to nothing stands beyond each end.
    free = np.ones_like(joints[0])
    before, after = [RULE] + [twice * v for v in left2], [twice * v for v in right2[1:]] + [RULE]
    without = [float(u @ ((a * once) @ b) ** 2 @ v)
               for u, a, b, v in zip(before, [free, *joints], [*joints, free], after)]
    return Moments(mean, second - mean**2,
                   [float(RULE @ (a * own * b - mean) ** 2) for a, b in zip(left, right)],
                   [second - part for part in without])


def linked(formula: str, link: Factor, axes: list[Factor], value: Callable[[Point], float],
           moments: Moments) -> Function:
    function = from_moments(formula, axes, value, moments)
    conditioning = function.truth.conditioning + 2 * conditioning_of(len(axes) * [link])
    return replace(function, truth=replace(function.truth, conditioning=conditioning))


def chain(link: Factor, own: Factor, dim: int, stride: int) -> Function:
    """The product of the links, and of a positive factor on every axis."""
    path, table = sorted(range(dim), key=lambda axis: axis % stride), table_of(link)
    joints = [table if b - a == stride else np.ones_like(table) for a, b in zip(path, path[1:])]
    along, places = path_moments(joints, own.values(nodes_of(own))), np.argsort(path)
    moments = replace(along, alone=[along.alone[k] for k in places],
                      total=[along.total[k] for k in places])
    formula = product(product_formula(dim * [own]), links_formula("prod", link, stride))
    return linked(formula, link, dim * [own], lambda point: float(
        links_at(link, stride, point).prod() * own.values(np.array(point)).prod()), moments)


def pair_sum(link: Factor, dim: int, stride: int) -> Function:
    """Each link is its mean, an equal effect of either variable, and a rest."""
    table = table_of(link)
    mean = float(RULE @ table @ RULE)
    effect = table @ RULE - mean
    main, rest = RULE @ effect**2, RULE @ (table - mean - effect - effect[:, None]) ** 2 @ RULE
    counts = [(axis >= stride) + (axis + stride < dim) for axis in range(dim)]
    alone = [float(count**2 * main) for count in counts]
    moments = Moments((dim - stride) * mean, sum(alone) + (dim - stride) * float(rest), alone,
                      [part + count * float(rest) for part, count in zip(alone, counts)])
    return linked(links_formula("sum", link, stride), link, dim * [one(link.side)],
                  lambda point: math.fsum(links_at(link, stride, point)), moments)
