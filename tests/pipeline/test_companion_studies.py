"""The claims that the precision, point-sets and projection studies make in words."""

import math

import pytest

from programs import cells, needs_quad


@needs_quad
def test_the_breakdown_comes_from_the_integrals(study):
    found = cells(study("precision"))

    def cell(level, integrals, precision, quantity):
        case = f"dim=3 level={level} integrals={integrals} precision={precision}"
        return found["conditioning", case, quantity]

    for precision in ["double", "quad"]:
        assert cell(60, "exact", precision, "kappa") == pytest.approx(4588210.21, abs=0.01)
        assert cell(60, "exact", precision, "f2_zero") < 1e-5
    assert 3e6 < cell(30, "monomial", "double", "kappa") < 3e8
    true_kappa = cell(30, "exact", "quad", "kappa")
    assert cell(30, "monomial", "quad", "kappa") == pytest.approx(true_kappa)
    assert cell(60, "monomial", "double", "kappa") > 1e15
    assert cell(60, "monomial", "double", "f2_zero") > 1
    assert math.isnan(cell(60, "monomial", "single", "kappa"))


def test_the_start_of_the_sequence_moves_a_cell_by_more_than_a_digit(study):
    found = cells(study("point-sets"))
    least, median, greatest = (
        found["halton-starts", f"dim=3 level=10 draw={draw}", "f1_zero"]
        for draw in ["least", "median", "greatest"]
    )
    assert least < median < greatest and greatest > 5 * least


def test_legendre_projection_is_the_best_in_l2(study):
    found = cells(study("projection"))
    for degree in range(4, 21, 2):
        chebyshev, legendre = (
            found["gaussian", f"degree={degree} basis={basis}", "l2_error"]
            for basis in ["chebyshev", "legendre"]
        )
        assert legendre < chebyshev < 2 * legendre
    assert found["parabola", "basis=legendre k=0", "coefficient"] == pytest.approx(7 / 3)


@needs_quad
def test_with_exact_integrals_no_part_loses_much(study):
    found = cells(study("precision"))
    for precision, epsilon in [("single", 2**-24), ("double", 2**-53)]:
        case = f"integrals=exact precision={precision} level=60"
        assert found["parts", case, "f1_integrals_rounding"] < epsilon
        for part in ["rule", "assembly", "solve"]:
            assert 10 * epsilon < found["parts", case, f"f1_{part}_rounding"] < 1e5 * epsilon
    case = "integrals=monomial precision=double level=60"
    assert found["parts", case, "f1_integrals_rounding"] > 1e-6


@needs_quad
def test_kappa_grows_with_the_dimension_through_the_basis_and_with_the_level_in_any(study):
    found = cells(study("precision"))

    def share_of_the_basis(case):
        return found["bases", case, "chebyshev_kappa"] / found["bases", case, "orthonormal_kappa"]

    assert share_of_the_basis("dim=3 level=60") < 1 and share_of_the_basis("dim=8 level=5") > 1000
