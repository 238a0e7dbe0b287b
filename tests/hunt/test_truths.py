"""The hunt's answers, against closed forms and values from other routes."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx

from case import Face, Interval, Truth
from truth import equations, factors, functions, pairs, ridges
from truth.singular import Singularity, singular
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
    functions.product(AXES), functions.ball(AXES, 2), functions.radial_quotient(AXES),
    ridges.ridge([ridges.square(UNIT, f.peak, f.width) for f in AXES], 1),
    ridges.ridge([ridges.kink(UNIT, 0.3, 0.5), ridges.jump(UNIT, 0.4, 2)], -0.5),
    ridges.ridge([ridges.slope(UNIT, 0.5), ridges.slope(UNIT, 2)], ridges.LOGARITHM),
    functions.product([factors.vee(UNIT, 0.3, 0.5), factors.stair(UNIT, 0.4, 0.2)]),
    functions.product([factors.quotient("sin", UNIT, 0.5, 0.1), AXES[0]]),
    functions.mixture([1, 0.5], [AXES, AXES[::-1]], ""),
    singular(Singularity(UNIT, 0.3, 1.5, 1), 1, AXES[:1]),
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


@pytest.mark.parametrize("terms, power, mean", [
    ([ridges.slope(UNIT, 1e-8)], 1, 1e-8 * math.log1p(1e8)),
    ([ridges.slope(UNIT, 1)], ridges.LOGARITHM, math.log(4) - 1),
    (100 * [ridges.slope(UNIT, 1)], 1, 0.019671275806747),
    (50 * [ridges.square(CUBE, 0, 1)], -0.5, 4.1956315895566),
    (60 * [ridges.slope(UNIT, 30)], 61, 1 / math.prod(1 + k / 30 for k in range(61)))])
def test_the_mean_of_a_ridge(terms: list[factors.Factor], power: float, mean: float) -> None:
    assert ridges.mean(terms, power) == approx(mean, rel=5e-14, abs=0)


def test_the_variance_of_a_root_does_not_cancel() -> None:
    truth = ridges.ridge(20 * [ridges.slope(UNIT, 1)], -0.5).truth
    assert truth.variation
    assert float(truth.variation.deviation**2 + truth.mean**2) == approx(11, rel=1e-14, abs=0)


def test_two_peaks_in_many_dimensions() -> None:
    peaks = [60 * [factors.gaussian(UNIT, centre, 30**-0.5)] for centre in (0.25, 0.8)]
    mean = functions.mixture([1, 0.5], peaks, "").truth.mean
    assert float(mean) == approx(8.475894323693e-31, rel=2e-13, abs=0)


@pytest.mark.parametrize("stride", [1, 2, 3])
@pytest.mark.parametrize("is_sum", [False, True])
def test_pairs_agree_with_a_tensor_rule(stride: int, is_sum: bool) -> None:
    link, own = factors.gaussian(UNIT, 0, 1.5), factors.gaussian(UNIT, 0.3, 2)
    function = pairs.pair_sum(link, 4, stride) if is_sum else pairs.chain(link, own, 4, stride)
    nodes, weights = np.polynomial.legendre.leggauss(7)  # type: ignore[no-untyped-call]
    values = [float(function.value(x)) for x in itertools.product((nodes + 1) / 2, repeat=4)]
    table, w, variation = np.reshape(values, 4 * [7]), weights / 2, function.truth.variation
    mean = table @ w @ w @ w @ w
    variance = (table - mean) ** 2 @ w @ w @ w @ w
    assert variation
    assert [float(function.truth.mean), float(variation.deviation**2)] == approx([mean, variance])
    for axis in range(4):
        first, last = np.moveaxis(table, axis, 0), np.moveaxis(table, axis, 3)
        alone = (first @ w @ w @ w - mean) ** 2 @ w
        total = (last - (last @ w)[..., None]) ** 2 @ w @ w @ w @ w
        assert variation.sobol_first[axis] == approx(alone / variance)
        assert variation.sobol_total[axis] == approx(total / variance)


def test_an_unbounded_function_has_its_closed_form() -> None:
    truth = singular(Singularity(UNIT, 0, -0.5, 1), 2, []).truth
    assert truth.mean == 16 and not truth.bounded
    assert Singularity(CUBE, 0, -0.5).moment(1) == approx(8**0.5)


def test_the_fluxes_of_a_manufactured_ridge_add_up_to_its_laplacian() -> None:
    terms = [ridges.slope(CUBE, width) for width in (1, 2, 4)]
    faces = [Face(axis, end) for axis in range(3) for end in (0, 1)]
    fluxes = ridges.Manufactured(terms, 1, 1).snapshot(0, [], faces).fluxes
    laplacian = 2 * (1 + 1 / 4 + 1 / 16) * ridges.mean(terms, 3)
    assert float(sum(flux.value for flux in fluxes)) == approx(8 * laplacian, rel=1e-13)
