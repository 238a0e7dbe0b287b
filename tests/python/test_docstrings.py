"""The examples in the docstrings, and the package's public face."""

import doctest
import importlib
import inspect
import pkgutil
import re
import subprocess

import numpy as np
import pytest

import hypercheb as hc
from hypercheb import _programs

MODULES = [hc] + [
    importlib.import_module(f"hypercheb.{found.name}")
    for found in pkgutil.iter_modules(hc.__path__)
    if not found.name.startswith("_")
]
EXAMPLES = [t for module in MODULES for t in doctest.DocTestFinder().find(module) if t.examples]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_an_example_prints_what_it_shows(example):
    example.globs.update(hc=hc, np=np)
    legacy = {"legacy": "1.25"} if np.lib.NumpyVersion(np.__version__) >= "2.0.0" else {}
    with np.printoptions(**legacy):
        assert doctest.DocTestRunner().run(example).failed == 0


def test_every_public_name_is_documented():
    for name in hc.__all__:
        thing = getattr(hc, name)
        assert thing.__doc__, name
        members = vars(thing).items() if inspect.isclass(thing) else []
        assert [key for key, member in members if key[0] != "_" and not member.__doc__] == []


@pytest.mark.parametrize("name, calls", [
    ("fit", "fit fit_data"), ("points", "points"), ("poisson", "poisson"), ("heat", "heat"),
    ("eigen", "eigen"), ("stochastic", "stochastic"), ("hydrogen", "hydrogen"),
    ("reproduce", "reproduce"), ("diff", "diff"), ("generate-indices", "generate_indices"),
    ("assemble", "assemble build_quadrature"),
])
def test_every_flag_is_a_keyword(name, calls):
    usage = subprocess.check_output([_programs.PROGRAM, name, "--help"], text=True)
    flags = {flag.replace("-", "_") for flag in re.findall(r"^  (?:-\w,)?--([\w-]+)", usage, re.M)}
    signatures = [inspect.signature(getattr(hc, call)) for call in calls.split()]
    keywords = {keyword for signature in signatures for keyword in signature.parameters}
    # These print or ask, which a result's methods do; `data` is X, and `variable` is a dict.
    otherwise = "help json arguments output max_memory at gradient quantile exceeds pairs"
    assert flags & keywords
    assert flags - keywords <= {*otherwise.split(), "data", "variable"}
