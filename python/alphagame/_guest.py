"""Runs a solver that is a function of this process, on the caller's thread, by turns with the program."""

from __future__ import annotations

from collections.abc import Sequence

from . import alphagame_solver_pb2 as wire
from ._program import Call
from .solver import Cancelled, Problem, Solver


def solve(call: Call, solver: Solver, message: bytes) -> None:
    """Solve the problem in the host's message, and send the result."""
    problem = Problem(wire.HostMessage.FromString(message).problem, solver.options, _Turns(call))
    call.send([solver._run(problem).SerializeToString()])


class _Turns:
    def __init__(self, call: Call) -> None:
        self._call = call

    def ask(self, questions: list[wire.Question]) -> Sequence[wire.Answer]:
        return self._exchange(wire.PluginMessage(questions=wire.Questions(questions=questions)))

    def report(self, progress: wire.Progress | None) -> None:
        if progress is not None:
            self._exchange(wire.PluginMessage(progress=progress))

    def _exchange(self, message: wire.PluginMessage) -> Sequence[wire.Answer]:
        self._call.send([message.SerializeToString()])
        reply = wire.HostMessage.FromString(self._call.receive()[1])
        if reply.HasField("cancel"):
            raise Cancelled
        return list(reply.answers.answers)
