"""The keywords. Each means what the flag of the same name does."""
import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, TypedDict

from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from ._result import Result

OrderFormat = Literal["pairs", "positions", "inverse", "webgraph32", "webgraph64", "npy"]
Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


class FileOptions(TypedDict, total=False):
    format: Literal["edges", "adjacency", "mtx", "metis", "dimacs", "bv", "mlg", "npy"] | None
    columns: str | Sequence[str | int] | None
    member: str | None
    header: bool | None
    volumes: Path | None


class RunOptions(TypedDict, total=False):
    threads: int | None
    runtime: Literal["tbb", "openmp"]
    pin: bool
    memory: int | str | None


class ReadOptions(FileOptions, RunOptions, total=False):
    nodes: int | None
    weighted: bool
    directed: bool | None
    undirected: bool | None
    bipartite: bool


class SetOptions(RunOptions, total=False):
    order_format: OrderFormat | None


class ApplyOptions(ReadOptions, total=False):
    order_format: OrderFormat


class ScoreOptions(ReadOptions, total=False):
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
    update: "Result | Path | None"


class PackOptions(OrderOptions, total=False):
    no_ids: bool


class CompressOptions(OrderOptions, ScoreOptions, total=False):
    order_format: OrderFormat
