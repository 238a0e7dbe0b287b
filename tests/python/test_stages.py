"""The paper's stages as arrays, and as files that pass to and from the programs."""

import itertools
import pickle

import numpy as np
import pytest
from numpy.polynomial import chebyshev
from numpy.testing import assert_allclose

import hypercheb as hc


def vandermonde(rule):
    degree = rule.indices.max()
    factors = [chebyshev.chebvander(x, degree)[:, m] for x, m in zip(rule.points.T, rule.indices.T)]
    return np.prod(factors, axis=0)


@pytest.fixture(scope="module")
def quadrature():
    return hc.build_quadrature(hc.generate_indices(3, 5))


def test_the_cross_is_its_definition():
    members = itertools.product(range(6), repeat=3)
    cross = [m for m in members if np.prod(np.maximum(m, 1)) <= 5]
    assert sorted(map(tuple, hc.generate_indices(3, 5).array)) == cross


def test_the_weights_are_those_of_least_squares(quadrature):
    for rule in quadrature, quadrature.face(1):
        V = vandermonde(rule)
        assert_allclose(rule.coefficient_weights, np.linalg.pinv(V).T, atol=1e-10)
        assert_allclose(rule.weights @ rule.points[:, 0] ** 2, 2 ** rule.points.shape[1] / 3)
        assert_allclose(rule.load_weights[:, 0], rule.weights, atol=1e-12)


def test_a_polynomial_in_the_set_is_solved_exactly(quadrature):
    def exact(X):
        return X[:, 0] ** 2 * X[:, 1] + X[:, 2]

    system = hc.assemble(quadrature, source="-2*y", dirichlet=exact, box=(0, 2))
    u, X = hc.solve(system), np.random.default_rng(0).uniform(0, 2, size=(9, 3))
    assert_allclose(u(X), exact(X), rtol=1e-10)
    coefficients = np.linalg.solve(system.matrix, system.load)
    assert_allclose(coefficients, u.expansion.coefficients, atol=1e-9)
    assert_allclose(u.conditioning.kappa, np.linalg.cond(system.matrix), rtol=1e-6)
    assert u.error_estimate == np.inf and u.converged is None


def test_the_stages_may_alternate_with_the_programs(command, quadrature):
    expected = hc.solve(hc.assemble(quadrature, "f2", knots=9))
    hc.generate_indices(3, 5).save("i.h5")
    command("build-quadrature", "i.h5", "-o", "q.h5")
    hc.assemble(hc.load("q.h5"), "f2", knots=9).save("s.h5")
    assert_allclose(command("solve", "s.h5", "-o", "u.h5")["kappa"], expected.conditioning.kappa)

    command("generate-indices", "--dim=3", "--level=5", "-o", "i.h5")
    hc.build_quadrature(hc.load("i.h5")).save("q.h5")
    command("assemble", "q.h5", "--problem=f2", "--knots=9", "-o", "s.h5")
    for u in hc.load("u.h5"), hc.solve(hc.load("s.h5")):
        assert_allclose(u.expansion.coefficients, expected.expansion.coefficients, atol=1e-12)
        assert u.parameters == expected.parameters


def test_each_stage_pickles(quadrature):
    indices = pickle.loads(pickle.dumps(hc.generate_indices(2, 4, precision="single")))
    assert hc.build_quadrature(indices, points="sobol", seed=3).points.dtype == np.float32
    system = hc.assemble(pickle.loads(pickle.dumps(quadrature)), "f1")
    assert_allclose(pickle.loads(pickle.dumps(system)).load, hc.assemble(quadrature, "f1").load)
