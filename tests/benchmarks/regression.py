"""Fits to scattered samples: few runs beside OpenTURNS, if Python can import it, and many rows."""

import importlib.util
import json
import math
import resource
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Sequence, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

from measure import table

Array: TypeAlias = NDArray[np.float64]
SEEDS, TEST_POINTS = range(3), 5000


@dataclass
class Model:
    name: str
    box: Sequence[tuple[float, float]]
    formula: Callable[[Array], Array]  # Of an array with a row for each variable.

    def __call__(self, points: Array) -> Array:
        return self.formula(points.T)

    def box_flag(self) -> str:
        return "--box=" + ",".join(f"{lower}:{upper}" for lower, upper in self.box)

    def placed(self, unit_points: Array) -> Array:
        return qmc.scale(unit_points, *zip(*self.box))

    def random_points(self, count: int, seed: int) -> Array:
        return self.placed(np.random.default_rng(seed).random((count, len(self.box))))


def borehole(x: Array) -> Array:
    logarithm = np.log(x[1] / x[0])
    resistance = 1 + 2 * x[6] * x[2] / (logarithm * x[0] ** 2 * x[7]) + x[2] / x[4]
    return 2 * np.pi * x[2] * (x[3] - x[5]) / (logarithm * resistance)


def wing(x: Array) -> Array:
    sweep = np.cos(np.radians(x[3]))
    return (0.036 * x[0] ** 0.758 * x[1] ** 0.0035 * (x[2] / sweep**2) ** 0.6 * x[4] ** 0.006
            * x[5] ** 0.04 * (100 * x[6] / sweep) ** -0.3 * (x[7] * x[8]) ** 0.49 + x[0] * x[9])


def reciprocal(dim: int) -> Model:
    weights = 0.9 / np.arange(1, dim + 1) ** 2
    return Model("1/(2 + 0.9 Σ x_i/i²)", dim * [(-1, 1)], lambda x: 1 / (2 + weights @ x))


ISHIGAMI = Model("Ishigami", 3 * [(-np.pi, np.pi)],
                 lambda x: np.sin(x[0]) * (1 + 0.1 * x[2] ** 4) + 7 * np.sin(x[1]) ** 2)
BOREHOLE = Model("Borehole", [(0.05, 0.15), (100, 50000), (63070, 115600), (990, 1110),
                              (63.1, 116), (700, 820), (1120, 1680), (9855, 12045)], borehole)
WING = Model("Wing weight", [(150, 200), (220, 300), (6, 10), (-10, 10), (16, 45), (0.5, 1),
                             (0.08, 0.18), (2.5, 6), (1700, 2500), (0.025, 0.08)], wing)
BUMP = Model("1/(1 + Σ x_i²)", 3 * [(-1, 1)], lambda x: 1 / (1 + (x**2).sum(axis=0)))

# With the total degree of OpenTURNS' candidate terms.
FEW_RUNS = [(ISHIGAMI, 120, 12), (BOREHOLE, 100, 5), (BOREHOLE, 300, 5), (WING, 100, 4),
            (WING, 300, 4), (reciprocal(30), 200, 2)]


@dataclass
class Score:
    """Errors are root mean squares over the standard deviation. Time is that of the processor."""

    error: float
    seconds: float
    estimate: float = math.nan
    limit: str = ""


def relative_error(model: Model, predict: Callable[[Array], Array]) -> float:
    points = model.random_points(TEST_POINTS, seed=100)
    return float(np.sqrt(np.mean((predict(points) - model(points)) ** 2)) / model(points).std())


def children_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def ours(program: Path, model: Model, points: Array) -> Score:
    def answer(*words: str) -> dict[str, Any]:
        done = subprocess.run([str(program), *words, "--json"], capture_output=True, check=True)
        return dict(json.loads(done.stdout))

    def predict(others: Array) -> Array:
        np.save("points.npy", others)
        return np.array(answer("eval", "f.h5", "--file", "points.npy")["values"])

    np.savetxt("samples.csv", np.column_stack([points, model(points)]), "%.17g", ",")
    start = children_seconds()
    found = answer("fit", "--data", "samples.csv", model.box_flag(), "-o", "f.h5")
    seconds = children_seconds() - start
    return Score(relative_error(model, predict), seconds,
                 found["rms_error"] / model(points).std(), found["limited_by"])


def openturns(model: Model, points: Array, degree: int) -> Score:
    """A sparse chaos by LARS and the corrected leave-one-out error."""
    import openturns as ot

    ot.Log.Show(ot.Log.NONE)
    dim, start = len(model.box), time.process_time()
    law = ot.ComposedDistribution([ot.Uniform(*side) for side in model.box])
    basis = ot.OrthogonalProductPolynomialFactory(dim * [ot.LegendreFactory()])
    selection = ot.LeastSquaresMetaModelSelectionFactory(ot.LARS(), ot.CorrectedLeaveOneOut())
    chaos = ot.FunctionalChaosAlgorithm(
        points, model(points)[:, None], law, ot.FixedStrategy(basis, math.comb(dim + degree, dim)),
        ot.LeastSquaresStrategy(selection))
    chaos.run()
    seconds, fit = time.process_time() - start, chaos.getResult().getMetaModel()
    return Score(relative_error(model, lambda others: np.array(fit(others))[:, 0]), seconds)


def medians(scores: list[Score], *parts: str) -> list[object]:
    return [statistics.median(getattr(s, part) for s in scores) if scores else None
            for part in parts]


def few_runs(program: Path) -> None:
    rows: list[list[object]] = []
    for model, count, degree in FEW_RUNS:
        dim = len(model.box)
        designs = [model.placed(qmc.LatinHypercube(dim, seed=k).random(count)) for k in SEEDS]
        own = [ours(program, model, points) for points in designs]
        has_peer = importlib.util.find_spec("openturns") is not None
        peer = [openturns(model, points, degree) for points in designs if has_peer]
        rows.append([model.name, dim, count, *medians(own, "error", "estimate", "seconds"),
                     *medians(peer, "error", "seconds")])
    table("Few scattered samples",
          ["Function", "Q", "Samples", "Error", "Estimate", "Seconds", "OpenTURNS", "Seconds"],
          rows)


def many_rows(program: Path) -> None:
    rows: list[list[object]] = []
    for model in [BUMP, BOREHOLE, reciprocal(20)]:
        for count in [1000, 10_000, 100_000]:
            score = ours(program, model, model.random_points(count, seed=0))
            rows.append([model.name, len(model.box), count, score.error, score.estimate,
                         score.seconds, score.limit])
    table("Many scattered samples",
          ["Function", "Q", "Rows", "Error", "Estimate", "Seconds", "Limited by"], rows)
