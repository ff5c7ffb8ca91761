"""Serve a Python function as an alphagame solver.

Copy this file and alphagame_solver_pb2.py beside your own, and call `serve`. They need grpcio,
protobuf and NumPy.
"""

from __future__ import annotations

import atexit
import contextlib
import gc
import hmac
import io
import operator
import os
import queue
import signal
import sys
import threading
import time
import traceback
import urllib.parse
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Literal, NoReturn, get_args

import grpc
import numpy as np
from numpy.typing import ArrayLike, NDArray

import alphagame_solver_pb2 as wire

Vector = NDArray[np.float64]
Feature = Literal["several-actions", "unbounded", "constraints"]
OptionType = Literal["number", "integer", "choice", "flag", "text"]
Status = Literal["converged", "iteration-limit", "stalled", "cancelled"]
Target = Literal["tolerance", "alpha", "twice-alpha", "alpha-plus-epsilon"]

_PROTOCOL_VERSION = 1
_LARGEST_MESSAGE = 2**31 - 1
_BATCH_BYTES = 2**26
# The first few reports of a small game all go out, so that an early crash leaves something to show.
_EARLY_REPORTS = 16
_EARLY_BYTES = 2**20
# Above this share of one processor, the process counts as working.
_BUSY_SHARE = 0.02
# As in a shell, this plus a signal's number is the exit status that tells the host of the signal.
_SIGNAL_STATUS = 128


@dataclass(frozen=True)
class Option:
    """A setting that users give with --opt name=value. The host checks it before the run.

    In `Problem.options` it is a float, int, bool or str, as its type says, or None if it has no value.
    """

    name: str
    type: OptionType
    default: str | float | bool | None = None
    help: str = ""
    words: Sequence[str] = ()  # the values of a choice, or words allowed in place of a number

    def __post_init__(self) -> None:
        _expect(f"the type of option {self.name}", self.type, OptionType)

    def _encode(self) -> wire.Option:
        default = "" if self.default is None else str(self.default)
        return wire.Option(
            name=self.name,
            type="TYPE_" + self.type.upper(),
            default_value=default.lower() if self.type == "flag" else default,
            words=self.words,
            help=self.help,
        )

    def _decode(self, text: str | None) -> str | float | bool | None:
        if text is None or text in self.words or self.type == "text":
            return text
        if self.type == "flag":
            return text == "true"
        return int(float(text)) if self.type == "integer" else float(text)


@dataclass(frozen=True)
class Result:
    """A solver's answer. The profile must lie inside the box."""

    profile: ArrayLike
    status: Status
    iterations: int = 0
    multipliers: ArrayLike = ()  # one for each constraint, or none

    def __post_init__(self) -> None:
        _expect("the status", self.status, Status)
        operator.index(self.iterations)  # so that a float fails on the solver's own line


class Cancelled(BaseException):
    """Raised by every method of a Problem once the user has stopped the run.

    Let it pass, and the last reported profile becomes the result.
    """


class Problem:
    """One run's input. Every profile given to a method, except to `report`, must lie inside the box."""

    def __init__(self, message: wire.Problem, options: Sequence[Option], link: _Link) -> None:
        self.lower, self.upper = _unpack(message.lower), _unpack(message.upper)
        self.start = _unpack(message.start)
        self.player_count: int = message.player_count
        self.owners = np.frombuffer(message.owners, "<u4").astype(np.intp)
        self.equalities = np.array([c.equality for c in message.constraints], dtype=np.bool_)
        # The one player whom each constraint binds, or -1 for all whose actions it holds.
        self.constraint_players = np.array([c.player for c in message.constraints], dtype=np.intp)
        self.options: dict[str, Any] = {o.name: o._decode(message.options.get(o.name)) for o in options}
        self.seed: int = message.seed
        self.alpha: float = message.alpha
        self.tolerance: float = message.tolerance
        self._link = link
        self._asked = message.start
        self._latest = Result(self.start.copy(), "cancelled")
        self._early_reports = min(_EARLY_REPORTS, _EARLY_BYTES // max(len(message.start), 1))
        self._progress_seconds = message.progress_seconds
        self._progress_sent = time.monotonic()

    def utilities(self, x: ArrayLike) -> Vector:
        """Return each player's utility."""
        return self._values(wire.Question.KIND_UTILITIES, x)

    def gradient(self, x: ArrayLike) -> Vector:
        """Return, for each action, the slope of its owner's utility."""
        return self._values(wire.Question.KIND_GRADIENT, x)

    def jacobian_diagonal(self, x: ArrayLike) -> Vector:
        """Return the diagonal of the gradient's Jacobian."""
        return self._values(wire.Question.KIND_JACOBIAN_DIAGONAL, x)

    def jacobian_product(self, x: ArrayLike, v: ArrayLike, *, transposed: bool = False) -> Vector:
        """Return the gradient's Jacobian times a vector, or times a matrix, whose columns go in batches."""
        kind = wire.Question.KIND_JACOBIAN_TRANSPOSED_PRODUCT if transposed else wire.Question.KIND_JACOBIAN_PRODUCT
        columns = np.atleast_2d(np.transpose(v))
        size = max(1, _BATCH_BYTES // self.start.nbytes)
        answers: list[wire.Answer] = []
        for at in range(0, len(columns), size):
            answers += self._ask(x, [wire.Question(kind=kind, direction=_pack(c)) for c in columns[at : at + size]])
        return np.column_stack([_unpack(answer.values) for answer in answers]).reshape(np.shape(v))

    def jacobian(self, x: ArrayLike) -> Vector:
        """Return the gradient's Jacobian as a dense matrix, at the cost of one product for each action."""
        return self.jacobian_product(x, np.eye(len(self.start)))

    def potential(self, x: ArrayLike) -> float:
        """Return the alpha-potential, based at the centre of the box."""
        return float(self._values(wire.Question.KIND_POTENTIAL, x)[0])

    def potential_gradient(self, x: ArrayLike) -> Vector:
        """Return the gradient of the alpha-potential."""
        return self._values(wire.Question.KIND_POTENTIAL_GRADIENT, x)

    def best_responses(self, x: ArrayLike) -> tuple[Vector, Vector]:
        """Return each action's part in its owner's globally best joint response, and what the owner gains by that."""
        [answer] = self._ask(x, [wire.Question(kind=wire.Question.KIND_BEST_RESPONSES)])
        return _unpack(answer.values), _unpack(answer.gains)

    def scale(self, x: ArrayLike) -> float:
        """Return the size of utility that `tolerance` is relative to."""
        return float(self._values(wire.Question.KIND_SCALE, x)[0])

    def constraints(self, x: ArrayLike) -> Vector:
        """Return each constraint's value, which must be at most 0, or 0 for an equality."""
        return self._values(wire.Question.KIND_CONSTRAINTS, x) if self.equalities.size else np.empty(0)

    def constraint_product(self, x: ArrayLike, v: ArrayLike, *, transposed: bool = False) -> Vector:
        """Return the constraints' Jacobian, which has a row for each, or its transpose, times a vector."""
        if not self.equalities.size:
            return np.zeros(len(self.start) if transposed else 0)
        kind = wire.Question.KIND_CONSTRAINT_TRANSPOSED_PRODUCT if transposed else wire.Question.KIND_CONSTRAINT_PRODUCT
        return _unpack(self._ask(x, [wire.Question(kind=kind, direction=_pack(v))])[0].values)

    def project(self, x: ArrayLike, player: int) -> Vector:
        """Return x with one player's actions moved to the nearest feasible ones, or unmoved if none are found."""
        if not self.equalities.size:
            return np.array(x, dtype=np.float64)
        return _unpack(self._ask(x, [wire.Question(kind=wire.Question.KIND_PROJECTION, player=player)])[0].values)

    def report(self, iteration: int, x: ArrayLike) -> None:
        """Tell the host of the profile after an iteration. Call it every time: most calls send nothing."""
        profile = np.array(x, dtype=np.float64)
        if not self._fault(profile):
            self._latest = Result(profile, "cancelled", iteration)
        self._link.reported = True
        self._link.check()
        if self._early_reports > 0 or time.monotonic() - self._progress_sent >= self._progress_seconds:
            self._early_reports -= 1
            self._progress_sent = time.monotonic()
            progress = wire.Progress(iteration=iteration, profile=_pack(profile))
            self._link.outgoing.put(wire.PluginMessage(progress=progress))

    def _values(self, kind: wire.Question.Kind, x: ArrayLike) -> Vector:
        return _unpack(self._ask(x, [wire.Question(kind=kind)])[0].values)

    def _ask(self, x: ArrayLike, questions: list[wire.Question]) -> Sequence[wire.Answer]:
        profile = _pack(x)
        if profile != self._asked:  # otherwise the host reuses the last one, and its Jacobian
            if fault := self._fault(_unpack(profile)):  # the host would refuse it too, but with no traceback
                raise ValueError(f"asked about a profile with {fault}")
            questions[0].profile = self._asked = profile
        return self._link.ask(questions)

    def _fault(self, x: Vector) -> str:
        if x.shape != self.lower.shape:
            return f"shape {x.shape} instead of {self.lower.shape}"
        inside = (self.lower <= x) & (x <= self.upper)
        i = inside.argmin()
        return "" if inside[i] else f"{x[i]} at index {i}, outside [{self.lower[i]}, {self.upper[i]}]"


def serve(
    solve: Callable[[Problem], Result],
    *,
    name: str,
    version: str = "",
    summary: str = "",
    options: Sequence[Option] = (),
    target: Target = "tolerance",
    handles: Sequence[Feature] = (),
) -> NoReturn:
    """Offer `solve` to the alphagame that started this program, and exit when it has finished.

    Print nothing on standard output before the call. `target` is the gap that the answer is held to.
    `handles` lists what the solver can take, beyond one bounded action a player. It is refused any other game.
    """
    _expect("the target", target, Target)
    if isinstance(handles, str):
        raise TypeError(f"handles must be a list, such as [{handles!r}]")
    for feature in handles:
        _expect("each of handles", feature, Feature)
    if os.environ.get("ALPHAGAME_PLUGIN") != "solver":
        sys.exit(
            f"This is {name}, a solver for alphagame. Run it with:\n\n\talphagame solve FILE --solver {sys.argv[0]}"
        )
    description = wire.Description(
        name=name,
        version=str(version),
        summary=summary,
        target="TARGET_" + target.upper().replace("-", "_"),
        options=[option._encode() for option in options],
        handles=wire.Handles(**{feature.replace("-", "_"): True for feature in handles}),
    )

    def handle_describe(_: bytes, context: grpc.ServicerContext) -> wire.Description:
        _authenticate(context)
        return description

    def handle_solve(
        incoming: Iterator[wire.HostMessage], context: grpc.ServicerContext
    ) -> Iterator[wire.PluginMessage]:
        _authenticate(context)
        try:
            yield from _Link().run(solve, options, incoming)
        except _SolverError as error:
            context.abort(grpc.StatusCode.ABORTED, str(error))

    handlers = {
        "Describe": grpc.unary_unary_rpc_method_handler(handle_describe, None, wire.Description.SerializeToString),
        "Solve": grpc.stream_stream_rpc_method_handler(
            handle_solve, wire.HostMessage.FromString, wire.PluginMessage.SerializeToString
        ),
    }
    server = grpc.server(
        ThreadPoolExecutor(),
        handlers=[grpc.method_handlers_generic_handler("alphagame.solver.v1.Solver", handlers)],
        options=[("grpc.max_receive_message_length", _LARGEST_MESSAGE)],
    )
    _run_server(server)


def _run_server(server: grpc.Server) -> NoReturn:
    # Standard input closes when the host is done or dead. A solver that reads it gets an error, not a hang.
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    address = _listen(server)
    server.start()
    if threading.current_thread() is threading.main_thread() and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(_SIGNAL_STATUS + number))
    print(f"1|{_PROTOCOL_VERSION}|{address}|grpc", flush=True)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True, write_through=True)
    try:
        os.read(lifeline, 1)
    finally:
        server.stop(None)
        _save_files(close=False)  # now, since the solver's own threads may hold up the exit until it is killed
    sys.exit(0)


def _save_files(*, close: bool) -> None:
    """Flush or close the files that are open for writing. Python's exit skips those that a thread can reach."""
    files = [item for item in gc.get_objects() if issubclass(type(item), io.IOBase)]
    # Each layer writes to the next: text, compression, buffer, descriptor.
    buffers = (io.BufferedWriter, io.BufferedRandom)
    files.sort(key=lambda f: (isinstance(f, io.RawIOBase), isinstance(f, buffers), not isinstance(f, io.TextIOBase)))
    for file in files:
        with contextlib.suppress(Exception):  # one that is closed or broken must not cost the others
            if file.writable():
                file.flush()
                if close and file.fileno() > 2:  # Python still needs the standard streams
                    file.close()


if os.environ.get("ALPHAGAME_PLUGIN") == "solver":
    atexit.register(_save_files, close=True)  # on import, so that it runs after the solver's own handlers


def _listen(server: grpc.Server) -> str:
    if os.name == "nt":
        return f"tcp|127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
    path = os.path.join(os.environ["PLUGIN_UNIX_SOCKET_DIR"], "solver")
    server.add_insecure_port("unix:" + urllib.parse.quote(path))
    return "unix|" + path


def _authenticate(context: grpc.ServicerContext) -> None:
    given = str(dict(context.invocation_metadata()).get("alphagame-token", ""))
    if not hmac.compare_digest(given.encode(), os.environ["ALPHAGAME_PLUGIN_TOKEN"].encode()):
        context.abort(grpc.StatusCode.UNAUTHENTICATED, "this solver serves only the program that started it")


class _Link:
    """The stream of one solve. The solver, the receiver and the heartbeat each have a thread."""

    def __init__(self) -> None:
        self.outgoing: queue.Queue[wire.PluginMessage | BaseException] = queue.Queue(maxsize=16)
        self.reported = False  # since the last heartbeat
        self._answers: queue.SimpleQueue[wire.Answers | None] = queue.SimpleQueue()
        self._cancelled = threading.Event()
        self._finished = threading.Event()

    def run(
        self, solve: Callable[[Problem], Result], options: Sequence[Option], incoming: Iterator[wire.HostMessage]
    ) -> Iterator[wire.PluginMessage]:
        """Yield the plugin's messages up to the result, or raise _SolverError."""
        message = next(incoming).problem
        threading.Thread(target=self._receive, args=[incoming], daemon=True).start()
        threading.Thread(target=self._beat, args=[message.heartbeat_seconds], daemon=True).start()
        threading.Thread(target=self._solve, args=[solve, Problem(message, options, self)], daemon=True).start()
        while not self._finished.is_set():
            item = self.outgoing.get()
            if isinstance(item, BaseException):
                self._finished.set()
                raise _SolverError(f"{type(item).__name__}: {item}"[:1000])
            if item.HasField("result"):
                self._finished.set()
            yield item

    def check(self) -> None:
        if self._cancelled.is_set():
            raise Cancelled

    def ask(self, questions: list[wire.Question]) -> Sequence[wire.Answer]:
        self.check()
        self.outgoing.put(wire.PluginMessage(questions=wire.Questions(questions=questions)))
        reply = self._answers.get()
        if reply is None:
            raise Cancelled
        return list(reply.answers)

    def _solve(self, solve: Callable[[Problem], Result], problem: Problem) -> None:
        try:
            try:
                result = solve(problem)
            except Cancelled:
                result = problem._latest
            if not isinstance(result, Result):
                raise TypeError(f"solve must return Result(profile, status, iterations), not {type(result).__name__}")
            packed = wire.Result(profile=_pack(result.profile), status=result.status, iterations=result.iterations)
            packed.multipliers = _pack(result.multipliers)
            self.outgoing.put(wire.PluginMessage(result=packed))
        except BaseException as error:  # sys.exit too, which would otherwise end only this thread
            traceback.print_exception(type(error), error, error.__traceback__ and error.__traceback__.tb_next)
            self.outgoing.put(error)

    def _receive(self, incoming: Iterator[wire.HostMessage]) -> None:
        with contextlib.suppress(grpc.RpcError):
            for message in incoming:
                if message.HasField("answers"):
                    self._answers.put(message.answers)
                elif message.HasField("cancel"):
                    self._cancelled.set()
        self._cancelled.set()
        self._answers.put(None)
        self.outgoing.put(Cancelled())  # frees the thread in `run`, for which the exit would wait

    def _beat(self, seconds: float) -> None:
        # A heartbeat that did not depend on the solver's work would hide a deadlock.
        used = time.process_time()
        while not self._finished.wait(seconds):
            before, used = used, time.process_time()
            if self.reported or used - before > _BUSY_SHARE * seconds:
                self.reported = False
                self.outgoing.put(wire.PluginMessage(heartbeat=wire.Heartbeat()))


class _SolverError(Exception):
    """The solver raised an exception, which the message describes."""


def _expect(what: str, value: object, literal: object) -> None:
    if not isinstance(value, str) or value not in get_args(literal):
        raise ValueError(f"{what} must be one of {', '.join(map(repr, get_args(literal)))}, not {value!r}")


def _pack(values: ArrayLike) -> bytes:
    return np.asarray(values, dtype="<f8").tobytes()


def _unpack(data: bytes) -> Vector:
    return np.frombuffer(data, "<f8").astype(np.float64)
