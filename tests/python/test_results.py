"""Results in files, pickles, terminals, notebooks and plots."""

import pickle
import warnings
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import hypercheb as hc

X = np.random.default_rng(0).uniform(0.2, 0.8, size=(40, 2))
FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"

# How to make each kind of result, and the field in it.
KINDS = {
    "sparse": (lambda: hc.fit("exp(x*y)", dim=2), None),
    "train": (lambda: hc.fit("exp(x*y)", dim=2, method="train"), None),
    "laws": (lambda: hc.fit("3 + a*b", variables={"a": "normal(0,1)", "b": "gamma(2,1)"}), None),
    "regression": (lambda: hc.fit_data(X, X.prod(axis=1), box=(0.2, 0.8)), None),
    "poisson": (lambda: hc.poisson(dim=2, source=lambda X: 1 + X[:, 0] ** 2), None),
    "heat": (lambda: hc.heat(dim=2, initial="cos(pi*x/2)*cos(pi*y/2)", time=[0.1, 0.2]), None),
    "eigen": (lambda: hc.eigen(box=[(0, 1), (0, 2)], count=2), "modes"),
    "stochastic": (lambda: hc.stochastic(modes=3, level=2), "variance"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_result_survives_and_shows_itself(kind, command):
    make, part = KINDS[kind]
    result = make()
    field = getattr(result, part) if part else result
    result.save(Path("result.h5"))
    for copy in hc.load("result.h5"), pickle.loads(pickle.dumps(result)):
        assert type(copy) is type(result) and repr(copy) == repr(result)
        own = getattr(copy, part) if part else copy
        assert own.accuracy == field.accuracy
        assert_allclose(own(X), field(X), rtol=1e-13)
    assert_array_equal(pickle.loads(pickle.dumps(field)).box, field.box)

    name = field.output_names[-1]
    printed = command("eval", "result.h5", "--at=0.3,0.4", "--field", name)
    assert_allclose(printed["values"], field.output(name)([0.3, 0.4]), rtol=1e-13)
    assert repr(result).startswith(f"hypercheb.{type(result).__name__}\n")
    assert ElementTree.fromstring(result._repr_html_()).findall("tr")
    assert result.plot(axes=0).lines


def test_the_command_lines_file_opens_with_its_fluxes(command):
    printed = command("poisson", "--dim=2", "--source=1", "--flux=x2_max", "-o", "u.h5")
    assert_allclose([*hc.load("u.h5").fluxes, *printed["fluxes"]], -1, rtol=1e-7)


def test_loading_repeats_the_warnings():
    with pytest.warns(hc.AccuracyWarning):
        hc.fit("sin(40*x*y*z)", dim=3, max_samples=3000).save("f.h5")
    with pytest.warns(hc.AccuracyWarning) as told:
        f = hc.load("f.h5")
    assert [str(warning.message) for warning in told] == f.warnings
    assert f"warning         {f.warnings[0]}" in repr(f)


def test_a_point_that_the_estimate_does_not_cover_warns():
    with pytest.warns(hc.AccuracyWarning):
        u = hc.poisson(dim=2, dirichlet={"x1_min": 1})
    with pytest.warns(hc.AccuracyWarning, match="edge"):
        u([-1, -1])


def test_every_file_of_format_1_opens():
    paths = sorted(FIXTURES.glob("format-1/**/*.h5"))
    opened = set()
    for path in paths:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", hc.AccuracyWarning)
            try:
                opened.add(type(hc.load(path)))
            except hc.Error as error:
                assert "measurements" in str(error) or "no quad" in str(error)
    assert opened >= {hc.Field, hc.Indices, hc.Quadrature, hc.System}


def test_a_result_does_not_change_with_its_arrays():
    f = hc.fit("x + 2*y", dim=2)
    f.sobol_first[:] = f.box[:] = 0
    assert_allclose(f.sobol_first, [0.2, 0.8])
    assert f.box.tolist() == [[-1, 1], [-1, 1]]


def test_plots_hold_the_function():
    f = hc.fit("3 + x + 2*y*z", dim=3)
    x, values = f.plot("x2", at=[0.5, 0, 1]).lines[0].get_data()
    assert_allclose(values, 3.5 + 2 * x)
    slice = f.plot(axes=(1, 2), levels=[1, 3, 5])
    assert (slice.get_xlabel(), slice.get_ylabel()) == ("x2", "x3") and slice.collections
    bars = f.plot_sobol().patches
    assert_allclose([bar.get_width() for bar in bars], [*f.sobol_first, *f.sobol_total], atol=1e-15)


def test_a_users_names_stay_text():
    names = ["<script>", r"$\no$", "&"]
    table = pd.DataFrame(np.column_stack([X, X[:, 0], X[:, 1] ** 2]), columns=[*names, "<b>"])
    f = hc.fit_data(table, y_columns=["&", "<b>"], box=(0.2, 0.8))
    assert "&, <b>" in ElementTree.fromstring(f._repr_html_()).itertext()
    for ax in f.plot(), f.plot(1), f.output(1).plot_sobol(), f.output(1).plot_predicted():
        ax.figure.canvas.draw()  # As mathematics, \no would be an error.
