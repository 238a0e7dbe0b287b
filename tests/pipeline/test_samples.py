"""fit --data on designs that cannot show their own error."""

import itertools

import numpy as np
import pytest

from programs import refused, run_json


def fit(points, values, *flags, **options):
    np.savetxt("samples.csv", np.column_stack([points, values]), delimiter=",")
    return run_json("fit", "--data", "samples.csv", "-o", "f.h5", *flags, **options)


def true_error(f, dim, lower=-1, upper=1):
    points = np.random.default_rng(0).uniform(lower, upper, (2000, dim))
    np.save("points.npy", points)
    return np.abs(run_json("eval", "f.h5", "--file", "points.npy")["values"] - f(points)).max()


def grid(*levels):
    return np.array(list(itertools.product(*(np.linspace(-1, 1, count) for count in levels))))


def runge(x):
    return 1 / (1 + 25 * x[:, 0] ** 2)


def test_rows_given_twice_give_what_they_give_once():
    x = np.random.default_rng(1).uniform(0, 1, (60, 2))
    noisy = 1 + x[:, 0] + 2 * x[:, 1] ** 2 + np.random.default_rng(2).normal(0, 0.01, 60)
    for points, values, flags in [
        (grid(21), runge(grid(21)), ["--at", 0.975]),
        (x, noisy, ["--box", "0:1"]),
    ]:
        once = fit(points, values, *flags)
        twice = fit(np.tile(points, (2, 1)), np.tile(values, 2), *flags)
        assert twice == {**once, "samples": 2 * len(values)}
    assert twice["size"] == 6 and not twice["warnings"]


@pytest.mark.parametrize("copies", [2, 7])
@pytest.mark.parametrize("shift, noise", [(1e-12, 0), (1e-6, 0), (3e-3, 0), (0, 1e-9), (0, 1e-2)])
def test_near_repeats_and_replicates_do_not_vouch_for_each_other(copies, shift, noise):
    random = np.random.default_rng(3)
    x = np.clip(np.tile(grid(21), (copies, 1)) + random.normal(0, shift, (21 * copies, 1)), -1, 1)
    found = fit(x, runge(x) + random.normal(0, noise, len(x)))
    assert true_error(runge, 1) < min(3 * found["error_estimate"], 1)


def test_too_few_distinct_points_are_counted_as_such():
    np.savetxt("samples.csv", [[0.1, 1], [0.1, 1.1], [0.7, 2], [0.7, 2.1]])
    assert "2 distinct points in 4 rows" in refused("fit", "--data", "samples.csv")
    found = run_json("fit", "--data", "samples.csv", "--level", 1, "--at", 0.4)
    assert found["values"] == pytest.approx([1.55]) and 0 < found["error_estimate"] < 10
    assert "nothing checks it" in found["warnings"][0]


@pytest.mark.parametrize(
    "slope, jitter, box", [(0, 0, 10), (1e-3, 0, 10), (0, 1e-3, 10), (0, 0, 11)]
)
def test_corners_show_no_curvature(slope, jitter, box):
    def f(x):
        return (x**2).sum(axis=1) + slope * x[:, 0]

    corners = 10 * grid(2, 2, 2, 2)
    measured = corners * (1 - jitter * np.random.default_rng(4).random(corners.shape))
    found = fit(measured, f(corners), "--box", f"-{box}:{box}", "--at", 0)
    assert 1 / 10 < found["error_estimate"] / abs(found["values"][0]) < 10
    assert "two levels show no curvature" in found["warnings"][0]


@pytest.mark.parametrize(
    "levels, f",
    [
        ((3,), lambda x: x[:, 0] ** 3),
        ((3, 15), lambda x: np.sin(2 * x[:, 0]) + x[:, 1]),
        ((4, 15), lambda x: np.cos(3 * x[:, 0]) + x[:, 1]),
        ((5, 5, 5), lambda x: np.exp(2 * x[:, 0]) + x[:, 1] * x[:, 2]),
        ((6, 30), lambda x: runge(x) + x[:, 1]),
        ((21, 21), lambda x: runge(x) + x[:, 1]),
    ],
)
def test_the_error_between_the_levels_of_a_grid_is_estimated(levels, f):
    found = fit(grid(*levels), f(grid(*levels)))
    assert found["error_estimate"] / 20 < true_error(f, len(levels)) < 10 * found["error_estimate"]
    assert levels[0] > 5 or "levels" in found["warnings"][0]


def test_a_grid_with_levels_to_spare_gets_no_warning():
    for levels, f in [
        ((5, 5), lambda x: x[:, 0] ** 2 * x[:, 1]),
        ((15, 15), lambda x: np.exp(x[:, 0])),
    ]:
        found = fit(grid(*levels), f(grid(*levels)))
        assert not found["warnings"] and max(true_error(f, 2), found["error_estimate"]) < 1e-10


def test_a_factor_with_two_levels_does_not_hold_the_other_back():
    def f(x):
        return np.exp(3 * x[:, 0]) * (1 + x[:, 1])

    x = (grid(21, 2) + 1) / 2
    (warning,) = fit(x, f(x), "--box", "0:1")["warnings"]
    assert "axis 2" in warning and "two levels" in warning and "add samples" not in warning
    assert true_error(f, 2, 0, 1) < 1e-8


def test_a_constant_column_is_named_as_the_cause():
    x = np.column_stack([np.random.default_rng(5).uniform(0, 1, (60, 2)), np.full(60, 0.5)])
    flags = ["--box", "0:1", "--at", "0.2,0.3,0.5", "--tolerance", 1e-3]
    found = fit(x, x[:, 0] + x[:, 1] ** 2, *flags, code=1)
    assert found["values"] == pytest.approx([0.29])
    assert "on axis 3 the samples are constant" in found["warnings"][0]
    assert all("leave its column out" in warning for warning in found["warnings"])


T = np.linspace(-1, 1, 41)


@pytest.mark.parametrize(
    "points, shape",
    [
        (np.column_stack([T, T]), "a line"),
        (np.column_stack([T, np.round(-3 * T / np.pi, 4)]), "a line"),
        (np.column_stack([np.cos(3 * T), np.sin(3 * T)]), "a curve"),
        (np.vstack([np.column_stack([T, 0 * T]), np.column_stack([0 * T, T])]), "a curve"),
    ],
)
def test_points_on_a_curve_are_named_as_the_cause(points, shape):
    for values in [np.sin(5 * points[:, 0]), np.ones(len(points))]:
        found = fit(points, values)
        (warning,) = found["warnings"]
        assert f"lie on {shape}" in warning and found["error_estimate"] > 0.2
