"""The points at which a field is asked, in whatever form they come."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _core
from ._numbers import Array, as_array
from ._tables import column_labels, is_series, table_of
from .errors import InputError, TableWarning, tell

Shape = tuple[int, ...]


def as_points(field: _core.Field, outline: dict[str, Any], given: Any) -> tuple[Array, Shape]:
    """The points (count × dim), and the shape of their values, which is () for one point."""
    dim, precision = len(outline["input_names"]), outline["precision"]
    if is_series(given) and all(isinstance(label, str) for label in given.index):
        return _by_name(field, outline, given.to_frame().T), ()  # A row of a DataFrame.
    if column_labels(given) is not None:
        given = _by_name(field, outline, given) if len(given) > 0 else np.empty((0, dim))
    points = as_array(given, precision, "the points")
    if points.ndim == 0:
        return np.broadcast_to(points, (1, dim)), ()
    if points.shape[-1] == dim:
        return points.reshape(-1, dim), points.shape[:-1]
    if dim == 1 and points.ndim == 1:
        return points[:, np.newaxis], points.shape
    raise InputError(
        f"the points have the shape {points.shape}, but the function has {dim} variables; give "
        f"{dim} coordinates, or a row of them for each point"
    )


def _by_name(field: _core.Field, outline: dict[str, Any], table: Any) -> Array:
    precision = outline["precision"]
    points, notes = field.points_in(table_of(table, precision, "the table of points"))
    if not set(outline["input_names"]) <= set(column_labels(table) or ()):
        tell([note.removesuffix("; `x_columns` chooses others") for note in notes], TableWarning)
    return as_array(points, precision, "the points")
