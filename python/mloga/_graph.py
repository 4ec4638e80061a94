"""A graph as the library holds it. SciPy and PyArrow are imported only by the methods that return their types."""
import os
from collections.abc import Hashable, Sequence
from functools import cached_property
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._call import Call


def id_array(names: _core.NodeNames) -> NDArray[Any]:
    """Integers if all ids are plain whole numbers, and otherwise strings."""
    if sides := names.sides():
        first, second = map(id_array, sides)
        return np.concatenate([first, second], dtype=first.dtype if first.dtype == second.dtype else object)
    if (numbers := names.numbers()) is None:
        return np.array(names.texts(), object)
    return numbers.view(np.int64) if numbers.max(initial=0) < 2 ** 63 else numbers.astype(object)


def ids_of(names: _core.NodeNames) -> Sequence[Hashable]:
    first = names.consecutive_from()
    return list(id_array(names).tolist()) if first is None else range(first, first + len(names))


def _typed(pa: Any, texts: Any) -> Any:
    """Integers or reals if every cell is written as one, where an empty cell is null; and otherwise the text."""
    compute = import_module("pyarrow.compute")
    filled = compute.if_else(compute.equal(texts, ""), None, texts)
    whole = r"-?(0|[1-9]\d*)"
    for kind, pattern in (pa.int64(), whole), (pa.float64(), rf"{whole}?(\.\d*)?([eE][-+]?\d+)?|nan|-?inf"):
        if compute.all(compute.match_substring_regex(filled, f"^({pattern})$")).as_py():
            try:
                return filled.cast(kind)
            except pa.ArrowInvalid:
                break
    return texts


class Graph:
    """A graph as `read` found it, in read-only CSR arrays. Nodes are numbered in ascending order of id."""

    def __init__(self, core: _core.NamedGraph) -> None:
        self._core = core

    @cached_property
    def nodes(self) -> Sequence[Hashable]:
        """Each node's id: numbers if all are plain whole numbers, and otherwise strings. With two sides, the
        first side's and then the second's."""
        return ids_of(self._core.names)

    @property
    def indptr(self) -> NDArray[np.int64]:
        return self._core.offsets.view(np.int64)

    @property
    def indices(self) -> NDArray[np.int32]:
        return self._core.targets.view(np.int32)

    @property
    def data(self) -> NDArray[np.float64]:
        """Each arc's weight, or without `weighted` how often it was listed."""
        return self._core.weights if len(self._core.weights) else np.ones(len(self.indices))

    @property
    def shape(self) -> tuple[int, int]:
        """That of `to_scipy()`: with two sides, the nodes of each."""
        nodes, rows = len(self._core.names), self._core.matrix_rows
        return (rows, nodes - rows) if rows else (nodes, nodes)

    def to_scipy(self) -> Any:
        """A `scipy.sparse.csr_array` of `data`."""
        arrays = self.data, self.indices - self._core.matrix_rows, self.indptr[:self.shape[0] + 1]
        return import_module("scipy.sparse").csr_array(arrays, self.shape, copy=True)

    def to_arrow(self) -> Any:
        """A `pyarrow.Table` with a row for each row of the input: the ids of its ends, and its further columns."""
        pa = import_module("pyarrow")
        rows = self._core.rows()
        sides = self._core.names.sides() or [self._core.names] * 2
        firsts = 0, len(self._core.names) - len(sides[1])
        columns = []
        for side, ends, first in zip(sides, rows.ends.reshape(-1, 2).T, firsts):
            ids = id_array(side) if (numbers := side.numbers()) is None or numbers.max(initial=0) < 2 ** 63 else numbers
            columns.append(pa.array(ids).take(ends - first))
        for column in range(rows.width):
            buffers = map(pa.py_buffer, (rows.offsets(column), rows.text(column)))
            columns.append(_typed(pa, pa.LargeStringArray.from_buffers(len(columns[0]), *buffers)))
        usual = ["source", "target", *(f"column{number + 3}" for number in range(rows.width))]
        given = self._core.headings + [""] * len(usual)
        return pa.table(columns, names=[name or other for name, other in zip(given, usual)])

    def __reduce__(self) -> tuple[Any, ...]:
        if len(self._core.names) == 0:
            return _empty, ()
        with open(os.memfd_create("graph"), "rb") as file, Call({}, []) as call:
            call.run(call.job.write_graph, b"/dev/fd/%d" % file.fileno(), self._core, None, True)
            file.seek(0)
            return _unpacked, (file.read(),)

    def __repr__(self) -> str:
        return f"<mloga.Graph of {len(self.indptr) - 1} nodes and {len(self.indices)} arcs>"


def _empty() -> Graph:
    return Graph(_core.NamedGraph())


def _unpacked(archive: bytes) -> Graph:
    with open(os.memfd_create("graph"), "wb") as file, Call({}, []) as call:
        file.write(archive)
        file.flush()
        return Graph(call.run(call.job.read, b"/dev/fd/%d" % file.fileno()))
