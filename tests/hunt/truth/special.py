"""Factors made of special functions and branches. NumPy has none of them, so the Bessel functions
come from their integrals."""

import math

import numpy as np

from case import Interval
from truth.factors import Factor, scaled
from truth.quadrature import Array

# The midpoint rule on a period is exact to rounding, for arguments up to about 200.
ANGLES = np.pi * (np.arange(128) + 0.5) / 128


def sinc(side: Interval, centre: float, width: float) -> Factor:
    return Factor(side, f"np.sinc{scaled(centre, width)}",
                  lambda x: np.sinc((x - centre) / width), centre, width)


def airy_disc(side: Interval, centre: float, width: float) -> Factor:
    """2 J1(u)/u, with its limit written out."""
    def function(x: Array) -> Array:
        waves = np.cos(np.multiply.outer((x - centre) / width, np.cos(ANGLES)))
        return np.asarray(2 * np.mean(waves * np.sin(ANGLES) ** 2, axis=-1))

    u = scaled(centre, width)
    return Factor(side, f"if({u}==0,1,2*besselj(1,{u})/{u})", function, centre, width)


def bessel_peak(side: Interval, centre: float, width: float) -> Factor:
    """1/I0(u). Far out its integral loses digits, but there it is negligible."""
    def function(x: Array) -> Array:
        u = np.minimum(np.abs(x - centre) / width, 100)
        return np.asarray(1 / np.mean(np.exp(np.multiply.outer(u, np.cos(ANGLES))), axis=-1))

    return Factor(side, f"(1/besseli(0,{scaled(centre, width)}))", function, centre, width)


def bessel_cusp(side: Interval, centre: float, width: float) -> Factor:
    """K of order 1/2 is elementary: this is exp(-|u|)."""
    u = f"abs{scaled(centre, width)}"
    return Factor(side, f"if({u}>0,√(2×{u}/π)×besselk(0.5,{u}),1)",
                  lambda x: np.exp(-np.abs(x - centre) / width), centre, width, (centre,))


def gamma_peak(side: Interval, centre: float, width: float) -> Factor:
    def function(x: Array) -> Array:
        logarithm = np.frompyfunc(math.lgamma, 1, 1)(2 + ((x - centre) / width) ** 2)
        return np.exp(-np.asarray(logarithm, dtype=np.float64))

    return Factor(side, f"(1/gamma(2+{scaled(centre, width)}²))", function, centre, width)


def arch(side: Interval, centre: float, width: float) -> Factor:
    """With a jump at each foot. Farther out, the branch that is not taken is NaN."""
    def function(x: Array) -> Array:
        squares = ((x - centre) / width) ** 2
        return np.asarray(np.sqrt(np.abs(1 - squares / 2)) * (squares < 1))

    u = scaled(centre, width)
    return Factor(side, f"if(abs{u}<1,sqrt(1-{u}.^2/2),0)", function, centre, width,
                  (centre - width, centre + width))


def shelf(side: Interval, centre: float, width: float) -> Factor:
    """1, and then 1/u², which has its pole under the other branch."""
    u = scaled(centre, width)
    return Factor(side, f"np.where({u}<1,1,{u}**-2)",
                  lambda x: np.maximum((x - centre) / width, 1) ** -2.0, centre, width,
                  (centre + width,))
