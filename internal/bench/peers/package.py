"""Times the Python package on sparse_peers: package.py FOLDER PROGRAM GAME PLAYERS.

It prints the time to load the game with a sparse matrix, and the median time of a gradient.
"""

import json
import os
import sys
import time
import timeit

import numpy as np
from scipy.sparse import csr_array

ARCS_A_NODE = 10
# As many calls as make this many slopes, which takes about a second.
SLOPES = 10**7


def main() -> None:
    folder, os.environ["ALPHAGAME_PROGRAM"], path, players = sys.argv[1:]
    sys.path.insert(0, folder)
    import alphagame

    n, random = int(players), np.random.default_rng(1)
    sources = np.repeat(np.arange(n), ARCS_A_NODE)
    targets = (sources + random.integers(1, n, len(sources))) % n
    matrix = csr_array((np.full(len(sources), 0.04), (sources, targets)), (n, n))
    beta, x = random.uniform(-1, 1, (2, n))
    began = time.perf_counter()
    game = alphagame.load(path, G=matrix, beta=beta)
    loaded = time.perf_counter()
    np.testing.assert_allclose(game.gradient(x), beta - x + np.tanh(matrix @ x), atol=1e-12)
    times = timeit.repeat(lambda: game.gradient(x), number=1, repeat=max(SLOPES // n, 1))
    print(json.dumps({"load": loaded - began, "gradient": np.median(times)}))


if __name__ == "__main__":
    main()
