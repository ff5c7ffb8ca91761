"""Solves ev_fleet.game with OSQP, as the quadratic program of its potential, derived by hand.

The variables are each car's charge by hour, and then the 24 loads. The potential to minimise is
sum((wear + 1 / 2n) x^2 + base x) + n sum(load^2) / 2.
"""

import json
import sys
import time

import numpy as np
import osqp
from scipy import sparse

HOURS, CHARGER, FEEDER = 24, 3.7, 1.5
TOLERANCE = 1e-6


def main(n: int) -> None:
    cars = np.arange(1, n + 1)
    base = 4 + 2 * np.sin(2 * np.pi * np.arange(1, HOURS + 1) / HOURS)
    need, wear = 10.0 + cars % 11, 0.05 + cars % 7 / 100
    # The loads are scaled by sqrt(n), so that their curvature is 1.
    root = np.sqrt(n)
    curvature = sparse.diags(np.concatenate([np.repeat(2 * wear + 1 / n, HOURS), np.ones(HOURS)]))
    slopes = np.concatenate([np.tile(base, n), np.zeros(HOURS)])
    by_car = sparse.kron(sparse.eye(n), np.ones((1, HOURS)))
    by_hour = sparse.kron(np.ones((1, n)) / root, sparse.eye(HOURS))
    rows = sparse.vstack([sparse.bmat([[by_car, None], [by_hour, -sparse.eye(HOURS)]]), sparse.eye((n + 1) * HOURS)])
    lower = np.concatenate([need, np.zeros((n + 2) * HOURS)])
    upper = np.concatenate([need, np.zeros(HOURS), np.full(n * HOURS, CHARGER), np.full(HOURS, FEEDER * root)])
    program = sparse.csc_matrix(curvature), slopes, sparse.csc_matrix(rows), lower, upper

    began = time.perf_counter()
    solver = osqp.OSQP()
    solver.setup(*program, eps_abs=TOLERANCE, eps_rel=TOLERANCE, verbose=False)
    result = solver.solve(raise_error=True)
    seconds = time.perf_counter() - began
    print(json.dumps({"seconds": seconds, "profile": result.x[: n * HOURS].tolist()}))


if __name__ == "__main__":
    main(int(sys.argv[1]))
