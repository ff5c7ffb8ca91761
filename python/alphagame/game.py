"""A compiled game, and its studies."""

from __future__ import annotations

import base64
import json
import os
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _data, _guest, results
from . import alphagame_solver_pb2 as wire
from ._flags import Flags
from ._program import Parts, Program
from .errors import GameError, GameWarning, ProgramError, SolverError
from .solver import Problem, Result, Solver, Vector, _pack, _unpack

if TYPE_CHECKING:
    import pandas

Profile = ArrayLike | Mapping[str, float]
SolverChoice = str | os.PathLike[str] | Solver | Callable[[Problem], Result | ArrayLike]
_Study = TypeVar("_Study", bound=results.Study)

# The program's exit codes. "No" usually comes with a result, such as a profile that is not verified.
_DONE, _NO, _BAD_INPUT, _SOLVER_FAILED = range(4)


def load(
    path: str | os.PathLike[str], parameters: Mapping[str, Any] | None = None, /, *, seed: int = 1, **named: Any
) -> Game:
    """Compile a .game file. Keywords replace the values of its parameters, sets and networks.

    A value is a number, text as in the file, an array, a dict, a Series, a DataFrame, a sparse matrix or a graph.
    `parameters` takes names that cannot be keywords, such as `lambda` or `b[3]`. `seed` decides every random draw.
    """
    return Game(os.fspath(path), None, {**(parameters or {}), **named}, seed)


def loads(text: str, parameters: Mapping[str, Any] | None = None, /, *, seed: int = 1, **named: Any) -> Game:
    """Compile the text of a game, as `load` does a file. Its data files are found from the working folder."""
    return Game("<text>.game", text, {**(parameters or {}), **named}, seed)


class Game:
    """A game that `load` or `loads` compiled. It never changes, and lives in a child process until it is closed.

    A study takes the flags of its command as keywords: `subject_to="x <= 1"` is `--subject-to 'x <= 1'`, True is a
    switch, a list repeats a flag, and a dict gives name=value pairs.
    """

    players: list[str]
    actions: list[str]
    owners: results.Indices  # the player of each action
    lower: Vector
    upper: Vector

    def __init__(self, path: str, text: str | None, parameters: Mapping[str, Any], seed: int) -> None:
        if not isinstance(seed, int | np.integer) or not 0 <= seed < 2**64:
            raise GameError(f"the seed must be a whole number from 0 up, not {seed!r}")
        self._path, self._seed = path, int(seed)
        self._warned: set[str] = set()
        packer, values, data = _data.Packer(), {}, {}
        for name, value in parameters.items():
            try:
                single = _data.written(value)
                if single is None:
                    data[name] = packer.describe(value)
                else:
                    values[name] = single
            except (TypeError, ValueError) as error:
                raise GameError(f"cannot set {name}: {error}") from None
        self._program = Program()
        try:
            request = {"do": "load", "path": path, "text": text, "seed": self._seed, "set": values, "data": data}
            keys = json.loads(self._call(request, packer.parts)[1])
            self._warn(keys["warnings"])
        except BaseException:
            self.close()
            raise
        self._warned = set(keys["warnings"])
        self.players, self.actions, self.owners = keys["players"], keys["actions"], np.array(keys["owners"], np.intp)
        self.lower = np.nan_to_num(np.array(keys["lower"], np.float64), nan=-np.inf)
        self.upper = np.nan_to_num(np.array(keys["upper"], np.float64), nan=np.inf)

    def close(self) -> None:
        """End the child process. That also happens when the game is collected, and when Python ends."""
        self._program.close()

    def __enter__(self) -> Game:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Game({self._path!r}, players={len(self.players)}, actions={len(self.actions)})"

    def utilities(self, x: Profile) -> Vector:
        """Return each player's utility."""
        return self._ask(wire.Question.KIND_UTILITIES, x)

    def gradient(self, x: Profile) -> Vector:
        """Return, for each action, the slope of its owner's utility."""
        return self._ask(wire.Question.KIND_GRADIENT, x)

    def potential(self, x: Profile) -> float:
        """Return the declared potential, or else the integral from the centre of the box."""
        return float(self._ask(wire.Question.KIND_POTENTIAL, x)[0])

    def gap(self, x: Profile) -> results.Gap:
        """Return a proven bound on what any player can gain by moving alone."""
        return self.eval(x).gap

    def eval(self, at: Profile, **flags: Any) -> results.Evaluation:
        """Return the utilities, slopes, potential and gap at a profile."""
        return self._study(results.Evaluation, "eval", at=at, **flags)

    def alpha(self, **flags: Any) -> results.Alpha:
        """Prove bounds on α: `best` is for the best potential, and `alpha` for the game's own."""
        return self._study(results.Alpha, "alpha", **flags)

    def check(self, **flags: Any) -> results.Check:
        """Test the assumptions of the theorems."""
        return self._study(results.Check, "check", **flags)

    def solve(self, solver: SolverChoice = "auto", **flags: Any) -> results.Solution:
        """Find an equilibrium, and verify it. With `plot=True`, the result has a figure of the solver's path.

        The solver is a name, the path of a plugin, or a function that takes a `Problem` and returns a profile.
        """
        return self._study(results.Solution, "solve", solver=solver, **flags)

    def welfare(self, solver: SolverChoice = "auto", **flags: Any) -> results.Welfare:
        """Compare the social optimum with an equilibrium and with the potential's maximiser."""
        return self._study(results.Welfare, "welfare", solver=solver, **flags)

    def equilibria(self, **flags: Any) -> results.Equilibria:
        """Look for all equilibria, and prove where possible that there is no other."""
        return self._study(results.Equilibria, "equilibria", **flags)

    def optimize(self, over: Mapping[str, tuple[float, float]] | str | Sequence[str], **flags: Any) -> results.Optimum:
        """Find the parameters that are best at equilibrium, as in `over={"tax": (0, 1)}, maximize="welfare"`."""
        return self._study(results.Optimum, "optimize", over=over, **flags)

    def sweep(self, vary: Mapping[str, Iterable[Any]] | None = None, **flags: Any) -> pandas.DataFrame:
        """Run a grid of parameters, trials and solvers. There is a row for each run, or with `summary=True` each point.

        Its arguments are as in `vary={"gamma": [0.1, 0.2]}, trials=10, solver=["newton", my_function]`.
        """
        import pandas

        if flags.get("plot") is True:
            raise GameError("a sweep gives a DataFrame, so plot must be the file to write")
        keys = self._run("sweep", {"vary": vary, **flags})[1]
        rows, columns = (keys["summary"], None) if flags.get("summary") else (keys["rows"], keys["columns"])
        return pandas.DataFrame(
            [{k: np.nan if v is None else v for k, v in row.items()} for row in rows], None, columns
        )

    def plot(self, **flags: Any) -> results.Figure:
        """Draw the best responses of two players, or else the mismatch behind α. `run("plot", out=…)` saves it."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "figure.svg")
            self.run("plot", out=path, **flags)
            return results.Figure(path.read_text("utf-8"))

    def run(self, command: str, /, **flags: Any) -> results.Study:
        """Run any command that takes a game, as in `run("report", out="market.html")`."""
        return self._study(results.Study, command, **flags)

    def _study(self, kind: type[_Study], command: str, /, **flags: Any) -> _Study:
        figure = None
        if flags.get("plot") is True:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "figure.svg")
                reply, keys = self._run(command, flags | {"plot": path})
                figure = results.Figure(path.read_text("utf-8")) if path.exists() else None
        else:
            reply, keys = self._run(command, flags)
        return kind(keys, reply["Text"], reply["HTML"], figure)

    def _run(self, command: str, keywords: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
        """Return the program's reply, and the command's JSON."""
        flags = Flags(self._profile, {"seed": self._seed, **keywords, "json": True})
        request = {
            "do": "run",
            "arguments": [command, *flags.arguments, "--", self._path],
            "guests": {k: base64.b64encode(s._encode().SerializeToString()).decode() for k, s in flags.guests.items()},
        }
        reply, output = self._call(request, guests=flags.guests)
        keys = json.loads(output)
        self._warn(keys["warnings"])
        return reply, keys

    def _ask(self, kind: wire.Question.Kind, x: Profile) -> Vector:
        questions = wire.Questions(questions=[wire.Question(kind=kind, profile=_pack(self._profile(x)))])
        output = self._call({"do": "ask"}, [questions.SerializeToString()])[1]
        return _unpack(wire.Answers.FromString(output).answers[0].values)

    def _call(
        self, request: Mapping[str, object], parts: Parts = (), guests: Mapping[str, Solver] | None = None
    ) -> tuple[dict[str, Any], bytes]:
        with self._program.call([json.dumps(request).encode(), *parts]) as call:
            while True:
                header, output = call.receive()
                reply = json.loads(header)
                if not guests or not isinstance(reply, str):
                    break
                _guest.solve(call, guests[reply], output)
        code, message = reply["Code"], reply["Messages"].strip().removeprefix("alphagame: ")
        if code == _DONE or code == _NO and output:
            return reply, output
        if code == _BAD_INPUT:
            raise GameError(message, [results.Diagnostic(d) for d in json.loads(output).get("diagnostics", ())])
        if reply["TimedOut"]:
            raise TimeoutError(message)
        raise SolverError(message) if code in (_NO, _SOLVER_FAILED) else ProgramError(message)

    def _profile(self, x: Any) -> Vector:
        """Return a profile in the actions' order. A dict or a Series is matched by the actions' or players' names."""
        if isinstance(x, Mapping) or _data.is_a(x, "pandas", "Series"):
            given = {str(name): value for name, value in x.items()}
            by_player = len(self.players) == len(self.actions) and given.keys() == set(self.players)
            names = self.players if by_player else self.actions
            if len(x) != len(names) or given.keys() != set(names):
                raise GameError(f"a profile with labels must name each action once, such as {names[0]}")
            x = [given[name] for name in names]
        try:
            profile = np.asarray(x).astype(np.float64, casting="same_kind", copy=False)
        except (TypeError, ValueError):
            raise GameError("a profile must be an array of real numbers") from None
        if profile.shape != self.lower.shape:
            raise GameError(f"the profile has the shape {profile.shape}, but the game has {len(self.actions)} actions")
        return profile

    def _warn(self, messages: Iterable[str]) -> None:
        """Give the warnings, except those of loading, as from the caller's line."""
        level, frame = 1, sys._getframe()
        while frame.f_back and frame.f_globals.get("__name__") == __name__:
            level, frame = level + 1, frame.f_back
        for message in messages:
            if message not in self._warned:
                warnings.warn(message.replace(": warning: ", ": ", 1), GameWarning, stacklevel=level)
