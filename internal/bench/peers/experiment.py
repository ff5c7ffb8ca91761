"""What the two scripts of the paper's experiment share: its random games, and its summary."""

import json
from typing import Any

import numpy as np

Array = Any
PLAYERS, TRIALS, STEP, LIMIT = 100, 100, 0.1, 10_000


def draw(trial: int) -> tuple[Array, float, Array]:
    """Returns a signed complete network, its α, and a start."""
    random, shape, small = np.random.default_rng(trial), (PLAYERS, PLAYERS), PLAYERS**-3.0
    sign = np.triu(2.0 * random.integers(2, size=shape) - 1, 1)
    network = sign + sign.T + random.uniform(-small, small, shape)
    network = np.where(np.triu(random.random(shape) < small, 1), -network.T, network)
    np.fill_diagonal(network, 0)
    return network, np.abs(network - network.T).sum(axis=1).max(), random.uniform(-1, 1, PLAYERS)


def summarise(outcomes: Array) -> None:
    """Prints the means of an array by trial, algorithm, and iterations or welfare."""
    means = zip(("best-response", "gradient-play"), np.mean(outcomes, axis=0), strict=True)
    print(json.dumps({name: {"iterations": mean[0], "welfare": mean[1]} for name, mean in means}))
