"""The solvers, with each kind of data, against closed forms."""

import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import hypercheb as hc

INSIDE = np.random.default_rng(0).uniform(0.1, 0.9, size=(20, 2))


def test_the_exit_time_is_the_command_lines(command):
    u = hc.poisson(dim=10, source=1, at=0)
    printed = command("poisson", "--dim=10", "--source=1", "--at=0")
    assert abs(u(np.zeros(10)) - 0.1200659973) < 1e-10
    assert_allclose([u(0), u.integral, u.mean], [*printed["values"], printed["integral"],
                                                 printed["mean"]], rtol=1e-13)


def test_every_datum_may_be_a_callable():
    """u = exp(x + 2y), with a = (1 + x, 1), b = (0, y) and c = x."""
    def exact(X):
        return np.exp(X @ [1, 2])

    u = hc.poisson(
        box=[(0, 1), (0, 1)],
        diffusion=[lambda X: 1 + X[:, 0], 1],
        drift={1: lambda X: X[:, 1]},
        reaction=lambda X: X[:, 0],
        source=lambda X: (2 * X[:, 1] - 6) * exact(X),
        dirichlet=exact,
        neumann={"x1_max": exact},
        robin={"x2_max": (1, 0.5, lambda X: 2 * exact(X))},
        exact=exact,
        flux=["x1_max", "x2_min"],
        tolerance=1e-8,
    )
    assert u.converged and u.accuracy.true_error < 1e-6
    assert_allclose(u(INSIDE), exact(INSIDE), rtol=1e-7)
    assert_allclose(u.gradient(INSIDE), np.outer(exact(INSIDE), [1, 2]), rtol=1e-5)
    assert_allclose(u.fluxes, [math.e * (math.e**2 - 1) / 2, 2 - 2 * math.e], rtol=1e-6)


def test_a_callable_with_a_jump_takes_a_breakpoint():
    u = hc.poisson(box=[(0, 1)], diffusion=lambda X: np.where(X[:, 0] < 0.25, 1, 3),
                   dirichlet={"x1_max": 1}, breakpoint={"x1": 0.25}, at=[0.125, 0.625])
    assert_allclose(u([0.125, 0.625]), [0.25, 0.75], rtol=1e-9)


def test_keywords_override_a_file_and_a_field_is_data():
    Path("ring.toml").write_text('dim = 2\nbox = [0, "2*pi"]\nsource = 7\nreaction = 1')
    source = hc.fit("cos(x)*sin(2*y)", dim=2, box=(0, "2*pi"), tolerance=1e-12)
    u = hc.poisson("ring.toml", source=source, periodic=[0, "x2"], tolerance=1e-8)
    assert_allclose(u(INSIDE), source(INSIDE) / 6, atol=1e-8)


@pytest.mark.parametrize("source, vectorized", [
    ("(1 + t)*sin(x)", True),
    (lambda X, t: (1 + t) * np.sin(X[:, 0]), True),
    (lambda X, k=1, *, time=0: (k + time) * np.sin(X[:, 0]), True),
    (lambda X, s: (1 + s) * np.sin(X[:, 0]), True),
    (lambda x, t: (1 + t) * math.sin(x[0]), False),
])
def test_the_data_of_heat_may_use_the_time(source, vectorized):
    u = hc.heat(box=[(0, "pi")], source=source, time=[2, 0.5], vectorized=vectorized)
    assert u.output_names == ["t=2", "t=0.5"]
    assert_allclose(u([1, 2]), np.outer(np.sin([1, 2]), [2, 0.5]), rtol=1e-8)


def test_a_callable_of_one_argument_is_constant_in_time():
    u = hc.heat(box=[(0, "pi")], source=np.sin, initial=lambda X: 3 * np.sin(X), time=1)
    assert_allclose(u(1), (1 + 2 / math.e) * math.sin(1), rtol=1e-8)


def test_the_harmonic_oscillator():
    found = hc.eigen(box=[(-9, 9)], reaction="x^2", count=3)
    assert found.converged and np.all(abs(found.eigenvalues - [1, 3, 5]) < 1e-9)
    ground = found.modes.output(0)
    assert_allclose(ground(1) / ground(0), math.exp(-0.5), rtol=1e-8)


def test_the_hybrid_method_has_its_conditioning():
    u = hc.poisson(dim=2, source="-2*exp(x+y)", dirichlet="exp(x+y)", method="hybrid",
                   shape="total", level=16)
    assert_allclose(u(INSIDE), np.exp(INSIDE.sum(axis=1)), rtol=1e-10)
    assert u.conditioning.kappa > 1


def test_a_random_coefficient_is_the_command_lines(command):
    u = hc.stochastic(modes=4, level=2, source=lambda X: 2 * np.exp(X @ [1, 2]))
    printed = command("stochastic", "--modes=4", "--level=2", "--at=0.5")
    assert_allclose([u.mean(0.5), u.variance(0.5)], printed["means"] + printed["variances"])
    assert_allclose(u.mean.accuracy.relative_l2_error, printed["error_estimate"])
    assert u.solves == printed["samples"]


def test_the_levels_of_hydrogen():
    found = hc.hydrogen(3, order=12, shells="spherical")
    assert found.levels == [1, 2, 2, 2, 2]
    assert_allclose(found.eigenvalues, [1, 0.25, 0.25, 0.25, 0.25], rtol=1e-3)
    with pytest.warns(hc.AccuracyWarning, match="raise `order`"):
        hc.hydrogen(3, order=1)


@pytest.mark.parametrize("coefficient", ["diffusion", "drift", "reaction"])
@pytest.mark.parametrize("solve", [
    lambda **given: hc.poisson(dim=1, source=1, **given),
    lambda **given: hc.heat(dim=1, source=1, time=1, **given),
    lambda **given: hc.eigen(dim=1, **given),
])
def test_a_rough_field_as_a_coefficient_is_doubted(solve, coefficient):
    rough = hc.fit("2 + exp(x)", dim=1, tolerance=1e-2)
    with pytest.warns(hc.AccuracyWarning, match="itself only known to"):
        assert solve(**{coefficient: rough}).converged is False


def test_a_series_gives_coefficients_by_name():
    found = hc.eigen(box=[(0, "pi"), (0, "pi/2")], diffusion=pd.Series({"x2": 5, "x1": 1}))
    assert_allclose(found.eigenvalues, [1 + 5 * 4])
