"""Arrays and DataFrames as tables, whose columns the library chooses. pandas is never imported."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._numbers import Array, as_array, encoded, not_a_number
from .errors import InputError


@dataclass
class Table:
    """What extension/arguments.hpp reads. A column with no name has an empty one."""

    cells: Array
    names: list[bytes]
    text_columns: list[int]
    source: str

    def beside(self, other: Table) -> Table:
        if len(self.cells) != len(other.cells):
            raise InputError(
                f"{self.source} has {len(self.cells)} rows, but {other.source} has "
                f"{len(other.cells)}; give a row of each for every sample"
            )
        text_columns = self.text_columns + [len(self.names) + j for j in other.text_columns]
        cells, source = np.hstack([self.cells, other.cells]), f"[{self.source}, {other.source}]"
        return Table(cells, self.names + other.names, text_columns, source)


def is_series(data: object) -> bool:
    return hasattr(data, "to_frame") and getattr(data, "ndim", 0) == 1


def is_row(data: Any) -> bool:
    """Whether it is a Series whose entries have names, as a DataFrame's row does."""
    return is_series(data) and len(data) > 0 and all(isinstance(key, str) for key in data.index)


def column_labels(data: Any) -> list[Any] | None:
    """Those of a DataFrame, or of a NumPy array with fields."""
    if hasattr(data, "columns"):
        return list(data.columns)
    fields = getattr(getattr(data, "dtype", None), "names", None)
    return None if fields is None else list(fields)


def _names(labels: list[Any]) -> list[bytes]:
    """The numbers 0, 1, … that pandas gives to columns are no names."""
    if labels == list(range(len(labels))):
        return [b""] * len(labels)
    return [encoded(str(label)) for label in labels]


def _numbers_in(column: Any, precision: str) -> Array | None:
    """None for a column of labels or dates. In any other, a cell with no number is NaN."""
    def numbers(cells: object) -> Array | None:
        try:
            found = as_array(cells, precision, "a column")
            found.astype(float)  # In quad, any text has passed so far.
        except ValueError:
            return None
        return found

    cells = np.asanyarray(column)
    whole = numbers(cells)
    if whole is not None or cells.dtype != object:
        return whole
    singles = [numbers(cell) for cell in cells]
    if all(single is None for single in singles):
        return None
    missing = not_a_number(precision)
    return as_array([missing if x is None else x[()] for x in singles], precision, "a column")


def table_of(data: Any, precision: str, source: str) -> Table:
    """An array of one dimension is one column."""
    data = data.to_frame() if is_series(data) else data
    labels = column_labels(data)
    if labels is None:
        cells = as_array(data, precision, source)
        if cells.ndim not in (1, 2):
            raise InputError(f"{source} has the shape {cells.shape}; give a row for each sample")
        cells = cells[:, np.newaxis] if cells.ndim == 1 else cells
        return Table(cells, [b""] * cells.shape[1], [], source)
    cells = as_array(np.zeros((len(data), len(labels))), precision, source)
    text_columns = []
    for j, label in enumerate(labels):
        column = _numbers_in(data.iloc[:, j] if hasattr(data, "iloc") else data[label], precision)
        if column is None or column.ndim != 1:
            text_columns.append(j)
        else:
            cells[:, j] = column
    return Table(cells, _names(labels), text_columns, source)
