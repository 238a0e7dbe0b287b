"""The commands, flags, JSON keys and files that release 1.1 added.

This file is never edited, and must pass with every later release, which may add keys and arrays.
HYPERCHEB_BUILD names the build folder.
"""

import json
import math
import os
import shlex
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest
from pytest import approx

BUILD = Path(os.environ.get("HYPERCHEB_BUILD", Path(__file__).parents[3] / "build")).resolve()
STORED = Path(__file__).parents[2] / "fixtures/release-1.1"
ESTIMATES = "error_estimate mean_error_estimate gradient_error_estimate boundary_residual converged"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    done = subprocess.run([BUILD / "pipeline/hypercheb", *shlex.split(line)], text=True,
                          capture_output=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, done.stderr
    return done.stdout


def result(line, keys=""):
    found = json.loads(run(line + " --json"))
    assert set(keys.split()) | {"warnings"} <= set(found)
    return found


def test_poisson_with_coefficients():
    keys = f"{ESTIMATES} value_error_estimates flux_error_estimate"
    Path("p.toml").write_text('box = [[0, "pi"], [0, 1]]\ndiffusion = [2, 1]\ndrift = { x1 = 3 }\n'
                              'periodic = ["x2"]\nflux = ["x1_max"]\nbreakpoints = { x1 = [1] }\n'
                              'reaction = "k + x"\nsource = "(3 + x)*sin(x) + 3*cos(x)"\n'
                              "[let]\nk = 1\n")
    flags = ("--box 0:pi,0:1 --diffusion x1:2 --drift each:3,0 --periodic x2 --flux x1_max "
             "--breakpoint x1:1 --reaction k+x --source '(3 + x)*sin(x) + 3*cos(x)' --let k=1")
    for problem in ["p.toml", flags]:
        found = result(f"poisson {problem} --at 1,0.5", keys)
        assert found["values"] + found["fluxes"] == approx([math.sin(1), -1])
    found = result("poisson --dim 2 --source 1 --precision single --check-rounding",
                   "edge_margin gradient_edge_margin")
    assert found["rounding_error"] < 1e-4


def test_heat_and_eigen():
    found = result("heat --dim 1 --box 0:pi --initial 'sin(x)' --source 't*sin(x)' --time 1 "
                   "--time 2 --at pi/2 -o u.h5", ESTIMATES)
    assert found["times"] == [1, 2]
    assert found["values"] == [approx([2 / math.e]), approx([1 + 2 / math.e**2])]
    assert result("eval u.h5 --field t=1 --at pi/2")["values"] == approx([2 / math.e])
    found = result("eigen --dim 2 --box 0:pi --count 3 -o m.h5",
                   "eigenvalue_error_estimates error_estimate converged")
    assert found["eigenvalues"] == approx([2, 5, 5])
    run("plot m.h5 --field mode2 -o m.svg")


def test_trains_and_laws():
    found = result("fit --variable 'a=normal(1,3)' --variable 'b=gamma(2,1)' --function 'a + k*b' "
                   "--let k=2 --method train --cover bulk --quantile 0.5 --exceeds 5 --pairs -o f",
                   "variables input_names size quantiles quantile_errors probabilities "
                   "probability_errors variance_error_estimate sobol_error_estimate")
    assert (found["method"], found["ranks"], found["cover"]) == ("train", [2], "bulk")
    assert [found["mean"], found["variance"]] == approx([5, 17])
    assert found["sobol_by_name"]["a"] == approx({"first": 9 / 17, "total": 9 / 17})
    assert found["sobol_second"] == [[1, 2, approx(0, abs=1e-9)]]
    run("plot f --sobol -o f.svg")
    header, row = run("eval f --at 1,2 --csv").splitlines()
    assert header == "a,b,value" and float(row.split(",")[2]) == approx(5)
    for law in ["uniform(0,2)", "normal(1,1,0,2)", "lognormal(-1/8,1/2)", "beta(2,2,0,2)",
                "triangular(0,1,2)", "loguniform(1/(e-1),e/(e-1))"]:
        assert result(f"fit --variable 'w={law}' --function w")["mean"] == approx(1)


def test_tables_and_models():
    rows = run("points --variable 'a=uniform(0,1)' --variable 'b=uniform(0,1)' --count 40").split()
    Path("t.csv").write_text("a,b,u,v\n" + "".join(f"{row},{row}\n" for row in rows[1:]))
    found = result("fit --data t.csv --box 0:1 --x-columns b,a --y-columns u,4 -o f.h5",
                   "x_columns y_columns output_names")
    u = found["outputs"]["u"]
    assert u["method"] == "regression" and u["rms_error"] < 1e-9 and u["limited_by"]
    assert u["sobol_first"] == approx([0, 1], abs=1e-9)
    run("plot f.h5 --predicted --field v -o v.svg")
    run("eval f.h5 --file t.csv --x-columns b,a -o values.csv")
    assert Path("values.csv").read_text().startswith("b,a,u,v\n")
    found = result("fit --dim 1 --box 0:1 --function u=x --function v=x^2")
    assert found["outputs"]["v"]["mean"] == approx(1 / 3)
    found = result("fit --dim 1 --box 0:1 --model 'tail -n +2' --runs r.csv -j 2 --launcher env "
                   "--batch-size 4")
    assert found["mean"] == approx(0.5) and Path("r.csv").read_text().startswith("x1,value\n")


def test_studies():
    [study] = result("reproduce paper --only table-1 --out t --launcher env")["studies"]
    assert {"folder", "steps", "recomputed", "archive"} <= set(study)
    assert (study["name"], study["cells"], study["differences"]) == ("paper", 35, [])
    assert study["verdicts"] == {"equal": 35}
    found = result("diff t t/results.csv --only table-1")
    assert (found["agree"], found["cells"], found["differences"]) == (True, 35, [])


@pytest.mark.parametrize("name, kind, arrays, value", [
    ("train", "train", "cores/axes cores/ranks cores/series cores/weights breaks/places cover",
     0.05 * math.exp(0.4)),
    ("laws", "random-inputs", "laws inner input_names", 3.12),
    ("laws-train", "random-inputs", "laws inner/cores/weights", 3.12),
    ("regression", "expansion", "held_out rms_error limited_by coefficients", 1.12),
    ("layers", "separated-solution", "widths links link_weights groups planes", 0.765),
    ("heat", "outputs", "outputs/1/kind outputs/2/error_estimate output_names",
     math.sin(0.3) * math.sin(0.4) * math.exp(-2)),
    ("modes", "outputs", "eigenvalues/values eigenvalues/error_estimates",
     2 * math.sin(0.3) * math.sin(0.4)),
])
def test_a_stored_result_opens_whole(name, kind, arrays, value):
    path = STORED / f"{name}.h5"
    with h5py.File(path) as file:
        assert [array for array in arrays.split() if array not in file] == []
    assert result(f"info '{path}'")["kind"] == kind
    assert result(f"eval '{path}' --field 1 --at 0.3,0.4")["values"] == approx([value])


def test_stored_runs_are_read():
    shutil.copy(STORED / "runs.csv", "runs.csv")
    result("fit --dim 1 --box 0:1 --model 'tail -n +2' --runs runs.csv")
    assert Path("runs.csv").read_text().startswith((STORED / "runs.csv").read_text())
