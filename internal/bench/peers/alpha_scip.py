"""Encloses the sharp α of a small game to 0.1% with SCIP: alpha_scip.py GAME SECONDS.

The mismatches are derived and simplified by hand, and shared parts get variables of their own.
Each player's row is one global maximisation. Rows run on all cores, and the best value found
in earlier rows cuts the later ones short.
"""

import json
import multiprocessing
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from typing import Any

from pyscipopt import Model, exp, quicksum

Expr = Any
Row = Callable[[Model, list[Expr], int], dict[int, Expr]]  # the mismatches M[i, j] of one i, by j


def named(model: Model, value: Expr, low: float | None, high: float | None) -> Expr:
    variable = model.addVar(lb=low, ub=high)
    model.addCons(variable == value)
    return variable


def cournot_five(model: Model, q: list[Expr], i: int) -> dict[int, Expr]:
    power = 1 / 1.1
    total = named(model, quicksum(q), 50, 500)
    curvature = power * (power + 1) * 5000**power * total ** (-power - 2)
    return {j: (q[i] - q[j]) * curvature for j in range(5) if j != i}


def tullock(model: Model, x: list[Expr], i: int) -> dict[int, Expr]:
    prize = [4, 5, 6, 7]
    total = named(model, quicksum(x), 0.4, 12)
    return {j: (prize[i] * (2 * x[i] - total) - prize[j] * (2 * x[j] - total)) * total**-3 for j in range(4) if j != i}


def power_control(model: Model, p: list[Expr], i: int) -> dict[int, Expr]:
    h = [[1.00, 0.12, 0.05, 0.20], [0.08, 0.90, 0.15, 0.03], [0.25, 0.04, 1.10, 0.10], [0.06, 0.18, 0.09, 0.80]]
    heard = [named(model, 0.1 + quicksum(row[j] * p[j] for j in range(4)), 0.1, 0.1 + 2 * sum(row)) for row in h]
    return {j: h[j][j] * h[j][i] * heard[j] ** -2 - h[i][i] * h[i][j] * heard[i] ** -2 for j in range(4) if j != i}


def logit_pricing(model: Model, price: list[Expr], i: int) -> dict[int, Expr]:
    quality, cost = [1, 2, 3.5], [0.5, 1, 2]
    appeal = [named(model, exp(quality[k] - price[k]), 0, 5) for k in range(3)]
    total = named(model, 1 + quicksum(appeal), 1, 16)
    share = [named(model, appeal[k] / total, 0, 1) for k in range(3)]
    lean = [named(model, (price[k] - cost[k]) * (1 - 2 * share[k]), -4, 4) for k in range(3)]
    return {j: share[i] * share[j] * (lean[j] - lean[i]) for j in range(3) if j != i}


def saturating_peers(model: Model, a: list[Expr], i: int) -> dict[int, Expr]:
    def back(k: int) -> float:
        return 0.3 + (k + 1) / 100

    def slope(k: int) -> Expr:
        z = named(model, 0.5 * a[(k + 1) % 8] + back(k) * a[k - 1], -1, 1)
        return named(model, 4 * (exp(z) + exp(-z)) ** -2, 0, 1)

    own, after, before = slope(i), (i + 1) % 8, (i - 1) % 8
    return {after: 0.5 * own - back(after) * slope(after), before: back(i) * own - 0.5 * slope(before)}


GAMES: dict[str, tuple[Row, list[tuple[float, float]]]] = {
    "cournot_five": (cournot_five, [(10, 100)] * 5),
    "tullock": (tullock, [(0.1, 3)] * 4),
    "power_control": (power_control, [(0, 2)] * 4),
    "logit_pricing": (logit_pricing, [(0.5, 4.5), (1, 5), (2, 6)]),
    "saturating_peers": (saturating_peers, [(-1, 1)] * 8),
}
# On these SCIP is quicker with a binary variable for each sign than with its own abs.
BINARY_SIGNS = {"cournot_five", "saturating_peers"}


def enclose_row(game: str, i: int, known: float, deadline: float) -> tuple[float, float]:
    """Encloses the larger of row i's maximum and a value already known."""
    row, box = GAMES[game]
    width = [high - low for low, high in box]
    model = Model()
    model.hideOutput()
    model.setParams({"limits/gap": 1e-3, "limits/time": max(deadline - time.time(), 0.01)})

    def magnitude(entry: Expr) -> Expr:
        if game in BINARY_SIGNS:
            return (2 * model.addVar(vtype="B") - 1) * named(model, entry, None, None)
        return abs(entry)

    mismatch = row(model, [model.addVar(lb=low, ub=high) for low, high in box], i)
    size = model.addVar()
    model.addCons(size <= quicksum(width[i] * width[j] / 4 * magnitude(entry) for j, entry in mismatch.items()))
    model.setObjective(size, "maximize")
    model.setObjlimit(known * (1 + 1e-3))
    model.optimize()
    if model.getStatus() == "infeasible":
        return known, known * (1 + 1e-3)
    found = model.getSolObjVal(model.getBestSol()) if model.getNSols() else 0
    return max(known, found), max(known, model.getDualbound())


def main() -> None:
    game, deadline = sys.argv[1], time.time() + float(sys.argv[2])
    waiting, cores = list(range(len(GAMES[game][1]))), os.cpu_count() or 1
    running: set[Future[tuple[float, float]]] = set()
    lower = upper = 0.0
    with ProcessPoolExecutor(cores, multiprocessing.get_context("fork")) as pool:
        while waiting or running:
            while waiting and len(running) < cores:
                running.add(pool.submit(enclose_row, game, waiting.pop(), lower, deadline))
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            for low, high in (future.result() for future in finished):
                lower, upper = max(lower, low), max(upper, high)
    print(json.dumps({"lower": lower, "upper": upper, "converged": upper <= lower * (1 + 1.001e-3)}))


if __name__ == "__main__":
    main()
