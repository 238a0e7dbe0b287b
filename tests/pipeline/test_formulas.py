"""Constants, pasted formulas, and the dimension of a box, through the programs."""

import math
from decimal import Decimal
from pathlib import Path

import pytest
from pytest import approx

from programs import chain, needs_quad, refused, run, run_json

WAVE = """
box = [[0, "L"], [0, 1]]
source = "(k² + π²)·sin(k·x)·sin(π·y)"
exact = "sin(k*x)*sin(pi*y)"
[let]
L = 2
k = "pi/L"
"""


def problem(text):
    Path("problem.toml").write_text(text, encoding="utf-8")
    return "problem.toml"


def test_a_fit_takes_constants_in_its_formula_box_and_points():
    result = run_json("fit", "--let", "a=3", "--let", "b=a/2, gamma=max(a, 4)", "--box", "0:a,0:b",
                      "--function", "gamma*x_1.*np.exp(-x_2)", "--at", "b,b/3")
    assert result["dim"] == 2
    assert result["values"] == approx([6 * math.exp(-0.5)], rel=1e-9)
    assert result["integral"] == approx(18 * (1 - math.exp(-1.5)), rel=1e-9)


@needs_quad
def test_a_constant_has_every_digit_of_quad():
    result = run_json("fit", "--let", "a=0.1", "--dim", 1, "--box", "0:a", "--function", "a*x",
                      "--precision", "quad", number=Decimal)
    assert abs(result["integral"] - Decimal("0.0005")) < Decimal("1e-35")


@needs_quad
def test_a_flag_changes_a_constant_of_the_file_and_those_that_use_it():
    result = run_json("poisson", problem(WAVE), "--let", "L=3", "--let", "θ=0.5", "--at", "L/2,θ",
                      "--check-rounding", "-o", "u.h5")
    assert result["values"] == approx([1], rel=1e-9)
    assert result["integral"] == approx(12 / math.pi**2, rel=1e-9)
    assert "L=3, k=pi/L, θ=0.5" in run("info", "u.h5").stdout


def test_the_stages_record_their_constants(tmp_path):
    chain(tmp_path, "--dim 2 --level 12 --shape total",
          problem=f"--problem {problem(WAVE)} --let L=3 --let θ=1")
    assert float(run("eval", "solution.h5", "--at", "1.5,0.5").stdout) == approx(1, rel=1e-5)
    assert "problem file" in refused("quadrature.h5", "--problem", "f1", "--let", "a=1", "-o",
                                     "other.h5", program="assemble")


def test_heat_and_eigen_take_constants_everywhere():
    flags = ["--let", "L=2", "--let", "D=0.25", "--box", "0:L,0:L", "--diffusion", "D"]
    rate = 0.25 * 2 * (math.pi / 2) ** 2
    assert run_json("eigen", *flags, "--reaction", "L")["eigenvalues"] == approx([rate + 2])
    result = run_json("heat", *flags, "--initial", "prod(i, sin(pi*x[i]/L))", "--time", "2*D",
                      "--at", "L/2")
    assert result["values"] == approx([math.exp(-rate / 2)], rel=1e-8)


def test_a_breakpoint_sees_every_constant():
    words = "fit --dim 1 --let a=2 --let b=0.5 --function a*abs(x-b) --breakpoint x1:b"
    assert run_json(*words.split())["integral"] == pytest.approx(2.5)


def test_points_take_their_dimension_from_the_box():
    table = run("points", "--let", "h=2", "--box", "0:h,0:1,0:1", "--level", 1).stdout
    assert table.splitlines()[0] == "x1,x2,x3"


def test_if_splits_and_its_breakpoint_is_found():
    result = run_json("fit", "--dim", 20, "--box", "0:1", "--function",
                      "if(x > 0.3, sqrt(x - 0.2)*prod(i, 2, Q, 0.5 + x[i]), log(0.4 - x))")
    root, logarithm = (0.8**1.5 - 0.1**1.5) / 1.5, 0.4 * math.log(0.4) - 0.1 * math.log(0.1) - 0.3
    assert result["integral"] == approx(root + logarithm, rel=1e-10)


def test_if_gives_two_materials():
    # The flux is constant, and the resistance is 0.3/1 + 0.7/10.
    result = run_json("poisson", "--dim", 1, "--box", "0:1", "--diffusion", "if(x < 0.3, 1, 10)",
                      "--dirichlet", "x", "--at", 0.3)
    assert result["values"] == approx([0.3 / 0.37], rel=1e-10)


def test_bessel_functions_solve_their_equation():
    result = run_json("poisson", "--box", "0.5:4,0:1", "--reaction", -1, "--dirichlet",
                      "besselj(0, hypot(x, y))", "--tolerance", 1e-7, "--at", "0.8,0.6")
    assert result["values"] == approx([0.7651976865579666], rel=1e-7)


@pytest.mark.parametrize("words, message", [
    ("fit --function a --dim 1 --let a", "--let needs NAME=VALUE"),
    ("fit --function 1 --dim 1 --let Q=2", "--let: 'Q' cannot name a constant"),
    ("fit --function 1 --dim 1 --let a=x", "a constant is needed"),
    ("fit --function k*x --dim 1", "--let names a constant"),
    ("fit --function x --box 0:1", "--dim is required"),
    ("fit --function x --box 0:1,0:1 --dim 3", "2 entries in 3 dimensions"),
    ("poisson --dim 2 --let x2=1", "--let: 'x2' cannot name a constant"),
    ("poisson --dim 2 --let a=1 --let a=2", "'a' twice"),
    ("poisson --dim 2 --let i=1 --drift x[i]", "'i' is the axis"),
    ("poisson --box 0:1 --source 1", "--dim or a problem file"),
    ("heat --dim 2 --let t=1 --time 1", "'t' is the time"),
    ("fit --dim 1 --box -0.001:1 --function sqrt(x)^2", "nan at"),
    ("fit --dim 1 --function 2.*sinc(x)", "MATLAB"),
    ("poisson --dim 2 --source 1 --diffusion if(y>0.5,2+x,1)", "couples"),
    ("poisson --dim 2 --drift 1,0", "each:1,0"),
    ("stochastic --let a=1/0", "must be finite"),
])
def test_a_bad_formula_constant_or_dimension_is_refused(words, message):
    assert message in refused(*words.split())


@pytest.mark.parametrize("text, message", [
    ("dim = 1\n[let]\na = 2\nsource = 1", "line 4: 'source' is a key of the problem"),
    ("dim = 1\n[let]\na = 'b'\nb = 1", "line 3: the constant 'a'"),
    ("dim = 1\nlet = 3", "line 2"),
    ("box = [0, 1]", "'dim'"),
])
def test_a_bad_table_of_constants_names_its_line(text, message):
    assert message in refused("poisson", problem(text))
