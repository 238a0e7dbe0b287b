"""Single and quad numbers, with every digit."""

import pickle
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import hypercheb as hc


@pytest.fixture(autouse=True)
def fifty_digits():
    with localcontext() as context:
        context.prec = 50
        yield


def test_single_numbers_are_float32():
    kinds = set()

    def exponential(X):
        kinds.add(X.dtype)
        return np.exp(X)

    f = hc.fit(exponential, dim=1, precision="single")
    assert kinds == {f([0.1, 0.2]).dtype, f(0.5).dtype, f.mean.dtype} == {np.dtype("float32")}
    assert abs(f.mean - np.sinh(1)) < 1e-5


def test_rounding_is_measured():
    f = hc.fit("exp(x)", dim=1, precision=np.float32, check_rounding=True)
    assert 1e-9 < f.accuracy.rounding_error < 1e-5


@pytest.mark.quad
@pytest.mark.parametrize("function", ["exp(x)", np.exp])
def test_quad_has_thirty_digits(function):
    with localcontext() as context:
        context.prec = 5  # The caller's own setting must not matter.
        f = hc.fit(function, box=[(0, Fraction(1, 3))], precision="quad", tolerance=1e-31)
        found = [f.integral, *f([0.1, Decimal("0.2"), Fraction(1, 7)])]
    third, seventh = Decimal(1) / 3, Decimal(1) / 7
    exact = [third.exp() - 1, Decimal("0.1").exp(), Decimal("0.2").exp(), seventh.exp()]
    assert max(abs(a - b) for a, b in zip(found, exact)) < Decimal("1e-30")


@pytest.mark.quad
def test_quad_digits_survive_files_pickles_and_tables(command):
    X = hc.points(1, shape="total", level=30, precision="quad")
    f = hc.fit_data(X, np.exp(X), precision="quad")
    f.save("f.h5")
    [printed] = command("eval", "f.h5", "--at=0.3", number=Decimal)["values"]
    assert printed == f(0.3) == hc.load("f.h5")(0.3) == pickle.loads(pickle.dumps(f))(0.3)
    assert abs(printed - Decimal("0.3").exp()) < Decimal("1e-31")


@pytest.mark.quad
def test_the_stages_in_quad_solve_their_system():
    quadrature = hc.build_quadrature(hc.generate_indices(2, 6), precision="quad")
    system = hc.assemble(quadrature, "f1")
    residual = system.matrix @ hc.solve(system).expansion.coefficients - system.load
    assert 0 <= abs(residual).max() < Decimal("1e-30")


def test_a_field_as_data_sets_the_precision():
    f = hc.fit("1 + x", dim=1, precision="single")
    assert hc.poisson(dim=1, source=f).precision == "single"
    with pytest.raises(hc.InputError, match="must be in double precision"):
        hc.poisson(dim=1, source=f, precision="double")


@pytest.mark.quad
def test_a_frozen_distribution_is_read_as_decimals():
    f = hc.fit("a", variables={"a": stats.uniform(0.1, 0.2)}, precision="quad")
    assert abs(f.mean - Decimal("0.2")) < Decimal("1e-32")
