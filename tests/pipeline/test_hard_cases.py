"""Hard problems at default settings, against values from mpmath at 20 to 40 digits, with no mesh.

Unless a case says otherwise, the box is [0, 1]^Q and u = 0 on every face.
"""

import json
from math import pi, sqrt

import pytest

from programs import refused, run, run_json

BRICK = "prod(i,(0.25<x[i])*(x[i]<0.625))"
COLUMN = "prod(i,2,3,(0.125<x[i])*(x[i]<0.5))"
LAYERS = "1+999*(x1>=0.5)"

# A name, the command, and u at its point.
VALUES = [
    # Heat kernels by images and sine series, integrated over t.
    ("edge", "poisson --dim 3 --source 1 --at 1e-6,1e-6,0.5", 8.45785748390e-12),
    ("held face", "poisson --dim 3 --dirichlet x1_min:1 --at 0.001,0.002,0.5", 7.04827747053e-01),
    ("periodic", f"poisson --dim 3 --periodic x2,x3 --source {COLUMN} --at 0.5,0,0",
     1.39660357268e-02),
    ("negative c", "poisson --dim 3 --reaction -29 --source 1 --at 0.5", 3.37090797261e+00),
    # Sine series, with a closed form along the last axis.
    ("indefinite", "poisson --dim 3 --reaction -400 --source 1 --at 0.3,0.4,0.5",
     -7.07394964302e-03),
    # The Laplace transform of the first axis, inverted by a Talbot rule; images for the others.
    ("layered", f"poisson --dim 3 --diffusion {LAYERS} --source {LAYERS} --at 0.25,0.5,0.5",
     4.48867188986e-02),
    # Images of the drifting heat kernel, integrated over t.
    ("drift", "poisson --dim 2 --drift 100 --source 1 --at 0.99,0.5", 3.19651555659e-03),
    # One axis's survival from Kummer's function by a Talbot rule, to the power Q, integrated.
    ("exit time", "poisson --dim 100 --box -1:1 --drift 10*x[i] --source 1 --at 0",
     1.43708281292e-01),
    # Images and sine series.
    ("cooling", "heat --dim 100 --initial 1 --time 0.01 --at 0.5", 9.21803185041e-01),
    # Images and sine series, with tanh-sinh quadrature of Duhamel's integral.
    ("driven face", "heat --dim 3 --dirichlet x1_min:sin(50*t) --time 0.25 --at 0.125,0.5,0.5",
     -3.32431168279e-01),
    # It agrees with the sine series of a half-infinite strip.
    ("long box", "poisson --dim 2 --box 0:1,0:1e4 --source 1 --at 0.5", 9.82247864912e-02),
]

# The same for du/dx1. Heat kernels by images and sine series, integrated over t.
SLOPES = [
    ("face", "poisson --dim 3 --source 1 --at 0,0.5,0.5", 2.81873314215e-01),
    ("brick", f"poisson --dim 3 --source {BRICK} --at 0.250001,0.249999,0.5", 4.57060202328e-02),
    ("thin layer", "poisson --dim 3 --reaction 1e8 --source 1 --at 1e-4,2e-4,2e-4",
     2.80445595290e-05),
    ("narrow source", "poisson --dim 2 --source exp(-sum(i,(x[i]-0.3)^2)/1e-8) --at 0.3001,0.3",
     -3.16024836649e-05),
    # It agrees with the inverse Laplace transforms of tests/hunt.
    ("face in 100", "poisson --dim 100 --source 1 --at 0" + 99 * ",0.5", 1.36562013660e-01),
]


def cases(table):
    return pytest.mark.parametrize("command, value", [pytest.param(*row, id=name)
                                                      for name, *row in table])


def solve(command):
    found = run_json(*command.split(), *([] if "--box" in command else ["--box", "0:1"]))
    assert found["converged"]
    return found


def near(value):
    return pytest.approx(value, rel=1e-8, abs=0)


@cases(VALUES)
def test_a_value(command, value):
    assert solve(command)["values"] == near([value])


@cases(SLOPES)
def test_a_slope(command, value):
    assert solve(command + " --gradient")["gradients"][0][0] == near(value)


def test_a_mean_in_100_dimensions():
    # Heat kernels by images and sine series, integrated over t.
    assert solve("poisson --dim 100 --source 1")["mean"] == near(3.81187227430e-05)


def test_a_triple_eigenvalue():
    # Roots of the cross product of Airy functions, summed over the axes.
    found = solve("eigen --dim 3 --reaction 100*sum(i,x[i]) --count 4")
    assert found["eigenvalues"][1:] == near(3 * [1.92165206101e+02])


def test_a_disc_does_not_separate_and_gets_an_honest_estimate():
    # It agrees with Green's function of the square and Newton's theorem, as in tests/hunt.
    done = run("poisson", "--dim", 2, "--source", "(x-0.3)^2 + (y-0.3)^2 < 0.03^2", "--box", "-1:1",
               "--at", 0.3, "--json", code=None)
    found = json.loads(done.stdout)
    assert done.returncode == (0 if found["converged"] else 1)
    error = abs(found["values"][0] - 1.76720927226e-03) - 5e-15  # The value has twelve digits.
    assert error <= found["value_error_estimates"][0] < float("inf")
    assert error <= found["error_estimate"] < float("inf")


def doubted(command):
    """The result of a command that must own up to missing its tolerance."""
    found = run_json(*command.split(), code=1)
    assert found["warnings"]
    return found


@pytest.mark.parametrize("mass, value", [(-4, -3.35412), (4, 4.27891)])
def test_an_eigenvalue_feels_a_narrow_well(mass, value):
    # For a delta function, k (cot 1.3k + cot 0.7k) = -mass. The width moves that by 1e-5.
    well = f"{mass}e6*exp(-1e12*(x-0.3)^2)/sqrt(pi)"
    found = solve(f"eigen --dim 1 --box -1:1 --reaction {well}")
    assert found["eigenvalues"] == pytest.approx([value], abs=3e-5)


# On a half-line the flux is the half derivative of the data in t.
@pytest.mark.parametrize("data, time, flux", [
    ("exp(1e6*(t-1))", 1, 1000),
    ("max(0,t-0.999999)", 1, 2 * sqrt(1e-6 / pi)),
    ("t", 1e-3, 2 * sqrt(1e-3 / pi)),
    ("1", 1e-3, 1 / sqrt(1e-3 * pi)),
])
def test_the_flux_of_data_that_has_just_changed(data, time, flux):
    found = solve(f"heat --dim 1 --dirichlet x1_min:{data} --time {time} --flux x1_min")
    assert abs(found["fluxes"][0] - flux) <= found["flux_error_estimate"] < 1e-9 * flux


@pytest.mark.parametrize("step, allowed", [(1e-5, 0.05), (1e-9, 0.01)])
def test_the_flux_of_a_step_below_the_tolerance(step, allowed):
    found = solve(f"heat --dim 1 --dirichlet x1_min:1+{step}*(t>1-2^(-36)) --dirichlet x1_max:1 "
                  "--initial 1 --time 1 --flux x1_min --tolerance 1e-4")
    error = abs(found["fluxes"][0] - step * 2**18 / sqrt(pi))
    assert error <= found["flux_error_estimate"] < allowed


@pytest.mark.parametrize("command", ["poisson --neumann x1_min:5",
                                     "heat --time 1 --neumann x1_min:t<0.5"])
def test_no_flux_passes_where_the_diffusion_vanishes(command):
    assert "no flux can pass" in refused(*f"{command} --dim 1 --box 0:1 --diffusion x".split())


def test_the_rounding_of_a_short_pulse_is_counted():
    found = doubted("heat --dim 1 --box 0:1 --neumann 0 --source 1e10*(t>0.3)*(t<0.3+1e-10) "
                    "--time 1 --at 0.5")
    assert abs(found["values"][0] - 1) <= found["error_estimate"] < 1e-5


def test_the_rounding_of_a_thin_well_is_counted():
    # As above: k (cot 0.3k + cot 0.7k) = 2.
    found = doubted("eigen --dim 1 --box 0:1 --reaction -1e10*(abs(x-0.3)<1e-10)")
    assert abs(found["eigenvalues"][0] - 6.69673310) <= found["error_estimate"] < 1e-5


def test_a_thin_layer_of_reaction_acts_as_a_robin_face():
    command = "poisson --dim 1 --box 0:1 --source 1 --neumann x1_min:0 --at 0 --reaction "
    assert solve(command + "1e12*exp(-1e12*x)")["values"] == near([0.25])
    assert "too thin" in refused(*(command + "1e40*exp(-1e40*x)").split())


@pytest.mark.parametrize("command, value", [
    ("poisson --source 1+1e40*exp(-1e40*x) --neumann x1_min:0", 0.875),
    ("poisson --source 1+1e15*exp(-1e15*x) --neumann x1_min:0 --precision single", 0.875),
    ("poisson --source 1+1e20*exp(-1e20*(1-x)) --neumann x1_max:0", 0.875),
    ("heat --source 1+1e40*exp(-1e40*t) --neumann 0 --time 1", 2),
])
def test_a_layer_too_thin_to_sample_is_counted(command, value):
    found = doubted(command + " --dim 1 --box 0:1 --at 0.5")
    assert abs(found["values"][0] - value) <= found["error_estimate"]


def test_a_step_at_the_very_end_is_no_layer():
    assert solve("heat --dim 1 --source (t>=1)+(x<=0) --time 1 --at 0.5")["values"] == [0]
