"""A pure Neumann solution is defined only up to a constant, in a study as in `poisson`."""

from pathlib import Path

import pytest

from programs import cells, run

PROBLEM = """
dim = 2
box = [0, 1]
source = "12*x - 6"
exact = "7 + 3*x^2 - 2*x^3"
[boundary]
all = { neumann = 0 }
x1_min = { %s }
"""
STUDY = """
title = "Insulated"
[[table]]
name = "errors"
kind = "poisson"
settings = { dim = 2, shape = "total", problems = "bar.toml" }
cases = [{ level = 4 }]
"""


@pytest.mark.parametrize("condition, error", [("neumann = 0", 0), ("dirichlet = 0", 7)])
def test_only_a_pure_neumann_solution_may_differ_by_a_constant(condition, error):
    Path("bar.toml").write_text(PROBLEM % condition)
    Path("study.toml").write_text(STUDY)
    run("reproduce", "study.toml", "--out", "out")
    found = [cells("out")["errors", "level=4", f"bar_{place}"] for place in ["half", "zero", "max"]]
    assert found == pytest.approx(3 * [error], abs=1e-11)
