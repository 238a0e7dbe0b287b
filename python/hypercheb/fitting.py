"""Approximation: of functions, of costly models and of samples."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from . import _core
from ._keywords import Box, Breakpoints, Datum, listed
from ._numbers import Constant, Numbers, Path, path_of, text_of
from ._request import Request
from ._tables import Table, table_of
from .errors import InputError, TableWarning, tell
from .field import Field
from .results import told


def fit(
    function: Datum | Mapping[str, Datum] | None = None,
    dim: int | None = None,
    *,
    box: Box | None = None,
    variables: Mapping[str, Any] | None = None,
    let: Mapping[str, Constant] | None = None,
    vectorized: bool = True,
    tolerance: float | None = None,
    max_samples: int | None = None,
    method: str | None = None,
    cover: str | None = None,
    breakpoint: Breakpoints | None = None,
    at: Any = None,
    precision: str | None = None,
    check_rounding: bool = False,
    model: str | Callable[..., Any] | None = None,
    outputs: Sequence[str] | None = None,
    runs: Path | None = None,
    jobs: int | None = None,
    launcher: str | None = None,
    batch_size: int | None = None,
    level: int | None = None,
    shape: str | None = None,
    max_degree: int | None = None,
    weights: Sequence[float] | None = None,
    points: str | None = None,
    oversampling: float | None = None,
    seed: int | None = None,
    basis: str | None = None,
) -> Field:
    """Approximates a function on a box, or under the laws of its inputs.

    >>> f = hc.fit(lambda X: np.exp(X.sum(axis=1)), dim=3, box=(0, 1))
    >>> abs(f.integral - (np.e - 1) ** 3) < 1e-9, f.converged
    (True, True)
    >>> g = hc.fit("E / L", variables={"E": "normal(210, 10)", "L": "uniform(1, 2)"})
    >>> round(g.mean / np.log(2), 6)
    210.0

    Args:
        function: A formula, a callable or a field; or a dict of those, for several outputs. A
            callable takes points (count × dim), and returns their values. Only a formula is
            searched for narrow features.
        dim: The number of variables. A field's own domain is its default.
        box: (lower, upper) for every axis, or such a pair for each. The default is (−1, 1).
        variables: In place of those two, a law for each input by name: a text such as
            "normal(0, 1)", or a frozen distribution of ``scipy.stats``.
        let: Constants for formulas, by name.
        vectorized: False if a callable takes one point, and returns one value.
        tolerance: Relative to the largest value seen. The default is 1e-10, and in single 1e-4.
        max_samples: The most evaluations of the function.
        method: "auto", "sparse" or "train".
        cover: Where the tolerance must hold: "box", or "bulk" for typical points.
        breakpoint: Where a callable jumps or bends: places on every axis, or a dict by axis.
        at: Points that the estimate must cover too.
        precision: "single", "double" or "quad".
        check_rounding: Repeat the work in the next higher precision, to measure rounding.
        model: In place of ``function``, one whose runs are costly: a callable, which may return a
            row of outputs for each point, or a shell command. No point is run twice.
        outputs: The names of the model's outputs. They pick the columns of a DataFrame.
        runs: A CSV file that keeps each run of the model, for the next call too. It cannot
            tell that the model has changed: delete it then.
        jobs: The batches of a shell command to run at once.
        launcher: Shell words to put before each, such as "srun -N1 -n1".
        batch_size: The most points in each.
        level: Use the set of multi-indices of this level, and do not adapt.
        shape: Of that set: "cross", "hyperbolic", "total" or "tensor".
        max_degree: A cap on its degree in each variable.
        weights: One for each axis; a heavier axis gets lower degrees.
        points: Its points: "leja", "gauss" or "lobatto" interpolate, and "halton", "sobol",
            "random", "quantized" or "relaxed" give least squares.
        oversampling: The points for each unknown in least squares.
        seed: Which points of their kind.
        basis: That of the coefficients: "chebyshev" or "legendre".
    """
    keywords = dict(locals())
    if (function is None) == (model is None):
        raise InputError("give either `function` or `model`")
    if isinstance(function, Field) and dim is None and box is None and variables is None:
        keywords.update(_domain_of(function))
    if isinstance(model, Field):
        raise InputError("a field is not costly; give it as `function`, which counts its error")
    if not callable(model):
        return told(Field(_core.fit(Request(keywords))))
    request = Request({**keywords, "model": "<callable>"})
    sampler = request.sampler(model, "model")
    sampler.outputs = None if outputs is None else listed(outputs)
    return told(Field(_core.fit_model(request, sampler)))


def _domain_of(field: Field) -> dict[str, Any]:
    """As keywords. Only variables have names, so a box with names becomes uniform laws."""
    if field.variables:
        return {"variables": field.variables}
    if field.input_names == [f"x{axis + 1}" for axis in range(field.dim)]:
        return {"box": field.box}
    ends = (", ".join(text_of(end, "box") for end in interval) for interval in field.box)
    laws = {name: f"uniform({text})" for name, text in zip(field.input_names, ends)}
    return {"variables": laws} if all(map(str.isidentifier, laws)) else {"box": field.box}


def fit_data(
    X: Any,
    y: Any = None,
    *,
    box: Box | None = None,
    variables: Mapping[str, Any] | None = None,
    x_columns: Sequence[str | int] | None = None,
    y_columns: str | Sequence[str | int] | None = None,
    dim: int | None = None,
    let: Mapping[str, Constant] | None = None,
    tolerance: float | None = None,
    level: int | None = None,
    shape: str | None = None,
    max_degree: int | None = None,
    weights: Sequence[float] | None = None,
    basis: str | None = None,
    at: Any = None,
    precision: str | None = None,
    check_rounding: bool = False,
) -> Field:
    """Fits samples: by interpolation if they are on a grid of :func:`points`, else by regression.

    >>> X = np.random.default_rng(0).uniform(size=(50, 2))
    >>> f = hc.fit_data(X, X[:, 0] + 2 * X[:, 1], box=(0, 1))
    >>> f.method, f.sobol_first.round(6)
    ('regression', array([0.2, 0.8]))

    Args:
        X: The points, a row for each: an array, a list or a DataFrame, whose columns name the
            variables. Without ``y`` it is the whole table, and may be the path of a file.
        y: Their values, in the same order; or a column for each of several outputs.
        box: What the statistics are taken over. The default is [−1, 1]^dim if that holds the
            points, and otherwise their range.
        variables: In its place, the laws of the inputs. A DataFrame is matched by their names.
        x_columns: The columns that hold the coordinates, by name or counted from 0.
        y_columns: Without ``y``, those that hold the values. The default is the last.
        tolerance: The error, relative to the largest value, at which the search stops.
        level: Use the set of multi-indices of this level, and do not search.

    The other keywords are those of :func:`fit`.
    """
    keywords = dict(locals())
    del keywords["X"], keywords["y"]
    request = Request(keywords)
    table: Table | bytes
    if isinstance(X, (str, os.PathLike)):
        if y is not None:
            raise InputError("a file holds the values too; drop `y`, and see `y_columns`")
        table = path_of(X)
    elif y is None:
        table = table_of(X, request.precision, "X")
    elif y_columns is not None:
        raise InputError("`y` has the values, so `y_columns` has no use; drop one of them")
    else:
        inputs = table_of(X, request.precision, "X")
        table = inputs.beside(table_of(y, request.precision, "y"))
        width = len(inputs.names)
        if width == 0 or width == len(table.names):
            raise InputError("X and y each need a column or more")
        request.add("y_columns", f"#{width + 1}-{len(table.names)}")
        if x_columns is None and not (variables and any(inputs.names)):
            request.add("x_columns", f"#1-{width}")
    return told(Field(_core.fit_table(request, table, lambda notes: tell(notes, TableWarning))))


def points(
    dim: int | None = None,
    *,
    box: Box | None = None,
    variables: Mapping[str, Any] | None = None,
    let: Mapping[str, Constant] | None = None,
    count: int | None = None,
    level: int | None = None,
    shape: str | None = None,
    max_degree: int | None = None,
    weights: Sequence[float] | None = None,
    points: str | None = None,
    oversampling: float | None = None,
    seed: int | None = None,
    with_weights: bool = False,
    precision: str | None = None,
) -> Numbers:
    """The points (count × dim) at which to run a model, for :func:`fit_data`.

    >>> X, w = hc.points(2, box=(0, 1), shape="total", level=4, with_weights=True)
    >>> X.shape, round(w @ (X[:, 0] * X[:, 1] ** 3), 12)
    ((15, 2), 0.125)

    Args:
        count: So many Sobol points that follow the laws, in place of the grid of a ``level``.
        with_weights: Return weights too, whose sum with the values is the integral over the box,
            or the mean under the laws.

    The other keywords are those of :func:`fit`.
    """
    found = _core.points(Request(locals()))
    return found if with_weights else found[0]
