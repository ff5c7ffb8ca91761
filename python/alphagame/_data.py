"""Turns graphs, matrices, arrays and frames into the parts of a frame. The program matches them with the game's sets.

No library but NumPy is imported here: a value can be of one only if the caller has imported it.
"""

from __future__ import annotations

import numbers
import os
import sys
from collections.abc import Collection, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

Description = dict[str, object]


def is_a(value: object, module: str, kind: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def written(value: Any) -> str | None:
    """Return a single value as a .game file has it, or None if it is many."""
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, os.PathLike):
        return os.path.abspath(os.fsdecode(value))
    return str(value) if isinstance(value, str | numbers.Number) else None


def label(value: object) -> str:
    """Return a label's text. 3.0 is the label 3, since a column of integers with a gap turns into floats."""
    if value is None or value != value:
        raise ValueError("a label or an entry is missing")
    return str(int(value)) if isinstance(value, float | np.floating) and float(value).is_integer() else str(value)


class Packer:
    """Collects the long vectors of some values, each of which its description names by its place."""

    def __init__(self) -> None:
        self.parts: list[bytes] = []

    def describe(self, value: Any) -> Description:
        if is_a(value, "networkx", "Graph"):
            return self._graph(value)
        if hasattr(value, "tocoo"):
            return self._sparse(value.tocoo())
        if is_a(value, "pandas", "DataFrame") and value.index.nlevels > 1 and value.shape[1] == 1:
            value = value.iloc[:, 0]
        if is_a(value, "pandas", "DataFrame"):
            return self._array(value, *value.axes)
        if is_a(value, "pandas", "Series") and value.index.nlevels == 1:
            return self._array(value, value.index)
        if is_a(value, "pandas", "Series") or isinstance(value, Mapping):
            return self._long(list(value.items()))
        if isinstance(value, Set) and not isinstance(value, set | frozenset):  # a view, such as of a graph's nodes
            return self._array([label(member) for member in value])
        if isinstance(value, set | frozenset):
            raise TypeError("a Python set has no order; give a list")
        if np.ndim(value) == 0:
            raise TypeError(f"{type(value).__name__} is not a number, text, array, frame, sparse matrix or graph")
        return self._array(value)

    def _part(self, values: ArrayLike, kind: DTypeLike) -> int:
        self.parts.append(np.asarray(values).astype(kind, casting="same_kind", copy=False).tobytes())
        return len(self.parts)  # the header is part 0

    def _labels(self, labels: Collection[Any]) -> Description:
        if all(isinstance(item, int | np.signedinteger) and -(2**63) <= item < 2**63 for item in labels):
            return {"integers": self._part(np.fromiter(labels, np.int64, len(labels)), "<i8")}
        return {"texts": [label(item) for item in labels]}

    def _array(self, values: Any, *axes: Collection[Any]) -> Description:
        if np.ma.is_masked(values):
            raise ValueError("some entries are masked")
        array = np.asarray(values)
        described: Description = {"shape": array.shape, "labels": [self._labels(axis) for axis in axes]}
        if array.dtype == object and all(isinstance(item, numbers.Number | np.bool_) for item in array.flat):
            array = array.astype(np.float64)
        if array.dtype.kind in "OUT":
            if not all(isinstance(item, str | numbers.Number) for item in array.flat):
                raise TypeError("an entry is missing, or is neither a number nor text")
            return described | {"texts": [label(item) for item in array.flat]}
        return described | {"numbers": self._part(array, "<f8")}

    def _long(self, entries: list[tuple[Any, Any]]) -> Description:
        """Describe entries whose keys are labels, or tuples with a label for each axis."""
        keys = [key if isinstance(key, tuple) else (key,) for key, _ in entries]
        axes = [{item: k for k, item in enumerate(dict.fromkeys(along))} for along in zip(*keys, strict=True)]
        array = np.full([len(axis) for axis in axes], np.nan, dtype=object)
        if len(set(keys)) < len(keys):
            raise ValueError("a label comes twice")
        for key, (_, entry) in zip(keys, entries, strict=True):
            array[tuple(axis[item] for axis, item in zip(axes, key, strict=True))] = entry
        return self._array(array, *axes)

    def _arcs(self, size: int, sources: ArrayLike, targets: ArrayLike, weights: ArrayLike) -> Description:
        ends = {"from": self._part(sources, "<i4"), "to": self._part(targets, "<i4")}
        return {"shape": (size, size), "numbers": self._part(weights, "<f8"), **ends}

    def _sparse(self, matrix: Any) -> Description:
        if matrix.shape != (matrix.shape[0],) * 2:
            return self._array(matrix.toarray())
        return self._arcs(matrix.shape[0], matrix.row, matrix.col, matrix.data)

    def _graph(self, graph: Any) -> Description:
        position = {node: k for k, node in enumerate(graph)}
        rows = dict(graph.adjacency())
        sources = np.repeat(np.fromiter(map(position.__getitem__, rows), np.intp), list(map(len, rows.values())))
        targets = np.fromiter((position[neighbour] for row in rows.values() for neighbour in row), np.intp)
        edges = (edge for row in rows.values() for edge in row.values())
        weights = (sum(map(_weight, edge.values())) for edge in edges) if graph.is_multigraph() else map(_weight, edges)
        arcs = self._arcs(len(position), sources, targets, np.fromiter(weights, np.float64))
        return arcs | {"labels": [self._labels(position)]}


def _weight(edge: Mapping[str, Any]) -> float:
    weight = edge.get("weight", 1.0)
    try:
        return float(weight)
    except (TypeError, ValueError):
        raise ValueError(f"an edge has the weight {weight!r}, which is not a number") from None
