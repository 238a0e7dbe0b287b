"""Pictures of a field. Matplotlib is imported only when one is drawn."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ._numbers import encoded
from ._points import as_points
from .errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .field import Field

_CURVE_POINTS = 801
_SLICE_POINTS = 101
_MOST_BARS = 20


def _canvas(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plots need Matplotlib; install it, or use `hypercheb plot`") from error
    return pyplot.subplots(constrained_layout=True)[1]


def _label(name: str) -> str:
    """A dollar sign would start mathematics."""
    return name.replace("$", r"\$")


def _axis_number(field: Field, axis: object) -> int:
    if isinstance(axis, str):
        return field._core.axis(encoded(axis))
    if not isinstance(axis, (int, np.integer)) or not 0 <= axis < field.dim:
        raise InputError(f"there is no axis {axis!r}; give a name, or 0 to {field.dim - 1}")
    return int(axis)


def draw_slice(field: Field, axes: Any, at: Any, ax: Axes | None, style: dict[str, Any]) -> Axes:
    if axes is None:
        axes = range(min(field.dim, 2))
    chosen = [_axis_number(field, axis) for axis in ([axes] if np.ndim(axes) == 0 else axes)]
    through = None if at is None else as_points(field._core, field._outline, at)[0]
    if through is not None and len(through) != 1:
        raise InputError(f"`at` has {len(through)} points; a plot passes through one")
    side = _CURVE_POINTS if len(chosen) == 1 else _SLICE_POINTS
    drawn = field if len(chosen) == 1 else field.output(0)
    points, values, doubts = drawn._core.slice(chosen, side, through)
    field._tell_new(doubts)
    points, values = points[:, chosen].astype(float), values.astype(float)

    ax = _canvas(ax)
    names = [_label(name) for name in drawn.output_names]
    ax.set_xlabel(_label(field.input_names[chosen[0]]))
    if len(chosen) == 2:
        grids = [column.reshape(side, side) for column in (*points.T, values)]
        ax.figure.colorbar(ax.contourf(*grids, **{"levels": 20, **style}), ax=ax, label=names[0])
        ax.set_ylabel(_label(field.input_names[chosen[1]]))
    elif len(names) == 1:
        ax.plot(points[:, 0], values[:, 0], **style)
        ax.set_ylabel(names[0])
    else:
        ax.legend(ax.plot(points[:, 0], values, **style), names)
    return ax


def _require_one_output(field: Field) -> None:
    if len(field.output_names) > 1:
        raise InputError("this picture shows one output; choose it with output()")


def draw_indices(field: Field, ax: Axes | None) -> Axes:
    _require_one_output(field)
    first, total = field.sobol_first.astype(float), field.sobol_total.astype(float)
    if not np.isfinite(total).all():
        raise InputError("Sobol indices need a variance, and this function has none")
    shown = np.sort(np.argsort(-total, kind="stable")[:_MOST_BARS])
    rows = np.arange(len(shown))
    ax = _canvas(ax)
    ax.barh(rows - 0.2, first[shown], height=0.4, label="first order")
    ax.barh(rows + 0.2, total[shown], height=0.4, label="total")
    ax.set_yticks(rows, [_label(field.input_names[axis]) for axis in shown])
    ax.invert_yaxis()
    part = f" (the largest {len(shown)} of {field.dim})" if len(shown) < field.dim else ""
    ax.set_xlabel("share of the variance" + part)
    ax.legend()
    return ax


def draw_predictions(field: Field, ax: Axes | None) -> Axes:
    _require_one_output(field)
    pairs = field._core.held_out().astype(float)
    if len(pairs) == 0:
        raise InputError("only a regression has held-out predictions; this is none")
    ends, name = [pairs.min(), pairs.max()], _label(field.output_names[0])
    ax = _canvas(ax)
    ax.plot(ends, ends, color="grey", linewidth=1)
    ax.plot(pairs[:, 0], pairs[:, 1], ".")
    ax.set(xlabel=f"given {name}", ylabel=f"{name}, predicted without it")
    return ax
