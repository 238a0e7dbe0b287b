"""Functions of inputs with laws. Every integral is a tanh-sinh sum over one density."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
STEPS = np.arange(-200, 201) / 40
SHARES = 1 / (1 + np.exp(-np.pi * np.sinh(STEPS)))


@dataclass(frozen=True)
class Law:
    text: str
    ends: list[float]  # Of pieces on which the density is smooth, in x or in its logarithm.
    # Up to a factor, from the distances to the first and to the last of the ends.
    density: Callable[[Array, Array], Array]
    draw: Callable[[Random], float]
    is_logarithmic: bool = False

    def rule(self, kink: float | None = None) -> tuple[Array, Array]:
        first, last, ends = self.ends[0], self.ends[-1], set(self.ends)
        if kink is not None and (kink > 0 or not self.is_logarithmic):
            ends.add(min(max(math.log(kink) if self.is_logarithmic else kink, first), last))
        cuts = np.array(sorted(ends))[:, None]
        widths = np.diff(cuts, axis=0)
        after, before = cuts[:-1] - first + widths * SHARES, last - cuts[1:] + widths * SHARES[::-1]
        weights = self.density(after, before) * widths * np.cosh(STEPS) * SHARES * SHARES[::-1]
        nodes = (cuts[:-1] + widths * SHARES).ravel()
        return np.exp(nodes) if self.is_logarithmic else nodes, weights.ravel() / weights.sum()

    def moments(self, f: Callable[[Array], Array], kink: float | None) -> tuple[float, float]:
        """The mean and the variance of f."""
        nodes, weights = self.rule(kink)
        mean = float(weights @ f(nodes))
        return mean, float(weights @ (f(nodes) - mean) ** 2)


def normal(mean: float, sd: float, a: float = -30, b: float = 30) -> Law:
    """The ends are in standard deviations, and the default ones stand for none."""
    lower, upper, law = mean + a * sd, mean + b * sd, NormalDist(mean, sd)
    ends = "" if (a, b) == (-30, 30) else f",{lower},{upper}"
    return Law(f"normal({mean},{sd}{ends})", list(np.linspace(lower, upper, 31)),
               lambda after, _: np.asarray(np.exp(-(a + after / sd) ** 2 / 2)),
               lambda r: law.inv_cdf(r.uniform(law.cdf(lower), law.cdf(upper))))


def lognormal(mu: float, sigma: float) -> Law:
    inner = normal(mu, sigma)
    return Law(f"lognormal({mu},{sigma})", inner.ends, inner.density,
               lambda r: r.lognormvariate(mu, sigma), is_logarithmic=True)


def beta(alpha: float, other: float, a: float, b: float) -> Law:
    text = f"uniform({a},{b})" if alpha == other == 1 else f"beta({alpha},{other},{a},{b})"
    return Law(text, list(np.linspace(a, b, 9)),
               lambda after, before: after ** (alpha - 1) * before ** (other - 1),
               lambda r: a + (b - a) * r.betavariate(alpha, other))


def loguniform(a: float, b: float) -> Law:
    inner = beta(1, 1, math.log(a), math.log(b))
    return Law(f"loguniform({a},{b})", inner.ends, inner.density,
               lambda r: math.exp(inner.draw(r)), is_logarithmic=True)


def gamma(shape: float, scale: float) -> Law:
    return Law(f"gamma({shape},{scale})", list(scale * np.linspace(0, 20, 61) ** 2),
               lambda after, _: np.asarray((after / scale) ** (shape - 1) / np.exp(after / scale)),
               lambda r: r.gammavariate(shape, scale))


def triangular(a: float, mode: float, b: float) -> Law:
    return Law(f"triangular({a},{mode},{b})", [a, mode, b],
               lambda after, before: np.minimum(after * (b - mode), before * (mode - a)),
               lambda r: r.triangular(a, b, mode))


@dataclass(frozen=True)
class Shape:
    """A function of one variable, whose formula has {} in its place."""

    formula: str
    value: Callable[[Array], Array]
    kink: float | None = None


@dataclass(frozen=True)
class Moments:
    mean: float
    variance: float
    first: list[float]  # The Sobol indices, or none.
    total: list[float]


def of_product(parts: list[tuple[float, float]]) -> Moments:
    """From the mean and the variance of each factor."""
    means, variances = np.array(parts).T
    ratios = variances / means**2
    whole = math.expm1(np.log1p(ratios).sum())
    return Moments(means.prod(), whole * means.prod() ** 2, list(ratios / whole),
                   list(ratios / (1 + ratios) * (1 + 1 / whole)))


def of_sum(parts: list[tuple[float, float]]) -> Moments:
    means, variances = np.array(parts).T
    shares = list(variances / variances.sum())
    return Moments(means.sum(), variances.sum(), shares, shares)
