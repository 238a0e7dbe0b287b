"""A user's callable, as the library calls it."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from decimal import localcontext
from typing import Any

import numpy as np

from ._numbers import QUAD_DIGITS, Array, as_array
from ._tables import is_row
from .errors import InputError


def with_time(function: Callable[..., Any]) -> Callable[[Any, Any], Any] | None:
    """As f(X, t), if it has an argument called t or time, or a second one that is required."""
    try:
        others = list(inspect.signature(function).parameters.values())[1:]
    except (TypeError, ValueError):  # NumPy's own functions have no signature.
        return None
    for parameter in others:
        if parameter.name in ("t", "time") and parameter.kind != parameter.POSITIONAL_ONLY:
            return lambda points, time: function(points, **{parameter.name: time})
    is_positional = others and others[0].kind < others[0].VAR_POSITIONAL
    return function if is_positional and others[0].default is others[0].empty else None


class Sampler:
    """Takes points (count × dim), and returns count × outputs. The time is a last column."""

    def __init__(
        self, function: Callable[..., Any], option: str, precision: str, vectorized: bool
    ) -> None:
        self.function = function
        self.option = option
        self.precision = precision
        self.vectorized = vectorized
        self.timed: Callable[[Any, Any], Any] | None = None
        self.outputs: list[str] | None = None

    @property
    def has_time(self) -> bool:
        return self.timed is not None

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
        if self.timed:
            return self.timed(points[..., :-1], points[..., -1][()])
        found = self.function(points)
        if not self.outputs or not (hasattr(found, "columns") or is_row(found)):
            return found
        if missing := [name for name in self.outputs if name not in found]:
            raise InputError(f"the model returned no '{missing[0]}'; correct `outputs`")
        return found[self.outputs]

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
            several = "give it as `model`" if self.option == "function" else "give a list or a dict"
            raise InputError(
                f"`{self.option}` returned {rows.shape[1]} values for each point; return one, or "
                f"for several {several}"
            )
        return rows
