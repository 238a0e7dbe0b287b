"""Studies and diffs, and their way into pandas."""

import pickle
from pathlib import Path

import pandas as pd
import pytest

import hypercheb as hc

STUDY = """
title = "Sizes"
archive = "sizes.csv"
[[table]]
name = "sizes"
kind = "size"
cases = [{ dim = 2, shape = ["total", "tensor"], level = %d }]
"""


def test_table_6_agrees_with_its_archive():
    study = hc.reproduce("paper", only="table-6", out="tables")
    assert study.agree and (study.folder / "report.html").exists()
    frame = pd.DataFrame(study)
    assert frame.equals(study.to_frame()) and frame.value.dtype == float
    assert frame.verdict.value_counts().to_dict() == study.verdicts
    assert (frame.printed == frame.value)[frame.quantity == "size"].all()
    assert hc.diff(study.archives[0], "tables", only="table-6").agree
    assert list(pickle.loads(pickle.dumps(study))) == list(study)
    assert f"all {len(study)} cells agree" in repr(study)


def test_a_change_is_named():
    Path("s.toml").write_text(STUDY % 3)
    first = hc.reproduce("s.toml", update_archive=True)
    assert first.folder is None and first.agree is None
    assert first.table("sizes") == [
        {"dim": 2, "shape": "total", "level": 3, "size": 10},
        {"dim": 2, "shape": "tensor", "level": 3, "size": 16},
    ]
    archive = Path("sizes.csv")
    archive.write_text(archive.read_text().replace(",16", ",17"))
    with pytest.warns(hc.AccuracyWarning, match="differ from the archive"):
        second = hc.reproduce(Path("s.toml"))
    change = hc.Change("moved", "sizes", "dim=2 shape=tensor level=3", "size", 17, 16)
    assert second.agree is False and list(second.differences) == [change]
    assert pd.DataFrame(hc.diff(archive, second)).to_dict("records") == [change._asdict()]
    assert hc.diff(archive, second, rtol=0.1).agree
    assert list(hc.diff(first, second).to_frame()) == list(hc.Change._fields)


def test_the_name_of_a_folder_stays_text():
    name = "-a $(touch b); 'c'"
    assert hc.reproduce(only="table-1", out=name).agree
    assert [path.name for path in Path().iterdir()] == [name]
