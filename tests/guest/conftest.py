"""Fixtures for the tests of hypercheb among other programs, libraries and limits."""

import pytest

from programs import BUILD


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def preload():
    """The environment that puts one of mocks/ in front of the real library."""
    return lambda name: {"LD_PRELOAD": str(BUILD / f"tests/guest/{name}.so")}
