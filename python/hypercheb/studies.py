"""Studies and their comparison. Each result is a sequence of rows that pandas takes as it is."""

from __future__ import annotations

import csv
import io
import os
import pathlib
import re
import tempfile
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, NamedTuple, TypeVar, overload

from . import _programs
from ._keywords import listed, precision_named
from ._numbers import Path, encoded, path_of, text_of
from ._printing import Printable, some
from .errors import InputError, tell

Row = TypeVar("Row")


class Cell(NamedTuple):
    """One number of a study."""

    table: str
    #: Its keys, such as "dim=3 level=15".
    case: str
    quantity: str
    value: float
    #: What the paper has, if anything.
    printed: float | None
    #: "equal", "agrees", "smaller", "larger", "explained" or "differs", beside the paper.
    verdict: str | None
    #: Why it differs, if that is known.
    reason: str | None
    #: The value with every digit.
    text: str


class Change(NamedTuple):
    """A cell that differs between two sets of results."""

    #: "moved", "missing" from the second, or "extra" in it.
    change: str
    table: str
    case: str
    quantity: str
    first: float | None
    second: float | None


class _Rows(Printable, Sequence[Row]):
    _columns: ClassVar[tuple[str, ...]]

    def __init__(self, rows: Iterable[Row]) -> None:
        self._rows = list(rows)

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, index: int) -> Row: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Row]: ...

    def __getitem__(self, index: int | slice) -> Row | Sequence[Row]:
        return self._rows[index]

    def to_frame(self) -> Any:
        """The same as ``pandas.DataFrame(self)``, but it has its columns even with no row."""
        import pandas

        return pandas.DataFrame(self._rows, columns=self._columns)


class Differences(_Rows[Change]):
    """The cells that differ by more than rounding may explain. It is empty if all agree."""

    _columns = Change._fields

    @property
    def agree(self) -> bool:
        """Whether no cell differs."""
        return not self._rows

    def _lines(self) -> list[tuple[str, object]]:
        lines: list[tuple[str, object]] = [("cells that differ", len(self))]
        for change, table, case, quantity, first, second in self[:20]:
            lines.append((change, f"{table}; {case}; {quantity}: {first} -> {second}"))
        return lines


class Study(_Rows[Cell]):
    """The cells of a study, each beside the paper's."""

    _columns = Cell._fields

    def __init__(self, runs: list[dict[str, Any]], folder: pathlib.Path | None) -> None:
        super().__init__(cell for run in runs for cell in _cells_in(pathlib.Path(run["folder"])))
        #: Where the report is, or None if it was not kept.
        self.folder = folder
        #: How many cells have each verdict.
        self.verdicts: dict[str, int] = dict(sum((Counter(r["verdicts"]) for r in runs), Counter()))
        #: The files of archived results, for :func:`diff`.
        self.archives = [pathlib.Path(run["archive"]) for run in runs if run["archive"]]
        compared = [run["differences"] for run in runs if run["differences"] is not None]
        #: The cells that differ from the archive, or None if none was compared.
        self.differences = _differences(sum(compared, [])) if compared else None

    @property
    def agree(self) -> bool | None:
        """Whether every cell agrees with the archive, or None if none was compared."""
        return None if self.differences is None else self.differences.agree

    @property
    def tables(self) -> list[str]:
        """The names of its tables."""
        return list(dict.fromkeys(cell.table for cell in self))

    def table(self, name: str) -> list[dict[str, Any]]:
        """One table, with a dict for each case: its keys, and then its quantities."""
        if name not in self.tables:
            raise InputError(f"there is no table {name!r}; choose from: {some(self.tables)}")
        rows: dict[str, dict[str, Any]] = {}
        for cell in self:
            if cell.table == name:
                rows.setdefault(cell.case, _keys_of(cell.case))[cell.quantity] = cell.value
        return list(rows.values())

    def _csv(self) -> str:
        text = io.StringIO()
        rows = [(cell.table, cell.case, cell.quantity, cell.text) for cell in self]
        csv.writer(text).writerows([Cell._fields[:4], *rows])
        return text.getvalue()

    def _lines(self) -> list[tuple[str, object]]:
        changes = self.differences
        archive = f"{len(changes)} cells differ" if changes else f"all {len(self)} cells agree"
        return [
            ("tables", some(self.tables)),
            ("cells", len(self)),
            ("paper", some(f"{count} {word}" for word, count in self.verdicts.items()) or None),
            ("archive", "not compared" if changes is None else archive),
            ("folder", self.folder),
        ]


def _keys_of(case: str) -> dict[str, Any]:
    def typed(text: str) -> Any:
        for kind in (int, float):
            try:
                return kind(text)
            except ValueError:
                pass
        return text

    parts = re.split(r"(?:^| )(\w+)=", case)
    return {key: typed(text) for key, text in zip(parts[1::2], parts[2::2])}


def _rows_in(path: pathlib.Path) -> list[dict[str, str]]:
    """A field that a spreadsheet would take for a formula has a ' before it."""
    with path.open(encoding="utf-8", errors="replace", newline="") as file:
        rows = list(csv.DictReader(file))
    return [{key: re.sub(r"^'(?=[-=+@])", "", text) for key, text in row.items()} for row in rows]


def _cells_in(folder: pathlib.Path) -> Iterable[Cell]:
    judged = {tuple(row.values())[:3]: row for row in _rows_in(folder / "report.csv")}
    for row in _rows_in(folder / "results.csv"):
        table, case, quantity, text = row.values()
        found = judged.get((table, case, quantity), {})
        printed, verdict, reason = (found.get(key) or None for key in Cell._fields[4:7])
        yield Cell(table, case, quantity, float(text), _number(printed), verdict, reason, text)


def _number(text: Any) -> float | None:
    return None if text is None else float(text)


def _differences(items: list[dict[str, Any]]) -> Differences:
    return Differences(
        Change(item["change"], item["table"], item["case"], item["quantity"],
               _number(item["first"]), _number(item["second"]))
        for item in items
    )


def _flags(**keywords: Any) -> list[str]:
    flags = []
    for name, value in keywords.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False:
            flags += [f"{flag}={text_of(item, name)}" for item in listed(value)]
    return [os.fsdecode(encoded(flag)) for flag in flags]


def reproduce(
    study: Path = "paper",
    *,
    out: Path | None = None,
    only: str | Sequence[str] | None = None,
    precision: str | None = None,
    fresh: bool = False,
    jobs: int | None = None,
    launcher: str | None = None,
    update_archive: bool = False,
    max_memory: float | str | None = None,
) -> Study:
    """Runs a study, and compares it with its archive and with its paper. It needs Ninja.

    >>> study = hc.reproduce("paper", only="table-1")
    >>> study.agree, study.table("table-1")[0]
    (True, {'dim': 2, 'level': 1, 'size': 4.0})

    A cell that differs from the archive gives an AccuracyWarning.

    Args:
        study: "paper", another built-in study, "all", or the path of a study file.
        out: The folder for the report and the steps, which a second run does not repeat. Without
            it, nothing is kept.
        only: Only these tables.
        precision: That of the cases which name none. The archive is then not compared.
        fresh: Recompute everything.
        jobs: The steps to run at once; by default one for each processor.
        launcher: Shell words to put before each step, such as "srun -N1 -n1".
        update_archive: Overwrite the study's archive with these results.
        max_memory: Refuse a step that needs more, in bytes or as "4G".
    """
    flags = _flags(
        only=only, precision=precision and precision_named(precision), fresh=bool(fresh), jobs=jobs,
        launcher=launcher, update_archive=bool(update_archive), max_memory=max_memory,
    )
    is_name = isinstance(study, str) and not study.startswith("-")
    name = os.fsdecode(encoded(str(study)) if is_name else path_of(study))
    kept = None if out is None else pathlib.Path(os.fsdecode(path_of(out)))
    with tempfile.TemporaryDirectory() as scratch:
        runs = _programs.run("reproduce", [f"--out={kept or scratch}", *flags], [name])["studies"]
        found = Study(runs, kept)
    if found.differences:
        tell([f"{len(found.differences)} cells differ from the archive; see `differences`"])
    return found


def diff(
    first: Path | Study,
    second: Path | Study,
    *,
    only: str | Sequence[str] | None = None,
    rtol: float | None = None,
    atol: float | None = None,
) -> Differences:
    """Names each cell that differs between two sets of results.

    >>> study = hc.reproduce("paper", only="table-1")
    >>> hc.diff(study.archives[0], study, only="table-1").agree
    True

    Args:
        first: The earlier results: a study, a CSV file, or the folder of a run.
        second: The later ones.
        only: Only these tables.
        rtol: The relative tolerance of every cell; by default it follows the kind of cell.
        atol: The absolute tolerance, in the same way.
    """
    with tempfile.TemporaryDirectory() as scratch:
        paths = []
        for name, side in [("first.csv", first), ("second.csv", second)]:
            path = pathlib.Path(scratch, name) if isinstance(side, Study) else side
            if isinstance(side, Study):
                pathlib.Path(path).write_text(side._csv(), encoding="utf-8")
            paths.append(os.fsdecode(path_of(path)))
        found = _programs.run("diff", _flags(only=only, rtol=rtol, atol=atol), paths)
    return _differences(found["differences"])
