"""The commands of release 1.0: their flags, exit codes, JSON keys and files.

This file is never edited, and must pass with every later release, which may add keys and arrays.
HYPERCHEB_BUILD names the build folder.
"""

import csv
import json
import math
import os
import shlex
import subprocess
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from pytest import approx

BUILD = Path(os.environ.get("HYPERCHEB_BUILD", Path(__file__).parents[3] / "build")).resolve()
HAS_QUAD = "HYPERCHEB_HAS_QUAD 1" in (BUILD / "lib/include/hypercheb/config.hpp").read_text()
needs_quad = pytest.mark.skipif(not HAS_QUAD, reason="built without quad")
PRECISIONS = ["single", "double", pytest.param("quad", marks=needs_quad)]
STAGES = ["generate-indices", "build-quadrature", "assemble", "solve", "report"]
COMMANDS = STAGES + "reproduce diff fit points poisson eval info plot hydrogen stochastic".split()
COMMANDS += ["measure"]
TORSION = 0.29468541312605526  # -Laplace(u) = 1 at the centre of [-1, 1]^2, by its sine series.

# The type of a JSON value: [T] is a list of T, and a float may be printed as a whole number.
INTEGRAL = {"integral": float, "mean": float}
STATISTICS = {"variance": float, "sobol_first": [float], "sobol_total": [float]}
FIT = {"dim": int, "size": int, "box": [[float]], **INTEGRAL, **STATISTICS,
       "samples": int, "validation_samples": int, "error_estimate": float}
AT = {"values": [float], "gradients": [[float]]}
POISSON = {"error_estimate": float, "boundary_residual": float, "samples": int, **INTEGRAL}
SOLUTION = {"dim": int, "size": int, "box": [[float]], **INTEGRAL,
            "kappa": float, "gram_kappa": float, "residual": float, "digits_at_risk": float}
STOCHASTIC = {"integral": float, "variance_integral": float, "error_estimate": float,
              "variance_error_estimate": float, "box": [[float]], "size": int, "samples": int,
              "unknowns": int, "eigenvalues": [float], "captured_variance": float,
              "least_coefficient": float}
INFO = {"kind": str, "precision": str, "parameters": dict, "format_version": int,
        "program_version": str, "hash": str, "inputs": [dict]}

INDICES = "indices/dim indices/parents indices/axes indices/degrees "
BOX = "box/lower box/upper "
EXPANSION = INDICES + BOX + "basis coefficients "
ACCURACY = "error_estimate magnitude boundary_residual warnings "


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line, code=0, program="hypercheb"):
    words = [BUILD / "pipeline" / program, *shlex.split(line)]
    done = subprocess.run(words, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert done.returncode == code, done.stdout + done.stderr
    return done


def has_type(value, kind):
    if isinstance(kind, list):
        return isinstance(value, list) and all(has_type(item, kind[0]) for item in value)
    return type(value) in ((int, float, Decimal) if kind is float else (kind,))


def result(line, keys, code=0, program="hypercheb", number=float):
    """The JSON of a command, which has at least these keys, and `warnings`."""
    found = json.loads(run(line + " --json", code, program).stdout, parse_float=number)
    for key, kind in {**keys, "warnings": [str]}.items():
        assert has_type(found[key], kind), key
    return found


def text_of(array):
    return array[:].tobytes().decode()


def check_artifact(path, kind, arrays, precision="double"):
    with h5py.File(path) as file:
        assert file.attrs["kind"].decode() == kind
        assert file.attrs["precision"].decode() == precision
        assert file.attrs["format_version"] >= 1 and file.attrs["program_version"]
        parameters = json.loads(file.attrs["parameters"])
        assert all(isinstance(value, str) for value in parameters.values())
        inputs = json.loads(file.attrs["inputs"])
        assert all({"kind", "hash"} <= set(entry) for entry in inputs)
        assert [name for name in arrays.split() if name not in file] == []
        stored_hash = file.attrs["hash"].decode()
    info = result(f"info {path}", INFO)
    assert (info["kind"], info["precision"], info["hash"]) == (kind, precision, stored_hash)
    assert info["parameters"] == parameters and info["inputs"] == inputs
    assert kind in run(f"info {path}").stdout


def stored_value(path, x):
    """Evaluates an expansion from its documented layout."""
    with h5py.File(path) as file:
        lower, upper = file["box/lower"][:], file["box/upper"][:]
        parents, axes, degrees = (file["indices"][k][:] for k in ["parents", "axes", "degrees"])
        coefficients, basis = file["coefficients"][:], text_of(file["basis"])
        assert file["indices/dim"][:].tolist() == [len(x)]
    vandermonde = {"chebyshev": np.polynomial.chebyshev.chebvander,
                   "legendre": np.polynomial.legendre.legvander}[basis]
    table = vandermonde((2 * np.array(x) - lower - upper) / (upper - lower), int(degrees.max()))
    products = np.ones(len(coefficients))
    for k in range(1, len(products)):
        products[k] = products[parents[k]] * table[axes[k], degrees[k]]
    return coefficients @ products


def cells(path):
    with open(path, newline="") as file:
        rows = csv.reader(file)
        assert next(rows) == ["table", "case", "quantity", "value"]
        return {(table, case, quantity): float(value) for table, case, quantity, value in rows}


def svg_text(path):
    root = ElementTree.parse(path).getroot()
    assert root.tag.endswith("svg")
    return "".join(root.itertext())


def test_help_and_version():
    assert run("--version").stdout.startswith("hypercheb ")
    for word in ["--help", "-h", "help"]:
        assert set(COMMANDS) <= set(run(word).stdout.split())
    for command in COMMANDS:
        assert "--max-memory" in run(f"{command} --help").stdout


@pytest.mark.parametrize("line, code", [
    ("", 2),
    ("no-such-command", 2),
    ("fit --dim 1 --function x --no-such-flag", 2),
    ("fit --dim 1 --function '1 + (x'", 2),
    ("fit --dim 1 --function x --box 1:0", 2),
    ("fit --dim 1 --function x --at 2", 2),
    ("fit --dim 1 --function 'sqrt(x)'", 2),
    ("poisson --dim 2 --source 1 --neumann 0", 2),
    ("generate-indices --dim 9 --level 9 --max-memory 1k -o x.h5", 2),
    ("stochastic --mean 0.1", 2),
    ("hydrogen --dim 1 --order 2", 2),
    ("info absent.h5", 3),
    ("fit --data absent.csv", 3),
    ("fit --dim 1 --function x -o absent/f.h5", 3),
])
def test_a_refusal_has_a_code_and_a_message_and_no_result(line, code):
    done = run(line, code)
    assert done.stderr and not done.stdout and not list(Path().iterdir())


@pytest.mark.parametrize("precision", PRECISIONS)
def test_fit_a_formula(precision):
    tolerance = {"single": 1e-4, "double": 1e-10, "quad": 1e-20}[precision]
    found = result(
        f"fit --dim 2 --box 0:1,0:pi --function 'exp(x)*sin(y)' --precision {precision} "
        f"--tolerance {tolerance} --max-samples 100000 --at 1,pi/2 --at 0.5 --gradient -o f.h5",
        {**FIT, **AT, "converged": bool}, number=Decimal)
    e, bound = Decimal(1).exp(), 100 * Decimal(tolerance)
    assert found["converged"] and found["dim"] == 2 and found["box"][0] == [0, 1]
    assert abs(found["values"][0] - e) < bound and abs(found["integral"] - 2 * (e - 1)) < bound
    assert abs(found["gradients"][0][0] - e) < 10 * bound and found["error_estimate"] < bound
    arrays = EXPANSION + "error_estimate samples validation_samples converged warnings"
    check_artifact("f.h5", "expansion", arrays, precision)
    result("info f.h5", {**FIT, "converged": bool})
    with h5py.File("f.h5") as file:
        assert file["coefficients"].shape[1:] == ((3,) if precision == "quad" else ())
        assert file["converged"][:].tolist() == [1]


def test_the_statistics_of_ishigami():
    formula = "sin(x) + 7*sin(y)^2 + 0.1*z^4*sin(x)"
    found = result(f"fit --dim 3 --box -pi:pi --function '{formula}'", FIT)
    first, second, joint = (1 + math.pi**4 / 50) ** 2 / 2, 49 / 8, 8 * math.pi**8 / 22500
    variance = first + second + joint
    assert found["mean"] == approx(3.5) and found["variance"] == approx(variance)
    assert found["sobol_first"] == approx(np.array([first, second, 0]) / variance, abs=1e-7)
    assert found["sobol_total"] == approx(np.array([first + joint, second, joint]) / variance)


@pytest.mark.parametrize("formula, value", [
    ("-x^2 + 2**3^0 + .5 + 1e-1 + Q*e/pi", -0.25 + 2.6 + 2 * math.e / math.pi),
    ("x1 + x[2] + sum(i, i*x[i]) + prod(k, x[k]) + sum(i, 1, Q - 1, x[i + 1])", 2.125),
    ("(1 < 2) + (1 <= 1) + (1 > 2) + (2 >= 1) + (1 == 1) + (1 != 1)", 4),
    ("sqrt(4) + cbrt(8) + pow(2, 3) + log(exp(x)) + log1p(expm1(y)) + ln(e)", 13.75),
    ("log2(8) + log10(100) + asin(sin(x)) + acos(cos(1)) + atan(tan(y)) + atan2(0, 1)", 6.75),
    ("arcsin(1) - arccos(0) + arctan(0) + asinh(sinh(x)) + acosh(cosh(2)) + atanh(tanh(y))", 2.75),
    ("erf(x) + erfc(x) + abs(-2) + sign(-3) + floor(1.5) + ceil(1.5) + round(2.5)", 8),
    ("min(x, 2, 3) + max(y, -1)", 0.75),
])
def test_the_language_of_formulas(formula, value):
    found = result(f"fit --dim 2 --box 0:1 --function '{formula}' --at 0.5,0.25", FIT)
    assert found["values"] == approx([value], abs=1e-8)


@pytest.mark.parametrize("flags", [
    "--level 4",
    "--level 4 --shape total --max-degree 3 --weights 1,2 --tolerance 1e-8",
    "--level 6 --shape hyperbolic --points leja --basis legendre",
    "--level 2 --shape tensor --points gauss --basis chebyshev",
    "--level 2 --shape tensor --points lobatto",
    *(f"--level 3 --shape cross --points {kind} --oversampling 4 --seed 2"
      for kind in ["halton", "sobol", "random", "quantized", "hybrid"]),
])
def test_fit_on_a_given_set(flags):
    found = result(f"fit --dim 2 --box 0:2 --function 'x^2*y + y' {flags} --output f.h5", FIT)
    assert found["mean"] == approx(7 / 3, abs=1e-10)
    assert stored_value("f.h5", [0.5, 1.5]) == approx(1.875, abs=1e-10)


def test_a_missed_tolerance_is_exit_1_and_the_result_is_written():
    for flags in ["--level 3 --tolerance 1e-8", "--max-samples 5000"]:
        line = f"fit --dim 2 --function 'sin(1e6*x*y)' {flags} -o f.h5"
        found = result(line, {**FIT, "converged": bool}, code=1)
        assert not found["converged"] and found["warnings"] and found["error_estimate"] > 0.1
        assert run("eval f.h5 --at 0").stderr
        Path("f.h5").unlink()


def test_points_go_to_a_model_and_come_back_as_data():
    flags = "--dim 2 --box 0:2 --shape total --level 5"
    found = result(f"points {flags} --with-weights -o points.csv", {"size": int, "samples": int})
    assert (found["size"], found["samples"]) == (21, 21)
    assert Path("points.csv").read_text().startswith("x1,x2,weight\n")
    x, y, weights = np.loadtxt("points.csv", delimiter=",", skiprows=1).T
    assert weights @ (x * x * y + y) == approx(28 / 3)
    np.savetxt("data.csv", np.c_[x, y, x * x * y + y], delimiter=",", header="x1,x2,f", comments="")
    for extra in ["--box 0:2", flags + " --points leja"]:
        found = result(f"fit --data data.csv {extra} --at 0.5,1.5 --gradient", {**FIT, **AT})
        assert found["values"] == approx([1.875]) and found["gradients"][0] == approx([1.5, 1.25])
    lines = run("points --dim 2 --level 4 --shape total --max-degree 3 --weights 1,2 --points "
                "halton --oversampling 3 --seed 1 --precision single").stdout.splitlines()
    assert lines[0] == "x1,x2" and len(lines) == 1 + 3 * 8


@pytest.mark.parametrize("flags", ["", "--shape total --level 3", "--tolerance 1e-6"])
def test_fit_scattered_data(flags):
    x, y = np.random.RandomState(1).uniform(0, 2, (2, 200))
    np.savetxt("data.txt", np.c_[x, y, x * x * y + y])
    found = result(f"fit --data data.txt --box 0:2 {flags} -o f.h5", FIT)
    assert found["samples"] == 200 and found["mean"] == approx(7 / 3)
    assert stored_value("f.h5", [0.5, 1.5]) == approx(1.875)


@pytest.mark.parametrize("table", [
    "1,2\n0.5,0\n", "x1,x2\n1,2\n0.5,0\n", "x2;x1\r\n2;1\r\n0;0,5\r\n", "# note\n1\t2D0\n\n.5\t0\n",
])
def test_eval(table):
    run("fit --dim 2 --box 0:3 --function 'x + 10*y' -o f.h5")
    Path("points.csv").write_bytes(table.encode())
    line = "eval f.h5 --at 3 --file points.csv --gradient"
    assert result(line, AT)["values"] == approx([33, 21, 0.5])
    rows = np.loadtxt(run(line).stdout.splitlines())
    assert rows == approx(np.array([[33, 1, 10], [21, 1, 10], [0.5, 1, 10]]))


def test_plot():
    run("fit --dim 3 --function 'x + y*z' -o f.h5")
    for flags in ["", "--axes 2", "--axes 1,3 --at 0.5"]:
        run(f"plot f.h5 {flags} --title Pinned -o f.svg")
        assert "Pinned" in svg_text("f.svg")
        Path("f.svg").unlink()


# -Laplace(u) + 2u = f for u = x^2 + xy.
MIXED = ("--dim 2 --box 0:1 --source '-2 + 2*(x^2 + x*y)' --reaction 2 --dirichlet 'x^2 + x*y' "
         "--dirichlet x1_min:0 --neumann 'x1_max:2 + y' --robin 'x2_max:1,3,x^2 + 4*x' "
         "--exact 'x^2 + x*y' --at 0.5,0.25 --gradient -o u.h5")
PROBLEM = """
dim = 2
box = [[0, 1], [0, "2/2"]]
source = "-2 + 2*(x^2 + x*y)"
reaction = 2
exact = "x^2 + x*y"
tolerance = 1e-8
[boundary]
all = { dirichlet = "x^2 + x*y" }
x1_max = { neumann = "2 + y" }
x2_max = { robin = "x^2 + 4*x", alpha = 1, beta = 3 }
"""


def check_mixed(found, bound):
    assert found["values"] == approx([0.375], abs=bound) and found["true_error"] < bound
    assert found["gradients"][0] == approx([1.25, 0.5], abs=10 * bound)
    assert found["integral"] == approx(7 / 12, abs=bound)
    assert result("eval u.h5 --at 0.25 --gradient", AT)["values"] == approx([0.125], abs=bound)


@pytest.mark.parametrize("precision", PRECISIONS)
def test_poisson(precision):
    keys = {**POISSON, **AT, "true_error": float, "converged": bool, "degree": int}
    found = result(f"poisson {MIXED} --precision {precision} --max-samples 100000", keys)
    assert found["converged"]
    check_mixed(found, 1e-3 if precision == "single" else 1e-9)
    check_artifact("u.h5", "separated-solution", BOX + ACCURACY + "converged", precision)
    result("info u.h5", {"dim": int, "degree": int, "box": [[float]], **INTEGRAL,
                         "error_estimate": float, "boundary_residual": float, "converged": bool})
    if precision == "double":
        assert stored_value("u.h5", [0.5, 0.25]) == approx(0.375, abs=1e-9)


@pytest.mark.parametrize("flags", [
    "--level 4 --shape total",
    "--level 8 --shape total --max-degree 4 --weights 1,2 --points halton "
    "--oversampling 3 --seed 1",
])
def test_poisson_by_the_hybrid_method(flags):
    keys = {**POISSON, **AT, "true_error": float, "converged": bool, "size": int, "kappa": float}
    check_mixed(result(f"poisson {MIXED} --method hybrid {flags} --tolerance 1e-6", keys), 1e-9)
    check_artifact("u.h5", "solution", EXPANSION + ACCURACY + "kappa converged")
    line = f"poisson --dim 2 --source 1 --method hybrid {flags}"
    assert result(line, POISSON)["warnings"]
    assert not result(line + " --tolerance 1e-8", POISSON, code=1)["converged"]


def test_poisson_from_a_file_whose_keys_the_flags_override():
    Path("problem.toml").write_text(PROBLEM)
    line = "poisson problem.toml --method separated --at 0.5,0.25 --gradient -o u.h5"
    check_mixed(result(line, POISSON), 1e-7)
    Path("torsion.toml").write_text("dim = 2\nbox = [-1, 1]\nsource = 5\n")
    found = result("poisson torsion.toml --source 1 --method auto --tolerance 1e-8 --at 0", POISSON)
    assert found["values"] == approx([TORSION], abs=1e-7)


def test_poisson_in_many_dimensions_and_with_only_neumann_faces():
    run("poisson --dim 20 --source 'Q*pi^2/4*prod(i, cos(pi*x[i]/2))' -o u.h5")
    check_artifact("u.h5", "separated-solution", BOX + ACCURACY + "converged")
    assert float(run("eval u.h5 --at 0").stdout) == approx(1, abs=1e-9)
    line = "poisson --dim 2 --box 0:1 --source 'pi^2*cos(pi*x)' --neumann 0 --at 1/3"
    found = result(line, POISSON)
    assert found["values"] == approx([0.5], abs=1e-9) and found["mean"] == approx(0, abs=1e-9)


@pytest.mark.parametrize("precision", PRECISIONS)
@pytest.mark.parametrize("alone", [False, True])
def test_the_five_stages(precision, alone):
    def stage(name, line, keys):
        line += f" --precision {precision}"
        return result(line, keys, program=name) if alone else result(f"{name} {line}", keys)

    found = stage("generate-indices", "--dim 2 --level 8 --shape total -o i.h5", {"size": int})
    assert found["size"] == 45
    found = stage("build-quadrature", "i.h5 --points halton --oversampling 3 --seed 1 -o q.h5",
                  {"size": int, "samples": int, "gram_kappa": float})
    assert found["samples"] == 135
    stage("assemble", "q.h5 --problem f1 --integrals exact -o s.h5", {"size": int, "blocks": int})
    found = stage("solve", "s.h5 -o u.h5", SOLUTION)
    bound = 1e-3 if precision == "single" else 1e-6
    assert found["integral"] == approx(16 * math.sinh(0.5) ** 2, rel=bound)
    line = f"u.h5 --precision {precision} -o report"
    run(line, program="report") if alone else run("report " + line)
    errors = [value for key, value in cells("report/results.csv").items() if key[2] == "f1_zero"]
    assert len(errors) == 1 and errors[0] < bound and Path("report/report.html").is_file()

    check_artifact("i.h5", "indices", INDICES, precision)
    check_artifact("q.h5", "quadrature", INDICES + "points gram_kappa face_rules faces/1/points",
                   precision)
    check_artifact("s.h5", "system", INDICES + BOX + "blocks/sizes blocks/members blocks/entries "
                   "load zero_mean gram_kappa integral_error", precision)
    check_artifact("u.h5", "solution", EXPANSION + "kappa gram_kappa residual integral_error "
                   "digits_at_risk", precision)
    inputs = result("info u.h5", SOLUTION)["inputs"]
    assert [entry["kind"] for entry in inputs] == ["system", "quadrature", "indices"]
    result("info i.h5", {"dim": int, "size": int})
    result("info q.h5", {"dim": int, "size": int, "samples": int, "gram_kappa": float})
    result("info s.h5", {"dim": int, "size": int, "blocks": int, "largest_block": int})


def test_the_other_flags_of_the_stages():
    run("generate-indices --dim 2 --level 8 --shape total --weights 1,2 --max-degree 4 -o i.h5")
    run("build-quadrature i.h5 --with-weights -o q.h5")
    with h5py.File("q.h5") as file:
        x, y = file["points"][:].T
        assert file["weights/alpha"][:] @ (x * y) ** 2 == approx(4 / 9)
        assert ((x * y) ** 2 @ file["weights/lambda"][:])[0] == approx(1 / 4)
        assert file["weights/mu"][:, 0] == approx(file["weights/alpha"][:], abs=1e-12)
        assert file["factor"].size == 19 * 20 // 2
    Path("problem.toml").write_text(PROBLEM)
    for problem in ["f2", "f3", "problem.toml --integrals monomial"]:
        run(f"assemble q.h5 --problem {problem} -o s.h5")
    assert run("solve s.h5 --quiet --record-failure -o u.h5").stdout == ""
    assert stored_value("u.h5", [0.5, 0.25]) == approx(0.375)
    run("report i.h5 q.h5 --out report")
    assert 19 in cells("report/results.csv").values()

    run("measure approximation q.h5 --set functions=f1,f3 -o m.h5")
    check_artifact("m.h5", "measurements", "values warnings")
    result("info m.h5", {"cells": int})
    with h5py.File("m.h5") as file:
        assert "\tsize\t19\n" in text_of(file["values"])

    run("solve i.h5 -o x.h5", code=3)
    with h5py.File("s.h5", "r+") as file:
        file["load"][0] += 1
    run("solve s.h5 -o x.h5", code=3)


def test_a_singular_system_is_recorded_on_request():
    run("generate-indices --dim 2 --level 1 -o i.h5")
    run("build-quadrature i.h5 -o q.h5")
    run("assemble q.h5 --problem f1 -o s.h5")
    run("solve s.h5 -o u.h5", code=2)
    assert result("solve s.h5 --record-failure -o u.h5", {})["kappa"] == "inf"


def test_hydrogen():
    keys = {"dim": int, "simplex": str, "shells": str, "layers": int, "radii": [float],
            "order": int, "radial_order": int, "centre": str, "unknowns": int,
            "free_unknowns": int, "eigenvalues": [float], "exact": [float],
            "relative_errors": [float]}
    found = result("hydrogen --dim 3 --order 8", keys)
    assert found["exact"] == [1] + 4 * [0.25]
    assert found["eigenvalues"] == approx(found["exact"], rel=0.02)
    found = result("hydrogen --dim 5 --order 1 --count 1 --simplex regular --shells spherical "
                   "--centre collapsed --radial-order 6 --first-radius 2 --growth 2 --layers 5 "
                   "--max-iterations 500", keys)
    assert found["radii"] == approx([2, 6, 14, 30, 62, 126])
    assert found["eigenvalues"] == approx([0.25], rel=1e-4)
    found = result("hydrogen --dim 3 --order 4 --simplex paper --shells flat --centre cone", keys)
    assert 0.8 < found["eigenvalues"][0] < 1


# So long a correlation leaves one constant mode, and then u = TORSION / a at the centre.
FLAT = ("stochastic --box -1:1 --source 1 --reaction 0 --covariance gaussian "
        "--correlation-length 100 --modes 1 --level 2 --cells 6 --at 0 ")
LOGNORMAL = "--distribution lognormal --variance 0.04 "


@pytest.mark.parametrize("flags, mean, square, slack", [
    (LOGNORMAL + "--median 1 --method sparse --combine variances --growth 1", 0.02, 0.08, 1),
    (LOGNORMAL + "--median 1 --combine second-moments --preconditioner wavelets", 0.02, 0.08, 3),
    (LOGNORMAL + "--mean 1 --method full --preconditioner hats", 0.04, 0.12, 1),
    (LOGNORMAL + "--median 1 --method monte-carlo --samples 400 --seed 3", 0.02, 0.08, 5),
    ("--distribution uniform --variance 0.25 --mean 1 --method full --growth 2 "
     "--preconditioner multigrid", math.log(math.log(3)), math.log(4 / 3), 1),
])
def test_stochastic(flags, mean, square, slack):
    """`mean` and `square` are the logarithms of E[1/a] and E[1/a^2]."""
    keys = {"means": [float], "variances": [float]}
    found = result(FLAT + flags + " -o u.h5", {**STOCHASTIC, **keys})
    assert found["means"] == approx([TORSION * math.exp(mean)], rel=0.01 * slack)
    variance = TORSION**2 * (math.exp(square) - math.exp(2 * mean))
    assert found["variances"] == approx([variance], rel=0.06 * slack)
    assert result("eval u.h5 --at 0", keys)["variances"] == approx(found["variances"])


def test_stochastic_from_a_file_and_its_artifact():
    Path("problem.toml").write_text(
        'box = [[0, 2], [0, 1]]\nmean = "1 + x1/2"\nreaction = 0.5\nsource = "1 + x"\n'
        'distribution = "lognormal"\ncovariance = "exponential"\ncorrelation_length = 0.8\n'
        'variance = 0.25\nmodes = 9\nlevel = 1\nmethod = "sparse"\ncells = 8\ngrowth = 1\n'
        'combine = "variances"\npreconditioner = "multigrid"\nsamples = 10\nseed = 1\n')
    found = result("stochastic problem.toml --modes 3 --at 0.5,0.25 -o u.h5", STOCHASTIC)
    assert len(found["eigenvalues"]) == 3 and found["box"] == [[0, 2], [0, 1]]
    check_artifact("u.h5", "stochastic", BOX + "mesh/level mesh/coarse_cells mesh/x1 mesh/x2 "
                   "mean/values mean/error_estimate variance/values variance/error_estimate "
                   "eigenvalues captured_variance least_coefficient solves unknowns warnings")
    result("info u.h5", STOCHASTIC)
    with h5py.File("u.h5") as file:
        i, j = list(file["mesh/x1"]).index(0.5), list(file["mesh/x2"]).index(0.25)
        assert file["mean/values"][i, j] == approx(found["means"][0])
    for field in ["mean", "variance"]:
        run(f"plot u.h5 --field {field} -o u.svg")
        assert field in svg_text("u.svg")
    assert len(result("stochastic --level 1", STOCHASTIC)["eigenvalues"]) == 20


STUDY = """
title = "Pinned"
description = "A study."
archive = "archive.csv"

[[table]]
name = "sizes"
kind = "size"
cases = [{ dim = 2, shape = "total", level = [2, 3] }]

[[table]]
name = "solves"
title = "Solves"
kind = "poisson"
description = "It has {{solves; level=8; size}} members."
settings = { dim = 2, shape = "total", problems = ["f1"], points = "leja" }
cases = [{ level = [4, 8] }]
quantities = ["size", "f1_max", "kappa"]

[[figure]]
name = "errors"
table = "solves"
x = "size"
quantity = "f1_max"
log = "xy"
"""


def test_a_study_of_ones_own():
    Path("study.toml").write_text(STUDY)
    run("reproduce study.toml --out out --update-archive -j 1")
    found = cells("out/results.csv")
    assert found == cells("archive.csv") and found["solves", "level=8", "f1_max"] < 1e-6
    assert found["sizes", "dim=2 shape=total level=3", "size"] == 10
    for name in "report.html report.csv report.tex tables/solves.tex artifacts".split():
        assert Path("out", name).exists()
    assert "It has 45 members." in Path("out/report.md").read_text()
    assert svg_text("out/figures/errors.svg")
    run("reproduce study.toml -o out --fresh --jobs 2 --max-memory 4G")
    run("report --study study.toml --only sizes -o out")
    assert {table for table, _, _ in cells("out/results.csv")} == {"sizes"}
    run("reproduce study.toml --output single --only solves --precision single")
    assert 1e-9 < cells("single/results.csv")["solves", "level=8", "f1_max"] < 1e-2
    Path("archive.csv").write_text(Path("archive.csv").read_text().replace("size,10", "size,11"))
    run("reproduce study.toml --out out", code=1)


def test_a_table_of_the_paper():
    run("reproduce paper --out out --only table-8")
    assert cells("out/results.csv")["table-8", "dim=3 level=3", "size"] == 64


def test_diff():
    text = "table,case,quantity,value\none,dim=1,size,10\ntwo,dim=1,kappa,{}\n"
    Path("a.csv").write_text(text.format(100))
    Path("b.csv").write_text(text.format(101))
    run("diff a.csv a.csv")
    assert "kappa" in run("diff a.csv b.csv", code=1).stdout
    for flags in ["--only one", "--rtol 0.1", "--rtol 0 --atol 2"]:
        run(f"diff a.csv b.csv {flags}")
    run("diff a.csv absent.csv", code=3)
