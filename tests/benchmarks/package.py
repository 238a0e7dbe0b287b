"""What the Python package adds to the library's times."""

import subprocess
import sys
import timeit
import warnings
from pathlib import Path

import numpy as np

import hypercheb as hc
from measure import process, table


def python_overhead(build: Path) -> None:
    bump = "1/(1 + sum(i, x[i]^2))"
    fields = {
        "The exit time, Q = 10": hc.poisson(dim=10, source=1),
        "A train, Q = 20": hc.fit(bump, dim=20, method="train", tolerance=1e-8),
        "An expansion of 3,003 members, Q = 5": hc.fit("exp(x)", dim=5, shape="total", level=10),
        "An expansion of 286 members, Q = 3": hc.fit("exp(x)", dim=3, shape="total", level=10),
    }
    warnings.simplefilter("ignore", hc.AccuracyWarning)
    rows: list[list[object]] = []
    for name, field in fields.items():
        points = np.random.default_rng(0).uniform(-1, 1, size=(100_000, field.dim))
        field.save("field.h5")
        np.save("points.npy", points)
        program = build / "tests/benchmarks/saved-field"
        library = float(subprocess.check_output([program, "field.h5", "points.npy"]))
        package = min(timeit.repeat(lambda: field(points), number=1, repeat=9))
        rows.append([name, library, package, package / library])
    table("100,000 points from Python", ["Function", "C++, s", "Python, s", "Ratio"], rows)

    numpy, both = (
        process(sys.executable, "-c", f"import {names}", repeats=9).seconds
        for names in ["numpy", "numpy, hypercheb"]
    )
    print(f"\nThe import adds {both - numpy:.2g} s to NumPy's {numpy:.2g} s.")
