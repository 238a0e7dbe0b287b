"""The package among threads, signals, forks and other libraries."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose

import hypercheb as hc


class Mine(Exception):
    pass


@pytest.mark.parametrize("kind", [Mine, ValueError, KeyboardInterrupt, SystemExit])
@pytest.mark.parametrize("call", [
    lambda f: hc.fit(f, dim=3),
    lambda f: hc.fit(f, dim=3, vectorized=False, method="train"),
    lambda f: hc.fit(model=f, variables={"a": "normal(0, 1)"}),
    lambda f: hc.poisson(dim=3, dirichlet=f),
    lambda f: hc.heat(dim=2, initial=f, time=1),
    lambda f: hc.eigen(dim=2, reaction=f),
    lambda f: hc.stochastic(mean=f),
    lambda f: hc.assemble(hc.build_quadrature(hc.generate_indices(2, 3)), source=f),
])
def test_a_callables_exception_comes_through_as_itself(call, kind):
    error = kind("mine")

    def fail(points):
        raise error

    with pytest.raises(kind) as raised:
        call(fail)
    assert raised.value is error and raised.traceback[-1].name == "fail"


def test_an_interrupt_is_heard_where_an_error_would_be_ignored():
    """The solver tries the data of the faces inside the box too, where it need not exist."""
    def on_faces(kind):
        def data(X):
            if np.any(abs(X).max(axis=1) < 1):
                raise kind
            return np.exp(X.prod(axis=1))

        return hc.poisson(dim=4, dirichlet=data, tolerance=1e-4)

    assert on_faces(Mine).converged
    with pytest.raises(KeyboardInterrupt):
        on_faces(KeyboardInterrupt)


def test_other_threads_run_and_a_signal_stops_the_work():
    """The timer can send its signal only if the GIL is free. Unstopped, the work takes minutes."""
    def stop(number, frame):
        raise Mine

    before = signal.signal(signal.SIGUSR1, stop)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGUSR1]).start()
    try:
        with pytest.raises(Mine) as raised:
            hc.stochastic(level=7)
    finally:
        signal.signal(signal.SIGUSR1, before)
    assert [entry.name for entry in raised.traceback[-2:]] == ["stochastic", "stop"]
    assert hc.fit("x", dim=1).converged


def test_work_that_was_interrupted_inside_lapack_does_no_harm(script):
    assert script("""
import signal, hypercheb as hc
faces = {f"x{axis}_min": (1, 1, 0) for axis in (1, 2, 3)}
indices = hc.generate_indices(3, 26, shape="total")
system = hc.assemble(hc.build_quadrature(indices, points="leja"), source=1, robin=faces)
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.2)
try:
    while True:
        hc.solve(system)
except KeyboardInterrupt:
    del system
    print(round(hc.fit("x^2", dim=1).integral, 9))
""") == "0.666666667\n"


def test_a_callable_runs_on_the_callers_thread_and_may_call_again():
    threads = set()

    def integral_up_to(x):
        threads.add(threading.current_thread())
        return hc.fit(np.exp, box=[(-2, x[0])]).integral

    assert_allclose(hc.fit(integral_up_to, dim=1, vectorized=False)(0), 1 - np.exp(-2), rtol=1e-9)
    assert threads == {threading.current_thread()}


def test_several_threads_at_once():
    shared = hc.poisson(dim=3, source=1)

    def work(k):
        f = hc.fit(lambda X: np.exp(k * X[:, 0]) + shared(X[:, 0, None] * [0, 0, 0]), dim=2)
        f.save(f"{k}.h5")
        return hc.load(f"{k}.h5").mean

    with ThreadPoolExecutor(4) as pool:
        means = list(pool.map(work, range(1, 9)))
    assert_allclose(means, [np.sinh(k) / k + shared(0) for k in range(1, 9)], rtol=1e-9)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_of_processes_after_a_threaded_call(script, monkeypatch, method):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    assert script(f"""
import functools, multiprocessing, numpy as np, hypercheb as hc
u = hc.poisson(dim=4, source=1)
X = np.random.default_rng(0).uniform(-0.9, 0.9, size=(2, 3000, 4))
values = u(X)
with multiprocessing.get_context("{method}").Pool(2) as pool:
    print(np.allclose(pool.map(u, X), values, rtol=1e-12, atol=0))
    fits = pool.map(functools.partial(hc.fit, dim=6), ["exp(x*y)", "cos(sum(i, x[i]))"])
print(abs(fits[1].mean - np.sin(1) ** 6) < 1e-9)
""") == "True\nTrue\n"


@pytest.mark.parametrize("imports", [
    "hypercheb, h5py, scipy.linalg", "scipy.linalg, h5py, hypercheb"
])
def test_beside_h5py_and_scipy(script, imports):
    assert script(f"""
import {imports}
with h5py.File("own.h5", "w") as own:
    hypercheb.fit("exp(x)", dim=1, level=9).save("f.h5")
    with h5py.File("f.h5") as saved:
        own["copy"] = saved["coefficients"][:]
        assert (hypercheb.load("f.h5").expansion.coefficients == own["copy"][:]).all()
print(round(scipy.linalg.det([[2, 1], [1, 2]]), 9))
""") == "3.0\n"


@pytest.mark.parametrize("function", ["'exp(x*y)'", "lambda X: X.prod(axis=1)"])
def test_python_may_end_while_a_daemon_thread_works(script, function):
    assert script(f"""
import threading, hypercheb as hc
started = threading.Event()
def work():
    while True:
        hc.fit({function}, dim=2)
        started.set()
threading.Thread(target=work, daemon=True).start()
started.wait()
""") == ""


def test_the_import_brings_no_other_package(script):
    others = "{'scipy', 'pandas', 'matplotlib', 'sklearn', 'h5py'}"
    assert script(f"import sys, hypercheb; print({others} & set(sys.modules))") == "set()\n"
