"""Files of format version 1 must open, whole, for good. The fixtures are never made again."""

import math

import h5py
import pytest

from manual import BLOCK
from programs import SOURCE, needs_quad, run, run_json

FOLDER = SOURCE / "tests/fixtures/format-1"
KINDS = ["indices", "quadrature", "system", "solution", "expansion", "separated-solution",
         "stochastic", "measurements"]


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_opens_here_and_in_h5py(kind):
    assert run_json("info", FOLDER / f"{kind}.h5")["kind"] == kind
    with h5py.File(FOLDER / f"{kind}.h5") as file:
        assert file.attrs["kind"].decode() == kind and file.attrs["format_version"] == 1


def value(path, at):
    return run_json("eval", path, "--at", at)["values"][0]


def test_each_stage_takes_up_a_stored_input():
    """The chain was for f1 at Q = 2 and level 5."""
    run("build-quadrature", FOLDER / "indices.h5", "-o", "quadrature.h5")
    for quadrature in ["quadrature.h5", FOLDER / "quadrature.h5"]:
        run("assemble", quadrature, "--problem", "f1", "-o", "system.h5")
        for system in ["system.h5", FOLDER / "system.h5"]:
            run("solve", system, "-o", "u.h5")
            assert value("u.h5", 0.3) == pytest.approx(value(FOLDER / "solution.h5", 0.3), 1e-12)
    assert value("u.h5", 0.3) == pytest.approx(math.exp(0.3), 1e-3)


def test_stored_functions_keep_their_values():
    expected = math.exp(0.3) * math.sin(1.7)
    assert value(FOLDER / "expansion.h5", "0.3,1.7") == pytest.approx(expected, 1e-9)
    expected = math.sin(0.3 * math.pi) ** 6
    assert value(FOLDER / "separated-solution.h5", 0.3) == pytest.approx(expected, 1e-6)
    # Bieri's example has the mean 0.11 at the centre; this mesh is the coarsest but one.
    found = run_json("eval", FOLDER / "stochastic.h5", "--at", 0)
    assert found["means"] == pytest.approx([0.11], abs=2e-3)


@pytest.mark.parametrize("basis", ["chebyshev", "legendre"])
def test_the_manuals_reader_knows_each_basis(basis):
    run("fit", "--dim", 2, "--box", "0:2", "--function", "exp(x)*sin(y)", "--basis", basis,
        "-o", "f.h5")
    blocks = BLOCK.findall((SOURCE / "docs/files.md").read_text())
    names = {}
    exec(next(text for _, language, text in blocks if language == "python"), names)
    assert names["basis"] == basis
    assert names["value"] == pytest.approx(value("f.h5", "0.3,1.7"), 1e-13)


@needs_quad
def test_quad_keeps_its_digits_and_h5py_gets_the_leading_double():
    text = run("eval", FOLDER / "expansion-quad.h5", "--at", 1).stdout
    assert text.startswith("2.718281828459045235360287471")
    with h5py.File(FOLDER / "expansion-quad.h5") as file:
        assert file["coefficients"][:, 0].sum() == pytest.approx(math.e, 1e-15)
