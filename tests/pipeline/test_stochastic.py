"""`hypercheb stochastic` in one process, its artifact, and its study."""

import math
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest
from pytest import approx

from programs import PROGRAMS, SOURCE, cells, refused, run, run_json

SMALL = ["stochastic", "--modes", 5, "--level", 2]
EXAMPLE = SOURCE / "docs/examples/random-aquifer.toml"


def problem(text):
    Path("problem.toml").write_text(text)
    return "problem.toml"


def test_the_default_is_the_example_of_the_paper():
    result = run_json("stochastic", "--at", 0, "--at", "0.5,0.5")
    assert result["integral"] == approx(0.237371588, rel=1e-8)
    assert result["variances"][0] == approx(2.792391e-5, rel=1e-6)
    assert result["means"] == approx([0.1107120140, 0.1501277762], rel=result["error_estimate"])
    assert result["eigenvalues"][19] == approx(1.45579957541e-2, rel=1e-10)
    assert (result["unknowns"], result["samples"]) == (1308644, 1 + 41 + 841 + 11561)
    assert result["warnings"] == []


def test_a_correlation_length_for_each_axis():
    # The Gaussian kernel is a product, and Nystrom's method converges fast on each side.
    nodes, weights = np.polynomial.legendre.leggauss(60)

    def of_side(half_width, length):
        kernel = np.exp(-((half_width * np.subtract.outer(nodes, nodes) / length) ** 2))
        return np.linalg.eigvalsh(half_width * np.sqrt(np.outer(weights, weights)) * kernel)

    expected = np.sort(np.outer(of_side(1, 3), of_side(0.5, 0.25)), axis=None)[:-6:-1]
    flags = ["--modes", 5, "--level", 1, "--covariance", "gaussian"]
    wide = run_json("stochastic", *flags, "--box", "0:2,0:1", "--mean", 8, "--source", 1,
                    "--correlation-length", "3,0.25", "--at", "0.6,0.3")
    assert wide["eigenvalues"] == approx(expected, rel=1e-11)
    tall = run_json("stochastic", *flags, "--at", "b,2*b", problem("""
        box = [[0, 1], [0, "w"]]
        mean = "4*w"
        source = 1
        correlation_length = [0.25, "w + 1"]
        let = { w = 2 }"""), "--let", "b=0.3")
    assert tall["means"] == approx(wide["means"], rel=1e-7)
    assert tall["variances"] == approx(wide["variances"], rel=1e-5)
    assert "each of the two axes" in refused("stochastic", "--correlation-length", "1,2,3")
    assert "must be positive" in refused("stochastic", "--correlation-length", "1,0")


def test_a_problem_file_with_a_known_solution():
    # a = 2 + y/2 everywhere, so u = sin(x1) sin(2 x2) · 5 / (5a + 3).
    path = problem("""
        box = [[0, "pi"], [0, "pi/2"]]
        mean = 2
        reaction = 3
        source = "5*sin(x1)*sin(2*x2)"
        covariance = "gaussian"
        correlation_length = 1e6
        variance = 0.25
        modes = 1
        level = 1""")
    mean = math.log(15.5 / 10.5)
    variance = 25 / (15.5 * 10.5) - mean**2
    result = run_json("stochastic", path, "--level", 4, "--at", "pi/2,pi/4")
    assert result["means"] == approx([mean], rel=1e-4)
    assert result["variances"] == approx([variance], rel=1e-3)
    assert result["integral"] == approx(2 * mean, rel=result["error_estimate"])
    assert result["least_coefficient"] == approx(1.5)


def test_monte_carlo_is_seeded_and_agrees_with_collocation():
    words = ["stochastic", EXAMPLE, "--level", 1, "--method", "monte-carlo", "--samples", 2000]
    sampled = run_json(*words)
    assert run_json(*words, "--seed", 1) == sampled != run_json(*words, "--seed", 2)
    collocated = run_json("stochastic", EXAMPLE)
    assert collocated["warnings"] == []
    for prefix in ["", "variance_"]:
        estimate = sampled[prefix + "error_estimate"]
        assert sampled[prefix + "integral"] == approx(collocated[prefix + "integral"], rel=estimate)
        assert estimate < 0.3


def test_eval_info_and_plot_read_the_result():
    result = run_json(*SMALL, "--at", "0.5,-0.25", "--at", 0.123, "-o", "a.h5")
    values = run_json("eval", "a.h5", "--at", "0.5,-0.25", "--at", 0.123)
    assert (values["means"], values["variances"]) == (result["means"], result["variances"])
    row = run("eval", "a.h5", "--at", 0.123).stdout.split()
    assert list(map(float, row)) == [result["means"][1], result["variances"][1]]
    info = run_json("info", "a.h5")
    assert (info["kind"], info["parameters"]["modes"]) == ("stochastic", "5")
    assert all(info[key] == result[key] for key in result.keys() - {"means", "variances"})
    run("plot", "a.h5", "--field", "variance", "-o", "a.svg")
    assert "variance of a.h5" in Path("a.svg").read_text()
    with h5py.File("a.h5") as file:
        assert (file["mesh/x1"][30], file["mesh/x2"][15]) == approx((0.5, -0.25))
        assert file["mean/values"][30, 15] == approx(result["means"][0], rel=1e-12)
    run(*SMALL, "-o", "b.h5")
    assert Path("a.h5").read_bytes() == Path("b.h5").read_bytes()


@pytest.mark.parametrize("flags, words", [
    ("--level 0", "no error estimate"),
    ("--level 1", "over 25%"),
    ("--level 2 --modes 2", "same eigenvalue"),
    ("--level 2 --modes 5 --correlation-length 0.1", "use more modes"),
])
def test_a_doubtful_result_carries_its_warning(flags, words):
    assert words in run("stochastic", *flags.split(), "-o", "a.h5").stderr
    assert words in run("eval", "a.h5", "--at", 0).stderr


@pytest.mark.parametrize("flags, words", [
    ("--mean 1.5+x1 --covariance gaussian --correlation-length 1e7 --modes 1",
     "is -0.5, at the point (-1, "),
    ("--modes 1000 --level 4", "points, needs"),
    ("--level 5 --max-memory 10M", "over the limit of 10 MB"),
    ("--level 30", "lower the level"),
    ("--modes 0", "--modes must be from 1"),
    ("--method spars", "did you mean 'sparse'"),
    ("--samples 10", "--samples has no effect"),
    ("--reaction x1", "reaction is -1"),
    ("--source 1/x1", "in the source"),
    ("--at 2", "outside"),
])
def test_bad_flags_are_refused(flags, words):
    assert words in refused("stochastic", *flags.split(), "-o", "a.h5")


@pytest.mark.parametrize("text, words", [
    ("mean = 9", "'source' is missing"),
    ("mean = 9\nsource = 1\nvarience = 1", "line 3: unknown key 'varience'; did you mean"),
    ("mean = 9\nsource = 'x3'", "line 2"),
    ("mean = 9\nsource = 1\nvariance = -1", "line 3"),
    ("mean = 9\nmedian = 9\nsource = 1", "both given"),
    ("mean = 9\nsource = 1\nbox = [[0, 1], [0, 1], [0, 1]]", "line 3: 'box' needs"),
    ("dim = 3", "can only be 2"),
])
def test_bad_files_are_refused(text, words):
    assert words in refused("stochastic", problem(text), "-o", "a.h5")


def test_an_unwritable_output_is_refused_before_the_solves():
    assert "cannot write" in refused("stochastic", "--source", "1/x1", "-o", "no/a.h5", code=3)


def test_memory_does_not_follow_the_number_of_points():
    # A child's peak starts at its parent's, so a small parent stands between it and pytest.
    parent = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
              "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)")

    def peak_kilobytes(growth):
        words = f"stochastic --method full --modes 10 --level 2 --cells 4 --growth {growth}"
        command = [sys.executable, "-c", parent, PROGRAMS / "hypercheb", *words.split()]
        return int(subprocess.check_output(command, env={"OMP_NUM_THREADS": "1"}).split()[-1])

    # The 18,601 solutions would take 43 MB.
    assert peak_kilobytes(20) < peak_kilobytes(2) + 4000


def test_the_study_has_the_reference_values(study):
    ours = cells(study("stochastic"))
    for case, integral, variance in [
        ("modes=10 level=3", 0.237334289, 2.775437e-5),
        ("modes=20 level=3", 0.237373947, 2.794911e-5),
    ]:
        assert ours["collocation-values", case, "full_integral"] == approx(integral, rel=1e-8)
        assert ours["collocation-values", case, "full_centre"] == approx(variance, rel=1e-6)
    # A million terms, whose plain sum would spoil the third digit.
    assert ours["uniform-cubature", "offset=8 level=5", "error"] == approx(2.53e-9, rel=2e-3)
    for preconditioner, steps in {
        "hats": [29, 67, 141, 282, 532, 1023, 1929],
        "wavelets-printed": [29, 84, 161, 316, 628],
        "wavelets-level": [29, 116, 160, 190, 215, 231, 244],
        "wavelets": [22, 57, 70, 75, 74, 84, 89],
        "multigrid": [1, 9, 10, 11, 11, 11, 12],
    }.items():
        cases = [f"preconditioner={preconditioner} level={level}" for level in range(len(steps))]
        assert [ours["cg-steps", case, "steps"] for case in cases] == approx(steps, rel=0.1)


@pytest.mark.parametrize("modes", [5, 10, 20])
def test_the_study_bears_out_what_it_says(study, modes):
    ours = cells(study("stochastic"))

    def cell(table, quantity, level=3):
        return ours["collocation-" + table, f"modes={modes} level={level}", quantity]

    assert cell("mean", "sparse_mean_l2") < 1.02 * cell("mean", "full_mean_l2")
    assert cell("mean", "sparse_unknowns") < cell("mean", "full_unknowns") / 20
    assert cell("variance", "sparse_variance_l2") > cell("variance", "full_variance_l2", level=2)
    for table in ["mean", "variance"]:
        for method in ["sparse", "full"]:
            error = cell(table, f"{method}_{table}_l2")
            assert error < cell("estimates", f"{method}_{table}_estimate") < 4 * error
            assert error < cell("sampled", f"sampled_{table}_l2")


def test_a_flag_for_the_median_overrides_a_mean_in_the_file():
    Path("p.toml").write_text('mean = 9\nsource = 1\ndistribution = "lognormal"\nlevel = 1')
    words = ["stochastic", "p.toml", "--modes", 1, "--median"]
    assert run_json(*words, 1)["integral"] == approx(2 * run_json(*words, 2)["integral"])


def test_the_least_growth_still_gives_two_nodes():
    words = "stochastic --level 1 --cells 4 --modes 2 --distribution lognormal --at 0 --growth"
    tiny, small = (run_json(*words.split(), growth, code=None) for growth in (1e-200, 0.5))
    assert tiny == small
