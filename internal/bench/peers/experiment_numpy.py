"""The paper's experiment in NumPy, with a process for each core."""

import multiprocessing

import numpy as np
from experiment import LIMIT, STEP, TRIALS, Array, draw, summarise


def best_response(network: Array, alpha: float, a: Array) -> int:
    """Algorithm 1. The lowest-numbered player who can gain moves, and the sums follow by one column."""
    z, columns = network @ a, network.T.copy()
    for moves in range(LIMIT):
        best = np.minimum(np.maximum(z, -1), 1)
        gains = (best - a) * (z - (best + a) / 2) > 2 * alpha
        i = gains.argmax()
        if not gains[i]:
            return moves
        z += (best[i] - a[i]) * columns[i]
        a[i] = best[i]
    return LIMIT


def gradient_play(network: Array, alpha: float, a: Array) -> int:
    """Algorithm 2."""
    for rounds in range(LIMIT):
        slope = network @ a - a
        moved = np.minimum(np.maximum(a + STEP * slope * (np.abs(slope) > alpha), -1), 1)
        if (moved == a).all():
            return rounds
        a[:] = moved
    return LIMIT


def run(trial: int) -> list[tuple[int, float]]:
    network, alpha, start = draw(trial)
    outcomes = []
    for algorithm in (best_response, gradient_play):
        a = start.copy()
        iterations = algorithm(network, alpha, a)
        outcomes.append((iterations, a @ (network @ a - a / 2)))
    return outcomes


if __name__ == "__main__":
    with multiprocessing.get_context("fork").Pool() as pool:
        summarise(pool.map(run, range(TRIALS)))
