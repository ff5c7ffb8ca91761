"""Times one pass of beta - a + tanh(G a): gradient.py LIBRARY PASSES.

It reads the arrays from the working folder, writes the gradient there, and prints the best time of
a pass. Loading, conversion and compilation are not counted.
"""

import json
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from scipy.sparse import csr_array

Array = Any
Pass = Callable[[], Array]


def with_numba(network: Array, beta: Array, a: Array) -> list[Pass]:
    from numba import njit, prange

    @njit(parallel=True, fastmath=True)
    def fused(out: Array, start: Array, column: Array, weight: Array, beta: Array, a: Array) -> Array:
        for i in prange(len(out)):
            z = 0.0
            for k in range(start[i], start[i + 1]):
                z += weight[k] * a[column[k]]
            out[i] = beta[i] - a[i] + np.tanh(z)
        return out

    # Unsigned indices spare the test for a negative one.
    out, start, column = np.empty_like(a), network.indptr.astype(np.uint32), network.indices.astype(np.uint32)
    return [lambda: fused(out, start, column, network.data, beta, a)]


def with_scipy(network: Array, beta: Array, a: Array) -> list[Pass]:
    """SciPy's product uses one core but releases the lock, so threads take bands of rows."""
    cores = os.cpu_count() or 1
    spans = [slice(len(a) * k // cores, len(a) * (k + 1) // cores) for k in range(cores)]
    bands, out, pool = [network[span] for span in spans], np.empty_like(a), ThreadPoolExecutor(cores)

    def band(span: slice, rows: Array) -> None:
        part = np.tanh(rows @ a, out=out[span])
        part += beta[span]
        part -= a[span]

    def run() -> Array:
        list(pool.map(band, spans, bands))
        return out

    return [run]


def with_jax(network: Array, beta: Array, a: Array) -> list[Pass]:
    """Which layout is best depends on the release and the machine, so all three are tried."""
    import jax
    import jax.numpy as jnp
    from jax.experimental.sparse import BCSR

    jax.config.update("jax_enable_x64", True)
    n, degree = len(a), np.diff(network.indptr)
    row = np.repeat(np.arange(n, dtype=np.int32), degree)
    place = np.arange(network.nnz) - network.indptr[row]
    columns, weights = np.zeros((n, degree.max()), np.int32), np.zeros((n, degree.max()))
    columns[row, place], weights[row, place] = network.indices, network.data

    def segments(a: Array, row: Array, column: Array, weight: Array) -> Array:
        terms = weight * a.at[column].get(mode="promise_in_bounds")
        return jax.ops.segment_sum(terms, row, n, indices_are_sorted=True, mode="promise_in_bounds")

    def padded(a: Array, columns: Array, weights: Array) -> Array:
        return (weights * a.at[columns].get(mode="promise_in_bounds")).sum(axis=1)

    def compiled(product: Callable[..., Array], *matrix: Array) -> Pass:
        run = jax.jit(lambda beta, a, *matrix: beta - a + jnp.tanh(product(a, *matrix)))
        arguments = jax.device_put((beta, a, *matrix))
        return lambda: run(*arguments).block_until_ready()

    return [
        compiled(segments, row, network.indices, network.data),
        compiled(padded, columns, weights),
        compiled(lambda a, matrix: matrix @ a, BCSR.from_scipy_sparse(network)),
    ]


def with_numpy(network: Array, beta: Array, a: Array) -> list[Pass]:
    dense = network.toarray()
    return [lambda: beta - a + np.tanh(dense @ a)]


def seconds(run: Pass) -> float:
    began = time.perf_counter()
    run()
    return time.perf_counter() - began


def main() -> None:
    prepare = {"Numba": with_numba, "SciPy": with_scipy, "JAX": with_jax, "NumPy": with_numpy}[sys.argv[1]]
    beta, a, weight = (np.fromfile(name, "<f8") for name in ("beta", "profile", "weight"))
    start, column = (np.fromfile(name, "<i4") for name in ("start", "column"))
    ways = prepare(csr_array((weight, column, start), shape=(len(a), len(a))), beta, a)
    run = min(ways, key=lambda way: min(seconds(way) for _ in range(4)))
    best = min(seconds(run) for _ in range(int(sys.argv[2])))
    np.asarray(run(), "<f8").tofile("gradient")
    print(json.dumps({"seconds": best}))


if __name__ == "__main__":
    main()
