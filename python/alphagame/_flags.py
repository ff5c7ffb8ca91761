"""Turns keyword arguments into the flags of a command."""

from __future__ import annotations

import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, get_args

import numpy as np

from ._data import written
from .errors import GameError
from .solver import Feature, Solver, Vector

_PROFILES = ("at", "base", "start")
_OUTPUTS = ("out", "plot", "trace")


class Flags:
    """The arguments of one command, and the functions among its solvers."""

    def __init__(self, profile: Callable[[Any], Vector], keywords: Mapping[str, Any]) -> None:
        self.arguments: list[str] = []
        self.guests: dict[str, Solver] = {}
        self._profile = profile
        for name, value in keywords.items():
            flag = "--" + name.replace("_", "-")
            if isinstance(value, bool | np.bool_) or value is None:
                self.arguments += [flag] if value else []
            else:
                self.arguments += [f"{flag}={text}" for text in self._texts(name, value)]

    def _texts(self, name: str, value: Any) -> list[str]:
        """Return the value of each repetition of a flag. Paths are absolute, since the program has its own folder."""
        text = written(value)
        if name in _PROFILES and text is None:
            return [",".join(map(repr, self._profile(value).tolist()))]
        if text is not None:
            is_input = (name in _PROFILES or name == "solver" and os.path.dirname(text)) and os.path.isfile(text)
            if is_input or name in _OUTPUTS:
                return [os.path.abspath(text)]
            return [f"{float(value):f}s" if name == "timeout" and isinstance(value, numbers.Real) else text]
        if name == "solver" and (isinstance(value, Solver) or callable(value)):
            return [self._admit(value)]
        if isinstance(value, Mapping):
            return [f"{key}={_assigned(name, item)}" for key, item in value.items()]
        if isinstance(value, Iterable):
            return [text for item in value for text in self._texts(name, item)]
        raise GameError(f"{name} cannot be {value!r}")

    def _admit(self, solver: Any) -> str:
        if not isinstance(solver, Solver):  # a plain function was chosen for this very game, so it is refused none
            name = getattr(solver, "__name__", type(solver).__name__)
            solver = Solver(solver, name=name, handles=get_args(Feature))
        key: str = solver.name
        while key in self.guests:
            key += "+"
        self.guests[key] = solver
        return "@" + key


def _assigned(flag: str, value: Any) -> str:
    """Return what follows name= in a flag: the values to vary over, the ends of a range, or one value."""
    if written(value) is None and isinstance(value, Iterable) and flag in ("vary", "over"):
        return ("," if flag == "vary" else ":").join(map(_literal, value))
    return _literal(value)


def _literal(value: Any) -> str:
    text = written(value)
    if text is not None:
        return text
    if not isinstance(value, list | tuple | range | np.ndarray):
        raise GameError(f"a study takes numbers, text and lists of them; give a {type(value).__name__} to load")
    return "[" + ", ".join(map(_literal, value)) + "]"
