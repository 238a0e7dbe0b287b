"""Points and samples in every form: layouts, lists and DataFrames."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import hypercheb as hc

X = np.random.default_rng(0).uniform(0.1, 0.9, size=(600, 3))


def exact(points):
    return np.asarray(points, float) @ [1, 10, 100] + 200


@pytest.fixture(scope="module")
def f():
    return hc.fit("a + 10*b + 100*c + 200", variables=dict.fromkeys("abc", "uniform(0, 1)"))


@pytest.fixture
def runs():
    frame = pd.DataFrame(X[:40], columns=["a", "b", "c"])
    return frame.assign(u=exact(X[:40]))


def unaligned(array):
    return np.frombuffer(b"." + array.tobytes(), offset=1).reshape(array.shape)


@pytest.mark.parametrize("points", [
    X, np.asfortranarray(X), X[::-1], X[::7, ::-1], np.hstack([X, X])[:, ::2], X.astype(">f8"),
    X.astype(np.float32), X.astype(np.longdouble), X.astype(object), unaligned(X), X.tolist(),
    np.broadcast_to(X[0], (5, 3)), X.reshape(20, 30, 3), X[:0], np.eye(3, dtype=int), X[0],
    tuple(X[0]), np.ma.masked_array(X), pd.DataFrame(X), pd.Series(X[0]),
], ids=lambda points: type(points).__name__)
def test_any_layout_gives_the_same_values(f, points):
    assert np.shape(f(points)) == np.shape(points)[:-1]
    assert_allclose(f(points), exact(points), rtol=1e-13)
    assert_allclose(f.gradient(points), np.broadcast_to([1, 10, 100], np.shape(points)))


def test_one_variable_takes_a_flat_array():
    g = hc.fit("2 + x", dim=1)
    assert isinstance(g(0.5), float) and isinstance(g([0.5]), float)
    assert_allclose(g([0, 0.5, 1]), [2, 2.5, 3])


def test_a_data_frame_is_matched_by_name(f, runs):
    assert_allclose(f(runs[["u", "c", "a", "b"]]), runs.u)
    assert_allclose(f(runs.iloc[3][::-1]), runs.u[3])
    with pytest.warns(hc.TableWarning, match="the function's own are a, b, c"):
        f(pd.DataFrame(X, columns=["p", "q", "r"]))
    with pytest.raises(hc.InputError):
        f(runs[["c", "a", "u"]])


def test_a_fit_takes_the_names_of_its_columns(runs):
    g = hc.fit_data(runs[["c", "a", "b"]], runs.u, box=(0, 1))
    assert (g.input_names, g.output_names) == (["c", "a", "b"], ["u"])
    assert_allclose(g(runs[["a", "b", "c"]]), runs.u)
    assert_allclose(g.sobol_first, np.array([10000, 1, 100]) / 10101)


def test_laws_find_their_columns(runs):
    laws = {"a": stats.uniform(), "b": stats.uniform(), "c": stats.beta(2, 3)}
    g = hc.fit_data(runs[["c", "b", "a"]], runs.u, variables=laws)
    assert_allclose(g.mean, 0.5 + 5 + 40 + 200)


def test_a_whole_table_is_read_as_its_file_is(runs):
    runs.insert(0, "label", "run")
    runs.to_csv("runs.csv", index=False)
    for table in runs, "runs.csv", runs.to_records(index=False):
        g = hc.fit_data(table, x_columns=["b", 1, "c"], y_columns="u", box=(0, 1))
        assert g.input_names == ["b", "a", "c"]
        assert_allclose(g.mean, 255.5)


def test_a_box_that_was_guessed_is_told(runs):
    with pytest.warns(hc.TableWarning, match="their own range"):
        g = hc.fit_data(3 * X[:40], np.column_stack([runs.u, -runs.u]))
    assert_allclose(g.box[:, 1], 3 * X[:40].max(axis=0))
    assert g.output_names == ["column 4", "column 5"]


@pytest.mark.parametrize("gap", [np.nan, np.inf, None, pd.NA, "n/a"])
def test_a_gap_is_named_by_its_row(runs, gap):
    runs = runs.astype(object)
    runs.iloc[6, 1] = gap
    with pytest.raises(hc.InputError, match="row 7: column 2"):
        hc.fit_data(runs)


def test_a_masked_value_is_no_sample():
    with pytest.raises(hc.InputError, match="row 2: column 4"):
        hc.fit_data(X[:3], np.ma.masked_equal([1, -999, 3], -999))


def test_a_number_is_a_position_whatever_the_labels(runs):
    runs.columns = ["0", "1-3", "1", "2"]
    assert hc.fit_data(runs, x_columns=[0, 1, 2], y_columns=3, box=(0, 1)).output_names == ["2"]
    assert hc.fit_data(runs.iloc[:, :3], runs["2"], box=(0, 1)).input_names == ["0", "1-3", "1"]


def test_labels_that_are_numbers_are_never_ignored_in_silence(runs):
    runs.columns = [10, 20, 30, 40]
    assert_allclose(hc.fit_data(runs, box=(0, 1))(runs[[30, 10, 20]]), runs[40])
    with pytest.warns(hc.TableWarning, match="not by their labels"):
        hc.fit("x + y", dim=2)(pd.DataFrame({1: [1], 0: [0]}))


def test_named_rows_and_named_outputs(f, runs):
    assert_allclose(f(next(runs[["c", "b", "a"]].itertuples())), runs.u[0])
    g = hc.fit(model=lambda P: pd.DataFrame({"p": P[:, 0] + 1, "q": P[:, 0] + 3}), dim=1,
               outputs=["q", "p"])
    assert_allclose(g.mean, [3, 1])
    assert hc.fit({"x>": "1 + x", "T=3": np.exp}, dim=1).output_names == ["x>", "T=3"]
