"""The Python package of release 1.1: its calls, keywords, attributes and pickles.

This file is never edited, and must pass with every later release, which may add to them.
"""

import inspect
import math
import pickle
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import hypercheb as hc
from hypercheb.sklearn import ChebyshevRegressor

STORED = Path(__file__).parents[2] / "fixtures/release-1.1"

# The arguments that may be given by position, and after the * the other keywords.
SIGNATURES = {
    "assemble": "quadrature problem * integrals basis knots box source reaction dirichlet "
                "neumann robin let vectorized",
    "build_quadrature": "indices * points oversampling seed precision",
    "diff": "first second * only rtol atol",
    "eigen": "problem * count dim box diffusion drift reaction dirichlet neumann robin periodic "
             "breakpoint let vectorized tolerance precision",
    "fit": "function dim * box variables let vectorized tolerance max_samples method cover "
           "breakpoint at precision check_rounding model outputs runs jobs launcher batch_size "
           "level shape max_degree weights points oversampling seed basis",
    "fit_data": "X y * box variables x_columns y_columns dim let tolerance level shape "
                "max_degree weights basis at precision check_rounding",
    "generate_indices": "dim level * shape max_degree weights precision",
    "heat": "problem * initial time dim box source diffusion drift reaction dirichlet neumann "
            "robin periodic breakpoint let vectorized tolerance at flux exact max_samples "
            "precision check_rounding",
    "hydrogen": "dim * order count simplex shells centre radial_order first_radius growth "
                "layers max_iterations",
    "load": "path",
    "memory_budget": "",
    "points": "dim * box variables let count level shape max_degree weights points oversampling "
              "seed with_weights precision",
    "poisson": "problem * dim box source diffusion drift reaction dirichlet neumann robin "
               "periodic breakpoint let vectorized tolerance at flux exact max_samples "
               "precision check_rounding method level shape max_degree weights points "
               "oversampling seed",
    "reproduce": "study * out only precision fresh jobs launcher update_archive max_memory",
    "set_memory_budget": "size",
    "solve": "system",
    "stochastic": "problem * box source mean median reaction let vectorized distribution "
                  "covariance correlation_length variance modes level method growth cells "
                  "preconditioner combine samples seed",
}
MEMBERS = {
    "Accuracy": "boundary_residual converged cover edge_error error_estimate "
                "flux_error_estimate gradient_error_estimate is_unbounded limited_by magnitude "
                "mean_error_estimate relative_l2_error rms_error rounding_error samples "
                "tolerance true_error typical_error validation_samples",
    "Cell": "case printed quantity reason table text value verdict",
    "Change": "case change first quantity second table",
    "Conditioning": "digits_at_risk gram_kappa kappa residual",
    "Differences": "agree to_frame",
    "Eigenpairs": "converged eigenvalues error_estimate error_estimates plot save warnings",
    "Estimate": "error value",
    "Expansion": "basis coefficients indices",
    "Field": "accuracy box conditioning converged dim error_estimate exceeds expanded expansion "
             "fluxes gradient input_names integral mean method output output_names parameters "
             "plot plot_predicted plot_sobol precision quantile ranks save size "
             "sobol_error_estimate sobol_first sobol_second sobol_total std value_errors "
             "variables variance variance_error_estimate warnings",
    "HydrogenSpectrum": "eigenvalues exact levels radii relative_errors unknowns warnings",
    "Indices": "array parameters precision save size",
    "Moments": "plot save",
    "Quadrature": "coefficient_weights face gram_kappa indices load_weights parameters points "
                  "precision save weights",
    "Rule": "coefficient_weights gram_kappa indices load_weights points weights",
    "Study": "agree table tables to_frame",
    "System": "blocks indices load matrix parameters precision save",
}


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_call_takes_its_arguments(name):
    positional, _, keywords = (part.split() for part in SIGNATURES[name].partition("*"))
    signature = inspect.signature(getattr(hc, name))
    assert list(signature.parameters)[:len(positional)] == positional
    signature.bind(*positional, **dict.fromkeys(keywords))


@pytest.mark.parametrize("name", MEMBERS)
def test_a_class_has_its_members(name):
    kind = getattr(hc, name)
    assert set(MEMBERS[name].split()) <= {*dir(kind), *getattr(kind, "__annotations__", ())}


def test_fits():
    f = hc.fit(lambda X: 1 + X @ [1, 2], 2, box=(0, 1))
    assert f([1, 1]) == approx(4) and f([[0, 0], [1, 0]]) == approx([1, 2])
    assert f.gradient([[1, 1]]).shape == (1, 2) and f.sobol_first == approx([0.2, 0.8])
    assert f.converged is True and f.warnings == [] and f.quantile(0.5).value == approx(2.5, 0.01)
    f.save("f.h5")
    assert hc.load("f.h5").variance == approx(5 / 12)
    X = hc.points(2, box=(0, 1), count=40)
    assert hc.fit_data(X, f(X), box=(0, 1)).mean == approx(2.5)
    regressor = ChebyshevRegressor((0, 1), outside="raise", tolerance=None, level=1, shape="total")
    assert regressor.fit(X, f(X)).predict(X) == approx(regressor.field_(X))
    g = hc.fit({"u": "k*a", "v": "a - 2"}, variables={"a": "normal(3, 1)"}, let={"k": 2})
    assert g.mean == approx([6, 1]) and g([[1], [2], [3]]).shape == (3, 2)


def test_equations():
    u = hc.poisson(box=[(0, 1)], diffusion=[2], neumann={"x1_max": 3}, flux="x1_min")
    assert [u(1), *u.fluxes] == approx([3, -3])
    u = hc.heat(box=[(0, "pi")], source=lambda X, t: (1 + t) * np.sin(X[:, 0]), time=[1, 2])
    assert u(math.pi / 2) == approx([1, 2]) and u.output("t=2").dim == 1
    found = hc.eigen(box=[(0, "pi")], count=2)
    assert found.eigenvalues == approx([1, 4]) and found.modes.output_names == ["mode1", "mode2"]
    random = hc.stochastic(mean=9, source=9, modes=3, level=2)
    assert random.mean([0, 0]) == approx(0.295, 0.02) and random.variance([0, 0]) > 0
    assert 0 < random.captured_variance < 1 < random.least_coefficient and random.solves > 0
    assert len(random.eigenvalues) == 3 and random.warnings == []
    assert hc.hydrogen(3).exact[1] == 0.25


def test_the_paper():
    system = hc.assemble(hc.build_quadrature(hc.generate_indices(3, 5)), "f1")
    assert hc.solve(system).conditioning.kappa == approx(58.4297, 1e-5)
    study = hc.reproduce("paper", only="table-1", out="t")
    assert study.agree and study.differences.agree and study.verdicts == {"equal": 35}
    assert (study[0].case, study[0].value, study.folder.name) == ("dim=2 level=1", 4, "t")
    assert len(hc.diff(study.archives[0], study, only="table-1")) == 0


def test_errors_and_warnings():
    assert issubclass(hc.InputError, ValueError) and issubclass(hc.FileError, OSError)
    assert issubclass(hc.LimitError, MemoryError) and issubclass(hc.ConvergenceError, hc.Error)
    assert issubclass(hc.TableWarning, UserWarning) and hc.__version__
    with pytest.warns(hc.AccuracyWarning):
        assert hc.fit("exp(x)", 1, level=2, tolerance=1e-9).converged is False


def test_a_stored_pickle_opens():
    f, modes, random, indices, levels = pickle.loads((STORED / "results.pickle").read_bytes())
    assert f([0.3, 0.4]) == approx(1.1) and modes.eigenvalues == approx([1, 4])
    assert random.mean([0, 0]) == approx(0.295, 0.05) and indices.size == 8
    assert levels.exact[0] == 1
