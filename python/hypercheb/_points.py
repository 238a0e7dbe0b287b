"""The points at which a field is asked, in whatever form they come."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from . import _core
from ._numbers import Array, as_array
from ._tables import column_labels, is_row, table_of
from .errors import InputError, TableWarning, tell

Shape = tuple[int, ...]


def as_points(field: _core.Field, outline: dict[str, Any], given: Any) -> tuple[Array, Shape]:
    """The points (count × dim), and the shape of their values, which is () for one point."""
    dim, precision = len(outline["input_names"]), outline["precision"]
    if is_row(given) and (dim > 1 or outline["input_names"][0] in given.index):
        return _by_name(field, outline, given.to_frame().T), ()
    if set(outline["input_names"]) <= set(getattr(given, "_fields", ())):  # From itertuples().
        given = [getattr(given, name) for name in outline["input_names"]]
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
    precision, labels = outline["precision"], column_labels(table) or []
    advice = r"(, or choose (them|it) with `x_columns`|; `x_columns` chooses others)$"  # Not here.
    try:
        points, notes = field.points_in(table_of(table, precision, "the table of points"))
    except InputError as error:
        raise InputError(re.sub(advice, "", str(error))) from None
    if not set(outline["input_names"]) <= set(map(str, labels)):
        if all(isinstance(label, int) for label in labels) and labels != sorted(labels):
            notes = notes or [f"the columns {labels} are taken in that order, not by their labels"]
        tell([re.sub(advice, "", note) for note in notes], TableWarning)
    return as_array(points, precision, "the points")
