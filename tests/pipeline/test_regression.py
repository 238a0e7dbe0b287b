"""fit --data on scattered samples: accuracy, what holds it back, boxes, outputs and the plot."""

from xml.etree import ElementTree

import h5py
import numpy as np
import pytest

from programs import refused, run, run_json


def uniform(count, dim, seed=0):
    return np.random.default_rng(seed).uniform(-1, 1, (count, dim))


def fit(points, values, *flags, header="", **options):
    table = np.column_stack([points, values])
    np.savetxt("t.csv", table, delimiter=",", header=header, comments="")
    return run_json("fit", "--data", "t.csv", "-o", "f.h5", *flags, **options)


def errors(f, dim):
    points = uniform(2000, dim, seed=9)
    np.save("points.npy", points)
    return run_json("eval", "f.h5", "--file", "points.npy")["values"] - f(points)


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def unequal(x):
    return 1 / (2 + 0.9 * x @ np.arange(1, x.shape[1] + 1) ** -2.0)


def test_few_runs_of_many_variables_get_a_good_fit_and_a_true_estimate():
    x = uniform(100, 10)
    found = fit(x, unequal(x))
    true = errors(unequal, 10)
    assert (found["method"], found["limited_by"]) == ("regression", "samples")
    assert rms(true) < 0.03 * unequal(x).std()
    assert 1 / 3 < found["rms_error"] / rms(true) < 3
    assert np.abs(true).max() < 5 * found["error_estimate"]
    saved = run_json("info", "f.h5")
    assert all(saved[key] == found[key] for key in ["method", "rms_error", "limited_by"])


def test_many_rows_find_a_few_terms_of_high_degree_among_many_variables():
    def f(x):
        return np.sin(4 * x[:, 3]) + x[:, 0] * x[:, 7] * x[:, 11] + np.cos(3 * x[:, 5] * x[:, 9])

    x = uniform(6000, 12)
    found = fit(x, f(x))
    assert found["limited_by"] == "rounding" and np.abs(errors(f, 12)).max() < 1e-11
    loose = fit(x, f(x), "--tolerance", 1e-3)
    assert loose["converged"] and loose["limited_by"] == "tolerance"
    assert loose["size"] < found["size"] and np.abs(errors(f, 12)).max() < 3e-3


def test_noise_is_averaged_out_and_named_as_the_limit():
    def f(x):
        return np.exp(x[:, 0]) * x[:, 1]

    x = uniform(6000, 2)
    noisy = f(x) + np.random.default_rng(1).normal(0, 0.01, 6000)
    found = fit(x, noisy, "--tolerance", 1e-4, code=1)
    assert found["limited_by"] == "noise" and "noisy" in found["warnings"][0]
    assert found["rms_error"] == pytest.approx(0.01, rel=0.1) and rms(errors(f, 2)) < 1.5e-3


def test_our_own_limit_is_not_blamed_on_the_samples():
    x = np.cos(np.linspace(0, np.pi, 6000) + 1e-4)[:, None]
    found = fit(x, np.abs(x), "--tolerance", 1e-6, code=1)
    assert found["limited_by"] == "terms" and "its limit" in found["warnings"][0]


def test_a_grid_of_our_own_is_interpolated_and_has_nothing_held_out():
    run("points", "--dim", 2, "--shape", "total", "--level", 4, "-o", "points.csv")
    x = np.loadtxt("points.csv", delimiter=",", skiprows=1)
    found = fit(x, x[:, 0])
    assert found["method"] == "interpolation" and "rms_error" not in found
    assert "no held-out" in refused("plot", "f.h5", "--predicted", "-o", "p.svg")


def test_data_outside_the_usual_box_takes_its_own_range():
    x = uniform(30, 2) * [50, 0.1] + [200, 0]
    found = fit(x, x[:, 0])
    assert found["box"] == np.column_stack([x.min(axis=0), x.max(axis=0)]).tolist()
    assert found["mean"] == pytest.approx(np.mean(found["box"][0]))
    assert "own range" in found["notes"][0] and "--box" in found["notes"][0]
    assert "outside" in refused("fit", "--data", "t.csv", "--box", "-1:1")
    assert not fit(uniform(30, 2), x[:, 0])["notes"]
    x[:, 1] = 7
    assert "constant" in fit(x, x[:, 0])["warnings"][0]


def test_several_outputs_have_their_own_results_and_plots():
    x = uniform(50, 2)
    values = np.column_stack([x[:, 0] ** 2, np.exp(x.sum(axis=1))])
    found = fit(x, values, "--y-columns", "v,u", "--at", 0.5, header="a,b,u,v")["outputs"]
    assert list(found) == ["v", "u"]
    assert found["u"]["mean"] == pytest.approx(1 / 3) and found["u"]["limited_by"] == "rounding"
    assert found["v"]["values"] == pytest.approx([np.e], abs=found["v"]["error_estimate"])
    with h5py.File("f.h5") as file:
        given, predicted = file["outputs/1/held_out"][:].T
    assert sorted(given) == sorted(values[:, 1])
    assert rms(predicted - given) == pytest.approx(found["v"]["rms_error"])

    run("plot", "f.h5", "--predicted", "--field", "u", "-o", "p.svg")
    picture = ElementTree.parse("p.svg").getroot()
    assert {"given u", "predicted u"} <= set(picture.itertext())
    assert len(picture.findall(".//{*}use")) >= 50
    assert list(fit(x, values, "--y-columns", "3-4")["outputs"]) == ["column 3", "column 4"]


def test_a_corner_far_from_all_samples_gets_a_warning():
    points = np.random.default_rng(1).uniform(0, 1, (80, 5))
    np.savetxt("runs.csv", np.c_[points, np.sqrt(points.sum(axis=1))], delimiter=",")
    run_json("fit", "--data", "runs.csv", "--box", "0:1", "-o", "f.h5")
    for place, is_far in (0, True), (0.4, False):
        warnings = run_json("eval", "f.h5", "--at", place)["warnings"]
        assert any("corner" in text for text in warnings) == is_far


def test_samples_that_are_moved_onto_the_box_are_noted():
    x = np.linspace(-1.0009, 1.0009, 21)
    np.savetxt("t.csv", np.c_[x, 3 * x], delimiter=",")
    assert "9.0e-04 outside the box" in run_json("fit", "--data", "t.csv")["notes"][0]
