from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import MATRIX, NODES, PEERS, B, equilibrium, graph
from numpy.testing import assert_allclose
from scipy import sparse

import alphagame

X = np.array([1.0, 3.0, 7.0])
FRAME = pd.DataFrame(MATRIX, NODES, NODES)
SERIES = pd.Series(B, NODES).sort_index()
MARKETS = """
players P = {a, b}
set M = {north, south, west}
param d[P, M] = 0
action q[P, M] in [0, 9]
utility[i in P] = sum(d[i, m] * q[i, m] - q[i, m]^2 / 2 for m in M)
"""
DEMAND = pd.DataFrame([[1, 2, 3], [4, 5, 6]], ["a", "b"], ["north", "south", "west"])


@pytest.mark.parametrize(
    ("network", "b"),
    [
        (graph(), B),
        (graph(), SERIES),
        (graph(), SERIES.astype("Int64")),
        (graph(), SERIES.to_frame()),
        (graph(), SERIES.to_dict()),
        (FRAME[sorted(NODES)], SERIES),
        (MATRIX, [1, 2, 3]),
        (np.asfortranarray(MATRIX, np.float32), B.astype(">i2")),
        (sparse.csc_array(MATRIX), pd.Series([3, 1, 2], [3.0, 1.0, 2.0])),
        (sparse.csr_matrix(MATRIX), "[1, 2, 3]"),
    ],
)
def test_every_form_gives_the_same_game(network: Any, b: Any) -> None:
    assert_allclose(alphagame.loads(PEERS, G=network, b=b).gradient(X), B + 0.2 * MATRIX @ X - X)


@pytest.mark.parametrize(
    "network",
    [
        nx.karate_club_graph(),
        nx.grid_2d_graph(2, 3),
        nx.MultiGraph([(5, 1), (5, 1), (1, 1), (1, -2)]),
        nx.DiGraph([(2, 1), (0, 1)]).reverse(copy=False),
        nx.empty_graph(2),
    ],
)
def test_a_graph_means_its_adjacency_matrix(network: Any) -> None:
    text = PEERS.replace("for j in P)", "for j in P if j != i)")
    game, x, matrix = alphagame.loads(text, G=network), np.linspace(1, 2, len(network)), nx.to_numpy_array(network)
    np.fill_diagonal(matrix, 0)
    assert game.players == [str(node) for node in network]
    assert_allclose(game.gradient(x), 1 + 0.2 * matrix @ x - x)


@pytest.mark.parametrize("d", [DEMAND.iloc[::-1, ::-1], DEMAND.stack().iloc[::-1], sparse.coo_array(DEMAND.to_numpy())])
def test_a_table_is_matched_both_ways(d: Any) -> None:
    assert_allclose(alphagame.loads(MARKETS, d=d).solve().profile, [1, 2, 3, 4, 5, 6])


def test_sets_labels_and_entries() -> None:
    assert alphagame.loads(MARKETS, P=range(7, 8), M=["z", "y"]).actions == ["q[7,z]", "q[7,y]"]
    text = PEERS.replace("param b[P] = 1", 'param side[P] = "x"\nparam b[i in P] = if side[i] == "left" then 1 else 2')
    game = alphagame.loads(text, G=graph(), side={"al": "left", "bo": "right", "cy": "right"})
    assert_allclose(game.gradient([0, 0, 0]), [2, 1, 2])
    assert_allclose(alphagame.loads(PEERS, {"b[al]": 9}, G=graph(), b=B).gradient([0, 0, 0]), [1, 9, 3])
    formula = "set S = 1..2" + PEERS.replace("G = ring(4)", "G[i in S, j in S] = 1")
    assert alphagame.loads(formula, G=graph()).players == NODES


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"b": [1, 2]}, "2 values along P, which has 3 members"),
        ({"b": pd.Series(B)}, 'nothing for the member "cy"'),
        ({"b": pd.Series(B, ["al", "al", "bo"])}, "cannot set b"),
        ({"b": [1, np.nan, 3]}, r"b\[al\] was given NaN"),
        ({"b": [1, None, 3]}, "missing"),
        ({"b": B * 1j}, "cannot set b"),
        ({"b": ["1", "2", "three"]}, "was given text"),
        ({"b": np.ma.masked_equal(B, 2)}, "masked"),
        ({"b": None}, "NoneType is not a number"),
        ({"G": np.ones((2, 3))}, r"shape \(2, 3\)"),
        ({"G": nx.Graph()}, "no nodes"),
        ({"G": nx.Graph([(1, "1")])}, "cannot set G"),
        ({"G": nx.Graph([(1, 2, {"weight": np.inf})])}, "the weight from 1 to 2"),
        ({"gamma": SERIES}, "gamma has no indices"),
        ({"gama": B}, "cannot set gama"),
    ],
)
def test_bad_data_is_named(parameters: dict[str, Any], message: str) -> None:
    with pytest.raises(alphagame.GameError, match=message):
        alphagame.loads(PEERS, {"G": graph()} | parameters)


def test_a_fault_has_its_place() -> None:
    with pytest.raises(alphagame.GameError) as caught:
        alphagame.loads("player ann: x in [0, 1]\nutility[ann] = 2x")
    [fault] = caught.value.diagnostics
    assert (fault.file, fault.line, fault["column"]) == ("<text>.game", 2, 17)


def test_a_warning_comes_once_from_the_callers_line() -> None:
    with pytest.warns(alphagame.GameWarning, match="left out 1 label") as caught:
        game = alphagame.loads(PEERS, G=graph(), b=SERIES.to_dict() | {"di": 4})
    assert [warning.filename for warning in caught] == [__file__]
    assert_allclose(game.solve().profile, equilibrium())


def test_later_edits_do_not_reach_a_game(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    Path("b.csv").write_text("name,b\nal,2\nbo,3\ncy,1\n")
    Path("-peers.game").write_text(PEERS.replace("b[P] = 1", 'b[P] = read("b.csv")'))
    game = alphagame.load("-peers.game", G=graph())
    Path("b.csv").unlink()
    Path("-peers.game").write_text("changed")
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    assert game.solve(show="total", out="saved.json").shown.total == pytest.approx(equilibrium().sum())
    assert game.eval("saved.json").gap < 1e-12
    assert game.sweep(show="total").total[0] == pytest.approx(equilibrium().sum())
