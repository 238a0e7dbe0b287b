"""usage: bench.py BUILD [PART...]

Prints the tables of docs/performance*.md. Each baseline is measured in the same run as our figure.
SHENFUN_PYTHON may name a Python that has shenfun, if this one does not.
"""

import csv
import math
import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from measure import HAS_SHENFUN, Cost, answer, baseline, kernels, process, table
from models import model_runs
from package import python_overhead
from regression import few_runs, many_rows

BUILD = Path(sys.argv[1]).resolve()
HYPERCHEB = BUILD / "pipeline/hypercheb"
F1 = "exp(sum(i,x[i])/Q)"
COSTLY = "sum(i,sum(j,exp(x[i]*x[j]/(i+j))*cos(x[i]/j+x[j])))"
QUAD_CHAIN = [
    "generate-indices --dim 3 --level 60 -o i.h5",
    "build-quadrature i.h5 --precision quad -o q.h5",
    "assemble q.h5 --problem f2 -o s.h5",
    "solve s.h5 -o u.h5",
    "report u.h5 -o report",
]
MPIRUN = """mpirun --allow-run-as-root --oversubscribe --mca plm isolated
    --mca oob_tcp_if_include lo --mca pml ob1 --mca btl self,vader
    --mca btl_vader_single_copy_mechanism none""".split()  # On this machine alone.
BUMP = "1/(1+sum(i,x[i]^2))"
# Q, what BUMP is, and u at 0 and at (0.5, …, 0.5), from a Laplace transform and images.
BUMP_PROBLEMS = [
    (20, "source", 0.040095154529, 0.0048551241489),
    (20, "dirichlet", 0.22110606349, 0.14066906731),
    (100, "source", 0.012838199139, 0.00063713814431),
    (100, "dirichlet", 0.080897938055, 0.034008834939),
]


def hypercheb(words: str, *more: str, repeats: int = 3) -> Cost:
    return process(HYPERCHEB, *words.split(), *more, repeats=repeats)


def tables() -> None:
    clean = hypercheb("reproduce paper --out paper --fresh", repeats=2)
    cached = hypercheb("reproduce paper --out paper")
    with open("paper/results.csv", newline="") as file:
        sizes = {
            row["value"]
            for row in csv.DictReader(file)
            if row["quantity"] == "size" and row["table"] not in ["table-1", "table-3", "table-8"]
        }
    floor, dense = baseline("dense_floor", *sizes), baseline("plain_dense", 8, 5)
    hypercheb("generate-indices --dim 8 --level 5 -o i.h5", repeats=1)
    rule = hypercheb("build-quadrature i.h5 -o q.h5", repeats=1)
    both = hypercheb("assemble q.h5 --problem f1 -o s.h5").seconds
    both += hypercheb("solve s.h5 -o u.h5").seconds
    rows: list[list[object]] = [
        ["Clean rebuild", clean, floor and f"dense floor, {floor['seconds']:.3g} s",
         floor and floor["seconds"] / clean.seconds],
        ["Rebuild with nothing changed", cached, None, None],
        ["Quadrature at Q = 8, d = 5", rule, None, None],
        ["Assemble, solve and κ there", f"{both:.3g} s",
         dense and f"plain dense, {dense['seconds']:.3g} s", dense and dense["seconds"] / both],
    ]
    table("The paper's tables", ["Work", "Ours", "Baseline", "Times faster"], rows)
    if floor:
        print(f"\nA rebuild takes {clean.seconds / floor['seconds']:.2f} of the dense floor.")


def evaluation() -> None:
    runs = kernels(BUILD, "dgemm|evaluate|width|transform")
    rate = {name: run["work"] / run["seconds"] for name, run in runs.items() if "work" in run}
    rows: list[list[object]] = []
    for dim in [name.split("/")[2] for name in rate if name.startswith("evaluate/ours")]:
        ours = rate[f"evaluate/ours/{dim}"]
        peer = max(rate.get(f"evaluate/tasmanian{kind}/{dim}", 0) for kind in ["", "-blas"])
        rows.append([dim, ours, ours / rate["dgemm"], peer or None, ours / peer if peer else None])
    header = ["Q", "Points × members per second", "Share of dgemm", "Tasmanian", "Times faster"]
    table("Evaluation", header, rows)
    print(f"\ndgemm: {rate['dgemm']:.3g} multiply-adds per second.")
    for name in [name for name in rate if name.startswith("width")]:
        print(f"Q = 10 with {name.split('/')[1]}-bit vectors: {rate[name]:.3g}.")
    gain = runs["transform/matrix"]["seconds"] / runs["transform/fast"]["seconds"]
    print(f"The cosine transform at degree 1000 is {gain:.2g} times as fast as the matrix product.")


def fit_order(key: str) -> tuple[str, int, float]:
    function, dim, error = key.split("/")
    return function, int(dim), -float(error)


def fits() -> None:
    runs = kernels(BUILD, "fit")
    keys = [name.removeprefix("fit/ours/") for name in runs if name.startswith("fit/ours")]
    rows: list[list[object]] = []
    shares, node_shares, gains, large = [], [], [], []
    for key in sorted(keys, key=fit_order):
        ours, peer = runs[f"fit/ours/{key}"], runs.get(f"fit/tasmanian/{key}", {})
        rows.append([*key.split("/"), int(ours["samples"]), int(ours["checks"]), None])
        rows[-1] += [ours["seconds"], None, None]
        if "samples" in peer:
            gains.append(peer["seconds"] / ours["seconds"])
            rows[-1][-4:] = [int(peer["samples"]), ours["seconds"], peer["seconds"], gains[-1]]
            shares.append(ours["samples"] / peer["samples"])
            node_shares.append((ours["samples"] - ours["checks"]) / peer["samples"])
            large.append(peer["samples"] > 10_000)
    header = ["Function", "Q", "Error", "Samples", "Of them, checks", "Tasmanian's samples"]
    table("Adaptive fits", [*header, "Seconds", "Its seconds", "Times faster"], rows)
    print()
    for label, chosen in [("it succeeds", [True] * len(large)), ("it takes over 10,000", large)]:
        if any(chosen):
            share, nodes, gain = (np.array(part)[chosen] for part in [shares, node_shares, gains])
            mean = statistics.geometric_mean
            print(f"On the {len(share)} rows where {label}, the geometric means are "
                  f"{mean(share):.2f} of its samples ({mean(nodes):.2f} without our checks), and "
                  f"{mean(gain):.1f} times as fast. We take more samples on {sum(share > 1)}, and "
                  f"are slower on {sum(gain < 1)}.")


def train_cost(run: dict[str, Any]) -> list[object]:
    error = f"{run['error']:.0e}" + ("" if run["succeeded"] else ", failed")
    return [int(run["samples"]), run["seconds"], error]


def trains() -> None:
    runs = kernels(BUILD, "trains")
    rows: list[list[object]] = []
    shares, gains, outcomes = [], [], []
    for name in [key.split("/")[2] for key in runs if key.startswith("trains/ours")]:
        ours, peer = runs[f"trains/ours/{name}"], runs.get(f"trains/xfac/{name}")
        rows.append([name, int(ours["rank"]), *train_cost(ours), None, None, None, None])
        if peer:
            rows[-1][-4:-1] = train_cost(peer)
            outcomes.append((ours["succeeded"], peer["succeeded"]))
            if all(outcomes[-1]):
                shares.append(ours["samples"] / peer["samples"])
                gains.append(peer["seconds"] / ours["seconds"])
                rows[-1][-1] = gains[-1]
    header = ["Function", "Rank", "Samples", "Seconds", "Error"]
    header += ["xfac's samples", "Its seconds", "Its error", "Times faster"]
    table("Tensor trains", header, rows)
    if shares:
        share, gain = map(statistics.geometric_mean, [shares, gains])
        print(f"\nBoth succeed on {len(shares)}, only ours on {outcomes.count((1, 0))},", end=" ")
        print(f"only xfac on {outcomes.count((0, 1))}, and neither on {outcomes.count((0, 0))}.")
        print(f"Geometric means where both do: {share:.2f} of its samples;", end=" ")
        print(f"{gain:.2f} times as fast.")


def train_evaluation() -> None:
    runs = kernels(BUILD, "train-evaluation")
    runs = {key.removeprefix("train-evaluation/"): run for key, run in runs.items()}
    rate = {key: 2e-9 * run["work"] / run["seconds"] for key, run in runs.items()}
    rows: list[list[object]] = []
    names = {key.split("/")[0] for key in runs} - {"dgemm"}
    for name in sorted(names, key=lambda name: (runs[f"{name}/1"]["rank"], name)):
        rows.append([name, *(int(runs[f"{name}/1"][figure]) for figure in ["rank", "size"])])
        for count in [1, 2]:
            rows[-1] += [rate[f"{name}/{count}"], rate[f"{name}/{count}"] / rate[f"dgemm/{count}"]]
    header = ["Function", "Rank", "Size", "Gflop/s on one thread", "Share of dgemm"]
    table("Evaluation of trains", [*header, "On two", "Share of dgemm"], rows)
    print(f"\ndgemm: {rate['dgemm/1']:.3g} Gflop/s on one thread, {rate['dgemm/2']:.3g} on two.")


def relative_error(value: object, exact: float) -> str:
    return f"{abs(value / exact - 1):.0e}" if isinstance(value, (int, float)) else "no result"


def train_commands() -> None:
    rows: list[list[object]] = []
    longest, worst = 0.0, 0.0
    for key, case in kernels(BUILD, "train-cases").items():
        rows.append([key.split("/")[1]])
        for cover in ["", "--cover bulk"]:
            fit = answer(HYPERCHEB, "fit", "--tolerance=1e-8", *f"{case['label']} {cover}".split())
            rows[-1] += [fit.get(name) for name in ["converged", "method", "samples", "seconds"]]
            rows[-1].append(relative_error(fit.get("mean"), case["mean"]))
            longest = max(longest, fit["seconds"])
            worst = max(worst, abs((fit.get("mean") or math.inf) / case["mean"] - 1))
    header = ["Converged", "Method", "Samples", "Seconds", "Error of the mean"]
    table("`fit`, by default and then with `--cover bulk`", ["Function", *header, *header], rows)
    print(f"\nEach took at most {longest:.2g} s, and every mean is right to {worst:.1e}.")
    rows = []
    for dim, data, *exact in BUMP_PROBLEMS:
        words = f"poisson --dim {dim} --{data} {BUMP} --tolerance 1e-8 --at 0 --at 0.5"
        u = answer(HYPERCHEB, *words.split())
        errors = map(relative_error, u.get("values", [None, None]), exact)
        rows.append([dim, f"`--{data}`", u.get("converged"), *errors, u["seconds"]])
    header = ["Q", "Given as", "Converged", "Relative error at 0", "At 0.5", "Seconds"]
    table(f"`poisson` with {BUMP}", header, rows)


def poisson() -> None:
    runs = kernels(BUILD, "poisson")
    rows: list[list[object]] = []
    for name, dim, points in [
        ("bubble", 3, 11), ("bubble", 4, 11), ("bubble", 5, 10), ("bubble", 6, 10),
        ("waves", 2, 256), ("waves", 2, 1024), ("waves", 3, 128),
        ("exponential", 2, 11), ("exponential", 3, 11), ("exponential", 4, 11),
    ]:
        found = [runs[f"poisson/{data}/{name}/{dim}"] for data in ["formula", "callable"]]
        rows.append([name, dim, points, *(f"{r['seconds']:.2g} ({r['error']:.0e})" for r in found)])
        for method in ["solver", "diagonalised"]:
            if not HAS_SHENFUN or (method, name) == ("diagonalised", "exponential"):
                rows[-1].append(None)
                continue
            peer = baseline("shenfun_poisson", method, name, dim, points, threads=1)
            rows[-1].append(f"{peer['seconds']:.2g} ({peer['error']:.0e})" if peer else "fails")
    header = ["u", "Q", "Their points an axis", "Formulas", "Callables", "shenfun", "Diagonalised"]
    table("Poisson problems: seconds (error)", header, rows)


def beside(ours: dict[str, float], peer: dict[str, float]) -> list[object]:
    """The peer's figures, and how many times faster we are if it reaches our error."""
    size = f"{peer['along']}² × {peer['across']}"
    gain = peer["seconds"] / ours["seconds"] if peer["error"] <= ours["error"] else "not reached"
    return [f"{peer['seconds']:.2g} ({peer['error']:.1e}), {size}", gain]


def edges() -> None:
    runs = kernels(BUILD, "edges")
    rows: list[list[object]] = []
    for name in ["channel", "jumps", "torsion"]:
        found = {key: run for key, run in runs.items() if key.split("/")[2] == name}
        errors = [run["error"] for run in found.values()]
        peers = [
            baseline("shenfun_edges", method, name, *errors, threads=1, seconds=180)
            for method in ["solver", "diagonalised"] if HAS_SHENFUN
        ]
        for key, ours in found.items():
            _, data, _, tolerance = key.split("/")
            figure = f"{ours['seconds']:.2g} ({ours['error']:.1e})"
            rows.append([name, data, tolerance, figure, ours["seconds_a_point"]])
            for peer in peers:
                rows[-1] += beside(ours, peer[str(ours["error"])]) if peer else ["fails", None]
            rows[-1] += [] if peers else [None] * 4
    header = ["Problem", "Data", "Tolerance", "Ours", "Seconds a point"]
    header += ["shenfun", "Times faster", "Diagonalised", "Times faster"]
    table("Channels and edges: seconds (error), and their points", header, rows)
    solve, evaluate = runs["edges/many/solve"], runs["edges/many/evaluate"]
    print(f"\n−Δu = 1 at Q = 100: {solve['seconds']:.2g} s to solve,", end=" ")
    print(f"and {evaluate['seconds'] / evaluate['points']:.2g} s a point to evaluate.")


def threads() -> None:
    runs = kernels(BUILD, "threads")
    pairs = {
        label: [runs[f"threads/{work}/{count}"]["seconds"] for count in [1, 2]]
        for label, work in [("Evaluation", "evaluate"), ("Adaptive fit of a cheap callable", "fit")]
    }
    for label, words in {
        "Fit of f1, 2.7 million members": f"fit --dim 12 --shape total --level 12 --function {F1}",
        "Fit of a costly formula": f"fit --dim 8 --shape total --level 18 --function {COSTLY}",
    }.items():
        pairs[label] = [process(HYPERCHEB, *words.split(), threads=n).seconds for n in [1, 2]]
    rows: list[list[object]] = [[label, one, two, one / two] for label, (one, two) in pairs.items()]
    table("Threads", ["Work", "Seconds on one", "On two", "Times faster"], rows)


def scaled_costs(level: int, data_level: int, count: int) -> dict[str, tuple[int, Cost]]:
    costs = {}
    members = hypercheb(f"fit --dim 10 --shape total --level {level} --function", F1)
    costs["Members of a fit"] = (math.comb(level + 10, 10), members)
    hypercheb(f"points --dim 6 --shape total --level {data_level} -o points.csv", repeats=1)
    lines = Path("points.csv").read_text().splitlines()[1:]
    Path("samples.csv").write_text("".join(f"{line},1\n" for line in lines))
    costs["Rows of `fit --data`"] = (len(lines), hypercheb("fit --data samples.csv"))
    np.savetxt("points.csv", np.random.default_rng(0).uniform(-1, 1, (count, 5)), delimiter=",")
    costs["Points of `eval --file`"] = (count, hypercheb("eval f.h5 --file points.csv"))
    return costs


def scaling() -> None:
    hypercheb("fit --dim 5 -o f.h5 --function", F1, repeats=1)
    small, large = scaled_costs(10, 15, 10**5), scaled_costs(14, 24, 10**6)
    rows: list[list[object]] = []
    for label, (size, cost) in large.items():
        less, base = small[label]
        ratios = [size / less, cost.seconds / base.seconds, cost.megabytes / base.megabytes]
        rows.append([label, size, cost, *ratios])
    table("Scaling", ["Work", "Size", "Cost", "Times the size", "The time", "The memory"], rows)


def commands() -> None:
    quad = sum(hypercheb(words, repeats=1).seconds for words in QUAD_CHAIN)
    rows: list[list[object]] = [["The stages at Q = 3, d = 60 in quad", f"{quad:.3g} s"]]
    for words in [
        "poisson --dim 10 --source 1 --at 0",
        "poisson --dim 100 --source 1 --at 0",
        f"fit --dim 100 --shape total --level 4 --function {F1}",
        f"poisson --dim 10 --source=-{F1}/Q --dirichlet {F1} --method hybrid --shape total "
        "--level 8 --points leja",
        "reproduce precision --only conditioning --out study --fresh",
        "hydrogen --dim 3 --order 12 --count 30",
        "reproduce graded-grids --out study --fresh",
        "stochastic --modes 20 --level 3",
        "reproduce stochastic --out study --fresh",
    ]:
        rows.append([f"`{words}`", hypercheb(words, repeats=3 if "poisson" in words else 1)])
    table("Whole commands", ["Command", "Cost"], rows)


def ranks() -> None:
    if not shutil.which("mpirun") or not HYPERCHEB.with_name("hypercheb-mpi").exists():
        return
    words = [HYPERCHEB, "stochastic", "--level", 5]
    one, two = (process(*MPIRUN, "-n", n, *words, repeats=2, threads=1).seconds for n in [1, 2])
    header = ["Work", "Seconds on one", "On two", "Times faster"]
    table("Ranks of one thread", header, [["`stochastic --level 5`", one, two, one / two]])


def models() -> None:
    model_runs(HYPERCHEB)


def python() -> None:
    python_overhead(BUILD)


def regression() -> None:
    few_runs(HYPERCHEB)
    many_rows(HYPERCHEB)


def main() -> None:
    parts = [tables, evaluation, fits, poisson, edges, threads, scaling, commands, ranks]
    parts += [trains, train_evaluation, train_commands, models, regression, python]
    chosen = sys.argv[2:] or os.environ.get("BENCH", "").split()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for part in parts:
            if not chosen or part.__name__.replace("_", "-") in chosen:
                part()


if __name__ == "__main__":
    main()
