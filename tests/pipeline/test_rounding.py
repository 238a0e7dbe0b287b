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
