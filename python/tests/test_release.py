"""A program written against the binding of commit c0ebb6c. Never edit it to pass."""
import numpy as np
import pytest

import mloga

EDGES = np.array([[0, 3], [3, 1], [1, 4], [4, 2]])
RUNNING = {"threads": 2, "runtime": "openmp", "pin": False}
SOLVING = {"preset": "fast", "method": "multiscale", "seed": 2, "time_limit": None, "initial": [4, 3, 2, 1, 0]}
WEBGRAPH = {"window": 3, "max_ref_count": 2, "min_interval_length": 0, "zeta_k": 2}


def test_ordering_and_scoring():
    result = mloga.order(EDGES, objective="distance", undirected=True, nodes=5, **SOLVING, **RUNNING)
    assert isinstance(result, mloga.Result) and result.converged and result.seconds > 0
    assert result.nodes == result.permutation.tolist() in ([0, 3, 1, 4, 2], [2, 4, 1, 3, 0])
    score = mloga.score(EDGES, result.position, directed=True, **WEBGRAPH)
    assert score == mloga.Score(5, 4, 0, 0, 0, score.bv_bits_per_link) and score.bv_bits_per_link > 0


def test_files(tmp_path):
    (tmp_path / "g.csv").write_text("to,from,w\nb,a,2.5\nc,b,4\n")
    graph = mloga.read(tmp_path / "g.csv", format="edges", columns="from,to,w", header=True, weighted=True, member=None,
                       volumes=None)
    assert isinstance(graph, mloga.Graph) and list(graph.nodes) == ["a", "b", "c"]
    assert [part.tolist() for part in (graph.indptr, graph.indices, graph.data)] == [[0, 1, 2, 2], [1, 2], [2.5, 4]]
    assert len(mloga.pack(graph, tmp_path / "g.mlg", no_ids=False, objective="gap").position) == 3
    assert mloga.read(tmp_path / "g.mlg").data.tolist() == [2.5, 4]
    with pytest.warns(mloga.Remark, match="weights"):
        mloga.compress(graph, tmp_path / "g", order_format="inverse", objective="locality", **WEBGRAPH)
    assert mloga.score(tmp_path / "g.graph").arcs == 2 and mloga.__version__
