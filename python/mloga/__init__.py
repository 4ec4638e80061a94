"""Renumbers a graph's nodes so that it compresses well.

    result = mloga.order(A, objective="gap")
    B = A[result.permutation][:, result.permutation]

A graph is a SciPy sparse matrix, an (m, 2) integer array of edges, a NetworkX or igraph graph, a path, or what `read`
returns. Keywords are named after the program's flags.
"""
import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._call import Call, Remark
from ._graph import Graph, Input, as_input
from ._options import CompressOptions, OrderOptions, PackOptions, Path, ReadOptions, ScoreOptions

__all__ = ["Graph", "Remark", "Result", "Score", "compress", "order", "pack", "read", "score"]
__version__ = _core.version


@dataclass(frozen=True, eq=False)
class Result:
    position: NDArray[np.int32]
    """Node u goes to position[u]."""
    permutation: NDArray[np.int32]
    """permutation[p] is the node at p."""
    seconds: float
    """The time of the solve."""
    converged: bool
    """False if the spectral method ran out of iterations."""
    _labels: Sequence[Hashable] = field(repr=False)

    @cached_property
    def nodes(self) -> list[Hashable]:
        """The labels, in the new order."""
        return [self._labels[node] for node in self.permutation.tolist()]


@dataclass(frozen=True)
class Score:
    nodes: int
    arcs: int
    loops: int
    beta: float
    """The weighted mean of log2 of the arcs' lengths."""
    log_gap: float
    """The mean of log2 of the differences between consecutive out-neighbours."""
    bv_bits_per_link: float
    """The size of WebGraph's .graph file over the arcs."""


def read(path: Path, **options: Unpack[ReadOptions]) -> Graph:
    """Reads any file that the program reads."""
    with Call(options, ReadOptions.__annotations__) as call:
        return as_input(call, os.fspath(path)).graph


def order(graph: Any, **options: Unpack[OrderOptions]) -> Result:
    """Finds an order with short arcs; or with objective="gap" small files, or with "locality" fast PageRank."""
    with Call(options, OrderOptions.__annotations__) as call:
        given = as_input(call, graph)
        if isinstance(graph, str | bytes | os.PathLike) and given.graph._core.names.consecutive_from() != 0:
            call.remarks.append("the file's ids are not 0 to n-1, so `position` and `permutation` count its nodes in "
                                "ascending order of id; `nodes` has the ids, and nodes=N keeps the gaps between them")
        return _result(given, _solve(call, given))


def score(graph: Any, position: ArrayLike | None = None, **options: Unpack[ScoreOptions]) -> Score:
    """Measures the order in which node u is at position[u]; by default the input order, which is by ascending id."""
    with Call(options, ScoreOptions.__annotations__) as call:
        given = as_input(call, graph)
        figures = call.run(call.job.score, given.graph._core, given.to_library(position))
        return Score(*(getattr(figures, entry.name) for entry in fields(Score)))


def pack(graph: Any, output: Path, **options: Unpack[PackOptions]) -> Result:
    """Stores the graph in one small, checked .mlg file, which `read` gives back. Returns the solver's order."""
    with Call({"objective": "gap", **options}, PackOptions.__annotations__, stores=True) as call:
        call.job.set_own_ids(True)
        given = as_input(call, graph, stores_labels=not options.get("no_ids"))
        call.job.open(os.fsencode(output), False)
        solved = _solve(call, given)
        call.run(call.job.pack, given.graph._core, solved)
        return _result(given, solved)


def compress(graph: Any, output: Path, **options: Unpack[CompressOptions]) -> Result:
    """Orders the graph, and writes WebGraph's OUTPUT.graph, .offsets and .properties, and OUTPUT.order."""
    with Call({"objective": "gap", **options}, CompressOptions.__annotations__, stores=True) as call:
        given = as_input(call, graph, stores_labels=True)
        call.job.open(os.fsencode(output), True)
        solved = _solve(call, given)
        call.run(call.job.compress, given.graph._core, solved)
        return _result(given, solved)


def _solve(call: Call, given: Input) -> _core.Result:
    return call.run(call.job.order, given.graph._core, given.to_library(call.options.get("initial")))


def _result(given: Input, solved: _core.Result) -> Result:
    position = (solved.position if given.number is None else solved.position[given.number]).astype(np.int32)
    permutation = np.empty_like(position)
    permutation[position] = np.arange(len(position), dtype=np.int32)
    labels = given.graph.nodes if given.labels is None else given.labels
    return Result(position, permutation, solved.seconds, solved.converged, labels)
