"""Graphs as Python holds them, turned into the library's. SciPy, NetworkX and igraph are never imported."""
import os
import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._call import Call
from ._options import FileOptions

NO_WEIGHTS = np.empty(0)


def ids_of(names: _core.NodeNames) -> Sequence[Hashable]:
    if sides := names.sides():
        return [*ids_of(sides[0]), *ids_of(sides[1])]
    if (first := names.consecutive_from()) is not None:
        return range(first, first + len(names))
    texts = names.texts()
    plain = all(text.isascii() and text.isdigit() and len(text) <= 20 and text == str(int(text)) for text in texts)
    return list(map(int, texts)) if plain else texts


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

    def __repr__(self) -> str:
        return f"<mloga.Graph of {len(self.indptr) - 1} nodes and {len(self.indices)} arcs>"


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


def as_nodes(values: Any, what: str) -> NDArray[np.uint32]:
    array = np.asarray(values)
    if array.size and array.dtype.kind not in "iu":
        raise ValueError(f"{what} must be integers, not {array.dtype}")
    if array.size and (array.min() < 0 or array.max() >= _core.max_nodes):
        raise ValueError(f"{what} must be from 0 to {_core.max_nodes - 1}")
    return np.ascontiguousarray(array.view(np.uint32) if array.dtype == np.int32 else array, np.uint32)


def weights_of(call: Call, values: NDArray[Any]) -> NDArray[np.float64]:
    if values.dtype.kind in "fc" and values.size and np.isnan(values.min()):
        raise ValueError("a weight is NaN")
    if not call.options.get("weighted"):
        if call.stores and (values != 1).any():
            call.remarks.append("the values are dropped; pack keeps them with weighted=True")
        return NO_WEIGHTS
    if values.dtype.kind == "c":
        call.remarks.append("complex values cannot be kept, so each is replaced by its magnitude")
        return np.abs(values.astype(np.complex128, copy=False))
    weights = values.astype(np.float64, copy=False)
    large = np.abs(weights) >= 2 ** 53
    if values.dtype.kind in "iu" and values[large].tolist() != weights[large].tolist():
        call.remarks.append("whole numbers above 2^53 were rounded to the nearest double")
    return np.ascontiguousarray(weights)


def from_pairs(call: Call, ends: NDArray[np.uint32], shape: tuple[int, int], weights: NDArray[np.float64]) -> Input:
    """With two sides, the columns' nodes follow the rows'."""
    names = _core.NodeNames(shape[0])
    if call.options.get("bipartite") or shape[0] != shape[1]:
        if not call.options.get("directed", True):
            raise ValueError("a graph with two sides cannot be undirected")
        if len(ends) and ends[:, 0].max() >= shape[0]:
            raise ValueError(f"an edge names node {ends[:, 0].max()}, but there are {shape[0]} nodes")
        names = _core.NodeNames.of_two_sides(names, _core.NodeNames(shape[1]))
        ends = ends + np.array([0, shape[0]], np.uint32)
    return Input(Graph(call.run(call.job.from_edges, names, ends, weights)))


def from_matrix(call: Call, matrix: Any) -> Input:
    if len(matrix.shape) != 2:
        raise ValueError(f"the matrix must have two axes, not the shape {matrix.shape}")
    if matrix.format in ("bsr", "dia"):  # their zeros are padding
        matrix = matrix.tocsr()
        matrix.eliminate_zeros()
    is_plain = matrix.shape[0] == matrix.shape[1] and call.options.get("directed", True)
    if matrix.format == "csr" and is_plain and not call.options.get("bipartite") and not (matrix.data.real < 0).any():
        arcs = matrix.indptr[-1]
        return Input(Graph(call.run(call.job.from_csr, matrix.indptr.astype(np.uint64),
                                    as_nodes(matrix.indices[:arcs], "indices"), weights_of(call, matrix.data[:arcs]))))
    matrix = matrix.tocoo()
    ends = as_nodes(np.column_stack([matrix.row, matrix.col]), "indices")
    return from_pairs(call, ends, matrix.shape, weights_of(call, matrix.data))


def from_edge_array(call: Call, edges: Any) -> Input:
    if np.ndim(edges) != 2 or 2 not in np.shape(edges):
        raise ValueError("a graph is a sparse matrix, an (m, 2) or (2, m) array of edges, a NetworkX or igraph graph, "
                         f"or a path; this {type(edges).__name__} has the shape {tuple(np.shape(edges))}")
    if call.options.get("weighted"):
        raise ValueError("an array of edges has no weights; pass a sparse matrix")
    ends = as_nodes(edges if np.shape(edges)[1] == 2 else np.asarray(edges).T, "ids")
    counts = [int(column.max()) + 1 if len(column) else 0 for column in ends.T]
    if "nodes" in call.options or not call.options.get("bipartite"):
        counts = [call.options.get("nodes", max(counts))] * 2
    return from_pairs(call, ends, (counts[0], counts[1]), NO_WEIGHTS)


def from_labelled(call: Call, labels: list[Any], edges: list[Any], weights: list[Any], directed: bool,
                  stores_labels: bool) -> Input:
    """`edges` index `labels`. The library numbers the nodes as it would in a file, so that the order is the same."""
    call.job.set_directed(call.options.get("directed", directed))
    if any(weight != weight for weight in weights):
        raise ValueError("a weight is NaN")
    values = weights_of(call, np.array(weights)) if call.stores or call.options.get("weighted") else NO_WEIGHTS
    texts = [str(label).encode(errors="surrogateescape") for label in labels]
    if stores_labels or len(set(texts)) == len(texts):
        names, numbers = call.run(call.job.number, texts)
    else:
        names, numbers = _core.NodeNames(len(labels)), list(range(len(labels)))
    number = np.array(numbers, np.uint32)
    ends = number[np.array(edges, np.intp).reshape(-1, 2)]
    return Input(Graph(call.run(call.job.from_edges, names, ends, values)), labels, number)


def from_networkx(call: Call, graph: Any, stores_labels: bool) -> Input:
    labels = list(graph)
    if all(isinstance(label, int | np.integer) and 0 <= label < len(labels) for label in labels):
        labels.sort()
    index = {label: i for i, label in enumerate(labels)}
    edges = list(graph.edges(data="weight", default=1))
    return from_labelled(call, labels, [(index[u], index[v]) for u, v, _ in edges], [edge[2] for edge in edges],
                         graph.is_directed(), stores_labels)


def from_igraph(call: Call, graph: Any, stores_labels: bool) -> Input:
    labels = graph.vs["name"] if graph.is_named() else list(range(graph.vcount()))
    weights = graph.es["weight"] if graph.is_weighted() else [1] * graph.ecount()
    return from_labelled(call, labels, graph.get_edgelist(), weights, graph.is_directed(), stores_labels)


def as_input(call: Call, graph: Any, stores_labels: bool = False) -> Input:
    def is_from(module: str) -> bool:
        return isinstance(graph, getattr(sys.modules.get(module), "Graph", ()))

    def refuse(*names: str) -> None:
        if given := [name for name in names if name in call.options]:
            raise ValueError(f"{given[0]} does not apply to a {type(graph).__name__}")

    if isinstance(graph, str | bytes | os.PathLike):
        return Input(Graph(call.run(call.job.read, os.fsencode(graph))))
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
