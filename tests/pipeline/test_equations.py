"""Coefficients, `heat` and `eigen` through the programs: files, flags and saved results."""

import math
from pathlib import Path

import h5py
import numpy as np
import pytest

from programs import SOURCE, cells, needs_quad, refused, run, run_json

EXAMPLES = SOURCE / "docs/examples"


def test_a_list_gives_each_axis_its_coefficient_and_a_flag_changes_one():
    Path("p.toml").write_text('dim = 2\nsource = 1\ndrift = [3, "10*y"]\ndiffusion = "i"\n')
    flags = "--dim 2 --source 1 --diffusion x2:2 --drift 10*x[i] --at 0.3".split()
    for more, drift in [([], "x1:3"), (["--drift", "x:-1"], "x1:-1")]:
        from_file = run_json("poisson", "p.toml", *more, "--at", 0.3, "-o", "u.h5")["values"]
        assert from_file == pytest.approx(run_json("poisson", *flags, "--drift", drift)["values"])
    Path("again.toml").write_text(run_json("info", "u.h5")["parameters"]["problem_file"])
    assert run_json("poisson", "again.toml", "--at", 0.3)["values"] == from_file


def test_all_the_heat_of_the_chip_leaves_through_its_base():
    found = run_json("poisson", EXAMPLES / "chip.toml", "--flux", "x3_min", "--flux", "x1_max")
    watts = 0.2 * 10**2 + 10 * 0.5**2
    assert found["fluxes"] == pytest.approx([-watts / 0.15, 0], abs=found["flux_error_estimate"])
    assert found["converged"] and found["flux_error_estimate"] < 1e-7


def test_far_from_the_ground_the_wall_is_resistances_in_series():
    found = run_json("poisson", EXAMPLES / "wall.toml", "--box", "0:0.32,0:20", "--at", "0.32,20")
    resistance = 1 / 25 + 0.2 / 0.8 + 0.1 / 0.04 + 0.02 / 0.5 + 1 / 8
    assert found["values"] == pytest.approx([20 - 25 / resistance / 8], 1e-10)


def test_several_times_have_a_list_each_and_are_saved_together():
    words = "--dim 2 --box 0:pi --initial sin(x)*sin(y) --time 0.5 --time 1 --flux x1_min"
    found = run_json("heat", *words.split(), "--at", "pi/2", "--at", 1, "--gradient", "-o", "u.h5")
    sizes = np.exp([-1, -2])
    assert np.allclose(found["values"], np.outer(sizes, [1, math.sin(1) ** 2]), 1e-10, 0)
    assert np.allclose(found["fluxes"], np.outer(sizes, [-2]), 1e-10, 0)
    assert np.shape(found["gradients"]) == (2, 2, 2) and found["converged"] is True
    assert run_json("eval", "u.h5", "--at", "pi/2", "--at", 1)["values"] == found["values"]
    for name in ["t=1", 2]:
        late = run_json("eval", "u.h5", "--at", 1, "--field", name)["values"]
        assert late == pytest.approx(found["values"][1][1:], 1e-14)
    assert len(run("eval", "u.h5", "--at", 1, "--gradient").stdout.split()) == 6
    assert "numbered 1 to 2" in refused("eval", "u.h5", "--at", 1, "--field", 3)
    run("plot", "u.h5", "--field", "t=1", "-o", "u.svg")
    assert "t=1" in Path("u.svg").read_text()


def test_heat_reports_its_true_error_and_its_rounding():
    words = "--dim 2 --source 1+2*t*x --dirichlet t+t^2*x --exact t+t^2*x --time 2"
    found = run_json("heat", *words.split(), "--precision", "single", "--check-rounding")
    assert found["converged"] and not found["warnings"]
    assert 0 < found["rounding_error"] <= found["error_estimate"]
    assert found["true_error"] <= found["error_estimate"]


def test_modes_are_saved_with_their_eigenvalues():
    found = run_json("eigen", "--dim", 2, "--box", "0:pi,0:2*pi", "--count", 3, "-o", "m.h5")
    assert found["eigenvalues"] == pytest.approx([1.25, 2, 3.25], abs=found["error_estimate"])
    assert run_json("info", "m.h5")["eigenvalues"] == found["eigenvalues"]
    second = run_json("eval", "m.h5", "--field", "mode2", "--at", 1)
    assert second["values"] == pytest.approx([2 * math.sin(1) ** 2], 1e-10)
    run("plot", "m.h5", "--field", 3, "-o", "m.svg")


def test_a_saved_solution_says_where_its_estimate_holds():
    made = run_json("poisson", "--dim", 2, "--box", "0:1", "--dirichlet", "x1_min:1", "-o", "u.h5")
    margin = run_json("info", "u.h5")["edge_margin"]
    assert margin == made["edge_margin"] and 0 < margin <= 0.01
    for at, is_covered in [(f"{2 * margin}", True), ("0,0.5", True), (f"{margin / 2}", False)]:
        warnings = run_json("eval", "u.h5", "--at", at)["warnings"]
        assert any("does not cover" in text for text in warnings) != is_covered


def test_a_sum_of_trains_is_stored_as_the_manual_says():
    x = [0.3, -0.999, 0.5]
    at = ",".join(map(str, x))
    found = run_json("poisson", "--dim", 3, "--source", "x + (y > 0)", "--at", at, "-o", "u.h5")
    with h5py.File("u.h5") as file:
        weights, links = file["term_weights"][:], file["links"][:].reshape(-1, 4)
        arriving = weights[None, :]
        for axis, width in enumerate([*file["widths"][1:], 1]):
            group = file[f"groups/{file['group_of_axis'][axis]}"]
            nodes = group["nodes"][:]
            e = np.searchsorted(nodes, x[axis], "right") - 1
            shape = -1, len(weights), len(nodes) - 1, found["degree"] + 1
            series = group["series"][:].reshape(shape)
            place = 2 * (x[axis] - nodes[e]) / (nodes[e + 1] - nodes[e]) - 1
            factors = series[:, :, e] @ np.polynomial.legendre.legvander(place, found["degree"])[0]
            before, arriving = arriving, np.zeros((width, len(weights)))
            for (own, start, end, f), weight in zip(links, file["link_weights"][:]):
                if own == axis:
                    arriving[end] += weight * factors[f] * before[start]
        assert file["constant"][0] + arriving.sum() == pytest.approx(found["values"][0], 1e-11)


@needs_quad
def test_rounding_is_checked_on_the_same_mesh():
    words = "--dim 1 --source x>0.3 --drift 3 --tolerance 1e-6 --check-rounding"
    found = run_json("poisson", *words.split())
    assert 0 < found["rounding_error"] < 1e-14


def test_only_graded_elements_converge_fast_near_a_corner():
    run("reproduce", "edges", "--out", "edges")
    errors = {key[:2]: value for key, value in cells("edges").items() if key[2] == "error_3"}
    assert min(value for (table, _), value in errors.items() if table != "corner-graded") > 1e-3
    assert errors["corner-graded", "dim=2 tolerance=1e-10"] < 1e-10


def test_a_saved_mode_has_its_warning():
    words = "eigen --dim 1 --reaction 16e4*(x^2-0.25)^2 --count 2 -o modes.h5"
    assert "a mode misses" in run_json(*words.split())["warnings"][0]


def test_rough_data_is_not_blamed_on_the_budget():
    words = "poisson --dim 2 --source abs(x+y) --drift 1 --tolerance 1e-3"
    assert "only up to degree" in " ".join(run_json(*words.split(), code=1)["warnings"])
