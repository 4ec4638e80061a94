"""Renumbers a graph's nodes so that it compresses well.

    result = mloga.order(A, objective="gap")
    B = A[result.permutation][:, result.permutation]

A graph is a pandas or Polars frame, an Arrow table, a SciPy sparse matrix, an (m, 2) or (2, m) integer array of edges,
a NetworkX or igraph graph, a path, or what `read` returns. Keywords are named after the program's flags.
"""
import os
from dataclasses import dataclass, fields
from typing import Any, Unpack

from numpy.typing import ArrayLike

from . import _core
from ._call import Call, Path, Remark
from ._compressed import CompressedGraph
from ._graph import Graph
from ._inputs import Input, as_input
from ._options import (ApplyOptions, CompressOptions, DecompressOptions, OrderOptions, PackOptions, ScoreOptions,
                       SetOptions, StoreOptions)
from ._result import Result, as_order

__all__ = ["CompressedGraph", "Graph", "Remark", "Result", "Score", "apply", "compress", "decompress", "order", "pack",
           "read", "score"]  # not `open`, which would hide Python's own
__version__ = _core.version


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


def read(path: Any, **options: Unpack[StoreOptions]) -> Graph:
    """Reads any file that the program reads, or takes any other graph."""
    with Call(options, StoreOptions.__annotations__) as call:
        return Graph(call.run(call.job.to_store, as_input(call, path, stores_labels=True).graph._core))


def order(graph: Any, **options: Unpack[OrderOptions]) -> Result:
    """Finds an order with short arcs; or with objective="size" small files, or with "locality" fast PageRank."""
    with Call(options, OrderOptions.__annotations__, stores=False) as call:
        given = as_input(call, graph)
        has_ids = isinstance(graph, str | bytes | os.PathLike) or hasattr(graph, "__arrow_c_stream__")
        if has_ids and "nodes" not in call.options and given.graph._core.names.consecutive_from() != 0:
            call.remarks.append("the ids are not 0 to n-1, so `position` and `permutation` count the nodes in "
                                "ascending order of id; `nodes` has the ids, and nodes=N keeps the gaps between them")
        return given.result(_solve(call, given, graph))


def score(graph: Any, position: ArrayLike | Result | Path | None = None, **options: Unpack[ScoreOptions]) -> Score:
    """Measures the order with node u at position[u], or a result, or an order file; by default the input order."""
    with Call(options, ScoreOptions.__annotations__, stores=False) as call:
        given = as_input(call, graph)
        if isinstance(position, Result | str | bytes | os.PathLike):
            position = call.run(call.job.positions_in, as_order(call, position), given.graph._core)
        else:
            position = given.to_library(position)
        figures = call.run(call.job.score, given.graph._core, position)
        return Score(*(getattr(figures, entry.name) for entry in fields(Score)))


def pack(graph: Any, output: Path, **options: Unpack[PackOptions]) -> Result:
    """Stores the graph in one small, checked .mlg file, which `read` gives back. Returns the solver's order."""
    with Call({"objective": "size", **options}, PackOptions.__annotations__) as call:
        given = as_input(call, graph, stores_labels=not options.get("no_ids"))
        call.job.open(os.fsencode(output), False)
        solved = _solve(call, given, graph)
        call.run(call.job.pack, given.graph._core, solved)
        return given.result(solved)


def compress(graph: Any, output: Path, **options: Unpack[CompressOptions]) -> Result:
    """Orders the graph, and writes WebGraph's OUTPUT.graph, .offsets and .properties, and OUTPUT.order."""
    with Call({"objective": "size", **options}, CompressOptions.__annotations__) as call:
        given = as_input(call, graph, stores_labels=True)
        call.job.open(os.fsencode(output), True)
        solved = _solve(call, given, graph)
        call.run(call.job.compress, given.graph._core, solved)
        return given.result(solved)


def decompress(base: Path, output: Path | None = None, **options: Unpack[DecompressOptions]) -> Graph:
    """Gives back what `compress` stored, under its own ids, and writes it to `output` if there is one."""
    with Call(options, DecompressOptions.__annotations__) as call:
        graph = call.run(call.job.decompress, os.fsencode(base), "order_format" in call.options)
        if output is not None:
            call.run(call.job.write_graph, os.fsencode(output), graph, None, False)
        return Graph(graph)


def open(base: Path, **options: Unpack[SetOptions]) -> CompressedGraph:
    """Opens what `pack`, `compress` or WebGraph wrote, to read its lists."""
    with Call(options, SetOptions.__annotations__) as call:
        graph = call.run(call.job.open_set, os.fsencode(base), "order_format" in call.options)
        return CompressedGraph(graph, call.options.get("threads", 0))


def apply(data: Any, order: Result | Path, output: Path, *, keep_rows: bool = False, node_data: bool = False,
          keep_unlinked: bool = False, no_ids: bool = False, id_list: bool = False, side: int | None = None,
          **options: Unpack[ApplyOptions]) -> None:
    """Writes a graph renumbered; or an edge list with only its ends renamed; or a table or .npy array reordered."""
    kinds = [number for number, is_set in enumerate((keep_unlinked, no_ids, id_list), 1) if is_set]
    node_data = node_data or bool(kinds)
    if (keep_rows and node_data) or len(kinds) > 1 or (side is not None and (not node_data or side not in (1, 2))):
        raise ValueError("keep_rows and the kinds of node data exclude each other, and side is 1 or 2 for node data")
    with Call(options, ApplyOptions.__annotations__) as call:
        if (keep_rows or node_data) and not isinstance(data, str | bytes | os.PathLike):
            raise ValueError("keep_rows and node_data take a file; in memory, index by position and permutation")
        named = as_order(call, order)
        if keep_rows or node_data:
            named = named if side is None else named.of_side(side - 1)
            call.run(call.job.apply_to_rows, os.fsencode(data), os.fsencode(output), named,
                     sum(kinds) if node_data else None)
        else:
            graph = as_input(call, data, stores_labels=True).graph
            call.run(call.job.write_graph, os.fsencode(output), graph._core, named, False)


def _solve(call: Call, given: Input, argument: Any) -> _core.Result:
    earlier = as_order(call, call.options["update"]) if "update" in call.options else None
    initial = given.to_library(call.options.get("initial"))
    return call.run(call.job.order, given.graph._core, not isinstance(argument, Graph), initial, earlier)
