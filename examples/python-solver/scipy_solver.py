#!/usr/bin/env python3
"""An alphagame solver that hands the first-order conditions to scipy.optimize.root.

The unknown z is unconstrained, and stands for the profile x = clip(z). The equation is Robinson's normal map,
gradient(x) / stiffness = z - x: inside the box a slope is zero, and on its boundary it points outwards.
"""

import contextlib

import numpy as np
from scipy import optimize

from alphagame.plugin import Option, Problem, Result, Vector, serve

LARGEST_DENSE_GAME = 1000


def find_root(problem: Problem, start: Vector) -> Vector:
    curvature = np.abs(problem.jacobian_diagonal(start))
    stiffness = np.where(np.isfinite(curvature) & (curvature > 0), curvature, 1.0)

    def clip(z: Vector) -> Vector:
        return np.clip(np.where(np.isnan(z), start, z), problem.lower, problem.upper)

    def residual(z: Vector) -> Vector:
        x = clip(z)
        # An infinite slope, as log has at 0, becomes a large one that SciPy backs away from.
        return np.nan_to_num(problem.gradient(x) / stiffness, nan=1e30, posinf=1e30, neginf=-1e30) - (z - x)

    def jacobian(z: Vector) -> Vector:
        x = clip(z)
        inside = np.nan_to_num(problem.jacobian(x) / stiffness[:, None], posinf=1e30, neginf=-1e30)
        return np.where(z == x, inside, -np.eye(len(z)))

    method = problem.options["method"]
    if method == "auto":
        method = "lm" if len(start) <= LARGEST_DENSE_GAME else "krylov"
    if method != "krylov":
        return clip(optimize.root(residual, start, jac=jacobian, method=method, tol=1e-14).x)
    with contextlib.suppress(ValueError):  # SciPy's sign of a singular Jacobian
        return clip(optimize.root(residual, start, method=method, options={"fatol": 1e-12, "maxiter": 50}).x)
    return start


def solve(problem: Problem) -> Result:
    start = best = problem.start
    best_gap = np.inf
    rounds = problem.options["rounds"]
    problem.report(0, start)
    for iteration in range(1, rounds + 1):
        x = find_root(problem, start)
        responses, gains = problem.best_responses(x)
        if gains.max() <= problem.tolerance * problem.scale(x) / 2:  # half, to leave room for the host's proof
            problem.report(iteration, x)
            return Result(x, "converged", iteration)
        if gains.max() < best_gap:
            best, best_gap = x, gains.max()
        problem.report(iteration, best)
        # SciPy got stuck, or found a stationary point that is no equilibrium. Try again nearer the best responses.
        start = (x + responses) / 2
    return Result(best, "iteration-limit", rounds)


if __name__ == "__main__":
    serve(
        solve,
        name="scipy",
        version="1.0",
        summary="scipy.optimize.root on the first-order conditions",
        handles=["several-actions"],
        options=[
            Option(
                "method",
                "choice",
                default="auto",
                words=["auto", "lm", "hybr", "krylov"],
                help=f"SciPy's method; auto is lm up to {LARGEST_DENSE_GAME} actions, then the matrix-free krylov",
            ),
            Option("rounds", "integer", default=20, help="the most calls to SciPy"),
        ],
    )
