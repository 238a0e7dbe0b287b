"""Integrals over boxes whose volume is beyond the range of the precision."""

import math
from pathlib import Path

import numpy as np
import pytest

from programs import cells, refused, run, run_json


@pytest.mark.parametrize(
    "words, integral",
    [
        ("fit --dim 30 --box 0:0.01 --function 1e30*(1+x1) --precision single", 1.005e-30),
        ("fit --dim 30 --box 0:100 --function 1e-30 --precision single", 1e30),
        ("fit --dim 100 --box 0:1e-4 --function 1e150", 1e-250),
        ("fit --dim 4 --box 0:1e200,0:1e200,0:1e-200,0:1e-200 --function 3", 3),
        ("poisson --dim 30 --box 0:0.01 --dirichlet 1e20 --precision single", None),
        ("poisson --dim 40 --box 0:1e10 --dirichlet 1e-150", 1e250),
    ],
)
def test_an_integral_in_range_is_right_and_any_other_warns(words, integral):
    for found in run_json(*words.split(), "-o", "f.h5"), run_json("info", "f.h5"):
        said = [text for text in found["warnings"] if "integral" in text and "flows" in text]
        assert bool(said) == (integral is None)
        if integral:
            assert found["integral"] / integral == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize("box, word", [("0:1e-4", "underflows"), ("0:1e4", "overflows")])
def test_the_mean_outlives_the_integral(box, word):
    found = run_json("fit", "--dim", 100, "--box", box, "--function", 2)
    assert found["mean"] == 2 and any(word in text for text in found["warnings"])


def test_weights_are_right_or_refused():
    words = ["points", "--shape", "total", "--level", 2, "--with-weights", "--precision", "single"]
    table = run(*words, "--dim", 4, "--box", "0:1e30,0:1e30,0:1e-30,0:1e-30").stdout
    weights = np.loadtxt(table.splitlines(), delimiter=",", skiprows=1)[:, -1]
    assert weights.sum() == pytest.approx(1, rel=1e-5)
    assert "beyond the range" in refused(*words, "--dim", 30, "--box", "0:0.01")


def test_the_l2_error_of_a_projection_on_a_tiny_box():
    """The error of the best constant for x on [0, h]^2 has the norm h^2/sqrt(12)."""
    Path("study.toml").write_text(
        'title = "Tiny"\n[[table]]\nname = "tiny"\nkind = "projection"\n'
        'settings = { function = "x", dim = 2, box = "0:1e-120", basis = "legendre" }\n'
        'cases = [{ degree = 0 }]\nquantities = ["l2_error"]\n'
    )
    run("reproduce", "study.toml", "--out", "out")
    assert cells("out")["tiny", "degree=0", "l2_error"] / 1e-240 == pytest.approx(1 / math.sqrt(12))
