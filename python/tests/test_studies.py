import pickle
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from conftest import MATRIX, NODES, PEERS, B, equilibrium, graph
from numpy.testing import assert_allclose

import alphagame
from alphagame import Game, Option, Problem, Result, Solver
from alphagame.solver import Vector

X = np.array([1.0, 3.0, 7.0])


def test_values_at_a_profile(game: Game) -> None:
    slope = B + 0.2 * MATRIX @ X - X
    assert_allclose(game.utilities(X), (slope + X / 2) * X)
    assert_allclose(game.gradient(pd.Series(X, NODES).sort_index()), slope)
    assert_allclose(game.gradient(dict(zip(game.actions, X, strict=True))), slope)
    middle = (X + 5) / 2  # the integrand is linear
    assert game.potential(X) == pytest.approx((B + 0.2 * MATRIX @ middle - middle) @ (X - 5))
    gap = game.gap(X)
    assert gap == gap.upper == pytest.approx(max(slope**2 / 2))
    assert gap.player == "bo"


@pytest.mark.parametrize("x", [[1, 2], [1, 2, 11], [1, 2, np.nan], "123", [[1, 2, 3]], {"al": 1}, None])
def test_a_bad_profile_is_refused(game: Game, x: Any) -> None:
    with pytest.raises(alphagame.GameError, match="profile"):
        game.gradient(x)


def test_alpha_check_and_welfare(game: Game) -> None:
    alpha = game.alpha()
    assert alpha.best.lower is not None and alpha.best.upper is not None and alpha.alpha is not None
    assert 0 < alpha.best.lower <= alpha.best.upper <= alpha.alpha
    assert alpha.best.cycle is not None and alpha.best.cycle.shape[1] == 3
    assert {a.name: a.verdict for a in game.check().assumptions}["concave"] == "proven"
    optimum = np.linalg.solve(np.eye(3) - 0.2 * (MATRIX + MATRIX.T), B)
    assert_allclose(game.welfare().optimum.profile, optimum, rtol=1e-5)


def test_a_solution(game: Game) -> None:
    solution = pickle.loads(pickle.dumps(game.solve("newton", start=X, plot=True, timeout=60)))
    assert solution.verified and solution.gap.upper <= solution.target
    assert_allclose(solution.to_frame()["value"], equilibrium())
    assert "<table>" in solution._repr_html_() and "<svg" in solution.figure.svg and "x[al]" in repr(solution)
    assert not game.solve("extragradient", opt={"max-iterations": 1}).verified
    assert_allclose(game.solve(set={"gamma": 0.1}).profile, equilibrium(0.1))
    assert "<svg" in game.plot()._repr_svg_()
    with pytest.raises(alphagame.GameError, match="--solvr"):
        game.solve(solvr="newton")


def test_sensitivity_and_optimize(game: Game) -> None:
    inverse = np.linalg.inv(np.eye(3) - 0.2 * MATRIX)
    slopes = game.solve(show="total", sensitivity=["gamma", "b"]).sensitivity
    assert_allclose(slopes.gamma.profile, inverse @ MATRIX @ equilibrium(), rtol=1e-5)
    assert_allclose(slopes.b.shown.total, inverse.sum(axis=0), rtol=1e-5)
    best = game.optimize({"b": (0, 1)}, maximize="total")
    assert best.verified and best.objective == pytest.approx(inverse.sum())
    assert_allclose(best.parameters.b, 1)
    capped = game.optimize({"gamma": (0, 0.4)}, maximize="welfare", subject_to="total <= 7", solver=newton)
    assert equilibrium(capped.parameters.gamma).sum() == pytest.approx(7, rel=1e-5)


def test_equilibria() -> None:
    text = "players P = 1..2\naction x[P] in [-1, 1]\nutility[i in P] = 2 * x[i] * x[3 - i] - x[i]^2 / 2"
    found = alphagame.loads(text).equilibria()
    listed = sorted(found.equilibria, key=lambda each: each.profile[0])
    assert found.complete and [each.stable for each in listed] == [True, False, True]
    assert_allclose([each.profile for each in listed], [[-1, -1], [0, 0], [1, 1]], atol=1e-9)


def test_constraints() -> None:
    text = "players P = 1..2\naction x[P] in [0, inf]\nutility[i in P] = 3 * x[i] - x[i]^2 / 2\n"
    assert list(alphagame.loads(text).upper) == [np.inf, np.inf]
    solution = alphagame.loads(text + "constraint room: x[1] + x[2] <= 2").solve()
    assert_allclose([*solution.profile, solution.multipliers.room], [1, 1, 2], rtol=1e-6)


def test_labels_stay_text_in_a_notebook() -> None:
    html = alphagame.loads(PEERS, G=nx.Graph([("<script>", "b")])).solve()._repr_html_()
    assert "&lt;script&gt;" in html and "<script>" not in html


def test_sweep(game: Game) -> None:
    rows = game.sweep(vary={"gamma": np.array([0.1, 0.2])}, trials=2, show="total")
    assert_allclose(rows.total, [equilibrium(gamma).sum() for gamma in rows.gamma])
    assert list(rows.gamma) == [0.1, 0.1, 0.2, 0.2] and rows.verified.all()
    assert list(game.sweep({"gamma": [0.1, 0.2]}, trials=2, summary=True).runs) == [2, 2]


def test_a_sweep_is_not_resumed_with_other_data(game: Game, tmp_path: Path) -> None:
    game.sweep(out=tmp_path / "rows.csv")
    assert len(alphagame.loads(PEERS, G=graph(), b=B, gamma=0.2).sweep(out=tmp_path / "rows.csv")) == 1
    with pytest.raises(alphagame.GameError):
        alphagame.loads(PEERS, G=graph(), b=2 * B, gamma=0.2).sweep(out=tmp_path / "rows.csv")


def test_a_game_is_not_written_without_its_data(game: Game, tmp_path: Path) -> None:
    with pytest.raises(alphagame.GameError, match="in memory"):
        game.alpha(out=tmp_path / "fitted.game")
    assert not list(tmp_path.iterdir())


def newton(problem: Problem) -> Vector:
    return problem.start - np.linalg.solve(problem.jacobian(problem.start), problem.gradient(problem.start))


def test_a_function_is_verified_like_any_solver(game: Game) -> None:
    solution = game.solve(newton)
    assert solution.verified and solution.solver == "newton"
    assert_allclose(solution.profile, equilibrium())
    assert not game.solve(lambda problem: Result(problem.start, "converged")).verified
    with pytest.raises(alphagame.SolverError, match="outside"):
        game.solve(lambda problem: problem.upper + 1)
    rows = game.sweep({"gamma": [0.1, 0.2]}, trials=3, solver=[newton, "auto", lambda problem: problem.start])
    assert list(rows.verified) == [True, True, False] * 6


def test_a_function_has_options_and_may_use_its_game(game: Game) -> None:
    def climb(problem: Problem) -> Vector:
        x = problem.start
        for iteration in range(problem.options["rounds"]):
            x = x + game.gradient(x)
            problem.report(iteration + 1, x)
        return x

    solver = Solver(climb, name="climb", options=[Option("rounds", "integer", default=1)])
    solution = game.solve(solver, opt={"rounds": 40})
    assert solution.verified and solution.iterations == 40


def test_a_functions_exception_reaches_the_caller(game: Game) -> None:
    with pytest.raises(ZeroDivisionError):
        game.solve(lambda problem: problem.start * (1 / 0))
    assert game.solve(newton).verified


def test_a_timeout_gives_the_last_report(game: Game) -> None:
    def endless(problem: Problem) -> Vector:
        while True:
            problem.report(1, X)

    with pytest.warns(alphagame.GameWarning, match="timeout"):
        solution = game.solve(endless, timeout=2)
    assert solution.status == "cancelled" and list(solution.profile) == list(X)
