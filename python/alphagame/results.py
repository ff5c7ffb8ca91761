"""The results of studies. Their attributes are the keys of the commands' JSON, which docs/commands.md describes.

The annotations give the main keys their types. A key that has none is an attribute all the same.
"""

from __future__ import annotations

import base64
import functools
import types
import typing
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .solver import Vector

if TYPE_CHECKING:
    import pandas

Indices = NDArray[np.intp]


class Record(Mapping[str, Any]):
    """A JSON object, whose keys are also attributes. Lists of numbers are NumPy arrays, in which null is NaN."""

    def __init__(self, keys: Mapping[str, Any]) -> None:
        kinds = _kinds(type(self))
        vars(self).update({key: _convert(value, kinds.get(key)) for key, value in keys.items()})

    def __getattr__(self, key: str) -> Any:
        raise AttributeError(f"{type(self).__name__} has no {key!r}, only {', '.join(self)}")

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]

    def __iter__(self) -> Iterator[str]:
        return iter(vars(self))

    def __len__(self) -> int:
        return len(vars(self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={self[key]!r}' for key in self)})"


@functools.cache
def _kinds(record: type) -> dict[str, Any]:
    """Return the class that each annotation names, within any `list` or `| None`."""
    kinds = typing.get_type_hints(record)
    for key in kinds:
        while typing.get_origin(kinds[key]) in (list, types.UnionType, typing.Union):
            kinds[key] = typing.get_args(kinds[key])[0]
    return kinds


def _convert(value: Any, kind: Any) -> Any:
    if isinstance(value, dict):
        return Gap(value) if kind is Gap else (kind if isinstance(kind, type(Record)) else Record)(value)
    if not isinstance(value, list):
        return float(value) if kind is float and value is not None else value
    first = value
    while isinstance(first, list) and first:
        first = first[0]
    if isinstance(first, str):
        return value
    if kind == Vector or kind is None and isinstance(first, int | float | None) and not isinstance(first, bool):
        return np.array(value, dtype=np.float64)
    return np.array(value, dtype=np.intp) if kind == Indices else [_convert(item, kind) for item in value]


class Diagnostic(Record):
    """One fault of the input. What it lacks is None."""

    file: str | None
    line: int | None
    column: int | None
    message: str
    hint: str | None


class Gap(float):
    """The most that a player can gain by moving alone. As a number it is `upper`, the proven bound."""

    lower: float
    upper: float
    player: str
    response: float
    responses: Vector

    def __new__(cls, keys: Mapping[str, Any]) -> Gap:
        gap = super().__new__(cls, np.inf if keys["upper"] is None else keys["upper"])
        vars(gap).update(Record(keys), upper=float(gap))
        return gap

    def __getnewargs__(self) -> tuple[Any]:
        return ({"upper": self.upper},)


@dataclass(frozen=True)
class Figure:
    """A plot, which a notebook shows."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


class Study(Record):
    """What a command found. It prints as the command does, and shows as text and tables in a notebook."""

    __slots__ = ("_html", "_text", "figure")

    players: list[str]
    actions: list[str]
    owners: Indices
    warnings: list[str]

    def __init__(self, keys: Mapping[str, Any], text: str = "", html: str = "", figure: Figure | None = None) -> None:
        super().__init__(keys)
        self._text, self._html, self.figure = text, html, figure

    def __repr__(self) -> str:
        return self._text.rstrip() or super().__repr__()

    def _repr_html_(self) -> str:
        if self.figure is None:
            return self._html
        image = base64.b64encode(self.figure.svg.encode()).decode()
        return f'{self._html}<img alt="The plot of this result" src="data:image/svg+xml;base64,{image}">'


class Enclosure(Record):
    """A number that is proven to lie between two ends. An end that is infinite is None."""

    lower: float | None
    upper: float | None
    converged: bool


class Best(Enclosure):
    """The least α of any potential."""

    empty_guarantee: bool
    cycle: Vector | None
    potential: str | None


class Alpha(Study):
    """The result of `Game.alpha`."""

    alpha: float | None
    best: Best
    sharp: Enclosure
    general: Enclosure
    largest_gain: Enclosure
    exact_potential: bool
    empty_guarantee: bool


class Evaluation(Study):
    """The figures of one profile, as `Game.eval` gives them."""

    profile: Vector
    utilities: Vector
    welfare: float
    potential: float | None
    gap: Gap
    shown: Record
    multipliers: Record
    violation: float

    def to_frame(self) -> pandas.DataFrame:
        """Return a row for each action, with its player, its value and that player's utility."""
        import pandas

        columns = {"player": np.array(self.players)[self.owners], "value": self.profile}
        return pandas.DataFrame(columns | {"utility": self.utilities[self.owners]}, index=self.actions)


class Equilibrium(Record):
    """One equilibrium among several results."""

    profile: Vector
    welfare: float
    gap: Gap
    stable: bool | None


class Solution(Evaluation):
    """The result of `Game.solve`. The profile is an equilibrium only if it is `verified`."""

    verified: bool
    status: str
    solver: str
    iterations: int
    target: float
    alpha: float | None
    stable: bool | None
    sensitivity: Record
    equilibria: list[Equilibrium]


class Optimum(Solution):
    """The result of `Game.optimize`: the best parameters, and the equilibrium that they lead to."""

    parameters: Record
    objective: float


class Equilibria(Study):
    """The result of `Game.equilibria`. There is no other only if it is `complete`."""

    equilibria: list[Equilibrium]
    complete: bool
    price_of_anarchy: float | None
    price_of_stability: float | None


class Assumption(Record):
    """An assumption of the theorems, and whether it holds."""

    name: str
    statement: str
    verdict: str
    detail: str
    value: float | None
    at: Vector | None


class Check(Study):
    """The result of `Game.check`."""

    assumptions: list[Assumption]
    alpha: float | None


class Maximum(Record):
    """The best profile that was found."""

    profile: Vector
    welfare: float
    proven: bool


class Welfare(Study):
    """The result of `Game.welfare`."""

    optimum: Maximum
    potential_maximum: Maximum
    equilibrium: Equilibrium
    ratio: float | None
    equilibrium_ratio: float | None
