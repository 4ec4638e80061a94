#!/usr/bin/env python3
"""Time and memory on generated graphs of growing size. Takes about 20 minutes, 12 GB of memory and 2 GB of disk."""
import tempfile
from pathlib import Path

from harness import new_parser, output_of, print_table, solve

# Kind, nodes, degree, and the subcommands to run.
CASES = [("rmat", 625_000, 17, ["order"]), ("rmat", 6_250_000, 17, ["order"]),
         ("communities", 625_000, 17, ["order"]), ("communities", 6_250_000, 17, ["order"]),
         ("grid", 21_000_000, 4, ["order", "compress"]), ("communities", 8_000_000, 36, ["order", "compress"])]
BYTES_PER_ARC = {"order": 32, "compress": 48}
BYTES_PER_NODE = 128


def measure(build: Path, kind: str, nodes: int, degree: int, subcommands: list[str]) -> list[list[object]]:
    rows: list[list[object]] = []
    with tempfile.TemporaryDirectory() as scratch:
        graph = Path(scratch) / "graph.txt.zst"
        size = ("--nodes", nodes, "--degree", degree)
        output_of(build / "mloga", "generate", kind, *size, "--shuffle", "-q", "-o", graph)
        for subcommand in subcommands:
            report = solve(build, graph, subcommand=subcommand)
            seconds, peak = report["seconds"]["solve"], report["peak_memory_bytes"]
            bound = BYTES_PER_ARC[subcommand] * report["arcs"] + BYTES_PER_NODE * report["nodes"]
            rows.append([f"{subcommand} {kind}", f"{report['nodes']:,}", f"{report['arcs']:,}", f"{seconds:.1f}",
                         round(1e9 * seconds / report["arcs"]), f"{peak / 1e9:.2f}", f"{peak / bound:.0%}"])
    return rows


def main() -> None:
    build = new_parser(__doc__).parse_args().build
    print_table("Growth", ["run", "nodes", "arcs", "solve seconds", "ns per arc", "peak GB", "of the bound"],
                [row for case in CASES for row in measure(build, *case)])


if __name__ == "__main__":
    main()
