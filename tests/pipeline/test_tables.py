"""Tables as people and programs save them: names, extra columns, other formats, standard input."""

import gzip
import io
import json
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest

from programs import PRECISIONS, SOURCE, refused, run, run_json

PLANE = "0,0,0\n1,0,1\n0,1,10\n1,1,11\n0.5,0.5,5.5\n0.25,0.75,7.75\n0.8,0.3,3.8\n"


def table(contents, name="t.csv"):
    Path(name).write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    return name


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def fit_plane(header):
    """Saves a + 10 b as f.h5."""
    return run_json("fit", "--data", table(header + "\n" + PLANE), "--box", "0:1", "-o", "f.h5")


def evaluate(contents, *flags):
    return run_json("eval", "f.h5", "--file", table(contents), *flags)


@pytest.fixture
def plane():
    run("fit", "--dim", 2, "--box", "0:3", "--function", "x + 10*y", "-o", "f.h5")


@pytest.fixture
def line():
    run("fit", "--dim", 1, "--box", "0:3", "--function", "x", "-o", "f.h5")


@pytest.mark.parametrize(
    "text",
    [
        "x2,x1\nm,m\n1,2\n",
        "x2,x1\nfurlong,fortnight\n1,2\n",
        "x2;x1\n[1/s];[%]\n1;2\n",
        "x2 [m],x1 [m]\n1,2\n",
        "x2 (m) x1 (s)\n1 2\n",
        "X_2 / m\tX_1 / m\n1\t2\n",
        "x2/m,x1/m\n1,2\n",
        "x2_mm,x1_s\n1,2\n",
        "x2 in m/s,x1 in K\n1,2\n",
        "'x2','x1'\n1,2\n",
        "// x2 x1\n1 2\n",
        "! x2, x1\n1 2\n",
        'VARIABLES = "x2" "x1"\n1 2\n',
        "x[1],x[0]\n1,2\n",
        "# x2 x1\n1 2.0\n",
        "# x2 x1\n# two columns\n1,2\n",
        "% columns: x2, x1\n1 2.0\n",
        "# x1 x2\nx2,x1\n1,2\n",
        ",x2,x1\n0,1,2\n",
        '"x2" "x1"\n"1" 1 2\n',
        "when,x2,x1,f\n2024-01-31 12:00,1,2,\n",
        "run,a,b\n7,2,1\n",
        ",0,1\n0,2,1\n",
    ],
)
def test_a_header_counts_however_it_is_written(plane, text):
    assert evaluate(text)["values"] == pytest.approx([12])


@pytest.mark.parametrize("header", [",x1", ",0", "Title\n,t", "Unnamed: 0,t", "id,t"])
def test_an_index_is_not_the_whole_part_of_a_number(line, header):
    found = evaluate(header + "\n0,1\n1,2\n2,2\n")
    assert found["values"] == pytest.approx([1, 2, 2]) and len(found["columns_left_out"]) == 1
    assert evaluate("Length, m\n0,5\n1,25\n")["values"] == pytest.approx([0.5, 1.25])


def test_a_line_that_is_taken_as_the_size_is_noted(plane):
    done = run("eval", "f.h5", "--file", table("2 2\n1 1\n0 3\n"))
    assert len(done.stdout.split()) == 2 and "line 1 was taken as the size" in done.stderr
    assert evaluate("2.0 2\n1 1\n0 3\n")["values"] == pytest.approx([22, 11, 30])


@pytest.mark.parametrize("header", ["a,b,out", "# a,b,out", "A [m],B [s],out", "a,b,out\nm,s,Pa"])
def test_columns_go_by_the_names_of_the_fit(header):
    fit_plane(header)
    for text in ["b,a\n1,0\n", "out,b,id,a\n5,1,r1,0\n", "# B A\n1 0\n", "b [s],a [m]\n1,0\n"]:
        assert evaluate(text)["values"] == pytest.approx([10]), text
    assert evaluate("0,1\n")["values"] == evaluate("x2,x1\n1,0\n")["values"] == pytest.approx([10])


def test_other_names_are_not_passed_over_in_silence():
    fit_plane("a [m],b [s],out")
    found = evaluate("p,q\n0,1\n")
    assert found["values"] == pytest.approx([10]) and "own are a [m], b [s]" in found["notes"][0]
    assert "where b may belong" in refused("eval", "f.h5", "--file", table("b,c\n1,0\n"))
    assert "convert it" in refused("eval", "f.h5", "--file", table("a [mm],b\n1,0\n"))
    for columns in ["c,b", "2,1"]:
        assert evaluate("b,c\n1,0\n", "--x-columns", columns)["values"] == pytest.approx([10])


def test_names_reach_the_file_the_indices_and_the_plot():
    odd = '`b` <&> "c"'
    found = fit_plane('é [m],"`b` <&> ""c""",out')
    assert found["input_names"] == found["x_columns"] == ["é [m]", odd]
    assert found["sobol_by_name"][odd]["total"] == pytest.approx(100 / 101)
    assert run_json("info", "f.h5")["sobol_by_name"] == found["sobol_by_name"]
    assert "\n  é [m]  " in run("info", "f.h5").stdout
    with h5py.File("f.h5") as file:
        assert file.attrs["format_version"] == 1
        assert bytes(file["input_names"][:]).decode().splitlines() == ["é [m]", odd]
    for axes, labels in [("é", {"é [m]", "out"}), ("2,1", {"é [m]", odd})]:
        run("plot", "f.h5", "--axes", axes, "-o", "plot.svg")
        assert labels <= set(ElementTree.parse("plot.svg").getroot().itertext())
    assert "unknown axis 'c'" in refused("plot", "f.h5", "--axes", "c", "-o", "other.svg")


def test_a_second_output_is_read_as_an_input_but_not_silently():
    x = np.random.default_rng(1).uniform(0, 1, (40, 2))
    rows = np.column_stack([x, x[:, 0] * x[:, 1], x @ [1, 3]])
    np.savetxt("t.csv", rows, delimiter=",", header="x1,x2,eff,cost", comments="")
    words = ["fit", "--data", "t.csv", "--box", "0:1"]
    done = run(*words, "--json")
    assert json.loads(done.stdout)["dim"] == 3
    assert "are x1, x2, eff, and the value is cost; --x-columns and --y-columns" in done.stderr
    for flags, mean, left_out in [
        ("--y-columns eff", 0.25, "cost"),
        ("--x-columns x1,x2", 2, "eff"),
        ("--x-columns 1-2 --y-columns 3", 0.25, "cost"),
        ("--x-columns X2,1 --y-columns cost", 2, "eff"),
    ]:
        found = run_json(*words, *flags.split())
        assert found["mean"] == pytest.approx(mean) and found["columns_left_out"] == [left_out]
    for flags, message in [
        ("--y-columns eff,eff", "chosen twice"),
        ("--y-columns cots", "did you mean 'cost'"),
        ("--x-columns 1,5", "numbered 1 to 4"),
        ("--x-columns 1,x1", "chosen twice"),
        ("--x-columns 1,2 --y-columns 2", "chosen twice"),
        ("--x-columns 1-4", "left for the value"),
        ("--x-columns 1,2 --dim 3", "3 are needed"),
        ("--x-columns 1,,2", "needs names or numbers"),
    ]:
        assert message in refused(*words, *flags.split())


@pytest.mark.parametrize(
    "header, row, left_out",
    [
        (",x1,y", "{k},{x},{y}", ["column 1"]),
        ("run,x1,y", "r{k},{x},{y}", ["run"]),
        ("Run ID;t;y;status", "{k};{x};{y};ok", ["Run ID", "status"]),
        ("name\tt\ty", "run {k}\t{x}\t{y}", ["name"]),
        ("date,t,y", "0{k}.01.2024,{x},{y}", ["date"]),
        ("%eval_id interface x1 response_fn_1", "{k} NO_ID {x} {y}", ["eval_id", "interface"]),
        ("", "r{k},{x},{y}", ["column 1"]),
        ("x1,y\n1/s,Pa", "{x},{y}", []),
        ("t,yield %", "{x},{y}", []),
        ("x1,x2_dot", "{x},{y}", []),
        ("index,y", "{x},{y}", []),
    ],
)
def test_columns_that_are_no_data_are_left_out_and_named(header, row, left_out):
    rows = [row.format(k=k, x=x, y=k) for k, x in [(1, 0.1), (2, 0.5), (3, 0.9)]]
    words = ["fit", "--data", table("\n".join([header, *rows])), "--at", "0.7"]
    found = run_json(*words)
    assert found["values"] == pytest.approx([2.5]) and found["columns_left_out"] == left_out
    assert all(name in run(*words).stdout for name in left_out)


def test_a_column_of_row_numbers_stays_where_it_is_needed():
    rows = "".join(f"{k},{k * k % 7},{k + k * k % 7}\n" for k in range(11))
    words = ["fit", "--data", table("run,a,f\n" + rows)]
    for flags in ["--box 0:10,0:6", "--box 0:10 --dim 2", "--box 0:10 --x-columns run,a"]:
        assert run_json(*words, *flags.split())["x_columns"] == ["run", "a"]


@pytest.mark.parametrize(
    "text, message",
    [
        ("x1,y\n0.1,\n0.3,1\n0.5,2\n0.9,3\n", "line 2: column 2 holds ''"),
        ("x1,y\n,1\n0.3,1\n0.5,2\n0.9,3\n", "line 2: column 1 holds ''"),
        ("a,b,f\n0.1,0.2,5%\n0.3,0.1,6%\n0.5,0.9,7%\n", "line 2: column 3 holds '5%'"),
        ("a,b,f\n0.1,0.2,NA\n0.3,0.1,NA\n0.5,0.9,NA\n", "line 2: column 3 holds 'NA'"),
        ("a,b,f\n0.1,0.2,crashed\n0.3,0.1,1\n0.5,0.9,2\n", "line 2: column 3 holds 'crashed'"),
    ],
)
def test_a_missing_value_is_blamed_on_its_line_unless_its_column_is_unused(text, message):
    assert message in refused("fit", "--data", table(text))
    if text.startswith("a,b"):
        found = run_json("fit", "--data", "t.csv", "--x-columns", "a", "--y-columns", "b")
        assert found["columns_left_out"] == ["f"]


@pytest.mark.parametrize("dtype", ["<f8", ">f8", "<f4", "<i8", ">i2", "i1", "<u4"])
@pytest.mark.parametrize("order", "CF")
def test_numpy_arrays(dtype, order):
    run("fit", "--dim", 2, "--box", "-3:3", "--function", "x + 10*y", "-o", "f.h5")
    points = np.array([[1, 2], [3, 0], [2, 1 if "u" in dtype else -1]], dtype, order=order)
    assert evaluate(npy(points))["values"] == pytest.approx(points @ [1.0, 10])
    assert evaluate(npy(points[0]))["values"] == pytest.approx([21])


@pytest.mark.parametrize("precision", PRECISIONS)
def test_every_form_of_a_table_gives_the_same_fit(precision):
    rows = np.random.default_rng(2).integers(-64, 65, (30, 3)) / 64
    text = "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
    words = ["fit", "--precision", precision, "--level", 2, "--json", "--data"]
    expected = run(*words, table(text)).stdout
    members = gzip.compress(text[:100]) + gzip.compress(text[100:]) + bytes(9)
    for contents in [npy(rows), gzip.compress(text), members, gzip.compress(npy(rows))]:
        assert run(*words, table(contents)).stdout == expected
        with open("t.csv") as file:
            assert run(*words, "-", stdin=file).stdout == expected
    assert run(*words, "-", input=text.decode()).stdout == expected


def test_other_and_damaged_formats_are_named():
    with zipfile.ZipFile("t.xlsx", "w") as book:
        book.writestr("xl/workbook.xml", "<workbook/>")
    packed = gzip.compress(PLANE.encode())
    for contents, code, message in [
        (Path("t.xlsx").read_bytes(), 2, "(.xlsx, .ods) or NumPy's .npz; save it as CSV"),
        (bytes(range(1, 256)) + bytes(range(256)), 2, "neither text nor"),
        (packed[:-10], 3, "cut short"),
        (packed[:-8] + bytes(8), 3, "damaged gzip"),
        (npy(np.ones((3, 3)))[:-1], 3, "71 bytes for 3 x 3"),
        (npy(np.ones((3, 3), complex)), 2, "'<c16'"),
        (npy(np.array([None])), 2, "plain array"),
        (npy(np.zeros(3, [("a", float)])), 2, "named fields"),
        (npy(np.ones((2, 2, 2))), 2, "shape (2, 2, 2)"),
        (npy(np.array([[0, 1], [1, np.nan]])), 2, "row 2: column 2 holds 'nan'"),
    ]:
        assert message in refused("fit", "--data", table(contents), code=code)
    table(gzip.compress(b"0,1\n" * 10_000_000))
    assert "reading t.csv" in refused("fit", "--data", "t.csv", "--max-memory", "20M")


def test_standard_input_serves_for_text_files(line):
    assert "standard input, line 2" in refused("eval", "f.h5", "--file", "-", input="1\n4\n")
    found = run("poisson", "-", "--at", 0, "--json", input="dim = 1\nsource = 2\n")
    assert json.loads(found.stdout)["values"] == pytest.approx([1])
    archive = SOURCE / "reference-data/archive/beyond.csv"
    assert "cells agree" in run("diff", archive, "-", input=archive.read_text()).stdout


@pytest.mark.parametrize(
    "title",
    ["Сизо Вубгу".encode("cp1251"), "ид".encode("cp1251"), "Wisła".encode("cp1250"),
     "温度".encode("shift_jis"), b"Ne\xeb " + "ädä".encode()],
)
def test_a_title_in_an_unknown_encoding_is_refused(title):
    table(b'\ntitle = "' + title + b'"\n', "study.toml")
    message = refused("reproduce", "study.toml", "--out", "out")
    assert "line 2" in message and "encoding; save the file as UTF-8" in message
    run("poisson", table(b"dim = 1  # " + title + b"\n", "problem.toml"))


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_western_and_unicode_text_is_read_rightly(encoding):
    word = "Größe à 20 °C, conceição"
    table(f'dim = 1\n"{word}" = 1\n'.encode(encoding), "problem.toml")
    assert f"unknown key '{word}'" in refused("poisson", "problem.toml")


@pytest.mark.parametrize(
    "line, formula",
    [
        ("source=x*y", "x*y"),
        ("source = 2*sum(i, x[i])  # twice", "2*sum(i, x[i])"),
        ("source = x == 1", "x == 1"),
        ("reaction = 1/3", "1/3"),
        ("box = [0, pi]", "pi"),
        ("boundary.all = { alpha = 1, robin = -x[1], beta = 2 }", "-x[1]"),
    ],
)
def test_a_formula_without_quotes_is_told_to_have_them(line, formula):
    message = refused("poisson", table(f"dim=2\n{line}\n", "problem.toml"))
    assert "line 2" in message and f'needs quotes, as in "{formula}"' in message
    assert "quotes" not in refused("poisson", table("dim = 2\ndim = 3\n", "problem.toml"))
