"""The function that every fit and every solver returns."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _plotting
from ._core import Field as CoreField
from ._numbers import Array, Numbers, as_array, encoded
from ._points import as_points
from ._printing import listing, short, some
from ._stored import Stored
from .errors import InputError, tell, with_keywords
from .records import Accuracy, Conditioning, Estimate, Expansion

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Field(Stored):
    """A function on a box, with its accuracy. It never changes.

    >>> f = hc.fit("x + 10*y", dim=2)
    >>> round(f([0.5, 0.25]), 12)
    3.0
    >>> f.sobol_first.round(4)
    array([0.0099, 0.9901])

    Its numbers are float32, float or Decimal, as its precision is single, double or quad. If it has
    several outputs, such as times or modes, each number gets one more axis that runs over them:
    the last for what depends on points, and the first for all else.
    """

    _core: CoreField

    def __init__(self, core: CoreField) -> None:
        super().__init__(core)
        self._outline = core.outline()

    # ---- What it is

    @property
    def dim(self) -> int:
        """The number of variables."""
        return len(self._outline["input_names"])

    @property
    def box(self) -> Array:
        """(lower, upper) for each axis. Under a law, an unbounded axis ends far out in its tail."""
        return np.array(self._outline["box"])

    @property
    def precision(self) -> str:
        """"single", "double" or "quad"."""
        return str(self._outline["precision"])

    @property
    def input_names(self) -> list[str]:
        """The names of the variables, by default x1, x2, …."""
        return list(self._outline["input_names"])

    @property
    def output_names(self) -> list[str]:
        """The names of the outputs. A single one is "value" by default."""
        return list(self._outline["output_names"]) or ["value"]

    @property
    def variables(self) -> dict[str, str]:
        """The law of each input, by name. It is empty if all are uniform on the box."""
        return dict(self._outline["laws"])

    @property
    def parameters(self) -> dict[str, str]:
        """The settings that made it, as its file records them."""
        return dict(self._outline["parameters"])

    def output(self, key: int | str) -> Field:
        """One output as a field of its own, by its name or by a number that counts from 0."""
        if isinstance(key, str):
            return Field(self._core.output(encoded(key)))
        count = len(self.output_names)
        if not isinstance(key, (int, np.integer)) or not -count <= key < count:
            raise InputError(f"there is no output {key!r}; they are numbered 0 to {count - 1}")
        return Field(self._core.output(int(key) % count))

    @cached_property
    def _outputs(self) -> list[Field]:
        """Empty if there is only one."""
        count = len(self.output_names)
        return [self.output(k) for k in range(count)] if count > 1 else []

    def _each(self, find: Callable[[Field], Any], axis: int = 0) -> Numbers:
        if not self._outputs:
            return find(self)
        return np.stack([np.asarray(find(output)) for output in self._outputs], axis=axis)

    # ---- How good it is

    @cached_property
    def accuracy(self) -> Accuracy:
        """All that is known of the error; of several outputs, the worst."""
        return Accuracy(**self._core.accuracy())

    @property
    def error_estimate(self) -> Numbers:
        """The estimate of the largest absolute error, or infinity if there is none."""
        estimate = self.accuracy.error_estimate
        return np.inf if estimate is None else estimate

    @property
    def converged(self) -> bool | None:
        """Whether the tolerance was met. It is None if there was none to meet."""
        return self.accuracy.converged

    @cached_property
    def _warnings(self) -> list[str]:
        return self._core.warnings()

    @property
    def warnings(self) -> list[str]:
        """All that one must know before trusting the function and its integral."""
        return [with_keywords(text) for text in self._warnings]

    def _tell_new(self, messages: list[str]) -> None:
        """Its own warnings were given when it was made."""
        if messages:
            tell(text for text in messages if text not in self._warnings)

    # ---- At points

    def __call__(self, points: Any) -> Numbers:
        """The value at one point, or the values at a row for each.

        A DataFrame's columns are matched by name. One number stands for every coordinate. A point
        outside the box is an InputError, and one that the estimate does not cover gets a warning.
        """
        rows, shape = as_points(self._core, self._outline, points)
        values, doubts = self._core.values(rows)
        self._tell_new(doubts)
        return values.reshape(shape + values.shape[1:] if self._outputs else shape)[()]

    def gradient(self, points: Any) -> Array:
        """The gradient (dim) at one point, or the gradients (count × dim) at a row for each."""
        rows, shape = as_points(self._core, self._outline, points)

        def of_output(output: Field) -> Array:
            values, doubts = output._core.gradients(rows)
            self._tell_new(doubts)
            return values.reshape(shape + (self.dim,))

        return np.asarray(self._each(of_output, axis=-1))

    def value_errors(self, points: Any) -> Numbers:
        """The estimate of the error of each value. A point of ``at`` has one of its own."""
        rows, shape = as_points(self._core, self._outline, points)
        return self._each(lambda f: f._core.value_errors(rows).reshape(shape)[()], axis=-1)

    # ---- Over the box

    @cached_property
    def _mean(self) -> Numbers:
        return self._core.mean()

    @property
    def mean(self) -> Numbers:
        """The mean under the laws of the inputs, or else over the box."""
        return self._each(lambda f: f._mean)

    @property
    def integral(self) -> Numbers:
        """The integral over the box. For inputs with laws it is an InputError."""
        return self._each(lambda f: f._core.integral())

    @property
    def fluxes(self) -> Array:
        """The integral of the outward derivative over each face of ``flux``, in that order."""
        return np.asarray(self._each(lambda f: f._core.fluxes()))

    @cached_property
    def _statistics(self) -> dict[str, Any]:
        return self._core.statistics()

    def _statistic(self, key: str) -> Numbers:
        def of_output(output: Field) -> Numbers:
            self._tell_new(output._statistics["warnings"])
            found = output._statistics[key]
            return found.copy() if isinstance(found, np.ndarray) else found

        return self._each(of_output)

    @property
    def variance(self) -> Numbers:
        """The variance, by an exact sum. A function with a pole has NaN."""
        return self._statistic("variance")

    @property
    def std(self) -> Numbers:
        """The standard deviation."""
        return self._statistic("std")

    @property
    def variance_error_estimate(self) -> Numbers:
        """How far the variance may be from that of the true function."""
        return self._statistic("variance_error_estimate")

    @property
    def sobol_first(self) -> Array:
        """For each axis, the part of the variance that is due to it alone."""
        return np.asarray(self._statistic("sobol_first"))

    @property
    def sobol_total(self) -> Array:
        """For each axis, the part that is due to it and to all its interactions."""
        return np.asarray(self._statistic("sobol_total"))

    @property
    def sobol_second(self) -> Array:
        """Entry (i, j) is the part that is due to those two axes together, and to neither alone."""
        self._statistic("variance")  # For its warnings.
        return np.asarray(self._each(lambda f: f._core.pairs()))

    @property
    def sobol_error_estimate(self) -> Numbers:
        """How far any Sobol index may be from that of the true function."""
        return self._statistic("sobol_error_estimate")

    def quantile(self, probability: Any) -> Estimate:
        """The value that f is below with this probability, or with each of several."""
        return self._sampled(CoreField.quantiles, as_array(probability, "double", "quantile"))

    def exceeds(self, threshold: Any) -> Estimate:
        """The probability that f is above this value, or above each of several.

        >>> value, error = hc.fit("x", dim=1, box=(0, 1)).exceeds(0.75)
        >>> abs(value - 0.25) <= error < 1e-3
        True
        """
        return self._sampled(CoreField.probabilities, as_array(threshold, self.precision, "f"))

    def _sampled(self, ask: Callable[[CoreField, Array], Any], asked: Array) -> Estimate:
        def of_output(output: Field) -> Array:
            values, errors, doubts = ask(output._core, asked.reshape(-1, 1))
            self._tell_new(doubts)
            return np.reshape([values, errors], (2,) + asked.shape)

        return Estimate(*self._each(of_output, axis=1))

    # ---- How it is held

    def _form(self, key: str) -> Any:
        return None if self._outputs else self._core.form()[key]

    @property
    def size(self) -> int | None:
        """The number of coefficients of a fit, or of the numbers that its train stores."""
        return None if (size := self._form("size")) is None else int(size)

    @property
    def ranks(self) -> list[int] | None:
        """The ranks of a tensor train, or None for any other form."""
        return None if (ranks := self._form("ranks")) is None else list(ranks)

    @property
    def method(self) -> str | None:
        """Of a fit: "sparse", "train", "interpolation" or "regression"."""
        return None if (method := self._form("method")) is None else str(method)

    @property
    def expansion(self) -> Expansion | None:
        """The multi-indices and the coefficients, or None if it is held in another form."""
        found = self._core.expansion()
        return None if found is None else Expansion(*found)

    def expanded(self, basis: str = "chebyshev") -> Field:
        """A train as an expansion, if two million terms hold it; otherwise the field as it is."""
        return Field(self._core.expanded(encoded(str(basis))))

    @property
    def conditioning(self) -> Conditioning | None:
        """κ and its kin for a solution of the hybrid method, and otherwise None."""
        found = self._core.conditioning()
        return None if found is None else Conditioning(**found)

    # ---- Pictures

    def plot(
        self,
        axes: int | str | Sequence[int | str] | None = None,
        at: Any = None,
        ax: Axes | None = None,
        **style: Any,
    ) -> Axes:
        """Draws a curve along one axis, or a slice over two, with Matplotlib.

        Args:
            axes: By name, or counted from 0. The default is the first two.
            at: A point that the plot passes through; by default the centre, or the medians.
            ax: Where to draw; by default in a new figure.
            style: Passed on to ``plot`` or ``contourf``.

        Of several outputs, a curve shows all, and a slice the first.
        """
        return _plotting.draw_slice(self, axes, at, ax, style)

    def plot_sobol(self, ax: Axes | None = None) -> Axes:
        """Draws the Sobol indices of a single output as bars; of many variables, the largest."""
        return _plotting.draw_indices(self, ax)

    def plot_predicted(self, ax: Axes | None = None) -> Axes:
        """Draws a regression's held-out predictions against the values that were given."""
        return _plotting.draw_predictions(self, ax)

    def _lines(self) -> list[tuple[str, object]]:
        accuracy, conditioning = self.accuracy, self.conditioning
        estimate = accuracy.error_estimate
        laws = some(f"{name} = {law}" for name, law in self.variables.items())
        return [
            ("variables", laws) if laws else ("box", self._outline["box_text"]),
            ("outputs", some(self.output_names) if self._outputs else None),
            ("precision", self.precision),
            ("method", self.method),
            ("size", self.size),
            ("samples", accuracy.samples or None),
            ("mean", listing(self.mean)),
            ("kappa", conditioning and short(conditioning.kappa)),
            ("error estimate", "none" if estimate is None else short(estimate)),
            ("relative L2 error", accuracy.relative_l2_error and short(accuracy.relative_l2_error)),
            ("converged", self.converged),
        ]
