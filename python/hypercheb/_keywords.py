"""The forms that the value of a keyword may take."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Union

import numpy as np

from . import _core
from ._numbers import Array, Constant, encoded
from ._tables import is_row
from .errors import InputError
from .field import Field

#: A number, a formula, a callable on points, or an earlier result.
Datum = Union[Constant, Callable[..., Any], Field]
#: A name such as "x1", or a number that counts from 0.
Axis = Union[str, int]
#: (lower, upper) for every axis, or such a pair for each, or the text of the flag.
Box = Union[str, Sequence[Constant], Sequence[Sequence[Constant]], Array]
#: One datum for every axis, a list with one for each, or a dict by axis.
ByAxis = Union[Datum, Sequence[Datum], Mapping[Any, Datum]]
#: One datum for every face, or a dict by face: "x1_min", "x1_max", …, "all".
ByFace = Union[Datum, Mapping[str, Datum]]
#: (alpha, beta, data) for every face, or a dict of such by face.
Robin = Union[str, Sequence[Datum], Mapping[str, Sequence[Datum]]]
#: Places on every axis, or a dict of them by axis.
Breakpoints = Union[Constant, Sequence[Constant], Mapping[Any, Any]]


def precision_named(precision: object) -> str:
    """From its name, or from NumPy's type for it."""
    kinds = {np.float32: "single", np.float64: "double", float: "double"}
    name = next((name for kind, name in kinds.items() if precision == kind), precision)
    return _core.precision_named(encoded(str(name)))


def is_list(value: object) -> bool:
    """Whether it is a list, a tuple, a range, a Series or an array with an axis."""
    if isinstance(value, (str, bytes)):
        return False
    return isinstance(value, Sequence) or getattr(value, "ndim", 0) > 0


def listed(value: Any) -> list[Any]:
    if not is_list(value):
        return [value]
    return list(value.to_numpy() if hasattr(value, "to_numpy") else value)


def unlabelled(name: str, value: Any) -> Any:
    """A Series with names is a dict. To read labelled data by position would hide a slip."""
    if hasattr(value, "columns") or (is_row(value) and name in ("at", "box", "weights")):
        raise InputError(f"`{name}` takes no labelled data; give an array in the order of the axes")
    is_by_name = name in ("diffusion", "drift", "breakpoint", "let", "dirichlet", "neumann")
    return value.to_dict() if is_by_name and is_row(value) else value


def require_same_axes(fields: Iterator[Field], variables: Iterable[str]) -> None:
    """A field is given its coordinates by position, so no name may stand for two axes."""
    axes = {name: axis for axis, name in enumerate(variables)}
    for field in fields:
        axes = axes or {name: axis for axis, name in enumerate("xyz"[:field.dim])}
        for axis, name in enumerate(field.input_names):
            if axes.setdefault(name, axis) != axis:
                raise InputError(
                    f"a field has {name} as its axis {axis}, but it is axis {axes[name]} here; "
                    "put the variables in one order"
                )


def fields_in(value: object) -> Iterator[Field]:
    if isinstance(value, Field):
        yield value
    elif isinstance(value, (Mapping, list, tuple)):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from fields_in(item)


def axis_name(axis: object, option: str) -> str:
    if isinstance(axis, str):
        return axis
    if isinstance(axis, (int, np.integer)) and axis >= 0:
        return f"x{axis + 1}"
    raise InputError(f"`{option}` has the axis {axis!r}; write 'x1', or a number from 0")
