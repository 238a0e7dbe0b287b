"""Runs one case through the real commands."""

import json
import os
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from random import Random
from typing import Any

from case import Case, Divergent, Point
from families import FAMILIES
from judge import Answer, Verdict, judge
from records import Record

RESULT = "result.h5"


class NoAnswer(Exception):
    def __init__(self, verdict: Verdict, reason: str):
        super().__init__(reason)
        self.verdict = verdict


def at_flags(points: list[Point]) -> list[str]:
    lists = (point[:1] if len(set(point)) == 1 else point for point in points)
    return [word for point in lists for word in ("--at", ",".join(map(repr, point)))]


def command_lines(case: Case) -> list[list[str]]:
    if case.words[0] in ("heat", "eigen") or isinstance(case.truth, Divergent):
        return [[*case.words, *at_flags(case.told)]]
    return [[*case.words, *at_flags(case.told), "-o", RESULT],
            ["eval", RESULT, *at_flags(case.hidden)]]


def processor_seconds() -> float:
    return sum(os.times()[:4])


@dataclass(frozen=True)
class Runner:
    program: Path
    work: Path  # Holds a folder for each case, which is kept if a bad case has input files.
    timeout: float

    def call(self, words: list[str], folder: Path) -> tuple[int, dict[str, Any]]:
        try:
            done = subprocess.run(
                [str(self.program), *words, "--json"], cwd=folder, timeout=self.timeout,
                env={**os.environ, "OMP_NUM_THREADS": "1"}, capture_output=True, text=True)
        except subprocess.TimeoutExpired:
            raise NoAnswer(Verdict.TIMED_OUT, f"{words[0]} took over {self.timeout} s") from None
        reason = f"{words[0]} exited with {done.returncode}: {done.stderr.strip()}"
        if done.returncode in (1, 2, 3) and not done.stdout:
            raise NoAnswer(Verdict.REFUSED, reason)
        if done.returncode not in (0, 1):
            raise NoAnswer(Verdict.CRASHED, reason)
        try:
            return done.returncode, json.loads(done.stdout, parse_float=Decimal)
        except ValueError:
            raise NoAnswer(Verdict.CRASHED, f"{words[0]} printed no JSON") from None

    def verdict(self, case: Case, folder: Path) -> tuple[Verdict, str]:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in case.files.items():
            (folder / name).write_text(text)
        try:
            (code, printed), *rest = (self.call(words, folder) for words in command_lines(case))
        except NoAnswer as error:
            deserved = isinstance(case.truth, Divergent) and error.verdict is Verdict.REFUSED
            return Verdict.RIGHT if deserved else error.verdict, str(error)
        return judge(case, Answer(code, printed, rest[0][1] if rest else {}))

    def run(self, family: str, seed: int, number: int) -> Record:
        """A case depends only on these three, so a new family leaves the others as they were."""
        start, name = processor_seconds(), f"{family}-{seed}-{number}"
        case, folder = FAMILIES[family](Random(name)), self.work / name
        verdict, reason = self.verdict(case, folder)
        steps = [["cd", str(folder)]] if case.files else []
        steps += [[str(self.program), *words] for words in command_lines(case)]
        record = Record(family, seed, number, verdict, reason, " ; ".join(map(shlex.join, steps)),
                        round(processor_seconds() - start, 2))
        if not (record.is_bad and case.files):
            shutil.rmtree(folder)
        return record
