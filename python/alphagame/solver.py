"""What a solver is given and returns, whether it is a function in this process or a plugin."""

from __future__ import annotations

import operator
import time
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, Protocol, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import alphagame_solver_pb2 as wire

Vector = NDArray[np.float64]
Feature = Literal["several-actions", "unbounded", "constraints"]
OptionType = Literal["number", "integer", "choice", "flag", "text"]
Status = Literal["converged", "iteration-limit", "stalled", "cancelled"]
Target = Literal["tolerance", "alpha", "twice-alpha", "alpha-plus-epsilon"]

_BATCH_BYTES = 2**26
# The first few reports of a small game all go out, so that an early crash leaves something to show.
_EARLY_REPORTS = 16
_EARLY_BYTES = 2**20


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
        progress = None
        if self._early_reports > 0 or time.monotonic() - self._progress_sent >= self._progress_seconds:
            self._early_reports -= 1
            self._progress_sent = time.monotonic()
            progress = wire.Progress(iteration=iteration, profile=_pack(profile))
        self._link.report(progress)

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


@dataclass(frozen=True)
class Solver:
    """A function that solves games, and what it says of itself.

    `target` is the gap that its answer is held to. `handles` lists what it can take, beyond one bounded action a
    player. It is refused any other game.
    """

    solve: Callable[[Problem], Result | ArrayLike]
    _: KW_ONLY
    name: str
    version: str = ""
    summary: str = ""
    options: Sequence[Option] = ()
    target: Target = "tolerance"
    handles: Sequence[Feature] = ()

    def __post_init__(self) -> None:
        _expect("the target", self.target, Target)
        if isinstance(self.handles, str):
            raise TypeError(f"handles must be a list, such as [{self.handles!r}]")
        for feature in self.handles:
            _expect("each of handles", feature, Feature)

    def _encode(self) -> wire.Description:
        return wire.Description(
            name=self.name,
            version=str(self.version),
            summary=self.summary,
            target="TARGET_" + self.target.upper().replace("-", "_"),
            options=[option._encode() for option in self.options],
            handles=wire.Handles(**{feature.replace("-", "_"): True for feature in self.handles}),
        )

    def _run(self, problem: Problem) -> wire.PluginMessage:
        try:
            result = self.solve(problem)
        except Cancelled:
            result = problem._latest
        if not isinstance(result, Result):
            if np.shape(result) != problem.lower.shape:
                raise TypeError(f"solve must return a profile or a Result, not this {type(result).__name__}")
            result = Result(result, "converged", problem._latest.iterations)
        packed = wire.Result(profile=_pack(result.profile), status=result.status, iterations=result.iterations)
        packed.multipliers = _pack(result.multipliers)
        return wire.PluginMessage(result=packed)


class _Link(Protocol):
    """A solver's way to its host. Each method raises Cancelled once the run has been stopped."""

    def ask(self, questions: list[wire.Question]) -> Sequence[wire.Answer]: ...

    def report(self, progress: wire.Progress | None) -> None:
        """Take note of an iteration, and send it unless it is None."""


def _expect(what: str, value: object, literal: object) -> None:
    if not isinstance(value, str) or value not in get_args(literal):
        raise ValueError(f"{what} must be one of {', '.join(map(repr, get_args(literal)))}, not {value!r}")


def _pack(values: ArrayLike) -> bytes:
    return np.asarray(values, dtype="<f8").tobytes()


def _unpack(data: bytes) -> Vector:
    return np.frombuffer(data, "<f8").astype(np.float64)
