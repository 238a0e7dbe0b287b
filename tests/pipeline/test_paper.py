"""The ten tables: against the archive, the paper, and an independent implementation."""

import csv

import pytest

from programs import SOURCE, cells, run

PRINTED = cells(SOURCE / "reference-data/printed/de-luigi-dumont-maire-2010.csv")
INDEPENDENT = cells(SOURCE / "reference-data/independent/paper.csv")


def test_every_printed_cell_is_computed_and_every_size_is_equal(study):
    ours = cells(study("paper"))
    assert ours.keys() == PRINTED.keys()
    sizes = [key for key in PRINTED if key[2] == "size"]
    assert len(sizes) == 84
    assert [ours[key] for key in sizes] == [PRINTED[key] for key in sizes]


def test_cells_match_the_independent_implementation(study):
    ours = cells(study("paper"))
    for key, value in INDEPENDENT.items():
        assert ours[key] == pytest.approx(value, rel=1e-6 if key[2] == "kappa" else 1e-2), key


def test_each_verdict_follows_from_its_two_numbers(study):
    with open(study("paper") / "report.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    counts = {row["verdict"]: int(row["value"]) for row in rows if row["table"] == "summary"}
    compared = rows[len(counts):]
    assert sum(counts.values()) == len(compared) == len(PRINTED)
    for row in compared:
        ratio = float(row["value"]) / float(row["printed"])
        expected = "smaller" if ratio < 0.1 else "larger" if ratio > 10 else "agrees"
        if row["reason"]:
            assert row["verdict"] == "explained" and expected != "agrees"
        else:
            assert row["verdict"] == ("equal" if ratio == 1 else expected), row


def test_each_of_several_reasons_names_its_cells(study):
    report = (study("paper") / "report.md").read_text()
    assert "† f2 at 0 (d = 5), ∫ f1 (d = 10): Another Halton start" in report
    assert "† f2 at ½ (d = 30): This depends on the spline" in report


def test_a_second_run_recomputes_nothing(study):
    again = run("reproduce", "--out", study("paper"))
    assert "; 0 of " in again.stdout and again.stderr == ""


def test_the_page_needs_no_other_file(study):
    page = (study("paper") / "report.html").read_text()
    assert page.count("<svg") == 3 and page.count("<table") == 10
    assert "src=" not in page and "<link" not in page and "<script" not in page
    assert str(SOURCE) not in page
