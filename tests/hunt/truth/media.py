"""The operator along one axis, -(a u')' + b u' + c u, with the conditions at its ends."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from case import Interval

Numbers = NDArray[Any]  # Real or complex.
End = tuple[float, float]  # alpha and beta of alpha*u + beta*du/dn.

DIRICHLET: End = (1, 0)
NEUMANN: End = (0, 1)
# A Taylor step may span this phase, and then the terms left out are below 1e-17.
PHASE, TERMS = 2.5, 27


@dataclass(frozen=True)
class Steps:
    """A function that is constant between its breaks."""

    levels: tuple[float, ...]
    breaks: tuple[float, ...] = ()

    def at(self, x: float) -> float:
        return self.levels[bisect_right(self.breaks, x)]

    @property
    def formula(self) -> str:
        """In the variable {x}. Its terms do not overlap, so none is lost beside a larger one."""
        if not self.breaks:
            return repr(self.levels[0])
        above = ["", *(f"({{x}}>={place})" for place in self.breaks)]
        below = [*(f"({{x}}<{place})" for place in self.breaks), ""]
        terms = ("*".join(filter(None, ["" if level == 1 else f"({level})", after, before]))
                 for level, after, before in zip(self.levels, above, below) if level)
        return f"({'+'.join(terms)})"


ZERO, ONE = Steps((0,)), Steps((1,))


def indicator(lower: float, upper: float) -> Steps:
    return Steps((0, 1, 0), (lower, upper))


@dataclass(frozen=True)
class Medium:
    """With y = x - centre, b = drift + pull*y and c = reaction(x) + tilt*y + spring*y^2."""

    side: Interval
    ends: tuple[End, End] = (DIRICHLET, DIRICHLET)
    periodic: bool = False
    diffusion: Steps = ONE
    # a serves every axis. After division by it, the operator of this axis is -(a u')'/a.
    isotropic: bool = False
    reaction: Steps = ZERO
    drift: float = 0
    centre: float = 0
    pull: float = 0
    tilt: float = 0
    spring: float = 0

    @property
    def is_piecewise_constant(self) -> bool:
        return not (self.pull or self.tilt or self.spring)

    @property
    def reach(self) -> float:
        return max(-self.side.lower, self.side.upper)

    @property
    def speed(self) -> float:
        """A constant drift raises the spectrum by the square of this."""
        return float(abs(self.drift) / (2 * self.diffusion.levels[0] ** 0.5))

    def edges(self, *more: float) -> list[float]:
        return sorted({self.side.lower, *self.diffusion.breaks, *self.reaction.breaks, *more,
                       self.side.upper})

    def weight(self, x: float) -> float:
        return self.diffusion.at(x) if self.isotropic else 1

    def smooth_parts(self, x: Numbers) -> tuple[Numbers, Numbers]:
        """b, and c without its steps."""
        y = x - self.centre
        return self.drift + self.pull * y, (self.tilt + self.spring * y) * y

    def advance(
        self, a: float, s: Numbers, x: Numbers, h: Numbers, u: Numbers, slope: Numbers
    ) -> tuple[Numbers, Numbers, Numbers]:
        """u and u' at x + h, and the integral of u, by Taylor's series: that of Airy's functions
        with a tilt, and of Kummer's with a pull or a spring. `s` takes in the steps of c."""
        b, c = self.smooth_parts(x)
        g = h * h / a
        b0, b1, c0 = b * h / a, self.pull * g, (c + s) * g
        c1, c2 = (self.tilt + 2 * self.spring * (x - self.centre)) * g * h, self.spring * g * h * h
        terms = [0 * u, 0 * u, u, slope * h]
        change, area = 0 * u, u + terms[3] / 2
        for n in range(TERMS - 2):
            term = b0 * (n + 1) * terms[-1] + (b1 * n + c0) * terms[-2]
            if self.tilt or self.spring:
                term += c1 * terms[-3] + c2 * terms[-4]
            terms.append(term * (1 / ((n + 1) * (n + 2))))
            change, area = change + (n + 2) * terms[-1], area + terms[-1] * (1 / (n + 3))
        return sum(terms[::-1], 0 * u), slope + change / np.where(h == 0, 1, h), area * h
