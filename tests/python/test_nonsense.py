"""Bad input gets an exception of the right kind, with its cause."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hypercheb as hc

F = hc.fit("x + y", dim=2)
SWAPPED = hc.fit("x + 2*y", variables=dict.fromkeys("yx", "uniform(-1, 1)"))
X = np.random.default_rng(0).uniform(size=(9, 2))


@pytest.mark.parametrize("call, words", [
    (lambda: F([1, 2, 3]), r"shape \(3,\)"),
    (lambda: F(np.zeros((2, 5))), "2 variables"),
    (lambda: F([]), "2 variables"),
    (lambda: F([[0, 0], [0]]), "real numbers"),
    (lambda: F([0, 1j]), "complex"),
    (lambda: F(None), "None"),
    (lambda: F("a"), "real numbers"),
    (lambda: F([0, 2]), "outside"),
    (lambda: F([0, np.nan]), "nan"),
    (lambda: F.output(1), "no output"),
    (lambda: F.output("u"), "unknown"),
    (lambda: F.fluxes, "no flux was asked"),
    (lambda: F.quantile(1.5), "between 0 and 1"),
    (lambda: F.plot(axes=(0, 2)), "no axis"),
    (lambda: F.plot_predicted(), "only a regression"),
    (lambda: F.save(3), "name of a file"),
    (lambda: F.save("a\0b"), "null"),
    (lambda: hc.fit(), "either"),
    (lambda: hc.fit({}, dim=1), "is required"),
    (lambda: hc.fit("x +", dim=1), "x +"),
    (lambda: hc.fit("x", dim=1.5), "whole number"),
    (lambda: hc.fit("x", dim=[1]), "real number"),
    (lambda: hc.fit("x", dim=2, box=(0, 1, 2)), "`box` needs"),
    (lambda: hc.fit("x", dim=2, box=(1, 0)), "axis 1"),
    (lambda: hc.fit("x", dim=1, precision="half"), "unknown precision"),
    (lambda: hc.fit("x", dim=1, shape="total"), "needs `level`"),
    (lambda: hc.fit("x", dim=1, runs="runs.csv"), "needs `model`"),
    (lambda: hc.fit(np.sum, dim=2), "vectorized=False"),
    (lambda: hc.fit(lambda x: x[0] * x[1], dim=2), "vectorized=False"),
    (lambda: hc.fit(np.sin, dim=2), "2 values for each point"),
    (lambda: hc.fit(lambda X: None, dim=2), "None"),
    (lambda: hc.fit(lambda x: None, dim=2, vectorized=False), "None"),
    (lambda: hc.fit(lambda X: X[:, 0] * 1j, dim=2), "complex"),
    (lambda: hc.fit(lambda X: X[:, 0] * np.nan, dim=2), "must be finite"),
    (lambda: hc.fit(model=lambda X: X[:, :0], dim=2), "0 outputs"),
    (lambda: hc.fit(model=np.sin, dim=2, jobs=2), "shell command"),
    (lambda: hc.fit("a", variables={"a": stats.norm}), "frozen"),
    (lambda: hc.fit("a", variables={"a": stats.cauchy()}), "no counterpart"),
    (lambda: hc.fit("a", variables={"a": stats.gamma(2, 5)}), "loc=5"),
    (lambda: hc.fit("a", variables={"a": stats.norm([0, 1])}), "real number"),
    (lambda: hc.fit("a", variables={"a": stats.norm(0, -1)}), "`variables` a"),
    (lambda: hc.fit_data(X, X[1:, 0]), "9 rows"),
    (lambda: hc.fit_data(X[:0], []), "empty"),
    (lambda: hc.fit_data(X, X[:, :0]), "a column"),
    (lambda: hc.fit_data(X.reshape(3, 3, 2), X), "shape"),
    (lambda: hc.poisson(source=1), "`dim`"),
    (lambda: hc.poisson(dim=3, drift=[1]), "1 entries in dimension 3"),
    (lambda: hc.poisson(dim=2, neumann={"left": 0}), "unknown face"),
    (lambda: hc.poisson(dim=2, dirichlet=[0, 1]), "dict by face"),
    (lambda: hc.poisson(dim=2, robin=(1, 2)), "alpha, beta, g"),
    (lambda: hc.poisson(dim=2, periodic=[False, True]), "not a mask"),
    (lambda: hc.poisson(dim=2, source=X), r"array of shape \(9, 2\)"),
    (lambda: hc.poisson(dim=3, source=F), "is known on"),
    (lambda: hc.poisson(dim=2, level=3), "method='hybrid'"),
    (lambda: hc.poisson(dim=2, robin=(np.sin, 1, 0)), "are constants"),
    (lambda: hc.poisson(dim=2, source=SWAPPED), "y as its axis 0"),
    (lambda: hc.fit(SWAPPED, variables=dict.fromkeys("xy", "uniform(0,1)")), "in one order"),
    (lambda: hc.fit(model=F, dim=2), "give it as `function`"),
    (lambda: hc.fit("x", box=pd.DataFrame(X).agg(["min", "max"])), "labelled"),
    (lambda: hc.fit("x", dim=1, box=(0, np.inf)), "must be finite"),
    (lambda: hc.heat(dim=1, time=1, drift=lambda X, t=0: X), "cannot depend on the time"),
    (lambda: hc.heat(dim=2, initial=1), "time"),
    (lambda: hc.solve(F), "assemble"),
    (lambda: hc.reproduce("papers"), "paper"),
])
def test_bad_input_is_a_value_error(call, words):
    with pytest.raises(ValueError, match=words) as raised:
        call()
    assert isinstance(raised.value, hc.InputError)


@pytest.mark.parametrize("call", [
    lambda: hc.load("missing.h5"),
    lambda: hc.load(__file__),
    lambda: F.save("no/such/folder.h5"),
    lambda: hc.poisson("missing.toml"),
    lambda: hc.fit_data("missing.csv"),
    lambda: hc.diff("a.csv", "b.csv"),
])
def test_a_bad_file_is_an_os_error(call):
    with pytest.raises(OSError) as raised:
        call()
    assert isinstance(raised.value, hc.FileError)


def test_a_job_over_a_limit_is_a_memory_error():
    budget = hc.memory_budget()
    hc.set_memory_budget(1e6)
    try:
        with pytest.raises(MemoryError, match="set_memory_budget"):
            hc.generate_indices(10, 12, shape="total")
    finally:
        hc.set_memory_budget(budget)
