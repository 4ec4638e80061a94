"""One call into the library: its keywords go in, Ctrl-C stops it, and its remarks come out as warnings."""
import os
import threading
import warnings
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import Future, wait
from typing import Any, Literal, TypeVar

from . import _core

T = TypeVar("T")
OrderFormat = Literal["pairs", "positions", "inverse", "webgraph32", "webgraph64", "npy"]
Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]


class Remark(UserWarning):
    """What the program would say on standard error, such as that a column was ignored."""


def _wait_through_interrupts(worker: threading.Thread, future: Future[T]) -> None:
    """The worker uses the job and the caller's arrays, so not even a second Ctrl-C may end the wait for it."""
    while True:
        try:
            if worker.ident is not None:
                wait([future])
                worker.join()
            return
        except BaseException:
            continue


class Call:
    def __init__(self, options: Mapping[str, Any], known: Collection[str], stores: bool = True) -> None:
        if unknown := [name for name in options if name not in known]:
            raise TypeError(f"unexpected keyword {unknown[0]!r}; the keywords are {', '.join(known)}")
        self.options = {name: value for name, value in options.items() if value is not None}
        if "undirected" in self.options:
            directed = not self.options.pop("undirected")
            if self.options.setdefault("directed", directed) != directed:
                raise ValueError("directed and undirected contradict each other")
        self.job = _core.Job(stores)
        self.stores = stores  # the graph is kept, and not only ordered or scored
        self.remarks: list[str] = []
        for name, value in self.options.items():
            if name not in ("initial", "update"):
                self._set(name, value)

    def _set(self, name: str, value: Any) -> None:
        try:
            if name == "columns":
                value = value.split(",") if isinstance(value, str) else list(map(str, value))
            if name == "memory":
                value = str(value)
            if name == "nodes" and isinstance(value, tuple):
                value, second_side = value
                self._set("second_side", second_side)
            getattr(self.job, f"set_{name}")(os.fsencode(value) if name in ("member", "volumes") else value)
        except TypeError:
            raise ValueError(f"{name} cannot be {value!r}") from None

    def __enter__(self) -> "Call":
        return self

    def __exit__(self, *_: object) -> None:
        self.job.close()
        for remark in self.job.take_remarks() + self.remarks:
            warnings.warn(remark, Remark, stacklevel=3)

    def run(self, function: Callable[..., T], *arguments: Any) -> T:
        """Python handles signals only on its main thread, so that one waits while another works."""
        if threading.current_thread() is not threading.main_thread():
            return function(*arguments)
        future: Future[T] = Future()

        def work() -> None:
            try:
                future.set_result(function(*arguments))
            except Exception as error:
                future.set_exception(error)

        worker = threading.Thread(target=work)
        try:
            worker.start()
            while not wait([future], timeout=0.05).done:
                pass
        except BaseException:
            self.job.abandon()
            raise
        finally:
            _wait_through_interrupts(worker, future)
        return future.result()
