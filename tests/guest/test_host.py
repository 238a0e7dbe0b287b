"""The library in a program that has its own HDF5, FFTW, locale, threads and limits."""

import os
import subprocess
from pathlib import Path

import h5py
import pytest

from programs import BUILD, has_feature, needs_quad, run


def host(*words, env=None):
    done = run(*words, program=BUILD / "tests/guest/host", env=env)
    assert done.stderr == ""
    return done.stdout


def own_answer():
    with h5py.File("own.h5") as file:
        return file["answer"][()]


def test_hdf5_still_closes_the_hosts_file_at_exit():
    host("save-before-own-hdf5")
    assert own_answer() == 42


@pytest.mark.parametrize("room", [0, 100, 5000])
def test_a_failed_save_leaves_hdf5_sound(room):
    host("save-to-a-full-disk", room)
    assert own_answer() == 42
    assert list(Path().iterdir()) == [Path("own.h5")]


def test_the_host_keeps_its_hdf5_error_handler():
    host("keep-error-handler")


@pytest.mark.parametrize("mode", ["read", "write", "strong"])
def test_a_file_that_the_host_has_open_is_read(mode):
    host("load-what-the-host-has-open", mode)


@pytest.mark.skipif(not has_feature("FFTW"), reason="built without FFTW")
def test_the_host_may_plan_transforms_meanwhile():
    host("plan-beside-the-guest", env={"MALLOC_PERTURB_": "165"})


@needs_quad
def test_quad_ignores_the_hosts_locale():
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./de_DE"], check=True)
    host("use-a-decimal-comma", env={"LOCPATH": os.getcwd(), "LC_ALL": "de_DE"})


def test_a_forked_child_computes():
    host("fork-after-threads")


@pytest.mark.parametrize(
    "threads, spare, outcomes",
    [(1, 60, {"refused"}), (1, 200, {"done"}), (2, 60, {"done", "refused"}), (2, 200, {"done"})],
)
def test_a_limit_on_address_space_is_no_hang(threads, spare, outcomes):
    assert host("limit-address-space", spare, env={"OMP_NUM_THREADS": str(threads)}) in outcomes


def test_the_pthread_openblas_has_one_thread_inside_parallel_regions(preload):
    host("use-pthread-openblas", env=preload("pthread_openblas"))
