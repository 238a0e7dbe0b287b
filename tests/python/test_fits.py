"""Fits to formulas, callables and models, against closed forms."""

import math

import numpy as np
import pytest
from numpy.polynomial import chebyshev
from numpy.testing import assert_allclose
from scipy import stats

import hypercheb as hc

ISHIGAMI = "sin(x) + 7*sin(y)^2 + 0.1*z^4*sin(x)"


def ishigami(X):
    x, y, z = X.T
    return np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)


@pytest.mark.parametrize("function, vectorized", [
    (ISHIGAMI, True), (ishigami, True), (lambda x: float(ishigami(x)), False)
])
def test_the_statistics_of_ishigami(function, vectorized):
    f = hc.fit(function, dim=3, box=("-pi", "pi"), vectorized=vectorized)
    first, second, mixed = (1 + math.pi**4 / 50) ** 2 / 2, 49 / 8, 8 * math.pi**8 / 22500
    variance = first + second + mixed
    assert f.converged and f.warnings == []
    assert_allclose([f.mean, f.variance, f.std**2], [3.5, variance, variance], rtol=1e-9)
    assert_allclose(f.integral, 3.5 * (2 * math.pi) ** 3, rtol=1e-9)
    assert_allclose(f.sobol_first * variance, [first, second, 0], atol=1e-8)
    assert_allclose(f.sobol_total * variance, [first + mixed, second, mixed], atol=1e-8)
    assert_allclose(f.sobol_second[0] * variance, [0, 0, mixed], atol=1e-8)


def test_a_callable_of_a_hundred_variables_is_a_train():
    f = hc.fit(lambda X: 1 / (1 + X.sum(axis=1)), dim=100, box=(0, 1), tolerance=1e-8,
               max_samples=10**6)
    X = np.random.default_rng(1).uniform(size=(50, 100))
    assert f.method == "train" and len(f.ranks) == 99 and f.expansion is None
    assert_allclose(f(X), 1 / (1 + X.sum(axis=1)), atol=10 * f.error_estimate, rtol=0)


def test_the_coefficients_are_those_of_numpy():
    indices, coefficients, basis = hc.fit(np.exp, dim=1, level=9, shape="tensor").expansion
    assert basis == "chebyshev" and indices.ravel().tolist() == list(range(10))
    assert_allclose(coefficients, chebyshev.chebinterpolate(np.exp, 9), atol=1e-14)


def test_a_missed_tolerance_warns_at_the_callers_line():
    with pytest.warns(hc.AccuracyWarning, match="`max_samples`") as told:
        f = hc.fit(lambda X: np.sin(30 * X.prod(axis=1)), dim=4, max_samples=3000)
    assert f.converged is False and [str(w.message) for w in told] == f.warnings
    assert told[0].filename == __file__


def test_several_outputs_add_an_axis():
    f = hc.fit({"sum": "a*x + y", "product": lambda X: X.prod(axis=1)}, box=[(0, 1), (0, 2)],
               let={"a": 3})
    assert f.output_names == ["sum", "product"]
    assert_allclose(f([[0.5, 1], [1, 2], [1, 1]]), [[2.5, 0.5], [5, 2], [4, 1]])
    assert_allclose(f.gradient([0.5, 1]), [[3, 1], [1, 0.5]])
    assert_allclose(f.integral, [5, 1])
    assert_allclose(f.sobol_first[0], [9 / 13, 4 / 13])
    assert f.output("product").mean == f.output(-1).mean == f.mean[1]


def test_a_model_runs_no_point_twice_even_in_a_later_call():
    seen = []

    def model(X):
        seen.extend(map(tuple, X))
        return np.column_stack([np.exp(X.sum(axis=1)), X[:, 0]])

    for _ in range(2):
        f = hc.fit(model=model, dim=2, box=(0, 1), outputs=["u", "v"], runs="runs.csv")
    assert len(seen) == len(set(seen)) == f.output("u").accuracy.samples
    assert_allclose(f.mean, [(math.e - 1) ** 2, 0.5], rtol=1e-9)


def test_a_model_may_be_a_shell_command():
    f = hc.fit(model="awk -F, 'NR > 1 { printf \"%.17g\\n\", $1 * $2 }'", dim=2, box=(0, 1), jobs=2)
    assert_allclose(f.mean, 0.25)


@pytest.mark.parametrize("law", [
    stats.norm(210, 10), stats.norm(), stats.uniform(1, 3), stats.truncnorm(-1, 2, 5, 3),
    stats.truncnorm(a=0, b=np.inf, scale=2), stats.halfnorm(1, 2), stats.lognorm(0.3, scale=4),
    stats.loguniform(2, 50, scale=3), stats.beta(2, 3, loc=1, scale=4), stats.arcsine(2, 3),
    stats.gamma(3, scale=2), stats.erlang(2), stats.expon(scale=3), stats.chi2(5, scale=2),
    stats.triang(0.2, 1, 5),
], ids=lambda law: law.dist.name)
def test_a_frozen_distribution_keeps_its_moments(law):
    f = hc.fit("w", variables={"w": law})
    assert_allclose([f.mean, f.variance], law.stats(), rtol=1e-9, atol=1e-12)


def test_quantiles_and_probabilities_have_honest_errors():
    f = hc.fit(lambda X: X[:, 0] + X[:, 1], variables={"a": stats.norm(1, 3), "b": "normal(1, 4)"})
    value, error = f.quantile([0.05, 0.9])
    assert np.all(abs(value - stats.norm(2, 5).ppf([0.05, 0.9])) <= error) and error.max() < 0.1
    value, error = f.exceeds(7)
    assert abs(value - stats.norm.sf(1)) <= error < 0.01
    with pytest.raises(ValueError, match="no integral"):
        f.integral


def test_a_field_is_fitted_on_its_own_domain():
    f = hc.fit(hc.fit("exp(x)", box=[(2, 3)]), tolerance=1e-5)
    assert f.box.tolist() == [[2, 3]]
    assert_allclose(f.integral, math.exp(3) - math.exp(2), rtol=1e-5)


def test_a_field_keeps_its_names_when_it_is_fitted_again():
    f = hc.fit(hc.fit("x + 2*y", variables={"y": "uniform(0, 1)", "x": "uniform(2, 4)"}))
    assert f.input_names == ["y", "x"] and abs(f.mean - 4) < 1e-12


def test_the_points_of_a_set_are_interpolated():
    X, weights = hc.points(2, box=(0, 1), shape="total", level=14, with_weights=True)
    f = hc.fit_data(X, np.exp(X.sum(axis=1)), box=(0, 1))
    assert f.method == "interpolation"
    assert_allclose([f.integral, weights @ np.exp(X.sum(axis=1))], (math.e - 1) ** 2, rtol=1e-12)
