"""Functions of one variable, as a formula and as NumPy computes them. None exceeds 1 in size."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from case import Interval, Point
from truth.quadrature import Array, graded_rule


@dataclass(frozen=True, eq=False)
class Factor:
    side: Interval
    formula: str  # In the variable {x}.
    function: Callable[[Array], object]
    peak: float  # Where it is largest.
    width: float  # The length on which it varies.
    breaks: tuple[float, ...] = ()  # Where it is not smooth.

    def values(self, x: Array) -> Array:
        return np.asarray(self.function(x), dtype=np.float64)

    def features(self) -> list[tuple[float, float]]:
        return [(place, self.width / 2) for place in (self.peak, *self.breaks)]

    def rule(self) -> tuple[Array, Array]:
        """For the mean over the side."""
        nodes, weights = graded_rule(self.side.lower, self.side.upper, self.features())
        return nodes, weights / self.side.length


def scaled(centre: float, width: float) -> str:
    return f"(({{x}}{-centre:+})/{width})"


def one(side: Interval) -> Factor:
    return Factor(side, "1", np.ones_like, side.at(0.5), side.length)


def gaussian(side: Interval, centre: float, width: float) -> Factor:
    return Factor(side, f"exp(-{scaled(centre, width)}^2)",
                  lambda x: np.exp(-(((x - centre) / width) ** 2)), centre, width)


def lorentzian(side: Interval, centre: float, width: float) -> Factor:
    return Factor(side, f"(1/(1+{scaled(centre, width)}^2))",
                  lambda x: 1 / (1 + ((x - centre) / width) ** 2), centre, width)


def wave(side: Interval, centre: float, width: float) -> Factor:
    return Factor(side, f"cos{scaled(centre, width)}", lambda x: np.cos((x - centre) / width),
                  centre, width)


def cusp(side: Interval, centre: float, width: float) -> Factor:
    return Factor(side, f"exp(-abs{scaled(centre, width)})",
                  lambda x: np.exp(-np.abs(x - centre) / width), centre, width, (centre,))


def bump(side: Interval, centre: float, width: float) -> Factor:
    return Factor(side, f"max(0,1-{scaled(centre, width)}^2)^3",
                  lambda x: np.maximum(0, 1 - ((x - centre) / width) ** 2) ** 3, centre, width,
                  (centre - width, centre + width))


def slab(side: Interval, centre: float, width: float) -> Factor:
    return Factor(side, f"(abs({{x}}{-centre:+})<{width})",
                  lambda x: np.abs(x - centre) < width, centre, width,
                  (centre - width, centre + width))


def step(side: Interval, edge: float) -> Factor:
    return Factor(side, f"({{x}}<{edge})", lambda x: x < edge,
                  (side.lower + edge) / 2, (edge - side.lower) / 2, (edge,))


def stair(side: Interval, edge: float, low: float) -> Factor:
    """From 1 down to `low`."""
    return Factor(side, f"max({low},{{x}}<{edge})", lambda x: np.maximum(low, x < edge),
                  (side.lower + edge) / 2, (edge - side.lower) / 2, (edge,))


def vee(side: Interval, centre: float, floor: float) -> Factor:
    """That of Sobol's g-function, with its kink anywhere."""
    reach, end = max((round(abs(end - centre), 6), end) for end in (side.lower, side.upper))
    return Factor(side, f"((abs{scaled(centre, reach)}+{floor})/(1+{floor}))",
                  lambda x: (np.abs(x - centre) / reach + floor) / (1 + floor), end, reach,
                  (centre,))


def quotient(name: str, side: Interval, centre: float, width: float) -> Factor:
    """sin(u)/u, or the like with tanh, which is 0/0 at the centre."""
    def function(x: Array) -> Array:
        u = np.maximum(np.abs(x - centre) / width, 1e-100)
        return np.asarray(getattr(np, name)(u) / u)

    u = scaled(centre, width)
    return Factor(side, f"({name}{u}/{u})", function, centre, width)


def layer(side: Interval, width: float) -> Factor:
    """At the lower end."""
    return Factor(side, f"exp(-{scaled(side.lower, width)})",
                  lambda x: np.exp((side.lower - x) / width), side.lower, width)


def over_axes(loop: str, terms: list[str]) -> str:
    """The `sum` or `prod` of a term in {x} for each axis, with a loop for each run of equals."""
    parts, first = [], 1
    for term, run in groupby(terms):
        last = first + len(list(run)) - 1
        if term != "1" or loop == "sum":
            parts.append(term.format(x=f"x{first}") if first == last
                         else f"{loop}(i,{first},{last},{term.format(x='x[i]')})")
        first = last + 1
    return f"({'+'.join(parts)})" if loop == "sum" else "*".join(parts) or "1"


def product_formula(factors: list[Factor]) -> str:
    return over_axes("prod", [factor.formula for factor in factors])


def squared_radius(factors: list[Factor]) -> str:
    """From the peak, in units of the widths."""
    return over_axes("sum", [scaled(factor.peak, factor.width) + "^2" for factor in factors])


def box_of(factors: list[Factor]) -> list[Interval]:
    return [factor.side for factor in factors]


def peak_of(factors: list[Factor]) -> Point:
    return tuple(factor.peak for factor in factors)


def conditioning_of(factors: list[Factor]) -> float:
    """About the sum of |x df/dx| over the axes."""
    return sum(max(-f.side.lower, f.side.upper) / f.width for f in factors)
