"""The paper's experiment in Numba. Plain loops compile fastest, and threads cost less to set up than prange."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from experiment import LIMIT, PLAYERS, STEP, TRIALS, Array, draw, summarise
from numba import njit


@njit(nogil=True, fastmath=True)
def best_response(network: Array, alpha: float, a: Array, z: Array) -> int:
    """Algorithm 1. The lowest-numbered player who can gain moves, and the sums z follow by one column."""
    moves = i = 0
    while i < PLAYERS and moves < LIMIT:
        best = min(max(z[i], -1.0), 1.0)
        if (best - a[i]) * (z[i] - (best + a[i]) / 2) > 2 * alpha:
            for j in range(PLAYERS):
                z[j] += (best - a[i]) * network[j, i]
            a[i], moves, i = best, moves + 1, 0
        else:
            i += 1
    return moves


@njit(nogil=True, fastmath=True)
def gradient_play(network: Array, alpha: float, a: Array, z: Array) -> int:
    """Algorithm 2."""
    for rounds in range(LIMIT):
        still = True
        for i in range(PLAYERS):
            if abs(z[i] - a[i]) > alpha:
                moved = min(max(a[i] + STEP * (z[i] - a[i]), -1.0), 1.0)
                still, a[i] = still and moved == a[i], moved
        if still:
            return rounds
        for i in range(PLAYERS):
            total = 0.0
            for j in range(PLAYERS):
                total += network[i, j] * a[j]
            z[i] = total
    return LIMIT


def run(trial: int) -> list[tuple[int, float]]:
    network, alpha, start = draw(trial)
    outcomes = []
    for algorithm in (best_response, gradient_play):
        a = np.copy(start)
        iterations = algorithm(network, alpha, a, network @ a)
        outcomes.append((iterations, a @ (network @ a - a / 2)))
    return outcomes


if __name__ == "__main__":
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        summarise(list(pool.map(run, range(TRIALS))))
