"""A user's callable, as the library calls it."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from decimal import localcontext
from typing import Any

import numpy as np

from ._numbers import QUAD_DIGITS, Array, as_array
from .errors import InputError


def takes_time(function: Callable[..., Any]) -> bool:
    """Whether it has a second argument that is required, or is called t."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):  # NumPy's own functions have no signature.
        return False
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    if len(positional) < 2:
        return False
    return positional[1].default is inspect.Parameter.empty or positional[1].name == "t"


class Sampler:
    """Takes points (count × dim), and returns count × outputs. The time is a last column."""

    def __init__(
        self, function: Callable[..., Any], option: str, precision: str, vectorized: bool
    ) -> None:
        self.function = function
        self.option = option
        self.precision = precision
        self.vectorized = vectorized
        self.has_time = False

    def __call__(self, points: Array) -> Array:
        name = f"the result of `{self.option}`"
        with localcontext() as context:
            if self.precision == "quad":
                context.prec = max(context.prec, QUAD_DIGITS)
            found = self._at(points) if self.vectorized else [self._at(row) for row in points]
        if not self.vectorized and any(value is None for value in found):
            raise InputError(f"{name} is None; return a number")
        return self._as_rows(as_array(found, self.precision, name), len(points))

    def _at(self, points: Array) -> Any:
        if self.has_time:
            return self.function(points[..., :-1], points[..., -1][()])
        return self.function(points)

    def _as_rows(self, values: Array, count: int) -> Array:
        """One number is not spread over the points: np.sum(X) would pass for a constant."""
        rows = values[:, np.newaxis] if values.ndim == 1 else values
        if rows.ndim != 2 or len(rows) != count:
            raise InputError(
                f"`{self.option}` returned the shape {values.shape} for {count} points. It gets an "
                "array with a point in each row, and must return a value for each, as "
                "X.sum(axis=1) does; with `vectorized=False` it gets one point"
            )
        if rows.shape[1] != 1 and self.option != "model":
            raise InputError(
                f"`{self.option}` returned {rows.shape[1]} values for each point; return one, or "
                "for a fit with several outputs give it as `model`"
            )
        return rows
