import os
import re
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pyarrow
import pytest
import scipy.sparse as sp

import mloga

EDGES = np.unique(np.random.default_rng(1).integers(60, size=(400, 2)), axis=0)
FAST = {"preset": "fast"}


def program(*words, status=0):
    done = subprocess.run([os.environ["MLOGA"], *words], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stderr


def test_lists_are_read_in_place_from_many_threads():
    np.savetxt("g.txt", 3 * EDGES + 7, "%d")
    mloga.compress("g.txt", "c", **FAST)
    graph = mloga.open("c")
    expected = {3 * node + 7: (3 * EDGES[EDGES[:, 0] == node, 1] + 7).tolist() for node in range(60)}
    assert (len(graph), graph.arcs) == (60, len(EDGES))
    assert {node: targets.tolist() for node, targets in graph} == expected
    with ThreadPoolExecutor(4) as pool:
        assert [targets.tolist() for targets in pool.map(graph.neighbours, expected)] == list(expected.values())
    indptr, ids = graph.batch([10, 7])
    assert ids.tolist() == expected[10] + expected[7] and indptr[1] == graph.degree(10)
    with pytest.raises(KeyError):
        graph.degree(8)
    assert mloga.decompress("c", "back.txt").indices.tolist() == EDGES[:, 1].tolist()
    assert np.array_equal(np.loadtxt("back.txt"), 3 * EDGES + 7)


@pytest.mark.parametrize("edges", [EDGES, EDGES.T.copy(), EDGES.T, np.asfortranarray(EDGES, ">u2")])
def test_edge_arrays_in_every_layout(edges):
    np.save("e.npy", edges)
    program("order", "e.npy", "--preset", "fast", "--order-format", "npy", "-o", "o.npy")
    position = np.load("o.npy")
    assert position.tolist() == mloga.order(edges, **FAST).position.tolist()
    mloga.apply("e.npy", "o.npy", "kept.npy", keep_rows=True)
    assert np.array_equal(np.load("kept.npy"), position[edges]) and np.load("kept.npy").dtype == edges.dtype
    program("convert", "e.npy", "-o", "again.npy")
    assert np.array_equal(np.load("again.npy"), edges)


def test_edge_arrays_with_sparse_ids():
    nodes = np.random.default_rng(2).integers(300, size=(2, 3000))
    ids = np.arange(300, dtype=np.uint64) * (2**64 // 300)
    position = np.random.default_rng(3).permutation(300)
    Path("o").write_text("".join(f"{node} {place}\n" for node, place in zip(ids, position)))
    np.save("e.npy", ids[nodes])
    mloga.apply("e.npy", "o", "kept.npy", keep_rows=True)
    assert np.array_equal(np.load("kept.npy"), position[nodes])
    np.save("e.npy", np.hstack([ids[nodes], np.array([[0], [5]], np.uint64)]))
    assert "node '5' is unknown" in program("apply", "e.npy", "o", "--keep-rows", "-o", "kept.npy", status=1)


def test_arrays_that_are_no_edges_are_refused():
    for array, cause in (EDGES / 2, "integer"), (EDGES - 1, "negative"), (np.ones((3, 3), int), "(3, 3)"):
        np.save("e.npy", array)
        assert cause in program("score", "e.npy", status=1)


@pytest.mark.parametrize("data", [
    np.arange(60.0), np.arange(360, dtype="f2").reshape(60, 2, 3), np.asfortranarray(np.arange(180).reshape(60, 3)),
    np.arange(60).astype("U3"), np.arange(60).astype("M8[s]"), np.arange(60) % 3 == 0,
    np.array([(i, [i, -i]) for i in range(60)], [("shape", "i2"), ("b", ">f8", (2,))])])
def test_node_data_of_any_plain_type(data):
    result = mloga.order(EDGES, **FAST)
    np.save("x.npy", data)
    mloga.apply("x.npy", result, "y.npy", node_data=True)
    assert np.array_equal(np.load("y.npy"), data[result.permutation])
    for bad in data[1:], data.astype(object):
        np.save("x.npy", bad)
        with pytest.raises(ValueError):
            mloga.apply("x.npy", result, "y.npy", node_data=True)


def test_a_rectangular_matrix_gets_two_permutations():
    rng = np.random.default_rng(2)
    blocks = sp.block_diag([np.ones((4, 6))] * 5).toarray()
    matrix = sp.csr_array(blocks[rng.permutation(20)][:, rng.permutation(30)])
    result = mloga.order(matrix)
    assert np.array_equal(matrix[result.row_permutation][:, result.column_permutation].toarray(), blocks)


def test_two_sides_can_be_sized():
    edges = np.array([[0, 4], [1, 0], [1, 1]])
    np.savez("g.npz", edge_index=edges.T, x=np.ones(3))
    np.savetxt("g.txt", edges, "%d")
    for graph in edges, "g.txt", pyarrow.table({"a": edges[:, 0], "b": edges[:, 1]}):
        result = mloga.order(graph, nodes=(3, 6))
        assert (len(result.row_permutation), len(result.column_permutation)) == (3, 6)
    with pytest.raises(ValueError, match="--member"):
        mloga.order("g.npz")
    assert mloga.score("g.npz", member="edge_index.npy").arcs == 3


def test_an_update_from_a_result_or_from_its_file():
    earlier = mloga.order(EDGES[(EDGES < 57).all(axis=1)])
    earlier.save("o")
    updated = mloga.order(EDGES, update=earlier)
    assert updated.nodes == mloga.order(EDGES, update="o").nodes
    assert mloga.score(EDGES, updated.position).beta < 1.05 * mloga.score(EDGES, mloga.order(EDGES).position).beta


def test_values_are_kept_with_their_signs():
    matrix = sp.csr_array(np.array([[0, -2.5, 0], [1, 0, 0], [0, 0, 0]]))
    mloga.pack(matrix, "m.mlg", weighted=True)
    assert mloga.read("m.mlg").data.tolist() == [-2.5, 1]
    for given, weighted, cells in ((matrix, False, [-2.5]), (matrix * 1j, True, [0, -2.5]),
                                   (sp.csr_array(np.array([[0, 2 ** 53 + 1], [0, 0]])), True, [2 ** 53 + 1])):
        mloga.pack(given, "m.mlg", weighted=weighted)
        assert list(mloga.read("m.mlg").to_arrow().to_pylist()[0].values()) == [0, 1, *cells]


def test_sparse_ids_in_a_file_are_remarked_on():
    Path("g.txt").write_text("5 70\n70 9\n")
    with pytest.warns(mloga.Remark, match="permutation"):
        assert mloga.order("g.txt").nodes[1] == 70


def test_a_second_ctrl_c_does_not_end_the_wait_for_the_worker():
    finished = []

    def work():
        for _ in range(2):
            time.sleep(0.1)
            os.kill(os.getpid(), signal.SIGINT)
        time.sleep(0.2)
        finished.append(True)

    with pytest.raises(KeyboardInterrupt), mloga._call.Call({}, []) as call:
        call.run(work)
    assert finished


@pytest.mark.filterwarnings("ignore::mloga.Remark")
@pytest.mark.parametrize("page", ["recipes.md", "python.md"])
def test_the_examples_of_the_manual_run(page):
    program("generate", "communities", "--nodes", "600", "--shuffle", "-o", "email-Enron.txt.gz")
    program("generate", "communities", "--nodes", "620", "--shuffle", "-o", "tonight.txt")
    np.save("edge_index.npy", EDGES.T)
    np.save("features.npy", np.arange(120.0).reshape(60, 2))
    Path("ratings.csv").write_text("userId,movieId,rating\n1,1,4\n1,2,3.5\n2,1,5\n")
    Path("movies.csv").write_text("movieId,title\n1,Up\n2,Down\n")
    text = (Path(__file__).parents[2] / "docs" / page).read_text()
    blocks = re.findall(r"```(sh|python)\n(.*?)```", text, re.DOTALL)
    names = {}
    assert any(kind == "python" for kind, _ in blocks)
    for kind, code in blocks:
        if kind == "python" and "import webgraph" not in code:
            exec(code, names)
        for line in re.findall(r"^mloga ([^#\n]*)", code, re.MULTILINE):
            program(*line.split())
