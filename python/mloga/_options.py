"""The keywords. Each means what the flag of the same name does."""
from collections.abc import Sequence
from typing import Literal, TypedDict

from numpy.typing import ArrayLike

from ._call import OrderFormat, Path
from ._result import Result


class FileOptions(TypedDict, total=False):
    format: Literal["edges", "adjacency", "mtx", "metis", "dimacs", "bv", "mlg", "npy", "pairs32", "pairs64",
                    "graph-txt"] | None
    columns: str | Sequence[str | int] | None
    member: str | None
    header: bool | None
    volumes: Path | None
    by_position: bool


class RunOptions(TypedDict, total=False):
    threads: int | None
    runtime: Literal["tbb", "openmp"]
    pin: bool
    memory: int | str | None


class ReadOptions(FileOptions, RunOptions, total=False):
    nodes: int | tuple[int, int] | None
    weighted: bool
    directed: bool | None
    undirected: bool | None
    bipartite: bool


class StoreOptions(ReadOptions, total=False):
    arcs_only: bool


class SetOptions(RunOptions, total=False):
    order_format: OrderFormat | None
    by_position: bool


class DecompressOptions(SetOptions, total=False):
    arcs_only: bool
    lossy: bool


class ApplyOptions(StoreOptions, total=False):
    order_format: OrderFormat
    lossy: bool


class ScoreOptions(ReadOptions, total=False):
    order_format: OrderFormat
    window: int
    max_ref_count: int
    min_interval_length: int | None
    zeta_k: int | None


class OrderOptions(ReadOptions, total=False):
    objective: Literal["distance", "gap", "locality", "size"]
    preset: Literal["fast", "default", "best", "paper", "paper-fast", "paper-slow"]
    method: str
    seed: int
    time_limit: float | None
    initial: ArrayLike | None
    update: Result | Path | None


class PackOptions(OrderOptions, StoreOptions, total=False):
    no_ids: bool
    random_access: bool
    in_lists: bool


class CompressOptions(OrderOptions, ScoreOptions, StoreOptions, total=False):
    pass
