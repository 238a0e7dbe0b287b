import json
from pathlib import Path

import pytest

from programs import refused, run

ROWS = [
    "table,case,quantity,value",
    "table-6,dim=3 level=60,size,1702000",
    "table-6,dim=3 level=60,kappa,4588210.21",
    "table-6,dim=3 level=60,f1_half,1.5e-13",
    "table-6,dim=3 level=60,f2_half,9.4e-7",
    "mine,dim=2 level=1,kappa,inf",
]
TEXT = "\n".join(ROWS) + "\n"


def diff(second, *flags, code):
    Path("a.csv").write_text(TEXT)
    Path("b.csv").write_bytes(second if isinstance(second, bytes) else second.encode())
    return run("diff", "a.csv", "b.csv", *flags, code=code)


@pytest.mark.parametrize(
    "old, new",
    [("4588210.21", "4592798.42"), ("1702000", "1702001"), ("9.4e-7", "9.5e-7"),
     ("inf", "nan"), ("inf", "1e300"), ("9.4e-7", "nan")],
)
def test_a_moved_cell_is_named_with_both_values(old, new):
    assert f"{old} -> {new}" in diff(TEXT.replace(old, new), code=1).stdout


def test_rounding_passes_unless_the_user_is_stricter():
    nudged = TEXT.replace("1.5e-13", "4e-13").replace("4588210.21", "4588210.22")
    diff(nudged, code=0)
    assert diff(nudged, "--rtol", 0, "--atol", 0, code=1).stdout.count("moved") == 2
    diff(TEXT.replace("4588210.21", "4592798.42"), "--rtol", 0.01, code=0)


def test_missing_and_extra_cells_are_named():
    lines = diff(TEXT.replace("f2_half", "f3_half"), code=1).stdout.splitlines()
    assert lines[0].startswith("missing") and "f2_half" in lines[0]
    assert lines[1].startswith("extra") and "f3_half" in lines[1]


def test_only_the_named_tables_are_compared():
    assert "all 4 cells" in diff("\n".join(ROWS[:-1]), "--only", "table-6", code=0).stdout
    assert "neither file" in diff(TEXT, "--only", "table-66", code=2).stderr


def test_a_file_saved_by_a_spreadsheet_is_the_same():
    shuffled = "\r\n".join([ROWS[0], *reversed(ROWS[1:]), ",,,"])
    diff(shuffled.replace(",", ";").replace(".", ",").encode("utf-16"), code=0)


def test_a_bad_file_is_refused_with_its_line():
    assert "line 7" in diff(TEXT + ROWS[1], code=2).stderr
    assert "line 5" in diff(TEXT.replace("9.4e-7", "small"), code=2).stderr
    assert "header" in diff("", code=2).stderr
    assert "cannot read" in refused("diff", "a.csv", "absent.csv", code=3)


def test_a_folder_stands_for_its_results_or_for_all_its_files():
    for name, rows in [("run/results.csv", ROWS), ("run/report.csv", ["other"]),
                       ("archive/a.csv", ROWS[:3]), ("archive/b.csv", ROWS[:1] + ROWS[3:])]:
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("\n".join(rows) + "\n")
    assert run("diff", "archive", "run").stdout == "all 5 cells agree\n"
    Path("archive/c.csv").write_text(TEXT)
    assert "name one file" in refused("diff", "archive", "run")
    Path("empty").mkdir()
    assert "no results.csv" in refused("diff", "empty", "run", code=3)


def test_json_lists_each_change():
    assert json.loads(diff(TEXT, "--json", code=0).stdout)["agree"] is True
    second = TEXT.replace("9.4e-7", "nan").replace("mine", "yours")
    found = json.loads(diff(second, "--json", code=1).stdout)
    assert (found["agree"], found["cells"]) == (False, 5)
    assert [(d["change"], d["table"], d["first"], d["second"]) for d in found["differences"]] == [
        ("moved", "table-6", 9.4e-7, "nan"),
        ("missing", "mine", "inf", None),
        ("extra", "yours", None, "inf"),
    ]
