"""Inputs on which sampling alone, or two solutions that agree, would give a wrong number."""

import math
import shlex
from pathlib import Path

import pytest

from programs import needs_quad, run, run_json

BALL = "sum(i,(x[i]-0.3)^2)"
PULSE = math.acos(1 - 1e-6) / 200  # The half-width of those of cos(200*x) > 1 - 1e-6.


def answer(line, code=None):
    return run_json(*shlex.split(line), code=code)


def said(result):
    return " ".join(result["warnings"])


def check_honest(result, found, true, scale=1):
    assert math.isfinite(result["error_estimate"])
    assert abs(found - true) <= 10 * result["error_estimate"] * scale


@pytest.mark.parametrize("line, true, cause", [
    (f"--dim 3 --source '{BALL}<0.1^2' --at 0.3 --max-samples 300000", 4.64614583e-3, "a jump"),
    (f"--dim 2 --source '{BALL}<0.03^2' --at 0.3 --max-samples 300000", 1.76720927e-3, "a jump"),
    (f"--dim 20 --source '1+100*exp(-20*sqrt({BALL})^2)' --at 0.3 --max-samples 5000",
     0.19835520, "narrow peak"),
    ("--dim 1 --box 0:1 --source '1+1e14*exp(-1e28*(x-0.3)^2)' --at 0.7", 0.264521, "narrow peak"),
    ("--dim 1 --box 0:1 --source '1+x^-0.99/1e3' --neumann 0 --reaction 1 --at 0.5 "
     "--tolerance 1e-2", 1.096, "unbounded"),
    ("--dim 1 --source '1+1e9*exp(-1e18*(x-0.3)^2)' --at 0 --precision single --tolerance 1e-2",
     1.1204, "narrow peak"),
])
def test_what_the_solver_cannot_resolve_fails_with_its_cause(line, true, cause):
    result = answer("poisson " + line, code=1)
    check_honest(result, result["values"][0], true)
    assert cause in said(result)


@pytest.mark.parametrize("line, true", [
    ("--dim 2 --box 0:1,0:1e4 --source 1 --at 0.5,0.5 --tolerance 1e-4", 0.0982247864912),
    ("--dim 1 --dirichlet 1 --reaction 1e8 --at 1 --gradient --precision single", 1),
    ("--dim 2 --source '(abs(x-0.05)<0.002)/0.004' --at 0.05,0 --tolerance 1e-2", 0.33672450),
    ("--dim 1 --dirichlet 1 --reaction 1e14 --at 1-2^-23", math.exp(-1e7 / 2**23)),
    ("--dim 1 --neumann 1e7 --reaction 1e14 --at 1 --tolerance 1e-2", 1),
    ("--dim 2 --dirichlet 'x2_max:abs(x-0.2)<1e-6' --at 0.2,1-1e-6 --tolerance 1e-2", 0.5),
    ("--dim 1 --source '1/sqrt(abs(x-0.3)+1e-30)' --at 0 --tolerance 1e-3", 1.15950),
])
def test_a_layer_that_low_degrees_ignore_is_resolved(line, true):
    result = answer("poisson " + line, code=0)
    check_honest(result, result["values"][0], true)
    assert result["values"][0] == pytest.approx(true, rel=1e-2)


@pytest.mark.parametrize("line, true", [
    ("--box 0:1 --source '10*x-floor(10*x)<1e-4' --at 0.5", 1.25e-5),
    ("--box 0:1 --source '4*x-floor(4*x)<1e-5' --at 0.5", 1.25e-6),
    ("--source 'cos(200*x)>1-1e-6' --at 0",
     PULSE * sum(1 - abs(k) * math.pi / 100 for k in range(-31, 32)) - PULSE**2 / 2),
    ("--source 'exp(-1e9*(x^2-0.25)^2)' --at 0", math.sqrt(math.pi / 1e9) / 2),
])
def test_every_pulse_of_a_train_is_found(line, true):
    result = answer("poisson --dim 1 --tolerance 1e-2 " + line)
    check_honest(result, result["values"][0], true)
    assert result["values"][0] == pytest.approx(true, rel=0.05)


def test_a_layer_away_from_the_points_counts_in_the_mean():
    result = answer("poisson --dim 1 --dirichlet 1 --reaction 1e14 -o u.h5", code=0)
    assert result["mean"] == pytest.approx(1e-7, rel=1e-8) and result["warnings"] == []
    assert answer("eval u.h5 --at 1")["values"] == pytest.approx([1], abs=result["error_estimate"])


def test_data_with_very_many_terms_says_that_it_covers_the_inner_part():
    answer("poisson --dim 3 --source '1/(1+x^2+y^2+z^2)' -o u.h5", code=0)
    assert "outer 5%" in run("eval", "u.h5", "--at", 0.99, "--gradient").stderr


def test_the_estimate_covers_a_peak_that_no_fixed_probe_sees():
    result = answer(f"poisson --dim 50 --source 'exp(-10*{BALL})' -o u.h5", code=0)
    value = float(run("eval", "u.h5", "--at", 0.3).stdout)
    # In all of space it is the integral of (1 + 40 t)^-25 over t; the faces take 3e-9 of that.
    assert value == pytest.approx(1 / 960, rel=1e-8)
    assert result["error_estimate"] > 1e-15 * value


def test_the_estimate_covers_a_peak_on_a_face():
    result = answer(f"poisson --dim 30 --dirichlet 'x1_max:exp(-10*({BALL}-(x-0.3)^2))' "
                    "--tolerance 1e-6 -o u.h5", code=0)
    value = float(run("eval", "u.h5", "--at", "0.95" + ",0.3" * 29).stdout)
    assert 0.1 < value < 1
    assert result["error_estimate"] > 1e-15 * value


def test_a_split_whose_weight_underflows_is_not_taken_for_zero():
    source = "exp(-7000*(sum(i,x[i]^2)-0.6*sum(i,x[i])+0.27))"
    result = answer(f"poisson --dim 3 --source '{source}' --at 0.3 --max-samples 5000", code=1)
    check_honest(result, result["values"][0], 1 / 14000)


@pytest.mark.parametrize("line, true, volume", [
    (f"--dim 5 --function '{BALL}<0.3^2' --max-samples 20000", 0.01279101, 32),
    ("--dim 1 --box -1e6:1e6 --function 'x*exp(-(x-800)^2/2)/sqrt(2*pi)' --method sparse", 800,
     2e6),
])
def test_a_fit_that_misses_a_feature_says_where(line, true, volume):
    result = answer("fit " + line, code=1)
    check_honest(result, result["integral"], true, volume)
    assert "narrow peak, a jump or a kink near" in said(result)


def test_a_fit_resolves_a_peak_that_its_samples_missed():
    result = answer("fit --dim 1 --box -1e6:1e6 --function 'x*exp(-(x-800)^2/2)/sqrt(2*pi)'",
                    code=0)
    assert result["integral"] == pytest.approx(800, rel=1e-12)
    result = answer("fit --dim 1 --function 'sin(x)+exp(-2e5*(x-0.31)^2)' --tolerance 1e-3", code=0)
    assert result["integral"] == pytest.approx(math.sqrt(math.pi / 2e5), rel=1e-2)


def test_a_given_basis_is_checked_at_the_features_too():
    result = answer(f"fit --dim 4 --function '{BALL}<1e-4' --level 4", code=0)
    assert result["error_estimate"] == pytest.approx(1)
    assert "not resolved" in said(result)


@needs_quad
def test_a_fit_that_saw_only_the_tails_of_a_peak_can_be_saved():
    answer("fit --dim 1 --function 'exp(-1e5*(x-0.3)^2)' --level 3 --precision quad -o f.h5", 0)
    assert "not resolved" in run("eval", "f.h5", "--at", 0.3).stderr


def test_a_removable_singularity_is_no_feature():
    result = answer("fit --dim 1 --function '(exp(x-0.3)-1)/(x-0.3)'", code=0)
    assert result["warnings"] == []


def test_an_offset_does_not_hide_the_variation():
    line = "fit --dim 3 --box -pi:pi --function '101325+sin(x)+7*sin(y)^2+0.1*z^4*sin(x)' "
    result = answer(line + "--tolerance 1e-4", code=0)
    assert result["sobol_total"] == pytest.approx([0.5576, 0.4424, 0.2437], abs=2e-3)
    assert result["warnings"] == []
    for starved in "--tolerance 1e-4 --max-samples 60 --method sparse", "--level 3 --shape total":
        assert "beside the standard deviation" in said(answer(line + starved + " -o f.h5"))
        assert "beside the standard deviation" in run("eval", "f.h5", "--at", 0).stderr
        assert "beside the standard deviation" in run("plot", "f.h5", "-o", "f.svg").stderr


def test_good_statistics_cost_little_more_than_the_tolerance_at_a_kink():
    result = answer("fit --dim 2 --function 'abs(x-y)' --tolerance 3e-2", code=0)
    assert result["variance"] == pytest.approx(2 / 9, rel=1e-2)
    assert result["samples"] < 50000


def test_samples_on_the_sides_of_a_square_say_nothing_of_its_middle():
    steps = [math.sin(k * k) for k in range(1, 51)]
    sides = [(s, e) for s in steps[:25] for e in (-1, 1)] + [(e, s) for s in steps for e in (-1, 1)]
    Path("sides.csv").write_text("".join(f"{x},{y},{x + y}\n" for x, y in sides))
    assert "degree 4" in said(answer("fit --data sides.csv"))


@pytest.mark.parametrize("scale, precision, word", [
    ("1e-170", "double", "underflows"), ("1e170", "double", "overflows"),
    ("1e-25", "single", "underflows"), ("1e25", "single", "overflows"),
])
def test_sobol_indices_do_not_depend_on_the_scale(scale, precision, word):
    result = answer(f"fit --dim 2 --function '{scale}*(x+2*y)' --precision {precision}", code=0)
    assert result["sobol_first"] == pytest.approx([0.2, 0.8], abs=1e-6)
    assert "variance " + word in said(result)


def test_a_value_below_the_estimate_is_marked_but_a_plain_zero_is_not():
    result = answer("fit --dim 1 --box 0.05:1 --function 'exp(2/x)*cos(1/x)' --at 0.9 -o f.h5", 0)
    check_honest(result, result["values"][0], 4.094)
    assert "below the error estimate" in said(result)
    assert "below the error estimate" in run("eval", "f.h5", "--at", 0.9).stderr
    assert run("eval", "f.h5", "--at", 0.05).stderr == ""
    assert answer("fit --dim 2 --function 'sin(x-0.3)*exp(y)' --at 0.3", 0)["warnings"] == []


@pytest.mark.parametrize("formula", ["sin(-pi+x)+sin(-pi-x)", "(1e17+x)-1e17", "1e20+x"])
def test_rounding_is_named_as_the_cause(formula):
    words = said(answer(f"fit --dim 1 --function '{formula}'"))
    assert "rounding" in words and "kink" not in words


RANDOM = "stochastic --box 0:1 --distribution lognormal --variance 1e-6 --modes 1 --at 0.75,0.5 "


def test_a_barrier_that_both_meshes_miss_is_named():
    result = answer(RANDOM + "--mean '1-0.9999*(abs(x-0.52)<0.005)' --source 'x<0.5'", code=0)
    check_honest(result, result["means"][0], 8.69e-5, result["means"][0])
    assert "does not resolve the coefficient" in said(result)


@pytest.mark.parametrize("source", ["1+cos(320*pi*x)", "(x-0.503)^2+(y-0.503)^2<1e-6"])
def test_a_source_that_both_meshes_alias_or_miss_is_named(source):
    result = answer(RANDOM + f"--mean 1 --source '{source}'", code=0)
    assert 0.5 <= result["error_estimate"] < math.inf
    assert "does not resolve the source" in said(result)


@pytest.mark.parametrize("level", [2, 3])
def test_a_speck_at_a_vertex_counts_in_both_estimates(level):
    source = "1+1e6*((x-0.52)^2+(y-0.53)^2<1e-6)"
    result = answer(RANDOM + f"--mean 1 --source '{source}' --level {level}", code=0)
    assert min(result["error_estimate"], result["variance_error_estimate"]) > 1


@pytest.mark.parametrize("method", ["sparse", "full"])
def test_two_levels_with_the_same_nodes_do_not_vouch_for_each_other(method):
    # a = 1.1 + y is constant in space, so u is the torsion function over a.
    result = answer("stochastic --box 0:1 --modes 1 --source 1 --at 0.5 --covariance gaussian "
                    "--correlation-length 1000 --mean 1.1 --level 4 --growth 0.5 "
                    f"--method {method}")
    check_honest(result, result["means"][0], 0.0736714 * math.log(21) / 2, result["means"][0])
