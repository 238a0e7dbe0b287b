"""Hunts for wrong numbers given with confidence, on generated problems with known answers.

The exit code is 1 if a case is confidently wrong, is refused, crashes or times out.
"""

import argparse
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import cycle, repeat
from pathlib import Path

import records
from families import FAMILIES
from runner import Runner

BUILD = Path(__file__).resolve().parents[2] / "build"


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run hunt", description=__doc__)
    add = parser.add_argument
    add("--seed", type=int, default=1)
    add("--count", type=int, default=2000, help="cases, shared among the families (default 2000)")
    add("--family", action="append", choices=sorted(FAMILIES), help="only this one; repeatable")
    add("--jobs", "-j", type=int, default=os.cpu_count(), help="cases to run at once")
    add("--timeout", type=float, default=120, help="seconds for one command (default 120)")
    add("--programs", type=Path, default=BUILD / "pipeline", help="the folder of hypercheb")
    add("--work", type=Path, default=BUILD / "hunt", help="keeps the input files of bad cases")
    add("--record", type=Path, help="save the verdict of each case here")
    add("--compare", type=Path, nargs=2, metavar=("EARLIER", "LATER"),
        help="run nothing, and list the cases of two records that were right and no longer are")
    return parser.parse_args()


def hunt(arguments: argparse.Namespace) -> list[records.Record]:
    """Prints each bad case as it is found."""
    runner = Runner(arguments.programs.resolve() / "hypercheb", arguments.work.resolve(),
                    arguments.timeout)
    families = arguments.family or sorted(FAMILIES)
    numbers = (k // len(families) for k in range(arguments.count))
    found = []
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for record in pool.map(runner.run, cycle(families), repeat(arguments.seed), numbers):
            found.append(record)
            if record.is_bad:
                print(record, flush=True)
    return found


def main() -> bool:
    arguments = read_arguments()
    if arguments.compare:
        earlier, later = map(records.load, arguments.compare)
        return records.compare(earlier, later)
    found = hunt(arguments)
    if arguments.record:
        records.save(found, arguments.record)
    print(records.summary(found))
    return not any(record.is_bad for record in found)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
