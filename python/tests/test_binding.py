import json
import multiprocessing
import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

import mloga

GRAPH = nx.relabel_nodes(nx.relaxed_caveman_graph(30, 10, 0.1, seed=1), lambda node: node * 77 % 300)
MATRIX = nx.to_scipy_sparse_array(GRAPH, nodelist=range(300), dtype=float)
EDGES = np.column_stack(MATRIX.nonzero())


@pytest.fixture(autouse=True)
def edge_list(in_a_folder_of_its_own):
    np.savetxt("g.txt", EDGES, "%d")


def program(*words):
    return subprocess.run([os.environ["MLOGA"], *words, "-q"], check=True, capture_output=True, text=True).stdout


def programs_nodes(*words):
    return program("order", *words, "--order-format", "inverse").split()


def fast_positions(seed):
    return mloga.order(MATRIX, preset="fast", seed=seed)


def with_int64(matrix):
    matrix = matrix.copy()
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64)
    return matrix


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
def test_every_kind_of_input_gets_the_programs_order():
    expected = list(map(int, programs_nodes("g.txt", "--objective", "gap", "--seed", "4", "--preset", "fast")))
    matrices = [MATRIX.asformat(form) for form in ("csr", "csc", "coo", "lil", "dok", "dia")]
    for graph in (*matrices, MATRIX.tobsr((3, 3)), with_int64(MATRIX), sp.csr_matrix(MATRIX, dtype=bool), EDGES,
                  np.asfortranarray(EDGES, ">u2"), EDGES.tolist(), GRAPH, igraph.Graph(list(GRAPH.edges)), "g.txt",
                  mloga.read("g.txt")):
        result = mloga.order(graph, objective="gap", seed=4, preset="fast")
        assert result.permutation.tolist() == result.nodes == expected, type(graph)
        assert result.position[expected].tolist() == list(range(300))


def test_labels_come_back_in_the_programs_order():
    graph = nx.relabel_nodes(GRAPH, "n{}".format)
    nx.write_edgelist(graph, "labels.txt", data=False)
    expected = programs_nodes("labels.txt", "--undirected")
    for given in graph, igraph.Graph.TupleList(graph.edges):
        assert mloga.order(given).nodes == expected
    assert mloga.order("labels.txt", undirected=True).nodes == expected
    result = mloga.order(graph)
    assert [list(graph)[node] for node in result.permutation] == expected
    as_matrix = mloga.score(nx.to_scipy_sparse_array(graph), result.position)
    assert vars(mloga.score(graph, result.position)) == pytest.approx(vars(as_matrix), rel=1e-12)


def test_labels_that_print_alike_are_ordered_but_not_stored():
    graph = nx.Graph([(1, "1"), ("1", (2, 3))])
    assert mloga.order(graph).nodes[1] == "1"
    with pytest.raises(ValueError, match="two nodes"):
        mloga.pack(graph, "g.mlg")


def test_score_follows_the_definition_and_the_program():
    result = mloga.order(MATRIX)
    rows, columns = MATRIX[result.permutation][:, result.permutation].nonzero()
    beta = np.log2(np.abs(rows - columns)[rows != columns]).mean()
    assert mloga.score(MATRIX, result.position).beta == pytest.approx(beta)
    figures = json.loads(program("score", "g.txt", "--json", "--zeta-k", "2"))
    assert vars(mloga.score(EDGES, zeta_k=2)).items() <= figures.items()
    assert mloga.score(MATRIX, mloga.order(MATRIX, initial=result.position).position).beta <= beta + 1e-9


def test_weights_count_only_when_asked():
    matrix = MATRIX.copy()
    matrix.data = np.random.default_rng(1).normal(size=matrix.nnz)
    scipy.io.mmwrite("w.mtx", matrix, precision=17)
    assert mloga.score(matrix) == mloga.score(MATRIX)
    assert mloga.score(matrix, weighted=True) == mloga.score("w.mtx", weighted=True) != mloga.score(MATRIX)


def test_pack_and_compress_write_what_the_program_does():
    mloga.pack(MATRIX * 0.1, "w.mlg", weighted=True)
    back = mloga.read("w.mlg")
    assert (sp.csr_array((back.data, back.indices, back.indptr)) != MATRIX * 0.1).nnz == 0
    mloga.compress("g.txt", "ours")
    program("compress", "g.txt", "-o", "theirs")
    for suffix in ".graph", ".order":
        assert open("ours" + suffix, "rb").read() == open("theirs" + suffix, "rb").read()
    with pytest.raises(ValueError):
        mloga.pack("g.txt", "g.txt")


@pytest.mark.parametrize("graph, options", [
    (MATRIX[:5], {"undirected": True}), (np.ones((3, 3), int), {}), (EDGES / 2, {}), (EDGES - 1, {}),
    (EDGES + 2 ** 32, {}),
    (MATRIX * np.nan, {}), (nx.Graph([(0, 1, {"weight": np.nan})]), {}), (EDGES, {"nodes": 5}), (None, {}),
    (nx.Graph([(0, 1, {"weight": np.inf})]), {"weighted": True}), (EDGES, {"seed": -1}), (EDGES, {"preset": "quick"}),
    (EDGES, {"initial": [0, 1]}), (EDGES, {"initial": [0] * 300}), (EDGES, {"header": True}), (EDGES, {"threads": -1})])
def test_bad_values_raise_value_error(graph, options):
    with pytest.raises(ValueError):
        mloga.order(graph, **options)


def test_other_faults_and_remarks():
    with pytest.raises(FileNotFoundError, match="absent"):
        mloga.order("absent.txt")
    with pytest.raises(TypeError, match="objectiv"):
        mloga.order(EDGES, objectiv="gap")
    np.savetxt("three.txt", [[0, 1, 0.5], [1, 2, 1.5]], "%g")
    with pytest.warns(mloga.Remark, match="three.txt") as caught:
        mloga.score("three.txt")
    assert caught[0].filename == __file__


def test_empty_graphs():
    assert mloga.order(np.empty((0, 2), int)).nodes == []
    assert mloga.order(nx.Graph()).nodes == []
    assert sorted(mloga.order(sp.csr_array((3, 3))).nodes) == [0, 1, 2]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_and_forked_workers_agree():
    expected = [fast_positions(seed).nodes for seed in range(4)]
    with ThreadPoolExecutor(4) as threads, multiprocessing.get_context("fork").Pool(2) as workers:
        for pool in threads, workers:
            assert [result.nodes for result in pool.map(fast_positions, range(4))] == expected


def test_ctrl_c_stops_a_call_and_leaves_no_file():
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        mloga.pack(MATRIX, "g.mlg", time_limit=1e6)
    assert os.listdir() == ["g.txt"]
