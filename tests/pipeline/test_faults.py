"""Kills, full disks, forbidden folders, damaged files, limits and locales."""

import ctypes
import os
import random
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

from programs import PROGRAMS, SOURCE, needs_quad, refused, run

REPRODUCE = ["reproduce", "--only", "table-7", "--only", "table-8", "--out"]
FIXTURES = [
    pytest.param(path, id=path.stem, marks=[needs_quad] if "quad." in path.name else [])
    for path in sorted((SOURCE / "tests/fixtures/format-1").glob("*.h5"))
]


def start(*words):
    return subprocess.Popen(
        [PROGRAMS / "hypercheb", *words],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def wait_for_artifacts(process, count):
    while process.poll() is None and len(list(Path("out").glob("artifacts/*.h5"))) < count:
        time.sleep(0.002)


def contents(folder):
    files = (p for p in Path(folder).rglob("*") if p.is_file() and ".ninja" not in p.parts)
    return {path.relative_to(folder): path.read_bytes() for path in files}


@pytest.fixture(scope="module")
def clean_run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clean")
    run(*REPRODUCE, folder)
    return contents(folder)


def test_a_run_killed_at_random_ends_as_a_clean_one(clean_run):
    draw = random.Random(9)
    for count in sorted(draw.sample(range(45), 8)):
        process = start(*REPRODUCE, "out")
        wait_for_artifacts(process, count)
        time.sleep(draw.uniform(0, 0.02))
        # The steps have process groups of their own, but share the session.
        subprocess.run(["pkill", "-KILL", "--session", str(process.pid)])
        process.communicate()
    run(*REPRODUCE, "out")
    assert contents("out") == clean_run


def test_two_runs_into_one_folder_take_turns(clean_run):
    for process in [start(*REPRODUCE, "out"), start(*REPRODUCE, "out")]:
        process.communicate()
        assert process.returncode == 0
    assert contents("out") == clean_run


def test_ctrl_c_keeps_the_earlier_report():
    run("reproduce", "--only", "table-1", "--out", "out")
    earlier = contents("out")
    process = start("reproduce", "--out", "out")
    wait_for_artifacts(process, 90)
    process.send_signal(signal.SIGINT)
    assert "interrupted" in process.communicate()[1]
    assert earlier.items() <= contents("out").items()
    assert not list(Path("out").rglob("*partial"))


def limited(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


@pytest.mark.parametrize("command", ["generate-indices", "points"])
def test_a_full_disk_leaves_the_earlier_file(command):
    Path("kept").write_text("earlier")
    words = [command, "--dim", 6, "--level", 15, "-o", "kept"]
    message = refused(*words, code=3, preexec_fn=limited(resource.RLIMIT_FSIZE, 20_000))
    assert "cannot write kept" in message and "free some space" in message
    assert Path("kept").read_text() == "earlier"


def test_a_full_standard_output_is_an_error(artifacts):
    with open("/dev/full", "w") as full:
        words = [PROGRAMS / "hypercheb", "info", artifacts / "solution.h5"]
        assert subprocess.run(words, stdout=full, stderr=subprocess.DEVNULL).returncode == 3


def test_a_read_only_folder_is_named():
    def obey_permissions():  # Root would not: this drops CAP_DAC_OVERRIDE.
        ctypes.CDLL(None).prctl(24, 1, 0, 0, 0)

    Path("locked").mkdir(0o555)
    for words in ["generate-indices --dim 2 --level 2 -o locked/x.h5", "reproduce --out locked"]:
        message = refused(*words.split(), code=3, preexec_fn=obey_permissions)
        assert "locked" in message and "Permission denied" in message
    assert not list(Path("locked").iterdir())


@pytest.mark.parametrize("fixture", FIXTURES)
def test_damage_is_exit_3_or_changes_nothing(fixture):
    original, expected = fixture.read_bytes(), run("info", fixture).stdout
    draw = random.Random(3)
    for trial in range(20):
        damaged = bytearray(original)
        at = draw.randrange(len(damaged))
        if trial < 16:
            damaged[at] ^= draw.randrange(1, 256)
        else:
            del damaged[at:at + draw.choice([1, 8, len(damaged)])]
        Path("damaged.h5").write_bytes(damaged)
        done = run("info", "damaged.h5", code=None)
        assert (done.returncode, done.stdout) in [(3, ""), (0, expected)], (at, done.stderr)
        assert "HDF5:" not in done.stderr


@pytest.mark.parametrize(
    "words, message",
    [
        ("fit --dim 1001 --function 1", "1000"),
        ("poisson --dim 1001 --source 1", "1000"),
        ("poisson long.toml", "1 MB"),
        ("poisson deep.toml", "200"),
        ("generate-indices --dim 40 --level 2 -o x.h5", "members"),
        ("generate-indices --dim 2 --level 70000 -o x.h5", "65535"),
        ("generate-indices --dim 1000 --level 65535 --shape hyperbolic -o x.h5", "members"),
        ("points --dim 6 --shape total --level 900 --weights 1.1,1.2,1.3,.7,.9,.3", "members"),
        ("points --dim 6 --shape total --level 5 --weights .01,.02,.03,.07,.09,.03", "members"),
        ("points --dim 8 --level 10 --points halton -o x.csv", "leja"),
        ("fit --dim 100 --shape total --level 6 --function 1", "memory"),
        ("hydrogen --dim 9 --order 12", "memory"),
        ("stochastic --modes 100 --level 6", "memory"),
    ],
)
def test_input_past_a_limit_is_refused_within_a_gigabyte(words, message):
    Path("long.toml").write_text(f'dim = 1\nsource = "{"x+" * 600_000}x"')
    Path("deep.toml").write_text(f'dim = 1\nsource = "{"(" * 201}x{")" * 201}"')
    options = {"preexec_fn": limited(resource.RLIMIT_AS, 2**30), "env": {"OMP_NUM_THREADS": "2"}}
    assert message in refused(*words.split(), **options)


def test_the_locale_changes_nothing():
    made = subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./de_DE"])
    assert made.returncode == 0
    german = {"LOCPATH": os.getcwd(), "LC_ALL": "de_DE"}
    assert subprocess.check_output(["/usr/bin/printf", "%.1f", "1"], env=german) == b"1,0"
    outputs = []
    for folder, environment in [("usual", {}), ("german", german)]:
        run("reproduce", "--only", "table-6", "--out", folder, env=environment)
        words = "fit --dim 1 --function exp(0.5*x) --box 0:1.5 --at 0.25".split()
        outputs.append((contents(folder), run(*words, env=environment).stdout))
    assert outputs[0] == outputs[1]
