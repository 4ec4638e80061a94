"""An order, as the solver returns it."""
import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._call import Call, OrderFormat, Path


def inverse(position: NDArray[np.integer]) -> NDArray[np.int64]:
    permutation = np.empty(len(position), np.int64)
    permutation[position] = np.arange(len(position), dtype=np.int64)
    return permutation


@dataclass(frozen=True, eq=False)
class Result:
    position: NDArray[np.int64]
    """Node u goes to position[u]."""
    permutation: NDArray[np.int64]
    """permutation[p] is the node at p."""
    seconds: float
    """The time of the solve."""
    converged: bool
    """False if the spectral method ran out of iterations."""
    _labels: Sequence[Hashable] = field(repr=False)
    _rows: int | None = field(default=None, repr=False)  # if there are two sides

    @cached_property
    def nodes(self) -> list[Hashable]:
        """The labels, in the new order."""
        return [self._labels[node] for node in self.permutation.tolist()]

    @property
    def row_permutation(self) -> NDArray[np.int64]:
        """The rows of a matrix in their new order, as in A[row_permutation][:, column_permutation]."""
        return self.permutation if self._rows is None else self.permutation[self.permutation < self._rows]

    @property
    def column_permutation(self) -> NDArray[np.int64]:
        return self.permutation if self._rows is None else self.permutation[self.permutation >= self._rows] - self._rows

    def save(self, path: Path, order_format: OrderFormat = "pairs") -> None:
        """Writes the order as the program does."""
        with Call({"order_format": order_format}, ["order_format"]) as call:
            call.run(call.job.write_order, os.fsencode(path), as_order(call, self))


def as_order(call: Call, order: Result | Path) -> _core.NamedOrder:
    if not isinstance(order, Result):
        return call.run(call.job.read_order, os.fsencode(order))
    if isinstance(order._labels, range):
        return _core.NamedOrder(_core.NodeNames(len(order._labels), order._labels.start),
                                order.position.astype(np.uint32))
    texts = [str(label).encode(errors="surrogateescape") for label in order._labels]
    sides = [texts] if order._rows is None else [texts[:order._rows], texts[order._rows:]]
    names, numbers = zip(*(call.run(call.job.number, side) for side in sides))
    number = np.concatenate([np.array(side, np.intp) + i * len(sides[0]) for i, side in enumerate(numbers)])
    position = order.position[inverse(number)].astype(np.uint32)
    return _core.NamedOrder(names[0] if len(names) == 1 else _core.NodeNames.of_two_sides(*names), position)
