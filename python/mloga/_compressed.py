"""A compressed graph whose lists are read where they lie."""
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._graph import id_array, ids_of


class CompressedGraph:
    """What `open` returns. Nodes are given and returned by their own ids; an unknown one raises KeyError."""

    def __init__(self, core: _core.CompressedGraph, threads: int, incoming: bool = False) -> None:
        self._core = core
        self._names = core.names
        self._threads = threads
        self._incoming = incoming

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, node: Hashable) -> bool:
        return any(self._find(node, side) is not None for side in (0, 1))

    @property
    def arcs(self) -> int:
        return self._core.arcs

    @cached_property
    def nodes(self) -> Sequence[Hashable]:
        """All ids, ascending."""
        return ids_of(self._names)

    @cached_property
    def T(self) -> "CompressedGraph":
        """The graph with every arc reversed. Its lists need a file that has in-lists; `degrees` and `@` do not."""
        return CompressedGraph(self._core, self._threads, not self._incoming)

    def has_arc(self, source: Hashable, target: Hashable) -> bool:
        if self._incoming:
            source, target = target, source
        return self._core.has_arc(self._number(source, 0), self._number(target, 1))

    def degree(self, node: Hashable) -> int:
        return self._core.degree(self._number(node, self._incoming), self._incoming)

    def degrees(self) -> NDArray[np.int64]:
        """Those of all `nodes`."""
        return self._core.degrees(self._incoming, self._threads).astype(np.int64)

    def neighbours(self, node: Hashable) -> NDArray[Any]:
        """The ids that the node has arcs to, ascending."""
        return self._ids(self._core.neighbours(self._number(node, self._incoming), self._incoming))

    def rows(self, node: Hashable) -> list[tuple[Any, ...]]:
        """For each row of the node's arcs, the neighbour's id and then the text of each further cell."""
        rows = self._core.rows(self._number(node, self._incoming), self._incoming)
        columns = [self._ids(rows.ends[0 if self._incoming else 1::2]).tolist()]
        for column in range(rows.width):
            text = rows.text(column).tobytes()
            columns.append([text[a:b].decode(errors="surrogateescape") for a, b in pairwise(rows.offsets(column))])
        return list(zip(*columns))

    def batch(self, nodes: Iterable[Hashable]) -> tuple[NDArray[np.int64], NDArray[Any]]:
        """(indptr, ids), where the neighbours of the i-th node are ids[indptr[i]:indptr[i + 1]]. In parallel."""
        given: Any = nodes if isinstance(nodes, np.ndarray) else list(nodes)
        if isinstance(given, list) and set(map(type, given)) == {int}:
            given = np.array(given) if -2 ** 63 <= min(given) and max(given) < 2 ** 63 else given
        if isinstance(given, np.ndarray) and np.can_cast(given.dtype, np.int64):
            return self._lists(self._names.find_numbers(np.ascontiguousarray(given, np.int64), int(self._incoming)))
        return self._lists(np.fromiter((self._number(node, self._incoming) for node in given), np.uint32))

    def __iter__(self) -> Iterator[tuple[Hashable, NDArray[Any]]]:
        """Each node with its neighbours, in the order that they are stored."""
        for start in range(0, len(self), step := 16384):
            numbers = self._core.nodes_at(start, min(start + step, len(self)))
            indptr, ids = self._lists(numbers)
            yield from zip(self._ids(numbers).tolist(), (ids[a:b] for a, b in pairwise(indptr.tolist())))

    def __matmul__(self, x: ArrayLike) -> NDArray[np.float64]:
        """For each of `nodes`, the sum of x over its neighbours. x has a value for each of `nodes`, or a row."""
        x = np.asarray(x)
        if x.ndim not in (1, 2) or x.dtype.kind not in "biuf":
            raise ValueError(f"the product takes a vector or matrix of reals, not {x.dtype} of the shape {x.shape}")
        if x.ndim == 2:
            return np.column_stack([self @ column for column in x.T])
        return self._core.product(np.ascontiguousarray(x, np.float64), self._incoming, self._threads)

    def _lists(self, numbers: NDArray[np.uint32]) -> tuple[NDArray[np.int64], NDArray[Any]]:
        lists = self._core.batch(numbers, self._incoming, self._threads)
        return lists.offsets.astype(np.int64), self._ids(lists.targets)

    def _find(self, node: Hashable, side: int) -> int | None:
        return self._names.find(str(node).encode(errors="surrogateescape"), side)

    def _number(self, node: Hashable, side: int) -> int:
        if (number := self._find(node, int(side))) is None:
            raise KeyError(f"node {node!r} is not in the graph")
        return number

    def _ids(self, numbers: NDArray[np.uint32]) -> NDArray[Any]:
        if (first := self._names.consecutive_from()) is not None and first + len(self) < 2 ** 63:
            return np.add(numbers, first, dtype=np.int64)
        return self._id_array.take(numbers)

    @cached_property
    def _id_array(self) -> NDArray[Any]:
        return id_array(self._names)
