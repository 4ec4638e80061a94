import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import mloga

COLUMNS = {"when": [5, 6, 7, 8], "payer": ["b", "a", "b", "c"], "payee": ["a", "c", "a", "c"],
           "sum": [0.5, 1.0, 2.25, -1.0]}


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_table_keeps_its_rows_and_columns_through_an_archive(make, tmp_path):
    mloga.pack(make(COLUMNS), tmp_path / "g.mlg", columns="payer,payee", directed=True)
    table = pa.table(mloga.read(tmp_path / "g.mlg").to_arrow())
    assert table.column_names == ["payer", "payee", "when", "sum"]
    found = sorted((a, b, int(when), float(amount)) for a, b, when, amount in zip(*table.to_pydict().values()))
    assert found == sorted(zip(*(COLUMNS[name] for name in table.column_names)))


@pytest.mark.parametrize("kind", [pa.int8(), pa.uint32(), pa.int64(), pa.string(), pa.large_string()])
def test_ids_of_any_type_give_the_same_order(kind):
    edges = np.array([[0, 3], [3, 1], [1, 4], [4, 2]])
    table = pa.table({"source": pa.array(edges[:, 0]).cast(kind), "target": pa.array(edges[:, 1]).cast(kind)})
    result = mloga.order(table)
    assert result.position.dtype == result.permutation.dtype == np.int64
    assert result.position.tolist() == mloga.order(edges).position.tolist()
    assert mloga.score(table, result).beta == 0


def test_a_missing_id_is_refused():
    with pytest.raises(ValueError):
        mloga.order(pa.table({"source": [1, None], "target": [2, 3]}))


def test_a_graph_has_a_shape_and_a_matrix_and_can_be_pickled(tmp_path):
    (tmp_path / "g.csv").write_text("source,target,weight\nx,y,2\ny,z,3\n")
    graph = pickle.loads(pickle.dumps(mloga.read(tmp_path / "g.csv", weighted=True)))
    assert graph.shape == (3, 3) and list(graph.nodes) == ["x", "y", "z"]
    assert graph.to_scipy().toarray().tolist() == [[0, 2, 0], [0, 0, 3], [0, 0, 0]]


def test_an_archive_is_queried_in_place(tmp_path):
    edges = np.array([[0, 1], [0, 2], [2, 1]])
    mloga.pack(edges, tmp_path / "g.mlg", random_access=True, in_lists=True)
    graph = mloga.open(tmp_path / "g.mlg")
    assert list(graph.neighbours(0)) == [1, 2] and list(graph.T.neighbours(1)) == [0, 2]
    assert graph.has_arc(2, 1) and not graph.has_arc(1, 2)
    assert (graph @ np.array([1.0, 10, 100])).tolist() == [110, 0, 10]
    assert graph.T.degrees().tolist() == [0, 2, 1]
