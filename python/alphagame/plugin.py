"""Serve a Python function as a solver that the command line can use."""

from __future__ import annotations

import atexit
import contextlib
import gc
import hmac
import io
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
from typing import NoReturn

import grpc
from numpy.typing import ArrayLike

from . import alphagame_solver_pb2 as wire
from .solver import Cancelled, Feature, Option, Problem, Result, Solver, Target, Vector

__all__ = ["Cancelled", "Option", "Problem", "Result", "Vector", "serve"]

_PROTOCOL_VERSION = 1
_LARGEST_MESSAGE = 2**31 - 1
# Above this share of one processor, the process counts as working.
_BUSY_SHARE = 0.02
# As in a shell, this plus a signal's number is the exit status that tells the host of the signal.
_SIGNAL_STATUS = 128


def serve(
    solve: Callable[[Problem], Result | ArrayLike],
    *,
    name: str,
    version: str = "",
    summary: str = "",
    options: Sequence[Option] = (),
    target: Target = "tolerance",
    handles: Sequence[Feature] = (),
) -> NoReturn:
    """Offer `solve` to the alphagame that started this program, and exit when it has finished.

    Print nothing on standard output before the call. The arguments are those of `Solver`.
    """
    solver = Solver(solve, name=name, version=version, summary=summary, options=options, target=target, handles=handles)
    if os.environ.get("ALPHAGAME_PLUGIN") != "solver":
        sys.exit(
            f"This is {name}, a solver for alphagame. Run it with:\n\n\talphagame solve FILE --solver {sys.argv[0]}"
        )
    description = solver._encode()

    def handle_describe(_: bytes, context: grpc.ServicerContext) -> wire.Description:
        _authenticate(context)
        return description

    def handle_solve(
        incoming: Iterator[wire.HostMessage], context: grpc.ServicerContext
    ) -> Iterator[wire.PluginMessage]:
        _authenticate(context)
        try:
            yield from _Link().run(solver, incoming)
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

    def run(self, solver: Solver, incoming: Iterator[wire.HostMessage]) -> Iterator[wire.PluginMessage]:
        """Yield the plugin's messages up to the result, or raise _SolverError."""
        message = next(incoming).problem
        threading.Thread(target=self._receive, args=[incoming], daemon=True).start()
        threading.Thread(target=self._beat, args=[message.heartbeat_seconds], daemon=True).start()
        threading.Thread(target=self._solve, args=[solver, Problem(message, solver.options, self)], daemon=True).start()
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

    def report(self, progress: wire.Progress | None) -> None:
        self.reported = True
        self.check()
        if progress is not None:
            self.outgoing.put(wire.PluginMessage(progress=progress))

    def ask(self, questions: list[wire.Question]) -> Sequence[wire.Answer]:
        self.check()
        self.outgoing.put(wire.PluginMessage(questions=wire.Questions(questions=questions)))
        reply = self._answers.get()
        if reply is None:
            raise Cancelled
        return list(reply.answers)

    def _solve(self, solver: Solver, problem: Problem) -> None:
        try:
            self.outgoing.put(solver._run(problem))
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
