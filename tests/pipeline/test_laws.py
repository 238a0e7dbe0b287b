"""Inputs with names and laws, through the real programs."""

import math
from pathlib import Path
from statistics import NormalDist

import h5py
import numpy as np
import pytest
from scipy.special import roots_jacobi

from programs import refused, run, run_json

Z = NormalDist()
MASS = Z.cdf(2) - Z.cdf(-1)
SHIFT = (Z.pdf(-1) - Z.pdf(2)) / MASS

# Each law with its mean and its variance.
LAWS = {
    "uniform(1,4)": (2.5, 0.75),
    "normal(210,10)": (210, 100),
    "normal(3,2,1,7)": (3 + 2 * SHIFT, 4 * (1 - (Z.pdf(-1) + 2 * Z.pdf(2)) / MASS - SHIFT**2)),
    "normal(0,1,0,inf)": (math.sqrt(2 / math.pi), 1 - 2 / math.pi),
    "lognormal(1,0.8)": (math.exp(1.32), math.expm1(0.64) * math.exp(2.64)),
    "loguniform(1,100)": (99 / math.log(100),
                          9999 / 2 / math.log(100) - (99 / math.log(100)) ** 2),
    "beta(2,5,1,3)": (1 + 4 / 7, 40 / 392),
    "beta(0.5,0.3,0,1)": (0.625, 0.15 / 0.64 / 1.8),
    "gamma(3,2)": (6, 12),
    "gamma(0.4,2)": (0.8, 1.6),
    "triangular(0,1,4)": (5 / 3, 13 / 18),
    "triangular(0,0,1)": (1 / 3, 1 / 18),
}


def variables(**laws):
    return [word for name, law in laws.items() for word in ("--variable", f"{name}={law}")]


def fit(formula, *flags, code=0, **laws):
    return run_json("fit", *variables(**laws), "--function", formula, *flags, code=code)


@pytest.mark.parametrize("method", ["sparse", "train"])
@pytest.mark.parametrize("law", LAWS)
def test_the_mean_and_the_variance_of_every_law(law, method):
    found = fit("X", "--method", method, X=law)
    assert [found["mean"], found["variance"]] == pytest.approx(LAWS[law], rel=1e-10)
    assert found["method"] == method and not found["warnings"]


@pytest.mark.parametrize("method", ["sparse", "train"])
def test_a_formula_that_does_not_split(method):
    found = fit("exp(a*b/5) + g", "--method", method, "--pairs", "--tolerance", 1e-9,
                a="normal(0,1)", b="normal(0,1)", g="gamma(2,0.1)")
    variance = (1 - 4 / 25) ** -0.5 - 1 / (1 - 1 / 25) + 0.02
    assert [found["mean"], found["variance"]] == pytest.approx([0.96**-0.5 + 0.2, variance], 1e-9)
    alone = (1 - 2 / 25) ** -0.5 - 1 / (1 - 1 / 25)
    assert found["sobol_first"] == pytest.approx(np.array([alone, alone, 0.02]) / variance, 1e-7)
    pair = 1 - (2 * alone + 0.02) / variance
    assert found["sobol_second"] == pytest.approx(
        np.array([[1, 2, pair], [1, 3, 0], [2, 3, 0]]), abs=1e-8)
    assert "integral" not in found and found["variables"]["g"] == "gamma(2,0.1)"


def test_the_tails_of_a_train_bring_no_rounding_to_its_bulk():
    found = fit("cos(a*b/5) + g", "--method", "train", "--tolerance", 1e-11,
                a="normal(0,1)", b="normal(0,1)", g="gamma(2,0.1)")
    mean, mean_square = (1 + 1 / 25) ** -0.5, (1 + (1 + 4 / 25) ** -0.5) / 2
    assert [found["mean"], found["variance"]] == pytest.approx(
        [mean + 0.2, mean_square - mean**2 + 0.02], 1e-11)


@pytest.mark.parametrize("alpha, beta", [(5, 0.9), (5, 2), (3, 0.5)])
def test_a_train_does_not_blow_up_where_two_densities_vanish(alpha, beta):
    law = f"beta({alpha},{beta},0,2)"
    found = fit("atan(10*x*y)", "--method", "train", "--tolerance", 1e-6, x=law, y=law)
    nodes, weights = roots_jacobi(100, beta - 1, alpha - 1)
    values, weights = np.arctan(10 * np.outer(1 + nodes, 1 + nodes)), weights / weights.sum()
    mean = weights @ values @ weights
    assert [found["mean"], found["variance"]] == pytest.approx(
        [mean, weights @ (values - mean) ** 2 @ weights], 1e-6)


@pytest.mark.parametrize("method", ["sparse", "train"])
def test_a_variance_that_lies_far_out_in_a_tail(method):
    found = fit("X", "--method", method, "--tolerance", 1e-8, X="lognormal(0,3)")
    assert found["variance"] == pytest.approx(math.expm1(9) * math.exp(9), 1e-8)


def test_a_hundred_inputs():
    laws = {f"z{q}": "normal(0,1)" for q in range(100)}
    found = fit("exp(abs(30 + sum(i, x[i])/10))", "--tolerance", 1e-8, **laws)
    true = [math.exp(30.5), math.expm1(1) * math.exp(61)]
    assert found["method"] == "train"
    assert [found["mean"], found["variance"]] == pytest.approx(true, 1e-8)


def test_a_kink_in_a_tail():
    found = fit("max(z - 5, 0)", z="normal(0,1)")
    assert found["mean"] == pytest.approx(Z.pdf(5) - 2.5 * math.erfc(5 / 2**0.5), rel=1e-9, abs=0)


def test_a_rare_oblique_jump_is_not_passed_over():
    found = fit("a + (a + 0.1*b + 0.1*c > 4.5)", "--max-samples", 20000, code=1,
                a="normal(0,1)", b="normal(0,1)", c="normal(0,1)")
    assert abs(found["mean"] - Z.cdf(-4.5 / 1.02**0.5)) < found["mean_error_estimate"]


@pytest.mark.parametrize("formula, variance", [
    ("z + 1e12*(z > 9)", 1 + 5e23 * math.erfc(9 / 2**0.5)),
    ("z + 1e-30*exp(8*z)", 1 + 1e-60 * math.exp(128))])
def test_a_huge_value_in_a_very_rare_tail(formula, variance):
    assert fit(formula, z="normal(0,1)")["variance"] == pytest.approx(variance, 1e-9)


@pytest.mark.parametrize("formula", ["exp(z^2/3.9)", "exp(exp(z/2))"])
def test_a_variance_that_does_not_exist(formula):
    found = fit(formula, code=1, z="normal(0,1)")
    assert "may not exist" in found["warnings"][0]


def test_a_function_that_is_undefined_in_a_tail():
    found = fit("log(r)", "--tolerance", 1e-8, r="normal(10,1)")
    series = sum(math.prod(range(1, 2 * k, 2)) / (2 * k * 100**k) for k in range(1, 15))
    assert found["mean"] == pytest.approx(math.log(10) - series, 1e-9)
    message = refused("fit", *variables(r="normal(4,1)"), "--function", "log(r)")
    assert "lower tail of r" in message and "3.2e-05" in message and "truncate" in message


def test_quantiles_and_probabilities():
    found = fit("a*b", "--quantile", 0.05, "--quantile", 0.99, "--exceeds", "e", "--exceeds", 1e3,
                a="lognormal(0,0.3)", b="lognormal(0,0.4)")
    true = np.exp([Z.inv_cdf(p) / 2 for p in (0.05, 0.99)])
    assert (abs(found["quantiles"] - true) < found["quantile_errors"]).all()
    assert max(found["quantile_errors"]) < 5e-3
    assert abs(found["probabilities"][0] - Z.cdf(-2)) < found["probability_errors"][0] < 1e-4
    assert found["probabilities"][1] == 0 and "known only to be below" in found["warnings"][0]


def test_a_box_has_them_too_and_info_gives_them_later():
    run("fit", "--dim", 2, "--box", "0:1", "--function", "x*y", "-o", "f.h5")
    found = run_json("info", "f.h5", "--exceeds", 0.5, "--pairs")
    assert abs(found["probabilities"][0] - (1 - math.log(2)) / 2) < found["probability_errors"][0]
    assert found["sobol_second"] == [[1, 2, pytest.approx(1 / 7)]]


@pytest.mark.parametrize("method", ["sparse", "train"])
def test_a_saved_fit(method):
    found = fit("E*sqrt(k)", "--method", method, "-o", "f.h5", E="normal(5,1)", k="lognormal(0,1)")
    again = run_json("info", "f.h5")
    assert [again[key] for key in ("mean", "variance", "variables")] == [
        found[key] for key in ("mean", "variance", "variables")]
    Path("points.csv").write_text("k,E\n4,6\n")
    near = run_json("eval", "f.h5", "--file", "points.csv", "--gradient")
    assert near["values"] == pytest.approx([12]) and not near["warnings"]
    assert near["gradients"][0] == pytest.approx([2, 1.5])
    assert "tail" in run_json("eval", "f.h5", "--at", "14,1")["warnings"][0]
    assert "outside" in refused("eval", "f.h5", "--at", "5,-1")
    run("plot", "f.h5", "--axes", "k", "-o", "f.svg")
    assert "<svg" in Path("f.svg").read_text()


def test_the_documented_layout_of_a_chaos():
    fit("z^3", "--method", "sparse", "-o", "f.h5", z="normal(0,2)")
    with h5py.File("f.h5") as file:
        a, b, c = (file["inner/" + name][:] for name in
                   ("recurrence/a", "recurrence/b", "coefficients"))
    phi = [0, 1]
    for k in range(len(a)):
        phi.append(((1.5 - a[k]) * phi[-1] - (b[k - 1] if k else 0) * phi[-2]) / b[k])
    assert c @ phi[1:] == pytest.approx(1.5**3)


@pytest.mark.parametrize("design, method, error", [
    (["--shape", "total", "--level", 9], "interpolation", 1e-6),
    (["--count", 150], "regression", 1e-4),
])
def test_points_and_then_their_values(design, method, error):
    inputs = variables(E="normal(2,0.2)", k="lognormal(0,0.2)", g="gamma(4,0.1)")
    run("points", *inputs, *design, "--with-weights", "-o", "points.csv")
    table = np.genfromtxt("points.csv", delimiter=",", names=True)
    values = np.exp(table["E"]) * table["k"] + table["g"]
    mean, square = math.exp(2.04), math.exp(4.16)
    assert table["weight"] @ values == pytest.approx(mean + 0.4, 1e-2)
    np.savetxt("runs.csv", np.c_[table["g"], table["E"], table["k"], values], delimiter=",",
               header="g,E,k,u", comments="", fmt="%.12g")
    found = run_json("fit", *inputs, "--data", "runs.csv")
    assert found["method"] == method and found["input_names"] == ["E", "k", "g"]
    assert [found["mean"], found["variance"]] == pytest.approx(
        [mean + 0.4, square - mean**2 + 0.04], error)
    assert abs(found["mean"] - mean - 0.4) < found["error_estimate"]


def test_a_program_with_several_outputs():
    model = """awk -F, 'NR == 1 { print "u,v"; if ($0 != "E,L") exit 1; next }
                        { printf "%.17g,%.17g\\n", $1 * $2, exp($1 / 10) }'"""
    found = run_json("fit", *variables(E="normal(10,2)", L="uniform(1,2)"), "--model", model,
                     "--tolerance", 1e-6, "--runs", "runs.csv")
    assert found["outputs"]["u"]["variance"] == pytest.approx(104 * 7 / 3 - 225, 1e-6)
    assert found["outputs"]["v"]["mean"] == pytest.approx(math.exp(1.02), 1e-6)
    assert found["samples"] == len(Path("runs.csv").read_text().splitlines()) - 1 < 150


@pytest.mark.parametrize("dim, flags", [(12, "--max-samples 400"), (5, "--level 2 --shape total")])
def test_a_program_is_checked_in_the_tails_of_its_last_input(dim, flags):
    model = """awk -F, 'NR > 1 { s = 1000 * ($NF > 2.9); for (i = 1; i <= NF; i++) s += $i
                                 printf "%.17g\\n", s }'"""
    inputs = variables(**{f"v{q}": "normal(0,1)" for q in range(dim)})
    found = run_json("fit", *inputs, "--model", model, *flags.split(), code=None)
    assert abs(found["mean"] - 1000 * Z.cdf(-2.9)) < found["error_estimate"]


def test_a_point_where_the_function_is_undefined_is_named():
    words = ["fit", *variables(r="normal(10,1)"), "--function", "log(r)", "--at", -1]
    assert "(-1)" in refused(*words)


def test_a_letter_is_no_other_name_for_a_named_variable():
    inputs = variables(x="uniform(0,1)", z="uniform(2,3)")
    assert "unknown name 'y'" in refused("fit", *inputs, "--function", "x*y")
    assert run_json("fit", *inputs, "--function", "x[1]*x2")["mean"] == pytest.approx(1.25)


def test_columns_chosen_by_name_must_have_those_names():
    np.savetxt("t.csv", np.random.default_rng(0).random((30, 3)), delimiter=",")
    inputs = variables(a="uniform(0,1)", b="uniform(0,1)")
    assert "'b'" in refused("fit", *inputs, "--data", "t.csv", "--x-columns", "b,a")


@pytest.mark.parametrize("words", [
    "--dim 120 --box 0:1000", "--dim 120 --box 0:0.001", "--variable weight=normal(0,1)"])
def test_weights_that_could_not_be_used_are_refused(words):
    assert "--with-weights" in refused("points", *words.split(), "--count", 2, "--with-weights")


def test_uniform_inputs_are_a_box():
    found = fit("a*b", a="uniform(0,2)", b="uniform(0,1)")
    assert found["integral"] == pytest.approx(1) and found["box"] == [[0, 2], [0, 1]]


@pytest.mark.parametrize("words, hint", [
    (["E=normal(1)"], "normal(mean,sd)"),
    (["E=norml(0,1)"], "did you mean 'normal'"),
    (["E=normal(0,-1)"], "sd > 0"),
    (["E=triangular(0,2,1)"], "a <= mode <= b"),
    (["E=lognormal(1000,100)"], "of the logarithm"),
    (["normal(0,1)"], "needs a name"),
    (["E=normal(0,1)", "--variable", "E=normal(0,1)"], "named E"),
    (["E=normal(0,1)", "--dim", "2"], "--dim"),
    (["E=normal(0,1)", "--cover", "box"], "--cover box"),
    (["E=normal(0,1)", "--quantile", "95"], "0.95"),
])
def test_mistakes(words, hint):
    assert hint in refused("fit", "--function", "E", "--variable", *words)
