"""The programs under limits, thread binding, control groups and launchers."""

import json
import os
import resource
import subprocess
from pathlib import Path

import pytest

from programs import PROGRAMS, refused, run
from test_stochastic_ranks import mpirun, needs_mpi, without_mpi

FIT = "fit --dim 4 --shape total --level 7 --points halton --function x1^2 --json".split()

LIBRARIES = subprocess.check_output(["ldd", PROGRAMS / "hypercheb"], text=True)
HAS_LLVM_OPENMP, HAS_GNU_OPENMP = "libomp." in LIBRARIES, "libgomp." in LIBRARIES


def limited(kind, kilobytes):
    return lambda: resource.setrlimit(kind, (kilobytes * 1024, kilobytes * 1024))


@pytest.mark.parametrize("threads", ["", "2", "64"])
@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_a_small_job_runs_in_450_megabytes(kind, threads):
    env = {"OMP_NUM_THREADS": threads} if threads else {}
    done = run(*FIT, preexec_fn=limited(kind, 450_000), env=env)
    assert json.loads(done.stdout)["mean"] == pytest.approx(1 / 3, abs=1e-12)


@pytest.mark.parametrize("kilobytes", [100_000, 200_000])
def test_a_limit_too_low_for_openblas_is_named(kilobytes):
    assert "ulimit -d" in refused(*FIT, preexec_fn=limited(resource.RLIMIT_DATA, kilobytes))


@pytest.fixture
def what_steps_get(monkeypatch):
    """Starts a study with a Ninja that only tells its jobs, its processors and its environment."""
    for name in ["OMP_NUM_THREADS", "OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY"]:
        monkeypatch.delenv(name, raising=False)
    Path("bin").mkdir()
    Path("bin/ninja").write_text(
        '#!/bin/sh\n{ echo "jobs=$4"; grep Cpus_allowed: /proc/self/status | sed "s/:/=/"; env; }'
        " >../seen\nexit 1\n"
    )
    Path("bin/ninja").chmod(0o755)
    monkeypatch.setenv("PATH", f"{Path('bin').resolve()}:{os.environ['PATH']}")

    def observe(*flags, launcher=(), **env):
        words = [*launcher, PROGRAMS / "hypercheb", "reproduce", "--only", "table-1", "-o", "out"]
        subprocess.run([*words, *flags], env={**os.environ, **env}, capture_output=True)
        return dict(line.partition("=")[::2] for line in Path("seen").read_text().splitlines())

    return observe


@pytest.mark.skipif(HAS_LLVM_OPENMP and HAS_GNU_OPENMP, reason="a limit: see docs/installing.md")
@pytest.mark.parametrize("name, value", [("OMP_PROC_BIND", "true"), ("OMP_PLACES", "threads")])
def test_binding_does_not_put_a_study_on_one_core(what_steps_get, name, value):
    unbound = what_steps_get()
    for jobs in "12":
        bound = what_steps_get("-j", jobs, **{name: value})
        assert bound["Cpus_allowed"] == unbound["Cpus_allowed"]
        assert (name in bound) == (jobs == "1")
    assert what_steps_get(**{name: value})["jobs"] == unbound["jobs"]


@pytest.fixture
def in_small_group():
    """A launcher into a mount namespace, where made-up files allow half a core and 50 MB."""
    Path("groups").mkdir()
    Path("groups/cpu.max").write_text("50000 100000\n")
    Path("groups/memory.max").write_text("50000000\n")
    script = 'mount --bind groups /sys/fs/cgroup && exec "$@"'
    launcher = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, "sh"]
    if subprocess.run([*launcher, "true"], capture_output=True).returncode != 0:
        pytest.skip("mount namespaces are not allowed here")
    return launcher


def test_a_control_group_sets_the_jobs_and_the_memory(what_steps_get, in_small_group):
    seen = what_steps_get(launcher=in_small_group)
    assert (seen["jobs"], seen["OMP_NUM_THREADS"]) == ("1", "1")
    words = [PROGRAMS / "hypercheb", *"fit --dim 100 --shape total --level 6 --function 1".split()]
    done = subprocess.run([*in_small_group, *words], capture_output=True, text=True)
    assert "over the limit of 40 MB" in done.stderr


@pytest.mark.parametrize("as_built", [True, False])
def test_slurm_tasks_without_mpi_work_alone(as_built):
    words = ["stochastic", "--level", 1]
    # With this setting MPI_Init would fail.
    env = {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "2", "OMPI_MCA_pml": "none-such"}
    done = run(*words, env=env) if as_built else run(*words, **without_mpi(**env))
    assert done.stdout == run(*words).stdout
    assert "each works alone" in done.stderr


def test_slurm_tasks_with_pmix_are_ranks():
    env = {"SLURM_STEP_NUM_TASKS": "4", "PMIX_RANK": "0"}
    assert "4 ranks" in refused("stochastic", "--level", 1, **without_mpi(**env))


@needs_mpi
def test_an_mpi_without_threads_gets_none(preload, monkeypatch):
    for name, value in {**preload("mpi_without_threads"), "OMP_NUM_THREADS": "2"}.items():
        monkeypatch.setenv(name, value)
    messages = mpirun((2, "--level 1")).stderr
    assert messages.count("does not allow threads") == 1
    assert messages.count("threads at the end: 1") == 2


@pytest.mark.skipif(HAS_LLVM_OPENMP, reason="that runtime reads /proc for the mocked process")
def test_containers_with_one_process_number_keep_their_own_files(preload):
    def words(dim):
        return [PROGRAMS / "hypercheb", *f"points --dim {dim} --shape total --level 9".split()]

    env = {**os.environ, **preload("same_process_id")}
    writers = [subprocess.Popen([*words(dim), "-o", f"{dim}.csv"], env=env) for dim in (6, 7, 8)]
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    for dim in (6, 7, 8):
        assert Path(f"{dim}.csv").read_bytes() == subprocess.check_output(words(dim))


@pytest.mark.parametrize("command", ["points", "generate-indices"])
def test_a_file_is_synced_before_it_gets_its_name(preload, command):
    done = run(command, "--dim", 2, "--level", 2, "-o", "file", env=preload("sync_log"))
    assert done.stderr.splitlines() == ["sync file", "rename", "sync folder"]
