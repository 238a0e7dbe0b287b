"""A scikit-learn regressor. Only this module needs scikit-learn."""

from __future__ import annotations

from typing import Any

import numpy as np
from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin
from sklearn.utils import validation

from ._keywords import Box
from ._numbers import Array
from .errors import InputError, tell
from .fitting import fit_data


class ChebyshevRegressor(MultiOutputMixin, RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """Sparse polynomial regression by :func:`hypercheb.fit_data`, for smooth functions.

    >>> from hypercheb.sklearn import ChebyshevRegressor
    >>> X = np.random.default_rng(0).uniform(size=(60, 2))
    >>> regressor = ChebyshevRegressor(box=(0, 1)).fit(X, X[:, 0] * X[:, 1])
    >>> regressor.predict([[0.5, 0.5]]).round(9)
    array([0.25])

    Args:
        box: Where it will be asked. The default is the range of the training points.
        outside: What ``predict`` does with a point outside the box, where a polynomial says
            nothing: "clip" takes the nearest point of the box and warns, and "raise" refuses it.
        tolerance: The error, relative to the largest value, at which the search stops.
        level: Use the set of multi-indices of this level, and do not search.
        shape: That of the set; see :func:`hypercheb.generate_indices`.

    Attributes:
        field_: The fit, a :class:`hypercheb.Field` with its estimate and its Sobol indices.
    """

    def __init__(
        self,
        box: Box | None = None,
        *,
        outside: str = "clip",
        tolerance: float | None = None,
        level: int | None = None,
        shape: str | None = None,
    ) -> None:
        self.box = box
        self.outside = outside
        self.tolerance = tolerance
        self.level = level
        self.shape = shape

    def fit(self, X: Any, y: Any) -> ChebyshevRegressor:
        """Fits the values y, or each column of them, at the rows of X."""
        if self.outside not in ("clip", "raise"):
            raise InputError(f"`outside` is {self.outside!r}; choose 'clip' or 'raise'")
        X, y = self._checked(X, y, multi_output=True, y_numeric=True, ensure_min_samples=2)
        box = _range_of(X) if self.box is None else self.box
        level, shape = self.level, self.shape
        if level is None and len(X) < X.shape[1] + 2:  # fit_data refuses; a pipeline must go on.
            tell([f"{len(X)} samples of {X.shape[1]} features are too few, so the fit is constant"])
            level, shape = 0, "total"
        if hasattr(self, "feature_names_in_"):
            X = np.rec.fromarrays(X.T, dtype=[(name, float) for name in self.feature_names_in_])
        self.field_ = fit_data(X, y, box=box, tolerance=self.tolerance, level=level, shape=shape)
        self._output_shape = y.shape[1:]
        return self

    def predict(self, X: Any) -> Array:
        """The values at the rows of X."""
        validation.check_is_fitted(self)
        X = self._checked(X, reset=False)
        if self.outside == "clip":
            inside = np.clip(X, *self.field_.box.T)
            if count := np.any(inside != X, axis=1).sum():
                tell([
                    f"{count} of {len(X)} points are outside the box, and get the value at its "
                    "nearest point, which the estimate does not cover; set `box`"
                ])
            X = inside
        return np.reshape(self.field_(X), (len(X), *self._output_shape))

    def _checked(self, *arrays: Any, **demands: Any) -> Any:
        if hasattr(validation, "validate_data"):  # From scikit-learn 1.6.
            return validation.validate_data(self, *arrays, dtype=np.float64, **demands)
        return self._validate_data(*arrays, dtype=np.float64, **demands)


def _range_of(X: Array) -> Array:
    """A feature that is constant gets some room, and the fit then warns of it."""
    lower, upper = X.min(axis=0), X.max(axis=0)
    room = np.where(lower == upper, np.maximum(abs(lower), 1) / 2, 0)
    return np.column_stack([lower - room, upper + room])
