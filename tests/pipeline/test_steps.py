"""What `reproduce` does around its steps: checks before them, a launcher, and their failures."""

from pathlib import Path

import pytest

from programs import cells, refused, run

STUDY = """[[table]]
name = "fits"
kind = "approximation"
settings = { dim = 2, functions = "f1" }
cases = [{ level = [2, 3] }]
quantities = ["size", "f1_zero"]
description = "It is {{fits; level=3; f1_zero}}."

[[figure]]
name = "errors"
table = "fits"
x = "size"
quantity = "f1_zero"
"""


def reproduce(*flags, out="out", code=0):
    Path("study.toml").write_text(STUDY)
    return run("reproduce", "study.toml", "--out", out, *flags, code=code)


def launcher(body):
    Path("my launcher").write_text(f'#!/bin/sh\n{body}\nexec "$@"\n')
    Path("my launcher").chmod(0o755)
    return f"'{Path.cwd()}/my launcher'"


@pytest.mark.parametrize("old, new, hint", [
    ('"f1_zero"]', '"f1_zeor"]', "'f1_zero'"),
    ('"f1_zero"]', '"f1_zero", "f2_zero"]', "unknown quantity 'f2_zero'"),
    ('quantity = "f1_zero"', 'quantity = "f1_half"', "unknown quantity 'f1_half'"),
    ('x = "size"', 'x = "levl"', "'level'"),
    ("; f1_zero}}", "; f1zero}}", "'f1_zero'"),
    ("{{fits;", "{{fit;", "no such cell"),
    ("quantities =", 'range = "sed"\nquantities =', "unknown key 'sed'"),
])
def test_a_mistyped_name_is_refused_before_any_step(old, new, hint):
    Path("study.toml").write_text(STUDY.replace(old, new))
    assert hint in refused("reproduce", "study.toml", "--out", "out")


def test_a_failed_step_names_its_table_and_case():
    Path("study.toml").write_text(STUDY.replace("[2, 3]", "[3, 2000]"))
    done = run("reproduce", "study.toml", "--out", "out", "--max-memory", "200M", code=2)
    assert "table fits, case level=2000: the step build-quadrature failed" in done.stderr
    assert "least squares" in done.stderr
    assert "artifacts/" not in done.stderr and "ninja" not in done.stderr.lower()


def test_a_launcher_runs_every_step_and_changes_no_result():
    prefix = launcher(f'echo "$1 $2" >>"{Path.cwd()}/log"; shift')
    assert "7 of 7 steps" in reproduce("--launcher", f"{prefix} 'two words'").stdout
    lines = Path("log").read_text().splitlines()
    assert len(lines) == 7 and all(line.startswith("two words /") for line in lines)
    reproduce(out="local")
    assert cells("out") == pytest.approx(cells("local"), rel=1e-9)
    assert "0 of 7 steps" in reproduce().stdout


@pytest.mark.parametrize("ending", ["kill -9 $$", "exit 0"])
def test_a_step_that_its_launcher_loses_is_tried_again(ending):
    once = f"case $1 in *quadrature) mkdir ../lost 2>/dev/null && {ending}; esac"
    done = reproduce("--launcher", launcher(once))
    assert "7 of 7 steps" in done.stdout and done.stderr.count("tried again") == 1


def test_a_step_that_is_always_lost_ends_the_run_and_the_others_are_kept():
    always = 'case $1 in *report) echo node lost >&2; exit 143; esac'
    message = reproduce("--launcher", launcher(always), code=3).stderr
    assert message.count("node lost") == 3 and "the report" in message
    assert "1 of 7 steps" in reproduce().stdout


def test_a_launcher_that_does_not_run_its_command_leaves_no_stale_result():
    reproduce()
    assert "must wait" in reproduce("--launcher", "exec true", "--fresh", code=3).stderr
    assert "exit code 7" in reproduce("--launcher", launcher("exit 7"), code=3).stderr
    assert "not found" in reproduce("--launcher", "no-such-launcher", code=2).stderr


def test_diff_refuses_the_folder_of_a_run_that_failed():
    reproduce()
    reproduce("--launcher", "false", "--fresh", code=1)
    assert "has not finished" in refused("diff", "out", "out/results.csv", code=3)
    reproduce()
    assert "cells agree" in run("diff", "out", "out/results.csv").stdout


def test_a_range_is_judged_by_its_nearest_value_and_keeps_them_all():
    Path("printed.csv").write_text("table,case,quantity,value\ntheirs,dim=2,size,9\n")
    Path("study.toml").write_text(
        'printed = "printed.csv"\nagreement = "close"\n'
        'description = "Misfit {{sizes; dim=2; rms_log_ratio}}."\n'
        '[[table]]\nname = "sizes"\nkind = "size"\nprinted = "theirs"\nrange = "level"\n'
        "cases = [{ dim = 2, level = [1, 3, 15] }]\n"
    )
    assert "1 agrees" in run("reproduce", "study.toml", "--out", "out").stdout
    assert sorted(cells("out").values()) == [4, 12, 76]
    report = Path("out/report.md").read_text()
    assert "4 to 76 ≈ 9" in report and "Misfit 0.125." in report  # log10(12/9)
    assert "$4$ to $76$" in Path("out/report.tex").read_text()
