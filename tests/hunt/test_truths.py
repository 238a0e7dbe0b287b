"""The hunt's answers, against closed forms and values from other routes."""

import math

import numpy as np
import pytest
from pytest import approx

from case import Interval, Truth
from truth import equations, factors, functions
from truth.strata import Strata

CUBE, UNIT = Interval(-1, 1), Interval(0, 1)
TORSION = 0.29468541312605526  # At the centre of the square, by its sine series.


def numbers(truth: Truth) -> list[float]:
    return [float(number) for number in (*truth.values.values(), truth.mean)]


@pytest.mark.parametrize("dim", [1, 3, 100])
def test_the_heat_integral_of_a_mode(dim: int) -> None:
    axes, point = dim * [factors.wave(CUBE, 0, 2 / math.pi)], dim * (0.1,)
    truth = equations.product_source(axes, [point], reaction=2).truth
    eigenvalue = 2 + dim * math.pi**2 / 4
    assert float(truth.values[point]) * eigenvalue / math.cos(0.05 * math.pi) ** dim == approx(
        1, abs=1e-13)
    assert float(truth.mean) * eigenvalue / (2 / math.pi) ** dim == approx(1, abs=1e-13)


def test_an_insulated_axis_leaves_a_problem_in_one_variable() -> None:
    axes = [factors.step(UNIT, 0.5), factors.one(UNIT)]
    truth = equations.product_source(axes, [(0.75, 0.1)], insulated=True).truth
    assert numbers(truth) == approx([1 / 32, 1 / 24], abs=1e-14)


def test_a_thin_reaction_layer() -> None:
    truth = equations.reaction_layer([UNIT], [(2e-7,)], 1e14).truth
    assert numbers(truth) == approx([0, math.exp(-2), 2e-7], abs=1e-13)


def test_a_held_face_is_one_of_six() -> None:
    truth = equations.held_face(3 * [factors.one(CUBE)], [(0, 0, 0)]).truth
    assert numbers(truth) == approx(2 * [1 / 6], abs=1e-13)


def test_a_ball_in_one_variable_is_a_bump() -> None:
    axes, points = [factors.bump(CUBE, 0.3, 0.1)], [(0.36,), (-0.5,)]
    round_one = equations.ball_source(axes, 3, list(points)).truth
    product = equations.product_source(axes, list(points)).truth
    assert numbers(round_one) == approx(numbers(product), abs=1e-14)


def test_a_ball_in_three_variables() -> None:
    """Near its centre, u is 4.64614583e-3 less r^2/6, and a harmonic term that is odd."""
    points = [(0.303, 0.297, 0.3), (0.297, 0.303, 0.3)]
    truth = equations.ball_source(3 * [factors.slab(CUBE, 0.3, 0.1)], 0, list(points)).truth
    assert float(sum(truth.values.values())) / 2 == approx(4.64614583e-3 - 3e-6, rel=1e-6)


def test_strata_agree_with_the_heat_integral() -> None:
    edges = np.array([0, 0.2, 0.4, 1])
    uniform = Strata(edges, np.full(3, 2.0), np.full(3, 8.0)).truth([(0.5, 0.5)])
    assert float(uniform.values[0.5, 0.5]) == approx(TORSION, rel=1e-7)
    slab = Strata(edges, np.ones(3), np.array([0.0, 1, 0])).truth([(0.3, 0.6)])
    heat = equations.product_source([factors.slab(UNIT, 0.3, 0.1), factors.one(UNIT)], [(0.3, 0.6)])
    assert numbers(slab) == approx(numbers(heat.truth), abs=1e-8)


def test_a_barrier_in_strata() -> None:
    strata = Strata(np.array([0, 0.5, 0.515, 0.525, 1]), np.array([1, 1, 1e-4, 1]),
                    np.array([1.0, 0, 0, 0]))
    assert float(strata.truth([(0.75, 0.5)]).values[0.75, 0.5]) == approx(8.69e-5, rel=2e-3)


AXES = [factors.gaussian(UNIT, 0.4, 0.3), factors.gaussian(UNIT, 0.55, 0.2)]


@pytest.mark.parametrize("function", [
    functions.product(AXES), functions.radial_lorentzian(AXES), functions.ball(AXES, 2),
    functions.oblique_slab(0.7012, 0.2531), functions.exponential(UNIT, 2, 1.5).affine(-2, 5)])
def test_statistics_agree_with_the_midpoint_rule(function: functions.Function) -> None:
    x, y = ((np.arange(count) + 0.5) / count for count in (71, 60))
    table = np.array([[float(function.value((a, b))) for b in y] for a in x])
    variation = function.truth.variation
    assert variation
    assert float(function.truth.mean) == approx(table.mean(), rel=2e-3)
    assert float(variation.deviation) == approx(table.std(), rel=2e-3)
    assert variation.sobol_first[0] == approx(table.mean(1).var() / table.var(), abs=2e-3)
    assert variation.sobol_total[0] == approx(table.var(0).mean() / table.var(), abs=2e-3)
