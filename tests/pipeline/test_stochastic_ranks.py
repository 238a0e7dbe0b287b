"""`hypercheb stochastic` under a real mpirun, on this machine alone."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest

from programs import BUILD, PROGRAMS, run, run_json

HAS_MPI = (PROGRAMS / "hypercheb-mpi").exists()
needs_mpi = pytest.mark.skipif(not HAS_MPI, reason="built without MPI")

LOCAL = """--oversubscribe --mca plm isolated --mca oob_tcp_if_include lo --mca pml ob1
    --mca btl self,vader --mca btl_vader_single_copy_mechanism none""".split()


def without_mpi(**env):
    """Options of `run` for a copy of the front door that lacks its twin with MPI."""
    for name in ["hypercheb", "checkout.txt"]:
        shutil.copy(PROGRAMS / name, ".")
    env["LD_LIBRARY_PATH"] = str(BUILD / "lib")
    return {"program": Path("hypercheb").absolute(), "env": env}


def mpirun(*groups, code=0, program="hypercheb", env=None):
    """Each group is a number of ranks and their flags."""
    words = ["mpirun", *LOCAL] + (["--allow-run-as-root"] if os.geteuid() == 0 else [])
    for ranks, flags in groups:
        words += ["-n", str(ranks), PROGRAMS / program, "stochastic", *flags.split(), ":"]
    done = subprocess.run(words[:-1], capture_output=True, text=True, timeout=300,
                          stdin=subprocess.DEVNULL, env={**os.environ, **(env or {})})
    assert done.returncode == code, done.stdout + done.stderr
    return done


@needs_mpi
@pytest.mark.parametrize("ranks", [2, 3])
@pytest.mark.parametrize("flags", [
    "--modes 10 --level 3",
    "--modes 5 --level 2 --method full --distribution lognormal --variance 0.2",
    "--modes 5 --level 1 --method monte-carlo --samples 101",
    "--modes 5 --level 0",  # One solve, so some ranks have none.
])
def test_ranks_give_the_result_of_one_process(ranks, flags):
    alone = run_json("stochastic", *flags.split(), "-o", "alone.h5")
    shared = json.loads(mpirun((ranks, flags + " --json -o shared.h5")).stdout)
    assert (shared["ranks"], shared["samples"]) == (ranks, alone["samples"])
    with h5py.File("alone.h5") as first, h5py.File("shared.h5") as second:
        for field, tolerance in [("mean", 1e-13), ("variance", 1e-11)]:
            expected, actual = first[field + "/values"][:], second[field + "/values"][:]
            assert abs(actual - expected).max() <= tolerance * abs(expected).max()


@needs_mpi
@pytest.mark.parametrize("groups, code, words", [
    # The others would work for hours.
    ([(2, "--method monte-carlo --samples 1e8 -o a.h5"),
      (1, "--method monte-carlo --samples 1e8 --max-memory 1M")], 2, "(rank 2): error: level 3"),
    # Only the finest mesh, which is rank 0's, has points in this strip.
    ([(3, "--reaction=-(abs(x1-0.0125)<0.001) -o a.h5")], 2, "(rank 0): error: the reaction is -1"),
    ([(2, "-o no/a.h5")], 3, "cannot write"),
    ([(3, "--mean 1 -o a.h5")], 2, "can reach zero"),
    ([(1, "-o a.h5"), (1, "--variance 0.5")], 2, "different problems"),
])
def test_an_error_on_any_rank_ends_all_and_leaves_no_file(groups, code, words):
    done = mpirun(*groups, code=code)
    assert words in done.stderr
    assert done.stdout == ""
    assert list(Path().iterdir()) == []


@needs_mpi
def test_a_lone_process_does_not_initialise_mpi():
    # With this setting MPI_Init would fail.
    run("stochastic", "--level", 1, env={"OMPI_MCA_pml": "none-such"})


def test_a_build_without_mpi_works_alone_and_refuses_to_repeat_the_work():
    words = ["stochastic", "--level", 1]
    assert run(*words, **without_mpi()).stdout == run(*words).stdout
    done = run(*words, **without_mpi(OMPI_COMM_WORLD_SIZE="2"), code=2)
    assert "built without MPI" in done.stderr
    if HAS_MPI:
        assert "built without MPI" in mpirun((2, "--level 1"), **without_mpi(), code=2).stderr
