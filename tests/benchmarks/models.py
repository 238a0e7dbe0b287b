"""The runs that `fit --model` takes of a user's program."""

import shlex
from pathlib import Path

import numpy as np

from measure import answer, table
from regression import BOREHOLE, Model

EXPONENTIAL = Model("exp(x + y + z)", 3 * [(0, 1)], lambda x: np.exp(x.sum(axis=0)))
EXPONENTIAL_AWK = """awk -F, 'NR > 1 { printf "%.17g\\n", exp($1 + $2 + $3) }'"""
EXAMPLES = Path(__file__).resolve().parents[2] / "docs/examples"
BOREHOLE_AWK = shlex.join(["awk", "-f", str(EXAMPLES / "borehole.awk")])
FITS = [
    (EXPONENTIAL, EXPONENTIAL_AWK, "--tolerance 1e-4"),
    (BOREHOLE, BOREHOLE_AWK, "--tolerance 1e-2"),
    (BOREHOLE, BOREHOLE_AWK, "--tolerance 1e-3"),
    (BOREHOLE, BOREHOLE_AWK, "--tolerance 1e-4"),
    (BOREHOLE, BOREHOLE_AWK, "--tolerance 1e-4 --method train"),
    (BOREHOLE, BOREHOLE_AWK, "--tolerance 1e-4 --method sparse"),
]


def true_error(program: Path, model: Model, file: str) -> float:
    """The largest at 10,000 points: half of them uniform, and half near the faces."""
    random, shape = np.random.default_rng(1), (5000, len(model.box))
    points = model.placed(np.vstack([random.random(shape), random.beta(0.3, 0.3, shape)]))
    np.save("points.npy", np.minimum(points, [upper for _, upper in model.box]))
    values = answer(program, "eval", file, "--file", "points.npy")["values"]
    return float(np.abs(values - model(points)).max())


def model_runs(program: Path) -> None:
    rows: list[list[object]] = []
    for row, (model, command, flags) in enumerate(FITS):
        dim, file = len(model.box), f"model-{row}.h5"
        fit = answer(program, "fit", "--dim", dim, model.box_flag(), *flags.split(),
                     "--model", command, "--runs", f"runs-{row}.csv", "-o", file)
        figures = ["converged", "method", "samples", "validation_samples", "error_estimate"]
        rows.append([model.name, dim, f"`{flags}`", *(fit[name] for name in figures),
                     true_error(program, model, file)])
    header = ["Model", "Q", "Flags", "Converged", "Form", "Runs", "Of them, checks"]
    table("Runs of a model", [*header, "Estimate", "True error"], rows)
