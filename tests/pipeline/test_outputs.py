"""Several outputs, and results laid out for reading: tables, bars and CSV."""

import csv
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from programs import refused, run, run_json

BOTH = ["fit", "--dim", 2, "--function", "u = x + 2*y", "--function", "v=(x==x)*exp(y)"]


def test_each_output_has_the_usual_keys():
    found = run_json(*BOTH, "--at", 0.5, "-o", "f.h5")
    alone = run_json("fit", "--dim", 2, "--function", "u=x + 2*y", "--at", 0.5)
    assert found["outputs"]["u"] == alone and alone["values"] == pytest.approx([1.5])
    assert found["outputs"]["v"]["sobol_first"] == pytest.approx([0, 1], abs=1e-12)
    for name, saved in run_json("info", "f.h5")["outputs"].items():
        assert saved == {key: found["outputs"][name][key] for key in saved} and "variance" in saved
    assert re.findall(r"^output +(\w)$", run("info", "f.h5").stdout, re.M) == ["u", "v"]


def test_one_missed_output_fails_the_fit_and_is_named():
    found = run_json(*BOTH, "--function", "w=sin(99*x*y)", "--max-samples", 2000, code=1)
    assert [output["converged"] for output in found["outputs"].values()] == [True, True, False]
    assert not found["converged"] and all(text.startswith("w: ") for text in found["warnings"])
    assert "NAME=FORMULA" in refused(*BOTH, "--function", "x<=y")
    assert "twice" in refused(*BOTH, "--function", "u=1")


def texts_of(path):
    return ["".join(node.itertext()).strip() for node in ElementTree.parse(path).iter()
            if node.tag.endswith("}text")]


def test_sobol_indices_are_a_table_and_a_chart():
    printed = run(*BOTH, "-o", "f.h5").stdout
    assert re.search(r"Sobol indices +first +total\n  x1 +0.200000  0.200000\n  x2 +0.80", printed)
    run("plot", "f.h5", "--sobol", "--field", "v", "-o", "bars.svg")
    assert {"x1", "x2", "total", "Sobol indices, v of f.h5"} <= set(texts_of("bars.svg"))
    assert "--axes" in refused("plot", "f.h5", "--sobol", "--axes", 1, "-o", "no.svg")

    printed = run("fit", "--dim", 1000, "--function", "sum(i, i*x[i])", "-o", "many.h5").stdout
    assert re.findall(r"^  (\S+) ", printed, re.M) == [f"x{1000 - k}" for k in range(20)] + ["980"]
    run("plot", "many.h5", "--sobol", "-o", "many.svg")
    assert {"x1000", "x981"} <= set(texts_of("many.svg")) and "x980" not in texts_of("many.svg")


def test_eval_writes_a_table_that_is_read_back():
    rows = [f"{a},{b},{a + 2 * b}" for a in (-1, 0, 0.5, 1) for b in (-1, 0, 0.5, 1)]
    Path("data.csv").write_text("\n".join(['=cmd(),"b, <c>",f', *rows]))
    run("fit", "--data", "data.csv", "-o", "f.h5")
    words = ["eval", "f.h5", "--at", "0.1,1/3", "--at", 1, "--gradient"]
    assert run(*words, "-o", "out.csv").stdout == ""
    assert run(*words, "--csv").stdout == Path("out.csv").read_text()
    header, first, _ = csv.reader(Path("out.csv").read_text().splitlines())
    assert header == ["'=cmd()", "b, <c>", "f", "d(f)/d(=cmd())", "d(f)/d(b, <c>)"]
    assert list(map(float, first)) == pytest.approx([0.1, 1 / 3, 0.1 + 2 / 3, 1, 2])
    again = run_json("eval", "f.h5", "--file", "out.csv")
    assert again["x_columns"] == ["=cmd()", "b, <c>"] and again["values"][0] == float(first[2])
    assert "needs -o" in refused(*words, "--csv", "--json")
    run("plot", "f.h5", "--sobol", "-o", "bars.svg")
    assert "b, <c>" in texts_of("bars.svg")
