"""Graphs as Python holds them, turned into the library's. None of the packages that they come from is imported."""
import os
import sys
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._call import Call
from ._graph import Graph
from ._options import FileOptions
from ._result import Result, inverse

NO_WEIGHTS = np.empty(0)
Column = NDArray[Any] | list[bytes]


@dataclass
class Input:
    graph: Graph
    labels: Sequence[Hashable] | None = None  # if they are not graph.nodes
    number: NDArray[np.uint32] | None = None  # the library's, for each of the labels

    def to_library(self, position: Any) -> NDArray[np.uint32]:
        if position is None:
            return np.empty(0, np.uint32)
        given = as_nodes(position, "positions")
        if given.shape != (nodes := len(self.graph.indptr) - 1,):
            raise ValueError(f"positions have the shape {given.shape}, but the graph has {nodes} nodes")
        return given if self.number is None else given[np.argsort(self.number)]

    def result(self, solved: _core.Result) -> Result:
        position = (solved.position if self.number is None else solved.position[self.number]).astype(np.int64)
        sides = self.graph._core.names.sides()
        return Result(position, inverse(position), solved.seconds, solved.converged,
                      self.graph.nodes if self.labels is None else self.labels, len(sides[0]) if sides else None)


def as_nodes(values: Any, what: str) -> NDArray[np.uint32]:
    array = np.asarray(values)
    if array.size and array.dtype.kind not in "iu":
        raise ValueError(f"{what} must be integers, not {array.dtype}")
    if array.size and (array.min() < 0 or array.max() >= _core.max_nodes):
        raise ValueError(f"{what} must be from 0 to {_core.max_nodes - 1}")
    return np.ascontiguousarray(array.view(np.uint32) if array.dtype == np.int32 else array, np.uint32)


def weights_of(call: Call, values: NDArray[Any] | None) -> NDArray[np.float64]:
    if values is not None and values.dtype.kind in "fc" and values.size and np.isnan(values.min()):
        raise ValueError("a weight is NaN")
    if values is None or not call.options.get("weighted"):
        return NO_WEIGHTS
    return np.ascontiguousarray(np.abs(values) if values.dtype.kind == "c" else values, np.float64)


def columns_of(values: NDArray[Any] | None) -> dict[str, Column]:
    """A matrix's values, under the names that a Matrix Market file of them would have."""
    if values is None or (values == 1).all():
        return {}
    if values.dtype.kind == "c":
        return {"real": values.real.astype(np.float64), "imaginary": values.imag.astype(np.float64)}
    if values.dtype.kind == "f":
        return {"value": values.astype(np.float64)}
    return {"integer": values.astype(np.uint64 if values.dtype == np.uint64 else np.int64)}


def from_ends(call: Call, names: _core.NodeNames, ends: NDArray[np.uint32], values: NDArray[Any] | None,
              columns: Mapping[str, Column]) -> Graph:
    weights = weights_of(call, values)
    if not columns:
        return Graph(call.run(call.job.from_edges, names, ends, weights))
    return Graph(call.run(call.job.from_rows, names, ends, ["", "", *columns], list(columns.values())))


def encoded(value: Any) -> bytes:
    return b"" if value is None else str(value).encode(errors="surrogateescape")


def from_pairs(call: Call, ends: NDArray[np.uint32], shape: tuple[int, int], values: NDArray[Any] | None) -> Input:
    """With two sides, the columns' nodes follow the rows'."""
    names = _core.NodeNames(shape[0])
    if call.options.get("bipartite") or shape[0] != shape[1]:
        if not call.options.get("directed", True):
            raise ValueError("a graph with two sides cannot be undirected")
        if len(ends) and ends[:, 0].max() >= shape[0]:
            raise ValueError(f"an edge names node {ends[:, 0].max()}, but there are {shape[0]} nodes")
        names = _core.NodeNames.of_two_sides(names, _core.NodeNames(shape[1]))
        ends = ends + np.array([0, shape[0]], np.uint32)
    return Input(from_ends(call, names, ends, values, columns_of(values) if call.stores else {}))


def from_matrix(call: Call, matrix: Any) -> Input:
    if len(matrix.shape) != 2:
        raise ValueError(f"the matrix must have two axes, not the shape {matrix.shape}")
    if matrix.format in ("bsr", "dia"):  # their zeros are padding
        matrix = matrix.tocsr()
        matrix.eliminate_zeros()
    is_plain = matrix.shape[0] == matrix.shape[1] and call.options.get("directed", True)
    is_plain = is_plain and not call.options.get("bipartite") and matrix.format == "csr"
    if is_plain and not (matrix.data.real < 0).any() and not (call.stores and (matrix.data != 1).any()):
        arcs = matrix.indptr[-1]
        return Input(Graph(call.run(call.job.from_csr, matrix.indptr.astype(np.uint64),
                                    as_nodes(matrix.indices[:arcs], "indices"), weights_of(call, matrix.data[:arcs]))))
    matrix = matrix.tocoo()
    ends = as_nodes(np.column_stack([matrix.row, matrix.col]), "indices")
    return from_pairs(call, ends, matrix.shape, matrix.data)


def from_edge_array(call: Call, edges: Any) -> Input:
    if np.ndim(edges) != 2 or 2 not in np.shape(edges):
        raise ValueError("a graph is a table, a sparse matrix, an (m, 2) or (2, m) array of edges, a NetworkX or "
                         f"igraph graph, or a path; this {type(edges).__name__} has the shape "
                         f"{tuple(np.shape(edges))}")
    if call.options.get("weighted"):
        raise ValueError("an array of edges has no weights; pass a sparse matrix")
    ends = as_nodes(edges if np.shape(edges)[1] == 2 else np.asarray(edges).T, "ids")
    counts = [int(column.max()) + 1 if len(column) else 0 for column in ends.T]
    if isinstance(sides := call.options.get("nodes"), tuple):
        call.options["bipartite"] = True
        counts = list(sides)
    elif "nodes" in call.options or not call.options.get("bipartite"):
        counts = [call.options.get("nodes", max(counts))] * 2
    return from_pairs(call, ends, (counts[0], counts[1]), None)


def from_labelled(call: Call, labels: list[Any], edges: list[Any], attributes: dict[str, list[Any]],
                  directed: bool, stores_labels: bool) -> Input:
    """`edges` index `labels`. The library numbers the nodes as it would in a file, so that the order is the same."""
    call.job.set_directed(call.options.get("directed", directed))
    weights = [1 if weight is None else weight for weight in attributes.get("weight", [1] * len(edges))]
    if any(weight != weight for weight in weights):
        raise ValueError("a weight is NaN")
    values = np.array(weights, np.float64) if call.options.get("weighted") else None
    if values is not None:
        attributes = {"weight": weights} | {name: cells for name, cells in attributes.items() if name != "weight"}
    columns = {name: list(map(encoded, cells)) for name, cells in attributes.items() if call.stores}
    texts = [str(label).encode(errors="surrogateescape") for label in labels]
    if stores_labels or len(set(texts)) == len(texts):
        names, numbers = call.run(call.job.number, texts)
    else:
        names, numbers = _core.NodeNames(len(labels)), list(range(len(labels)))
    number = np.array(numbers, np.uint32)
    ends = number[np.array(edges, np.intp).reshape(-1, 2)]
    return Input(from_ends(call, names, ends, values, columns), labels, number)


def from_networkx(call: Call, graph: Any, stores_labels: bool) -> Input:
    labels = list(graph)
    if all(isinstance(label, int | np.integer) and 0 <= label < len(labels) for label in labels):
        labels.sort()
    index = {label: i for i, label in enumerate(labels)}
    edges = list(graph.edges(data=True))
    names = dict.fromkeys(name for edge in edges for name in edge[2] if call.stores or name == "weight")
    attributes = {str(name): [edge[2].get(name) for edge in edges] for name in names}
    return from_labelled(call, labels, [(index[u], index[v]) for u, v, _ in edges], attributes, graph.is_directed(),
                         stores_labels)


def from_igraph(call: Call, graph: Any, stores_labels: bool) -> Input:
    labels = graph.vs["name"] if graph.is_named() else list(range(graph.vcount()))
    attributes = {name: graph.es[name] for name in graph.es.attributes()}
    return from_labelled(call, labels, graph.get_edgelist(), attributes, graph.is_directed(), stores_labels)


def as_input(call: Call, graph: Any, stores_labels: bool = False) -> Input:
    def is_from(module: str) -> bool:
        return isinstance(graph, getattr(sys.modules.get(module), "Graph", ()))

    def refuse(*names: str) -> None:
        if given := [name for name in names if name in call.options]:
            raise ValueError(f"{given[0]} does not apply to a {type(graph).__name__}")

    if isinstance(graph, str | bytes | os.PathLike):
        return Input(Graph(call.run(call.job.read, os.fsencode(graph))))
    if hasattr(graph, "__arrow_c_stream__"):
        refuse(*(FileOptions.__annotations__.keys() - {"columns"}))
        return Input(Graph(call.run(call.job.from_table, _core.ArrowTable(graph.__arrow_c_stream__()))))
    refuse(*FileOptions.__annotations__)
    if isinstance(graph, Graph):
        refuse("nodes", "weighted", "directed", "bipartite")
        return Input(graph)
    if not (hasattr(graph, "tocoo") or is_from("networkx") or is_from("igraph")):
        return from_edge_array(call, graph)
    refuse("nodes")
    if hasattr(graph, "tocoo"):
        return from_matrix(call, graph)
    refuse("bipartite")
    return (from_networkx if is_from("networkx") else from_igraph)(call, graph, stores_labels)
