"""Fits of many variables, kinks and poles, through the real programs."""

import math
from pathlib import Path

import h5py
import numpy as np
import pytest

from programs import PRECISIONS, refused, run, run_json

RECIPROCAL = "1/(1 + sum(i, x[i]))"


def fit(dim, formula, *flags, box="0:1", **options):
    return run_json("fit", "--dim", dim, "--box", box, "--function", formula, *flags, **options)


def reciprocal_mean(dim):
    """By the Laplace transform."""
    t = np.exp(np.arange(-40, 4, 0.1))
    return 0.1 * t * np.exp(-t) @ (-np.expm1(-t) / t) ** dim


def test_a_formula_that_splits_needs_no_search():
    found = fit(1000, "exp(-sum(i, (x[i] - 0.3)^2))")
    factor = math.sqrt(math.pi) / 2 * (math.erf(0.7) + math.erf(0.3))
    assert found["method"] == "train" and found["ranks"] == 999 * [1] and found["samples"] < 1100
    assert found["mean"] == pytest.approx(factor**1000, rel=1e-11, abs=0)
    assert found["mean_error_estimate"] < 1e-11 * found["mean"] and not found["warnings"]


def test_the_sensitivities_of_sobols_function():
    found = fit(30, "prod(i, (abs(4*x[i] - 2) + i - 1)/i)")
    own = 1 / (3 * np.arange(1, 31) ** 2)
    variance = np.prod(1 + own) - 1
    assert [found["mean"], found["variance"]] == pytest.approx([1, variance], 1e-12)
    assert found["sobol_first"] == pytest.approx(own / variance, 1e-11)
    assert found["sobol_total"] == pytest.approx(own / (1 + own) * (1 + 1 / variance), 1e-11)


@pytest.mark.parametrize("dim, box, formula, integral", [
    (1, "0:1", "exp(abs(x - 0.499))", math.exp(0.499) + math.exp(0.501) - 2),
    (1, "-1:1", "sin(500*x)/(500*x)", 0.00629026353),
    (1, "-1:1", "(1 - cos(x))/x^2", 0.97277075247),
    (1, "0:1", "sqrt(x)*log(x)", -4 / 9),
    (2, "0:1", "(x > 0.5)/(1 + x + y)", math.log(27 * 1.5**1.5 / 2.5**2.5 / 4)),
])
def test_kinks_jumps_and_limits_converge(dim, box, formula, integral):
    assert fit(dim, formula, box=box)["integral"] == pytest.approx(integral, abs=1e-11)


@pytest.mark.parametrize("dim, formula, integral", [
    (1, "log(x)/sqrt(x)", -4),
    (1, "1/sqrt(abs(x - 0.36))", 2.8),
    (2, "1/(sqrt(x)*(1 + x*y))", math.pi - 2 * math.log(2)),
    (3, "log(x*y*z)", -3),
    (2, "exp(x*y)/sqrt(x*y)", sum(1 / (math.factorial(k) * (k + 0.5) ** 2) for k in range(20))),
    (100, "prod(i, 0.5/sqrt(x[i]))", 1),
])
def test_an_unbounded_function_has_an_integral_and_no_variance(dim, formula, integral):
    found = fit(dim, formula, "-o", "f.h5", code=1)
    assert abs(found["integral"] - integral) <= found["mean_error_estimate"] < 1e-5
    assert found["samples"] < 100_000
    for printed in [found, run_json("info", "f.h5")]:
        assert "unbounded" in printed["warnings"][0]
        assert "variance" not in printed and "sobol_total" not in printed


@pytest.mark.parametrize("dim, formula", [
    (1, "1/x"),
    (2, "1/(x*y + x)"),
    (1, "1/sqrt(1 - x) + 1e-9*(1 - x)^(-1.1)"),
    (1, "(1 + 0.014*log(x))/x^0.99"),
    (2, "x^(-1.01*y)"),
])
def test_an_integral_that_rounding_hides_has_no_estimate(dim, formula):
    found = fit(dim, formula, code=1)
    assert found["mean_error_estimate"] == "inf" and "may not exist" in found["warnings"][0]


def test_a_cusp_is_not_passed_off():
    found = fit(1, "abs(x - 0.3)^0.1", "--at", 0.3, code=1)
    assert found["values"][0] <= found["error_estimate"]


def test_typical_points_alone_still_give_statistics():
    flags = ["--tolerance", 1e-8, "--max-samples", 200_000]
    found = fit(100, RECIPROCAL, *flags, "--method", "train", code=1)
    assert "--cover bulk" in found["warnings"][0] and found["error_estimate"] > 1e-8
    assert abs(found["mean"] - reciprocal_mean(100)) < 3 * found["mean_error_estimate"] < 1e-8

    found = fit(100, RECIPROCAL, *flags, "--cover", "bulk", "-o", "f.h5")
    assert found["cover"] == "bulk" and not found["warnings"]
    assert "--cover box" in run("eval", "f.h5", "--at", 0).stderr
    assert "--cover bulk" in fit(12, "1/sum(i, x[i])", code=1)["warnings"][0]


@pytest.mark.parametrize("dim, feature, share", [
    (10, "1e10*prod(i, x[i] > 0.9)", 1),
    (10, "prod(i, x[i] > 0.7)", 0.3**10),
    (10, "(sum(i, x[i]) < 1)", 1 / math.factorial(10)),
    (10, "1e8*exp(-300*sum(i, (x[i] - 0.3)^2))", 1e8 * (math.pi / 300) ** 5),
    (20, "prod(i, 10*(x[i] > 0.9))", 1),
])
def test_the_mean_counts_a_feature_that_no_typical_point_meets(dim, feature, share):
    flags = ["--cover", "bulk", "--tolerance", 1e-8, "--max-samples", 200_000]
    found = fit(dim, f"{RECIPROCAL} + {feature}", *flags, code=None)
    assert abs(found["mean"] - reciprocal_mean(dim) - share) <= found["mean_error_estimate"]
    assert found["mean_error_estimate"] < 1e-7 or found["warnings"]


def test_a_cheap_sparse_fit_says_when_its_corners_are_worse():
    formula, flags = "1/(4 + sum(i, x[i]))", ["--tolerance", 1e-2, "-o", "f.h5"]
    found = fit(12, formula, *flags)
    assert found["method"] == "sparse" and found["cover"] == "bulk"
    assert "typical points" in run("eval", "f.h5", "--at", 0).stderr
    assert fit(12, formula, *flags, "--cover", "box")["cover"] == "box"
    assert run_json("eval", "f.h5", "--at", 0)["values"] == pytest.approx([0.25], 1e-2)


@pytest.mark.parametrize("precision", PRECISIONS)
def test_a_saved_train_gives_the_same_digits(precision):
    asked = ["--at", "0.1,0.2,0.7,0.9", "--gradient"]
    flags = ["--precision", precision, "--method", "train", "--tolerance", 1e-4, "-o", "f.h5"]
    found = fit(4, "abs(x - 0.5)/(2 + y + z*x4)", *flags, *asked, number=str)
    again, info = run_json("eval", "f.h5", *asked, number=str), run_json("info", "f.h5", number=str)
    assert all(again[key] == found[key] for key in ["values", "gradients"])
    assert info["kind"] == "train"
    assert all(info[key] == found[key] for key in ["ranks", "size", "variance", "cover"])
    run("plot", "f.h5", "--axes", "1,4", "-o", "f.svg")
    assert Path("f.svg").stat().st_size > 1000


def test_auto_saves_an_expansion_whenever_one_will_do():
    for formula, kind in [("sum(i, 1, Q - 1, (x[i + 1] - x[i]^2)^2)", "expansion"),
                          ("cos(sum(i, x[i]))", "train")]:
        found = fit(50, formula, "--at", 0.5, "-o", "f.h5")
        assert found["method"] == "train" and run_json("info", "f.h5")["kind"] == kind
        assert run_json("eval", "f.h5", "--at", 0.5)["values"] == found["values"]
        with h5py.File("f.h5") as file:
            assert ("coefficients" in file) == (kind == "expansion")


def test_threads_change_no_digit():
    words = ["fit", "--dim", 40, "--box", "0:1", "--function", RECIPROCAL, "--method", "train"]
    one, two = (run(*words, env={"OMP_NUM_THREADS": count}).stdout for count in "12")
    assert one == two


def test_the_rounding_of_a_train_is_measured():
    flags = ["--precision", "single", "--method", "train", "--check-rounding"]
    assert 0 < fit(6, RECIPROCAL, *flags)["rounding_error"] < 1e-5
    assert fit(6, "y + ((1e9 + x) - 1e9)", *flags, code=1)["rounding_error"] > 0.9


@pytest.mark.parametrize("words, message", [
    ("--method trian", "did you mean 'train'"),
    ("--cover all", "bulk"),
    ("--method train --level 3", "--level"),
    ("--breakpoint x7:0.5", "unknown axis"),
    ("--breakpoint 2", "outside the box"),
    ("--method train --max-samples 3", "--max-samples"),
])
def test_bad_options_are_exit_2(words, message):
    assert message in refused("fit", "--dim", 4, "--function", "x", *words.split())


# u = (1 + s/Q)^-1 with s the sum of the coordinates, whose Laplacian is 2 u^3 / Q.
U = "1/(1 + sum(i, x[i])/Q)"


@pytest.mark.parametrize("faces", [
    [],
    ["--neumann", f"x2_max:-({U})^2/Q", "--robin", f"x1_min:2,1,2*{U} + ({U})^2/Q"],
])
def test_poisson_takes_one_train_for_all_faces(faces):
    found = run_json("poisson", "--dim", 20, "--box", "0:1", "--source", f"-2*({U})^3/Q",
                     "--dirichlet", U, *faces, "--tolerance", 1e-8, "--at", 0.5, "--at", 0.1)
    assert found["values"] == pytest.approx([1 / 1.5, 1 / 1.1], abs=found["error_estimate"])
    assert found["samples"] < 150_000


def test_heat_takes_trains_with_the_time():
    u = "1/(1 + t + sum(i, x[i])/Q)"
    found = run_json("heat", "--dim", 6, "--box", "0:1", "--source", f"-({u})^2 - 2*({u})^3/Q",
                     "--dirichlet", u, "--initial", U, "--time", 0.1, "--tolerance", 1e-7,
                     "--at", 0.5)
    assert found["values"] == pytest.approx([1 / 1.6], abs=found["error_estimate"])


def test_faces_are_fitted_alone_if_their_data_is_singular_inside():
    # On the faces the second summand is 0, so u is the first.
    singular = "x*y + (prod(i, 1 - x[i]^2))/sum(i, x[i]^2)"
    found = run_json("poisson", "--dim", 5, "--dirichlet", singular, "--at", 0.5)
    assert found["values"] == pytest.approx([0.25], abs=1e-10)


def test_the_rounding_of_a_solution_from_trains_is_measured():
    found = run_json("poisson", "--dim", 12, "--box", "0:1", "--source", f"-2*({U})^3/Q",
                     "--dirichlet", U, "--precision", "single", "--check-rounding", "--at", 0.5)
    assert 0 < found["rounding_error"] < 1e-4


@pytest.mark.parametrize("dim, place, least", [(12, 0.9, 4), (8, 0.99, 3), (3, 0.9, 2)])
def test_a_count_of_jumps_says_what_its_checks_leave_open(dim, place, least):
    found = fit(dim, f"sum(i, x[i] > {place}) >= {least}", "--method", "train")
    true = sum(math.comb(dim, k) * (1 - place)**k * place**(dim - k) for k in range(least, dim + 1))
    assert abs(found["mean"] - true) < found["mean_error_estimate"] < 1e-4
    assert "combination of jumps" in found["warnings"][0]


def test_a_combination_that_no_sample_meets_gets_a_warning():
    found = fit(20, "x1 + prod(i, 1, Q-1, 2*((x[i] > 0.5) != (x[i+1] > 0.5)))")
    assert "combination of jumps" in found["warnings"][0]


@pytest.mark.parametrize("formula, limit, integral", [
    ("log(1 + x)/x", 1, math.pi**2 / 12), ("(1 - cos(x))/x^2", 0.5, 0.48638537623532274)])
def test_a_limit_at_an_end_that_cancellation_hides(formula, limit, integral):
    found = fit(1, formula, "--at", 0, "--method", "train")
    assert [found["values"][0], found["integral"]] == pytest.approx([limit, integral], 1e-10)


def test_the_mean_counts_the_rounding_of_a_thin_pulse():
    found = fit(2, "y + 1e10*(x > 0.3)*(x < 0.3 + 1e-10)", "--method", "train")
    assert abs(found["mean"] - 1.5) < found["mean_error_estimate"] < 1e-5


def test_the_variance_of_a_thin_peak_on_a_constant_has_an_honest_estimate():
    found = fit(8, "1 + 100*abs(exp(-sum(i, (x[i] - 0.55)^2)/0.03^2))", "--tolerance", 0.01,
                "--method", "train")
    width = 0.03 * math.sqrt(math.pi)
    true = 1e4 * ((width / math.sqrt(2))**8 - width**16)
    assert abs(found["variance"] - true) < 10 * found["variance_error_estimate"] < 0.1 * true
