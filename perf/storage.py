#!/usr/bin/env python3
"""The archive against xz -6, on a folder of graphs as they were downloaded. Takes as long as xz does."""
import bz2
import gzip
import lzma
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import Callable

from harness import graphs_in, new_parser, output_of, print_table, solve

UNPACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": gzip.decompress, ".xz": lzma.decompress, ".bz2": bz2.decompress}
COLUMNS = ["bytes over xz's", "the same in the input's order", "pack, times faster than xz", "read, times faster"]


def measure(build: Path, path: Path, scratch: Path) -> list[float]:
    text = scratch / (path.stem if path.suffix in UNPACKERS else path.name)
    text.write_bytes(UNPACKERS.get(path.suffix, bytes)(path.read_bytes()))
    xz, packed, unordered = Path(f"{text}.xz"), scratch / "packed.mlg", scratch / "unordered.mlg"

    def seconds(*command: object) -> float:
        start = time.monotonic()
        output_of(*command)
        return time.monotonic() - start

    faster = seconds("xz", "-6", "-T1", "--keep", text) / seconds(build / "mloga", "pack", text, "-q", "-o", packed)
    output_of(build / "mloga", "convert", text, "-q", "-o", unordered)
    from_xz, from_archive = (solve(build, file, "--method", "natural", repeat=3) for file in [xz, packed])
    return [*(file.stat().st_size / xz.stat().st_size for file in [packed, unordered]), faster,
            from_xz["seconds"]["read"] / from_archive["seconds"]["read"]]


def main() -> None:
    parser = new_parser(__doc__)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    figures = {}
    for graph, path in graphs_in(arguments.folder).items():
        with tempfile.TemporaryDirectory() as scratch:
            figures[graph] = measure(arguments.build, path, Path(scratch))
    figures["geometric mean"] = list(map(geometric_mean, zip(*figures.values())))
    print_table("The archive", ["graph", *COLUMNS], ([name, *row] for name, row in figures.items()))


if __name__ == "__main__":
    main()
