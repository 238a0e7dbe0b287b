"""What became of each case: saved as a line of JSON, counted, and compared between two runs."""

import json
from collections import Counter
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from judge import Verdict


@dataclass(frozen=True)
class Record:
    family: str
    seed: int
    number: int
    verdict: Verdict
    reason: str
    command: str
    seconds: float  # Of processor time.

    @property
    def name(self) -> str:
        return f"{self.family}-{self.seed}-{self.number}"

    @property
    def is_bad(self) -> bool:
        return self.verdict not in (Verdict.RIGHT, Verdict.FAILED)

    def __str__(self) -> str:
        return f"{self.name}: {self.verdict.value}: {self.reason}\n    {self.command}"


def save(records: list[Record], path: Path) -> None:
    path.write_text("".join(json.dumps(asdict(record)) + "\n" for record in records))


def load(path: Path) -> list[Record]:
    saved = (Record(**json.loads(line)) for line in path.read_text().splitlines())
    return [replace(record, verdict=Verdict(record.verdict)) for record in saved]


def summary(records: list[Record]) -> str:
    """A table of the verdicts in each family."""
    def row(name: str, group: list[Record]) -> str:
        counts = Counter(record.verdict for record in group)
        cells = (f"{counts[verdict]:{len(verdict.value)}}" for verdict in Verdict)
        return f"{name:16}{'  '.join(cells)}  {sum(record.seconds for record in group):7.0f}"

    families = sorted({record.family for record in records})
    rows = [row(name, [record for record in records if record.family == name]) for name in families]
    header = f"{'family':16}{'  '.join(verdict.value for verdict in Verdict)}  seconds"
    return "\n".join([header, *rows, row("all", records)])


def compare(earlier: list[Record], later: list[Record]) -> bool:
    """Prints the cases that were right and no longer are. True if there is none."""
    before = {record.name: record.verdict for record in earlier}
    shared = [record for record in later if record.name in before]
    lost = [r for r in shared if before[r.name] is Verdict.RIGHT and r.verdict is not Verdict.RIGHT]
    for record in lost:
        print(record)
    print(f"{len(shared)} cases are in both records")
    changes = Counter((before[record.name], record.verdict) for record in shared)
    for (old, new), count in sorted(changes.items()):
        print(f"{count:6}  {old.value}" + ("" if old is new else f" -> {new.value}"))
    return bool(shared) and not lost
