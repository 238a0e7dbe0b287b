"""What hypercheb is timed against. `baselines.py NAME ARGUMENT...` prints one JSON object."""

import functools
import itertools
import json
import math
import sys
import time
from typing import Any, Callable

import numpy as np
import scipy.linalg as linalg
from scipy.special import erf

Array = Any  # A NumPy array.


def dense_floor(*sizes: str) -> dict[str, float]:
    """One dsyrk and one dpotrf of size 2.5 L by L, for each L."""
    seconds = 0.0
    for size in map(int, sizes):
        tall = np.random.default_rng(0).standard_normal((size, int(2.5 * size))).T
        start = time.perf_counter()
        linalg.lapack.dpotrf(linalg.blas.dsyrk(1.0, tall, trans=1), overwrite_a=True, clean=False)
        seconds += time.perf_counter() - start
    return {"seconds": seconds}


def plain_dense(dim_text: str, level_text: str) -> dict[str, float]:
    """The hybrid matrix of a cross as one dense array: assembly, one solve, and kappa."""
    dim, level = int(dim_text), int(level_text)
    candidates = itertools.product(range(level + 1), repeat=dim)
    indices = np.array([m for m in candidates if math.prod(max(1, k) for k in m) <= level])
    start = time.perf_counter()
    nodes, weights = np.polynomial.legendre.leggauss(level + 1)
    basis = [np.polynomial.Chebyshev.basis(k) for k in range(level + 1)]
    values = np.array([t(nodes) for t in basis])
    slopes = np.array([t.deriv()(nodes) for t in basis])
    k, j = np.indices((level + 1, level + 1))
    mass = values * weights @ values.T
    form = slopes * weights @ slopes.T - 2 * (k**2 + j**2) * ((k + j) % 2 == 0)
    matrix, product = np.zeros((len(indices),) * 2), np.ones((len(indices),) * 2)
    for degrees in indices.T:
        pairs = np.ix_(degrees, degrees)
        matrix = matrix * mass[pairs] + product * form[pairs]
        product *= mass[pairs]
    np.linalg.solve(matrix, product[0])
    sizes = np.abs(np.linalg.eigvalsh(matrix))
    return {"seconds": time.perf_counter() - start, "kappa": sizes.max() / sizes.min()}


def known_solution(name: str, x: list[Array]) -> tuple[Array, Array]:
    """u and its source, as in poisson.cpp."""
    dim = len(x)
    if name == "waves":
        u = functools.reduce(np.multiply, [np.sin(20 * np.pi * t) for t in x])
        return u, dim * (20 * np.pi) ** 2 * u
    growth = np.exp(functools.reduce(np.add, x) / dim)
    if name == "exponential":
        return growth, -growth / dim
    product, total = np.ones(1), np.zeros(1)
    for t in x:
        total = total * (1 - t * t) + product * (2 + 4 * t / dim - (1 - t * t) / dim**2)
        product = product * (1 - t * t)
    return product * growth, total * growth


def along_each_axis(matrix: Array, tensor: Array) -> Array:
    for _ in range(tensor.ndim):
        tensor = np.tensordot(tensor, matrix, axes=(0, 1))
    return tensor


def eigenpairs(shenfun: Any, points: int) -> tuple[Array, Array]:
    line = shenfun.FunctionSpace(points, "Legendre", bc=(0, 0))
    u, v = shenfun.TrialFunction(line), shenfun.TestFunction(line)
    stiffness = shenfun.inner(shenfun.grad(u), shenfun.grad(v)).diags().toarray()
    # The inverse problem gives the smooth modes to rounding, where the direct one can lose digits.
    inverses, vectors = linalg.eigh(shenfun.inner(u, v).diags().toarray(), stiffness)
    return 1 / inverses, vectors / np.sqrt(inverses)


def diagonalise(shenfun: Any, load: Array) -> Array:
    """Fast diagonalisation on shenfun's matrices. It is not part of shenfun, but is stronger.

    The result lacks the two boundary coefficients that end each axis of the load.
    """
    values, vectors = eigenpairs(shenfun, len(load))
    modes = along_each_axis(vectors.T, np.asarray(load)[(slice(-2),) * load.ndim])
    modes /= functools.reduce(np.add.outer, [values] * load.ndim)
    return along_each_axis(vectors, modes)


def solve_with_shenfun(method: str, name: str, dim_text: str, points: str) -> dict[str, float]:
    """Imports and sampling are not timed. The error is the largest on the quadrature grid."""
    import shenfun
    import sympy

    dim = int(dim_text)
    ends: list[Any] = [(0, 0)] * dim
    if name == "exponential":
        x = sympy.symbols("x y z r", real=True)[:dim]
        ends = [tuple(sympy.exp(sum(x) / dim).subs(t, end) for end in (-1, 1)) for t in x]
    start = time.perf_counter()
    lines = [shenfun.FunctionSpace(int(points), "Legendre", bc=pair) for pair in ends]
    space = shenfun.TensorProductSpace(shenfun.comm, lines)
    set_up = time.perf_counter() - start
    exact, source = known_solution(name, space.mesh())
    samples = shenfun.Array(space)
    samples[:] = source

    start = time.perf_counter()
    u, v = shenfun.TrialFunction(space), shenfun.TestFunction(space)
    load = shenfun.inner(v, samples)
    if method == "diagonalised":
        solution = shenfun.Function(space)
        solution[(slice(-2),) * dim] = diagonalise(shenfun, load)
    else:
        solver = shenfun.la.SolverGeneric2ND if dim == 2 else shenfun.la.SolverND
        matrices = shenfun.inner(v, -shenfun.div(shenfun.grad(u)))
        solution = solver(matrices)(load, shenfun.Function(space))
    seconds = set_up + time.perf_counter() - start
    return {"seconds": seconds, "error": float(np.abs(solution.backward() - exact).max())}


def shenfun_poisson(method: str, name: str, dim: str, points: str) -> dict[str, float]:
    """A small problem goes first, so that what is loaded on first use is not timed."""
    solve_with_shenfun(method, name, "2", "7")
    return solve_with_shenfun(method, name, dim, points)


# The probes of edges.cpp are the grid with these coordinates on each axis.
PROBES = np.ravel([[(k - 0.7) / 6 - 1, 1 - 3.0**-k, 0.5**k - 0.5] for k in range(1, 13)])

# The most points on the first two axes, and on the last. But for the smooth channel, which needs no
# more, a size that is a third larger takes over a minute or 6 GB.
LARGEST = {
    ("solver", "channel"): (64, 32),
    ("diagonalised", "channel"): (64, 32),
    ("solver", "jumps"): (832, 72),
    ("diagonalised", "jumps"): (1024, 80),
    ("solver", "torsion"): (52, 52),
    ("diagonalised", "torsion"): (448, 448),
}


def channel(x: Array, y: Array, z: Array) -> tuple[Array, Array]:
    """u and its source, as in edges.cpp."""
    s, c = np.sin(np.pi * x), np.cos(np.pi * y)
    along, growth = np.pi**2 * (s + s * s + c + c * c - 2), np.exp(s + c + z)
    return (1 - z * z) * growth, ((1 - z * z) * (along - 1) + 2 + 4 * z) * growth


@functools.cache
def truth(name: str) -> Array:
    """u at the probes. Where it has no formula, it is the heat integral of edges.cpp."""
    if name == "channel":
        return channel(*np.ix_(PROBES, PROBES, PROBES))[0]
    step = 0.25
    times = np.exp(step * np.arange(-160, 13))
    images, x, width = np.ix_(np.arange(-30, 31), PROBES, np.sqrt(4 * times))

    def heat(half: float, sign: float) -> Array:
        y = x - 2 * images
        return (sign**images * (erf((half - y) / width) + erf((half + y) / width))).sum(axis=0) / 2

    across = heat(1, -1.0)
    along = heat(0.5, 1.0) if name == "jumps" else across
    return np.einsum("t,it,jt,kt->ijk", step * times, along, along, across, optimize=True)


def wavenumbers(points: int) -> list[Array]:
    """Those of a complex and of a real Fourier axis on [-1, 1], in shenfun's order."""
    return [np.pi * points * order(points) for order in (np.fft.fftfreq, np.fft.rfftfreq)]


def load_of_one(shenfun: Any, points: int, family: str) -> Array:
    line = shenfun.FunctionSpace(points, family, bc=(0, 0))
    return np.asarray(shenfun.inner(shenfun.TestFunction(line), shenfun.Array(line, val=1)))


def solve_torsion(shenfun: Any, method: str, points: int) -> tuple[float, Array]:
    """Seconds, and u at the probes. The load is formed as a product, with no transform in 3D."""
    start = time.perf_counter()
    load = functools.reduce(np.multiply.outer, [load_of_one(shenfun, points, "Legendre")] * 3)
    if method == "diagonalised":
        solution = diagonalise(shenfun, load)
    else:
        lines = [shenfun.FunctionSpace(points, "Legendre", bc=(0, 0)) for _ in range(3)]
        space = shenfun.TensorProductSpace(shenfun.comm, lines)
        u, v = shenfun.TrialFunction(space), shenfun.TestFunction(space)
        solver = shenfun.la.SolverND(shenfun.inner(v, -shenfun.div(shenfun.grad(u))))
        solution = np.asarray(solver(load, shenfun.Function(space)))[:-2, :-2, :-2]
    seconds = time.perf_counter() - start
    basis = shenfun.FunctionSpace(points, "Legendre", bc=(0, 0)).evaluate_basis_all(PROBES)
    return seconds, along_each_axis(basis[:, :-2], solution)


def solve_channel(
    shenfun: Any, method: str, name: str, along: int, across: int
) -> tuple[float, Array]:
    """Seconds, and u at the probes. Of shenfun's solvers, Chebyshev's Helmholtz is the fastest.

    The source with jumps is given by its exact Fourier coefficients, since samples would alias.
    """
    family = "Legendre" if method == "diagonalised" else "Chebyshev"
    kx, ky = wavenumbers(along)
    start = time.perf_counter()
    if name == "channel" or method == "solver":
        lines = [shenfun.FunctionSpace(along, "Fourier", dtype=t, domain=(-1, 1)) for t in "Dd"]
        lines.append(shenfun.FunctionSpace(across, family, bc=(0, 0)))
        space = shenfun.TensorProductSpace(shenfun.comm, lines, axes=(2, 0, 1))
        u, v = shenfun.TrialFunction(space), shenfun.TestFunction(space)
    if name == "channel":
        pause = time.perf_counter()
        samples = shenfun.Array(space)
        samples[:] = channel(*space.mesh())[1]
        start += time.perf_counter() - pause
        load = shenfun.inner(v, samples)
    else:
        fx, fy = (np.exp(-1j * k) * np.sinc(k / (2 * np.pi)) / 2 for k in (kx, ky))
        load = np.multiply.outer(np.outer(fx, fy), load_of_one(shenfun, across, family))
    if method == "diagonalised":
        values, vectors = eigenpairs(shenfun, across)
        modes = np.tensordot(np.asarray(load)[..., :-2], vectors, axes=1)
        modes /= functools.reduce(np.add.outer, [kx**2, ky**2, values])
        solution = np.tensordot(modes, vectors.T, axes=1)
    else:
        solver = shenfun.chebyshev.la.Helmholtz(shenfun.inner(v, -shenfun.div(shenfun.grad(u))))
        solution = np.asarray(solver(load, shenfun.Function(space)))[..., :-2]
    seconds = time.perf_counter() - start

    bases = [np.exp(1j * np.outer(PROBES + 1, k)) for k in (kx, ky)]
    bases[1][:, 1:-1] *= 2  # A real axis holds one of each conjugate pair.
    wall = shenfun.FunctionSpace(across, family, bc=(0, 0)).evaluate_basis_all(PROBES)
    for basis in [*bases, wall[:, :-2]]:
        solution = np.tensordot(solution, basis, axes=(0, 1))
    return seconds, solution.real


def least_size(run: Callable[[int], dict[str, float]], target: float, largest: int) -> int:
    """The least even size whose error is within the target, or `largest` if there is none.

    To save time, a solve of over a second is accepted if its error is at least 0.8 of the target.
    """
    low, high = 2, min(8, largest)
    while high < largest and run(high)["error"] > target:
        low, high = high, 2 * high if 3 * high <= largest else largest
    while high - low > 2 and not is_settled(run(high), target):
        middle = (low + high) // 4 * 2
        low, high = (low, middle) if run(middle)["error"] <= target else (middle, high)
    return high


def is_settled(run: dict[str, float], target: float) -> bool:
    return run["error"] > (0.8 * target if run["seconds"] > 1 else target)


def shenfun_edges(method: str, name: str, *errors: str) -> dict[str, dict[str, float]]:
    """For each error, a solve at the least size that reaches it at the probes, or the largest.

    Imports, sampling and evaluation are not timed. The plans of FFTW are not tuned, as that costs
    more than it saves in one solve.
    """
    import shenfun

    for transform in shenfun.config["fftw"].values():
        transform["planner_effort"] = "FFTW_ESTIMATE"
    most_along, most_across = LARGEST[method, name]
    stride = 23 if name == "channel" else 1  # As in edges.cpp.

    def measure(along: int, across: int) -> dict[str, float]:
        if name == "torsion":
            seconds, values = solve_torsion(shenfun, method, along)
        else:
            seconds, values = solve_channel(shenfun, method, name, along, across)
        error = float(np.abs(values - truth(name)).ravel()[::stride].max())
        return {"seconds": seconds, "error": error, "along": along, "across": across}

    once = functools.cache(measure)

    def reach(target: float) -> dict[str, float]:
        along = least_size(lambda n: once(n, min(n, most_across)), target, most_along)
        across = min(along, most_across)
        if name != "torsion" and not is_settled(once(along, across), target):
            across = least_size(lambda n: once(along, n), target, across)
        runs = [once(along, across)]
        runs += [measure(along, across) for _ in range(3 if runs[0]["seconds"] < 0.5 else 0)]
        return min(runs, key=lambda run: run["seconds"])

    return {error: reach(float(error)) for error in errors}


if __name__ == "__main__":
    baseline = globals()[sys.argv[1]]
    print(json.dumps(baseline(*sys.argv[2:])))
