"""A compressed graph whose lists are read where they lie."""
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._graph import ids_of


class CompressedGraph:
    """What `open` returns. Nodes are given and returned by their own ids; an unknown one raises KeyError."""

    def __init__(self, core: _core.CompressedGraph, threads: int) -> None:
        self._core = core
        self._threads = threads

    def __len__(self) -> int:
        return len(self._core.names)

    @property
    def arcs(self) -> int:
        return self._core.arcs

    @cached_property
    def nodes(self) -> Sequence[Hashable]:
        """All ids, ascending."""
        return ids_of(self._core.names)

    def degree(self, node: Hashable) -> int:
        return self._core.degree(self._number(node))

    def neighbours(self, node: Hashable) -> NDArray[Any]:
        """The ids that the node has arcs to, ascending."""
        return self._ids(self._core.neighbours(self._number(node)).targets)

    def batch(self, nodes: Iterable[Hashable]) -> tuple[NDArray[np.int64], NDArray[Any]]:
        """(indptr, ids), where the neighbours of the i-th node are ids[indptr[i]:indptr[i + 1]]. In parallel."""
        return self._lists(np.fromiter(map(self._number, nodes), np.uint32))

    def __iter__(self) -> Iterator[tuple[Hashable, NDArray[Any]]]:
        """Each node with its neighbours, in the order that they are stored."""
        for start in range(0, len(self), step := 4096):
            numbers = np.fromiter(map(self._core.node_at, range(start, min(start + step, len(self)))), np.uint32)
            indptr, ids = self._lists(numbers)
            yield from zip(self._ids(numbers).tolist(), np.split(ids, indptr[1:-1]))

    def _lists(self, numbers: NDArray[np.uint32]) -> tuple[NDArray[np.int64], NDArray[Any]]:
        lists = self._core.batch(numbers, self._threads)
        return lists.offsets.astype(np.int64), self._ids(lists.targets)

    def _number(self, node: Hashable) -> int:
        number = self._core.names.find(str(node).encode(errors="surrogateescape"))
        if number is None:
            raise KeyError(f"node {node!r} is not in the graph")
        return number

    def _ids(self, numbers: NDArray[np.uint32]) -> NDArray[Any]:
        ids = self.nodes
        if isinstance(ids, range) and ids.stop < 2 ** 63:
            return numbers.astype(np.int64) + ids.start
        return self._id_array[numbers]

    @cached_property
    def _id_array(self) -> NDArray[Any]:
        fit = all(isinstance(node, int) and node < 2 ** 63 for node in self.nodes)
        return np.array(self.nodes, np.int64 if fit else object)
