from collections.abc import Iterator

import networkx as nx
import numpy as np
import pytest

import alphagame
from alphagame.solver import Vector

PEERS = """
param gamma = 0.2
network G = ring(4)
players P = nodes(G)
param b[P] = 1
action x[P] in [0, 10]
let total = sum(x[i] for i in P)
utility[i in P] = (b[i] + gamma * sum(G[i, j] * x[j] for j in P)) * x[i] - x[i]^2 / 2
"""
# The nodes are out of order and the arcs one-way, so that sorting or transposing changes every answer.
NODES = ["cy", "al", "bo"]
MATRIX = np.array([[0, 2, 0], [0, 0, 1], [0.5, 0.25, 0]])
B = np.array([1.0, 2.0, 3.0])


def graph() -> nx.DiGraph:
    return nx.relabel_nodes(nx.from_numpy_array(MATRIX, create_using=nx.DiGraph), dict(enumerate(NODES)))


def equilibrium(gamma: float = 0.2) -> Vector:
    return np.asarray(np.linalg.solve(np.eye(3) - gamma * MATRIX, B), np.float64)


@pytest.fixture(scope="session")
def game() -> Iterator[alphagame.Game]:
    with alphagame.loads(PEERS, G=graph(), b=B, gamma=0.2) as loaded:
        yield loaded
