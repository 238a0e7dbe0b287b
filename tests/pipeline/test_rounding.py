"""--check-rounding, against a second run in the higher precision and against exact solutions."""

from decimal import Decimal
from pathlib import Path

import pytest

from programs import needs_quad, refused, run_json

HYBRID = "--method hybrid --level 12 --points halton"
FIXED = [
    "fit --dim 3 --function exp(x+y*z) --level 9",
    "fit --dim 2 --function cos(3*x+y) --shape tensor --level 5 --basis legendre",
    f"poisson --dim 3 --source exp(x+y*z) --robin x1_max:1,2,y {HYBRID}",
    f"poisson --dim 2 --source x*y --neumann 0 {HYBRID}",
]
STEPS = [("single", "double", 2.0**-23), pytest.param("double", "quad", 2.0**-52, marks=needs_quad)]


@pytest.mark.parametrize("command", FIXED)
@pytest.mark.parametrize("narrow, wide, unit", STEPS)
def test_it_covers_the_distance_to_a_run_in_the_next_precision(command, narrow, wide, unit):
    words = command.split() + ["--at", "0.5", "--at", "-1", "--precision"]
    checked = run_json(*words, narrow, "--check-rounding", number=Decimal)
    plain, finer = (run_json(*words, name, number=Decimal) for name in [narrow, wide])
    assert checked["values"] == plain["values"] and "rounding_error" not in plain
    distance = max(abs(a - b) for a, b in zip(checked["values"], finer["values"]))
    printing = Decimal(unit) * max(map(abs, plain["values"]))
    assert distance - printing <= checked["rounding_error"] < 1e4 * unit


@needs_quad
@pytest.mark.parametrize("command", [
    "fit --dim 3 --function exp(x+y*z)",
    "fit --dim 2 --function cos(70*x*y+30*x)",
    "poisson --dim 2 --source 1",
    "poisson --dim 6 --source 1",
    "poisson --dim 3 --source 1/(4+x*y+z) --dirichlet log(5+x*y*z+y)",
    "poisson --dim 4 --source x>0.3 --neumann x2_max:x",
])
def test_it_leaves_out_the_error_of_truncation(command):
    found = run_json(*command.split(), "--tolerance", 1e-3, "--check-rounding")
    assert 0 < found["rounding_error"] < min(1e-12, found["error_estimate"] / 100)


def test_it_finds_cancellation_that_the_samples_cannot_show():
    # In single precision this formula is exactly x, and in truth 2x.
    words = ["fit", "--dim", 1, "--function", "x + ((1e9 + x) - 1e9)", "--precision", "single"]
    found = run_json(*words, "--check-rounding", "--at", 1, code=1)
    assert found["rounding_error"] == pytest.approx(1, rel=1e-3)
    assert found["error_estimate"] >= found["rounding_error"] and not found["converged"]


def test_a_table_is_fitted_again_and_the_figure_is_saved():
    Path("a.csv").write_text("".join(f"{k / 40},{2 ** (k / 40)}\n" for k in range(41)))
    words = "fit --data a.csv --box 0:1 --precision single --check-rounding -o f.h5".split()
    found = run_json(*words)["rounding_error"]
    assert 0 < found < 1e-4 and run_json("info", "f.h5")["rounding_error"] == found


@needs_quad
@pytest.mark.parametrize("command", ["fit --function x", "poisson --source x"])
def test_quad_has_nothing_to_be_checked_against(command):
    flags = ["--dim", 1, "--precision", "quad", "--check-rounding"]
    assert "--check-rounding" in refused(*command.split(), *flags)


@needs_quad
def test_an_end_of_the_box_stays_the_number_in_the_formula():
    words = "poisson --dim 2 --dirichlet x>=0.3 --box 0:0.3 --at 0.15 --check-rounding".split()
    found = run_json(*words)
    assert found["values"] == pytest.approx([0.25]) and found["rounding_error"] < 1e-12
    words = "fit --dim 1 --function (0.1-x)^2.5 --box 0:0.1 --tolerance 1e-6 --at 0.1".split()
    assert run_json(*words, "--check-rounding")["rounding_error"] < 1e-15


def test_a_check_that_cannot_be_made_keeps_the_result():
    words = "fit --dim 1 --function (pi-x)^2.5 --box 0:pi --precision single --check-rounding"
    found = run_json(*words.split(), "--level", 30, "--tolerance", 1e-4)
    assert found["converged"] and "rounding_error" not in found
    assert "rounding was not checked" in found["warnings"][0]


def test_the_rounding_of_a_far_box_is_suspected_and_measured():
    words = "poisson --dim 1 --source 1 --box 10000.1:10000.4 --at 10000.25 --precision single"
    found = run_json(*words.split())
    assert "ends of the box" in found["warnings"][0]
    checked = run_json(*words.split(), "--check-rounding", code=1)
    assert checked["rounding_error"] >= 0.99 * abs(found["values"][0] - 0.3**2 / 8) > 1e-5
    assert run_json(*words.replace("10000.1:10000.4", "10000:10001").split())["warnings"] == []


@pytest.mark.parametrize("flag", ["--source", "--dirichlet"])
def test_a_formula_that_cancels_to_a_constant_is_doubted(flag):
    # In double this is 1, and in truth 1 - x²/2.
    found = run_json("poisson", "--dim", 2, flag, "1+1e18*(cos(1e-9*x)-1)")
    assert "rounding noise" in found["warnings"][0]


@pytest.mark.parametrize("words, doubt", [
    ("poisson --source 1 --reaction 2e18*(1-cos(1e-9*x))", "in the reaction"),
    ("poisson --source 1 --diffusion 1+1e18*(1-cos(1e-9*x))", "in the diffusion"),
    ("eigen --reaction 2e18*(1-cos(1e-9*x))", "in the reaction"),
    ("eigen --box 10000.1:10000.4 --precision single", "ends of the box"),
])
def test_rounding_in_an_operator_is_doubted(words, doubt):
    assert doubt in run_json(*words.split(), "--dim", 1)["warnings"][0]


def test_without_a_tolerance_a_large_rounding_error_is_a_warning():
    words = "poisson --dim 2 --dirichlet 1+1e8*(cos(1e-4)-1) --method hybrid --level 5".split()
    found = run_json(*words, "--precision", "single", "--check-rounding")
    assert found["rounding_error"] == pytest.approx(0.5, rel=1e-3)
    assert "rounding alone" in found["warnings"][-1]
