"""The regressor, under scikit-learn's own checks and in its tools."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from sklearn.model_selection import cross_val_score
from sklearn.utils import estimator_checks

import hypercheb as hc
from hypercheb.sklearn import ChebyshevRegressor

X = np.random.default_rng(0).uniform(1, 2, size=(60, 2))
Y = X[:, 0] * X[:, 1] ** 2


@pytest.mark.filterwarnings("ignore::hypercheb.AccuracyWarning")  # Their data is noise.
@estimator_checks.parametrize_with_checks([ChebyshevRegressor()])
def test_scikit_learns_check(estimator, check):
    check(estimator)


def test_the_names_of_features_reach_the_field():
    regressor = ChebyshevRegressor(box=(1, 2)).fit(pd.DataFrame(X, columns=["a", "b"]), Y)
    assert regressor.field_.input_names == ["a", "b"]
    assert_allclose(regressor.field_.mean, 1.5 * 7 / 3)


def test_cross_validation_of_a_polynomial_is_exact():
    assert_allclose(cross_val_score(ChebyshevRegressor(box=(1, 2)), X, Y, cv=3), 1, rtol=1e-12)


def test_a_point_outside_the_box_is_never_silent():
    regressor = ChebyshevRegressor(box=(1, 2)).fit(X, Y)
    with pytest.warns(hc.AccuracyWarning, match="1 of 2 points are outside"):
        assert_allclose(regressor.predict([[1, 1], [3, 2]]), [1, 8])
    with pytest.raises(ValueError, match="outside"):
        regressor.set_params(outside="raise").predict([[3, 2]])
