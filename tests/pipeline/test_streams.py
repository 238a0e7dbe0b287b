"""Standard streams as files, what an output keeps of the file that it replaces, and arguments."""

import json
import os
import pty
import stat
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from programs import PROGRAMS, refused, run

FIT = "fit --dim 2 --function x+10*y"


def shell(script, code=0):
    """Runs Bash with the programs on its PATH."""
    env = {**os.environ, "PATH": f"{PROGRAMS}:{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-eo", "pipefail", "-c", script], capture_output=True, env=env)
    assert done.returncode == code, done.stderr
    return done


@pytest.fixture
def fit():
    run(*FIT.split(), "-o", "fit.h5")
    return Path("fit.h5").read_bytes()


@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/dev/fd/1", "/dev/fd/3 3>&1"])
def test_standard_output_holds_the_file_alone(fit, name):
    done = shell(f"hypercheb {FIT} --json -o {name}")
    assert done.stdout == fit
    assert json.loads(done.stderr)["converged"]
    assert list(Path().iterdir()) == [Path("fit.h5")]


@pytest.mark.parametrize("command", [
    "points --dim 2 --level 3",
    "plot fit.h5",
    "poisson --dim 1 --source 1",
    "stochastic --level 1",
])
def test_every_command_writes_the_same_bytes_to_a_stream(fit, command):
    run(*command.split(), "-o", "file")
    assert shell(f"hypercheb {command} -o -").stdout == Path("file").read_bytes()
    shell(f"hypercheb {command} -o >(cat >piped); wait $!; cmp file piped")


@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/proc/self/fd/1", "/proc/$$/fd/1", "link"])
def test_a_log_is_appended_to(name):
    Path("link").symlink_to("/dev/stdout")
    Path("log").write_text("earlier\n")
    points = "points --dim 1 --level 1"
    shell(f"exec >>log; hypercheb {points} -o {name}; echo later")
    assert Path("log").read_text() == f"earlier\n{run(*points.split()).stdout}later\n"


def test_the_stages_make_a_pipe(artifacts):
    done = shell("""generate-indices --dim 3 --level 5 -o - | build-quadrature - -o - |
        assemble - --problem f1 -o - | solve - -o - | tee solution.h5 | report - -o report""")
    assert done.stdout == b"report/report.html\n"
    assert Path("solution.h5").read_bytes() == (artifacts / "solution.h5").read_bytes()


@pytest.mark.parametrize("source", ["- <fit.h5", "- < <(cat fit.h5)", "<(cat fit.h5)"])
def test_an_artifact_is_read_from_a_stream(fit, source):
    assert float(shell(f"hypercheb eval --at 0.5,0.25 {source}").stdout) == pytest.approx(3)


@pytest.mark.parametrize("script, code, message", [
    ("hypercheb info - </dev/null", 3, "is empty"),
    ("hypercheb info - < <(head -c 900 fit.h5)", 3, "damaged"),
    ("hypercheb info - --max-memory 1M </dev/zero", 2, "not through a pipe"),
    ("hypercheb eval - --file - <fit.h5", 2, "only one of the files"),
    ("hypercheb plot - -o fit.h5 <fit.h5", 2, "would overwrite the input"),
    ("hypercheb reproduce --out -", 2, "needs a folder"),
    ("hypercheb reproduce <(echo) --out out", 2, "save it first"),
    (f"hypercheb {FIT} -o - >/dev/full", 3, "free some space"),
    (f"hypercheb {FIT} -o - >&-", 3, "cannot write"),
])
def test_a_misused_stream_is_named(fit, script, code, message):
    assert message in shell(script, code).stderr.decode()
    assert list(Path().iterdir()) == [Path("fit.h5")] and Path("fit.h5").read_bytes() == fit


def test_a_terminal_gets_no_binary_file():
    controller, terminal = pty.openpty()
    words = [PROGRAMS / "hypercheb", *FIT.split(), "-o", "-"]
    done = subprocess.run(words, stdout=terminal, stderr=subprocess.PIPE, text=True)
    os.close(controller)
    os.close(terminal)
    assert done.returncode == 3 and "to a terminal" in done.stderr


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode_and_its_owner(mode):
    Path("file").write_text("earlier")
    Path("file").chmod(mode)
    if os.geteuid() == 0:
        subprocess.run(["chown", "1:1", "file"])  # A user namespace may have no such user.
    before = Path("file").stat()
    run(*FIT.split(), "-o", "file")
    after = Path("file").stat()
    assert stat.S_IMODE(after.st_mode) == mode and after.st_size > 1000
    assert (after.st_uid, after.st_gid) == (before.st_uid, before.st_gid)


def test_a_link_is_written_through_even_if_its_file_is_new(fit):
    Path("store").mkdir()
    Path("link").symlink_to("store/new.h5")
    run(*FIT.split(), "-o", "link")
    assert Path("link").is_symlink() and Path("store/new.h5").read_bytes() == fit


def svg_text():
    return list(ElementTree.parse("plot.svg").getroot().itertext())


def test_an_empty_value_does_not_take_the_next_word(fit):
    run("plot", "--title=", "fit.h5", "-o", "plot.svg")
    run("plot", "--title", "--axes=", "fit.h5", "-o", "plot.svg")
    assert "--axes=" in svg_text()
    assert "--dim needs a whole number" in refused("points", "--dim=", "--level", 2)


@pytest.mark.parametrize("title, shown", [
    (b"Temp\xe9rature \xb0C", "Température °C"),
    ("Température ∂u 𝛼".encode(), "Température ∂u 𝛼"),
    (b"a\xef\xbf\xbf", "a\ufffd"),
    (b"a\xed\xa0\xa1", "a\xed\xa0\xa1"),  # A surrogate is not UTF-8.
])
def test_a_title_in_any_encoding_gives_well_formed_svg(fit, title, shown):
    run("plot", "fit.h5", "--title", os.fsdecode(title), "-o", "plot.svg")
    assert shown in svg_text()


def test_arguments_come_from_a_file():
    Path("words").write_text(f"--dim\n1\n--function=x{' + 0.00000' * 15_000}\n")
    done = run("fit", "--arguments", "words", "--at", 0.5, "--json")
    assert json.loads(done.stdout)["values"] == [pytest.approx(0.5)]
    Path("words").write_text("--arguments=words\n")
    assert "cannot name another" in refused("fit", "--arguments=words")
