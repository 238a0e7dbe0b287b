"""Each reason that the ten tables take from the study "differences" is borne out there."""

import csv

import pytest

from programs import cells, needs_quad

pytestmark = needs_quad


@pytest.fixture(name="compared")
def compared_cells(study):
    with open(study("paper") / "report.csv", newline="") as file:
        return [row for row in csv.DictReader(file) if row["table"] != "summary"]


@pytest.fixture(name="ratios")
def ratios_to_printed(study):
    """For a cell of the paper: our values over the printed one, in one table of the evidence."""
    evidence = cells(study("differences"))

    def ratios(row, table, keys=""):
        wanted = set(row["case"].split() + keys.split())
        return [
            value / float(row["printed"])
            for (name, case, quantity), value in evidence.items()
            if name == table and quantity == row["quantity"] and wanted <= set(case.split())
        ]

    return ratios


def with_reason(compared, words):
    rows = [row for row in compared if words in row["reason"]]
    assert rows
    return rows


def test_another_start_comes_close(compared, ratios):
    tables = {"table-6": "starts-of-solutions", "table-9": "starts-of-solutions",
              "table-7": "starts-with-cap"}
    for row in with_reason(compared, "Halton start"):
        found = ratios(row, tables.get(row["table"], "starts-of-fits"))
        assert len(found) == 9 and any(1 / 3 <= ratio <= 3 for ratio in found), row


def test_nine_knots_agree(compared, ratios):
    for row in with_reason(compared, "9 knots"):
        (ratio,) = ratios(row, "knots-of-fits", "knots=9")
        assert 0.1 <= ratio <= 10, row


def test_the_poisson_solve_comes_close_to_table_3(compared, ratios):
    for row in with_reason(compared, "Poisson solve"):
        (ratio,) = ratios(row, "solve-for-table-3")
        assert 1 / 3 <= ratio <= 3, row


def test_quad_shows_the_noise(compared, ratios):
    for row in with_reason(compared, "Rounding"):
        table = "noise-of-fits" if row["table"] == "table-3" else "noise-of-solutions"
        (ratio,) = ratios(row, table, "precision=quad")
        assert ratio < 1 / 30 and float(row["value"]) < 1e-14, row


def test_few_cells_are_left_without_a_reason(compared):
    assert sum(row["verdict"] in ("smaller", "larger", "differs") for row in compared) <= 10
