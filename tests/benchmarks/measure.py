"""Runs programs and baselines, and formats what they took."""

import importlib.util
import json
import os
import resource
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

# shenfun comes with an MPI and a NumPy of its own, so it may live in another Python than this one.
SHENFUN_PYTHON = os.environ.get("SHENFUN_PYTHON")
HAS_SHENFUN = bool(SHENFUN_PYTHON or importlib.util.find_spec("shenfun"))


@dataclass
class Cost:
    seconds: float
    megabytes: float  # The peak of the largest single process.

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def process(*words: object, repeats: int = 3, threads: Optional[int] = None) -> Cost:
    """The fastest of a few runs of a whole program, by the wall clock."""
    environment = dict(os.environ, **({"OMP_NUM_THREADS": str(threads)} if threads else {}))
    costs = []
    for _ in range(repeats):
        # GNU time, because a child of this process would start with its peak memory.
        timed = ["/usr/bin/time", "-f", "%M", "-o", "peak", *map(str, words)]
        start = time.perf_counter()
        subprocess.run(timed, stdout=subprocess.DEVNULL, env=environment, check=True)
        costs.append(Cost(time.perf_counter() - start, int(Path("peak").read_text()) / 1000))
    return min(costs, key=lambda cost: cost.seconds)


def answer(*words: object, seconds: int = 120) -> dict[str, Any]:
    """The JSON of one run of a command, converged or not, with its time in `seconds`.

    It has only the time if the command gives no result, or needs over so many seconds.
    """
    command = [*map(str, words), "--json"]
    start = time.perf_counter()
    try:
        output = subprocess.run(command, capture_output=True, timeout=seconds).stdout
    except subprocess.TimeoutExpired:
        output = b""
    return {"seconds": time.perf_counter() - start, **json.loads(output or "{}")}


def baseline(*words: object, threads: int = 2, seconds: int = 60) -> Optional[dict[str, Any]]:
    """A function of baselines.py; None if it fails, or needs over so many seconds or 6 GB."""
    python = SHENFUN_PYTHON if str(words[0]).startswith("shenfun") else None
    script = Path(__file__).with_name("baselines.py")
    try:
        done = subprocess.run(
            [python or sys.executable, script, *map(str, words)],
            capture_output=True,
            env=dict(os.environ, OMP_NUM_THREADS=str(threads)),
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (6 * 10**9, 6 * 10**9)),
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        return None
    return json.loads(done.stdout.splitlines()[-1]) if done.returncode == 0 else None


def kernels(build: Path, prefixes: str) -> dict[str, dict[str, Any]]:
    """The Google Benchmark results whose names start so, each with its time in `seconds`."""
    words = [f"--benchmark_filter=^({prefixes})", "--benchmark_format=json"]
    output = subprocess.check_output([build / "tests/benchmarks/kernel-benchmarks", *words])
    results = {}
    for run in json.loads(output)["benchmarks"]:
        name = "/".join(part for part in run["name"].split("/") if ":" not in part)
        results[name] = {"seconds": run["real_time"] / 1000, **run}
    return results


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3g}"
    return "" if value is None else f"{value:,}" if type(value) is int else str(value)


def table(title: str, header: list[str], rows: list[list[object]]) -> None:
    print(f"\n## {title}\n")
    lines: list[list[Any]] = [header, ["---"] * len(header), *rows]
    for row in lines:
        print("| " + " | ".join(map(cell, row)) + " |", flush=True)
