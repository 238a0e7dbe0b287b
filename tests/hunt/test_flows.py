"""The truths of the general operator, against values from mpmath and from other routes."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from case import Face, Interval, Known, Point, Snapshot
from truth import equations, factors, flows, problems, spectra
from truth.laplace import Load
from truth.media import DIRICHLET, NEUMANN, Medium, Steps, indicator
from truth.problems import Problem, definite

UNIT, CUBE = Interval(0, 1), Interval(-1, 1)
PLAIN = Medium(UNIT)
FLAT, HELD = Load(PLAIN), Load(PLAIN, held=0)
RING = Load(Medium(UNIT, periodic=True), indicator(0.125, 0.5))
LAYERED = Medium(UNIT, diffusion=Steps((1, 1000), (0.5,)), isotropic=True)


def solved(problem: Problem, *points: Point, faces: tuple[Face, ...] = ()) -> Snapshot:
    return problem.solve(list(points), list(faces)).snapshots[0]


def assert_digits(known: Known, reference: float) -> None:
    """To the twelve that the reference has, within a doubt that is small too."""
    assert abs(float(known.value) - reference) <= 5e-12 * abs(reference) + float(known.doubt)
    assert known.doubt < 1e-8 * abs(reference)


def assert_agrees(known: Known, other: float) -> None:
    assert float(known.value) == approx(other, rel=1e-11, abs=1e-14)


@pytest.mark.parametrize("problem, point, reference", [
    (definite(3 * [FLAT]), (1e-6, 1e-6, 0.5), 8.45785748390e-12),
    (definite([HELD, FLAT, FLAT]), (0.001, 0.002, 0.5), 7.04827747053e-01),
    (definite([Load(LAYERED), FLAT, FLAT]), (0.25, 0.5, 0.5), 4.48867188986e-02),
    (definite(2 * [Load(Medium(UNIT, drift=100))]), (0.99, 0.5), 3.19651555659e-03),
    (definite(100 * [Load(Medium(CUBE, pull=10))]), 100 * (0,), 1.43708281292e-01),
    (definite([FLAT, RING, RING]), (0.5, 0, 0), 1.39660357268e-02),
    (definite(3 * [FLAT], -29), 3 * (0.5,), 3.37090797261e+00),
    (problems.indefinite(3 * [FLAT], -29), 3 * (0.5,), 3.37090797261e+00),
    (problems.indefinite(3 * [FLAT], -400), (0.3, 0.4, 0.5), -7.07394964302e-03),
    (problems.heat(100 * [FLAT], [0.01], None, True), 100 * (0.5,), 9.21803185041e-01),
    (problems.heat([HELD, FLAT, FLAT], [0.25], flows.sine(50), False), (0.125, 0.5, 0.5),
     -3.32431168279e-01),
    (definite([FLAT, Load(Medium(Interval(0, 1e4)))]), (0.5, 0.5), 9.82247864912e-02),
])
def test_values_from_mpmath(problem: Problem, point: Point, reference: float) -> None:
    assert_digits(solved(problem, point).values[point], reference)


@pytest.mark.parametrize("problem, point, reference", [
    (definite(3 * [FLAT]), (0, 0.5, 0.5), 2.81873314215e-01),
    (definite(100 * [FLAT]), (0,) + 99 * (0.5,), 1.36562013660e-01),
    (definite(3 * [Load(PLAIN, indicator(0.25, 0.625))]), (0.250001, 0.249999, 0.5),
     4.57060202328e-02),
    (definite(3 * [FLAT], 1e8), (1e-4, 2e-4, 2e-4), 2.80445595290e-05),
    (definite(2 * [Load(PLAIN, peak=(0.3, 1e-4))]), (0.3001, 0.3), -3.16024836649e-05),
])
def test_slopes_from_mpmath(problem: Problem, point: Point, reference: float) -> None:
    assert_digits(solved(problem, point).gradients[point][0], reference)


def test_a_mean_and_a_triple_eigenvalue_from_mpmath() -> None:
    assert_digits(solved(definite(100 * [FLAT])).mean, 3.81187227430e-05)
    for known in spectra.spectrum(3 * [Medium(UNIT, tilt=100)], 4).eigenvalues[1:]:
        assert_digits(known, 1.92165206101e+02)


def test_the_centre_of_a_disc_from_mpmath() -> None:
    """Near its centre, u is less by r^2/4, and by harmonic terms that cancel among these points."""
    points = [(0.3 + 0.003 * math.cos(k * math.pi / 3), 0.3 + 0.003 * math.sin(k * math.pi / 3))
              for k in range(6)]
    truth = equations.ball_source(2 * [factors.slab(CUBE, 0.3, 0.03)], 0, list(points)).truth
    centre = float(sum(truth.values.values())) / 6 + 0.003**2 / 4
    assert centre == approx(1.76720927226e-3, rel=5e-12, abs=0)


def test_transforms_agree_with_images() -> None:
    point, insulated = (0.21, 0.9), Medium(CUBE, (NEUMANN, NEUMANN))
    found = solved(definite([Load(PLAIN, indicator(0.2, 0.4)), Load(insulated, indicator(0, 0.5))],
                            3), point)
    axes = [factors.slab(UNIT, 0.3, 0.1), factors.slab(CUBE, 0.25, 0.25)]
    images = equations.product_source(axes, [point], 3, insulated=True).truth
    assert_agrees(found.values[point], float(images.values[point]))
    assert_agrees(found.mean, float(images.mean))


@pytest.mark.parametrize("medium", [
    Medium(CUBE, ((2, 1), NEUMANN)), Medium(CUBE, drift=-300), replace(LAYERED, isotropic=False)])
def test_what_the_source_makes_reacts_or_leaves(medium: Medium) -> None:
    faces = tuple(Face(axis, end) for axis in (0, 1) for end in (0, 1))
    loads = [Load(medium), Load(Medium(UNIT, (DIRICHLET, (5, 1))))]
    found, size = solved(definite(loads, 7), faces=faces), medium.side.length
    a = [1, medium.diffusion.levels[-1], 1, 1]
    lost = -sum(weight * float(flux.value) for weight, flux in zip(a, found.fluxes))
    assert_agrees(found.mean, (size - lost) / (7 * size))


def test_a_strong_drift_in_one_variable() -> None:
    found = solved(definite([Load(Medium(UNIT, drift=1000))]), (0.999,))
    assert_agrees(found.values[(0.999,)], (0.999 - math.exp(-1)) / 1000)
    assert_agrees(found.mean, 0.499e-3)


def test_a_torus_has_mean_zero() -> None:
    found = solved(problems.closed([Load(RING.medium, indicator(0.25, 0.75)), Load(RING.medium)]),
                   (0.5, 0.1))
    assert_agrees(found.values[0.5, 0.1], 1 / 64)
    assert_agrees(found.mean, 0)


def test_series_agree_with_exponentials() -> None:
    point, faces = (1e-3, 0.4), (Face(0, 1),)
    series, plain = (solved(definite([Load(medium, held=0), FLAT]), point, faces=faces)
                     for medium in (Medium(UNIT, spring=1e-30), PLAIN))
    for ours, theirs in [(series.mean, plain.mean), (series.fluxes[0], plain.fluxes[0]),
                         *zip(series.gradients[point], plain.gradients[point])]:
        assert_agrees(ours, float(theirs.value))


def test_shooting_agrees_with_closed_forms() -> None:
    for medium in Medium(CUBE, (NEUMANN, DIRICHLET)), Medium(CUBE, drift=7):
        assert spectra.shoot(medium, 5) == approx(spectra.eigenvalues(medium, 5), rel=1e-14)
    oscillator = spectra.shoot(Medium(Interval(-8, 9), spring=1), 3)
    assert oscillator == approx([1, 3, 5], rel=1e-13)
    # A wave takes equal times to cross these layers, so sin(k) cos(k) = 0.
    layers = spectra.shoot(Medium(Interval(0, 3), diffusion=Steps((1, 4), (1,))), 4)
    assert layers == approx((np.pi / 2 * np.arange(1, 5)) ** 2, rel=1e-14)
