"""`fit --model` with real programs: what it sends, what it keeps, and what it leaves behind."""

import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from programs import PRECISIONS, PROGRAMS, SOURCE, refused, run, run_json

BOREHOLE = f"awk -f {SOURCE}/docs/examples/borehole.awk"
BOREHOLE_BOX = ("0.05:0.15,100:50000,63070:115600,990:1110,63.1:116,700:820,1120:1680,9855:12045")


def awk(values="exp($1 + $2)", before=""):
    """A model that notes in `calls` each point that it answers."""
    row = ",".join(["%.17g"] * (values.count(";") + 1))
    return (f"awk -F, 'NR > 1 {{ {before}; printf \"{row}\\n\", {values.replace(';', ',')}; "
            "fflush(); print >>\"calls\"; close(\"calls\") }'")


def fit(model, *flags, dim=2, tolerance=1e-6):
    return ["fit", "--dim", dim, "--box", "0:1", "--tolerance", tolerance, "--model", model,
            "--runs", "runs.csv", *flags]


def lines(name):
    return Path(name).read_text().splitlines() if Path(name).exists() else []


def journal():
    """The runs so far, each of which must be the model's own."""
    runs = np.loadtxt("runs.csv", delimiter=",", skiprows=1, ndmin=2)
    assert runs[:, -1] == pytest.approx(np.exp(runs[:, :-1].sum(axis=1)), rel=1e-6)
    return runs


def resume(repeats=0):
    found = run_json(*fit(awk()))
    assert found["mean"] == pytest.approx(np.expm1(1) ** 2, abs=found["error_estimate"])
    calls = lines("calls")
    assert len(calls) - repeats == len(set(calls)) == len(journal()) == found["samples"]


def until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


def start(words):
    # A test run in the background inherits an ignored SIGINT.
    return subprocess.Popen([PROGRAMS / "hypercheb", *map(str, words)], stderr=subprocess.PIPE,
                            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))


def is_alive(process_id):
    try:
        return ") Z" not in Path(f"/proc/{process_id}/stat").read_text()
    except OSError:
        return False


@pytest.mark.parametrize("precision", PRECISIONS)
def test_a_smooth_model_takes_few_runs_in_few_batches(precision):
    model = "echo >>batches; " + awk("exp($1 + $2 + $3)")
    words = fit(model, "--precision", precision, "--at", "0.9,0.8,1", dim=3, tolerance=1e-4)
    found = run_json(*words)
    assert found["samples"] == len(lines("calls")) == len(journal()) < 400
    assert found["validation_samples"] < found["samples"] / 3
    assert len(lines("batches")) < found["samples"] / 7
    assert found["values"][0] == pytest.approx(np.exp(2.7), abs=found["error_estimate"])
    assert lines("runs.csv")[0] == "x1,x2,x3,value"
    assert run_json(*words) == found and len(lines("calls")) == found["samples"]


def test_the_borehole_is_killed_halfway_and_resumed():
    def words(model, runs):
        return ["fit", "--dim", 8, "--box", BOREHOLE_BOX, "--tolerance", 1e-4, "--model", model,
                "--runs", runs, "-j", 2]

    whole = run_json(*words(BOREHOLE, "whole.csv"), "-o", "f.h5")
    assert whole["mean"] == pytest.approx(77.651316520526, abs=whole["error_estimate"])
    assert whole["samples"] < 2000 and whole["validation_samples"] < whole["samples"] / 5
    lower, upper = np.array([side.split(":") for side in BOREHOLE_BOX.split(",")], float).T
    parts = np.random.default_rng(1).beta(0.3, 0.3, (5000, 8))
    np.savetxt("points.csv", np.minimum(lower + parts * (upper - lower), upper), delimiter=",",
               header="points")
    truth = subprocess.check_output(f"{BOREHOLE} points.csv", shell=True).split()[1:]
    errors = np.array(truth, float) - run_json("eval", "f.h5", "--file", "points.csv")["values"]
    assert np.abs(errors).max() < 2 * whole["error_estimate"]

    half = whole["samples"] // 2
    stalls = f"if [ $(wc -l <runs.csv) -gt {half} ]; then touch stalled; sleep 600; fi; {BOREHOLE}"
    process = start(words(stalls, "runs.csv"))
    until(Path("stalled").exists)
    process.kill()
    process.communicate()
    kept = Path("runs.csv").read_text().splitlines()
    Path("runs.csv").write_text("\n".join(kept[:-1]) + "\n" + kept[-1][:-9])  # A torn last line.
    assert half <= len(kept) - 1 < whole["samples"]
    assert run_json(*words(f"tee input$$ | {BOREHOLE}", "runs.csv")) == whole
    again = sum(len(lines(path)) - 1 for path in Path().glob("input*"))
    assert again == whole["samples"] - (len(kept) - 2)
    assert sorted(lines("runs.csv")) == sorted(lines("whole.csv"))


def test_outputs_share_their_runs_and_their_budget():
    model = "printf 'heat,\"=a, b\"\\r\\n'; " + awk("sin(3 * $1) * $2; exp($1 + $2)")
    found = run_json(*fit(model, "-o", "f.h5", "--at", "0.25,0.5"))
    assert found["samples"] == len(lines("calls")) == len(set(lines("calls"))) == len(journal_of(4))
    for name, value in [("heat", np.sin(0.75) / 2), ("=a, b", np.exp(0.75))]:
        output = found["outputs"][name]
        assert output["values"][0] == pytest.approx(value, abs=output["error_estimate"])
        assert run_json("info", "f.h5")["outputs"][name]["variance"] == output["variance"]
    assert lines("runs.csv")[0] == "x1,x2,heat,\"'=a, b\""
    assert run_json(*fit("exit 1"))["output_names"] == ["heat", "=a, b"]

    os.remove("runs.csv")
    tight = run_json(*fit(awk("sin(90 * $1); sin(90 * $2); $1"), "--max-samples", 70), code=1)
    assert 50 < tight["samples"] == len(journal_of(5)) <= 70
    assert [output["converged"] for output in tight["outputs"].values()] == [False, False, True]


def test_no_run_is_spent_on_digits_that_are_not_printed():
    model = "awk -F, 'NR > 1 { print exp($1 + $2 + $3 + $4) }'"
    found = run_json("fit", "--dim", 4, "--box", "0:1", "--model", model, "--at", 1, code=1)
    assert "only 6 digits" in found["warnings"][0] and found["samples"] < 1000
    assert found["values"][0] == pytest.approx(np.exp(4), abs=found["error_estimate"])


def test_few_digits_are_noticed_in_single_precision():
    model = awk().replace("%.17g", "%.4g")
    found = run_json(*fit(model, "--precision", "single", tolerance=1e-5), code=1)
    assert "only 4 digits" in found["warnings"][0] and found["samples"] < 100


def journal_of(width):
    return np.loadtxt("runs.csv", delimiter=",", skiprows=1, usecols=range(width))


@pytest.mark.parametrize("fault, words, lost", [
    ("exit 3", "exit code 3 at", None),
    ("print \"diverged\" >\"/dev/stderr\"; exit 3", "ends with:\n  diverged", None),
    ("printf \"1.\"; exit 3", "exit code 3 at", None),
    ("exit 0", "none for", None),
    ("print \"NaN\"; next", "gave NaN at", 1),
    ("print \"NA\"; next", "gave NA at", 1),
    ("print \"no luck\"; next", "'no luck' in place of the row for", 1),
    ("print \"1,2\"; next", "gave 1, 2 at", 1),
])
def test_a_fault_names_its_point_and_loses_nothing(fault, words, lost):
    note = "print >\"culprit\""
    # Two batches of 8 start; that which is sound ends only after the other has failed.
    model = ("if mkdir first 2>/dev/null; then " + awk(before=f"if (NR == 4) {{ {note}; {fault} }}")
             + "; code=$?; touch failed; exit $code; fi; "
             "until [ -e failed ]; do sleep 0.01; done; " + awk())
    message = run(*fit(model, "-j", 2), code=2).stderr
    assert words in message and f"({lines('culprit')[0].replace(',', ', ')})" in message
    repeats = 0 if lost else 1  # The last row of a short reply is checked.
    assert len(journal()) == len(lines("calls")) - repeats >= (16 - lost if lost else 8 + 2)
    resume(repeats)


def test_rows_before_a_crash_are_kept_though_the_model_is_noisy():
    model = awk("exp($1 + $2) + 1e-9 * NR", before="if (NR == 5) exit 3")
    assert "exit code 3" in run(*fit(model), code=2).stderr
    assert len(journal()) == 3 + 1


def test_rows_before_a_crash_are_kept_though_the_last_point_crashes_too():
    """Every point but the first three crashes the model."""
    model = ("[ -e first ] || { head -4 >first; exec <first; }; "
             + awk(before="if (system(\"grep -qx -e \" $0 \" first\")) exit 3") + " && exit 3")
    assert "exit code 3" in run(*fit(model), code=2).stderr
    assert len(journal()) == 3


@pytest.mark.parametrize("model, words", [
    (awk(before="if (NR == 4) next"), "left out one"),
    (awk(before="if (NR == 4) next") + "; exit 1", "left out one"),
    (awk(before="if (NR == 3) next; if (NR == 6) exit 3"), "left out one"),
    (awk(before="if ($1 <= 0.5) next"), "left out one"),
    ("awk -F, '{ print exp($1 + $2) }'", "skip the header"),
    ("yes 1", "skip the header"),
    ("yes", "in place of the row"),
    ("cat", "inputs are not to be printed"),
    ("echo Segmentation fault", "printed only 'Segmentation fault'"),
    ("no-such-program", "not found"),
])
def test_rows_that_may_belong_to_other_points_are_not_kept(model, words):
    assert words in run(*fit(model), code=2).stderr
    assert len(lines("runs.csv")) <= 2
    Path("calls").unlink(missing_ok=True)
    assert run_json(*fit(awk()))["converged"] and len(journal()) > 16


@pytest.mark.parametrize("text", [
    "x1,x2,x3,value\n0,0,0,1\n", "x1,value\n0,1\n", "a,b,value\n0,0,1", "x1,x2\n", "notes",
    "0,0,1\n", "x1,x2,value\r0,0,1\r", "x1,x2,value\n0,0\n1,1,2\n", "x1,x2,value\n0,0,nan\n",
])
def test_another_file_is_refused_and_unchanged(text):
    Path("runs.csv").write_bytes(text.encode())
    assert "runs.csv" in refused(*fit(awk()), code=3)
    assert Path("runs.csv").read_bytes() == text.encode()


@pytest.mark.parametrize("model", [awk("$1; $2"), "echo other; " + awk()])
def test_the_journal_of_other_outputs_is_unchanged(model):
    Path("runs.csv").write_text("x1,x2,value\n0,0,1\n1,")
    assert "outputs in runs.csv are value" in run(*fit(model), code=2).stderr
    assert Path("runs.csv").read_text() == "x1,x2,value\n0,0,1\n1,"


@pytest.mark.parametrize("torn", ["x1,", "x1,x2,val", "\ufeffx1,x2,value\r\n0.5,0.5,2.7"])
def test_a_torn_line_gives_way(torn):
    Path("runs.csv").write_text(torn)
    resume()


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_no_child_outlives_the_fit_and_finished_rows_do(stop):
    model = "trap '' TERM; sleep 600 & echo $$ $! >>children; head -n 4 | " + awk() + "; wait"
    process = start(fit(model, "-j", 2))
    until(lambda: len(lines("runs.csv")) == 7 and len(lines("calls")) == 6)
    assert "in use" in refused(*fit(awk()), code=3)
    process.send_signal(stop)
    process.communicate()
    assert process.returncode == -stop
    until(lambda: not any(map(is_alive, Path("children").read_text().split())))
    resume()


def test_large_batches_and_a_program_that_reads_nothing_do_not_block():
    words = ["fit", "--dim", 100, "--shape", "total", "--level", 1, "--model"]
    noisy = "head -c 300000 /dev/zero >&2; awk -F, 'NR > 1 { printf \"%-2000s\\n\", $7 }'"
    assert run_json(*words, noisy)["sobol_first"][6] == pytest.approx(1)
    assert "0 rows" in refused(*words, "true")


def test_the_launcher_gets_the_whole_command_and_no_number():
    Path("launch").write_text('printf "%s\\n" "$*" >>launched; shift; exec "$@"')
    model = "cat | " + awk()
    found = run_json(*fit(model, "--launcher", "sh launch 'a b'", "-j", 3, "--batch-size", 2))
    assert set(lines("launched")) == {f"a b /bin/sh -c {model}"}
    assert len(lines("launched")) >= found["samples"] / 2


@pytest.mark.parametrize("flags, words", [
    (["-j", 0], "--jobs"), (["--batch-size", 0], "--batch-size"), (["--function", "x"], "either"),
    (["-o", "./runs.csv"], "would overwrite"),
])
def test_flags_without_meaning(flags, words):
    assert words in refused(*fit(awk(), *flags))
    assert "needs --model" in refused("fit", "--dim", 1, "--function", "x", "--runs", "runs.csv")
