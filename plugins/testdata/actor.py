"""A solver that reports a profile as iteration 3, then does what its option "act" says."""

import atexit
import gzip
import os
import sys
import time

import numpy as np

from alphagame.plugin import Option, Result, serve

logs = []


def keep_logs(folder: str) -> None:
    logs.append(open(os.path.join(folder, "log"), "w"))  # noqa: SIM115
    logs.append(gzip.open(os.path.join(folder, "log.gz"), "wt"))  # noqa: SIM115
    for log in logs:
        log.write("solving\n")
        atexit.register(log.write, "leaving\n")


def solve(problem):
    x = np.full_like(problem.start, 0.125)
    act = problem.options["act"]
    print("about to be", act)
    if "ACTOR_LOGS" in os.environ:
        keep_logs(os.environ["ACTOR_LOGS"])
    problem.report(3, x)
    if act == "echo":
        print(problem.options)
    if act == "bare":
        return {}
    if act == "successful":
        return Result(x, "success")
    if act == "curious":
        problem.gradient(x - 1)
    if act == "reading":
        input()
    if act == "raising":
        raise ValueError("no luck")
    if act == "exiting":
        sys.exit(5)
    if act == "asleep":
        time.sleep(3600)
    while act == "slow":
        pass
    while act == "endless":
        problem.gradient(x)
    if act == "large":
        x, _ = problem.best_responses(x)
    if act == "survey":
        x, v = [0.1, 0.2, 0.7], [3, -5, 11]
        values = [
            problem.utilities(x),
            problem.gradient(x),
            problem.potential_gradient(x),
            *problem.best_responses(x),
            problem.jacobian_diagonal(x),
            problem.jacobian_product(x, v),
            problem.jacobian_product(x, v, transposed=True),
            problem.jacobian(x) @ v,
            [problem.potential(x), problem.scale(x)],
        ]
        print(np.concatenate(values).tolist())
    return Result(x, "converged")


options = [
    Option("act", "text", default="good"),
    Option("seconds", "number"),
    Option("rounds", "integer", default=20),
    Option("step", "number", default=0.5, words=["adaptive"]),
    Option("loud", "flag", default=False),
]
serve(solve, name="actor", target="alpha-plus-epsilon", options=options)
