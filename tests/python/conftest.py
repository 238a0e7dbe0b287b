"""Fixtures for the tests of the Python package. A warning that is not expected fails a test."""

import json
import subprocess
import sys

import pytest

import hypercheb as hc


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error::UserWarning")
    config.addinivalue_line("markers", "quad: needs a build with quad precision")


def pytest_runtest_setup(item):
    if item.get_closest_marker("quad"):
        try:
            hc.fit(1, dim=1, precision="quad")
        except hc.InputError:
            pytest.skip("built without quad")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")


@pytest.fixture
def command():
    """Runs the package's own command, and returns its JSON."""
    def run(*words, number=float):
        done = subprocess.run(
            [sys.executable, "-m", "hypercheb", *words, "--json"], capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout, parse_float=number)

    return run


@pytest.fixture
def script():
    """Runs code in an interpreter of its own, which must end well, and returns what it printed."""
    def run(code):
        done = subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, timeout=300
        )
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run
