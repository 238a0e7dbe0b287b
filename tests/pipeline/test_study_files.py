"""A study is never stale, and never costs the user a file."""

import fcntl
import os
import shutil
import signal
from pathlib import Path

import pytest

from programs import cells, refused, run

STUDY = """
title = "Mine"
printed = "printed.csv"

[[table]]
name = "solves"
kind = "poisson"
settings = { problems = "problem.toml" }
cases = [{ dim = 1, level = 4 }]

[[figure]]
name = "errors"
table = "solves"
x = "size"
quantity = "problem_zero"
"""
REPORT = ["report.html", "report.md", "report.tex", "report.csv", "results.csv",
          "tables/solves.tex", "figures/errors.svg"]
REPRODUCE = ["reproduce", "study.toml", "--out"]


def problem(source):
    """The solution is source × (1 − x²)/2, so the error at 0 is half the source."""
    return f'dim = 1\nsource = {source}\nexact = "0"\n'


def printed(size):
    return f"table,case,quantity,value\nsolves,dim=1 level=4,size,{size}\n"


def error_at_zero(folder="out"):
    return cells(folder)["solves", "dim=1 level=4", "problem_zero"]


@pytest.fixture(autouse=True)
def study_files(in_scratch_folder):
    Path("study.toml").write_text(STUDY)
    Path("problem.toml").write_text(problem(2))
    Path("printed.csv").write_text(printed(5))


def replace_by_older(name, text):
    Path("older").write_text(text)
    os.utime("older", (1e9, 1e9))
    Path("older").rename(name)


def test_an_older_file_in_the_place_of_an_input_is_noticed():
    run(*REPRODUCE, "out")
    for source in [6, 2]:
        replace_by_older("problem.toml", problem(source))
        run(*REPRODUCE, "out")
        assert error_at_zero() == pytest.approx(source / 2)
    replace_by_older("study.toml", STUDY.replace("Mine", "Other"))
    run(*REPRODUCE, "out")
    assert "Other" in Path("out/report.md").read_text()
    replace_by_older("printed.csv", printed(777))
    run(*REPRODUCE, "out")
    assert "777" in Path("out/report.md").read_text()
    assert "; 0 of" in run(*REPRODUCE, "out").stdout


def test_an_input_changed_during_a_run_leaves_nothing_stale():
    Path("bin").mkdir()
    Path("next.toml").write_text(problem(6))
    Path("bin/ninja").write_text(
        f'#!/bin/sh\ncp ../next.toml ../problem.toml\nexec "{shutil.which("ninja")}" "$@"\n'
    )
    Path("bin/ninja").chmod(0o755)
    env = {"PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}"}
    assert "changed while the study ran" in run(*REPRODUCE, "out", env=env, code=3).stderr
    replace_by_older("problem.toml", problem(2))
    run(*REPRODUCE, "out")
    assert error_at_zero() == pytest.approx(1)


def test_dots_after_a_link_lead_where_the_system_says():
    Path("far/studies").mkdir(parents=True)
    Path("link").symlink_to("far/studies")
    text = STUDY.replace('"problem.toml', '"../problem.toml').replace('"printed', '"../printed')
    Path("link/study.toml").write_text(text)
    Path("printed.csv").rename("far/printed.csv")
    for source in [4, 8]:
        Path("far/problem.toml").write_text(problem(source))
        done = run("reproduce", "link/study.toml", "--out", "link/../out")
        assert error_at_zero("far/out") == pytest.approx(source / 2)
    assert str(Path("far/out/report.html").resolve()) in done.stdout


def test_a_formula_may_be_longer_than_an_argument():
    Path("study.toml").write_text(f"""[[table]]\nname = "long"\nkind = "projection"
        settings = {{ function = "x^2{' + 0.00000' * 15_000}", dim = 1 }}
        cases = [{{ degree = 2 }}]""")
    run(*REPRODUCE, "out")
    assert cells("out")["long", "degree=2", "max_error"] < 1e-14
    assert "; 0 of" in run(*REPRODUCE, "out").stdout


def test_a_failed_study_fails_with_sigchld_ignored():
    ignoring = {"preexec_fn": lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN)}
    run(*REPRODUCE, "out", **ignoring)
    Path("study.toml").write_text(STUDY.replace("dim = 1, level = 4", "dim = 1, level = 9000"))
    assert "memory" in run(*REPRODUCE, "out", "--max-memory", "10M", code=2, **ignoring).stderr


@pytest.mark.parametrize("name", REPORT)
def test_a_file_of_the_users_is_not_overwritten(name):
    text = printed(1) if name == "results.csv" else "my own work\n"
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)
    assert f"would overwrite ./{name}" in refused(*REPRODUCE, ".", code=3)
    assert Path(name).read_text() == text


def test_the_report_stage_and_all_studies_spare_the_users_files_too(artifacts):
    Path("results.csv").write_text("my own work\n")
    for words in [["report", artifacts / "solution.h5"], ["reproduce", "all"]]:
        assert "would overwrite" in refused(*words, "-o", ".", code=3)


def test_a_report_does_not_overwrite_the_archive_of_its_study():
    Path("study.toml").write_text('archive = "results.csv"\n' + STUDY)
    assert "compares with" in refused(*REPRODUCE, ".", code=3)


def test_a_report_goes_among_other_files_and_over_an_earlier_one():
    run(*REPRODUCE, ".")
    shutil.rmtree(".ninja")  # A report is known by its content alone.
    Path("problem.toml").write_text(problem(6))
    assert run(*REPRODUCE, ".").stderr == ""
    assert error_at_zero(".") == pytest.approx(3)


def test_edits_to_a_report_are_kept_and_not_taken_for_results():
    run(*REPRODUCE, "out")
    for name in ["report.md", "results.csv"]:
        with open(f"out/{name}", "a") as file:
            file.write("solves,mine,size,1\n")
    assert "kept as out/report.edited-1.md" in run(*REPRODUCE, "out").stderr
    assert ("solves", "mine", "size") not in cells("out")
    assert ("solves", "mine", "size") in cells("out/results.edited-1.csv")


def test_only_the_partial_files_of_dead_writers_are_swept():
    Path(".dead.hypercheb-partial").touch()
    with open(".living.hypercheb-partial", "w") as living:
        fcntl.flock(living, fcntl.LOCK_EX)
        run(*REPRODUCE, ".")
    assert list(Path().glob(".*partial")) == [Path(living.name)]


def test_a_file_of_arguments_is_not_overwritten():
    Path("words").write_text("--dim\n1\n--function\nx\n")
    assert "would overwrite" in refused("fit", "--arguments", "words", "-o", "words")


def test_a_study_needs_a_table():
    Path("study.toml").write_text("table = []\n")
    assert "at least one table" in refused(*REPRODUCE, "out")


def test_a_mistyped_across_is_warned_of():
    Path("study.toml").write_text(STUDY.replace("settings =", 'across = "levle"\nsettings ='))
    assert "did you mean 'level'" in run(*REPRODUCE, "out").stderr


@pytest.mark.parametrize("words, message", [
    ("bases", "more artifacts"),
    ("spread --set dim=2 --set level=2 --set functions=f1 --set draws=0", "'draws'"),
    ("projection --set function=x --set degree=2 --set grid=-1", "'grid'"),
    ("composite-collocation --set modes=2 --set top_level=0", "'top_level'"),
])
def test_a_case_that_is_measured_by_hand_is_checked_too(words, message):
    assert message in refused("measure", *words.split(), "-o", "cells.h5")
