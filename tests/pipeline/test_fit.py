"""fit, points, eval and plot, on cases with known answers."""

import math
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from programs import PRECISIONS, needs_quad, refused, run, run_json


def fit(dim, formula, *flags, **options):
    return run_json("fit", "--dim", dim, "--function", formula, *flags, **options)


def save_samples(points, values, digits=17):
    formats = [f"%.{digits}g"] * points.shape[1] + ["%.17g"]
    np.savetxt("samples.csv", np.column_stack([points, values]), formats, delimiter=",")


def test_another_box_has_its_integral_and_gradient():
    found = fit(2, "x^2*y", "--box", "1:3,-2:5", "-o", "f.h5")
    assert found["integral"] == pytest.approx(91, 1e-13)
    assert found["box"] == [[1, 3], [-2, 5]]
    found = run_json("eval", "f.h5", "--at", "2,1", "--gradient")
    assert found["gradients"][0] == pytest.approx([4, 4], 1e-13)


def test_a_point_outside_is_refused_but_a_rounded_end_is_not():
    fit(1, "cos(x)", "-o", "f.h5")
    message = refused("eval", "f.h5", "--at", "pi")
    assert "3.14159" in message and "[-1, 1]" in message
    Path("points.txt").write_text("0\n\n2\n")
    assert "line 3" in refused("eval", "f.h5", "--file", "points.txt")
    found = fit(1, "cos(x)", "--box", "0:pi", "--at", repr(math.nextafter(math.pi, 4)))
    assert found["values"] == pytest.approx([-1], abs=1e-10)


def test_the_sensitivities_of_ishigami():
    found = fit(3, "sin(x) + 7*sin(y)^2 + 0.1*z^4*sin(x)", "--box", "-pi:pi")
    alone, both = (1 + math.pi**4 / 50) ** 2 / 2, 8 * math.pi**8 / 22500
    variance = alone + 49 / 8 + both
    assert [found["mean"], found["variance"]] == pytest.approx([3.5, variance], 1e-9)
    shares = np.array([[alone, 49 / 8, 0], [alone + both, 49 / 8, both]]) / variance
    assert np.allclose([found["sobol_first"], found["sobol_total"]], shares, rtol=0, atol=1e-9)


@needs_quad
def test_no_double_is_on_the_quad_path():
    flags = ["--precision", "quad", "--tolerance", "1e-32", "--at", "0.1"]
    found = fit(2, "exp(x + y)", *flags, number=Decimal)
    assert abs(found["integral"] - Decimal("5.524391382167262919124426955547492")) < 1e-31
    assert abs(found["values"][0] - Decimal("1.221402758160169833921071994639674")) < 1e-31


def test_a_noisy_model_stops_soon_and_is_still_saved():
    found = fit(1, "round(1e6*exp(x))/1e6", "--tolerance", "1e-14", "-o", "f.h5", code=1)
    assert not found["converged"] and found["samples"] < 3000
    assert 3e-7 < found["error_estimate"] < 5e-6
    assert "noisy" in run("eval", "f.h5", "--at", "0").stderr


def test_the_tolerance_holds_at_a_corner_that_is_asked_for():
    found = fit(8, "exp(sum(i, x[i])/Q)", "--tolerance", "1e-6", "--at", "1")
    assert abs(found["values"][0] - math.e) <= found["error_estimate"] * 1.001 < 1e-5


@pytest.mark.parametrize("precision", PRECISIONS)
def test_a_saved_fit_gives_the_same_digits(precision):
    flags = ["--precision", precision, "--at", "0.3,-0.7"]
    found = fit(2, "exp(x)*sin(y)", *flags, "-o", "f.h5", number=str)
    assert run_json("eval", "f.h5", *flags[2:], number=str)["values"] == found["values"]
    Path("f.h5").write_bytes(Path("f.h5").read_bytes()[:-40])
    assert "damaged" in refused("eval", "f.h5", "--at", "0", code=3)


@pytest.mark.parametrize(
    "shape, kind", [("total", "leja"), ("tensor", "gauss"), ("total", "sobol")]
)
def test_a_model_that_runs_elsewhere(shape, kind):
    basis = ["--box", "0:1,-pi:0", "--shape", shape, "--level", 16]
    run("points", "--dim", 2, *basis, "--points", kind, "--with-weights", "-o", "points.csv")
    table = np.loadtxt("points.csv", delimiter=",", skiprows=1)
    np.random.default_rng(1).shuffle(table)
    values, exact = np.exp(table[:, 0]) * np.sin(table[:, 1]), -2 * (math.e - 1)
    assert table[:, 2] @ values == pytest.approx(exact, abs=1e-10)

    save_samples(table[:, :2], values, digits=17 if kind == "sobol" else 5)
    for flags in [basis, basis[:2]]:
        found = run_json("fit", "--data", "samples.csv", *flags)
        assert found["integral"] == pytest.approx(exact, abs=1e-10)


def test_scattered_samples_get_an_honest_estimate():
    random = np.random.default_rng(2)
    points, fresh = random.uniform(-1, 1, (2, 600, 3))
    save_samples(points, np.cos(points.sum(axis=1)) + random.normal(0, 1e-4, 600))
    estimate = run_json("fit", "--data", "samples.csv", "-o", "f.h5")["error_estimate"]
    np.savetxt("fresh.txt", fresh, header="600 3", comments="")
    values = np.array(run("eval", "f.h5", "--file", "fresh.txt").stdout.split(), dtype=float)
    assert estimate / 10 < np.abs(values - np.cos(fresh.sum(axis=1))).max() < 10 * estimate < 0.3

    save_samples(np.abs(points), points[:, 0])
    assert "set --box" in run("fit", "--data", "samples.csv").stderr
    half = points[points.sum(axis=1) < 0]
    save_samples(half, 1 / (4 - half.sum(axis=1)))
    assert "part of the box empty" in run("fit", "--data", "samples.csv").stderr


def test_a_header_cannot_change_the_meaning_of_a_column():
    points = np.random.default_rng(3).uniform(-1, 1, (40, 2))

    def save(header, table):
        np.savetxt("t.csv", table, delimiter=",", header=header, comments="")

    samples = np.column_stack([points, points[:, 1]])
    for header in ["x1,x2,f", "X0,X1,y", "x,y,z", "height,weight,f", "a,b,weight", "t,x1,f"]:
        save(header, samples)
        found = run_json("fit", "--data", "t.csv", "-o", "f.h5")
        assert found["sobol_first"] == pytest.approx([0, 1], abs=1e-12), header
    for header in ["y,x,f", "f,x,y", "x3,x1,x2"]:
        save(header, samples)
        assert "column 1" in refused("fit", "--data", "t.csv")

    save("f,x1,weight", samples)
    assert "then the value" in refused("fit", "--data", "t.csv")
    save("f,x2,x1", samples[:, ::-1])
    moved = run_json("fit", "--data", "t.csv", "-o", "f.h5")
    assert all(moved[key] == found[key] for key in ["integral", "sobol_first", "error_estimate"])
    save("x2,x1", points)
    assert run_json("eval", "f.h5", "--file", "t.csv")["values"] == pytest.approx(points[:, 0])


def test_a_doubtful_number_comes_with_a_warning():
    assert "raise --level" in fit(2, "exp(x + y)", "--level", 2)["warnings"][0]
    assert not fit(2, "exp(x + y)", "--level", 12)["warnings"]
    peak = fit(3, "exp(-x - y - z)", "--box", "0:100", "--tolerance", "1e-3")
    assert peak["integral"] == pytest.approx(1, rel=1e-2) and not peak["warnings"]
    peak = fit(3, "exp(-x - y - z)", "--box", "0:100", "--tolerance", 1e-3, "--max-samples", 16000,
               "--method", "sparse")
    assert peak["converged"] and "no correct digit" in peak["warnings"][0]
    assert "Sobol" in fit(2, "1e15 + 2*x + y")["warnings"][0]
    assert not fit(2, "1e15")["warnings"]


@pytest.mark.parametrize(
    "words, message",
    [
        ("--dim 1 --function x --box 5:4", "axis 1"),
        ("--dim 2 --function x --box 0:1,1:1", "axis 2"),
        ("--dim 1 --function log(x)", "at the point"),
        ("--dim 1 --function sine(x)", "'sin"),
        ("--dim 1 --function sin((x)", "^"),
        ("--dim 3 --function x4", "x4"),
        ("--dim 3 --function x --at 0,1", "2 entries in 3 dimensions"),
        ("--dim 1 --function x --tolerance 1e-20", "--precision quad"),
        ("--dim 1 --function x --shape total", "needs --level"),
        ("--dim 1 --function x --gradient", "add --at"),
        ("--data nan.csv", "line 2"),
        ("--data ragged.csv", "line 3"),
        ("--data few.csv --shape total --level 3", "too few samples"),
        ("--data few.csv", "too few samples"),
    ],
)
def test_bad_input_is_exit_2(words, message):
    Path("nan.csv").write_text("0,1\n0.5,NaN\n1,2\n")
    Path("ragged.csv").write_text("0,1\n0.5,2\n1\n")
    Path("few.csv").write_text("0.1,0.2,1\n0.5,0.7,2\n")
    assert message in refused("fit", *words.split(), "-o", "f.h5")


def test_plots_are_svg_with_the_users_title():
    fit(3, "sin(3*x)*y + z", "-o", "f.h5")
    for axes in ["2", "1,3"]:
        run("plot", "f.h5", "--axes", axes, "--at", "0.5", "--title", "<`a`>", "-o", "plot.svg")
        texts = list(ElementTree.parse("plot.svg").getroot().itertext())
        assert "<`a`>" in texts and f"x{axes[-1]}" in texts
    assert "numbered 1 to 3" in refused("plot", "f.h5", "--axes", "1,4", "-o", "other.svg")
    assert "SVG" in refused("plot", "f.h5", "-o", "other.png")
