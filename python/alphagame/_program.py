"""The child process, and the frames that go to and from it. internal/cli/pipe is the other end."""

from __future__ import annotations

import contextlib
import io
import itertools
import os
import queue
import shutil
import struct
import subprocess
import threading
import weakref
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, cast

from .errors import ProgramError

Parts = Sequence[bytes]

_PROTOCOL = "--serve-python=1"
# The program takes up to two seconds to end its solvers.
_EXIT_SECONDS = 5
# On Windows, Ctrl-C does not break a wait, and is seen only between waits.
_WAIT_SECONDS = 0.2
_INSTALL = (
    "Install a wheel from a release, which carries it. Or build it in a clone with `go install ./cmd/alphagame`, "
    "and put its folder on PATH or its path in ALPHAGAME_PROGRAM."
)


def find() -> str:
    """Return the program that ALPHAGAME_PROGRAM names, or else the one in the wheel, or else the one on PATH."""
    if named := os.environ.get("ALPHAGAME_PROGRAM"):
        path, fault = shutil.which(named), f"ALPHAGAME_PROGRAM is {named}, which is no program."
    else:
        path = shutil.which("alphagame", path=Path(__file__).parent / "bin") or shutil.which("alphagame")
        fault = "The program alphagame, which does this package's work, is not on PATH."
    if path is None:
        raise ProgramError(f"{fault} {_INSTALL}")
    return os.path.abspath(path)


class Program:
    """A running program. It ends when its input closes, which is at the latest when Python ends.

    Threads of their own write and read the frames, so that a KeyboardInterrupt cannot cut one in two.
    """

    def __init__(self) -> None:
        path = find()
        try:
            # Apart from Python's own process group, so that Ctrl-C reaches only Python.
            process = subprocess.Popen(
                [path, _PROTOCOL],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise ProgramError(f"{path} could not start: {error}. {_INSTALL}") from error
        self._line = _Line(process)
        self.close = weakref.finalize(self, self._line.close)

    @contextlib.contextmanager
    def call(self, parts: Parts) -> Iterator[Call]:
        """Open a call. An exception in the block cancels its work."""
        line = self._line
        if line.owner != os.getpid():
            raise ProgramError("This game belongs to the process that loaded it. Load it in each worker.")
        if not self.close.alive:
            raise ProgramError("This game is closed.")
        call = Call(line)
        try:
            with line.numbering:  # the program expects the numbers in order
                call.number = next(line.numbers)
                line.calls[call.number] = call
                call.send(parts)
            yield call
        except BaseException:
            call.send(())
            raise
        finally:
            line.calls.pop(call.number, None)


class Call:
    """One request, from its first frame to its last."""

    def __init__(self, line: _Line) -> None:
        self.number = 0
        self.frames: queue.SimpleQueue[Parts] = queue.SimpleQueue()
        self._line = line

    def send(self, parts: Parts) -> None:
        self._line.outgoing.put((self.number, parts))

    def receive(self) -> Parts:
        while not self._line.ended or not self.frames.empty():
            with contextlib.suppress(queue.Empty):
                return self.frames.get(timeout=_WAIT_SECONDS)
        process = self._line.process
        raise ProgramError(
            f"{cast(list[str], process.args)[0]} ended with the status {process.wait()}. If it never answered, "
            "it may be of another release than this package. Otherwise load the game again."
        )


class _Line:
    """What the threads share. They hold no Program, so that one which nobody uses is collected."""

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        self.process, self.owner, self.ended = process, os.getpid(), False
        self.pipes = cast(tuple[IO[bytes], IO[bytes]], (process.stdin, process.stdout))
        self.calls: dict[int, Call] = {}
        self.numbers, self.numbering = itertools.count(1), threading.Lock()
        self.outgoing: queue.SimpleQueue[tuple[int, Parts] | None] = queue.SimpleQueue()
        _lines.add(self)
        threading.Thread(target=self._write, name="alphagame writer", daemon=True).start()
        threading.Thread(target=self._read, name="alphagame reader", daemon=True).start()

    def close(self) -> None:
        if self.owner != os.getpid():
            return
        self.outgoing.put(None)
        try:
            self.process.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def _write(self) -> None:
        with contextlib.suppress(OSError), io.BufferedWriter(cast(io.FileIO, self.pipes[0])) as pipe:
            while (frame := self.outgoing.get()) is not None:
                number, parts = frame
                pipe.write(struct.pack(f"<{2 + len(parts)}Q", number, len(parts), *map(len, parts)))
                pipe.writelines(parts)
                pipe.flush()
                del frame, parts  # which may be large

    def _read(self) -> None:
        try:
            with contextlib.suppress(struct.error), io.BufferedReader(cast(io.FileIO, self.pipes[1])) as pipe:
                while True:
                    number, count = struct.unpack("<2Q", pipe.read(16))
                    lengths = struct.unpack(f"<{count}Q", pipe.read(8 * count))
                    parts = [pipe.read(length) for length in lengths]
                    call = self.calls.get(number)
                    if call is not None and tuple(map(len, parts)) == lengths:
                        call.frames.put(parts)
        finally:
            self.ended = True


_lines: weakref.WeakSet[_Line] = weakref.WeakSet()


def _disown() -> None:
    """Close a forked process's copies of the pipes, which would keep the programs running after their owner."""
    for line in _lines:
        for pipe in line.pipes:
            pipe.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)
